package queue

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/internal/jobs"
)

// hump simulates a hump of water of the given height as it runs up a beach, and returns the highest water.
var hump = jobs.Define("hump", func(ctx context.Context, bed *jobs.Grid, height float64) (*jobs.Grid, error) {
	uplift := geo.NewGrid(bed.Frame, 0)
	for k := range uplift.Values {
		p := bed.Centre(k%bed.NX, k/bed.NX)
		uplift.Values[k] = float32(height * math.Exp(-(p[0]*p[0]+p[1]*p[1])/2e5))
	}
	model := &shallowwater.Model{Grids: []shallowwater.Grid{{Bed: bed.Unpack(), Uplift: uplift, Manning: 0.025}}, Duration: 300}
	r, err := shallowwater.Run(ctx, model, shallowwater.Options{Threads: 1})
	if err != nil {
		return nil, err
	}
	return jobs.Pack(r.Grids[0].Elevation), nil
})

// BenchmarkTwoWorkers times a batch of simulations on one worker process of one thread, and then on two.
func BenchmarkTwoWorkers(b *testing.B) {
	bed := geo.NewGrid(geo.Frame{X0: -2000, Y0: -2000, DX: 20, DY: 20, NX: 200, NY: 200}, 0)
	for k := range bed.Values {
		bed.Values[k] = -40 + float32(k%bed.NX)/4
	}
	url := storetest.URL(b)
	s, height := storetest.Connect(b, url), 1.0
	var seconds [2]float64
	for b.Loop() {
		var stops []func()
		for workers := range seconds {
			cmd := startWorker(b, url)
			stops = append(stops, func() { _ = cmd.Process.Kill() })
			await(b, s, "the worker is up", func(st Status) bool { return len(st.Workers) == workers+1 })
			heights := make([]float64, 16)
			for i := range heights {
				height += 1e-6 // so that no result is known
				heights[i] = height
			}
			started := time.Now()
			_, err := Run(b.Context(), s, "beach", 0, func(ctx context.Context) ([]*jobs.Grid, error) {
				return hump.Map(ctx, "simulating", jobs.Pack(bed), heights)
			})
			if err != nil {
				b.Fatal(err)
			}
			seconds[workers] += time.Since(started).Seconds()
		}
		for _, stop := range stops {
			stop()
		}
		await(b, s, "the workers are gone", func(st Status) bool { return len(st.Workers) == 0 })
	}
	b.ReportMetric(seconds[0]/float64(b.N), "one-worker-s")
	b.ReportMetric(seconds[1]/float64(b.N), "two-workers-s")
	b.ReportMetric(seconds[0]/seconds[1], "speed-up")
}
