package calc

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/hazard/source"
	"github.com/portrisk/portrisk/internal/assess/simulate"
	"github.com/portrisk/portrisk/internal/progress"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	register("simulate", "a tsunami on a terrain grid, by the shallow-water equations", runSimulation)
}

// simulationInput has its positions in the system of the first terrain file.
type simulationInput struct {
	Terrain  []read.RasterFile `json:"terrain" required:"true"`
	Cell     float64           `json:"cell_m"`
	SeaLevel float64           `json:"sea_level_m"`
	Manning  *read.Field       `json:"manning"`
	Boundary string            `json:"boundary"`
	Duration float64           `json:"duration_s" required:"true"`

	InitialSurface *read.RasterFile `json:"initial_surface"`
	Faults         []source.Fault   `json:"faults"`
	Wave           *incomingWave    `json:"wave"`
	Barriers       []struct {
		Line  orb.LineString `json:"line" required:"true"`
		Crest float64        `json:"crest_m" required:"true"`
	} `json:"barriers"`

	Gauges   []orb.Point `json:"gauges"`
	RunupBox *[4]float64 `json:"runup_box"`
}

type incomingWave struct {
	Edge      shallowwater.Edge `json:"edge" required:"true"`
	File      *read.Path        `json:"file"`
	Measured  bool              `json:"measured"`
	Amplitude float64           `json:"amplitude_m"`
	Period    float64           `json:"period_s"`
}

func (in *simulationInput) Validate() error {
	var problems valid.Problems
	if len(in.Terrain) == 0 {
		problems.Addf("terrain", "is empty; list at least one grid, as in - file: harbour.tif")
	}
	problems.Positive("duration_s", in.Duration)
	problems.Within("cell_m", in.Cell, 0, 100e3)
	if in.Manning != nil && in.Manning.Value != nil {
		problems.Within("manning", *in.Manning.Value, 0, 0.5)
	}
	if in.Boundary != "" {
		problems.OneOf("boundary", in.Boundary, "open", "wall")
	}
	for i, f := range in.Faults {
		problems.Nest(valid.Key("faults", i), f.Validate())
	}
	for i, b := range in.Barriers {
		if len(b.Line) < 2 {
			problems.Addf(valid.Key("barriers", i, "line"), "needs two or more points")
		}
	}
	if b := in.RunupBox; b != nil && !(b[0] < b[2] && b[1] < b[3]) {
		problems.Addf("runup_box", "is empty; give its west, south, east and north")
	}
	if w := in.Wave; w != nil {
		problems.OneOf("wave.edge", string(w.Edge), "west", "east", "south", "north")
		if (w.File == nil) == (w.Amplitude == 0) || w.File == nil && w.Measured || w.File != nil && w.Period != 0 {
			problems.Addf("wave", "give either file, which may be measured, or the design wave's amplitude_m and period_s")
		}
		problems.Within("wave.amplitude_m", w.Amplitude, 0, 50)
		problems.Within("wave.period_s", w.Period, 0, 4*3600)
	}
	return problems.Err()
}

// simulationOutput has the worst of all the forms of a design wave, and the gauges of the one that rose highest.
type simulationOutput struct {
	MaxElevation float64  `json:"max_elevation_m"`
	MinElevation float64  `json:"min_elevation_m"`
	MaxSpeed     float64  `json:"max_speed_m_s"`
	MaxFlux      float64  `json:"max_momentum_flux_m3_s2"`
	MaxDepth     float64  `json:"max_depth_on_land_m"`
	MaxRunup     float64  `json:"max_runup_m"`
	FirstFlood   *float64 `json:"first_flooding_s"`

	Volume       shallowwater.Volume    `json:"volume"`
	VolumeChange float64                `json:"relative_volume_change"`
	SpeedCap     *shallowwater.SpeedCap `json:"speed_cap"`
	Cells        int                    `json:"cells"`
	Steps        int                    `json:"steps"`
	CellUpdates  int64                  `json:"cell_updates"`
	UpdateRate   float64                `json:"cell_updates_per_s"`
	Seconds      float64                `json:"solver_time_s"`
	Kernel       string                 `json:"kernel"`

	Warnings []string         `json:"warnings"`
	Gauges   []simulatedGauge `json:"gauges"`
}

type simulatedGauge struct {
	Arrival *float64 `json:"arrival_s"`
	shallowwater.Gauge
}

