package tilepack

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"
)

// halfWorld is the distance in EPSG:3857 from Greenwich to the 180th meridian.
const halfWorld = math.Pi * orb.EarthRadius

// A Shape is a geometry in EPSG:3857.
type Shape struct {
	Geometry orb.Geometry
	// Anchor is the vertex nearest the middle, which stands for a shape too small to draw.
	Anchor orb.Point
	// Size is the longer side of the bounding box.
	Size float64
}

// Project projects a geometry in longitude and latitude, or reports false if it has no vertex. A shape
// across the 180th meridian stays in one piece, and appears at both edges of the world.
func Project(g orb.Geometry) (Shape, bool) {
	switch simple := g.(type) {
	case nil:
		return Shape{}, false
	case orb.Bound:
		g = simple.ToPolygon()
	case orb.Ring:
		g = orb.Polygon{simple}
	}
	var vertices orb.MultiPoint
	lon := 0.0
	g = project.Geometry(orb.Clone(g), func(p orb.Point) orb.Point {
		lon = p[0] - 360*math.Floor((p[0]-lon)/360+0.5)
		p = project.WGS84.ToMercator(orb.Point{lon, p[1]})
		vertices = append(vertices, p)
		return p
	})
	if len(vertices) == 0 {
		return Shape{}, false
	}
	bound := vertices.Bound()
	_, nearest := planar.DistanceFromWithIndex(vertices, bound.Center())
	anchor := vertices[max(nearest, 0)]
	anchor[0] -= 2 * halfWorld * math.Floor(anchor[0]/(2*halfWorld)+0.5)
	if bound.Max[0] >= halfWorld {
		g = withCopy(g, -2*halfWorld)
	} else if bound.Min[0] < -halfWorld {
		g = withCopy(g, 2*halfWorld)
	}
	return Shape{g, anchor, max(bound.Max[0]-bound.Min[0], bound.Max[1]-bound.Min[1])}, true
}

// withCopy returns a geometry together with a copy of it that lies further east.
func withCopy(g orb.Geometry, east float64) orb.Geometry {
	moved := project.Geometry(orb.Clone(g), func(p orb.Point) orb.Point { return orb.Point{p[0] + east, p[1]} })
	switch g := g.(type) {
	case orb.MultiPoint:
		return append(g, moved.(orb.MultiPoint)...)
	case orb.LineString:
		return orb.MultiLineString{g, moved.(orb.LineString)}
	case orb.MultiLineString:
		return append(g, moved.(orb.MultiLineString)...)
	case orb.Polygon:
		return orb.MultiPolygon{g, moved.(orb.Polygon)}
	case orb.MultiPolygon:
		return append(g, moved.(orb.MultiPolygon)...)
	}
	return orb.Collection{g, moved}
}

// Box returns a tile's edges, and those edges with the margin of a 64th by which lines and outlines run
// on into its neighbours.
func Box(tile maptile.Tile) (box, withMargin orb.Bound) {
	side := math.Ldexp(2*halfWorld, -int(tile.Z))
	x, y := float64(tile.X), float64(tile.Y)
	box = orb.Bound{
		Min: orb.Point{x*side - halfWorld, halfWorld - (y+1)*side},
		Max: orb.Point{(x+1)*side - halfWorld, halfWorld - y*side},
	}
	return box, box.Pad(side / 64)
}
