package assess

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/portrisk/portrisk/internal/assess/simulate/simulatetest"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

const (
	runup = "tsunami: [{name: wave, runup_m: 9}]\n"
	rated = "probabilistic: {" + grid + ", scenarios: [{name: a, annual_rate: 0.002, " + rupture + "}]}\n"
)

// dike returns the beach with a bank 25 m high along it, from 60 m inland.
func dike(width float64) func(orb.Point) float64 {
	return func(p orb.Point) float64 {
		if p[1] > 60 && p[1] < 60+width {
			return 25
		}
		return beach(p)
	}
}

func along(y float64) orb.LineString { return orb.LineString{{-700, y}, {700, y}} }

// diked runs a study of a house at some distance inland, a summit, and a barrier with its wall capacity and its ground.
func diked(t *testing.T, height func(orb.Point) float64, inland float64, barrier orb.Geometry, wall, keys string, files ...string) *result.Run {
	t.Helper()
	place := func(g orb.Geometry) string { return wkt.MarshalString(simulatetest.Origin.ToDegrees(g)) }
	inventory := fmt.Sprintf("wkt,id,kind,crest_elevation_m,weight_kn,design_base_shear_kn,foundation_depth_m,impact_capacity_kn,wall_capacity_kn_m,ground_m\n"+
		"%q,house,building,,,,,,,\n%q,summit,building,,,,,,,\n%q,W,barrier,25,1000,1000,5,2000,%s\n", place(orb.Point{0, inland}), place(orb.Point{0, 790}), place(barrier), wall)
	return assessed(t, height, "", keys+mild, append(files, "assets.csv", inventory)...)
}

func failsStability(a result.Asset) bool {
	return slices.ContainsFunc(a.Checks, func(c structures.Check) bool { return c.Name == "stability" && c.Status == structures.Fail })
}

// The oracle is the same beach with no dike, less its rise across the dike, which is levelled to its higher side.
func TestTheCrestOfALostDikeIsFloodedAsTheGroundUnderIt(t *testing.T) {
	outline := orb.Polygon{{{-700, 50}, {700, 50}, {700, 370}, {-700, 370}, {-700, 50}}}
	for _, c := range []struct {
		width      float64
		shape      orb.Geometry
		wall, keys string
	}{{80, along(100), "1,", runup}, {80, along(100), "1,24", runup}, {80, along(100), "1,", simulated}, {300, outline, "1,", runup}} {
		want, run := depthAtHouse(diked(t, beach, 100, orb.Point{0, -400}, c.wall, c.keys), "wave"), diked(t, dike(c.width), 100, c.shape, c.wall, c.keys)
		if got := depthAtHouse(run, "wave"); !(got > max(want-c.width/50-0.5, 0.5)) || !warned(run, "W fails in the tsunami (stability), so the result is the worse") {
			t.Errorf("%+v: the house has %g m, and %g m with no dike; warnings %q", c, got, want, run.Warnings)
		}
	}
}

func TestTheLeeOfALostDikeThatCannotBeCutOutIsInDoubt(t *testing.T) {
	for _, c := range []struct {
		width, house           float64
		shape                  orb.Geometry
		keys, scenario, remedy string
	}{
		{80, 170, orb.Point{0, 100}, runup, "wave", "draw it as a line"},
		{80, 100, orb.MultiPoint{{-300, 100}, {300, 100}}, simulated, "wave", "draw it as a line"},
		{80, 250, orb.Point{0, 100}, rated, "probabilistic", "draw it as a line"},
		{300, 400, along(210), runup, "wave", "draw its outline"},
		{300, 400, along(70), runup, "wave", "draw its outline"},
	} {
		run := diked(t, dike(c.width), c.house, c.shape, "1,", c.keys)
		_, mapped := run.Grid(c.scenario, result.Depth).Sample(run.Projection.Forward(run.Assets[0].Geometry.(orb.Point)))
		if depth := depthAtHouse(run, c.scenario); !math.IsNaN(depth) || mapped || !warned(run, c.remedy) || !failsStability(run.Assets[2]) {
			t.Errorf("%+v: the house has %g m and the dike is %s; warnings %q", c, depth, run.Assets[2].Risk, run.Warnings)
		}
		if c.keys == runup && run.Assets[1].Tsunami["wave"].Depth == nil {
			t.Errorf("%+v: the summit is in doubt", c)
		}
	}
	if run := diked(t, dike(300), 400, along(210), "6000,", runup); depthAtHouse(run, "wave") > 0 || warned(run, "barrier W") {
		t.Errorf("behind a sound dike the house has %g m; warnings %q", depthAtHouse(run, "wave"), run.Warnings)
	}
	if run := diked(t, beach, 500, orb.Point{0, -400}, "1,", runup); depthAtHouse(run, "wave") != 0 {
		t.Errorf("a point in open water leaves the house %g m; warnings %q", depthAtHouse(run, "wave"), run.Warnings)
	}
}

func TestABarrierThatAnImportsWarningFailsIsFailed(t *testing.T) {
	depths := simulatetest.Grid(900, 20, func(p orb.Point) float64 {
		if p[1] > 80 {
			return 0
		}
		return 6 - max(beach(p), 0)
	})
	for _, shape := range []orb.Geometry{along(110), orb.Point{0, 110}} {
		run := diked(t, beach, 200, shape, "1,", "tsunami: [{name: wave, import: {depth_m: {file: h.asc, crs: EPSG:4326}}}]\n", "h.asc", depths)
		if !math.IsNaN(depthAtHouse(run, "wave")) || !warned(run, "W fails in the tsunami (stability)") || !failsStability(run.Assets[2]) {
			t.Errorf("the house has %g m and the barrier %+v; warnings %q", depthAtHouse(run, "wave"), run.Assets[2].Checks, run.Warnings)
		}
	}
}
