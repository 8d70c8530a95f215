package verdict

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/paulmach/orb"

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
	s := harbour()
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
	const bed, head = "sea bed is at -15.0 m", `"head_elevation_m": 3,`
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
		"a pile that lies off the terrain": {pileOf(9, head), orb.Point{900, 900}, ""},
	} {
		_, a := placed(t, c.keys, c.place)
		if len(a.Checks) != min(len(c.want), 1) || c.want != "" && (a.Checks[0].Status != structures.NotAssessed || !strings.Contains(a.Checks[0].Reason, c.want)) {
			t.Errorf("%s has %+v", name, a.Checks)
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
