// Package simulate runs a study's tsunami simulations: it nests grids in the study's terrain, starts
// the wave, and brings the results back onto the study's ground.
package simulate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/hazard/source"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
)

// Without a duration, a simulation goes on this long after the first crest, or after the last of an incoming wave.
const (
	lingerAfterCrest = 2 * 3600
	lingerAfterWave  = 3600
)

// Scenario simulates or imports a tsunami, and returns its grids on the study's ground, or nil if it asks
// for neither. The run must have its earthquakes, and is given the warnings and documents. join, unless it
// is nil, adds to the grids whatever else the breakwaters and barriers are to be checked in.
func Scenario(ctx context.Context, s *study.Study, t study.Tsunami, run *result.Run, join func(water.Fields) water.Fields) (water.Fields, error) {
	warnf := func(format string, args ...any) { run.Warnf("tsunami %s: %s", t.Name, fmt.Sprintf(format, args...)) }
	if t.Import != nil {
		f := imported(s, t, t.Import, warnf)
		return f, doubtShelter(ctx, s, t, run, f, join)
	} else if t.Simulation == nil {
		return nil, nil
	}
	prepare := incoming
	if t.Simulation.Displaced() {
		prepare = displaced
	}
	site, sources, err := prepare(ctx, s, t, warnf)
	if err != nil {
		return nil, err
	}
	gauges := site.watch(t.Simulation.Gauges, t.SeaLevel())
	var f water.Fields
	e := &event{forms: sources}
	c := cascade{site, run, "simulating " + t.Name, join, func(_ *event, worst water.Fields) { f = worst }}
	if err := c.settle(ctx, []*event{e}); err != nil {
		return nil, err
	}
	for _, loss := range e.lost {
		warnf("%s", site.Works.Outcome(loss))
	}
	outcomes := slices.Concat(e.rounds...)
	for _, o := range outcomes {
		site.warn(o.Report)
	}
	return f, site.document(run, t, gauges, outcomes)
}

// displaced prepares a wave that starts from faults or from rasters of the first displacement.
func displaced(ctx context.Context, s *study.Study, t study.Tsunami, warnf func(string, ...any)) (*Site, []Source, error) {
	sim, box := t.Simulation, orb.Point{s.Projection.Lon, s.Projection.Lat}.Bound()
	if len(sim.Faults) > 0 {
		box = FaultBox(sim.Faults)
	}
	rasters := []*read.Raster{sim.SurfaceRaster, sim.UpliftRaster}
	for _, r := range rasters {
		if r != nil {
			box = box.Union(nearArea(s, r.Bounds))
		}
	}
	site, err := NewSite(ctx, s, sim.Resolution, box, warnf)
	if err != nil {
		return nil, nil, err
	}
	var grids [2][]*jobs.Grid
	for k, r := range rasters {
		for level := 0; r != nil && level < len(site.setup.Beds); level++ {
			g, err := read.Mosaic(ctx, []*read.Raster{r}, site.setup.Beds[level].Frame, read.LonLat)
			if err != nil {
				return nil, nil, err
			}
			if slices.ContainsFunc(g.Values, func(v float32) bool { return v > 100 || v < -100 }) {
				return nil, nil, valid.Problems{{File: r.File.String(), Message: "moves the sea by over 100 m; give metres, and no_data for a marker"}}
			}
			grids[k] = append(grids[k], jobs.Pack(g))
		}
	}
	return site, []Source{{SeaLevel: t.SeaLevel(), Faults: sim.Faults, Surface: grids[0], Uplift: grids[1]}}, nil
}

// incoming prepares a series, or the forms of the design wave, to come in from offshore.
func incoming(ctx context.Context, s *study.Study, t study.Tsunami, warnf func(string, ...any)) (*Site, []Source, error) {
	sim, from := t.Simulation, seaward(s)
	if sim.From != nil {
		from = *sim.From
	}
	sp, box := waveSpace(s, from)
	site, err := newSite(ctx, s, sim.Resolution, sp, box, warnf)
	if err != nil {
		return nil, nil, err
	}
	site.setup.Linger = lingerAfterWave
	depth := EdgeDepth(site.setup.Beds[0].Unpack(), shallowwater.South, t.SeaLevel())
	if depth == 0 {
		return nil, nil, valid.Problems{{Key: "from_deg", Message: fmt.Sprintf("no sea lies towards %.0f°; give the bearing of the open sea", from)}}
	}
	waves := DesignWaves(t.Amplitude, t.Period, depth, shallowwater.South)
	if sim.Series != nil {
		waves = []*shallowwater.Wave{{Edge: shallowwater.South, Times: sim.Series.Times, Heights: sim.Series.Heights, Measured: sim.Series.Measured}}
	} else if depth < 0.7*source.DesignDepth {
		warnf("the terrain ends at %.0f m depth towards %.0f°, so the design wave is brought there from 100 m by Green's law; add the sea bed out to 100 m", depth, from)
	}
	var sources []Source
	for _, wave := range waves {
		sources = append(sources, Source{SeaLevel: t.SeaLevel(), Wave: wave})
	}
	return site, sources, nil
}

