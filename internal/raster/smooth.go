package raster

import (
	"math"
	"slices"
)

// Spread fills cells that have no data, ring by ring, with the mean of their filled neighbours.
// It stops after the given number of rings, and keeps inside the domain unless that is nil.
func (s Shape) Spread(values []float32, domain []bool, rings int) {
	queued := make([]bool, len(values))
	var ring, next []int
	enqueue := func(from int) {
		for n := range s.Around(from) {
			if Missing(values[n]) && !queued[n] && (domain == nil || domain[n]) {
				queued[n], next = true, append(next, n)
			}
		}
	}
	for k, v := range values {
		if !Missing(v) {
			enqueue(k)
		}
	}
	for ; len(next) > 0 && rings > 0; rings-- {
		ring, next = next, nil
		means := make([]float32, len(ring))
		for at, k := range ring {
			var sum, count float32
			for n := range s.Around(k) {
				if !Missing(values[n]) {
					sum, count = sum+values[n], count+1
				}
			}
			means[at] = sum / count
		}
		for at, k := range ring {
			values[k] = means[at]
			enqueue(k)
		}
	}
}

// Blur returns the mean around each cell that has data, under a tent that reaches twice the radius.
func (s Shape) Blur(values []float32, radius int) []float32 {
	sums, weights := make([]float32, len(values)), make([]float32, len(values))
	for k, v := range values {
		if !Missing(v) {
			sums[k], weights[k] = v, 1
		}
	}
	totals := make([]float64, max(s.NX, s.NY)+1)
	tent := func(line []float32) {
		for range 2 {
			for i, v := range line {
				totals[i+1] = totals[i] + float64(v)
			}
			for i := range line {
				line[i] = float32(totals[min(i+radius+1, len(line))] - totals[max(i-radius, 0)])
			}
		}
	}
	s.rowsThenColumns(sums, tent)
	s.rowsThenColumns(weights, tent)
	for k, v := range values {
		if sums[k] /= weights[k]; Missing(v) {
			sums[k] = NoData
		}
	}
	return sums
}

// Envelope returns a smooth surface that is nowhere below the values. Away from the limits of the data
// it leaves a plane as it is: it is the blur, plus the blur of the greatest excess over it nearby.
func (s Shape) Envelope(values []float32, radius int) []float32 {
	smooth := s.Blur(values, radius)
	excess := make([]float32, len(values))
	for k, v := range values {
		if v > smooth[k] {
			excess[k] = v - smooth[k]
		}
	}
	s.dilate(excess, 2*radius)
	for k, v := range values {
		if Missing(v) {
			excess[k] = NoData
		}
	}
	for k, v := range s.Blur(excess, radius) {
		smooth[k] += v
	}
	return smooth
}

// Close fills, in place, the troughs of the data that are narrower than twice the radius. It lowers
// nothing, and leaves a plane as it is.
func (s Shape) Close(values []float32, radius int) {
	floor := float32(math.Inf(1))
	for _, v := range values {
		if v < floor {
			floor = v
		}
	}
	// A margin of no data keeps a slope from being flattened against the edge.
	padded := Shape{s.NX + 2*radius, s.NY + 2*radius}
	at := func(k int) int { return (k/s.NX+radius)*padded.NX + k%s.NX + radius }
	heights := make([]float32, padded.NX*padded.NY)
	for k, v := range values {
		if !Missing(v) {
			heights[at(k)] = v - floor
		}
	}
	for range 2 { // the second round, on the negatives, erodes
		padded.dilate(heights, radius)
		for k := range heights {
			heights[k] = -heights[k]
		}
	}
	for k, v := range values {
		values[k] = max(v, floor+heights[at(k)]) // NaN stays NaN
	}
}

// dilate gives each cell the greatest value in the square that reaches radius cells around it.
func (s Shape) dilate(values []float32, radius int) {
	before := make([]float32, max(s.NX, s.NY))
	s.rowsThenColumns(values, func(line []float32) {
		for reach := 0; reach < radius; {
			step := min(reach+1, radius-reach)
			copy(before, line)
			for i := range line {
				line[i] = greater(before[i], greater(before[max(i-step, 0)], before[min(i+step, len(line)-1)]))
			}
			reach += step
		}
	})
}

// greater is max without its costly care for NaN.
func greater(a, b float32) float32 {
	if a > b {
		return a
	}
	return b
}

// rowsThenColumns applies a filter in place to each row, then to each column. It passes over lines of zeros.
func (s Shape) rowsThenColumns(values []float32, filter func(line []float32)) {
	nonzero := func(v float32) bool { return v != 0 }
	for row := range slices.Chunk(values, s.NX) {
		if slices.ContainsFunc(row, nonzero) {
			filter(row)
		}
	}
	const batch = 16 // columns to a cache line
	columns := make([]float32, batch*s.NY)
	for first := 0; first < s.NX; first += batch {
		width := min(batch, s.NX-first)
		for j := range s.NY {
			for i := range width {
				columns[i*s.NY+j] = values[j*s.NX+first+i]
			}
		}
		for column := range slices.Chunk(columns[:width*s.NY], s.NY) {
			if slices.ContainsFunc(column, nonzero) {
				filter(column)
			}
		}
		for j := range s.NY {
			for i := range width {
				values[j*s.NX+first+i] = columns[i*s.NY+j]
			}
		}
	}
}

// Everywhere is a number of rings with which Spread fills all that it can reach.
const Everywhere = math.MaxInt
