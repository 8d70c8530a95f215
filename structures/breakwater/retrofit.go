package breakwater

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// Measures returns the ways to strengthen the mound. Stone that is added is like the first layer's.
func (s *Section) Measures() []structures.Measure {
	crest, left, right := s.plateau()
	seaToe, front := s.outline(faces[0])
	harbourToe, back := s.outline(faces[1])
	// heap covers the mound with a trapezoid, given its top and the run of each side for a unit of fall.
	heap := func(top, from, to, seaRun, harbourRun float64) (structures.Section, float64) {
		fall := top - s.Base
		return s.covered(slope.Line{{from - seaRun*fall, s.Base}, {from, top}, {to, top}, {to + harbourRun*fall, s.Base}})
	}
	measures := []structures.Measure{
		{Name: "berm", SizeUnit: "m", Sizes: []float64{4, 8, 16}, QuantityUnit: "m3", Apply: func(width float64) (structures.Section, float64) {
			level := (crest + max(seaToe[1], harbourToe[1])) / 2
			return heap(level, s.reach(faces[0], level)-width, s.reach(faces[1], level)+width, 1/front, 1/back)
		}},
		// The size is what is added to each face's run: 0.5 turns 1:2 into 1:2.5.
		{Name: "flatter_slope", SizeUnit: "m/m", Sizes: []float64{0.5, 1, 1.5}, QuantityUnit: "m3", Apply: func(run float64) (structures.Section, float64) {
			return heap(crest, left, right, 1/front+run, 1/back+run)
		}},
		{Name: "raised_crest", SizeUnit: "m", Sizes: []float64{1, 2, 4, 6}, QuantityUnit: "m3", Apply: func(rise float64) (structures.Section, float64) {
			return heap(crest+rise, left, right, 1/front, 1/back)
		}},
	}
	if s.Armour == nil {
		return measures
	}
	// The size multiplies a unit's mass. The new cover is two units thick, on both faces and the crest.
	girth := math.Hypot(left-seaToe[0], crest-seaToe[1]) + right - left + math.Hypot(harbourToe[0]-right, crest-harbourToe[1])
	return append(measures, structures.Measure{
		Name: "heavier_armour", SizeUnit: "×", Sizes: []float64{2, 4, 8}, QuantityUnit: "m3",
		Apply: func(times float64) (structures.Section, float64) {
			changed, armour := *s, *s.Armour
			armour.Mass = min(armour.Mass*times, 1e6)
			changed.Armour = &armour
			return &changed, girth * 2 * math.Cbrt(armour.Mass/judge.Or(armour.Density, 2650))
		},
	})
}

// reach returns the distance at which a face first falls to an elevation.
func (s *Section) reach(f face, elevation float64) float64 {
	profile := s.profile(f)
	i := slices.IndexFunc(profile, func(p [2]float64) bool { return p[1] <= elevation })
	upper, lower := profile[i-1], profile[i]
	return upper[0] + (lower[0]-upper[0])*(upper[1]-elevation)/(upper[1]-lower[1])
}

// covered returns a copy whose surface is the higher of its own and a shape, and the area that this adds.
// The sea bed reaches as far beyond the new toes as it did beyond the old.
func (s *Section) covered(shape slope.Line) (structures.Section, float64) {
	old := s.surface()
	var xs []float64
	for _, p := range slices.Concat(old, shape) {
		xs = append(xs, p[0])
	}
	slices.Sort(xs)
	xs = slices.Compact(xs)
	var surface slope.Line
	area, from, to := 0.0, math.Inf(1), math.Inf(-1)
	for i := 1; i < len(xs); i++ {
		a, b := xs[i-1], xs[i]
		oldA, shapeA := old.At(a), shape.At(a)
		oldB, shapeB := 2*old.At((a+b)/2)-oldA, 2*shape.At((a+b)/2)-shapeA // from the left, in case of a step
		surface = append(surface, [2]float64{a, max(oldA, shapeA)})
		overA, overB := shapeA-oldA, shapeB-oldB
		if overA*overB < 0 {
			share := overA / (overA - overB)
			cross := a + share*(b-a)
			surface = append(surface, [2]float64{cross, oldA + share*(oldB-oldA)})
			area += (max(overA, 0)*(cross-a) + max(overB, 0)*(b-cross)) / 2
			from, to = min(from, cross), max(to, cross)
		} else if overA+overB > 0 {
			area += (overA + overB) / 2 * (b - a)
		}
		surface = append(surface, [2]float64{b, max(oldB, shapeB)})
	}
	seaToe, _ := s.outline(faces[0])
	harbourToe, _ := s.outline(faces[1])
	first, last := old[0], old[len(old)-1]
	first[0], last[0] = min(xs[0], first[0]-max(0, seaToe[0]-from)), max(xs[len(xs)-1], last[0]+max(0, to-harbourToe[0]))

	changed := *s
	changed.Layers = slices.Clone(s.Layers)
	changed.Layers[0].Top = simplified(slices.Concat(slope.Line{first}, surface, slope.Line{last}))
	return &changed, area
}

// simplified rounds a line to the millimetre, and drops the points that lie on a straight.
func simplified(line slope.Line) slope.Line {
	var out slope.Line
	for _, p := range line {
		p = [2]float64{math.Round(p[0]*1e3) / 1e3, math.Round(p[1]*1e3) / 1e3}
		if n := len(out); n >= 2 {
			a, b := out[n-2], out[n-1]
			if math.Abs((b[0]-a[0])*(p[1]-a[1])-(b[1]-a[1])*(p[0]-a[0])) <= 2e-3*math.Hypot(p[0]-a[0], p[1]-a[1]) {
				out = out[:n-1]
			}
		}
		out = append(out, p)
	}
	return out
}
