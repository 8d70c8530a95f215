package tsunami

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func closeTo(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s = %.5g, want %.5g within %g %%", what, got, want, 100*share)
	}
}

func TestRunupFollowsEachBranchOfEquation25(t *testing.T) {
	// Worked by hand from eq. 2-4 and 2-5.
	for _, c := range []struct{ amplitude, period, distance, want float64 }{
		{4, 1200, 200e3, 6},
		{4, 1200, 60e3, 9.1674},
		{3, 1200, 12e3, 12},
		{2, 2400, 4e3, 6.1852},
		{2, 2400, 1e3, 5},
		{4, 0, 60e3, 12.178}, // 40 minutes is the worse on a flat shelf
		{2, 0, 4e3, 7.4796},  // and 20 on a steep one
	} {
		got, _ := Runup(Wave{c.amplitude, c.period}, 100/c.distance)
		closeTo(t, "run-up", got, c.want, 0.001)
	}
}

func solved(t *testing.T, e EnergyLine) ProfileFlow {
	t.Helper()
	flow, err := e.Solve()
	if err != nil {
		t.Fatal(err)
	}
	return flow
}

func TestEnergyLineMatchesASeparateImplementation(t *testing.T) {
	town := []ProfilePoint{{0, 0, 0.025}, {120, 2.5, 0.04}, {400, 3, 0.04}, {700, 5, 0.03}, {1000, 12, 0.03}}
	plane := []ProfilePoint{{0, 0, 0.03}, {1000, 20, 0.03}}
	for _, c := range []struct {
		profile                                 []ProfilePoint
		runup, alpha, x, depth, speed, designed float64
	}{
		{plane, 10, 1, 0, 7.5375, 8.599, 8.599},
		{plane, 10, 1, 400, 1.8956, 1.9285, 3},
		{town, 8, 1, 150, 5.6968, 6.7653, 6.7653},
		{town, 8, 1.3, 0, 7.2413, 10.957, 10.957},
	} {
		got := solved(t, EnergyLine{Runup: c.runup, Profile: c.profile, Froude: c.alpha, Stations: []float64{c.x}}).Stations[0]
		closeTo(t, "depth", got.Depth, c.depth, 0.005)
		closeTo(t, "velocity", got.Velocity, c.speed, 0.005)
		closeTo(t, "design velocity", got.DesignVelocity, c.designed, 0.005)
	}
}

func TestWithoutFrictionTheHeadIsTheRunup(t *testing.T) {
	line := profile{{0, 0, 0}, {500, 10, 0}}.divided(1).march(1, false)
	for _, x := range []float64{0, 123, 480} {
		depth, _ := line.flowAt(x, x/50)
		closeTo(t, "depth", depth, (10-x/50)/(1+(1-x/500)/2), 1e-4)
	}
}

func TestRougherGroundOrAHigherRunupNeverLowersTheHead(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		var smooth, rough []ProfilePoint
		for i := range 8 {
			p := ProfilePoint{float64(i) * 150, float64(i) * (1 + 2*r.Float64()), 0.02 + 0.02*r.Float64()}
			smooth, rough = append(smooth, p), append(rough, ProfilePoint{p.X, p.Z, 1.3 * p.Manning})
		}
		depth := func(runup float64, p []ProfilePoint) float64 {
			return solved(t, EnergyLine{Runup: runup, Profile: p, Stations: []float64{0}}).Stations[0].Depth
		}
		runup := 1 + 5*r.Float64()
		if base := depth(runup, smooth); depth(runup, rough) <= base || depth(runup+0.5, smooth) <= base {
			t.Fatalf("run-up %g on %v", runup, smooth)
		}
	}
}

func TestADuneSeawardOfTheMappedLimitRaisesTheRunup(t *testing.T) {
	dune := []ProfilePoint{{0, 0, 0.03}, {100, 7, 0.03}, {200, 2, 0.03}, {1000, 10, 0.03}}
	flow := solved(t, EnergyLine{Runup: 5, Limit: 500, Profile: dune, Stations: []float64{600, 701}})
	if flow.Runup != 7 || math.Abs(flow.Limit-700) > 1e-9 || flow.Stations[0].Depth < 0.9 || flow.Stations[1].Depth != 0 {
		t.Errorf("got %+v, want a run-up of 7 m that reaches 700 m", flow)
	}
}

func TestAProfileThatEndsUnderWaterIsRefused(t *testing.T) {
	_, err := EnergyLine{Runup: 5, Profile: []ProfilePoint{{0, 0, 0.03}, {100, 2, 0.03}}}.Solve()
	if err == nil || !strings.Contains(err.Error(), "extend it inland") {
		t.Errorf("got %v", err)
	}
}

func TestDesignVelocityLimits(t *testing.T) {
	for _, c := range [][3]float64{{1, 2, 3}, {9, 1, 1.5 * math.Sqrt(9.81)}, {20, 30, 15}, {9, 0.1, 3}, {5, 0, 0}} {
		closeTo(t, "design velocity", DesignVelocity(c[0], c[1]), c[2], 1e-12)
	}
}

func TestBoresAreExpectedOnFlatShelvesAndReefs(t *testing.T) {
	for name, c := range map[string]struct {
		shelf Shelf
		want  bool
	}{
		"1 in 120": {Shelf{{0, 0}, {12000, -100}}, true},
		"1 in 40":  {Shelf{{0, 0}, {400, -10}, {8000, -200}}, false},
		"reef":     {Shelf{{0, 0}, {400, -2}, {450, -20}, {3000, -100}}, true},
	} {
		if got := c.shelf.ExpectsBore(); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
