package tsunami

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/testenv"
)

// levelFlood stands at one level over the ground, from a sea at 0.
func levelFlood(ground func(orb.Point) float64, level float64) Rise {
	return Rise{Depth: waterOf(func(p orb.Point) float64 { return max(0, level-ground(p)) }), Ground: waterOf(ground), To: level}
}

// fieldIn is a rectangle of debris.
func fieldIn(b orb.Bound, area float64, bearing *float64) DebrisField {
	return DebrisField{Bound: b, Area: area, Bearing: bearing, Cells: func(f geo.Frame) (cells []int) {
		i0, j0, _ := f.Cell(b.Min)
		i1, j1, _ := f.Cell(b.Max)
		for j := j0; j <= j1; j++ {
			for i := i0; i <= i1; i++ {
				cells = append(cells, j*f.NX+i)
			}
		}
		return cells
	}}
}

func yardZone(flood Rise, bearing float64, obstacles ...Obstacle) DebrisZone {
	return flood.Carry(fieldIn(orb.Bound{}, yard.Area, &bearing), obstacles)
}

func (z DebrisZone) has(cells []bool, p orb.Point) bool {
	i, j, ok := z.Cell(p)
	return ok && cells[j*z.NX+i]
}

func (z DebrisZone) reaches(p orb.Point) bool { return z.has(z.Inflow, p) || z.has(z.Outflow, p) }

func inflowHolds(t *testing.T, what string, z DebrisZone, want map[orb.Point]bool) {
	t.Helper()
	for p, inside := range want {
		if z.has(z.Inflow, p) != inside {
			t.Errorf("%s: holding %v should be %v", what, p, inside)
		}
	}
}

func TestDeeperWaterKeepsTheOutflowsReach(t *testing.T) {
	for _, level := range []float64{2, 4, 9} {
		if !yardZone(levelFlood(func(p orb.Point) float64 { return p[1] / 100 }, level), 0).reaches(orb.Point{0, -380}) {
			t.Errorf("with %g m at the yard, no debris reaches 380 m to sea", level)
		}
	}
}

// The oracles are the code's own sectors, and their area of 50 times the debris's, which the lattice exceeds a little.
func TestAPointsZoneHoldsTheCodesSectors(t *testing.T) {
	flood := levelFlood(func(orb.Point) float64 { return 0 }, 5)
	for _, bearing := range []float64{0, 37, 90, 135, 200.3, 341} {
		zone := yardZone(flood, bearing)
		inflow, outflow := yard.Zones(flood.Depth, bearing, nil)
		area := 0.0
		for k, in := range zone.Inflow {
			if in {
				area += zone.DX * zone.DY
			}
			if p := zone.Centre(k%zone.NX, k/zone.NX); !zone.reaches(p) && planar.MultiPolygonContains(orb.MultiPolygon{inflow, outflow}, p) {
				t.Fatalf("at %g°, the zone lacks %v", bearing, p)
			}
		}
		if area < 1e5 || area > 1.15e5 {
			t.Errorf("at %g°, the inflow covers %.0f m²", bearing, area)
		}
	}
}

func TestShallowsAndWallsStopAFieldButAGapDoesNot(t *testing.T) {
	flood := levelFlood(func(p orb.Point) float64 { return p[1] / 100 }, 4)
	wall := func(from, to, height float64) Obstacle {
		return Obstacle{orb.LineString{{from, 100}, {to, 100}}, height}
	}
	inflowHolds(t, "a tall wall and a low one", yardZone(flood, 0, wall(10, 90, 3.7), wall(-90, -10, 3.5)),
		map[orb.Point]bool{{0, 295}: true, {0, 315}: false, {25, 100}: true, {65, 200}: false, {-50, 200}: true})
	inflowHolds(t, "a gap of 2 m", yardZone(flood, 0, wall(-90, 1, 9), wall(3, 90, 9)), map[orb.Point]bool{{5, 200}: true, {-50, 200}: false})
	ships := fieldIn(orb.Bound{}, yard.Area, new(0.0))
	if ships.Draught = 4; slices.Contains(flood.Carry(ships, nil).Inflow, true) {
		t.Error("a ship that stays aground has a zone")
	}
}

