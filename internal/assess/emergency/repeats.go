package emergency

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/geo"
)

const apart = 3 // m, the least between the centres of two buildings

// dropRepeats keeps one of the refuges that are one building, so that a repeated row adds no room: one in
// use before any other, and then the smallest.
func (e *exodus) dropRepeats() {
	var rooms []*Refuge
	for i := range e.Refuges {
		if r := &e.Refuges[i]; r.Capacity != nil && (r.InUse || r.Status.Standing()) {
			rooms = append(rooms, r)
		}
	}
	slices.SortStableFunc(rooms, func(a, b *Refuge) int {
		if a.InUse == b.InUse {
			return cmp.Compare(*a.Capacity, *b.Capacity)
		} else if a.InUse {
			return -1
		}
		return 1
	})
	for i, first := range firstRows(rooms) {
		if first == i {
			continue
		}
		repeat, kept := rooms[i], rooms[first]
		if repeat.InUse {
			e.run.Warnf("the refuges %s and %s stand in the same place, so only the first gives room", kept.ID, repeat.ID)
		}
		repeat.InUse, repeat.repeated = false, true
		repeat.Reasons = append(slices.Clip(repeat.Reasons), "its room is not counted, as it stands in the same place as "+kept.ID)
	}
}

// firstRows returns, for each refuge, the first that is the same building, directly or through others.
func firstRows(rooms []*Refuge) []int {
	first, bounds := make([]int, len(rooms)), make([]orb.Bound, len(rooms))
	for i, r := range rooms {
		first[i], bounds[i] = i, r.site.shape.Bound().Pad(r.site.reach())
	}
	root := func(i int) int {
		for first[i] != i {
			i = first[i]
		}
		return i
	}
	eastward := slices.Clone(first)
	slices.SortFunc(eastward, func(a, b int) int { return cmp.Compare(bounds[a].Left(), bounds[b].Left()) })
	for n, i := range eastward {
		for _, j := range eastward[n+1:] {
			if bounds[j].Left() > bounds[i].Right() {
				break
			}
			a, b := rooms[i].site, rooms[j].site
			if bounds[i].Intersects(bounds[j]) && (planar.Distance(a.centre, b.centre) < max(a.reach(), b.reach()) || a.within(b) || b.within(a)) {
				first[max(root(i), root(j))] = min(root(i), root(j))
			}
		}
	}
	for i := range first {
		first[i] = root(i)
	}
	return first
}

// reach returns the distance from a site's centre within which another's centre is the same building. One with
// no footprint is taken as a square of its floor area, or else of its width.
func (s *site) reach() float64 {
	if s.shape.Dimensions() == 2 {
		return apart
	}
	return max(apart, cmp.Or(math.Sqrt(s.building.FloorArea), s.width(nil))/2)
}

// within reports whether most of a site lies in another's footprint.
func (s *site) within(other *site) bool {
	var points []orb.Point
	if s.shape.Dimensions() == 2 {
		const n = 16
		b := s.shape.Bound()
		lattice := geo.Frame{X0: b.Left(), Y0: b.Bottom(), DX: (b.Right() - b.Left()) / n, DY: (b.Top() - b.Bottom()) / n, NX: n, NY: n}
		for k := range n * n {
			if p := lattice.Centre(k%n, k/n); covers(s.shape, p) {
				points = append(points, p)
			}
		}
	} else {
		points = slices.Concat(lines(s.shape)...)
	}
	all := len(points)
	return 2*len(slices.DeleteFunc(points, func(p orb.Point) bool { return !covers(other.shape, p) })) > all
}

func covers(shape orb.Geometry, p orb.Point) bool {
	switch shape := shape.(type) {
	case orb.Polygon:
		return planar.PolygonContains(shape, p)
	case orb.MultiPolygon:
		return planar.MultiPolygonContains(shape, p)
	case orb.Collection:
		return slices.ContainsFunc(shape, func(part orb.Geometry) bool { return covers(part, p) })
	}
	return false
}
