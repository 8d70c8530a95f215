// Package tsunami implements Code 859: run-up, the energy grade line, its zoning over a terrain, and
// the loads of the flow.
//
// Units are metres, seconds, kilograms, kilonewtons, kilopascals and degrees. Run-up and the heights of
// a profile are measured from the reference sea level: mean high water plus sea-level rise (§2-1-3).
package tsunami

import "math"

const gravity = 9.81

// OffshoreDepth is the depth at which a Wave is given.
const OffshoreDepth = 100.0

// A Wave is a tsunami at 100 m depth.
type Wave struct {
	Amplitude float64
	Period    float64 // 0 if not known
}

// SurfSimilarity returns ξ₁₀₀ (eq. 2-4) for a wave that runs up a shelf of the given mean slope.
func SurfSimilarity(w Wave, slope float64) float64 {
	return w.Period * slope * math.Sqrt(gravity/(2*math.Pi*w.Amplitude))
}

// runupRatio returns R/H (eq. 2-5).
func runupRatio(xi float64) float64 {
	switch {
	case xi <= 0.6:
		return 1.5
	case xi <= 6:
		return 2.5*math.Log10(xi) + 2.05
	case xi <= 20:
		return 4
	case xi <= 100:
		return 6.80 - 2.15*math.Log10(xi)
	}
	return 2.5
}

// Runup returns the run-up of a wave on a shelf of the given mean slope (§2-2-4), and the period that
// gave it. An unknown period is the worse of 20 and 40 minutes.
func Runup(w Wave, slope float64) (runup, period float64) {
	if w.Period > 0 {
		return w.Amplitude * runupRatio(SurfSimilarity(w, slope)), w.Period
	}
	short, shortPeriod := Runup(Wave{w.Amplitude, 20 * 60}, slope)
	long, longPeriod := Runup(Wave{w.Amplitude, 40 * 60}, slope)
	if long > short {
		return long, longPeriod
	}
	return short, shortPeriod
}
