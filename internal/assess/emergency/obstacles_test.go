package emergency_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/hazard/evacuation"
)

type shapes = map[string]orb.Geometry

// flee runs the beach on cells of 20 m, with ample time for ten people at a place. It requires the stored
// run's route to agree with the totals.
func flee(t *testing.T, from orb.Point, keys string, files map[string]string) outcome {
	t.Helper()
	files["people.csv"] = table("people", shapes{"10": from})
	if files["assets.csv"] != "" {
		keys += "assets: [{ file: assets.csv }]\n"
	}
	o := run(t, write(t, beach, design+"cell_m: 20\nevacuation:\n  arrival_s: { design: 9000 }\n  speeds_m_s: [1.1]\n  people: [{ file: people.csv }]\n"+keys, files))
	walk, err := o.router(t).Route(origin.Inverse(from), 1.1)
	if got := o.totals(); errors.Is(err, evacuation.ErrNoRoute) != (got.NoRoute > 0) || (walk.InTime != nil && *walk.InTime) != (got.DryGround > 0) {
		t.Errorf("the route is %+v, %v, but the totals are %+v", walk, err, got)
	}
	return o
}

var (
	saved   = evacuation.Outcome{DryGround: 10}
	cutOff  = evacuation.Outcome{NoRoute: 10}
	inDoubt = evacuation.Outcome{NotAssessed: 10}
	home    = orb.Point{3, 100}
)

const (
	withCover = "  land_cover: [{ file: cover.csv }]\n"
	withRoads = "  roads: [{ file: roads.csv }]\n"
)

// band crosses the whole beach, through (0, 300).
func band(width, slope float64) orb.Polygon {
	low, high := 300-width/2, 300+width/2
	return orb.Polygon{{{-500, low - 500*slope}, {500, low + 500*slope}, {500, high + 500*slope}, {-500, high - 500*slope}, {-500, low - 500*slope}}}
}

func street(x float64) orb.LineString { return orb.LineString{{x, 80}, {x, 700}} }