// EdgeDepth returns the mean depth of the sea along an edge, or 0 if there is none.
func EdgeDepth(bed *geo.Grid, edge shallowwater.Edge, seaLevel float64) float64 {
	first, step, count := 0, 1, bed.NX
	switch edge {
	case shallowwater.North:
		first = (bed.NY - 1) * bed.NX
	case shallowwater.West:
		step, count = bed.NX, bed.NY
	case shallowwater.East:
		first, step, count = bed.NX-1, bed.NX, bed.NY
	}
	var sum, wet float64
	for n := range count {
		if depth := seaLevel - float64(bed.Values[first+n*step]); depth > 0 {
			sum, wet = sum+depth, wet+1
		}
	}
	return sum / max(wet, 1)
}

// DesignWaves returns the design wave's four forms as they come in at some depth, by Green's law. With
// no period there are eight, of 20 and of 40 minutes. Each starts as its front reaches the edge.
func DesignWaves(amplitude, period, depth float64, edge shallowwater.Edge) (waves []*shallowwater.Wave) {
	const front, tail, samples = 0.55, 1.95, 280 // in periods: the pulses are under 0.04 % of their height outside
	periods := []float64{period}
	if period == 0 {
		periods = []float64{1200, 2400}
	}
	for _, period := range periods {
		for _, form := range source.DesignWaves(amplitude*math.Pow(source.DesignDepth/depth, 0.25), period) {
			wave := &shallowwater.Wave{Edge: edge}
			for k := range samples + 1 {
				time := period * (tail - front) * float64(k) / samples
				wave.Times, wave.Heights = append(wave.Times, time), append(wave.Heights, form.Height(time+front*period))
			}
			waves = append(waves, wave)
		}
	}
	return waves
}

// envelope returns the worst of some outcomes in each cell. It takes over the first one's grids.
func envelope(outcomes []outcome) outcome {
	worst := outcomes[0]
	for _, o := range outcomes[1:] {
		water.KeepWorse(worst.Elevation.Values, o.Elevation.Values, 1)
		water.KeepWorse(worst.Speed.Values, o.Speed.Values, 1)
		water.KeepWorse(worst.MomentumFlux.Values, o.MomentumFlux.Values, 1)
		water.KeepWorse(worst.Trough.Values, o.Trough.Values, -1)
		water.KeepWorse(worst.Arrival.Values, o.Arrival.Values, -1)
	}
	return worst
}

func (s *Site) warn(r Report) {
	switch {
	case r.Inert:
		s.warnf("the source moves no sea that leads to the area, so the simulation gives no result; check its position and the terrain")
	case r.Early:
		s.warnf("the simulation ends at %.0f s, before the highest crest, due at about %.0f s, has passed, so it gives no result; lengthen duration_s, or leave it out", r.Duration, r.CrestDue)
	case r.Rising:
		s.warnf("the water is still rising when the simulation ends at %.0f s: its depths are lower bounds, and ground that it left dry is not assessed; lengthen duration_s", r.Duration)
	case r.Lengthened:
		s.warnf("the simulation runs past its duration_s, to %.0f s, since a later wave may be higher", r.Duration)
	}
	if r.Clipped {
		s.warnf("the source reaches beyond the terrain, and part of its wave is lost: its depths are lower bounds, and ground that it left dry is not assessed; add a wider grid of the sea bed")
	}
	if r.Uplift > 0.1 {
		s.warnf("the earthquake lifts the area by %.2f m, which lessens the flood; try a source that does not", r.Uplift)
	}
	if c := r.SpeedCap; c != nil {
		near := s.space.toDegrees(c.Near)
		s.warnf("the flow was held to %.0f m/s, first at %.0f s near %.4f, %.4f; check the terrain there", c.Speed, c.Time, near[0], near[1])
	}
	if math.Abs(r.VolumeChange) > 1e-5 {
		s.warnf("the simulation's volume of water is out by %.2g of the whole", r.VolumeChange)
	}
}
