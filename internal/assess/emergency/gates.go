package emergency

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// layBarrier makes an obstacle of a barrier, whether or not it stands, except where it is low or has a gate.
func (l *land) layBarrier(run *result.Run, s *site, terrain []float32, roads []orb.LineString) {
	crest, foot := optional(s.Asset, "crest_elevation_m"), optional(s.Asset, "ground_m")
	wall, low := map[raster.Part]bool{}, false
	l.touched(l.wallOf(s.shape), func(p raster.Part) {
		k, _ := l.Bit(p)
		ground := float64(terrain[k])
		for other := range l.Around(k) { // the terrain may hold its crest
			if z := float64(terrain[other]); z < ground {
				ground = z
			}
		}
		if foot != nil {
			ground = min(ground, *foot)
		}
		if crest != nil && *crest-ground <= evacuation.StepOver {
			low = true
		} else {
			wall[p] = true
		}
	})
	if low {
		run.Warnf("people are taken to step over %s where it is no more than %g m high; a higher crest would bar their way", s.ID, evacuation.StepOver)
	}
	whole := len(wall)
	for _, gate := range gates(s.shape, roads) {
		l.openGate(wall, raster.PartAt(l.inCells(gate)))
	}
	if len(wall) < whole {
		run.Warnf("a road crosses %s, and its gate is taken as open; mark the road lost if the gate is shut in a tsunami", s.ID)
	}
	for p := range wall {
		l.mark(barrierParts, p)
	}
}

// wallOf returns the ground that a barrier stands on. A polygon that is thicker than a wall or a dike is
// a ring of wall around what it holds.
func (l *land) wallOf(shape orb.Geometry) orb.Geometry {
	const thickest = 20 // m
	encloses, fine := false, divided(l.frame, raster.Parts)
	l.inside(shape, func(p raster.Part) {
		encloses = encloses || planar.DistanceFrom(shape, fine.Centre(p.I, p.J)) > thickest/2
	})
	if encloses {
		return orb.MultiLineString(lines(shape))
	}
	return shape
}

// openGate takes out of a wall the stretch of road that runs in it from a part.
func (l *land) openGate(wall map[raster.Part]bool, gate raster.Part) {
	for next := []raster.Part{gate}; len(next) > 0; next = next[1:] {
		for n := range 9 {
			p := raster.Part{I: next[0].I + n%3 - 1, J: next[0].J + n/3 - 1}
			if k, bit := l.Bit(p); wall[p] && l.paved[k]&bit != 0 {
				delete(wall, p)
				next = append(next, p)
			}
		}
	}
}

// snap is how near, in metres, two lines are drawn that are meant to meet.
const snap = 0.25

// gates returns where the roads lead from one side of a barrier's outline to the other, in one piece or
// in two. A road that ends at it is no gate.
func gates(barrier orb.Geometry, roads []orb.LineString) (all []orb.Point) {
	var left, right []orb.Point
	for _, wall := range segments(lines(barrier)...) {
		bound := wall.a.Bound().Extend(wall.b).Pad(snap)
		for _, road := range roads {
			if !road.Bound().Intersects(bound) {
				continue
			}
			for _, s := range segments(road) {
				at, toLeft, toRight := wall.meets(s)
				if toLeft {
					left = append(left, at)
				}
				if toRight {
					right = append(right, at)
				}
			}
		}
	}
	for _, p := range left {
		if slices.ContainsFunc(right, func(q orb.Point) bool { return planar.Distance(p, q) <= 4*snap }) {
			all = append(all, p)
		}
	}
	return all
}

type segment struct{ a, b orb.Point }

// segments leaves out those of no length.
func segments(lines ...orb.LineString) (all []segment) {
	for _, line := range lines {
		for n := 1; n < len(line); n++ {
			if line[n-1] != line[n] {
				all = append(all, segment{line[n-1], line[n]})
			}
		}
	}
	return all
}

func (s segment) length() float64 { return planar.Distance(s.a, s.b) }

// offsets returns how far a point is along a segment's line from its start, and how far to its left.
func (s segment) offsets(p orb.Point) (along, left float64) {
	dx, dy, x, y := s.b[0]-s.a[0], s.b[1]-s.a[1], p[0]-s.a[0], p[1]-s.a[1]
	return (x*dx + y*dy) / s.length(), (y*dx - x*dy) / s.length()
}

// meets returns where a road meets a segment, and the sides to which it leads from there.
func (s segment) meets(road segment) (at orb.Point, left, right bool) {
	_, from := s.offsets(road.a)
	_, to := s.offsets(road.b)
	if from == to {
		return at, false, false
	}
	t := min(max(from/(from-to), 0), 1)
	at = orb.Point{road.a[0] + t*(road.b[0]-road.a[0]), road.a[1] + t*(road.b[1]-road.a[1])}
	if along, off := s.offsets(at); math.Abs(off) > snap || along < -snap || along > s.length()+snap {
		return at, false, false
	}
	return at, max(from, to) > snap, min(from, to) < -snap
}
