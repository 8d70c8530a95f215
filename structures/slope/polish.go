package slope

import (
	"cmp"
	"math"
	"slices"
)

// A polisher moves the points of a path one by one. It frees a shape from its frame, so that the path
// can bend wherever it enters another soil or meets a load.
type polisher struct {
	*tracer
	*shape
	trial Line // the points to try in place of the shape's
}

// polish sweeps over a shape's path with each of some steps in turn, which are shares of its span. It
// keeps to a step while a sweep gains more than a share of the value.
func (t *tracer) polish(s *shape, steps []float64, tolerance float64) {
	const sweeps = 12
	if s.free == nil {
		path := t.trace(s)
		s.free = append(Line{}, path[1:len(path)-1]...)
	}
	p := polisher{t, s, Line{}}
	for _, share := range steps {
		for range sweeps {
			before, step := s.value, share*(s.at[upperEnd]-s.at[lowerEnd])
			p.stretch(step)
			p.nudge(step / 2)
			p.divide(step / 2)
			if before-s.value < tolerance*t.scale(s.value) {
				break
			}
		}
	}
}

// adopt takes the path through the trial's points, between the ends that some lengths give, if it is better.
func (p *polisher) adopt(at [allLengths]float64) bool {
	next := *p.shape
	next.at, next.free = at, p.trial
	path := p.trace(&next)
	if path == nil || next.at == p.at && slices.Equal(path[1:len(path)-1], p.free) {
		return false
	}
	if p.solve(&next, path); !(next.value < p.value-1e-5*p.scale(p.value)) {
		return false
	}
	next.free = append(p.free[:0], path[1:len(path)-1]...)
	*p.shape = next
	return true
}

// pursue makes a move by a step one way or else the other, and goes on by longer ones while they gain.
func pursue(step float64, move func(by float64) bool) {
	for _, by := range [2]float64{step, -step} {
		if move(by) {
			for move(by) {
				by *= 2
			}
			return
		}
	}
}

// stretch moves each end along the surface: with the points as far as the lowest in proportion, and alone.
func (p *polisher) stretch(step float64) {
	for end := range 2 {
		pursue(step, func(by float64) bool { return p.moveEnd(end, by, false) })
		pursue(step, func(by float64) bool { return p.moveEnd(end, by, true) })
	}
	if p.cracks {
		pursue(step/2, func(by float64) bool { return p.deepenCrack(by, by) })
		pursue(step/2, func(by float64) bool { return p.deepenCrack(by, 0) })
	}
}

func (p *polisher) moveEnd(end int, by float64, alone bool) bool {
	at := p.at
	at[end] = greater(0, lesser(at[end]+by, p.length()))
	if p.trial = append(p.trial[:0], p.free...); !alone && len(p.free) > 0 {
		was, is := p.point(p.at[end])[0], p.point(at[end])[0]
		pivot := slices.MinFunc(p.free, func(a, b [2]float64) int { return cmp.Compare(a[1], b[1]) })[0]
		for i, point := range p.trial {
			if share := (point[0] - pivot) / (was - pivot); share > 0 && share <= 1 {
				p.trial[i] = p.sideways(point, share*(is-was))
			}
		}
	}
	return p.adopt(at)
}

// deepenCrack deepens the crack, and draws it back towards the toe.
func (p *polisher) deepenCrack(by, back float64) bool {
	at := p.at
	at[crack], at[upperEnd] = greater(0, at[crack]+by), greater(0, lesser(at[upperEnd]-back, p.length()))
	p.trial = append(p.trial[:0], p.free...)
	return p.adopt(at)
}

// nudge tries the path without each point, and moves the point sideways and upright.
func (p *polisher) nudge(step float64) {
	for i := 0; i < len(p.free); i++ {
		if p.trial = append(append(p.trial[:0], p.free[:i]...), p.free[i+1:]...); p.adopt(p.at) {
			continue
		}
		for _, move := range [2]func(at [2]float64, by float64) [2]float64{p.sideways, p.upright} {
			pursue(step, func(by float64) bool {
				if i >= len(p.free) {
					return false
				}
				p.trial = append(p.trial[:0], p.free...)
				p.trial[i] = move(p.trial[i], by)
				return p.adopt(p.at)
			})
		}
	}
}

// divide tries a new bend in the middle of each piece, and wherever a piece crosses a boundary.
func (p *polisher) divide(step float64) {
	from, to := p.ends(p.shape)
	path := slices.Concat(Line{from}, p.free, Line{to})
	bend := func(at [2]float64) {
		p.trial = append(append(p.trial[:0], p.free...), at)
		p.adopt(p.at)
	}
	for i, b := range path[1:] {
		a := path[i]
		if length := math.Hypot(b[0]-a[0], b[1]-a[1]); length > 6*step {
			bend(p.upright([2]float64{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}, -step))
		}
		for _, boundary := range p.boundaries {
			if over, then := a[1]-boundary.At(a[0]), b[1]-boundary.At(b[0]); over*then < 0 && min(math.Abs(over), math.Abs(then)) > 2*clearance {
				x := a[0] + (b[0]-a[0])*over/(over-then) + math.Copysign(step, then)
				bend([2]float64{x, greater(p.base, boundary.At(x)) + clearance})
			}
		}
	}
}

// sideways moves a point sideways, on the boundary if it lies on one.
func (p *polisher) sideways(at [2]float64, by float64) [2]float64 {
	for _, boundary := range p.boundaries {
		if math.Abs(at[1]-boundary.At(at[0])) < 2*clearance {
			return [2]float64{at[0] + by, greater(p.base, boundary.At(at[0]+by)) + clearance}
		}
	}
	return [2]float64{at[0] + by, at[1]}
}

// upright moves a point up or down by half a step, and no further than the next boundary.
func (p *polisher) upright(at [2]float64, by float64) [2]float64 {
	y := greater(p.base+clearance, at[1]+by/2)
	for _, boundary := range p.boundaries {
		if level := boundary.At(at[0]) + clearance; (level-at[1])*(level-y) < 0 && math.Abs(level-at[1]) > clearance {
			y = level
		}
	}
	return [2]float64{at[0], y}
}
