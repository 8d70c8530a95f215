package simulate

import (
	"math"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// leastDepth is the depth below which ground counts as dry. A place in the water has at least this,
// so that it keeps its currents.
const leastDepth = 0.01

// A Transfer carries a site's results from its finest cells to those of a grid of ground.
type Transfer struct {
	ground *geo.Grid
	// coarse is set where a model's cell spans several of the ground's, so that the flood's edge may lie in a dry one.
	coarse bool
	taps   [][4]tap
}

// A tap is one of the model's cells, and its weight at a cell of the ground.
type tap struct {
	cell   int32
	weight float32
}

// Transfer returns the way to the cells of the study's ground, or of a coarser copy of it.
func (s *Site) Transfer(ground *geo.Grid) *Transfer {
	f := s.finest().Frame
	t := &Transfer{ground: ground, coarse: s.Cell() > 1.2*ground.DX, taps: make([][4]tap, len(ground.Values))}
	for k := range t.taps {
		p := s.space.fromLocal(centre(ground.Frame, k))
		x, y := (p[0]-f.X0)/f.DX-0.5, (p[1]-f.Y0)/f.DY-0.5
		i, j := math.Round(x), math.Round(y) // the first tap is the cell that holds the place
		for corner := range 4 {
			column, row := i+float64(corner&1)*math.Copysign(1, x-i), j+float64(corner>>1)*math.Copysign(1, y-j)
			cell := min(max(int(row), 0), f.NY-1)*f.NX + min(max(int(column), 0), f.NX-1)
			t.taps[k][corner] = tap{int32(cell), float32((1 - math.Abs(x-column)) * (1 - math.Abs(y-row)))}
		}
	}
	return t
}

// carry interpolates values among the wet cells of the model. It gives NaN where the water did not come.
func (t *Transfer) carry(values, elevation []float32) *geo.Grid {
	out := geo.NewGrid(t.ground.Frame, math.NaN())
	for k, taps := range t.taps {
		if !t.coarse && raster.Missing(elevation[taps[0].cell]) {
			continue
		}
		var sum, total float32
		for _, tap := range taps {
			if v := values[tap.cell]; !raster.Missing(v + elevation[tap.cell]) {
				sum, total = sum+tap.weight*v, total+tap.weight
			}
		}
		out.Values[k] = sum / total
	}
	return out
}

// Depths returns the depth of a flood of the model's elevations: above the ground on land, and above
// the still sea in the cells of sea. It is 0 where dry, and NaN where the ground has no data.
func (t *Transfer) Depths(elevation *geo.Grid, seaLevel float64, sea []bool) *geo.Grid {
	depths := t.carry(elevation.Values, elevation.Values)
	for k, level := range depths.Values {
		switch z := t.ground.Values[k]; {
		case raster.Missing(z):
			depths.Values[k] = z
		case sea[k] && level > float32(seaLevel)+leastDepth:
			depths.Values[k] = level - float32(seaLevel)
		case sea[k]:
			depths.Values[k] = leastDepth
		case level > z+leastDepth:
			depths.Values[k] = level - z
		default:
			depths.Values[k] = 0
		}
	}
	return depths
}

// fields returns an outcome on the study's ground, by quantity.
func (s *Site) fields(o outcome, seaLevel float64) map[string]*geo.Grid {
	ground := s.study.Ground
	t, sea := s.Transfer(ground), ground.Sea(seaLevel)
	depth := t.Depths(o.Elevation.Unpack(), seaLevel, sea)
	f := map[string]*geo.Grid{result.Depth: depth}
	for quantity, grid := range map[string]*jobs.Grid{
		result.Elevation: o.Elevation, result.Trough: o.Trough, result.Arrival: o.Arrival, result.Velocity: o.Speed, result.MomentumFlux: o.MomentumFlux,
	} {
		f[quantity] = t.carry(grid.Values, o.Elevation.Values)
	}
	for k, h := range depth.Values {
		// A creek too narrow for the model is sea to the study, and has no result.
		if sea[k] && raster.Missing(f[result.Elevation].Values[k]) {
			h = raster.NoData
		}
		if !(h > 0) {
			for _, grid := range f {
				grid.Values[k] = raster.NoData
			}
			depth.Values[k], f[result.Velocity].Values[k], f[result.MomentumFlux].Values[k] = h, h, h
		} else if !sea[k] {
			f[result.Trough].Values[k] = raster.NoData
		}
	}
	return f
}

// withhold takes back what an unfinished simulation cannot vouch for. If the wave has not come, that is
// all; if it is still rising, the dry ground, and the rest is a lower bound.
func withhold(f map[string]*geo.Grid, all bool) {
	depth := f[result.Depth]
	f[result.LowerBound] = geo.NewGrid(depth.Frame, 1)
	for k, h := range depth.Values {
		if all || !(h > 0) {
			for _, grid := range f {
				grid.Values[k] = raster.NoData
			}
		}
	}
}
