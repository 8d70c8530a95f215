package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A mark shows a risk class by its shape as well as its colour, as the map does.
type mark struct{ colour, path string }

// risks are in the order of concern. An unknown risk comes before any that is known to pass.
var (
	risks = []structures.Risk{structures.Severe, structures.High, structures.Unknown, structures.Moderate, structures.Low}
	marks = map[structures.Risk]mark{
		structures.Severe:   {"#8c0d3f", "M-5-5h10v10h-10z"},
		structures.High:     {"#e8590c", "M0-6l6 11h-12z"},
		structures.Unknown:  {"#ffffff", "M0-5a5 5 0 100 10a5 5 0 000-10zM-3-3l6 6M3-3l-6 6"},
		structures.Moderate: {"#f7d038", "M0-6l6 6-6 6-6-6z"},
		structures.Low:      {"#2bb3a3", "M0-5a5 5 0 100 10a5 5 0 000-10z"},
	}
	// ramps holds the layers that a report maps, each with its lightest and darkest colour.
	ramps = map[string][2]color.RGBA{
		"inundation":   {{165, 208, 245, 0}, {59, 31, 112, 0}},
		"surface_pga":  {{253, 240, 196, 0}, {120, 62, 20, 0}},
		"liquefaction": {{207, 229, 224, 0}, {150, 70, 20, 0}},
	}
	unassessedLayers = map[string]string{"inundation": "not_assessed", "liquefaction": "liquefaction_unknown"}
)

const (
	mapWidth     = 700
	mostLabels   = 40
	unassessedBy = "#8c8c8c"
)

// An atlas draws maps of one window on a run, in metres.
type atlas struct {
	words
	run     *result.Run
	window  orb.Bound
	view    view
	height  float64
	terrain string // an SVG element
}

// newAtlas widens a window until it is at least so many times as wide as it is high.
func newAtlas(w words, run *result.Run, window orb.Bound, shape float64) *atlas {
	centre := window.Center()
	across := max(window.Right()-window.Left(), (window.Top()-window.Bottom())*shape, 600)
	up := max(window.Top()-window.Bottom(), across/2)
	window = orb.Bound{Min: orb.Point{centre[0] - across/2, centre[1] - up/2}, Max: orb.Point{centre[0] + across/2, centre[1] + up/2}}
	a := &atlas{words: w, run: run, window: window}
	a.view, a.height = fit(window.Min, window.Max, point{}, mapWidth, mapWidth)
	a.terrain = a.shadeTerrain()
	return a
}

// shadeTerrain tints the ground and the sea bed by elevation, lit from the north-west.
func (a *atlas) shadeTerrain() string {
	grid := a.run.Inputs.Terrain
	if grid == nil {
		return ""
	}
	picture := image.NewRGBA(image.Rect(0, 0, mapWidth, int(math.Ceil(a.height))))
	step := max(1/a.view.scale, grid.DX)
	for y := range picture.Rect.Dy() {
		for x := range mapWidth {
			p := orb.Point{a.window.Left() + (float64(x)+0.5)/a.view.scale, a.window.Top() - (float64(y)+0.5)/a.view.scale}
			tint, light := color.RGBA{255, 255, 255, 255}, 1.0
			if z, known := grid.Sample(p); known {
				tint = blend(color.RGBA{243, 241, 231, 0}, color.RGBA{205, 194, 166, 0}, (z-a.run.SeaLevel)/120)
				if z < a.run.SeaLevel {
					tint = blend(color.RGBA{222, 238, 244, 0}, color.RGBA{178, 208, 226, 0}, (a.run.SeaLevel-z)/40)
				}
				if sunward, known := grid.Sample(orb.Point{p[0] - step, p[1] + step}); known {
					light = max(0.75, min(1, 1+0.7*(z-sunward)/step))
				}
			}
			picture.SetRGBA(x, y, blend(color.RGBA{}, tint, light))
		}
	}
	var encoded bytes.Buffer
	_ = jpeg.Encode(&encoded, picture, &jpeg.Options{Quality: 80}) // a buffer cannot fail
	return `<image width="700" href="data:image/jpeg;base64,` + base64.StdEncoding.EncodeToString(encoded.Bytes()) + `"/>`
}

func blend(from, to color.RGBA, share float64) color.RGBA {
	mix := func(a, b uint8) uint8 {
		return uint8(min(255, float64(a)+(float64(b)-float64(a))*max(0, min(share, 1))))
	}
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}

// trace returns a geometry's SVG path within the window.
func (a *atlas) trace(g orb.Geometry) string {
	var path func(orb.Geometry) string
	path = func(g orb.Geometry) (d string) {
		switch g := g.(type) {
		case orb.LineString:
			points := make([]point, len(g))
			for i, p := range g {
				points[i] = a.view.at(p[0], p[1])
			}
			return pathOf(thinned(points))
		case orb.MultiLineString:
			for _, line := range g {
				d += path(line)
			}
		case orb.Polygon:
			for _, ring := range g {
				d += path(orb.LineString(ring))
			}
		case orb.MultiPolygon:
			for _, polygon := range g {
				d += path(polygon)
			}
		}
		return d
	}
	return path(clip.Geometry(a.window, a.run.Projection.ToMetres(g)))
}

