package quake

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// How a place came by its site.
const (
	named   = "named"
	inside  = "inside"
	nearest = "nearest"
	assumed = "assumed"
)

// boringReach is how far from a site its boring is taken as proof that the ground does not liquefy.
const boringReach = 500.0

// A placement is the site that stands for a place. The site is "" where the ground is assumed.
type placement struct {
	site, by string
	distance float64
}

func (p placement) far() bool { return p.distance > boringReach }

func (p placement) tooFar() string {
	return fmt.Sprintf("the nearest boring is %.0f m away, too far to rule it out; give a nearer one, or name its site in the inventory", p.distance)
}

// take returns a site's shaking as it holds at the place.
func (p placement) take(s result.Shaking) result.Shaking {
	s.Site, s.SiteBy, s.SiteDistance, s.Notes = p.site, p.by, p.distance, slices.Clone(s.Notes)
	if p.far() {
		s.Notes = append(s.Notes, fmt.Sprintf("the ground is taken from site %s, %.0f m away", p.site, p.distance))
		if s.Liquefaction.Status == result.DoesNotLiquefy {
			s.Liquefaction = unassessed(p.tooFar())
		}
	}
	return s
}

// A shape is one point or polygon of a site, in metres.
type shape struct {
	site     string
	geometry orb.Geometry
	bound    orb.Bound
	area     float64
}

// A siteMap finds the site at a place. Its smallest shapes come first, so that they win where two overlap.
type siteMap []shape

// placesOf returns the place of each site that has one, in longitude and latitude.
func placesOf(s *study.Study) map[string]*geojson.Geometry {
	places := map[string]*geojson.Geometry{}
	for name, site := range s.Sites {
		if place := site.Geometry(); place != nil {
			places[name] = geojson.NewGeometry(place)
		}
	}
	return places
}

func newSiteMap(places map[string]*geojson.Geometry, projection geo.Projection) siteMap {
	var m siteMap
	for _, name := range slices.Sorted(maps.Keys(places)) {
		add := func(g orb.Geometry) {
			g = projection.ToMetres(g)
			m = append(m, shape{name, g, g.Bound(), math.Abs(planar.Area(g))})
		}
		switch place := places[name].Geometry().(type) {
		case orb.MultiPoint:
			for _, point := range place {
				add(point)
			}
		case orb.MultiPolygon:
			for _, polygon := range place {
				add(polygon)
			}
		}
	}
	slices.SortStableFunc(m, func(a, b shape) int { return cmp.Compare(a.area, b.area) })
	return m
}

// at returns the site that holds a point, or else the nearest.
func (m siteMap) at(p orb.Point) placement {
	best, least := placement{by: assumed}, math.Inf(1)
	for _, s := range m {
		dx, dy := max(s.bound.Min[0]-p[0], 0, p[0]-s.bound.Max[0]), max(s.bound.Min[1]-p[1], 0, p[1]-s.bound.Max[1])
		if dx*dx+dy*dy > least*least {
			continue
		}
		if polygon, ok := s.geometry.(orb.Polygon); ok && planar.PolygonContains(polygon, p) {
			return placement{site: s.site, by: inside}
		}
		if distance := planar.DistanceFrom(s.geometry, p); distance < least {
			best, least = placement{s.site, nearest, math.Round(distance)}, distance
		}
	}
	return best
}

// under returns each site that holds one of an asset's points or is nearest to it, with the greatest
// distance at which it does.
func (m siteMap) under(points []orb.Point) []placement {
	var all []placement
	for _, point := range points {
		p := m.at(point)
		if i := slices.IndexFunc(all, func(q placement) bool { return q.site == p.site }); i < 0 {
			all = append(all, p)
		} else if p.distance > all[i].distance {
			all[i] = p
		}
	}
	if all == nil {
		return []placement{{by: assumed}}
	}
	return all
}

// of returns the sites that an asset stands on, whose shape is in metres: the one that it names, or else those
// under it, those of a wall's backfill, and those that have as good a claim.
func (m siteMap) of(asset *result.Asset, shape orb.Geometry, section structures.Section) []placement {
	if asset.Site != "" {
		return []placement{{site: asset.Site, by: named}}
	}
	points := slices.Concat(pointsOf(shape), m.within(shape))
	all := m.under(points)
	add := func(p placement) {
		if !slices.ContainsFunc(all, func(q placement) bool { return q.site == p.site }) {
			all = append(all, p)
		}
	}
	if wall, ok := section.(structures.Wall); ok {
		for _, point := range flanks(shape, wall.Height()) {
			if p := m.at(point); p.by == inside {
				add(p)
			}
		}
	}
	for _, point := range points {
		for _, p := range m.rivals(point) {
			add(p)
		}
	}
	return all
}

