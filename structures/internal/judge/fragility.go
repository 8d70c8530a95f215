package judge

import (
	"math"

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

// exceedance fits a lognormal to the mean and deviation of the responses at one intensity (Code 889,
// eq. 7-2 to 7-4). Each response is the median of a lognormal scatter of its own. One that is infinite
// is a collapse, and is counted apart, as is one of zero.
func exceedance(responses []float64, scatter float64, limits structures.DamageLimits) (chance [3]float64) {
	var lost, moved, mean, square float64
	for _, r := range responses {
		switch {
		case !(r < 3*limits[2]): // so far past collapse that it would only skew the fit
			lost++
		case r > 0:
			moved, mean, square = moved+1, mean+r, square+r*r
		}
	}
	for i, limit := range limits {
		chance[i] = lost
		if moved > 0 {
			beta2 := max(1e-12, math.Log(square*moved/(mean*mean))+scatter*scatter)
			alpha := math.Log(mean/moved) + scatter*scatter/2 - beta2/2
			chance[i] += moved * distuv.UnitNormal.Survival((math.Log(limit)-alpha)/math.Sqrt(beta2))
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

// SlidingFragility returns the curves of a rigid block from a sample of its yield coefficients. Its slip
// is Jibson's, or the mean of Newmark's under the earthquakes' records, scaled, where that is greater.
func SlidingFragility(yields []float64, limits structures.DamageLimits, quakes []structures.Earthquake) structures.Fragility {
	f := structures.Fragility{Intensity: structures.SurfacePGA, Levels: accelerations, Assumptions: []string{
		"a rigid block on firm ground, with the scatter of Jibson's formula",
	}}
	recorded := slipUnderRecords(quakes)
	responses := make([]float64, len(yields))
	for _, pga := range accelerations {
		for i, yield := range yields {
			switch {
			case !(yield > 0):
				responses[i] = math.Inf(1)
			case yield >= pga:
				responses[i] = 0
			default:
				responses[i] = max(*sliding.Jibson(1, pga/yield).Displacement, pga*recorded(yield/pga))
			}
		}
		f.Exceedance = rising(f.Exceedance, exceedance(responses, sliding.JibsonDeviation*math.Ln10, limits))
	}
	return f
}

// slipUnderRecords returns the mean slip under the records scaled to a peak of 1 g, by the ratio of the
// yield to the peak. Scaling a record and the yield together scales the slip alike.
func slipUnderRecords(quakes []structures.Earthquake) func(ratio float64) float64 {
	const steps = 20
	var table [steps + 1]float64
	if i := Preceding(quakes); i >= 0 {
		for _, motion := range quakes[i].Motions {
			peak := 0.0
			for _, a := range motion.Acceleration {
				peak = max(peak, math.Abs(a))
			}
			for step := 0; step < steps && peak > 0; step++ {
				slip := max(sliding.Newmark(motion, peak*max(float64(step), 0.1)/steps))
				table[step] += slip / peak / float64(len(quakes[i].Motions))
			}
		}
	}
	return func(ratio float64) float64 {
		step, share := math.Modf(min(ratio, 0.999) * steps)
		return table[int(step)]*(1-share) + table[int(step)+1]*share
	}
}

// TsunamiFragility returns curves from each sample's worst ratio of load to resistance, in tsunamis of
// every depth that are like the worst of those given.
func TsunamiFragility(given []structures.Tsunami, ratios func(structures.Tsunami) []float64) structures.Fragility {
	f := structures.Fragility{Intensity: structures.TsunamiDepth, Levels: depths, Assumptions: []string{
		"screening: degrees II, III and IV begin where the load is 1, 1.2 and 1.5 times the resistance",
		"every depth has the worst Froude number and drawdown among the scenarios, and meets an undamaged structure",
	}}
	for _, depth := range depths {
		var chance [3]float64
		if n := len(f.Exceedance); depth > 0 && f.Exceedance[n-1][2] < 1 {
			chance = exceedance(ratios(scaled(given, depth)), 0, TsunamiLimits)
		}
		f.Exceedance = rising(f.Exceedance, chance)
	}
	return f
}

// scaled returns a tsunami of a depth that is as high, as fast and as far drawn down, for its depth, as
// the worst of those given in each respect. Its Froude number is at most 1.5, as in Code 859, and is 1 if
// none of them flows at all.
func scaled(given []structures.Tsunami, depth float64) structures.Tsunami {
	celerity := math.Sqrt(9.81 * depth)
	t := structures.Tsunami{SeaLevel: given[0].SeaLevel, Depth: depth, Elevation: given[0].SeaLevel + depth}
	for _, like := range given {
		if like.Missing != "" || like.Depth <= 0 {
			continue
		}
		elevation := max(like.SeaLevel, like.Elevation-like.Depth) + depth
		trough := 2*like.SeaLevel - elevation
		if like.Trough != nil {
			trough = like.SeaLevel - (like.SeaLevel-*like.Trough)*depth/like.Depth
		}
		t.Elevation, t.Trough = max(t.Elevation, elevation), new(min(Or(t.Trough, trough), trough))
		t.Velocity = max(t.Velocity, min(1.5*celerity, like.Velocity*math.Sqrt(depth/like.Depth)))
	}
	if t.Trough == nil {
		t.Velocity = celerity
	}
	return t
}
