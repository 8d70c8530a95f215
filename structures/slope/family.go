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

// A family is all the circles that a search may try. A trial names one by the distances of its two ends
// along the surface, and by its bulge: 0 is the shallowest circle allowed between them, 1 the deepest.
// Every limit on depth is thus a side of a box, along which a descent can slide.
type family struct {
	surface     Line
	along       []float64 // the distance along the surface to each point
	base, depth float64
	under       [][2]float64
	start       *float64 // the distance to the upper end, if it is fixed
}

type trial struct {
	at    [3]float64
	value float64
}

func newFamily(s *Slope, search Search) *family {
	f := &family{surface: slices.Compact(slices.Clone(s.Layers[0].Top)), along: []float64{0}, base: s.Base, depth: s.LeastSlipDepth, under: search.Under}
	for i, b := range f.surface[1:] {
		a := f.surface[i]
		if t := search.Thrust; t != nil && a[0] < t.At[0] && t.At[0] <= b[0] {
			f.start = new(f.along[i] + math.Hypot(t.At[0]-a[0], t.At[1]-a[1]))
		}
		f.along = append(f.along, f.along[i]+math.Hypot(b[0]-a[0], b[1]-a[1]))
	}
	return f
}

func (f *family) length() float64 { return f.along[len(f.along)-1] }

