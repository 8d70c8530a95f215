package jobs

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/portrisk/portrisk/geo"
)

var errNegative = errors.New("negative")

var scale = Define("scale", func(_ context.Context, grid *Grid, by float32) (*Grid, error) {
	if by < 0 {
		return nil, errNegative
	}
	if by == 1 {
		time.Sleep(20 * time.Millisecond) // so that later tasks finish first
	}
	out := geo.NewGrid(grid.Frame, 0)
	for k, v := range grid.Unpack().Values {
		out.Values[k] = v * by
	}
	return Pack(out), nil
})

func TestResultsComeInOrderWithGridsIntact(t *testing.T) {
	grid := &geo.Grid{Frame: geo.Frame{X0: 5, DX: 1, DY: 1, NX: 2, NY: 1}, Values: []float32{0.1, float32(math.NaN())}}
	factors := []float32{1, 2, 3, 4, 5}
	var order []int
	err := scale.Each(t.Context(), "scaling", Pack(grid), factors, func(i int, out *Grid) error {
		order = append(order, i)
		if g := out.Unpack(); g.Frame != grid.Frame || g.Values[0] != 0.1*factors[i] || !math.IsNaN(g.At(1, 0)) {
			t.Errorf("task %d gave %+v", i, g)
		}
		return nil
	})
	if err != nil || !slices.Equal(order, []int{0, 1, 2, 3, 4}) {
		t.Errorf("results came as %v, %v", order, err)
	}
}

func TestABatchEndsWithItsFirstErrorOrItsContext(t *testing.T) {
	if _, err := scale.Map(t.Context(), "scaling", &Grid{}, []float32{2, -1, 3}); !errors.Is(err, errNegative) {
		t.Errorf("a failing task gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := scale.Map(ctx, "scaling", &Grid{}, []float32{2}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled batch gave %v", err)
	}
}
