package tsunami

import (
	"math"

	"github.com/paulmach/orb"
)

// A fence is a mapped inundation limit, cut into short lengths so that a ray can pass most of them by.
type fence []fencePiece

type fencePiece struct {
	line   orb.LineString
	centre orb.Point
	radius float64
}

func newFence(lines orb.MultiLineString) fence {
	const segments = 32
	var f fence
	for _, line := range lines {
		for i := 0; i+1 < len(line); i += segments {
			piece := line[i:min(i+segments+1, len(line))]
			b := piece.Bound()
			f = append(f, fencePiece{piece, b.Center(), math.Hypot(b.Right()-b.Left(), b.Top()-b.Bottom()) / 2})
		}
	}
	return f
}

// crossings visits the distance of each crossing ahead of a ray with a unit direction.
func (f fence) crossings(from orb.Point, east, north float64, visit func(distance float64)) {
	ahead := func(p orb.Point) float64 { return (p[0]-from[0])*east + (p[1]-from[1])*north }
	aside := func(p orb.Point) float64 { return (p[1]-from[1])*east - (p[0]-from[0])*north }
	for _, piece := range f {
		if math.Abs(aside(piece.centre)) > piece.radius {
			continue
		}
		for i, b := range piece.line[1:] {
			a := piece.line[i]
			if left, right := aside(a), aside(b); (left > 0) != (right > 0) {
				if distance := ahead(between(a, b, left/(left-right))); distance > 0 {
					visit(distance)
				}
			}
		}
	}
}

// first returns the distance to a ray's first crossing, or infinity.
func (f fence) first(from orb.Point, east, north float64) float64 {
	first := math.Inf(1)
	f.crossings(from, east, north, func(distance float64) { first = min(first, distance) })
	return first
}

// parts reports whether two points lie on opposite sides of the fence.
func (f fence) parts(a, b orb.Point) bool {
	length, parted := math.Hypot(b[0]-a[0], b[1]-a[1]), false
	if length > 0 {
		f.crossings(a, (b[0]-a[0])/length, (b[1]-a[1])/length, func(distance float64) { parted = parted != (distance < length) })
	}
	return parted
}
