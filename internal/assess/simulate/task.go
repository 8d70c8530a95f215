package simulate

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/hazard/source"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/internal/progress"
	"github.com/portrisk/portrisk/internal/raster"
)

// simulation is the task of one source on one site. Its result is kept by its inputs, which hold
// nothing of a study but the terrain and the lines and crests of its works.
var simulation = jobs.Define("simulation", simulate)

// A setup is what the simulations of one site share. Positions are in the model's space.
type setup struct {
	Geographic      bool
	Beds, Roughness []*jobs.Grid // the outermost first
	Works           []work
	Middle          orb.Point // of the area
	Gauges          []orb.Point
	Views           []view
	// Duration is 0 to run until Linger seconds after the highest crest should have reached the area.
	// One that outlasts that crest is lengthened to leastLinger after it.
	Duration, Linger float64
	// Brief keeps only the wave of the gauge, and takes one thread: it suits a batch of many.
	Brief bool
}

// A work is a breakwater or a barrier.
type work struct {
	Lines    orb.MultiLineString
	Outlines orb.MultiPolygon `json:",omitempty"`
	Crest    float64
}

// A Source starts one simulation.
type Source struct {
	SeaLevel float64
	Faults   []source.Fault `json:",omitempty"`

	Wave *shallowwater.Wave `json:",omitempty"`
	// Surface and Uplift have a grid for each of the site's, or none.
	Surface, Uplift []*jobs.Grid `json:",omitempty"`
	// Without lists the works that are taken away, with their ridges in the terrain.
	Without []int `json:",omitempty"`
}

// An outcome is the result of one simulation. Its grids are the finest, and its elevations are
// measured on the ground that the earthquake moved, so that they compare with the study's.
type outcome struct {
	Elevation, Trough, Speed, MomentumFlux, Arrival *jobs.Grid
	Gauges                                          []shallowwater.Gauge
	Films                                           []film        `json:",omitempty"`
	Offshore                                        *OffshoreWave `json:",omitempty"`
	Report                                          Report
}

// A Report is the account of one simulation.
type Report struct {
	Duration float64 `json:"duration_s"`
	// CrestDue is when the source's highest crest should reach the area, at the speed of long waves.
	CrestDue float64 `json:"crest_due_s"`
	// Early is set if the simulation ended before that crest had passed, and Rising if the sea over the
	// area stood at its highest at the end, or the flood was still gaining ground.
	Early  bool `json:"ended_early"`
	Rising bool `json:"still_rising"`
	// Lengthened is set if it ran for longer than the study asks, to wait for the later waves.
	Lengthened bool `json:"lengthened,omitempty"`
	// Clipped is set if the source reaches beyond the outermost grid, and Inert if it moves no sea that leads to the area.
	Clipped bool `json:"source_clipped"`
	Inert   bool `json:"source_inert"`
	// Uplift is the ground's in the middle of the area. Subsidence is negative.
	Uplift float64 `json:"uplift_m"`

	Volume       shallowwater.Volume    `json:"volume"`
	VolumeChange float64                `json:"relative_volume_change"`
	SpeedCap     *shallowwater.SpeedCap `json:"speed_cap"`
	Steps        int                    `json:"steps"`
	CellUpdates  int64                  `json:"cell_updates"`
	UpdateRate   float64                `json:"cell_updates_per_s"`
	Kernel       string                 `json:"kernel"`
}

// Unfinished reports whether the worst of the wave may be yet to come, or was left outside the grids.
func (r Report) Unfinished() bool { return r.Early || r.Rising || r.Inert || r.Clipped }

func (s setup) model(src Source) *shallowwater.Model {
	m := &shallowwater.Model{Geographic: s.Geographic, SeaLevel: src.SeaLevel, Gauges: s.Gauges, Wave: src.Wave}
	if src.Wave == nil { // beside an incoming wave, open sides would drain it
		m.Open = []shallowwater.Edge{shallowwater.West, shallowwater.East, shallowwater.South, shallowwater.North}
	}
	var lost work
	for i, w := range s.Works {
		if slices.Contains(src.Without, i) {
			lost.Lines, lost.Outlines = append(lost.Lines, w.Lines...), append(lost.Outlines, w.Outlines...)
			continue
		}
		for _, line := range w.Lines {
			m.Barriers = append(m.Barriers, shallowwater.Barrier{Line: line, Crest: w.Crest})
		}
	}
	for level, packed := range s.Beds {
		bed := tsunami.Razed(packed.Unpack(), cellSize(packed.Frame, s.Geographic), lost.Lines, lost.Outlines)
		g := shallowwater.Grid{Bed: bed, Roughness: s.Roughness[level].Unpack(), Surface: geo.NewGrid(bed.Frame, math.NaN())}
		g.Uplift = source.Uplift(src.Faults, bed.Frame, s.Geographic)
		for k, sea := range bed.Sea(src.SeaLevel) {
			if g.Uplift.Values[k] += valueIn(src.Uplift, level, k); sea {
				g.Surface.Values[k] = float32(src.SeaLevel) + valueIn(src.Surface, level, k)
			}
		}
		m.Grids = append(m.Grids, g)
	}
	return m
}

