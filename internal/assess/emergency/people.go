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

// groups places every crowd. A polygon's people are spread evenly over its land, within the terrain or not,
// and a line's along it.
func (l *land) groups(projection geo.Projection, crowds []study.Crowd) []evacuation.Group {
	var groups []evacuation.Group
	for _, crowd := range crowds {
		places := l.places(projection.ToMetres(crowd.Geometry))
		for _, p := range places {
			groups = append(groups, evacuation.Group{At: p, People: crowd.People / float64(len(places))})
		}
	}
	return groups
}

func (l *land) places(shape orb.Geometry) (places []orb.Point) {
	switch shape := shape.(type) {
	case orb.Point:
		return []orb.Point{shape}
	case orb.MultiPoint:
		places = shape
	case orb.Collection:
		for _, part := range shape {
			places = append(places, l.places(part)...)
		}
	case orb.Polygon, orb.MultiPolygon:
		if b := shape.Bound(); max(b.Right()-b.Left(), b.Top()-b.Bottom()) <= placeSpacing {
			return []orb.Point{pointOn(shape)}
		}
		all := lattice(shape)
		if places = slices.DeleteFunc(slices.Clone(all), l.inWater); len(places) == 0 {
			places = all // a pier
		}
	}
	if len(places) == 0 {
		places = spread(shape)
	}
	if len(places) == 0 {
		return []orb.Point{shape.Bound().Center()}
	}
	return places
}

func (l *land) inWater(p orb.Point) bool {
	i, j, ok := l.frame.Cell(p)
	return ok && l.water[j*l.NX+i]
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
