package slope

import (
	"cmp"
	"math"
	"slices"
)

// Into how many pieces, at least, a path is cut while searching, and for the result.
const searchPieces, finalPieces = 2, 8

// try solves a shape, starting from the solution that it holds.
func (t *tracer) try(s *shape) {
	path := t.trace(s)
	if path == nil {
		s.value = math.Inf(1)
		return
	}
	t.solve(s, path)
}

func (t *tracer) solve(s *shape, path Line) {
	s.solution, _ = t.ground.solve(t.ground.cutPath(path, searchPieces), Spencer, t.yield, s.solution)
}

// minimise returns the best path. It starts from each circle, from wedges along the bottom of every layer,
// from steep planes and from slips under a wall. It fits their frames, and polishes those that are near the best.
func (t *tracer) minimise(circles []circle) (Line, solution, bool) {
	var shapes []shape
	for _, c := range circles {
		shapes = append(shapes, t.inscribe(c))
	}
	left, right := t.surface[0][0], t.surface[len(t.surface)-1][0]
	stations := t.stations()
	for _, floor := range append(slices.Clone(t.floors), Line{{left, t.base}, {right, t.base}}) {
		shapes = append(shapes, t.wedges(floor, stations)...)
	}
	shapes = slices.Concat(shapes, t.planes(), t.underpasses(stations))
	shapes = t.contenders(shapes, 0.6, len(shapes))
	for i := range shapes {
		t.descend(&shapes[i])
	}
	for _, stage := range []struct {
		margin, tolerance float64
		most              int
		steps             []float64
	}{
		{0.2, 2e-3, 8, []float64{0.08, 0.03}},
		{0.04, 3e-4, 3, []float64{0.1, 0.03, 0.01, 0.003}},
	} {
		shapes = t.contenders(shapes, stage.margin, stage.most)
		for i := range shapes {
			t.polish(&shapes[i], stage.steps, stage.tolerance)
		}
	}
	if shapes = t.contenders(shapes, 0, 1); len(shapes) == 0 {
		return nil, solution{}, false
	}
	best := &shapes[0]
	from, to := t.ends(best)
	path := slices.Concat(Line{from}, best.free, Line{to})
	if top := t.point(best.at[upperEnd]); top != to {
		path = append(path, top)
	}
	return path, best.solution, true
}

// scale is the size against which a change in a value is judged.
func (t *tracer) scale(value float64) float64 {
	if t.yield {
		return 0.3 + math.Abs(value)
	}
	return value
}

// contenders returns at most so many shapes that are within a margin of the best, the best first.
func (t *tracer) contenders(shapes []shape, margin float64, most int) []shape {
	slices.SortStableFunc(shapes, func(a, b shape) int { return cmp.Compare(a.value, b.value) })
	for i, s := range shapes {
		if i == most || !(s.value < math.MaxFloat32 && s.value <= shapes[0].value+margin*t.scale(shapes[0].value)) {
			return shapes[:i]
		}
	}
	return shapes
}

// framed returns the shape with its ends at two distances, and its corners at two points.
func (t *tracer) framed(lower, upper float64, toe, head [2]float64) shape {
	from, to := t.point(lower), t.point(upper)
	chord := Line{from, to}
	return shape{at: [allLengths]float64{lower, upper, toe[0] - from[0], to[0] - head[0], toe[1] - chord.At(toe[0]), head[1] - chord.At(head[0])}}
}

// inscribe returns the shape whose points lie on a circle.
func (t *tracer) inscribe(c circle) shape {
	toe, head := c.point(1.0/3), c.point(2.0/3)
	s := t.framed(t.distance(c.from), t.distance(c.to), toe, head)
	half := math.Hypot(head[0]-toe[0], head[1]-toe[1]) / 2
	for side := range 3 {
		s.at[sags+side] = c.radius - math.Sqrt(c.radius*c.radius-half*half)
	}
	t.try(&s)
	return s
}

// distance returns how far along the surface one of its points lies.
func (f *family) distance(p [2]float64) float64 {
	found, least := 0.0, math.Inf(1)
	for i, b := range f.surface[1:] {
		before := math.Hypot(p[0]-f.surface[i][0], p[1]-f.surface[i][1])
		if detour := before + math.Hypot(b[0]-p[0], b[1]-p[1]) - (f.along[i+1] - f.along[i]); detour < least {
			found, least = f.along[i]+before, detour
		}
	}
	return found
}

// wedges tries a wedge on a floor between every pair of stations, and returns the best two that are unlike.
// Its toe and its head slope about as Rankine's passive and active planes do.
func (t *tracer) wedges(floor Line, stations []float64) []shape {
	const toeGradient, headGradient = 0.6, 1.4
	s := shape{floor: floor}
	uppers := stations
	if t.start != nil {
		uppers = []float64{*t.start}
	}
	var found []shape
	for _, upper := range uppers {
		to := t.point(upper)
		head := t.run(&s, to, -1, headGradient)
		for _, lower := range stations {
			from := t.point(lower)
			if lower >= upper || from[1] > to[1]+1e-9 {
				continue
			}
			toe := t.run(&s, from, 1, toeGradient)
			// Sides that would cross may steepen a little. Beyond that, the floor is too deep for these ends.
			room := min(1, 0.9*(to[0]-from[0])/(toe+head))
			if room < 0.7 || toe+head == 0 {
				continue
			}
			s.at = [allLengths]float64{lower, upper, toe * room, head * room}
			if t.try(&s); s.value < math.MaxFloat32 {
				found = keep(found, s)
			}
		}
	}
	return found
}

