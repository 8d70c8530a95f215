package slope

import (
	"math"
	"slices"
)

// A family is all the circles that a search may try. A trial names one by the distances of its two ends
// along the surface, and by its bulge: 0 is the shallowest circle allowed between them, 1 the deepest.
// Every limit on depth is thus a side of a box, along which a descent can slide.
type family struct {
	surface     Line
	along       []float64 // the distance along the surface to each point
	base, depth float64
	under       [][2]float64
	// floors are the boundaries between soils. A circle through a weak layer is worst where it just
	// touches the firmer one below.
	floors []Line
	start  *float64 // the distance to the upper end, if it is fixed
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
	left, right := f.surface[0][0], f.surface[len(f.surface)-1][0]
	for _, layer := range s.Layers[1:] {
		f.floors = append(f.floors, slices.Concat(Line{{left, layer.Top[0][1]}}, layer.Top, Line{{right, layer.Top.At(math.Inf(1))}}))
	}
	for _, band := range search.Liquefied {
		f.floors = append(f.floors, Line{{left, band.Bottom}, {right, band.Bottom}})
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

// circle returns a trial's circle, or false if none fits between its ends. Given a floor, it is the one
// that touches that floor, whatever the bulge.
func (f *family) circle(at [3]float64, floor Line) (circle, bool) {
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
	if floor != nil {
		reach = math.Inf(1)
		for i, p := range floor[1:] {
			if offset := c.touching(floor[i], p, -1e-4); offset > deepest && offset < shallowest && (offset > reach || math.IsInf(reach, 1)) {
				reach = offset
			}
		}
		deepest, shallowest = reach, min(reach, shallowest)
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
	const mostStations = 70 // a surveyed surface has a point every metre
	for gap := max(height/8, f.length()/1e4); ; gap *= 1.5 {
		kept := all[:1]
		for _, d := range all {
			if d-kept[len(kept)-1] > gap {
				kept = append(kept, d)
			}
		}
		if all = kept; len(all) <= mostStations {
			return all
		}
	}
}

// spans returns the distances of the lower and upper ends that a scan tries: every pair of stations, and
// a few pairs about each face, which may be too short for the stations to resolve.
func (f *family) spans() [][2]float64 {
	var spans [][2]float64
	if f.start != nil {
		for reach := f.length(); reach > 0.02; reach /= 1.6 {
			spans = append(spans, [2]float64{max(0, *f.start-reach), *f.start})
		}
		return spans
	}
	stations := f.stations()
	for i, lower := range stations {
		for _, upper := range stations[i+1:] {
			spans = append(spans, [2]float64{lower, upper})
		}
	}
	for i, top := range f.surface[1:] {
		foot, crest, rise := f.along[i], f.along[i+1], top[1]-f.surface[i][1]
		if rise <= 0 || len(f.under) > 0 {
			continue
		}
		for _, behind := range [3]float64{0, 0.3, 0.8} {
			spans = append(spans, [2]float64{foot, min(crest+behind*rise, f.length())})
		}
	}
	return spans
}
