package read

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/project"
	"github.com/twpayne/go-geos"
)

// parts sorts the members of a geometry by their dimension.
type parts struct {
	points   orb.MultiPoint
	lines    orb.MultiLineString
	polygons orb.MultiPolygon
}

func (p *parts) add(g orb.Geometry) {
	switch g := g.(type) {
	case orb.Point:
		p.points = append(p.points, g)
	case orb.MultiPoint:
		p.points = append(p.points, g...)
	case orb.LineString:
		if g = slices.Compact(g); len(g) > 1 {
			p.lines = append(p.lines, g)
		} else {
			p.points = append(p.points, g...)
		}
	case orb.MultiLineString:
		for _, line := range g {
			p.add(line)
		}
	case orb.Polygon:
		p.addPolygon(g)
	case orb.MultiPolygon:
		for _, polygon := range g {
			p.addPolygon(polygon)
		}
	case orb.Collection:
		for _, member := range g {
			p.add(member)
		}
	}
}

func (p *parts) addPolygon(polygon orb.Polygon) {
	var closed orb.Polygon
	for k, ring := range polygon {
		if len(ring) > 0 && ring[0] != ring[len(ring)-1] {
			ring = append(ring, ring[0])
		}
		if len(ring) >= 4 {
			closed = append(closed, ring)
		} else if k == 0 {
			p.add(orb.LineString(ring))
			return
		}
	}
	if closed != nil {
		p.polygons = append(p.polygons, closed)
	}
}

// plainGeometry closes rings, unwraps a multi-part of one part, and keeps of a collection its members of the highest dimension.
func plainGeometry(g orb.Geometry) (orb.Geometry, error) {
	var p parts
	switch p.add(g); {
	case len(p.polygons) == 1:
		return p.polygons[0], nil
	case len(p.polygons) > 1:
		return p.polygons, nil
	case len(p.lines) == 1:
		return p.lines[0], nil
	case len(p.lines) > 1:
		return p.lines, nil
	case len(p.points) == 1:
		return p.points[0], nil
	case len(p.points) > 1:
		return p.points, nil
	}
	return nil, errors.New("has no geometry; give it a position, or delete it")
}

// place turns the rows' geometries into valid ones in longitude and latitude.
func (t *tableReader) place(ctx context.Context, table *Table) error {
	crs := cmp.Or(t.crs, wgs84)
	if t.file.CRS != "" {
		var err error
		if crs, err = lookUpCRS(ctx, t.file.CRS); err != nil {
			return err
		} else if crs.definition == Local {
			return keyProblemf("crs", "is local, but features need a place on Earth; give their system, as in EPSG:32641")
		}
	}
	table.CRS = crs.name
	var vertices []orb.Point
	for k, row := range table.Rows {
		table.Rows[k].Geometry = project.Geometry(row.Geometry, func(p orb.Point) orb.Point {
			if t.file.SwapXY {
				p = orb.Point{p[1], p[0]}
			}
			vertices = append(vertices, p)
			return p
		})
	}
	if crs.geographic {
		if k := slices.IndexFunc(vertices, func(p orb.Point) bool { return !(math.Abs(p[0]) <= 720 && math.Abs(p[1]) <= 360) }); k >= 0 {
			return keyProblemf("crs", "%s was read as longitude and latitude, but %s", t.name, crsHint(vertices[k]))
		}
	}
	if err := crs.toLonLat(ctx, t.file.File, vertices); err != nil {
		return err
	}
	var kept []Row
	for _, row := range table.Rows {
		near := nearLongitude(vertices[0][0], 0) // the rest run on from the first, across the 180th meridian
		row.Geometry = project.Geometry(row.Geometry, func(orb.Point) (p orb.Point) {
			p, vertices = vertices[0], vertices[1:]
			return orb.Point{nearLongitude(p[0], near), p[1]}
		})
		if bound := row.Geometry.Bound(); bound.Min[1] < -90 || bound.Max[1] > 90 {
			t.problemf(row.Line, "has a latitude of %g, so longitude and latitude look swapped; exchange them, or add swap_xy: true", bound.Center()[1])
		} else if t.repair(&row) {
			kept = append(kept, row)
		}
	}
	table.Rows = kept
	return nil
}

// repair mends an invalid polygon and names it in a warning. It reports false if nothing is left.
func (t *tableReader) repair(row *Row) bool {
	if row.Geometry.Dimensions() < 2 {
		return true
	}
	label := "the polygon"
	if name := cmp.Or(row.Text("id"), row.Text("name")); name != "" {
		label += fmt.Sprintf(" %q", name)
	}
	shape, err := geos.NewGeomFromWKB(wkb.MustMarshal(row.Geometry))
	if err == nil && shape.IsValid() {
		return true
	} else if err == nil {
		reason, _, _ := strings.Cut(shape.IsValidReason(), "[")
		t.warnings = append(t.warnings, fmt.Sprintf("%s:%d: %s was invalid (%s) and has been repaired", t.file.File.Name, row.Line, label, strings.ToLower(reason)))
		row.Geometry, err = wkb.Unmarshal(shape.MakeValidWithParams(geos.MakeValidStructure, geos.MakeValidDiscardCollapsed).ToWKB())
	}
	if err == nil {
		row.Geometry, err = plainGeometry(row.Geometry)
	}
	if err != nil {
		t.problemf(row.Line, "%s has no area; draw it again", label)
	}
	return err == nil
}
