package report

import "math"

// A curve is one line of a chart. With a single point, it is a labelled mark.
type curve struct {
	label  string
	points []point
	pen    pen
}

// A chart has linear axes that take in zero and every point.
type chart struct {
	across, up string // the axes' titles
	downward   bool   // the vertical axis is a depth
	curves     []curve
}

type axis struct{ low, high, step float64 }

func (ch chart) axis(dimension int, ticks float64) axis {
	low, high := 0.0, 0.0
	for _, c := range ch.curves {
		for _, p := range c.points {
			low, high = min(low, p[dimension]), max(high, p[dimension])
		}
	}
	if high-low < 1e-9 {
		high = low + 1
	}
	step := roundStep(2 * (high - low) / ticks)
	return axis{math.Floor(low/step+1e-9) * step, math.Ceil(high/step-1e-9) * step, step}
}

// draw puts the chart between two distances across the canvas, and down to the canvas's height.
func (ch chart) draw(c *canvas, w words, from, to float64) {
	left, right, top, bottom := from+58, to-16, 12.0, c.height-40
	x, y := ch.axis(0, (right-left)/55), ch.axis(1, 7)
	at := func(p point) point {
		up := (p[1] - y.low) / (y.high - y.low)
		if ch.downward {
			up = 1 - up
		}
		return point{left + (p[0]-x.low)/(x.high-x.low)*(right-left), bottom - up*(bottom-top)}
	}
	for dimension, a := range []axis{x, y} {
		for i := math.Round(a.low / a.step); i <= math.Round(a.high/a.step); i++ {
			value, grid := i*a.step+0, pen{rule, 0.8, false}
			if i == 0 {
				value, grid.colour = 0, muted
			}
			label := w.Number(value, decimalsOf(a.step))
			if p := at(point{value, value}); dimension == 0 {
				c.line(grid, point{p[0], top}, point{p[0], bottom})
				c.text(point{p[0], bottom + 15}, "middle", muted, label)
			} else {
				c.line(grid, point{left, p[1]}, point{right, p[1]})
				c.text(point{left - 5, p[1] + 4}, "end", muted, label)
			}
		}
	}
	c.text(point{(left + right) / 2, bottom + 32}, "middle", ink, ch.across)
	c.printf(`<g transform="translate(%.0f %.0f) rotate(-90)">`, from+13, (top+bottom)/2)
	c.text(point{}, "middle", ink, ch.up)
	c.printf(`</g>`)
	for _, line := range ch.curves {
		points := make([]point, len(line.points))
		for i, p := range line.points {
			points[i] = at(p)
		}
		if len(points) == 1 {
			c.dot(points[0], line.pen.colour)
		} else {
			c.line(line.pen, points...)
		}
	}
}

func (c *canvas) dot(at point, colour string) {
	c.printf(`<circle cx="%.1f" cy="%.1f" r="4" fill="%s" stroke="#fff"/>`, at[0], at[1], colour)
}

// plot draws charts side by side, with the first one's legend.
func plot(w words, height float64, charts ...chart) *canvas {
	c := &canvas{width: drawingWidth, height: height}
	share := c.width / float64(len(charts))
	for i, ch := range charts {
		ch.draw(c, w, float64(i)*share, float64(i+1)*share)
	}
	var keys []key
	for _, line := range charts[0].curves {
		k := key{label: line.label, pen: line.pen}
		if len(line.points) == 1 {
			k.mark = func(at point) { c.dot(at, line.pen.colour) }
		}
		if line.label != "" {
			keys = append(keys, k)
		}
	}
	c.legend(keys...)
	return c
}
