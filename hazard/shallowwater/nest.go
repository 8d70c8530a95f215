package shallowwater

import (
	"math"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/valid"
)

const (
	// rim is how many of a nest's outer cells, counted in its parent's, the parent goes on computing.
	rim = 2
	// largestRatio is the code's limit on the step between grids (§2-3).
	largestRatio = 5
)

// Nest returns the frame of a grid that divides nx × ny cells of its parent, from column i and row j,
// by a ratio from 2 to 5. It must lie two cells or more from its parent's edges and from any other
// grid in that parent; and where the parent is itself nested at a ratio r, 2r + 1 cells from its edges.
func Nest(parent geo.Frame, i, j, nx, ny, ratio int) geo.Frame {
	return geo.Frame{
		X0: parent.X0 + float64(i)*parent.DX, Y0: parent.Y0 + float64(j)*parent.DY,
		DX: parent.DX / float64(ratio), DY: parent.DY / float64(ratio), NX: nx * ratio, NY: ny * ratio,
	}
}

// A window is the cells of a parent that a nest covers.
type window struct{ i, j, nx, ny, ratio int }

// parent returns the index of the grid that grid k nests in, and its place there.
func (m *Model) parent(k int) (int, window) {
	f := m.Grids[k].Bed.Frame
	p := k - 1
	for p > 0 && !m.Grids[p].Bed.Bound().Contains(f.Bound().Center()) {
		p--
	}
	outer := m.Grids[p].Bed.Frame
	whole := func(x float64) int { return int(math.Round(x)) }
	ratio := max(whole(outer.DX/f.DX), 1)
	return p, window{whole((f.X0 - outer.X0) / outer.DX), whole((f.Y0 - outer.Y0) / outer.DY), f.NX / ratio, f.NY / ratio, ratio}
}

func (m *Model) validateNest(k int) error {
	var problems valid.Problems
	p, w := m.parent(k)
	outer, f := m.Grids[p].Bed.Frame, m.Grids[k].Bed.Frame
	want := Nest(outer, w.i, w.j, w.nx, w.ny, w.ratio)
	misfit := math.Abs(want.X0-f.X0)/f.DX + math.Abs(want.Y0-f.Y0)/f.DY + math.Abs(want.DX/f.DX-1)*float64(f.NX) + math.Abs(want.DY/f.DY-1)*float64(f.NY)
	if w.ratio < 2 || w.ratio > largestRatio || want.NX != f.NX || want.NY != f.NY || misfit > 0.01 {
		problems.Addf("", "grid %d does not divide whole cells of grid %d by 2 to %d; make its frame with Nest", k, p, largestRatio)
	}
	gap := 2
	if p > 0 {
		_, above := m.parent(p)
		gap = rim*above.ratio + 1
	}
	if min(w.i, w.j, outer.NX-w.i-w.nx, outer.NY-w.j-w.ny) < gap {
		problems.Addf("", "grid %d lies within %d cells of the edge of grid %d; widen the outer one", k, gap, p)
	}
	for other := p + 1; other < k; other++ {
		if q, o := m.parent(other); q == p && w.i < o.i+o.nx+2 && o.i < w.i+w.nx+2 && w.j < o.j+o.ny+2 && o.j < w.j+w.ny+2 {
			problems.Addf("", "grids %d and %d lie within 2 cells of each other; join or part them", other, k)
		}
	}
	return problems.Err()
}

// covers reports whether a cell of the parent lies in the window, at least inset cells from its edge.
func (w window) covers(i, j, inset int) bool {
	return i >= w.i+inset && j >= w.j+inset && i < w.i+w.nx-inset && j < w.j+w.ny-inset
}
