package main

import (
	"math"
	"os"
	"slices"
	"sort"
	"strconv"
	"strings"

	"gonum.org/v1/plot/plotter"
)

// A series is a curve whose x never falls.
type series plotter.XYs

// table returns the lines of a file that hold only numbers, and two or more. The benchmarks' tables
// are ragged, with notes above and below them.
func (s *section) table(name string) (rows [][]float64) {
	text, err := os.ReadFile(s.path(name).Resolved)
	if s.err == nil {
		s.err = err
	}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(strings.ReplaceAll(line, ",", " "))
		row := make([]float64, 0, len(fields))
		for _, field := range fields {
			if v, err := strconv.ParseFloat(field, 64); err == nil && !strings.Contains(field, "_") {
				row = append(row, v)
			}
		}
		if len(row) == len(fields) && len(row) >= 2 {
			rows = append(rows, row)
		}
	}
	return rows
}

// columns returns two columns of a table, leaving out gaps.
func columns(rows [][]float64, x, y int) (c series) {
	for _, row := range rows {
		if len(row) > max(x, y) && !math.IsNaN(row[x]+row[y]) {
			c = append(c, plotter.XY{X: row[x], Y: row[y]})
		}
	}
	sort.SliceStable(c, func(a, b int) bool { return c[a].X < c[b].X })
	return c
}

func recorded(times, values []float32) (c series) {
	for k, t := range times {
		c = append(c, plotter.XY{X: float64(t), Y: float64(values[k])})
	}
	return c
}

// mapped returns the series with x → scaleX·x + shiftX and y → scaleY·y + shiftY.
func (c series) mapped(scaleX, shiftX, scaleY, shiftY float64) series {
	c = slices.Clone(c)
	for k, p := range c {
		c[k] = plotter.XY{X: scaleX*p.X + shiftX, Y: scaleY*p.Y + shiftY}
	}
	return c
}

func (c series) between(from, to float64) series {
	return slices.DeleteFunc(slices.Clone(c), func(p plotter.XY) bool { return p.X < from || p.X > to })
}

func (c series) highest() plotter.XY {
	best := plotter.XY{Y: math.Inf(-1)}
	for _, p := range c {
		if p.Y > best.Y {
			best = p
		}
	}
	return best
}

func (c series) lowest() float64 { return -c.mapped(1, 0, -1, 0).highest().Y }

func (c series) mean() (sum float64) {
	for _, p := range c {
		sum += p.Y / float64(len(c))
	}
	return sum
}

func (c series) at(x float64) float64 {
	k := min(max(sort.Search(len(c), func(k int) bool { return c[k].X >= x }), 1), len(c)-1)
	return c[k-1].Y + (c[k].Y-c[k-1].Y)*(x-c[k-1].X)/(c[k].X-c[k-1].X)
}

// deviation returns the NTHMP's measure: the root mean square of the differences, over the reference's range.
func (c series) deviation(reference series) float64 {
	shared := reference.between(c[0].X, c[len(c)-1].X)
	var sum float64
	for _, p := range shared {
		sum += math.Pow(c.at(p.X)-p.Y, 2)
	}
	return math.Sqrt(sum/float64(len(shared))) / (shared.highest().Y - shared.lowest())
}

func (c series) split() (xs, ys []float64) {
	for _, p := range c {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	return xs, ys
}
