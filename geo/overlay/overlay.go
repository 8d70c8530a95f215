// Package overlay intersects and subtracts polygons with GEOS. It stands apart from geo, so that only
// its users need cgo.
package overlay

import (
	"fmt"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/twpayne/go-geos"
)

// Intersection returns the valid polygons that lie in both a and b.
func Intersection(a, b orb.MultiPolygon) (orb.MultiPolygon, error) {
	if len(a) == 0 || len(b) == 0 {
		return nil, nil
	}
	return apply(a, b, (*geos.Geom).Intersection)
}

// Difference returns the valid polygons that lie in a but not in b.
func Difference(a, b orb.MultiPolygon) (orb.MultiPolygon, error) {
	if len(a) == 0 {
		return nil, nil
	}
	return apply(a, b, (*geos.Geom).Difference)
}

func apply(a, b orb.MultiPolygon, operation func(a, b *geos.Geom) *geos.Geom) (out orb.MultiPolygon, err error) {
	defer func() {
		if failure := recover(); failure != nil { // the binding's way to report an error
			err = fmt.Errorf("overlay: %v", failure)
		}
	}()
	context := geos.NewContext()
	var operands [2]*geos.Geom
	for i, polygons := range []orb.MultiPolygon{a, b} {
		encoded, err := wkb.Marshal(append(orb.MultiPolygon{}, polygons...))
		if err != nil {
			return nil, err
		}
		g, err := context.NewGeomFromWKB(encoded)
		if err != nil {
			return nil, err
		}
		if !g.IsValid() {
			g = g.MakeValidWithParams(geos.MakeValidStructure, geos.MakeValidDiscardCollapsed)
		}
		operands[i] = g
	}
	result := operation(operands[0], operands[1])
	if result.IsEmpty() {
		return nil, nil
	}
	decoded, err := wkb.Unmarshal(result.ToWKB())
	return polygonsOf(decoded), err
}

// polygonsOf drops the points and lines that an overlay leaves where polygons only touch.
func polygonsOf(g orb.Geometry) orb.MultiPolygon {
	var polygons orb.MultiPolygon
	switch g := g.(type) {
	case orb.Polygon:
		polygons = append(polygons, g)
	case orb.MultiPolygon:
		polygons = g
	case orb.Collection:
		for _, part := range g {
			polygons = append(polygons, polygonsOf(part)...)
		}
	}
	return polygons
}