func TestALostBridgeIsLostForEveryRoadOverIt(t *testing.T) {
	t.Parallel()
	bridge := orb.LineString{{3, 265}, {3, 335}}
	for name, c := range map[string]struct {
		roads shapes
		keys  string
		want  evacuation.Outcome
	}{
		"a street listed before":   {shapes{"a,false": street(3)}, withCover, cutOff},
		"a street listed after":    {shapes{"z,false": orb.LineString{{3, 700}, {3, 80}}}, withCover, cutOff},
		"a street drawn 8 m off":   {shapes{"a,false": street(11)}, withCover, cutOff},
		"a street drawn askew":     {shapes{"a,false": orb.LineString{{-97, 200}, {103, 400}}}, withCover, cutOff},
		"with no river mapped":     {shapes{"a,false": street(3)}, "  roads_only: true\n", cutOff},
		"a sound bridge 30 m away": {shapes{"a,false": street(33)}, withCover, saved},
		"a road past its end":      {shapes{"a,false": orb.LineString{{3, 80}, {3, 265}}, "b,false": orb.LineString{{-99, 265}, {200, 265}, {200, 700}}}, withCover + "  roads_only: true\n", saved},
	} {
		c.roads["lost,true"] = bridge
		files := map[string]string{"roads.csv": table("id,lost", c.roads), "cover.csv": table("cover", shapes{"water": band(50, 0)})}
		if got := flee(t, home, withRoads+c.keys, files).totals().Outcome; got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestAStreamIsCrossedOnlyByABridge(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		roads shapes
		want  evacuation.Outcome
	}{
		"a sound bridge":     {shapes{"a,false": street(3)}, saved},
		"a doubtful one":     {shapes{"a,": street(3), "bank,false": orb.LineString{{-99, 294}, {99, 294}}}, inDoubt},
		"a road on the bank": {shapes{"bank,false": orb.LineString{{-99, 294}, {99, 294}}}, cutOff},
		"a short lost one": {shapes{
			"a,false": orb.LineString{{3, 80}, {3, 296}}, "b,true": orb.LineString{{3, 296}, {3, 304}}, "c,false": orb.LineString{{3, 304}, {3, 700}},
		}, cutOff},
	} {
		files := map[string]string{"roads.csv": table("id,lost", c.roads), "cover.csv": table("cover", shapes{"water": band(4, 0)})}
		if got := flee(t, home, withRoads+withCover, files).totals().Outcome; got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestABarrierIsCrossedOnlyAtAGate(t *testing.T) {
	t.Parallel()
	const gate, low = "its gate is taken as open", "step over"
	for name, c := range map[string]struct {
		asset   string
		roads   shapes
		want    evacuation.Outcome
		warning string
	}{
		"high":                {"barrier,25", nil, cutOff, ""},
		"of no known height":  {"barrier,", nil, cutOff, ""},
		"a kerb":              {"barrier,3.4", nil, saved, low},
		"a quay":              {"quay,", nil, saved, ""},
		"a gate":              {"barrier,25", shapes{"a,": orb.LineString{{-200, 250}, {200, 350}}}, saved, gate},
		"a road split there":  {"barrier,25", shapes{"a,": orb.LineString{{3, 80}, {3, 301}}, "b,": orb.LineString{{3, 700}, {3, 301}}}, saved, gate},
		"a shut gate":         {"barrier,25", shapes{"a,true": street(3)}, cutOff, ""},
		"a road up to it":     {"barrier,25", shapes{"a,": orb.LineString{{3, 80}, {3, 301}}}, cutOff, ""},
		"a road on each side": {"barrier,25", shapes{"a,": orb.LineString{{-99, 300.5}, {99, 300.5}}, "b,": orb.LineString{{-99, 306}, {99, 306}}}, cutOff, ""},
	} {
		keys, files := "", map[string]string{"assets.csv": table("id,kind,crest_elevation_m", shapes{"W," + c.asset: orb.LineString{{-500, 301}, {500, 301}}})}
		if c.roads != nil {
			keys, files["roads.csv"] = withRoads, table("id,lost", c.roads)
		}
		o := flee(t, home, keys, files)
		if got := o.totals().Outcome; got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
		for _, warning := range []string{gate, low} {
			if strings.Contains(strings.Join(o.Warnings, " "), warning) != (warning == c.warning) {
				t.Errorf("%s: got the warnings %q, want %q", name, o.Warnings, c.warning)
			}
		}
	}
}

func TestNobodyLeavesABuildingThroughTheWallBehindIt(t *testing.T) {
	t.Parallel()
	files := map[string]string{"assets.csv": table("id,kind", shapes{"W,barrier": orb.LineString{{-500, 301}, {500, 301}}, "B,building": box(0, 261, 200, 80)})}
	if got := flee(t, orb.Point{3, 295}, "", files).totals().Outcome; got != cutOff {
		t.Errorf("got %+v", got)
	}
}

func TestNothingIsTooNarrowToBlock(t *testing.T) {
	t.Parallel()
	// The stream's pixels of 4 m meet only at their corners, and its raster is turned against the grid.
	var pixels strings.Builder
	pixels.WriteString("ncols 250\nnrows 250\nxllcorner -500\nyllcorner -200\ncellsize 4\n")
	for row := range 250 {
		pixels.WriteString(strings.Repeat("1 ", row) + "2 " + strings.Repeat("1 ", 249-row) + "\n")
	}
	turned := fmt.Sprintf("+proj=omerc +lat_0=%g +lonc=%g +alpha=-15 +gamma=0 +datum=WGS84", origin.Lat, origin.Lon)
	for name, c := range map[string]struct{ keys, file, text string }{
		"a river":           {withCover, "cover.csv", table("cover", shapes{"water": band(15, 0.12)})},
		"a ditch":           {withCover, "cover.csv", table("cover", shapes{"water": band(0.5, -0.3)})},
		"one drawn twice":   {withCover, "cover.csv", table("cover", shapes{"water": orb.MultiPolygon{band(60, 0), band(60, 0)}})},
		"a shed":            {"", "assets.csv", table("id,kind", shapes{"S,building": band(6, 0)})},
		"a stream's raster": {fmt.Sprintf("  land_cover: [{ file: cover.asc, crs: %q, codes: { 1: developed, 2: water } }]\n", turned), "cover.asc", pixels.String()},
	} {
		if got := flee(t, orb.Point{-200, 30}, c.keys, map[string]string{c.file: c.text}).totals().Outcome; got != cutOff {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestStreetsNarrowerThanACellStayOpen(t *testing.T) {
	t.Parallel()
	houses := shapes{}
	for x := -450.0; x < 450; x += 23 {
		for y := 150.0; y < 400; y += 23 {
			houses[fmt.Sprintf("H%d,building", len(houses))] = box(x, y, 12, 12)
		}
	}
	walk, err := flee(t, home, "", map[string]string{"assets.csv": table("id,kind", houses)}).router(t).Route(origin.Inverse(home), 1)
	if straight := 500 / 0.91 / math.Exp(-3.5*0.06) / 60; err != nil || walk.Minutes < straight || walk.Minutes > 1.4*straight {
		t.Errorf("got %+v, %v; want a little over %.1f minutes", walk, err, straight)
	}
}

func TestTheSlowerCoverWinsWithinAFile(t *testing.T) {
	t.Parallel()
	rows := strings.Split(strings.TrimSpace(table("cover", shapes{"water": band(60, 0), "developed": box(0, 300, 2000, 2000)})), "\n")
	for range 2 {
		slices.Reverse(rows[1:])
		if got := flee(t, home, withCover, map[string]string{"cover.csv": strings.Join(rows, "\n")}).totals().Outcome; got != cutOff {
			t.Errorf("%q: got %+v", rows, got)
		}
	}
	files := map[string]string{"cover.csv": strings.Join(rows, "\n"), "later.csv": table("cover", shapes{"road": box(0, 300, 50, 100)})}
	if got := flee(t, home, "  land_cover: [{ file: cover.csv }, { file: later.csv }]\n", files).totals().Outcome; got != saved {
		t.Errorf("with a causeway in a later file: got %+v", got)
	}
}

func TestNarrowSandSlowsTheWalk(t *testing.T) {
	t.Parallel()
	minutes := func(cover string) float64 {
		walk, err := flee(t, home, withCover, map[string]string{"cover.csv": table("cover", shapes{cover: band(8, 0)})}).router(t).Route(origin.Inverse(home), 1)
		if err != nil {
			t.Fatal(err)
		}
		return walk.Minutes
	}
	if got, least := minutes("sand")-minutes("developed"), 8*(1/0.56-1/0.91)/math.Exp(-3.5*0.06)/60; got < least {
		t.Errorf("the sand costs %.2f minutes, want at least %.2f", got, least)
	}
}

func TestABlankArrivalIsNoTimeToSpare(t *testing.T) {
	t.Parallel()
	const header = "ncols 2\nnrows 2\nxllcorner -600\nyllcorner -600\ncellsize 1200\n"
	for _, c := range []struct {
		stored, scale float64
		want          evacuation.Outcome
	}{{99999, 1, inDoubt}, {9999, 1, inDoubt}, {999, 60, inDoubt}, {80000, 1, saved}, {999, 1, evacuation.Outcome{TooLate: 10}}} {
		keys := fmt.Sprintf("tsunami: [{ name: far, import: { depth_m: { file: depth.asc, crs: %q }, arrival_s: { file: arrival.asc, crs: %[1]q, scale: %g } } }]\n", origin.Proj4(), c.scale)
		o := run(t, write(t, beach, keys+"cell_m: 20\nevacuation: { speeds_m_s: [1.1], people: [{ file: people.csv }] }\n", map[string]string{
			"depth.asc": header + "0 0\n0.5 0.5\n", "arrival.asc": header + strings.Repeat(fmt.Sprintf("%g %[1]g\n", c.stored), 2), "people.csv": table("people", shapes{"10": home}),
		}))
		if got := o.totals().Outcome; got != c.want {
			t.Errorf("%g × %g: got %+v, want %+v", c.stored, c.scale, got, c.want)
		}
	}
}
