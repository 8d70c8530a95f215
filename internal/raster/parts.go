package raster

import (
	"iter"
	"math"
)

// Parts is how many parts lie along a cell's side. A cell's parts are the bits of one word, row by row
// from the south-west.
const Parts = 8

// A Part is a column and a row of parts.
type Part struct{ I, J int }

// PartAt returns the part that holds a place, which is measured in cells from the grid's corner.
func PartAt(p [2]float64) Part {
	return Part{int(math.Floor(p[0] * Parts)), int(math.Floor(p[1] * Parts))}
}

// Bit returns a part's cell and its bit in that cell's word. The bit is 0 outside the grid.
func (s Shape) Bit(p Part) (k int, bit uint64) {
	if p.I < 0 || p.J < 0 || p.I >= s.NX*Parts || p.J >= s.NY*Parts {
		return 0, 0
	}
	return p.J/Parts*s.NX + p.I/Parts, 1 << (p.J%Parts*Parts + p.I%Parts)
}

// Trace yields the parts from one place to another, each sharing a side with the one before.
func Trace(a, b [2]float64) iter.Seq[Part] {
	return func(yield func(Part) bool) {
		at, end := PartAt(a), PartAt(b)
		// leaves returns the share of the way at which the line leaves a column or a row, and by which side.
		leaves := func(axis, n, last int) (float64, int) {
			switch length := b[axis] - a[axis]; {
			case n < last:
				return (float64(n+1)/Parts - a[axis]) / length, 1
			case n > last:
				return (float64(n)/Parts - a[axis]) / length, -1
			}
			return math.Inf(1), 0
		}
		for yield(at) && at != end {
			x, di := leaves(0, at.I, end.I)
			if y, dj := leaves(1, at.J, end.J); x < y {
				at.I += di
			} else {
				at.J += dj
			}
		}
	}
}
