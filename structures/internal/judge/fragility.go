package judge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/sliding"
)

// Samples is how many sets of a section's variables stand behind a fragility curve.
const Samples = 100

// The intensities at which curves are given.
var (
	accelerations = []float64{0, 0.025, 0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8, 1, 1.25, 1.5, 2}
	depths        = []float64{0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9, 10, 12, 15, 20, 30}
)

// exceedance returns the chance of passing each limit, as the mean over the responses at one intensity.
// Each is the median of a lognormal with a scatter, so a greater response never lowers a chance, as it
// can in one lognormal fitted to them all (Code 889, eq. 7-2 to 7-4). An infinite one is a collapse.
func exceedance(responses []float64, scatter float64, limits structures.DamageLimits) (chance [3]float64) {
	for i, limit := range limits {
		for _, r := range responses {
			switch {
			case math.IsNaN(r):
				chance[i]++
			case r > 0:
				chance[i] += distuv.UnitNormal.CDF(math.Log(r/limit) / scatter)
			}
		}
		chance[i] /= float64(len(responses))
	}
	return chance
}

// rising appends the next chances to a curve, which may not fall.
func rising(curve [][3]float64, next [3]float64) [][3]float64 {
	for i := range next {
		if len(curve) > 0 {
			next[i] = max(next[i], curve[len(curve)-1][i])
		}
	}
	return append(curve, next)
}

// A Yielder returns a mass's yield coefficient for one sample of its variables, with a factor on all that resists.
type Yielder func(values []float64, strength float64) float64

// yields returns the coefficients that stand for one sample. A sample that barely stands would be lost in every event or
// in few, by a hair, and so make the curves jump. It is split by the error of the model into nine that are equally likely.
func (y Yielder) yields(values []float64) []float64 {
	const barely, parts = 0.04, 9
	if whole := y(values, 1); whole >= barely {
		return []float64{whole}
	}
	split := make([]float64, parts)
	for i := range split {
		split[i] = y(values, math.Exp(modelScatter*distuv.UnitNormal.Quantile((float64(i)+0.5)/parts)))
	}
	return split
}

// SlidingFragility returns the curves of a mass of a height from some samples of its variables.
func SlidingFragility(samples [][]float64, y Yielder, height float64, limits structures.DamageLimits, quakes []structures.Earthquake) structures.Fragility {
	curve := sliding.NewCurve(height, quakes, Preceding(quakes))
	f := structures.Fragility{Intensity: structures.SurfacePGA, Levels: accelerations, Assumptions: curve.Assumptions}
	chances := make([][3]float64, len(accelerations))
	var responses []float64
	for _, values := range samples {
		yields := y.yields(values)
		for level, pga := range accelerations {
			responses = responses[:0]
			for _, yield := range yields {
				responses = append(responses, curve.Slip(yield, pga))
			}
			for degree, chance := range exceedance(responses, curve.Deviation, limits) {
				chances[level][degree] += chance
			}
		}
	}
	for _, sum := range chances {
		n := float64(len(samples))
		f.Exceedance = rising(f.Exceedance, [3]float64{sum[0] / n, sum[1] / n, sum[2] / n})
	}
	return f
}

// Lost returns the curves of a structure that fails at rest, which are 1 at every intensity.
func Lost(intensity string) structures.Fragility {
	levels := accelerations
	if intensity == structures.TsunamiDepth {
		levels = depths
	}
	return structures.Fragility{
		Intensity: intensity, Levels: levels, Exceedance: slices.Repeat([][3]float64{{1, 1, 1}}, len(levels)), Assumptions: []string{FailsAtRest},
	}
}

// modelScatter is the deviation of the logarithm of a ratio of load to resistance, for the error of the model.
const modelScatter = 0.05

// TsunamiFragility returns curves from each sample's worst ratio of load to resistance, in tsunamis of
// every depth that are like the worst of those given.
func TsunamiFragility(given []structures.Tsunami, ratios func(structures.Tsunami) []float64) structures.Fragility {
	f := structures.Fragility{Intensity: structures.TsunamiDepth, Levels: depths, Assumptions: []string{
		"screening: degrees II, III and IV begin where the load is 1, 1.2 and 1.5 times the resistance",
		"every depth has a Froude number of 1 to 1.5 and a drawdown of at least its height, more if a scenario has more, and meets an undamaged structure",
	}}
	for _, depth := range depths {
		var chance [3]float64
		if n := len(f.Exceedance); depth > 0 && f.Exceedance[n-1][2] < 1 {
			chance = exceedance(ratios(scaled(given, depth)), modelScatter, TsunamiLimits)
		}
		f.Exceedance = rising(f.Exceedance, chance)
	}
	return f
}

// scaled returns a tsunami of a depth, on the highest ground of those given. It is as fast as the fastest
// of them, with a Froude number from 1 to Code 859's 1.5. Its trough is as far down as the lowest of theirs,
// to twice its depth, and at least as far as its crest is up. No scenario's own depth enters, for a deeper
// one would then seem the milder.
func scaled(given []structures.Tsunami, depth float64) structures.Tsunami {
	sea := given[0].SeaLevel
	ground, velocity, drawdown := sea, 0.0, 0.0
	for _, like := range given {
		if like.Missing != "" || like.Depth <= 0 {
			continue
		}
		ground, velocity = max(ground, like.SeaLevel, like.Elevation-like.Depth), max(velocity, like.Velocity)
		drawdown = max(drawdown, like.SeaLevel-Or(like.Trough, like.SeaLevel))
	}
	celerity := math.Sqrt(9.81 * depth)
	return structures.Tsunami{
		SeaLevel: sea, Depth: depth, Elevation: ground + depth, Velocity: max(celerity, min(velocity, 1.5*celerity)),
		Trough: new(sea - max(ground+depth-sea, min(drawdown, 2*depth))),
	}
}
