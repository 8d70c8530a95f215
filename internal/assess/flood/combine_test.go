package flood

import (
	"math"
	"testing"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/result"
)

func TestASimulationGivesTheDepthAndTheLineAFloorToTheVelocity(t *testing.T) {
	none := float32(math.NaN())
	row := func(values ...float32) *geo.Grid {
		return &geo.Grid{Frame: geo.Frame{DX: 1, DY: 1, NX: len(values), NY: 1}, Values: values}
	}
	// The cells: slow, fast, dry, at sea, outside the model, and with no velocity from the model.
	line := fields{
		result.Depth: row(4, 4, 4, 4, 4, 4), result.Velocity: row(8, 8, 8, 8, 8, 8), result.MomentumFlux: row(0, 0, 0, 0, 0, 0),
		result.Screening: row(0, 0, 0, 1, 0, 0), result.LowerBound: row(0, 0, 0, 0, 0, 0),
	}
	simulated := fields{result.Depth: row(2, 5, 0, 3, none, 1), result.Velocity: row(1, 9, 0, 1, none, none)}
	out := combine(line, simulated, 0.75)
	for i, want := range []struct {
		depth, velocity float64
		simulated       bool
	}{{2, 6, true}, {5, 9, true}, {0, 0, true}, {3, 1, true}, {4, 8, false}, {1, 8, true}} {
		got := out.at(out[result.Depth].Centre(i, 0))
		if *got.Depth != want.depth || *got.Velocity != want.velocity || got.Simulated != want.simulated || got.Screening {
			t.Errorf("cell %d: %g m at %g m/s, %+v; want %+v", i, *got.Depth, *got.Velocity, got, want)
		}
	}
	if alone := combine(nil, simulated, 0.9); alone.at(row(0).Centre(4, 0)).NotAssessed == "" {
		t.Error("a place outside the model is assessed")
	}
}
