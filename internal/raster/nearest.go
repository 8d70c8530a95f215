package raster

import "math"

// Nearest returns, for each cell, the nearest cell of a mask, or -1 if the mask is empty. It is the
// linear-time distance transform of Felzenszwalb and Huttenlocher.
func (s Shape) Nearest(mask []bool) []int32 {
	nearest := s.nearestInColumn(mask)
	rows := make([]int32, s.NX)
	columns := make([]int, 0, s.NX)    // those whose parabolas make the lower envelope
	starts := make([]float64, 0, s.NX) // where each becomes the lowest
	for j := range s.NY {
		line := nearest[j*s.NX : (j+1)*s.NX]
		copy(rows, line)
		height := func(i int) float64 { return float64((int(rows[i])-j)*(int(rows[i])-j) + i*i) }
		columns, starts = columns[:0], starts[:0]
		for i, row := range rows {
			if row < 0 {
				continue
			}
			start := math.Inf(-1)
			for n := len(columns) - 1; n >= 0; n-- {
				if start = (height(i) - height(columns[n])) / float64(2*(i-columns[n])); start > starts[n] {
					break
				}
				columns, starts = columns[:n], starts[:n]
			}
			columns, starts = append(columns, i), append(starts, start)
		}
		for i, n := 0, 0; i < s.NX && len(columns) > 0; i++ {
			for n+1 < len(columns) && starts[n+1] < float64(i) {
				n++
			}
			line[i] = rows[columns[n]]*int32(s.NX) + int32(columns[n])
		}
	}
	return nearest
}

// nearestInColumn returns, for each cell, the row of the nearest masked cell in its column, or -1.
func (s Shape) nearestInColumn(mask []bool) []int32 {
	rows := make([]int32, len(mask))
	for k, in := range mask {
		switch {
		case in:
			rows[k] = int32(k / s.NX)
		case k < s.NX:
			rows[k] = -1
		default:
			rows[k] = rows[k-s.NX]
		}
	}
	for k := len(mask) - s.NX - 1; k >= 0; k-- {
		j := int32(k / s.NX)
		if above := rows[k+s.NX]; above > j && (rows[k] < 0 || above-j < j-rows[k]) {
			rows[k] = above
		}
	}
	return rows
}

// Within returns the cells no further than radius from a mask.
func (s Shape) Within(mask []bool, radius float64) []bool {
	nearest := s.Nearest(mask)
	return s.Mask(func(k int) bool {
		n := int(nearest[k])
		dx, dy := k%s.NX-n%s.NX, k/s.NX-n/s.NX
		return n >= 0 && float64(dx*dx+dy*dy) <= radius*radius
	})
}