func runSimulation(ctx context.Context, in *simulationInput) (any, error) {
	out := &simulationOutput{
		MaxElevation: math.Inf(-1), MinElevation: math.Inf(1), Kernel: shallowwater.Kernel(), Warnings: []string{}, Gauges: []simulatedGauge{},
	}
	m, err := in.model(ctx, func(format string, args ...any) { out.Warnings = append(out.Warnings, fmt.Sprintf(format, args...)) })
	if err != nil {
		return nil, err
	}
	waves, err := in.waves(m)
	if err != nil {
		return nil, err
	}
	task := progress.Start(ctx, "simulating")
	defer task.Done()
	for k, wave := range waves {
		m.Wave = wave
		r, err := shallowwater.Run(ctx, m, shallowwater.Options{Observe: func(time float64, _ func(orb.Point) (float64, float64)) {
			task.Set((float64(k) + time/m.Duration) / float64(len(waves)))
		}})
		if err != nil {
			return nil, err
		}
		out.add(m, r, in.RunupBox)
	}
	if math.IsInf(out.MaxElevation, 0) {
		return nil, valid.Problems{{Key: "terrain", Message: "holds no water; check sea_level_m, and give positive: down if the file holds depths"}}
	}
	out.UpdateRate = float64(out.CellUpdates) / out.Seconds
	if c := out.SpeedCap; c != nil {
		out.Warnings = append(out.Warnings, fmt.Sprintf("the flow was held to %.0f m/s, first at %.4g s near %v", c.Speed, c.Time, c.Near))
	}
	for i, g := range out.Gauges {
		if g.Arrival == nil && (in.Wave != nil || in.InitialSurface != nil || len(in.Faults) > 0) {
			out.Warnings = append(out.Warnings, fmt.Sprintf("no wave of note has reached gauge %d by the end; it may yet come", i))
		} else if g.MaxTime == m.Duration {
			out.Warnings = append(out.Warnings, fmt.Sprintf("gauge %d is still rising at the end; lengthen duration_s", i))
		}
	}
	return out, nil
}

// waves returns what comes in through an edge in each run, which may be nothing.
func (in *simulationInput) waves(m *shallowwater.Model) ([]*shallowwater.Wave, error) {
	w := in.Wave
	if w == nil {
		return []*shallowwater.Wave{nil}, nil
	}
	var problems valid.Problems
	depth := simulate.EdgeDepth(m.Grids[0].Bed, w.Edge, m.SeaLevel)
	if depth == 0 {
		problems.Addf("wave.edge", "is %s, where the terrain has no sea; name the edge that lies offshore", w.Edge)
		return nil, problems
	}
	if w.File == nil {
		return simulate.DesignWaves(w.Amplitude, w.Period, depth, w.Edge), nil
	}
	series := study.Series{File: *w.File}
	problems.Nest("wave", series.Read())
	return []*shallowwater.Wave{{Edge: w.Edge, Times: series.Times, Heights: series.Heights, Measured: w.Measured}}, problems.Err()
}

func (out *simulationOutput) add(m *shallowwater.Model, r *shallowwater.Result, box *[4]float64) {
	highest := out.MaxElevation
	out.Cells = 0
	for level, e := range r.Grids {
		out.Cells += len(e.Depth.Values)
		out.addExtremes(m.Grids[level], e, m.SeaLevel, box)
	}
	out.Steps, out.CellUpdates, out.Seconds = out.Steps+r.Steps, out.CellUpdates+r.CellUpdates, out.Seconds+r.Seconds
	if math.Abs(r.Volume.RelativeChange()) >= math.Abs(out.VolumeChange) {
		out.Volume, out.VolumeChange = r.Volume, r.Volume.RelativeChange()
	}
	if out.SpeedCap == nil {
		out.SpeedCap = r.SpeedCap
	}
	if out.MaxElevation == highest {
		return
	}
	out.Gauges = out.Gauges[:0]
	for _, g := range r.Gauges {
		gauge := simulatedGauge{Gauge: g}
		for _, e := range slices.Backward(r.Grids) {
			if i, j, ok := e.Arrival.Cell(g.Position); ok && !math.IsNaN(e.Arrival.At(i, j)) {
				gauge.Arrival = new(e.Arrival.At(i, j))
			}
		}
		out.Gauges = append(out.Gauges, gauge)
	}
}

func (out *simulationOutput) addExtremes(g shallowwater.Grid, e shallowwater.Extremes, seaLevel float64, box *[4]float64) {
	raise := func(most *float64, v float32) {
		if float64(v) > *most {
			*most = float64(v)
		}
	}
	for k, depth := range e.Depth.Values {
		if !(depth > 0) {
			continue
		}
		raise(&out.MaxElevation, e.Elevation.Values[k])
		raise(&out.MaxSpeed, e.Speed.Values[k])
		raise(&out.MaxFlux, e.MomentumFlux.Values[k])
		bed, start := g.Bed.Values[k], float32(seaLevel)
		if g.Surface != nil {
			start = g.Surface.Values[k]
		}
		if start > bed {
			if trough := float64(e.Trough.Values[k]); trough < out.MinElevation {
				out.MinElevation = trough
			}
			continue
		}
		raise(&out.MaxDepth, depth)
		if arrival := float64(e.Arrival.Values[k]); arrival >= 0 && (out.FirstFlood == nil || arrival < *out.FirstFlood) {
			out.FirstFlood = new(arrival)
		}
		if p := g.Bed.Centre(k%g.Bed.NX, k/g.Bed.NX); box == nil || p[0] >= box[0] && p[1] >= box[1] && p[0] <= box[2] && p[1] <= box[3] {
			raise(&out.MaxRunup, bed+depth-float32(seaLevel))
		}
	}
}
