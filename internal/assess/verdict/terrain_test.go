package verdict

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// harbour is invented. Its land is at +3 m, north of y = 0. Its basin is 15 m deep, but 6 m deep east of x = 100,
// and holds a mound along y = −150.
func harbour() *study.Study {
	s := &study.Study{}
	s.Projection = geo.Projection{Lon: 60, Lat: 25}
	s.Ground = geo.NewGrid(geo.Frame{X0: -300, Y0: -300, DX: 10, DY: 10, NX: 60, NY: 40}, 3)
	for k := range s.Ground.Values {
		if p := s.Ground.Centre(k%60, k/60); p[1] < 0 && p[0] > 100 {
			s.Ground.Values[k] = -6
		} else if p[1] < 0 {
			s.Ground.Values[k] = float32(max(-15, min(4, 6+(p[1]+150)/2, 6-(p[1]+150)/2)))
		}
	}
	return s
}

func wallAt(base, sea float64) string {
	return fmt.Sprintf(`{"kind": "quay", "base_elevation_m": %g, "sea_level_m": %g, "blocks": [{"height_m": %g, "width_m": 9}]}`, base, sea, sea+3-base)
}

func moundAt(bed, sea float64) string {
	run := 4 + 2*(sea+4-bed)
	return fmt.Sprintf(`{"kind": "breakwater", "sea_level_m": %g, "layers": [{"top": [[%g, %g], [-4, %g], [4, %[4]g], [%g, %[3]g]]}]}`, sea, -run, bed, sea+4, run)
}

func pileOf(length float64, head string) string {
	return fmt.Sprintf(`{"kind": "dolphin", %s "head": "free", "positions_m": [[0, 0]], "deck_weight_kn": 0, "mooring_force_kn": 10,
		"pile": {"diameter_m": 1, "wall_m": 0.03, "youngs_modulus_kpa": 2e8, "yield_strength_kpa": 235000, "free_length_m": %g, "embedment_m": 20},
		"soil": [{"model": "linear", "thickness_m": 20, "modulus_kpa": 50000}]}`, head, length)
}

// placed returns an asset of a section in the harbour, held against its terrain.
func placed(t *testing.T, keys string, place orb.Geometry) (*study.Study, result.Asset) {
	t.Helper()
	return placedIn(t, harbour(), keys, place)
}

func placedIn(t *testing.T, s *study.Study, keys string, place orb.Geometry) (*study.Study, result.Asset) {
	t.Helper()
	var section study.Section
	if err := json.Unmarshal([]byte(keys), &section); err != nil {
		t.Fatal(err)
	}
	s.Sections = map[string]study.Section{"s": section}
	run := &result.Run{Assets: []result.Asset{{Section: "s", Geometry: s.Projection.ToDegrees(place), Details: map[string]any{}}}}
	if err := Terrain(t.Context(), s, run); err != nil {
		t.Fatal(err)
	}
	return s, run.Assets[0]
}