func valueIn(grids []*jobs.Grid, level, k int) float32 {
	if grids == nil || raster.Missing(grids[level].Values[k]) {
		return 0
	}
	return grids[level].Values[k]
}

func simulate(ctx context.Context, s setup, src Source) (outcome, error) {
	task := progress.Start(ctx, "simulating")
	defer task.Done()
	m := s.model(src)
	finest := m.Grids[len(m.Grids)-1]
	report := s.foresee(m)
	m.Duration = report.Duration

	cameras, final := newCameras(s.Views, m), geo.NewGrid(finest.Bed.Frame, 0)
	options := shallowwater.Options{Observe: func(time float64, water func(orb.Point) (float64, float64)) {
		task.Set(time / m.Duration)
		for _, c := range cameras {
			c.shoot(time, water)
		}
		if time == m.Duration {
			for k := range final.Values {
				elevation, _ := water(centre(final.Frame, k))
				final.Values[k] = float32(elevation)
			}
		}
	}}
	if s.Brief {
		options.Threads = 1
	}
	r, err := shallowwater.Run(ctx, m, options)
	if err != nil {
		return outcome{}, err
	}
	e := r.Grids[len(r.Grids)-1]
	report.Rising = stillRising(finest.Surface, final, e) || stillAdvancing(finest, e, m.Duration)
	report.Uplift, _ = finest.Uplift.Sample(s.Middle)
	report.Volume, report.VolumeChange, report.SpeedCap = r.Volume, r.Volume.RelativeChange(), r.SpeedCap
	report.Steps, report.CellUpdates, report.UpdateRate, report.Kernel = r.Steps, r.CellUpdates, float64(r.CellUpdates)/r.Seconds, shallowwater.Kernel()
	for k, uplift := range finest.Uplift.Values {
		e.Elevation.Values[k] -= uplift
		e.Trough.Values[k] -= uplift
	}
	out := outcome{
		Elevation: jobs.Pack(e.Elevation), Trough: jobs.Pack(e.Trough), Speed: jobs.Pack(e.Speed), MomentumFlux: jobs.Pack(e.MomentumFlux),
		Arrival: jobs.Pack(e.Arrival), Gauges: r.Gauges, Report: report,
	}
	if s.Brief {
		out.Gauges = nil
		for _, g := range r.Gauges {
			out.Offshore = offshoreWave(g, src.SeaLevel)
		}
	}
	for _, c := range cameras {
		developed, err := c.develop()
		if err != nil {
			return outcome{}, err
		}
		out.Films = append(out.Films, developed)
	}
	return out, nil
}

// stillAdvancing reports whether land that was first wet in the last minute already lay under some depth of water.
func stillAdvancing(g shallowwater.Grid, e shallowwater.Extremes, duration float64) bool {
	const lately, noticed = 60, 0.1
	for k, arrival := range e.Arrival.Values {
		if raster.Missing(g.Surface.Values[k]) && float64(arrival) > duration-lately && e.Elevation.Values[k]-g.Uplift.Values[k]-g.Bed.Values[k] > noticed {
			return true
		}
	}
	return false
}

// stillRising reports whether more than a fiftieth of the sea ends at its highest, and well above its start.
func stillRising(start, final *geo.Grid, e shallowwater.Extremes) bool {
	const noticed = 0.05
	var sea, rising int
	for k, level := range start.Values {
		if raster.Missing(level) {
			continue
		}
		sea++
		if high := e.Elevation.Values[k]; final.Values[k] >= high-1e-4 && high-e.Trough.Values[k] > noticed {
			rising++
		}
	}
	return rising > sea/50
}
