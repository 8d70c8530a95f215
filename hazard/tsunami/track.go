package tsunami

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/geo"
)

// How a transect ends.
type ending int

const (
	noLand    ending = iota // it met none
	atLimit                 // where the ground reaches the run-up, or at the mapped limit
	overwash                // back in open water
	offGround               // where the terrain ends, while still wet
)

// A track is the ground under one transect.
type track struct {
	geo.Transect
	ground profile
	cells  []int // under each point of the ground up to any turn
	runup  float64
	ending ending
}

func (s *survey) step() float64 { return min(s.cell/2, 10) }

// A leg is a straight part of a track, which starts at a distance along it.
type leg struct {
	from        orb.Point
	start       float64
	east, north float64
	mapped      float64 // the distance along the track at which it meets the mapped limit, or infinity
}

func (s *survey) leg(from orb.Point, start, east, north float64) leg {
	return leg{from, start, east, north, start + s.limit.first(from, east, north)}
}

func (l leg) at(x float64) orb.Point {
	return orb.Point{l.from[0] + (x-l.start)*l.east, l.from[1] + (x-l.start)*l.north}
}

// follow fills t with the ground along a transect, up to where the flow ends.
//
// The normal of a river mouth or of a headland's flank runs along the coast, and would gather
// kilometres of friction on ground that floods from the shore beside it. Such a transect turns to the
// nearest high ground, and speaks only for the cells before the turn.
func (s *survey) follow(t *track, transect geo.Transect) {
	*t = track{Transect: transect, ground: t.ground[:0], cells: t.cells[:0]}
	east, north := transect.Direction()
	leg := s.leg(transect.Origin, 0, east, north)
	landed := 0   // the number of points up to the last on land
	inland := 0.0 // the furthest from the sea so far
	for x := 0.0; ; x += s.step() {
		p := leg.at(x)
		z, known := s.Ground.Sample(p)
		if !known && len(t.ground) == 0 && x < 3*s.cell {
			continue // a given shoreline may lie just off a terrain that has no sea
		}
		if !known {
			t.stop(landed, x-t.lastLand(landed) >= channelWidth)
			return
		}
		i, j, _ := s.Ground.Cell(p)
		k := j*s.NX + i
		if z -= s.SeaLevel; s.sea[k] {
			z = max(z, 0)
		}
		if t.ground = append(t.ground, ProfilePoint{x, z, float64(s.Manning.Values[k])}); leg.start == 0 {
			t.cells = append(t.cells, k)
		}
		if !s.open[k] {
			landed = len(t.ground)
		}
		// The run-up of the shore that it left still holds where a calmer shore is nearer, as across an isthmus.
		if t.runup = float64(max(s.Runup.Values[k], s.Runup.Values[t.cells[0]])); s.ends(t, leg.mapped) {
			return
		}
		if s.open[k] && x-t.lastLand(landed) >= max(openWater, 3*s.cell) {
			t.stop(landed, true)
			return
		}
		inland = max(inland, float64(s.fromSea[k]))
		if n := int(s.highGround[k]); leg.start == 0 && x < leg.mapped && !s.open[k] && x > alongshore*inland+channelWidth && n >= 0 && n != k {
			to := s.Ground.Centre(n%s.NX, n/s.NX)
			length := planar.Distance(p, to)
			leg = s.leg(p, x, (to[0]-p[0])/length, (to[1]-p[1])/length)
		}
	}
}

func (t *track) lastLand(landed int) float64 {
	if landed == 0 {
		return 0
	}
	return t.ground[landed-1].X
}

// stop ends a track that found no limit: in the sea, or else off the terrain.
func (t *track) stop(landed int, inSea bool) {
	switch {
	case landed == 0:
		t.ending = noLand
	case inSea:
		// The water leaves the far shore at the run-up's height.
		shore := t.ground[landed-1]
		t.ground, t.cells = append(t.ground[:landed], ProfilePoint{shore.X + 1e-3, t.runup, shore.Manning}), t.cells[:min(landed, len(t.cells))]
		t.ending = overwash
	default:
		t.ending = offGround
	}
}

// ends cuts the track at its inundation limit, if its last step has reached that.
func (s *survey) ends(t *track, mapped float64) bool {
	last := t.ground.end()
	switch {
	case len(t.ground) == 1:
		return false
	case math.IsInf(mapped, 1) && last.Z < t.runup, last.X < mapped && !math.IsInf(mapped, 1):
		return false
	case math.IsInf(mapped, 1):
		mapped = 0
	case last.X-mapped > 2*s.step() && last.Z < t.runup: // it was raised, and has some way to go
		return false
	}
	raised, limit, found := t.ground.limit(t.runup, mapped)
	if !found {
		return false
	}
	if limit <= t.ground[0].X { // a cliff
		limit, t.ground[0].Z = t.ground[0].X+1e-3, 0
	}
	t.ground, t.ending = t.ground.upTo(limit), atLimit
	if mapped == 0 {
		t.ground[len(t.ground)-1].Z = raised
	}
	s.out.Raised = max(s.out.Raised, raised-t.runup)
	if t.ground.end().Z < t.runup-1 {
		s.out.ShortLimits++
	}
	return true
}

// extend carries a track on past the terrain's edge at its own mean slope, or at leastSlope if that is
// steeper, until it reaches the run-up.
func (t *track) extend(leastSlope, step float64) {
	last := t.ground.end()
	rise := max(t.runup-last.Z, 1e-3)
	run := rise / max(leastSlope, last.Z/max(last.X, step))
	beyond := profile{last, {last.X + run, last.Z + rise, last.Manning}}
	t.ground = append(t.ground, beyond.divided(max(step, run/100))[1:]...)
}
