package flood

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/result"
)

func row(values ...float32) *geo.Grid {
	return &geo.Grid{Frame: geo.Frame{DX: 1, DY: 1, NX: len(values), NY: 1}, Values: values}
}

func TestASimulationGivesTheDepthAndTheLineAFloorToTheVelocity(t *testing.T) {
	none := float32(math.NaN())
	// The cells: slow, fast, dry, at sea, outside the model, and with no velocity from the model.
	line := water.Fields{
		result.Depth: row(4, 4, 4, 4, 4, 4), result.Velocity: row(8, 8, 8, 8, 8, 8), result.MomentumFlux: row(0, 0, 0, 0, 0, 0),
		result.Screening: row(0, 0, 0, 1, 0, 0), result.LowerBound: row(0, 0, 0, 0, 0, 0),
	}
	simulated := water.Fields{result.Depth: row(2, 5, 0, 3, none, 1), result.Velocity: row(1, 9, 0, 1, none, none)}
	out := combine(line, simulated, 0.75)
	for i, want := range []struct {
		depth, velocity float64
		simulated       bool
	}{{2, 6, true}, {5, 9, true}, {0, 0, true}, {3, 1, true}, {4, 8, false}, {1, 8, true}} {
		got := out.At(out[result.Depth].Centre(i, 0))
		if *got.Depth != want.depth || *got.Velocity != want.velocity || got.Simulated != want.simulated || got.Screening {
			t.Errorf("cell %d: %g m at %g m/s, %+v; want %+v", i, *got.Depth, *got.Velocity, got, want)
		}
	}
	if alone := combine(nil, simulated, 0.9); alone.At(row(0).Centre(4, 0)).NotAssessed == "" {
		t.Error("a place outside the model is assessed")
	}
}

func TestTheLineDoesNotVouchForWhatASimulationLeftOpen(t *testing.T) {
	// The cells: wet by the line alone, dry by the line, and deeper by a model that gives no velocity.
	line := water.Fields{
		result.Depth: row(1, 0, 1), result.Velocity: row(3, 0, 3), result.MomentumFlux: row(9, 0, 9), result.Screening: row(0, 0, 0), result.LowerBound: row(0, 0, 0),
	}
	simulated := water.Fields{result.Depth: row(0, 0, 4)}
	simulated.Withhold(func(k int) bool { return k < 2 })
	out := combine(line, simulated, 0.9)
	wet, dry, deep := out.At(orb.Point{0.5, 0.5}), out.At(orb.Point{1.5, 0.5}), out.At(orb.Point{2.5, 0.5})
	if *wet.Depth != 1 || !wet.LowerBound || dry.NotAssessed == "" {
		t.Errorf("got %+v and %+v", wet, dry)
	}
	if want := 1.5 * math.Sqrt(9.81*4); math.Abs(*deep.Velocity-want) > 1e-5 { // the limit of Code 859, §2-2-1
		t.Errorf("the velocity is %g m/s, want %g", *deep.Velocity, want)
	}
}

func TestAModelFarBelowTheLineIsWarnedOf(t *testing.T) {
	none := float32(math.NaN())
	line, sea := row(9, 5, 4, 2, 1), []bool{true, false, false, false, false}
	for name, c := range map[string]struct {
		model *geo.Grid
		want  bool
	}{
		"dry": {row(9, 0, 0, 0, 0), true}, "narrow": {row(9, 5, 0, 0, 0), true}, "shallow": {row(9, 2, 1, 1, 1), true},
		"alike": {row(1, 4, 3, 1, 0), false}, "no result": {row(9, none, none, none, none), false},
	} {
		if got := shortfall(line, c.model, sea); (got != "") != c.want {
			t.Errorf("%s: the warning is %q", name, got)
		}
	}
}
