// Package shallowwater solves the nonlinear shallow-water equations on nested grids (Code 859, §2-3).
//
// The scheme is second order in space and time, conserves mass and momentum, keeps still water still,
// and never makes a depth negative. Its results do not depend on the number of threads.
//
// Lengths and elevations are in metres and times in seconds. Positions are in the unit of the grids:
// metres, or degrees of longitude and latitude in a geographic model.
package shallowwater

import (
	"math"
	"sort"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/valid"
)

// A Model is the whole input of a simulation. It is plain data, and Run does not change it.
type Model struct {
	// Grids lists the outermost grid first. Each later one nests in the last before it that holds it:
	// see Nest for the rules.
	Grids      []Grid
	Geographic bool
	SeaLevel   float64
	// Open lists the edges of the outermost grid that let waves out. The others are walls.
	Open     []Edge
	Wave     *Wave
	Barriers []Barrier
	Gauges   []orb.Point
	Duration float64

	// WetDepth is the least depth that counts as flooding. The default is 1 cm, or a hundredth of the
	// finest cell if that is less.
	WetDepth float64
	// ArrivalHeight is the change of the sea's level that marks the arrival. The default is 5 WetDepth.
	ArrivalHeight float64
}

// A Grid is one level of detail. All its rasters share the bed's frame, and all but the bed may be nil.
type Grid struct {
	// Bed is the elevation of the ground. A cell with no data is a wall.
	Bed *geo.Grid
	// Surface is the water's elevation at the start, NaN where dry. The default is the sea level.
	Surface *geo.Grid
	// Uplift raises the bed, the barriers and the water on them at the start, as an earthquake does.
	Uplift *geo.Grid
	// East and North are the velocity at the start.
	East, North *geo.Grid
	// Manning is n wherever Roughness gives none.
	Manning   float64
	Roughness *geo.Grid
}

// An Edge is a side of a grid.
type Edge string

// The edges.
const (
	West  Edge = "west"
	East  Edge = "east"
	South Edge = "south"
	North Edge = "north"
)

// A Wave enters through one edge, which also lets waves out.
type Wave struct {
	Edge Edge
	// Heights are above the sea level, at increasing Times. Outside those the sea is still.
	Times, Heights []float64
	// Measured says that the heights include what the coast reflects, as a gauge's do. The mean level
	// along the edge then follows them.
	Measured bool
}

func (w *Wave) height(t float64) float64 {
	k := sort.SearchFloat64s(w.Times, t)
	switch {
	case k == len(w.Times) || t < w.Times[0]:
		return 0
	case k == 0:
		return w.Heights[0]
	}
	return mix(w.Heights[k-1], w.Heights[k], (t-w.Times[k-1])/(w.Times[k]-w.Times[k-1]))
}

func mix(from, to, share float64) float64 { return from + share*(to-from) }

// A Barrier blocks the flow below its crest, however thin it is.
type Barrier struct {
	Line  orb.LineString
	Crest float64
}

// Validate reports all that would keep the model from running.
func (m *Model) Validate() error {
	var problems valid.Problems
	problems.Positive("duration_s", m.Duration)
	problems.Within("sea_level_m", m.SeaLevel, -highestGround, highestGround)
	problems.Within("wet_depth_m", m.WetDepth, 0, 1)
	problems.Within("arrival_height_m", m.ArrivalHeight, 0, 100)
	for _, edge := range m.Open {
		problems.Nest("boundary", edge.validate())
	}
	if m.Wave != nil {
		problems.Nest("wave", m.Wave.Validate())
		problems.Nest("wave.edge", m.Wave.Edge.validate())
	}
	for k, b := range m.Barriers {
		problems.Within(valid.Key("barriers", k, "crest_m"), b.Crest, -highestGround, highestGround)
	}
	if len(m.Grids) == 0 {
		problems.Addf("terrain", "is empty; give at least one grid")
	}
	for k, g := range m.Grids {
		if err := g.validate(m.Geographic); err != nil {
			problems.Nest("terrain", err)
			return problems
		}
		if k > 0 {
			problems.Nest("terrain", m.validateNest(k))
		}
	}
	for k, p := range m.Gauges {
		if len(m.Grids) > 0 && !hasData(m.Grids[m.finest(p)].Bed, p) {
			problems.Addf(valid.Key("gauges", k), "lies at %v, where there is no terrain; move it within %v", p, m.Grids[0].Bed.Bound())
		}
	}
	return problems.Err()
}

func hasData(g *geo.Grid, p orb.Point) bool {
	_, ok := g.Sample(p)
	return ok
}

// finest returns the index of the finest grid that holds p, or 0.
func (m *Model) finest(p orb.Point) int {
	for k := len(m.Grids) - 1; k > 0; k-- {
		if _, _, ok := m.Grids[k].Bed.Cell(p); ok {
			return k
		}
	}
	return 0
}

func (e Edge) validate() error {
	var problems valid.Problems
	problems.OneOf("", string(e), string(West), string(East), string(South), string(North))
	return problems.Err()
}

// Validate checks the wave's times and heights.
func (w *Wave) Validate() error {
	var problems valid.Problems
	if len(w.Times) < 2 || len(w.Times) != len(w.Heights) {
		problems.Addf("", "has %d times and %d heights; give two or more of each, in pairs", len(w.Times), len(w.Heights))
		return problems
	}
	for k, t := range w.Times {
		if math.IsNaN(t) || k > 0 && t <= w.Times[k-1] || !(math.Abs(w.Heights[k]) < 200) {
			problems.Addf("", "has %g m at %g s; give heights in metres, at times that increase", w.Heights[k], t)
			break
		}
	}
	return problems.Err()
}

// highestGround bounds the elevations on Earth. A value beyond it is a no-data mark, or in another unit.
const highestGround = 12000

func (g Grid) validate(geographic bool) error {
	var problems valid.Problems
	if g.Bed == nil || g.Bed.NX < 1 || g.Bed.NY < 1 || !(g.Bed.DX > 0 && g.Bed.DY > 0) {
		problems.Addf("", "has a grid with no cells; give each a bed")
		return problems
	}
	if b := g.Bed.Bound(); geographic && (b.Min[1] < -85 || b.Max[1] > 85) {
		problems.Addf("", "reaches from latitude %g to %g; crop it to 85° from the equator", b.Min[1], b.Max[1])
	}
	problems.Within("manning", g.Manning, 0, 1)
	for _, raster := range []struct {
		name      string
		grid      *geo.Grid
		low, high float32
	}{
		{"bed", g.Bed, -highestGround, highestGround}, {"surface", g.Surface, -highestGround, highestGround},
		{"uplift", g.Uplift, -200, 200}, {"roughness", g.Roughness, 0, 1},
		{"velocity", g.East, -speedCap, speedCap}, {"velocity", g.North, -speedCap, speedCap},
	} {
		if raster.grid == nil {
			continue
		}
		if raster.grid.Frame != g.Bed.Frame || len(raster.grid.Values) != g.Bed.NX*g.Bed.NY {
			problems.Addf("", "has a %s that does not fill the bed's frame; resample it", raster.name)
		}
		for _, v := range raster.grid.Values {
			if v < raster.low || v > raster.high {
				problems.Addf("", "has a %s of %g, outside %g to %g; check the unit and the no-data value", raster.name, v, raster.low, raster.high)
				break
			}
		}
	}
	return problems.Err()
}
