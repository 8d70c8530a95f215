package zones

import (
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/geo"
)

// Visit calls at for points all over a geometry, about spacing apart.
func Visit(g orb.Geometry, spacing float64, at func(orb.Point)) {
	switch g := g.(type) {
	case orb.Point:
		at(g)
	case orb.LineString:
		const mostPoints = 5000
		for _, normal := range geo.Normals(g, max(spacing, planar.Length(g)/mostPoints), spacing) {
			at(normal.Origin)
		}
		Visit(orb.MultiPoint(g), spacing, at)
	case orb.Polygon:
		const mostAcross = 100
		for _, ring := range g {
			Visit(orb.LineString(ring), spacing, at)
		}
		b := g.Bound()
		spacing = max(spacing, (b.Right()-b.Left())/mostAcross, (b.Top()-b.Bottom())/mostAcross)
		for y := b.Bottom() + spacing/2; y < b.Top(); y += spacing {
			for x := b.Left() + spacing/2; x < b.Right(); x += spacing {
				if p := (orb.Point{x, y}); planar.PolygonContains(g, p) {
					at(p)
				}
			}
		}
	case orb.MultiPoint:
		visitParts(g, spacing, at)
	case orb.MultiLineString:
		visitParts(g, spacing, at)
	case orb.MultiPolygon:
		visitParts(g, spacing, at)
	case orb.Collection:
		visitParts(g, spacing, at)
	}
}

func visitParts[Part orb.Geometry](parts []Part, spacing float64, at func(orb.Point)) {
	for _, part := range parts {
		Visit(part, spacing, at)
	}
}
