package emergency

import "github.com/portrisk/portrisk/geo"

// A box is the part of a frame around some cells, so that outlining them does not cost the whole frame.
type box struct {
	geo.Frame      // empty until closed, and if there are no cells
	i0, j0, i1, j1 int
	whole          geo.Frame
	in             func(k int) bool
}

func (l *land) box(in func(k int) bool) box {
	var b box
	for k := range l.Safe {
		if in(k) {
			b.extend(k%l.NX, k/l.NX)
		}
	}
	return b.closed(l.frame, in)
}

func (b *box) extend(i, j int) {
	if b.i1 == 0 {
		b.i0, b.j0 = i, j
	}
	b.i0, b.j0, b.i1, b.j1 = min(b.i0, i), min(b.j0, j), max(b.i1, i+1), max(b.j1, j+1)
}

func (b box) closed(whole geo.Frame, in func(k int) bool) box {
	const margin = 4
	if b.i1 > 0 {
		b.i0, b.j0, b.whole, b.in = max(b.i0-margin, 0), max(b.j0-margin, 0), whole, in
		b.Frame = geo.Frame{
			X0: whole.X0 + float64(b.i0)*whole.DX, Y0: whole.Y0 + float64(b.j0)*whole.DY, DX: whole.DX, DY: whole.DY,
			NX: min(b.i1+margin, whole.NX) - b.i0, NY: min(b.j1+margin, whole.NY) - b.j0,
		}
	}
	return b
}

// outer returns the whole frame's index of one of the box's cells.
func (b box) outer(k int) int { return (b.j0+k/b.NX)*b.whole.NX + b.i0 + k%b.NX }

func (b box) holds(k int) bool { return b.in(b.outer(k)) }

func (b box) crop(g *geo.Grid) *geo.Grid {
	out := geo.NewGrid(b.Frame, 0)
	for k := range out.Values {
		out.Values[k] = g.Values[b.outer(k)]
	}
	return out
}
