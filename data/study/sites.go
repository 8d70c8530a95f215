package study

import (
	"context"
	"maps"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/valid"
)

// A Site is a named ground condition: a soil class, a boring or both. It may have a place, which is a
// point, an outline, or the features of a file.
type Site struct {
	Location *orb.Point       `json:"location,omitempty"`
	Outline  orb.Ring         `json:"outline,omitempty"`
	Features *read.VectorFile `json:"features,omitempty"`

	SoilClass seismic.SoilClass `json:"soil_class,omitempty"`
	// Liquefiable is false where the user knows, with no boring, that the ground cannot liquefy.
	Liquefiable *bool `json:"liquefiable,omitempty"`
	seismic.Column

	features orb.Geometry
}

// Geometry returns the site's place in longitude and latitude, as an orb.MultiPoint or an
// orb.MultiPolygon, or nil if it has none.
func (s Site) Geometry() orb.Geometry {
	switch {
	case s.Location != nil:
		return orb.MultiPoint{*s.Location}
	case len(s.Outline) > 0:
		return orb.MultiPolygon{{s.Outline}}
	}
	return s.features
}

func (l *loader) sites(ctx context.Context) {
	for _, name := range slices.Sorted(maps.Keys(l.Sites)) {
		site, key := l.Sites[name], valid.Key("sites", name)
		l.problems.Nest(key, site.validate())
		if site.Rock != nil && len(site.Layers) == 0 && !site.outcrop() {
			site.Rock = nil
			l.warnf("site %s gives its rock but no layers, so the ground above is not known; give them, or for bare rock its own soil_class and liquefiable: false", name)
		}
		counted := slices.ContainsFunc(site.Layers, func(layer seismic.Layer) bool { return layer.Blows != nil })
		if site.WaterUnknown = counted && !l.doc.Has(key+".water_table_depth_m"); site.WaterUnknown {
			l.warnf("site %s gives no water_table_depth_m, so the worst is assumed; give it, as 0 for a boring in the sea bed", name)
		}
		for i, layer := range site.Layers {
			if contradiction := layer.Contradiction(); contradiction != "" {
				l.warnf("layer %d of site %s is judged by its count of %g, though %s", i+1, name, *layer.Blows, contradiction)
			}
		}
		if len(site.Outline) > 0 && !site.Outline.Closed() {
			site.Outline = append(site.Outline, site.Outline[0])
		}
		if site.Features != nil && l.doc.Sound(key) {
			site.features = l.siteFeatures(ctx, key+".features", *site.Features)
		}
		if place := site.Geometry(); place != nil && l.Ground != nil && l.doc.Sound(key) {
			const reach = 20_000
			if !l.Projection.ToMetres(place).Bound().Intersects(l.Ground.Bound().Pad(reach)) {
				l.problems.Addf(key, "lies over 20 km from the study's area; give its place as [longitude, latitude]")
			}
		}
		l.Sites[name] = site
	}
}

// outcrop reports whether all that a site says puts its rock at the surface.
func (s Site) outcrop() bool {
	return s.SoilClass == seismic.ClassOf(s.Rock.Velocity) && s.Liquefiable != nil && !*s.Liquefiable
}

func (s Site) validate() error {
	var problems valid.Problems
	problems.Nest("", s.Validate())
	switch {
	case s.SoilClass != "":
		problems.Nest("soil_class", s.SoilClass.Validate())
	case len(s.Layers) == 0 && s.Rock == nil:
		problems.Addf("soil_class", "is missing; give a soil_class (I, II, III or IV), the layers of a boring, or both")
	}
	if s.Liquefiable != nil && len(s.Layers) > 0 {
		problems.Addf("liquefiable", "is for a site with no boring; set it on each layer that it holds for")
	}
	if s.Location != nil && s.Outline != nil || s.Features != nil && (s.Location != nil || s.Outline != nil) {
		problems.Addf("", "has more than one place; give one of location, outline and features")
	}
	if s.Outline != nil && (len(s.Outline) < 3 || planar.Area(append(slices.Clone(s.Outline), s.Outline[0])) == 0) {
		problems.Addf("outline", "encloses nothing; give three or more corners as [longitude, latitude], in order round the site")
	}
	return problems.Err()
}

// siteFeatures joins the points, or the polygons, of a file.
func (l *loader) siteFeatures(ctx context.Context, key string, file read.VectorFile) orb.Geometry {
	table := l.features(ctx, key, file, nil)
	if table == nil {
		return nil
	}
	var points orb.MultiPoint
	var polygons orb.MultiPolygon
	for _, row := range table.Rows {
		switch g := row.Geometry.(type) {
		case orb.Point:
			points = append(points, g)
		case orb.MultiPoint:
			points = append(points, g...)
		case orb.Polygon:
			polygons = append(polygons, g)
		case orb.MultiPolygon:
			polygons = append(polygons, g...)
		default:
			l.problems = append(l.problems, table.Problem(row, "is neither a point nor a polygon; draw a site as one or the other"))
		}
	}
	switch {
	case (len(points) > 0) == (len(polygons) > 0):
		l.problems.Addf(key, "has %d points and %d polygons; give one kind or the other", len(points), len(polygons))
		return nil
	case len(points) > 0:
		return points
	}
	return polygons
}