func TestADrownedHillStillTurnsTheFan(t *testing.T) {
	terrace := func(p orb.Point) float64 { return map[bool]float64{true: 4}[p[0] > 30] }
	for _, level := range []float64{3, 9} {
		inflowHolds(t, "beside a terrace", yardZone(levelFlood(terrace, level), 0), map[orb.Point]bool{{-250, 350}: true, {100, 300}: level > 4})
	}
	gorge := func(p orb.Point) float64 { return map[bool]float64{true: 9}[math.Abs(p[0]) > 60] }
	inflowHolds(t, "in a gorge", yardZone(levelFlood(gorge, 5), 0), map[orb.Point]bool{{0, 800}: true, {80, 300}: false})
}

func TestAGreaterFloodOrSourceOnlyAddsToTheZone(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		draw := func(name string, low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, name) }
		slope, height, length, phase := draw("slope", 0, 0.05), draw("height", 0, 4), draw("length", 15, 150), draw("phase", 0, 7)
		ground := func(p orb.Point) float64 {
			return slope*p[1] + height*math.Sin(p[0]/length+phase)*math.Cos(p[1]/length)
		}
		var bearing *float64
		if rapid.Bool().Draw(t, "stated") {
			bearing = new(draw("bearing", 0, 360))
		}
		level, area, corner := draw("level", 0.5, 4), draw("area", 15, 500), orb.Point{draw("x", -100, 100), draw("y", -100, 50)}
		inner := corner.Bound().Extend(orb.Point{corner[0] + draw("width", 0, 20), corner[1] + draw("depth", 0, 20)})
		outer := inner.Extend(orb.Point{corner[0] + draw("wider", -90, 90), corner[1] + draw("deeper", -30, 30)})
		walls := []Obstacle{{orb.LineString{{-60, draw("wall", -90, 90)}, {60, 40}}, draw("tall", 1, 9)}}
		lesser := levelFlood(ground, level).Carry(fieldIn(inner, area, bearing), walls)
		greater := levelFlood(ground, level+draw("higher", 0, 2)).Carry(fieldIn(outer, area+draw("more", 0, 200), bearing), walls)
		for k := range lesser.Inflow {
			if p := lesser.Centre(k%lesser.NX, k/lesser.NX); lesser.reaches(p) && !greater.reaches(p) {
				t.Fatalf("only the lesser carries debris to %v", p)
			}
		}
	})
}

// The radius of 100 m² of debris is 113 m, of 200 m² 160 m, and of 300 m² 195 m.
func TestNeighboursPoolTheirDebris(t *testing.T) {
	var bounds []orb.Bound
	for _, x := range []float64{260, 0, 110, 460} {
		bounds = append(bounds, orb.Point{x, 0}.Bound())
	}
	pools, areas := PoolDebris(bounds, []float64{100, 100, 100, 100})
	if !slices.Equal(pools, []int{0, 0, 0, 3}) || !slices.Equal(areas, []float64{300, 300, 300, 100}) {
		t.Errorf("got %v of %v m²", pools, areas)
	}
}

func TestTheInflowIsTheNormalOfAStraightShore(t *testing.T) {
	for name, ground := range map[string]func(orb.Point) float64{
		"land with no sea": func(orb.Point) float64 { return 5 },
		"a pier":           func(p orb.Point) float64 { return map[bool]float64{true: 4}[p[1] > 400 || math.Abs(p[0]) < 30] - 2 },
	} {
		if _, _, known := levelFlood(ground, 3).Inflow(orb.Point{}); known {
			t.Errorf("%s has a direction", name)
		}
	}
	for _, want := range []float64{0, 37, -120} {
		sin, cos := math.Sincos(want * math.Pi / 180)
		from, to, known := levelFlood(func(p orb.Point) float64 { return (p[0]*sin+p[1]*cos)/100 + 0.4 }, 3).Inflow(orb.Point{})
		if !known || math.Abs(from-want+22.5) > 2 || math.Abs(to-want-22.5) > 2 {
			t.Errorf("got %.1f° to %.1f°, %v; want 22.5° to either side of %g°", from, to, known, want)
		}
	}
}