func (f *family) point(distance float64) [2]float64 {
	i := 1
	for i < len(f.along)-1 && f.along[i] < distance {
		i++
	}
	a, b, share := f.surface[i-1], f.surface[i], (distance-f.along[i-1])/(f.along[i]-f.along[i-1])
	return [2]float64{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
}

// A chord joins a circle's ends. The centre lies some way along the normal from its middle, and the
// greater that offset, the shallower the circle.
type chord struct {
	from, to, middle, normal [2]float64
	half                     float64
}

// through returns the offset of the circle through a point, which is infinite unless it is below the chord.
func (c *chord) through(x, y float64) float64 {
	dx, dy := x-c.middle[0], y-c.middle[1]
	below := -(dx*c.normal[0] + dy*c.normal[1])
	if below <= 1e-9 {
		return math.Inf(1)
	}
	return (c.half*c.half - dx*dx - dy*dy) / (2 * below)
}

// touching returns the offset of the circle that reaches a segment lowered by a depth, and goes no deeper.
func (c *chord) touching(a, b [2]float64, depth float64) float64 {
	left, right := max(a[0], c.from[0]), min(b[0], c.to[0])
	if left >= right {
		return math.Inf(-1)
	}
	gradient := (b[1] - a[1]) / (b[0] - a[0])
	y := a[1] + gradient*(left-a[0]) - depth
	offset := max(c.through(left, y), c.through(right, y+gradient*(right-left)))
	// Along the segment, through is (p + q u + r u²)/(s + t u), which is stationary at a root of a quadratic.
	dx, dy := left-c.middle[0], y-c.middle[1]
	p, q, r := c.half*c.half-dx*dx-dy*dy, -2*(dx+dy*gradient), -(1 + gradient*gradient)
	s, t := -(dx*c.normal[0] + dy*c.normal[1]), -(c.normal[0] + gradient*c.normal[1])
	constant := q*s - p*t
	if square := r*r*s*s - r*t*constant; square >= 0 && s > 0 {
		if u := constant / (math.Sqrt(square) - r*s); u > 0 && u < right-left {
			offset = max(offset, c.through(left+u, y+gradient*u))
		}
	}
	return offset
}

// circle returns a trial's circle, or false if none fits between its ends.
func (f *family) circle(at [3]float64) (circle, bool) {
	const flattest = 60 // offset over half the chord, for an arc of 2°
	from, to := f.point(at[0]), f.point(at[1])
	dx, dy := to[0]-from[0], to[1]-from[1]
	if dx < 0.01 || dy < -1e-9 {
		return circle{}, false
	}
	length := math.Sqrt(dx*dx + dy*dy)
	c := chord{from, to, [2]float64{from[0] + dx/2, from[1] + dy/2}, [2]float64{-dy / length, dx / length}, length / 2}

	// The centre is no lower than the upper end, and the circle stays out of the base.
	deepest := max(dy/2/c.normal[1], c.touching([2]float64{from[0], f.base}, [2]float64{to[0], f.base}, 1e-6))
	shallowest, reach := flattest*c.half, math.Inf(-1)
	for i, p := range f.surface {
		if at[0] < f.along[i] && f.along[i] < at[1] {
			shallowest = min(shallowest, c.through(p[0], p[1]))
		}
		if i > 0 && f.depth > 0 {
			reach = max(reach, c.touching(f.surface[i-1], p, f.depth))
		}
	}
	if f.depth > 0 {
		shallowest = min(shallowest, reach)
	}
	for _, p := range f.under {
		if p[0] < from[0] || p[0] > to[0] {
			return circle{}, false
		}
		shallowest = min(shallowest, c.through(p[0], p[1]))
	}
	if shallowest < deepest {
		return circle{}, false
	}
	// The bulge is linear in the sagitta.
	sagitta := func(offset float64) float64 {
		return c.half * c.half / (math.Sqrt(offset*offset+c.half*c.half) + offset)
	}
	rise := sagitta(shallowest) + at[2]*(sagitta(deepest)-sagitta(shallowest))
	radius := (c.half*c.half + rise*rise) / (2 * rise)
	offset := radius - rise
	return circle{c.middle[0] + offset*c.normal[0], c.middle[1] + offset*c.normal[1], radius, from, to}, true
}

// stations returns the distances at which a scan puts the ends of its circles: close together on
// slopes, and further apart with the distance from them.
func (f *family) stations() []float64 {
	low, high := f.surface.Range()
	height := high - low
	if f.start != nil || height == 0 {
		height = max(height, high-f.base) / 2
	}
	rise := 0.0
	for i, p := range f.surface[1:] {
		rise += math.Abs(p[1] - f.surface[i][1])
	}
	spacing := max(rise, height) / 10
	var all []float64
	for i, p := range f.surface[1:] {
		from, to := f.along[i], f.along[i+1]
		parts := math.Ceil(math.Abs(p[1]-f.surface[i][1]) / spacing)
		for j := range int(max(1, parts)) {
			all = append(all, from+(to-from)*float64(j)/max(1, parts))
		}
		for reach := height / 3; parts <= 1 && reach > 0 && reach < (to-from)*0.7; reach *= 2.2 {
			all = append(all, from+reach, to-reach)
		}
	}
	all = append(all, f.length())
	slices.Sort(all)
	kept := all[:1]
	for _, d := range all {
		if d-kept[len(kept)-1] > max(height/8, f.length()/300) {
			kept = append(kept, d)
		}
	}
	return kept
}

// scan tries every pair of stations at a few bulges.
func (f *family) scan(value func([3]float64, int) float64) []trial {
	lower := f.stations()
	upper := lower
	if f.start != nil {
		upper, lower = []float64{*f.start}, nil
		for reach := f.length(); reach > 0.02; reach /= 1.6 {
			lower = append(lower, max(0, *f.start-reach))
		}
	}
	var trials []trial
	for _, from := range lower {
		for _, to := range upper {
			for _, bulge := range [...]float64{0, 0.2, 0.5, 1} {
				at := [3]float64{from, to, bulge}
				if v := value(at, scanSlices); v < math.MaxFloat32 {
					trials = append(trials, trial{at, v})
				} else if _, fits := f.circle(at); !fits {
					break
				}
			}
		}
	}
	slices.SortStableFunc(trials, byValue)
	return trials
}

func byValue(a, b trial) int { return cmp.Compare(a.value, b.value) }

// minimise scans the family, and descends from the best few circles that are unlike each other.
func (f *family) minimise(objective func(c circle, slices int) float64) (circle, bool) {
	value := func(at [3]float64, n int) float64 {
		if c, ok := f.circle(at); ok {
			return objective(c, n)
		}
		return math.Inf(1)
	}
	starts := 4
	if f.start != nil {
		starts = 2
	}
	var tried []trial
	best := trial{value: math.Inf(1)}
	descent := func(at [3]float64) float64 { return value(at, descentSlices) }
	for _, t := range f.scan(value) {
		if slices.ContainsFunc(tried, t.near) {
			continue
		}
		if found := f.descend(t.at, 0.15, 3e-3, descent); found.value < best.value {
			best = found
		}
		if tried = append(tried, t); len(tried) == starts {
			break
		}
	}
	if math.IsInf(best.value, 1) {
		return circle{}, false
	}
	// A simplex that has flattened against a limit stalls, so the last descent starts a fresh one.
	return f.circle(f.descend(best.at, -0.05, 5e-4, descent).at)
}

func (t trial) near(other trial) bool {
	span := max(t.at[1]-t.at[0], other.at[1]-other.at[0])
	return math.Abs(t.at[0]-other.at[0])+math.Abs(t.at[1]-other.at[1]) < 0.4*span && math.Abs(t.at[2]-other.at[2]) < 0.45
}

// descend is Nelder and Mead's method, with the trials clamped to the family's box. Its first step and
// its tolerance are shares of the circle's span.
func (f *family) descend(start [3]float64, step, tolerance float64, value func([3]float64) float64) trial {
	span := start[1] - start[0]
	scale, limit := [3]float64{span, span, 1}, [3]float64{f.length(), f.length(), 1}
	try := func(at [3]float64) trial {
		for i := range at {
			at[i] = max(0, min(at[i], limit[i]))
		}
		return trial{at, value(at)}
	}
	simplex := append(make([]trial, 0, 4), try(start))
	for i := range start {
		if i == 1 && f.start != nil {
			continue
		}
		at := start
		if at[i] += step * scale[i]; at[i] > limit[i] || at[i] < 0 {
			at[i] = start[i] - step*scale[i]
		}
		simplex = append(simplex, try(at))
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