// zones paints a layer's classes in a scenario, and returns their keys, or none if it has no zone there.
func (a *atlas) zones(c *canvas, name, scenario string) []key {
	i := slices.IndexFunc(a.run.Layers, func(l result.Layer) bool { return l.Name == name })
	if i < 0 {
		return nil
	}
	layer, ramp := a.run.Layers[i], ramps[name]
	paths := make([]string, len(layer.Breaks)+1)
	for _, f := range a.run.Features {
		switch class, isZone := classOf(f); {
		case f.Scenario != scenario && f.Scenario != "":
		case f.Layer == name && isZone && class < len(layer.Breaks):
			paths[class] += a.trace(f.Geometry)
		case f.Layer == unassessedLayers[name]:
			paths[len(layer.Breaks)] += a.trace(f.Geometry)
		}
	}
	var keys []key
	for class, path := range paths {
		k := key{fill: unassessedBy, label: a.Name("status", "not_assessed")}
		if class < len(layer.Breaks) {
			k = key{fill: hex(blend(ramp[0], ramp[1], float64(class)/float64(max(1, len(layer.Breaks)-1)))), label: a.className(layer, class)}
		}
		if path != "" {
			c.printf(`<path d="%s" fill="%s" fill-opacity="0.85" fill-rule="evenodd"/>`, path, k.fill)
			keys = append(keys, k)
		}
	}
	return keys
}

func classOf(f result.Feature) (int, bool) {
	switch class := f.Properties["class"].(type) {
	case int:
		return class, class >= 0
	case float64:
		return int(class), class >= 0
	}
	return 0, false
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func (a *atlas) className(layer result.Layer, class int) string {
	if layer.Name == "liquefaction" {
		return a.say(fmt.Sprint("liquefaction.", class))
	}
	from, unit := a.exact(layer.Breaks[class]), a.Name("unit", layer.Unit)
	if class == len(layer.Breaks)-1 {
		return a.say("map.above", "from", from, "unit", unit)
	}
	return a.say("map.between", "from", from, "to", a.exact(layer.Breaks[class+1]), "unit", unit)
}

func (c *canvas) mark(risk structures.Risk, at point, size float64) {
	m := marks[risk]
	c.printf(`<path transform="translate(%.1f %.1f) scale(%g)" d="%s" fill="%s" stroke="%s" stroke-width="0.9"/>`, at[0], at[1], size, m.path, m.colour, ink)
}

// assets draws each at its middle, the worst on top. Those with a section are larger, and named if they are few.
func (a *atlas) assets(c *canvas, assets []*result.Asset) []key {
	named := 0
	for _, asset := range assets {
		if isStructure(asset) {
			named++
		}
	}
	var labels []func()
	for _, asset := range slices.Backward(assets) {
		if asset.Geometry == nil {
			continue
		}
		metres := a.run.Projection.ToMetres(asset.Geometry)
		middle := metres.Bound().Center()
		if line, ok := metres.(orb.LineString); ok && len(line) > 1 {
			middle = orb.LineString{line[(len(line)-1)/2], line[len(line)/2]}.Bound().Center()
		}
		if metres.Dimensions() == 1 {
			path := a.trace(asset.Geometry)
			c.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="4.5"/><path d="%s" fill="none" stroke="%s" stroke-width="3"/>`, path, ink, path, marks[asset.Risk].colour)
		}
		at := a.view.at(middle[0], middle[1])
		if len(assets) > mostLabels && (named > mostLabels || !isStructure(asset)) {
			c.mark(asset.Risk, at, 0.5)
			continue
		}
		labels = append(labels, func() {
			c.mark(asset.Risk, at, 1.1)
			c.text(point{at[0], at[1] + 19}, "middle", ink, asset.ID)
		})
	}
	for _, draw := range labels {
		draw()
	}
	var keys []key
	for _, risk := range risks {
		keys = append(keys, key{label: a.Name("risk", string(risk)), mark: func(at point) { c.mark(risk, at, 1) }})
	}
	return keys
}

// draw returns a map of a layer in a scenario, of assets, or of both.
func (a *atlas) draw(layer, scenario string, assets []*result.Asset) *canvas {
	c := &canvas{width: mapWidth, height: a.height}
	var keys []key
	c.clipped(a.height, func() {
		c.WriteString(a.terrain)
		keys = a.zones(c, layer, scenario)
		c.printf(`<path d="%s" fill="none" stroke="#33566e" stroke-width="0.7"/>`, a.trace(a.run.Inputs.Coastline))
		if len(assets) > 0 {
			keys = append(keys, a.assets(c, assets)...)
		}
	})
	c.area("none", muted, point{0.5, 0.5}, point{mapWidth - 0.5, 0.5}, point{mapWidth - 0.5, a.height}, point{0.5, a.height})
	c.scaleBar(a.words, point{12, a.height - 12}, a.view.scale, "m")
	c.area(ink, "#fff", point{mapWidth - 24, 24}, point{mapWidth - 17, 46}, point{mapWidth - 24, 41}, point{mapWidth - 31, 46})
	c.text(point{mapWidth - 24, 19}, "middle", ink, a.say("map.north"))
	c.height += 2
	c.legend(keys...)
	return c
}
