package slope

import (
	"cmp"
	"math"
	"slices"
)

// How finely a mass is sliced while scanning, while descending to a minimum, and for the result.
const (
	scanSlices    = 8
	descentSlices = 14
	finalSlices   = 40
)

type trial struct {
	at    [3]float64
	value float64
}

func byValue(a, b trial) int { return cmp.Compare(a.value, b.value) }

func (t trial) near(other trial) bool {
	span := max(t.at[1]-t.at[0], other.at[1]-other.at[0])
	return math.Abs(t.at[0]-other.at[0])+math.Abs(t.at[1]-other.at[1]) < 0.3*span && math.Abs(t.at[2]-other.at[2]) < 0.45
}

// An objective is what a search makes least, for a circle cut into so many slices.
type objective func(c circle, slices int) float64

// A branch is the circles of a family that touch one floor, or all of them if the floor is nil.
type branch struct {
	*family
	spans     [][2]float64
	floor     Line
	objective objective
}

func (b branch) value(at [3]float64, slices int) float64 {
	if c, ok := b.circle(at, b.floor); ok {
		return b.objective(c, slices)
	}
	return math.Inf(1)
}

// minimise returns the best circle among the free ones and those that touch each floor.
func (f *family) minimise(objective objective) (circle, bool) {
	var best circle
	least, spans := math.Inf(1), f.spans()
	for _, floor := range append([]Line{nil}, f.floors...) {
		b := branch{f, spans, floor, objective}
		if found := b.minimise(least); found.value < least {
			best, _ = f.circle(found.at, floor)
			least = found.value
		}
	}
	return best, !math.IsInf(least, 1)
}

// minimise scans the branch, and descends from the best few circles that are unlike each other, unless
// they are far worse than a value to beat.
func (b branch) minimise(toBeat float64) trial {
	starts := 4
	if b.start != nil || b.floor != nil {
		starts = 2
	}
	var tried []trial
	best := trial{value: math.Inf(1)}
	for _, t := range b.scan() {
		if len(tried) == starts || t.value > toBeat+0.25*max(math.Abs(toBeat), 0.4) {
			break
		}
		if slices.ContainsFunc(tried, t.near) {
			continue
		}
		if found := b.descend(t.at, 0.15, 5e-3); found.value < best.value {
			best = found
		}
		tried = append(tried, t)
	}
	if len(tried) == 0 || math.IsInf(best.value, 1) {
		return best
	}
	// A simplex that has flattened against a limit stalls, so the last descent starts a fresh one.
	return b.descend(best.at, -0.05, 1e-3)
}

// scan tries every span at a few bulges, and returns the circles that can slide, the best first.
func (b branch) scan() []trial {
	bulges := []float64{0, 0.2, 0.5, 1}
	if b.floor != nil {
		bulges = bulges[:1]
	}
	var trials []trial
	for _, span := range b.spans {
		for _, bulge := range bulges {
			at := [3]float64{span[0], span[1], bulge}
			c, fits := b.circle(at, b.floor)
			if !fits {
				break
			}
			if value := b.objective(c, scanSlices); value < math.MaxFloat32 {
				trials = append(trials, trial{at, value})
			}
		}
	}
	slices.SortFunc(trials, byValue)
	return trials
}

// descend is Nelder and Mead's method, with the trials clamped to the family's box. Its first step and
// its tolerance are shares of the circle's span.
func (b branch) descend(start [3]float64, step, tolerance float64) trial {
	span := start[1] - start[0]
	scale, limit := [3]float64{span, span, 1}, [3]float64{b.length(), b.length(), 1}
	try := func(at [3]float64) trial {
		for i := range at {
			at[i] = max(0, min(at[i], limit[i]))
		}
		return trial{at, b.value(at, descentSlices)}
	}
	simplex := append(make([]trial, 0, 4), try(start))
	for i, free := range [3]bool{true, b.start == nil, b.floor == nil} {
		at := start
		if at[i] += step * scale[i]; at[i] > limit[i] || at[i] < 0 {
			at[i] = start[i] - step*scale[i]
		}
		if free {
			simplex = append(simplex, try(at))
		}
	}
	last := len(simplex) - 1
	for range 200 {
		slices.SortStableFunc(simplex, byValue)
		var centre [3]float64
		size := 0.0
		for j, t := range simplex {
			for i := range centre {
				if j < last {
					centre[i] += t.at[i] / float64(last)
				}
				size = max(size, math.Abs(t.at[i]-simplex[0].at[i])/scale[i])
			}
		}
		if size < tolerance {
			break
		}
		stepSimplex(simplex, centre, try)
	}
	return slices.MinFunc(simplex, byValue)
}

// stepSimplex moves the worst corner of a sorted simplex through the centre of the others.
func stepSimplex(simplex []trial, centre [3]float64, try func([3]float64) trial) {
	between := func(a, b [3]float64, share float64) trial {
		return try([3]float64{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1]), a[2] + share*(b[2]-a[2])})
	}
	last := len(simplex) - 1
	worst := simplex[last]
	next := between(centre, worst.at, -1)
	switch {
	case next.value < simplex[0].value:
		if further := between(centre, worst.at, -2); further.value < next.value {
			next = further
		}
	case next.value >= simplex[last-1].value:
		if next = between(centre, worst.at, 0.5); next.value >= worst.value {
			for i := 1; i <= last; i++ {
				simplex[i] = between(simplex[0].at, simplex[i].at, 0.5)
			}
			return
		}
	}
	simplex[last] = next
}
