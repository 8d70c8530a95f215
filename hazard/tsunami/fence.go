package tsunami

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// A fence is a mapped inundation limit, cut into short lengths so that a ray can pass most of them by.
type fence []fencePiece

type fencePiece struct {
	line    orb.LineString
	centre  orb.Point
	radius  float64
	outline bool // the flooded side is known: it is on the left
}

func newFence(limits, outlines orb.MultiLineString) fence {
	const segments = 32
	var f fence
	for n, line := range slices.Concat(limits, outlines) {
		for i := 0; i+1 < len(line); i += segments {
			piece := line[i:min(i+segments+1, len(line))]
			b := piece.Bound()
			f = append(f, fencePiece{piece, b.Center(), math.Hypot(b.Right()-b.Left(), b.Top()-b.Bottom()) / 2, n >= len(limits)})
		}
	}
	return f
}

// How a ray crosses the fence.
type passage int

const (
	across passage = iota // a line, which has no known side
	inward
	outward
)

// crossings visits the distance of each crossing ahead of a ray with a unit direction.
func (f fence) crossings(from orb.Point, east, north float64, visit func(distance float64, way passage)) {
	ahead := func(p orb.Point) float64 { return (p[0]-from[0])*east + (p[1]-from[1])*north }
	aside := func(p orb.Point) float64 { return (p[1]-from[1])*east - (p[0]-from[0])*north }
	for _, piece := range f {
		if math.Abs(aside(piece.centre)) > piece.radius {
			continue
		}
		for i, b := range piece.line[1:] {
			a := piece.line[i]
			if left, right := aside(a), aside(b); (left > 0) != (right > 0) {
				way := across
				if piece.outline && right > 0 {
					way = outward
				} else if piece.outline {
					way = inward
				}
				if distance := ahead(between(a, b, left/(left-right))); distance > 0 {
					visit(distance, way)
				}
			}
		}
	}
}

// first returns the distance at which a ray first leaves the flooded side, or infinity.
func (f fence) first(from orb.Point, east, north float64) float64 {
	first := math.Inf(1)
	f.crossings(from, east, north, func(distance float64, way passage) {
		if way != inward {
			first = min(first, distance)
		}
	})
	return first
}

// beyond reports whether a place is on the dry side of the fence, as seen from the shore.
func (f fence) beyond(shore, place orb.Point) bool {
	length := math.Hypot(place[0]-shore[0], place[1]-shore[1])
	crossed, left, last := false, false, 0.0
	if length > 0 {
		f.crossings(shore, (place[0]-shore[0])/length, (place[1]-shore[1])/length, func(distance float64, way passage) {
			switch {
			case distance >= length:
			case way == across:
				crossed = !crossed
			case distance > last:
				left, last = way == outward, distance
			}
		})
	}
	return crossed || left
}
