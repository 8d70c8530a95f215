package tsunami

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

// coastOf returns an invented coast 3 km square around the origin, in 15 m cells.
func coastOf(runup float64, ground func(x, y float64) float64) Coast {
	frame := geo.Frame{X0: -1500, Y0: -1500, DX: 15, DY: 15, NX: 200, NY: 200}
	c := Coast{Ground: geo.NewGrid(frame, 0), Manning: geo.NewGrid(frame, 0.03), Runup: geo.NewGrid(frame, runup)}
	for k := range c.Ground.Values {
		p := frame.Centre(k%frame.NX, k/frame.NX)
		c.Ground.Values[k] = float32(ground(p[0], p[1]))
	}
	return c
}

func flooded(t *testing.T, c Coast) *Inundation {
	t.Helper()
	in, err := Inundate(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func valueAt(g *geo.Grid, x, y float64) float64 {
	if v, ok := g.Sample(orb.Point{x, y}); ok {
		return v
	}
	return math.NaN()
}

// beach rises 1 in 50 to the north.
func beach(_, y float64) float64 { return y / 50 }

func beachStations(t *testing.T, e EnergyLine) []Station {
	e.Profile = []ProfilePoint{{0, 0, 0.03}, {1000, 20, 0.03}}
	return solved(t, e).Stations
}

func TestAPlaneBeachAtAnyBearingMatchesOneProfile(t *testing.T) {
	at := []float64{0, 20, 100, 250, 400, 460}
	design, bore := beachStations(t, EnergyLine{Runup: 10, Stations: at}), beachStations(t, EnergyLine{Runup: 10, Stations: at, Froude: 1.3})
	for _, bearing := range []float64{0, 17, 45, 90, 133, 180, 222, 270, 341} {
		east, north := math.Sincos(bearing * math.Pi / 180)
		c := coastOf(10, func(x, y float64) float64 { return 1 + (x*east+y*north)/50 })
		c.SeaLevel, c.Bore = 1, true
		in := flooded(t, c)
		for i, x := range at {
			for _, along := range []float64{-900, 0, 610} {
				value := func(g *geo.Grid) float64 { return valueAt(g, x*east+along*north, x*north-along*east) }
				closeTo(t, "depth", value(in.Depth), design[i].Depth, 0.04)
				closeTo(t, "velocity", value(in.Velocity), design[i].DesignVelocity, 0.04)
				closeTo(t, "bore depth", value(in.BoreDepth), bore[i].Depth, 0.04)
				if x <= 400 {
					closeTo(t, "bore flux", value(in.BoreFlux), bore[i].MomentumFlux, 0.08)
				}
			}
		}
		if depth := valueAt(in.Depth, 530*east, 530*north); depth != 0 {
			t.Errorf("bearing %g: %g m deep past the limit", bearing, depth)
		}
		closeTo(t, "depth at sea", valueAt(in.Depth, -600*east, -600*north), design[0].Depth, 0.04)
	}
}

// awkward has an islet, a river, a knoll, an enclosed hollow, a bay and a low peninsula.
func awkward(x, y float64) float64 {
	bump := func(cx, cy, radius float64) float64 {
		return math.Exp(-((x-cx)*(x-cx) + (y-cy)*(y-cy)) / (radius * radius))
	}
	z := max(y/70, -10) + 14*bump(-900, -900, 150) + 12*bump(-900, 250, 80) - 16*bump(-800, 1100, 110) - 7*bump(100, 100, 260)
	z = min(z, -1+math.Pow((x+400+60*math.Sin(y/150))/20, 2)+max(y-900, 0)/10)
	return max(z, 3-(x-900)*(x-900)/(150*150)-math.Pow(min(y+800, 0)/100, 2)-100*max(y-300, 0))
}

func TestAnAwkwardCoastIsWetJustWhereTheSeaCanReach(t *testing.T) {
	c := coastOf(8, awkward)
	in := flooded(t, c)
	for _, p := range []struct {
		name string
		x, y float64
		wet  bool
	}{
		{"islet", -900, -900, true}, {"shore behind the islet", -900, 30, true},
		{"knoll", -900, 250, false}, {"lee of the knoll", -900, 420, true},
		{"hollow below the sea", -800, 1100, false}, {"upper river", -400 - 60*math.Sin(850.0/150), 850, true},
		{"head of the bay", 100, 450, true}, {"spine of the peninsula", 900, -500, true}, {"hillside", 500, 700, false},
	} {
		if depth := valueAt(in.Depth, p.x, p.y); p.wet && !(depth > 0.3) || !p.wet && depth != 0 {
			t.Errorf("%s: depth %g", p.name, depth)
		}
	}
	// Overwash stands at the run-up or higher, and the two sides of the peninsula are alike.
	if depth := valueAt(in.Depth, 900, -500); depth < 8-3 {
		t.Errorf("the peninsula's spine is under %g m", depth)
	}
	closeTo(t, "the peninsula's east side", valueAt(in.Depth, 1050, -600), valueAt(in.Depth, 750, -600), 0.05)

	// No streaks: the water's surface has no step between neighbouring cells of land.
	for j := range 199 {
		for i := range 199 {
			level := func(i, j int) float64 { return in.Depth.At(i, j) + c.Ground.At(i, j) }
			gentle := func(i, j int) bool { return in.Depth.At(i, j) > 0 && c.Ground.At(i, j) > 0 }
			for _, n := range [][2]int{{i + 1, j}, {i, j + 1}} {
				rise := math.Abs(c.Ground.At(i, j) - c.Ground.At(n[0], n[1]))
				if step := math.Abs(level(i, j) - level(n[0], n[1])); gentle(i, j) && gentle(n[0], n[1]) && step > 0.6+rise/3 {
					t.Fatalf("a step of %.2f m at %v", step, c.Ground.Centre(i, j))
				}
			}
		}
	}
}

func TestLandThatEndsWhileWetIsFlaggedAndNeverDry(t *testing.T) {
	in := flooded(t, coastOf(10, func(_, y float64) float64 { return (y - 1200) / 50 }))
	want := beachStations(t, EnergyLine{Runup: 10, Stations: []float64{280}})[0]
	closeTo(t, "depth at the edge", valueAt(in.Depth, 0, 1480), want.Depth, 0.04)
	if in.TruncatedTransects == 0 || !in.Truncated[199*200+100] {
		t.Error("the transects are not flagged")
	}
}

func TestNoDataAndLowLandOffTheEdgeAreNotAssessed(t *testing.T) {
	in := flooded(t, coastOf(5, func(x, y float64) float64 {
		if math.Hypot(x, y-100) < 40 {
			return math.NaN()
		}
		return min(y/50, 2+math.Hypot(x-1500, y-1000)/20)
	}))
	if hole, valley := valueAt(in.Depth, 0, 100), valueAt(in.Depth, 1490, 1000); !math.IsNaN(hole) || !math.IsNaN(valley) || in.Undecided == 0 {
		t.Errorf("the hole has %g and the valley %g, with %d cells undecided", hole, valley, in.Undecided)
	}
	if behind := valueAt(in.Depth, 0, 180); !(behind > 1) {
		t.Errorf("behind the hole the depth is %g", behind)
	}
}

func TestAMappedLimitEndsTheFlood(t *testing.T) {
	c := coastOf(10, beach)
	c.Limit = orb.MultiLineString{{{-1500, 300}, {1500, 300}}}
	in := flooded(t, c)
	closeTo(t, "depth", valueAt(in.Depth, 0, 100), beachStations(t, EnergyLine{Runup: 10, Limit: 300, Stations: []float64{100}})[0].Depth, 0.04)
	if beyond := valueAt(in.Depth, 0, 330); beyond != 0 || in.ShortLimits == 0 {
		t.Errorf("%g m deep beyond the limit, and %d transects flagged", beyond, in.ShortLimits)
	}
}

func TestADuneMovesTheMappedLimitInland(t *testing.T) {
	c := coastOf(6, func(_, y float64) float64 { return max(y/50, 8-math.Abs(y-112.5)/10) - 100*max(-y, 0) })
	c.Limit = orb.MultiLineString{{{-1500, 300}, {1500, 300}}}
	in := flooded(t, c)
	if within, beyond := valueAt(in.Depth, 0, 360), valueAt(in.Depth, 0, 430); !(within > 0.4) || beyond != 0 {
		t.Errorf("depths %g and %g either side of the raised limit at 400 m", within, beyond)
	}
	closeTo(t, "raised by", in.Raised, 2, 0.2)
}

func TestAGivenShorelineMayRunEitherWayAndNeedsNoSea(t *testing.T) {
	want := beachStations(t, EnergyLine{Runup: 10, Stations: []float64{200}})[0].Depth
	for _, line := range []orb.LineString{{{-1500, 0}, {1500, 0}}, {{1500, 0}, {-1500, 0}}} {
		for _, seaBed := range []float64{-1, math.NaN()} {
			c := coastOf(10, func(_, y float64) float64 { return map[bool]float64{true: y / 50, false: seaBed}[y > 0] })
			c.Shoreline = orb.MultiLineString{line}
			closeTo(t, "depth", valueAt(flooded(t, c).Depth, 0, 200), want, 0.04)
		}
	}
}

func TestASteepBeachMatchesOneProfileToo(t *testing.T) {
	for _, slope := range []float64{1.0 / 8, 1.0 / 16, 1.0 / 30} {
		in := flooded(t, coastOf(12, func(x, y float64) float64 { return slope * (0.6*x + 0.8*y) }))
		limit := 12 / slope
		for _, want := range solved(t, EnergyLine{
			Runup: 12, Profile: []ProfilePoint{{0, 0, 0.03}, {2 * limit, 24, 0.03}}, Stations: []float64{0.2 * limit, 0.4 * limit, 0.6 * limit},
		}).Stations {
			closeTo(t, "depth", valueAt(in.Depth, 0.6*want.X, 0.8*want.X), want.Depth, 0.04)
			closeTo(t, "velocity", valueAt(in.Velocity, 0.6*want.X, 0.8*want.X), want.DesignVelocity, 0.04)
		}
	}
}

func TestAHoleInAMappedAreaLeavesTheLandBehindItWet(t *testing.T) {
	c := coastOf(8, beach)
	c.Outline = orb.MultiLineString{
		{{-2000, 10}, {2000, 10}, {2000, 400}, {-2000, 400}, {-2000, 10}},
		{{-100, 100}, {-100, 200}, {100, 200}, {100, 100}, {-100, 100}},
	}
	in := flooded(t, c)
	if before, hole, behind := valueAt(in.Depth, 0, 50), valueAt(in.Depth, 0, 150), valueAt(in.Depth, 0, 240); !(before > 0) || hole != 0 || !(behind > 0) {
		t.Errorf("the depths before, in and behind the hole are %g, %g and %g", before, hole, behind)
	}
}

func TestAShoreThatTheGivenLineMissesIsStillAnalysed(t *testing.T) {
	want := beachStations(t, EnergyLine{Runup: 10, Stations: []float64{50}})[0]
	for name, line := range map[string]orb.LineString{"half": {{-1500, 0}, {-500, 0}}, "far out": {{-1500, -400}, {1500, -400}}} {
		c := coastOf(10, beach)
		c.Shoreline = orb.MultiLineString{line}
		in := flooded(t, c)
		closeTo(t, name+": depth", valueAt(in.Depth, 700, 50), want.Depth, 0.04)
		closeTo(t, name+": velocity", valueAt(in.Velocity, 700, 50), want.DesignVelocity, 0.04)
	}
}

func TestAShoreKeepsItsRunupUpToTheLimit(t *testing.T) {
	c := coastOf(10, beach)
	for k := range c.Runup.Values {
		if c.Ground.Values[k] > 4 {
			c.Runup.Values[k] = 5 // that of another shore, beyond the hill
		}
	}
	closeTo(t, "depth", valueAt(flooded(t, c).Depth, 0, 400), beachStations(t, EnergyLine{Runup: 10, Stations: []float64{400}})[0].Depth, 0.04)
}
