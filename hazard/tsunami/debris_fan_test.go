package tsunami

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

// levelFlood stands at one level over the ground, from a sea at 0.
func levelFlood(ground func(orb.Point) float64, level float64) Rise {
	return Rise{Depth: waterOf(func(p orb.Point) float64 { return max(0, level-ground(p)) }), Ground: waterOf(ground), To: level}
}

func fanOf(flood Rise, from, to float64) func(orb.Point) bool {
	inflow, outflows := yard.Fan(flood, from, to, nil)
	return func(p orb.Point) bool {
		return inflow != nil && slices.ContainsFunc(append(outflows, inflow), func(s orb.Polygon) bool { return planar.PolygonContains(s, p) })
	}
}

func TestDeeperWaterKeepsTheOutflowsReach(t *testing.T) {
	for _, level := range []float64{2, 4, 9} {
		if !fanOf(levelFlood(func(p orb.Point) float64 { return p[1] / 100 }, level), 0, 0)(orb.Point{0, -380}) {
			t.Errorf("with %g m at the yard, no debris reaches 380 m to sea", level)
		}
	}
}

// The oracle is the sector's area: 50 times the debris's for each 45°.
func TestAFanOnLevelGroundIsTheSectorsOfItsBearings(t *testing.T) {
	flood := levelFlood(func(orb.Point) float64 { return 0 }, 5)
	one, _ := yard.Fan(flood, 90, 90, nil)
	three, _ := yard.Fan(flood, 45, 135, nil)
	checkFigures(t, figure{"one bearing", planar.Area(one), 1e5}, figure{"over 90°", planar.Area(three), 3e5})
}

func TestADrownedHillStillTurnsTheFan(t *testing.T) {
	terrace := func(p orb.Point) float64 { return map[bool]float64{true: 4}[p[0] > 30] }
	for _, level := range []float64{3, 9} {
		inflow, _ := yard.Fan(levelFlood(terrace, level), 0, 0, nil)
		holds(t, "beside a terrace", inflow, map[orb.Point]bool{{-250, 350}: true, {100, 300}: level > 4})
	}
}

func TestAGreaterFloodOnlyAddsToTheFan(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		draw := func(name string, low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, name) }
		slope, height, length, phase := draw("slope", 0, 0.05), draw("height", 0, 4), draw("length", 15, 150), draw("phase", 0, 7)
		ground := func(p orb.Point) float64 {
			return slope*p[1] + height*math.Sin(p[0]/length+phase)*math.Cos(p[1]/length)
		}
		level, bearing := draw("level", 0.5, 4), draw("bearing", -60, 60)
		lesser, greater := fanOf(levelFlood(ground, level), bearing, bearing), fanOf(levelFlood(ground, level+draw("more", 0.01, 2)), bearing, bearing)
		for x := -905.0; x < 900; x += 170 {
			for y := -905.0; y < 900; y += 170 {
				if p := (orb.Point{x, y}); lesser(p) && !greater(p) {
					t.Fatalf("only the lesser flood carries debris to %v", p)
				}
			}
		}
	})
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
