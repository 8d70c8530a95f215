// Package raster has the image operations that zoning is built from. Values lie row by row, NaN is no
// data, and distances are in cells.
package raster

import (
	"iter"
	"math"
)

// A Shape is the number of columns and rows of a raster.
type Shape struct{ NX, NY int }

// Around yields the up to eight cells that touch cell k.
func (s Shape) Around(k int) iter.Seq[int] {
	return func(yield func(int) bool) {
		i, j := k%s.NX, k/s.NX
		for y := max(j-1, 0); y <= min(j+1, s.NY-1); y++ {
			for x := max(i-1, 0); x <= min(i+1, s.NX-1); x++ {
				if n := y*s.NX + x; n != k && !yield(n) {
					return
				}
			}
		}
	}
}

// OnEdge reports whether cell k is in the first or last row or column.
func (s Shape) OnEdge(k int) bool {
	i, j := k%s.NX, k/s.NX
	return i == 0 || j == 0 || i == s.NX-1 || j == s.NY-1
}

// Mask returns the cells for which in holds.
func (s Shape) Mask(in func(k int) bool) []bool {
	mask := make([]bool, s.NX*s.NY)
	for k := range mask {
		mask[k] = in(k)
	}
	return mask
}

// Regions numbers the regions of a mask from 1, joining cells that share a side or a corner.
// Cells outside the mask are 0.
func (s Shape) Regions(mask []bool) (labels []int32, count int) {
	labels = make([]int32, len(mask))
	var stack []int32
	for start, in := range mask {
		if !in || labels[start] != 0 {
			continue
		}
		count++
		labels[start] = int32(count)
		for stack = append(stack, int32(start)); len(stack) > 0; {
			k := int(stack[len(stack)-1])
			stack = stack[:len(stack)-1]
			for n := range s.Around(k) {
				if mask[n] && labels[n] == 0 {
					labels[n] = int32(count)
					stack = append(stack, int32(n))
				}
			}
		}
	}
	return labels, count
}

// Connected returns the regions of a mask that hold a seed.
func (s Shape) Connected(mask []bool, seed func(k int) bool) []bool {
	labels, count := s.Regions(mask)
	seeded := make([]bool, count+1)
	for k, label := range labels {
		if label != 0 && !seeded[label] && seed(k) {
			seeded[label] = true
		}
	}
	return s.Mask(func(k int) bool { return seeded[labels[k]] })
}

// AtLimit reports whether cell k lies on the edge or beside a cell with no data.
func (s Shape) AtLimit(values []float32, k int) bool {
	for n := range s.Around(k) {
		if Missing(values[n]) {
			return true
		}
	}
	return s.OnEdge(k)
}

// Missing reports whether a value is NaN.
func Missing(v float32) bool { return math.IsNaN(float64(v)) }

// NoData is the value of a cell that has none.
var NoData = float32(math.NaN())