// flanks returns points out to a distance on both sides of a line, or all round any other shape.
func flanks(shape orb.Geometry, reach float64) (points []orb.Point) {
	var rays []geo.Transect
	lines, _ := water.Parts(shape)
	for _, line := range lines {
		rays = append(rays, geo.Normals(line, 10, 10)...)
	}
	for bearing := 0.0; len(lines) == 0 && bearing < 180; bearing += 45 {
		for _, point := range pointsOf(shape) {
			rays = append(rays, geo.Transect{Origin: point, Bearing: bearing})
		}
	}
	for _, ray := range rays {
		east, north := ray.Direction()
		for _, share := range []float64{-1, -0.5, -0.2, 0.2, 0.5, 1} {
			points = append(points, orb.Point{ray.Origin[0] + share*reach*east, ray.Origin[1] + share*reach*north})
		}
	}
	return points
}

// rivals returns the sites that no lookup may pass over at a point: one that is located beside it, and one that
// ties with the chosen one.
func (m siteMap) rivals(p orb.Point) (all []placement) {
	const beside, tie = 50, 1 // m
	chosen, least := m.at(p), math.Inf(1)
	for _, s := range m {
		if s.bound.Pad(max(beside, chosen.distance+tie)).Contains(p) {
			distance := planar.DistanceFrom(s.geometry, p)
			switch polygon, outlined := s.geometry.(orb.Polygon); {
			case outlined && planar.PolygonContains(polygon, p):
				if least = min(least, s.area); s.area <= 1.01*least {
					all = append(all, placement{site: s.site, by: inside})
				}
			case chosen.by == inside && !outlined && distance <= beside, chosen.by == nearest && distance <= chosen.distance+tie:
				all = append(all, placement{s.site, nearest, math.Round(distance)})
			}
		}
	}
	return all
}

// within returns a point of each site that an area encloses, and that the area's edge may therefore miss.
func (m siteMap) within(area orb.Geometry) []orb.Point {
	polygons, _ := area.(orb.MultiPolygon)
	if polygon, ok := area.(orb.Polygon); ok {
		polygons = orb.MultiPolygon{polygon}
	}
	var points []orb.Point
	for _, s := range m {
		if centre, _ := planar.CentroidArea(s.geometry); planar.MultiPolygonContains(polygons, centre) {
			points = append(points, centre)
		}
	}
	return points
}

// pointsOf returns a geometry's vertices, and points between them that are at most 25 m apart.
func pointsOf(g orb.Geometry) []orb.Point {
	switch g := g.(type) {
	case orb.Point:
		return []orb.Point{g}
	case orb.LineString:
		points := slices.Clone(g)
		for i := 1; i < len(g); i++ {
			parts := min(1000, math.Ceil(planar.Distance(g[i-1], g[i])/25))
			for j := 1.0; j < parts; j++ {
				points = append(points, orb.Point{g[i-1][0] + (g[i][0]-g[i-1][0])*j/parts, g[i-1][1] + (g[i][1]-g[i-1][1])*j/parts})
			}
		}
		return points
	case orb.Ring:
		return pointsOf(orb.LineString(g))
	case orb.MultiPoint:
		return g
	case orb.MultiLineString:
		return pointsOfAll(g)
	case orb.Polygon:
		return pointsOfAll(g)
	case orb.MultiPolygon:
		return pointsOfAll(g)
	case orb.Collection:
		return pointsOfAll(g)
	}
	return nil
}

func pointsOfAll[G orb.Geometry](parts []G) []orb.Point {
	var points []orb.Point
	for _, part := range parts {
		points = append(points, pointsOf(part)...)
	}
	return points
}

// bedrockAt returns an earthquake's greatest PGA at some points. It reports false if any has none.
func bedrockAt(e *study.Earthquake, points []orb.Point) (float64, bool) {
	if e.Bedrock == nil {
		return *e.PGA.Value, true
	}
	var greatest float64
	for _, p := range points {
		pga, ok := e.Bedrock.Sample(p)
		if !ok {
			return 0, false
		}
		greatest = max(greatest, pga)
	}
	return math.Round(greatest*1e6) / 1e6, greatest > 0
}
