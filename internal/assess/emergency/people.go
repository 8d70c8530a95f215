package emergency

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/evacuation"
)

// placeSpacing is the distance, in metres, between the places that a crowd is spread over.
const placeSpacing = 25

// placeCrowds places every crowd. An asset's people are spread evenly over its whole footprint, another polygon's
// over its land and its decks, within the terrain or not, and a line's along it.
func (e *exodus) placeCrowds(sites []*site) {
	footprints := map[orb.Bound]bool{}
	for _, s := range sites {
		if number(s.Asset, "people") > 0 {
			footprints[s.Geometry.Bound()] = true
		}
	}
	decks, ashore := e.land.decks(e.run.Projection, e.keys.Roads), 0.0
	for _, crowd := range e.keys.Crowds {
		moved := false
		places := placesOn(e.run.Projection.ToMetres(crowd.Geometry), func(all []orb.Point) []orb.Point {
			if footprints[crowd.Geometry.Bound()] {
				return all
			}
			kept, doubtful := e.land.footing(all, decks)
			moved = moved || doubtful
			return kept
		})
		if moved {
			ashore += crowd.People
		}
		for _, p := range places {
			e.groups = append(e.groups, evacuation.Group{At: p, People: crowd.People / float64(len(places))})
		}
	}
	if ashore > 0 {
		e.run.Warnf("%s: %.0f people are in polygons that are mostly water, and are put on their land and decks, so fewer may be saved; give those on a pier as points, or as an asset's people",
			e.Scenario, math.Ceil(ashore))
	}
}

// decks marks the cells under and beside each road over water. A lost one had people on it too.
func (l *land) decks(projection geo.Projection, roads []study.Road) []bool {
	decks := make([]bool, len(l.water))
	for _, road := range roads {
		for _, k := range l.cellsOf(l.outline(projection.ToMetres(road.Geometry))) {
			decks[k] = l.water[k]
		}
	}
	if !slices.Contains(decks, true) {
		return decks
	}
	return l.Within(decks, halfDeck/l.frame.DX)
}

// footing leaves out a polygon's places on open water, unless it has no land and so is a pier. It reports
// whether that moves the people of a polygon that is mostly water.
func (l *land) footing(places []orb.Point, decks []bool) (kept []orb.Point, doubtful bool) {
	wet := 0
	for _, p := range places {
		if i, j, ok := l.frame.Cell(p); ok && l.water[j*l.NX+i] {
			if wet++; !decks[j*l.NX+i] {
				continue
			}
		}
		kept = append(kept, p)
	}
	if wet == len(places) {
		return places, false
	}
	return kept, len(kept) < len(places) && 2*wet > len(places)
}

// placesOn spreads places over a shape, and lets keep choose among those of each polygon.
func placesOn(shape orb.Geometry, keep func([]orb.Point) []orb.Point) (places []orb.Point) {
	switch shape := shape.(type) {
	case orb.Point:
		return []orb.Point{shape}
	case orb.MultiPoint:
		places = shape
	case orb.Collection:
		for _, part := range shape {
			places = append(places, placesOn(part, keep)...)
		}
	case orb.Polygon, orb.MultiPolygon:
		if b := shape.Bound(); max(b.Right()-b.Left(), b.Top()-b.Bottom()) <= placeSpacing {
			return []orb.Point{pointOn(shape)}
		}
		places = keep(lattice(shape))
	}
	if len(places) == 0 {
		places = spread(shape)
	}
	if len(places) == 0 {
		return []orb.Point{shape.Bound().Center()}
	}
	return places
}

// lattice returns points within a polygon, no more than 100 by 100, and close enough to find its narrow arms.
func lattice(shape orb.Geometry) (points []orb.Point) {
	bound, spacing := shape.Bound(), min(placeSpacing, 2*math.Abs(planar.Area(shape))/planar.Length(shape))
	if !(spacing > 0) {
		return nil
	}
	width, height := bound.Right()-bound.Left(), bound.Top()-bound.Bottom()
	nx, ny := min(math.Ceil(width/spacing), 100), min(math.Ceil(height/spacing), 100)
	frame := geo.Frame{X0: bound.Left(), Y0: bound.Bottom(), DX: width / nx, DY: height / ny, NX: int(nx), NY: int(ny)}
	scan(frame, shape, func(i, j int) { points = append(points, frame.Centre(i, j)) })
	return points
}

// spread returns the middles of equal stretches of a geometry's lines.
func spread(shape orb.Geometry) (points []orb.Point) {
	length := planar.Length(shape)
	step := length / min(math.Ceil(length/placeSpacing), 1e4)
	next := step / 2
	for _, s := range segments(lines(shape)...) {
		for ; next < s.length(); next += step {
			t := next / s.length()
			points = append(points, orb.Point{s.a[0] + t*(s.b[0]-s.a[0]), s.a[1] + t*(s.b[1]-s.a[1])})
		}
		next -= s.length()
	}
	return points
}

// pointOn returns a shape's centre, or the nearest place on the shape where that lies off it, as an L's does.
func pointOn(shape orb.Geometry) orb.Point {
	centre, _ := planar.CentroidArea(shape)
	if covers(shape, centre) {
		return centre
	}
	points := lattice(shape)
	if len(points) == 0 {
		for _, line := range lines(shape) {
			points = append(points, along(line, 2)...)
		}
	}
	if len(points) == 0 {
		return centre
	}
	return slices.MinFunc(points, func(a, b orb.Point) int { return cmp.Compare(planar.Distance(a, centre), planar.Distance(b, centre)) })
}