func TestASectionMustFitTheTerrainAndTheSea(t *testing.T) {
	deep, shallow, ridge := orb.LineString{{-200, 0}, {90, 0}}, orb.LineString{{105, 0}, {250, 0}}, orb.LineString{{-200, -150}, {0, -150}}
	basin := orb.Point{0, -70}
	back := func(y float64) orb.Geometry { return orb.LineString{{-200, y}, {90, y}} }
	const bed, dry, head = "sea bed is at -15.0 m", "shows no sea", `"head_elevation_m": 3,`
	for name, c := range map[string]struct {
		keys  string
		place orb.Geometry
		want  string
	}{
		"a wall as deep as its berth":      {wallAt(-15, -1), deep, ""},
		"a wall within a tide of it":       {wallAt(-13, 1), deep, ""},
		"a wall deeper than its berth":     {wallAt(-15, -1), shallow, ""},
		"a low wall next to a deep berth":  {wallAt(-6, -1), shallow, ""},
		"a low wall at a deep berth":       {wallAt(-6, -1), deep, bed},
		"the same, mapped as a point":      {wallAt(-6, -1), orb.Point{0, 0}, bed},
		"a dropped sign":                   {strings.Replace(wallAt(-9, 0), "-9", "9", 1), orb.Point{900, 900}, "above its sea_level_m"},
		"a wall on a datum far above":      {wallAt(-15, -6), deep, "top is 3 m under"},
		"a mound as deep as the basin":     {moundAt(-15, 0), ridge, ""},
		"a mound whose foot is too high":   {moundAt(-9, 0), ridge, "the section's at -9.0 m"},
		"a mound on a datum below":         {moundAt(-15, 3), ridge, "3 m above the study's"},
		"a pile that reaches the bed":      {pileOf(18, head), basin, ""},
		"a pile that does not":             {pileOf(12, head), basin, bed},
		"a short pile with no head given":  {pileOf(9, ""), basin, bed},
		"a pile on the edge of a shoal":    {pileOf(9, head), orb.Point{98, -70}, ""},
		"a pile that lies off the terrain": {pileOf(9, head), orb.Point{900, 900}, dry},
		"a pile on dry land":               {pileOf(18, head), orb.Point{0, 40}, dry},
		"a pile whose head is drowned":     {pileOf(12, `"head_elevation_m": -3,`), basin, "head_elevation_m is 3 m under"},
		"a cap that dips into the sea":     {pileOf(14, `"head_elevation_m": -1,`), basin, ""},
		"a low wall drawn on its apron":    {wallAt(-6, -1), back(20), bed},
		"a low wall drawn far back":        {wallAt(-6, -1), back(80), bed},
		"a point on its apron":             {wallAt(-6, -1), orb.Point{0, 40}, bed},
		"a point by the shallow berth":     {wallAt(-6, -1), orb.Point{160, 40}, ""},
		"a true wall drawn on its apron":   {wallAt(-15, -1), back(40), ""},
		"a wall off the terrain":           {wallAt(-15, -1), back(900), dry},
		"a mound on dry land":              {moundAt(-6, 0), back(80), dry},
	} {
		_, a := placed(t, c.keys, c.place)
		wantMisfit(t, name, a, c.want)
	}
}

// wantMisfit requires the reason why an asset does not fit to hold some words, or with none that it fits.
func wantMisfit(t *testing.T, name string, a result.Asset, want string) {
	t.Helper()
	if len(a.Checks) != min(len(want), 1) || want != "" && (a.Checks[0].Status != structures.NotAssessed || !strings.Contains(a.Checks[0].Reason, want)) {
		t.Errorf("%s has %+v", name, a.Checks)
	}
}

// surveyed returns a study of invented ground, each of whose cells is its mean from south to north.
func surveyed(cell float64, height func(x, y float64) float64) *study.Study {
	s, n := harbour(), int(600/cell)
	s.Ground = geo.NewGrid(geo.Frame{X0: -300, Y0: -300, DX: cell, DY: cell, NX: n, NY: n}, 0)
	for k := range s.Ground.Values {
		p := s.Ground.Centre(k%n, k/n)
		for y := -0.45; y < 0.5; y += 0.1 {
			s.Ground.Values[k] += float32(height(p[0], p[1]+y*cell) / 10)
		}
	}
	return s
}

var acrossTheMap = orb.LineString{{-100, 0}, {100, 0}}

func TestAWallMustHoldTheLandBehindIt(t *testing.T) {
	level := wallAt(-6, 0) // 9 m high, to +3 m
	sloped := strings.Replace(level, "{", `{"ground_slope_deg": 25,`, 1)
	high, rising := func(_, _ float64) float64 { return 7 }, func(_, y float64) float64 { return 3 + 0.466*y } // tan 25°
	for name, c := range map[string]struct {
		keys  string
		land  func(x, y float64) float64
		place orb.Geometry
		want  string
	}{
		"land 4 m above the crest":  {level, high, acrossTheMap, "7.0 m behind the wall"},
		"the same, drawn back":      {level, high, orb.LineString{{-100, 30}, {100, 30}}, "7.0 m behind the wall"},
		"the same, drawn afloat":    {level, high, orb.LineString{{-100, -15}, {100, -15}}, "7.0 m behind the wall"},
		"the same, as a point":      {level, high, orb.Point{0, 0}, "7.0 m behind the wall"},
		"land under the crest":      {level, func(_, _ float64) float64 { return 0.5 }, acrossTheMap, ""},
		"a slope that is left out":  {level, rising, acrossTheMap, "ground_slope_deg"},
		"a slope that is given":     {sloped, rising, acrossTheMap, ""},
		"a hill behind the apron":   {level, func(_, y float64) float64 { return max(3, y-20) }, acrossTheMap, ""},
		"a shed 30 m long":          {level, func(x, _ float64) float64 { return max(3, min(12, 150-10*math.Abs(x))) }, acrossTheMap, ""},
		"a wall 150 m from the sea": {level, high, orb.LineString{{-100, 150}, {100, 150}}, "shows no sea"},
	} {
		_, a := placedIn(t, surveyed(5, func(x, y float64) float64 {
			if y < 0 {
				return -6
			}
			return c.land(x, y)
		}), c.keys, c.place)
		wantMisfit(t, name, a, c.want)
	}
}

