package tsunami

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

// castAll runs transects from the whole shore in the three flow directions. Where neighbours diverge
// it casts more between them, so that none is over a cell from the next.
func (s *survey) castAll(ctx context.Context) error {
	var unfinished []geo.Transect
	var slopes, reaches []float64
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
		reaches = append(reaches, t.ground.end().X)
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
		reaches = append(reaches, t.ground.end().X)
	}
	if slices.Sort(reaches); len(reaches) > 0 {
		s.reach = reaches[len(reaches)*9/10]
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

// normals returns the landward normals of each stretch of shore: the given one, and the terrain's own
// wherever that is not near. A given line may cover only part of the coast, or lie far out in a risen sea.
func (s *survey) normals() (all [][]geo.Transect) {
	along := func(line orb.LineString) []geo.Transect {
		return geo.Normals(line, 0.7*s.cell, max(shoreWindow, 3*s.cell))
	}
	covered := make([]bool, len(s.sea))
	for _, line := range s.Shoreline {
		normals := along(line)
		turn := s.faceTheSea(normals)
		for n, t := range normals {
			if i, j, ok := s.Ground.Cell(t.Origin); ok {
				covered[j*s.NX+i] = true
			}
			if turn {
				normals[n].Bearing += 180
			}
		}
		all = append(all, normals)
	}
	if s.Shoreline != nil {
		covered = s.Within(covered, max(openWater/6/s.cell, 2))
	}
	for _, line := range s.Ground.Freeboard(s.SeaLevel, s.open).Contours(0) {
		all = append(all, nil)
		for _, t := range along(line) {
			last := &all[len(all)-1]
			if i, j, ok := s.Ground.Cell(t.Origin); !ok || !covered[j*s.NX+i] {
				*last = append(*last, t)
			} else if *last != nil {
				all = append(all, nil)
			}
		}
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
