package tsunami

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"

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
	cells  []int // under each point of the ground that lies on the terrain
	runup  float64
	ending ending
}

// castAll runs transects from the whole shore in the three flow directions. Where neighbours diverge
// it casts more between them, so that none is over a cell from the next.
func (s *survey) castAll(ctx context.Context) error {
	var unfinished []geo.Transect
	var slopes []float64
	var t track
	cast := func(transect geo.Transect) (reach float64) {
		switch s.follow(&t, transect); t.ending {
		case noLand:
			return 0
		case offGround:
			unfinished = append(unfinished, transect)
			return t.ground.end().X
		case atLimit:
			slopes = append(slopes, t.runup/t.ground.end().X)
		}
		s.paint(&t)
		return t.ground.end().X
	}
	for _, normals := range s.normals() {
		for _, turn := range []float64{0, -s.Fan, s.Fan} {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.sweep(normals, turn, cast)
		}
	}
	leastSlope := 1.0 / 500
	if slices.Sort(slopes); len(slopes) > 0 {
		leastSlope = slopes[len(slopes)/10]
	}
	for _, transect := range unfinished {
		s.follow(&t, transect)
		t.extend(leastSlope, s.step())
		s.paint(&t)
	}
	s.out.TruncatedTransects = len(unfinished)
	return nil
}

func (s *survey) sweep(normals []geo.Transect, turn float64, cast func(geo.Transect) float64) {
	const mostBetween = 32
	var before geo.Transect
	var reachBefore float64
	for i, here := range normals {
		here.Bearing += turn
		reach := cast(here)
		swing := math.Remainder(here.Bearing-before.Bearing, 360)
		parts := min(math.Ceil(math.Abs(swing)*math.Pi/180*max(reach, reachBefore)/s.cell), mostBetween)
		for n := 1.0; i > 0 && n < parts; n++ {
			cast(geo.Transect{Origin: between(before.Origin, here.Origin, n/parts), Bearing: before.Bearing + swing*n/parts})
		}
		before, reachBefore = here, reach
	}
}

func between(a, b orb.Point, share float64) orb.Point {
	return orb.Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
}

// normals returns the landward normals of each stretch of shore.
func (s *survey) normals() [][]geo.Transect {
	lines := s.Shoreline
	if lines == nil {
		lines = s.Ground.Freeboard(s.SeaLevel, s.open).Contours(0)
	}
	var all [][]geo.Transect
	for _, line := range lines {
		normals := geo.Normals(line, 0.7*s.cell, max(shoreWindow, 3*s.cell))
		if s.Shoreline != nil && s.faceTheSea(normals) {
			for i := range normals {
				normals[i].Bearing += 180
			}
		}
		all = append(all, normals)
	}
	return all
}

// faceTheSea reports whether the ground ahead of the normals is mostly lower than that behind. Where
// only one side has ground, the other is the sea.
func (s *survey) faceTheSea(normals []geo.Transect) bool {
	var votes float64
	for _, t := range normals {
		east, north := t.Direction()
		reach := 3 * s.cell
		ahead, hasAhead := s.Ground.Sample(orb.Point{t.Origin[0] + reach*east, t.Origin[1] + reach*north})
		behind, hasBehind := s.Ground.Sample(orb.Point{t.Origin[0] - reach*east, t.Origin[1] - reach*north})
		switch {
		case hasAhead && hasBehind:
			votes += math.Tanh(100 * (behind - ahead))
		case hasBehind && behind > s.SeaLevel:
			votes++
		case hasAhead && ahead > s.SeaLevel:
			votes--
		}
	}
	return votes > 0
}

func (s *survey) step() float64 { return min(s.cell/2, 10) }

// follow fills t with the ground along a transect, up to where the flow ends.
func (s *survey) follow(t *track, transect geo.Transect) {
	*t = track{Transect: transect, ground: t.ground[:0], cells: t.cells[:0]}
	east, north := transect.Direction()
	mapped := s.limit.first(transect.Origin, east, north)
	landed := 0 // the number of points up to the last on land
	for x := 0.0; ; x += s.step() {
		p := orb.Point{transect.Origin[0] + x*east, transect.Origin[1] + x*north}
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
		t.ground, t.cells = append(t.ground, ProfilePoint{x, z, float64(s.Manning.Values[k])}), append(t.cells, k)
		if !s.open[k] {
			landed = len(t.ground)
		}
		if t.runup = float64(s.Runup.Values[k]); s.ends(t, mapped) {
			return
		}
		if s.open[k] && x-t.lastLand(landed) >= max(openWater, 3*s.cell) {
			t.stop(landed, true)
			return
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
		t.ground, t.cells = append(t.ground[:landed], ProfilePoint{shore.X + 1e-3, t.runup, shore.Manning}), t.cells[:landed]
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
