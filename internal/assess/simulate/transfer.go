package simulate

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/raster"
)

// A Transfer carries a site's results from its finest cells to some places.
type Transfer struct {
	// coarse is set where a model's cell spans several of the ground's, so that the flood's edge may lie in a dry one.
	coarse bool
	taps   [][4]tap
}

// A tap is one of the model's cells, and its weight at a place.
type tap struct {
	cell   int32
	weight float32
}

// Transfer returns the way to some places in the study's metres.
func (s *Site) Transfer(places []orb.Point) *Transfer {
	f := s.finest().Frame
	t := &Transfer{coarse: s.Cell() > 1.2*s.study.Ground.DX, taps: make([][4]tap, len(places))}
	for k, place := range places {
		p := s.space.fromLocal(place)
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

// Levels returns a flood's highest elevation at each place, or NaN where the water did not come near.
func (t *Transfer) Levels(f Flood) []float32 { return t.carry(f.elevation, f.elevation) }

// carry interpolates values among the cells that have an elevation.
func (t *Transfer) carry(values, elevation []float32) []float32 {
	out := make([]float32, len(t.taps))
	for k, taps := range t.taps {
		var sum, total float32
		for _, tap := range taps {
			if v := values[tap.cell]; !raster.Missing(v + elevation[tap.cell]) {
				sum, total = sum+tap.weight*v, total+tap.weight
			}
		}
		if out[k] = sum / total; !t.coarse && raster.Missing(elevation[taps[0].cell]) {
			out[k] = raster.NoData
		}
	}
	return out
}
