package simulate

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/hazard/source"
)

// lingerInBatch is how long each of many simulations goes on after its first crest, without a duration.
const lingerInBatch = 3600

// A Flood is the brief result of one of many simulations. A Transfer reads its elevations.
type Flood struct {
	Report Report
	// Offshore is nil if the site has no water of the design depth.
	Offshore  *OffshoreWave
	elevation []float32
}

// An OffshoreWave is a tsunami at the design depth.
type OffshoreWave struct {
	Amplitude float64 `json:"amplitude_m"`
	Period    float64 `json:"period_s"`
}

// OffshorePlace returns the longitude and latitude of the nearest water of the design depth, if the grids reach it.
func (s *Site) OffshorePlace() (orb.Point, bool) {
	place, found := nearestDepth(s.study, source.DesignDepth)
	_, _, inside := s.setup.Beds[0].Cell(s.space.fromLocal(place))
	return s.study.Projection.Inverse(place), found && inside
}

// Floods simulates many sources, on any workers that there are, and hands on their results in order.
func (s *Site) Floods(ctx context.Context, label string, sources []Source, take func(i int, f Flood)) error {
	batch := s.setup
	batch.Brief, batch.Linger = true, lingerInBatch
	if place, ok := s.OffshorePlace(); ok {
		batch.Gauges = []orb.Point{s.space.fromDegrees(place)}
	}
	return simulation.Each(ctx, label, batch, sources, func(i int, o outcome) error {
		take(i, Flood{o.Report, o.Offshore, o.Elevation.Values})
		return nil
	})
}

// offshoreWave reduces a gauge to the code's two figures. The amplitude is the highest crest above the
// still sea. The period is twice the time from it to the deeper of the troughs on either side, as in eq. 2-6.
func offshoreWave(g shallowwater.Gauge, seaLevel float64) *OffshoreWave {
	heights, sea := g.Elevations, float32(seaLevel)
	crest := slices.Index(heights, slices.Max(heights))
	// A trough is the lowest point before the water has risen a third of the way back to the crest.
	trough := func(step int) int {
		lowest := crest
		for k := crest; k >= 0 && k < len(heights); k += step {
			if heights[k] < heights[lowest] {
				lowest = k
			}
			if low := heights[lowest]; low < (sea+heights[crest])/2 && heights[k] > low+(heights[crest]-low)/3 {
				break
			}
		}
		return lowest
	}
	deeper, after := trough(-1), trough(1)
	if heights[after] < heights[deeper] {
		deeper = after
	}
	return &OffshoreWave{max(g.Max-seaLevel, 0), math.Round(2 * math.Abs(float64(g.Times[crest]-g.Times[deeper])))}
}