// planes tries a nearly plane slip across every span that is steep, as in a cut, and returns
// the best two that are unlike.
func (t *tracer) planes() []shape {
	const leastGradient = 0.7
	if t.start != nil {
		return nil
	}
	var found []shape
	for _, span := range t.spans() {
		from, to := t.point(span[0]), t.point(span[1])
		if run, rise := to[0]-from[0], to[1]-from[1]; rise > leastGradient*run {
			s := shape{at: [allLengths]float64{span[0], span[1], run / 3, run / 3, -rise / 30, -rise / 30}}
			if t.try(&s); s.value < math.MaxFloat32 {
				found = keep(found, s)
			}
		}
	}
	return found
}

// underpasses tries slips that dip under the first of the points that they must pass beneath, and rise to
// the last, as under a wall's toe and heel. It returns the best of each depth.
func (t *tracer) underpasses(stations []float64) []shape {
	if len(t.under) < 2 || t.start != nil {
		return nil
	}
	toe, heel := t.under[0], t.under[len(t.under)-1]
	top := [2]float64{heel[0], t.surface.At(heel[0])}
	var best []shape
	// The dip is a share of the width between the points, and the head's run a share of its height.
	for _, form := range []struct{ dip, run float64 }{{0.2, 0.8}, {0.45, 0.8}, {1, 0.2}} {
		upper := min(t.distance(top)+form.run*(top[1]-heel[1]), t.length())
		var found []shape
		for _, lower := range stations {
			s := t.framed(lower, upper, [2]float64{toe[0], toe[1] - form.dip*(heel[0]-toe[0])}, heel)
			t.try(&s)
			found = append(found, s)
		}
		best = append(best, t.contenders(found, 0, 1)...)
	}
	return best
}

// keep adds a shape to the best two that are unlike each other.
func keep(best []shape, s shape) []shape {
	like := func(other shape) bool {
		return trial{at: [3]float64{s.at[lowerEnd], s.at[upperEnd]}}.near(trial{at: [3]float64{other.at[lowerEnd], other.at[upperEnd]}})
	}
	if len(best) == 2 && s.value >= best[1].value || slices.ContainsFunc(best, func(other shape) bool { return other.value <= s.value && like(other) }) {
		return best
	}
	best = slices.DeleteFunc(best, like)
	i, _ := slices.BinarySearchFunc(best, s, func(a, b shape) int { return cmp.Compare(a.value, b.value) })
	best = slices.Insert(best, i, s)
	return best[:min(2, len(best))]
}

// run returns how far a line goes, to the left (−1) or the right (1), as it falls at a gradient from a
// point of the surface to a shape's floor. It is 0 where the floor is not under the point.
func (t *tracer) run(s *shape, p [2]float64, direction, gradient float64) float64 {
	above := func(run float64) float64 { return p[1] - gradient*run - t.lowest(s, p[0]+direction*run) }
	if above(0) <= 0 {
		return 0
	}
	near, far := 0.0, (p[1]-t.base)/gradient
	for range 4 {
		if middle := (near + far) / 2; above(middle) > 0 {
			near = middle
		} else {
			far = middle
		}
	}
	return near + (far-near)*above(near)/(above(near)-above(far))
}

// move returns a shape with some lengths changed, and kept in their ranges.
func (t *tracer) move(s shape, by func(at *[allLengths]float64)) shape {
	before := s.at
	by(&s.at)
	for i := range s.at {
		switch {
		case i <= upperEnd:
			s.at[i] = greater(0, lesser(s.at[i], t.length()))
		case s.floor == nil && (i == lifts || i == lifts+1):
		default:
			s.at[i] = greater(0, s.at[i])
		}
	}
	if s.at != before {
		t.try(&s)
	}
	return s
}

// descend is Hooke and Jeeves's search over a shape's lengths, each with a step of its own. The first
// step is a share of the span. It stops when two sweeps in a row gain less than a share of the value.
func (t *tracer) descend(s *shape) {
	const step, tolerance = 0.08, 0.01
	var steps [allLengths]float64
	span := s.at[upperEnd] - s.at[lowerEnd]
	for i := range steps {
		if steps[i] = step * span; i >= runs {
			steps[i] /= 3
		}
	}
	for sweep, idle := 0, 0; sweep < 40 && idle < 2; sweep++ {
		before := *s
		for i := range allLengths {
			if t.matters(s, i) {
				steps[i] = t.probe(s, i, steps[i])
			}
		}
		for range 4 {
			further := t.move(*s, func(at *[allLengths]float64) {
				for i := range at {
					at[i] += s.at[i] - before.at[i]
				}
			})
			if !(further.value < s.value) {
				break
			}
			*s = further
		}
		if idle++; before.value-s.value > tolerance*t.scale(s.value) {
			idle = 0
		}
	}
}

// matters reports whether one of a shape's lengths is free, and changes its path.
func (t *tracer) matters(s *shape, i int) bool {
	switch i {
	case upperEnd:
		return t.start == nil
	case crack:
		return t.cracks
	case bevels, bevels + 1:
		return s.floor != nil
	}
	return true
}

// probe moves one length by a step either way, or to the least of the parabola through the three values,
// and returns the step to try next.
func (t *tracer) probe(s *shape, i int, step float64) float64 {
	by := func(change float64) shape { return t.move(*s, func(at *[allLengths]float64) { at[i] += change }) }
	gain := 1e-6 * t.scale(s.value)
	ahead := by(step)
	if ahead.value < s.value-gain {
		*s = ahead
		return 1.5 * step
	}
	behind := by(-step)
	if behind.value < s.value-gain {
		*s = behind
		return -step
	}
	if rise, fall := ahead.value-s.value, behind.value-s.value; rise > gain && fall > gain && rise+fall < math.MaxFloat32 {
		if between := by(step * (fall - rise) / (2 * (rise + fall))); between.value < s.value {
			*s = between
		}
	}
	return step / 3
}
