package tsunami

import (
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/geo"
)

func waterOf(depth func(p orb.Point) float64) *geo.Grid {
	g := geo.NewGrid(geo.Frame{X0: -1000, Y0: -1000, DX: 10, DY: 10, NX: 200, NY: 200}, 0)
	for k := range g.Values {
		g.Values[k] = float32(depth(g.Centre(k%g.NX, k/g.NX)))
	}
	return g
}

// yard's sector has a radius of 504.6 m.
var yard = DebrisSource{Area: 2000, Radius: 20}

func holds(t *testing.T, what string, zone orb.Polygon, want map[orb.Point]bool) {
	t.Helper()
	for p, inside := range want {
		if (zone != nil && planar.PolygonContains(zone, p)) != inside {
			t.Errorf("%s: holding %v should be %v", what, p, inside)
		}
	}
}

func TestSectorsHaveFiftyTimesTheDebrisArea(t *testing.T) {
	for _, depth := range []float64{5, math.NaN()} {
		inflow, outflow := yard.Zones(waterOf(func(orb.Point) float64 { return depth }), 90, nil)
		checkFigures(t, figure{"inflow", planar.Area(inflow), 1e5}, figure{"outflow", planar.Area(outflow), 1e5}, figure{"apex", outflow[0][0][0], 504.6})
		holds(t, "inflow", inflow, map[orb.Point]bool{{400, 160}: true, {400, 170}: false, {50, 100}: false})
		holds(t, "outflow", outflow, map[orb.Point]bool{{50, 100}: true, {400, 100}: false})
	}
}

func TestDepthAndSturdyBuildingsCutASector(t *testing.T) {
	beach := waterOf(func(p orb.Point) float64 { return max(0, 4-p[1]/100) })
	walls := []Obstacle{{orb.LineString{{10, 100}, {40, 100}}, 3.7}, {orb.LineString{{-40, 100}, {-10, 100}}, 3.5}}
	inflow, outflow := yard.Zones(beach, 0, walls)
	holds(t, "containers", inflow, map[orb.Point]bool{{0, 295}: true, {0, 310}: false, {25, 100}: true, {50, 200}: false, {-50, 200}: true})
	holds(t, "outflow", outflow, map[orb.Point]bool{{-100, -150}: true})
	ships := yard
	ships.Draught = 2.4
	inflow, _ = ships.Zones(beach, 0, nil)
	holds(t, "ships", inflow, map[orb.Point]bool{{0, 95}: true, {0, 110}: false})
	ships.Draught = 4
	if inflow, outflow = ships.Zones(beach, 0, nil); inflow != nil || outflow != nil {
		t.Error("a ship that stays aground has a zone")
	}
}

func TestHillsTurnOrNarrowASector(t *testing.T) {
	wet := func(in func(p orb.Point) bool) *geo.Grid {
		return waterOf(func(p orb.Point) float64 { return map[bool]float64{true: 5}[in(p)] })
	}
	inflow, _ := yard.Zones(wet(func(p orb.Point) bool { return p[0] < 30 }), 0, nil)
	holds(t, "beside a cliff", inflow, map[orb.Point]bool{{-250, 350}: true, {60, 300}: false})
	inflow, _ = yard.Zones(wet(func(p orb.Point) bool { return math.Abs(p[0]) < 60 }), 0, nil)
	holds(t, "in a gorge", inflow, map[orb.Point]bool{{0, 800}: true, {80, 300}: false})
}

func TestAmplificationNeedsAWideBuildingAtAnAngleUpstream(t *testing.T) {
	for _, c := range []struct {
		at          orb.Point
		width, site float64
		want        bool
	}{
		{orb.Point{50, -100}, 40, 20, true}, {orb.Point{-50, -100}, 40, 20, true}, {orb.Point{50, 100}, 40, 20, false},
		{orb.Point{5, -100}, 40, 20, false}, {orb.Point{100, -50}, 40, 20, false}, {orb.Point{80, -160}, 40, 20, false},
		{orb.Point{50, -100}, 30, 20, false}, {orb.Point{50, -100}, 40, 90, false},
	} {
		if Amplifies(c.at, c.width, orb.Point{}, c.site, 0) != c.want {
			t.Errorf("%+v", c)
		}
	}
}
