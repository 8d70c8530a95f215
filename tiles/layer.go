package tiles

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/encoding/mvt/vectortile"
	"github.com/paulmach/orb/project"
	"github.com/paulmach/orb/simplify"
)

const (
	extent = 4096
	margin = extent / 64

	// The commands of a geometry (Mapbox Vector Tile 2.1, §4.3.3).
	moveTo, lineTo, closePath = 1, 2, 7
)

var drawingArea = orb.Bound{Min: orb.Point{-margin, -margin}, Max: orb.Point{extent + margin, extent + margin}}

// A layerWriter builds one layer, feature by feature. It fills orb's message directly, since the map of
// properties for each feature that package mvt takes would cost more than all else in a tile.
type layerWriter struct {
	layer   vectortile.Tile_Layer
	box     orb.Bound
	keys    map[string]uint32
	texts   map[string]uint32
	numbers map[float64]uint32

	feature *vectortile.Tile_Feature
	pen     orb.Point
}

func newLayerWriter(name string, box orb.Bound) *layerWriter {
	return &layerWriter{
		layer: vectortile.Tile_Layer{Version: new(uint32(2)), Name: &name, Extent: new(uint32(extent))}, box: box,
		keys: map[string]uint32{}, texts: map[string]uint32{}, numbers: map[float64]uint32{},
	}
}

func (w *layerWriter) marshal() ([]byte, error) {
	if len(w.layer.Features) == 0 {
		return nil, nil
	}
	return (&vectortile.Tile{Layers: []*vectortile.Tile_Layer{&w.layer}}).Marshal()
}

func (w *layerWriter) key(name string) uint32 {
	index, ok := w.keys[name]
	if !ok {
		index = uint32(len(w.layer.Keys))
		w.keys[name], w.layer.Keys = index, append(w.layer.Keys, name)
	}
	return index
}

func (w *layerWriter) value(v *vectortile.Tile_Value) uint32 {
	w.layer.Values = append(w.layer.Values, v)
	return uint32(len(w.layer.Values) - 1)
}

func (w *layerWriter) text(text string) uint32 {
	index, ok := w.texts[text]
	if !ok {
		index = w.value(&vectortile.Tile_Value{StringValue: new(text)})
		w.texts[text] = index
	}
	return index
}

func (w *layerWriter) number(number float64) uint32 {
	index, ok := w.numbers[number]
	if !ok {
		index = w.value(&vectortile.Tile_Value{DoubleValue: new(number)})
		w.numbers[number] = index
	}
	return index
}

// add gives the feature in hand some pairs of a key and a value.
func (w *layerWriter) add(tags ...uint32) { w.feature.Tags = append(w.feature.Tags, tags...) }

// unique gives the feature in hand a text that is not worth looking for among the others.
func (w *layerWriter) unique(name, text string) {
	w.add(w.key(name), w.value(&vectortile.Tile_Value{StringValue: &text}))
}

func (w *layerWriter) toTile(p orb.Point) orb.Point {
	scale := extent / (w.box.Max[0] - w.box.Min[0])
	return orb.Point{(p[0] - w.box.Min[0]) * scale, (w.box.Max[1] - p[1]) * scale}
}

// beginPoint starts a feature at a point in EPSG:3857, or at the nearest place in the drawing area.
func (w *layerWriter) beginPoint(p orb.Point) {
	p = w.toTile(p)
	w.start(orb.Point{min(max(p[0], -margin), extent+margin), min(max(p[1], -margin), extent+margin)})
}

// begin starts a feature with a shape in EPSG:3857, which it uses up. It reports false, and starts
// nothing, if none of the shape is left once it is clipped and rounded.
func (w *layerWriter) begin(shape orb.Geometry) bool {
	shape = project.Geometry(shape, w.toTile)
	if b := shape.Bound(); !drawingArea.Contains(b.Min) || !drawingArea.Contains(b.Max) {
		shape = clip.Geometry(drawingArea, shape)
	}
	return w.start(shape)
}

func (w *layerWriter) start(shape orb.Geometry) bool {
	w.feature, w.pen = &vectortile.Tile_Feature{Tags: make([]uint32, 0, 24), Geometry: make([]uint32, 0, 12)}, orb.Point{}
	if w.trace(shape); len(w.feature.Geometry) == 0 {
		return false
	}
	w.layer.Features = append(w.layer.Features, w.feature)
	return true
}

// trace adds a shape's commands. A feature has one type, so a collection adds none.
func (w *layerWriter) trace(shape orb.Geometry) {
	switch shape := shape.(type) {
	case orb.Point:
		w.trace(orb.MultiPoint{shape})
	case orb.MultiPoint:
		w.feature.Type = vectortile.Tile_POINT.Enum()
		w.command(moveTo, rounded(shape)...)
	case orb.LineString:
		w.feature.Type = vectortile.Tile_LINESTRING.Enum()
		if line := rounded(generalised(shape)); len(line) > 1 {
			w.command(moveTo, line[0])
			w.command(lineTo, line[1:]...)
		}
	case orb.MultiLineString:
		for _, line := range shape {
			w.trace(line)
		}
	case orb.Polygon:
		w.feature.Type = vectortile.Tile_POLYGON.Enum()
		for i, ring := range shape {
			if !w.ring(ring, i == 0) && i == 0 {
				return
			}
		}
	case orb.MultiPolygon:
		for _, polygon := range shape {
			w.trace(polygon)
		}
	}
}

// ring adds a ring that has any area, wound so that its area is positive only if it is an outer one (§4.3.4.4).
func (w *layerWriter) ring(ring orb.Ring, outer bool) bool {
	if ring = rounded(generalised(orb.LineString(ring))); len(ring) < 4 || ring.Orientation() == 0 {
		return false
	}
	if (ring.Orientation() == orb.CCW) != outer {
		ring.Reverse()
	}
	w.command(moveTo, ring[0])
	w.command(lineTo, ring[1:len(ring)-1]...)
	w.feature.Geometry = append(w.feature.Geometry, closePath|1<<3)
	return true
}

func (w *layerWriter) command(command uint32, points ...orb.Point) {
	if len(points) == 0 {
		return
	}
	zigzag := func(step float64) uint32 { return uint32(int32(step)<<1 ^ int32(step)>>31) }
	w.feature.Geometry = append(w.feature.Geometry, command|uint32(len(points))<<3)
	for _, p := range points {
		w.feature.Geometry, w.pen = append(w.feature.Geometry, zigzag(p[0]-w.pen[0]), zigzag(p[1]-w.pen[1])), p
	}
}

// generalised drops the vertices of a long line that move it by less than the tile's unit.
func generalised(line orb.LineString) orb.LineString {
	if len(line) <= 16 {
		return line
	}
	return simplify.DouglasPeucker(1).LineString(line)
}

// rounded puts points on the tile's grid, in place, and drops each that repeats the last.
func rounded(points []orb.Point) []orb.Point {
	kept := points[:0]
	for _, p := range points {
		if p = (orb.Point{math.Round(p[0]), math.Round(p[1])}); len(kept) == 0 || p != kept[len(kept)-1] {
			kept = append(kept, p)
		}
	}
	return kept
}
