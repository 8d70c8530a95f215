package simulate

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/internal/raster"
)

const (
	metresPerDegree = 111_195
	// ratio is the step between nested grids; the code allows 5.
	ratio = 3
	// surround is the least number of a grid's cells around the next finer one.
	surround = 16
	// Without a cell size for the ocean, the outermost grid is the first, from the nearshore size up, with
	// no more than oceanBudget cells. A grid within it grows towards a need until it has nestBudget.
	oceanBudget = 400_000
	nestBudget  = 1_000_000
)

// The code's largest cells (Code 859, §2-3), in metres.
const (
	largestOceanCell     = 7000
	largestOffshoreCell  = 1000
	largestNearshoreCell = 90
)

// A Nesting says where grids are wanted. Positions are in the model's unit, and cell sizes in metres.
type Nesting struct {
	Geographic bool
	// The finest grid covers Focus, and the outermost Outer.
	Focus, Outer    orb.Bound
	Cell, OceanCell float64
	needs           []need
}

// A need is a place that cells of no more than some size should reach.
type need struct {
	place orb.Point
	cell  float64
}

// Frames returns the nested grids, the outermost first.
func (n Nesting) Frames() []geo.Frame {
	dx, dy := n.Cell, n.Cell
	if n.Geographic {
		dy /= metresPerDegree
		dx = dy / math.Cos(n.Focus.Center()[1]*math.Pi/180)
	}
	// A level is a box of whole cells of the next coarser one, all counted from the focus's corner.
	cover := func(b orb.Bound, scale, step float64) geo.Frame {
		w, h := dx*scale*step, dy*scale*step
		i, j := math.Floor((b.Min[0]-n.Focus.Min[0])/w+1e-6), math.Floor((b.Min[1]-n.Focus.Min[1])/h+1e-6)
		nx, ny := math.Ceil((b.Max[0]-n.Focus.Min[0])/w-1e-6)-i, math.Ceil((b.Max[1]-n.Focus.Min[1])/h-1e-6)-j
		return geo.Frame{X0: n.Focus.Min[0] + i*w, Y0: n.Focus.Min[1] + j*h, DX: dx * scale, DY: dy * scale, NX: int(nx * step), NY: int(ny * step)}
	}
	around := func(b orb.Bound, cells float64) orb.Bound {
		return orb.Bound{Min: orb.Point{b.Min[0] - cells*dx, b.Min[1] - cells*dy}, Max: orb.Point{b.Max[0] + cells*dx, b.Max[1] + cells*dy}}
	}
	var frames []geo.Frame
	least, wanted := n.Focus, n.Focus
	for scale := 1.0; ; scale *= ratio {
		whole, part := cover(n.Outer.Union(least), scale, 1), cover(wanted, scale, ratio)
		if n.outermost(n.Cell*scale, whole) || cells(whole) < 1.5*cells(part) {
			frames = append(frames, whole)
			break
		}
		for _, need := range n.needs {
			if scale == 1 || n.Cell*scale*ratio <= need.cell || n.Cell*scale > need.cell {
				continue
			}
			for _, share := range []float64{1, 0.5, 0.25} {
				if grown := cover(wanted.Union(n.towards(need.place, share)), scale, ratio); cells(grown) <= nestBudget {
					part, wanted = grown, grown.Bound()
					break
				}
			}
		}
		frames = append(frames, part)
		least, wanted = around(part.Bound(), 2*scale*ratio), around(part.Bound(), surround*scale*ratio)
	}
	slices.Reverse(frames)
	for k := 1; k < len(frames); k++ { // shed the rounding
		p, f := frames[k-1], frames[k]
		frames[k] = shallowwater.Nest(p, int(math.Round((f.X0-p.X0)/p.DX)), int(math.Round((f.Y0-p.Y0)/p.DY)), f.NX/ratio, f.NY/ratio, ratio)
	}
	return frames
}

func (n Nesting) outermost(cell float64, whole geo.Frame) bool {
	if n.OceanCell > 0 {
		return cell*ratio > n.OceanCell*1.001
	}
	return cells(whole) <= oceanBudget && cell*ratio > largestNearshoreCell || cell*ratio > largestOceanCell
}

// towards returns a box that reaches a share of the way from the focus to a place, and half as far to the sides.
func (n Nesting) towards(place orb.Point, share float64) orb.Bound {
	centre := n.Focus.Center()
	east, north := share*(place[0]-centre[0]), share*(place[1]-centre[1])
	side := orb.Point{math.Abs(north) / 2, math.Abs(east) / 2}
	return orb.MultiPoint{
		{centre[0] - side[0], centre[1] - side[1]}, {centre[0] + side[0], centre[1] + side[1]}, {centre[0] + east, centre[1] + north},
	}.Bound()
}

func cells(f geo.Frame) float64 { return float64(f.NX) * float64(f.NY) }

func shapeOf(f geo.Frame) raster.Shape { return raster.Shape{NX: f.NX, NY: f.NY} }

func centre(f geo.Frame, k int) orb.Point { return f.Centre(k%f.NX, k/f.NX) }

// cellSize returns the height of a frame's cells in metres.
func cellSize(f geo.Frame, geographic bool) float64 {
	if geographic {
		return f.DY * metresPerDegree
	}
	return f.DY
}

// Fill gives each cell with no data the value of a coarser grid there, or else that of the nearest
// cell with data. It returns the share of the cells that took the nearest. coarser may be nil.
func Fill(g, coarser *geo.Grid) (guessed float64) {
	shape := shapeOf(g.Frame)
	known := shape.Mask(func(k int) bool {
		if raster.Missing(g.Values[k]) && coarser != nil {
			if v, ok := coarser.Sample(centre(g.Frame, k)); ok {
				g.Values[k] = float32(v)
			}
		}
		return !raster.Missing(g.Values[k])
	})
	if !slices.Contains(known, false) {
		return 0
	}
	for k, nearest := range shape.Nearest(known) {
		if !known[k] {
			if guessed += 1 / cells(g.Frame); nearest >= 0 {
				g.Values[k] = g.Values[nearest]
			}
		}
	}
	return guessed
}
