package geo

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/raster"
)

// Above returns valid polygons around all that is above a level, interpolated between cell centres.
// Cells that touch at a corner are joined. Cells with no data are outside.
func (g *Grid) Above(level float64) orb.MultiPolygon {
	labels, count := g.shape().Regions(g.shape().Mask(func(k int) bool { return float64(g.Values[k]) > level }))
	polygons := make(orb.MultiPolygon, count)
	for i := range polygons {
		polygons[i] = orb.Polygon{nil}
	}
	g.trace(level, func(crossings []crossing) {
		ring := make(orb.Ring, len(crossings))
		for i, c := range crossings {
			ring[i], _ = g.locate(c, level)
		}
		polygon := &polygons[labels[crossings[0].j*g.NX+crossings[0].i]-1]
		if ring.Orientation() == orb.CCW {
			(*polygon)[0] = ring
		} else {
			*polygon = append(*polygon, ring)
		}
	})
	return polygons
}

// Contours returns the lines at a level, with the higher values on their left. They end where the data do.
func (g *Grid) Contours(level float64) orb.MultiLineString {
	var lines orb.MultiLineString
	g.trace(level, func(crossings []crossing) {
		pieces := []orb.LineString{nil}
		for _, c := range crossings {
			last := &pieces[len(pieces)-1]
			if p, measured := g.locate(c, level); measured {
				*last = append(*last, p)
			} else if len(*last) > 0 || len(pieces) == 1 {
				pieces = append(pieces, nil)
			}
		}
		if n := len(pieces) - 1; n > 0 && len(pieces[0]) > 0 { // the ring began inside a line
			pieces[0], pieces = append(pieces[n], pieces[0][1:]...), pieces[:n]
		}
		for _, piece := range pieces {
			if len(piece) > 1 {
				lines = append(lines, piece)
			}
		}
	})
	return lines
}

func (f Frame) shape() raster.Shape { return raster.Shape{NX: f.NX, NY: f.NY} }

// A crossing is where a contour passes between cell (i, j), which is above the level, and the
// neighbour on one side, which is not.
type crossing struct{ i, j, side int }

// sides are east, north, west and south: anticlockwise.
var sides = [4][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

// trace walks each boundary of the cells above a level, keeping them on its left, and visits its
// crossings. The last repeats the first.
func (g *Grid) trace(level float64, visit func([]crossing)) {
	above := func(i, j int) bool { return g.At(i, j) > level }
	seen := make([]uint8, len(g.Values))
	var ring []crossing
	for k, v := range g.Values {
		for side := 0; side < 4 && float64(v) > level; side++ {
			c := crossing{k % g.NX, k / g.NX, side}
			if seen[k]&(1<<side) != 0 || above(c.i+sides[side][0], c.j+sides[side][1]) {
				continue
			}
			for ring = ring[:0]; seen[c.j*g.NX+c.i]&(1<<c.side) == 0; {
				seen[c.j*g.NX+c.i] |= 1 << c.side
				ring = append(ring, c)
				out, ahead := sides[c.side], sides[(c.side+1)%4]
				switch i, j := c.i+ahead[0], c.j+ahead[1]; {
				case above(i+out[0], j+out[1]):
					c = crossing{i + out[0], j + out[1], (c.side + 3) % 4}
				case above(i, j):
					c = crossing{i, j, c.side}
				default:
					c.side = (c.side + 1) % 4
				}
			}
			visit(append(ring, c))
		}
	}
}

// locate returns a crossing's place, and whether both of its cells have data. If not, it is the cell's edge.
func (g *Grid) locate(c crossing, level float64) (p orb.Point, measured bool) {
	out := sides[c.side]
	high, low := g.At(c.i, c.j), g.At(c.i+out[0], c.j+out[1])
	share := (high - level) / (high - low)
	if math.IsNaN(share) {
		share = 0.5
	}
	share = min(max(share, 0.002), 0.998) // off the centres, so that no two rings touch
	p = g.Centre(c.i, c.j)
	return orb.Point{p[0] + share*g.DX*float64(out[0]), p[1] + share*g.DY*float64(out[1])}, !math.IsNaN(low)
}
