// Package geo holds grids, a local projection, contours and overlays. It knows no hazard.
//
// Lengths are in the unit of the grid in hand, which is metres unless a function says otherwise.
// x runs east and y north. Longitudes and latitudes are WGS 84 degrees.
package geo

import (
	"math"

	"github.com/paulmach/orb"
)

// A Frame places NX × NY cells of DX × DY. (X0, Y0) is the outer corner of the south-west cell.
type Frame struct {
	X0 float64 `json:"x0"`
	Y0 float64 `json:"y0"`
	DX float64 `json:"dx"`
	DY float64 `json:"dy"`
	NX int     `json:"nx"`
	NY int     `json:"ny"`
}

// Centre returns the centre of the cell in column i and row j.
func (f Frame) Centre(i, j int) orb.Point {
	return orb.Point{f.X0 + (float64(i)+0.5)*f.DX, f.Y0 + (float64(j)+0.5)*f.DY}
}

// Cell returns the column and row that hold p, and whether they lie in the frame.
func (f Frame) Cell(p orb.Point) (i, j int, ok bool) {
	x, y := math.Floor((p[0]-f.X0)/f.DX), math.Floor((p[1]-f.Y0)/f.DY)
	return int(x), int(y), x >= 0 && y >= 0 && x < float64(f.NX) && y < float64(f.NY)
}

// Bound returns the outer edges of the frame.
func (f Frame) Bound() orb.Bound {
	return orb.Bound{
		Min: orb.Point{f.X0, f.Y0},
		Max: orb.Point{f.X0 + float64(f.NX)*f.DX, f.Y0 + float64(f.NY)*f.DY},
	}
}

// A Grid holds one value for the centre of each cell, row by row from the south: column i of row j
// is Values[j*NX+i]. NaN marks a cell with no data.
type Grid struct {
	Frame
	Values []float32
}

// NewGrid returns a grid with every cell set to fill.
func NewGrid(f Frame, fill float64) *Grid {
	g := &Grid{Frame: f, Values: make([]float32, f.NX*f.NY)}
	if fill != 0 {
		for k := range g.Values {
			g.Values[k] = float32(fill)
		}
	}
	return g
}

// At returns the value in column i and row j, or NaN outside the grid.
func (g *Grid) At(i, j int) float64 {
	if i < 0 || j < 0 || i >= g.NX || j >= g.NY {
		return math.NaN()
	}
	return float64(g.Values[j*g.NX+i])
}

// Sample interpolates bilinearly between the cell centres around p, leaving out those with no data.
// It reports false where the cell that holds p has none.
func (g *Grid) Sample(p orb.Point) (float64, bool) {
	if i, j, ok := g.Cell(p); !ok || math.IsNaN(g.At(i, j)) {
		return 0, false
	}
	x, y := (p[0]-g.X0)/g.DX-0.5, (p[1]-g.Y0)/g.DY-0.5
	i, j := int(math.Floor(x)), int(math.Floor(y))
	x, y = x-float64(i), y-float64(j)
	var sum, total float64
	for corner, weight := range [4]float64{(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y} {
		if v := g.At(i+corner&1, j+corner>>1); !math.IsNaN(v) {
			sum += weight * v
			total += weight
		}
	}
	return sum / total, true
}