func TestAPierIsHeldAgainstTheBerthThatItFaces(t *testing.T) {
	pier := surveyed(5, func(_, y float64) float64 {
		if y < 0 {
			return -6
		} else if y < 60 {
			return 3
		}
		return -15
	})
	for y, want := range map[float64]string{0: "", 15: "", 30: "sea bed is at -15.0 m"} {
		_, a := placedIn(t, pier, wallAt(-6, 0), orb.LineString{{-100, y}, {100, y}})
		wantMisfit(t, fmt.Sprint("a wall at ", y), a, want)
	}
}

// ridgeOf returns the shape of moundAt(-15, 0), with its crest at any elevation and along any y.
func ridgeOf(crest, axis float64) func(x, y float64) float64 {
	return func(_, y float64) float64 { return max(-15, min(crest, crest+2-math.Abs(y-axis)/2)) }
}

func TestAMoundMustBeNoHigherThanItsRidge(t *testing.T) {
	const low = "ridge is at 0.9 m, and the section's crest at 4.0 m" // the cell takes in a metre of the slope
	coarse := surveyed(5, ridgeOf(1, 0))
	coarse.Rasters = []*read.Raster{{Cell: 30, Bounds: orb.Bound{Min: orb.Point{59, 24}, Max: orb.Point{61, 26}}}}
	sag := func(length float64) *study.Study {
		return surveyed(5, func(x, y float64) float64 {
			if math.Abs(x) < length/2 {
				return ridgeOf(1, 0)(x, y)
			}
			return ridgeOf(4, 0)(x, y)
		})
	}
	for name, c := range map[string]struct {
		terrain *study.Study
		place   orb.Geometry
		want    string
	}{
		"a ridge 3 m lower":              {surveyed(5, ridgeOf(1, 0)), acrossTheMap, low},
		"the same, drawn off its axis":   {surveyed(5, ridgeOf(1, 20)), acrossTheMap, low},
		"the same, as a point":           {surveyed(5, ridgeOf(1, 0)), orb.Point{0, 0}, low},
		"the same, as an outline":        {surveyed(5, ridgeOf(1, 0)), orb.Bound{Min: orb.Point{-100, -40}, Max: orb.Point{100, 40}}.ToPolygon(), low},
		"the same, from a coarse file":   {coarse, acrossTheMap, ""},
		"a ridge that is low for 80 m":   {sag(80), acrossTheMap, low},
		"a notch of 20 m":                {sag(20), acrossTheMap, ""},
		"a higher ridge":                 {surveyed(5, ridgeOf(7, 0)), acrossTheMap, ""},
		"a survey that stops at the sea": {surveyed(5, ridgeOf(-2, 0)), acrossTheMap, ""},
		"a terrain with no mound":        {surveyed(5, ridgeOf(-15, 0)), acrossTheMap, ""},
		"a low shore":                    {surveyed(5, func(_, y float64) float64 { return max(-15, min(1, y)) }), acrossTheMap, ""},
	} {
		_, a := placedIn(t, c.terrain, moundAt(-15, 0), c.place)
		wantMisfit(t, name, a, c.want)
	}
}

func TestNoGridContradictsTheMoundThatItWasMadeFrom(t *testing.T) {
	for _, cell := range []float64{3, 5, 10, 15, 20, 30, 50} {
		for share := 0.0; share < 1; share += 0.25 {
			_, a := placedIn(t, surveyed(cell, ridgeOf(4, share*cell)), moundAt(-15, 0), acrossTheMap)
			wantMisfit(t, fmt.Sprintf("a mound %g of the way across cells of %g m", share, cell), a, "")
		}
	}
}

func TestAWhatIfIsHeldAgainstTheTerrain(t *testing.T) {
	for from, c := range map[float64]struct {
		to   float64
		want structures.Risk
	}{18: {9, structures.Unknown}, 9: {18, structures.Low}} {
		s, a := placed(t, pileOf(from, `"head_elevation_m": 3,`), orb.Point{0, -70})
		answer, err := (&Stored{asset: a, solved: CaseOf(s, nil, &a)}).WhatIf(t.Context(), map[string]any{"pile.free_length_m": c.to})
		if err != nil || answer.Risk != c.want {
			t.Errorf("a free length of %g m for %g m gives %+v: %v", c.to, from, answer, err)
		}
	}
}
