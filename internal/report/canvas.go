package report

import (
	"fmt"
	"html"
	"math"
	"strings"
	"unicode"
)

// The colours of the drawings.
const (
	ink      = "#17242f"
	muted    = "#55646f"
	rule     = "#d9e0e6"
	danger   = "#b3261e"
	accent   = "#14639e"
	water    = "#cfe6f5"
	concrete = "#d5d8dc"
	thrust   = "#c4823f"
)

var (
	soils  = []string{"#efe2c0", "#dcc79b", "#e6d5bb", "#cdb88f", "#e9dfd0", "#c2ab86"}
	series = []string{accent, "#d97706", "#8c0d3f", "#0b6e62", "#6b4fa8", muted}
)

// drawingWidth is that of every drawing, in its own units. Its text must stay legible in the map's panel.
const drawingWidth = 560

type point = [2]float64

// A canvas gathers the elements of one SVG picture, whose y runs down the page.
type canvas struct {
	strings.Builder
	width, height float64
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }

// svg closes the picture. Its style goes inside it.
func (c *canvas) svg(title, style string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %.0f %.0f" role="img" direction="ltr" `+
		`font-family="Vazirmatn, system-ui, sans-serif" font-size="12" fill="%s"><title>%s</title>%s<rect width="100%%" height="100%%" fill="#fff"/>%s</svg>`,
		c.width, c.height, ink, escape(title), style, c.String())
}

// escape makes a user's text safe in XML, which has no way to write most control characters.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text))
}

// text writes at an anchor of "start", "middle" or "end", with a halo so that it reads over lines.
func (c *canvas) text(at point, anchor, colour, text string) {
	c.printf(`<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s" stroke="#fff" stroke-width="2.5" stroke-linejoin="round" paint-order="stroke">%s</text>`,
		at[0], at[1], anchor, colour, escape(isolate(text)))
}

func pathOf(points []point) string {
	var path strings.Builder
	for i, p := range points {
		fmt.Fprintf(&path, "%c%.1f %.1f", "ML"[min(i, 1)], p[0], p[1])
	}
	return path.String()
}

func (c *canvas) area(fill, stroke string, points ...point) {
	c.printf(`<path d="%sZ" fill="%s" stroke="%s" stroke-width="0.8" stroke-linejoin="round"/>`, pathOf(points), fill, stroke)
}

// A pen draws lines.
type pen struct {
	colour string
	width  float64
	dashed bool
}

func (c *canvas) line(p pen, points ...point) {
	dashes := "none"
	if p.dashed {
		dashes = "5 3"
	}
	c.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="%g" stroke-dasharray="%s" stroke-linejoin="round"/>`, pathOf(points), p.colour, p.width, dashes)
}

// clipped draws only within the canvas's width, and down to a depth.
func (c *canvas) clipped(bottom float64, draw func()) {
	c.printf(`<svg width="%.0f" height="%.0f">`, c.width, bottom)
	draw()
	c.printf(`</svg>`)
}

// A key explains one colour or line of a drawing.
type key struct {
	label string
	fill  string // "" for a line
	pen   pen
	mark  func(at point) // drawn instead, if it is set
}

// legend adds rows of keys below all else.
func (c *canvas) legend(keys ...key) {
	x := c.width
	for _, k := range keys {
		width := 34 + 6.1*float64(len([]rune(k.label)))
		if x+width > c.width {
			x, c.height = 8, c.height+18
		}
		switch y := c.height - 5; {
		case k.mark != nil:
			k.mark(point{x + 8, y})
		case k.fill != "":
			c.area(k.fill, muted, point{x, y - 5}, point{x + 16, y - 5}, point{x + 16, y + 5}, point{x, y + 5})
		default:
			c.line(k.pen, point{x, y}, point{x + 16, y})
		}
		c.text(point{x + 21, c.height - 1}, "start", ink, k.label)
		x += width
	}
	c.height += 8
}

// A view puts metres on a canvas, at one scale both ways.
type view struct{ left, top, scale, x, y float64 }

// fit returns the view that shows a box as large as it can be in a width and at most a height, from a
// corner of the canvas, and the height that it takes.
func fit(low, high, corner point, width, mostHeight float64) (view, float64) {
	across, up := max(high[0]-low[0], 1e-3), max(high[1]-low[1], 1e-3)
	scale := min(width/across, mostHeight/up)
	return view{low[0], high[1], scale, corner[0] + (width-across*scale)/2, corner[1]}, up * scale
}

func (v view) at(x, y float64) point { return point{v.x + (x-v.left)*v.scale, v.y + (v.top-y)*v.scale} }

func (v view) all(points ...point) []point {
	out := make([]point, len(points))
	for i, p := range points {
		out[i] = v.at(p[0], p[1])
	}
	return out
}

func (v view) box(left, bottom, right, top float64) []point {
	return v.all(point{left, bottom}, point{right, bottom}, point{right, top}, point{left, top})
}

// roundStep returns the largest of 1, 2 and 5 times a power of ten that does not exceed a length.
func roundStep(length float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(length)))
	for _, step := range []float64{5, 2} {
		if step*power <= length {
			return step * power
		}
	}
	return power
}

func decimalsOf(step float64) int { return max(0, int(math.Ceil(-math.Log10(step)-1e-9))) }

// scaleBar draws a round length of about 80 units, from its left end.
func (c *canvas) scaleBar(w words, at point, scale float64, unit string) {
	length := roundStep(90 / scale)
	end := at[0] + length*scale
	c.line(pen{ink, 1.2, false}, point{at[0], at[1] - 4}, at, point{end, at[1]}, point{end, at[1] - 4})
	c.text(point{end + 5, at[1] + 1}, "start", ink, w.Number(length, decimalsOf(length))+" "+w.Name("unit", unit))
}
