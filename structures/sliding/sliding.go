// Package sliding estimates how far a rigid block slides in an earthquake (Code 889, §4-1-2). Its
// methods give sliding on firm ground: not tilt, and not movement on soft or liquefied ground.
package sliding

import (
	"fmt"
	"math"

	"github.com/portrisk/portrisk/structures"
)

const gravity = 9.80665

// The methods of an Estimate.
const (
	MethodNewmark      = "newmark"
	MethodRichardsElms = "richards_elms"
	MethodWhitmanLiao  = "whitman_liao"
	MethodJibson       = "jibson"
)

// An Estimate is the permanent displacement by one method.
type Estimate struct {
	Method string `json:"method"`
	Clause string `json:"clause"`
	// Displacement is nil where the method lacks data or is outside its range, and Reason says which.
	Displacement *float64 `json:"displacement_m"`
	Reason       string   `json:"reason,omitempty"`
}

// A Result holds every method's estimate for one block in one earthquake.
type Result struct {
	// Governing is Newmark's estimate for three records or more, and otherwise the greatest of all.
	Governing Estimate   `json:"governing"`
	Estimates []Estimate `json:"estimates"`
	// Records holds Newmark's displacement for each motion, in its worse direction.
	Records []float64 `json:"records_m,omitempty"`
}

// Displacement estimates the sliding of a block with a yield coefficient by every method that holds.
func Displacement(yield float64, e structures.Earthquake) Result {
	if reason := excluded(yield, e); reason != "" {
		return Result{Governing: Estimate{Clause: "Code 889, §4-1-2", Reason: reason}, Estimates: []Estimate{}}
	}
	var r Result
	newmark := Estimate{Method: MethodNewmark, Clause: "Code 889, §4-1-2", Reason: "there is no record of the surface motion"}
	for _, motion := range e.Motions {
		r.Records = append(r.Records, max(Newmark(motion, yield)))
	}
	if len(r.Records) > 0 {
		newmark.Displacement, newmark.Reason = new(OfSuite(r.Records)), ""
	}
	r.Estimates = []Estimate{
		newmark,
		RichardsElms(yield, e.SurfacePGA, e.SurfacePGV),
		WhitmanLiao(yield, e.SurfacePGA, e.SurfacePGV),
		Jibson(yield, e.SurfacePGA),
	}
	r.Governing = newmark
	if len(r.Records) >= leastSuite {
		return r
	}
	r.Governing = r.Estimates[len(r.Estimates)-1] // Jibson's needs the least, so its reason says the most
	for _, other := range r.Estimates {
		if other.Displacement != nil && (r.Governing.Displacement == nil || *other.Displacement > *r.Governing.Displacement) {
			r.Governing = other
		}
	}
	return r
}

func excluded(yield float64, e structures.Earthquake) string {
	switch {
	case e.Missing != "":
		return e.Missing
	case !(yield > 0):
		return "the structure fails with no shaking, so it has no yield acceleration"
	case e.Liquefies:
		return "the ground liquefies, and sliding blocks hold only on firm ground"
	}
	return ""
}

// The sizes from which a suite of records stands alone, and from which its mean does.
const (
	leastSuite = 3
	meanSuite  = 7
)

// OfSuite reduces the displacements under a suite of records to one: the mean of seven or more, and
// otherwise the greatest.
func OfSuite(displacements []float64) float64 {
	var sum, greatest float64
	for _, d := range displacements {
		sum, greatest = sum+d, max(greatest, d)
	}
	if len(displacements) >= meanSuite {
		return sum / float64(len(displacements))
	}
	return greatest
}

// Newmark returns the displacement of a block that slides one way only, under a motion as recorded
// and with its sign reversed. The yield coefficient must be above 0.
func Newmark(m structures.Motion, yield float64) (forward, reversed float64) {
	return slide(m, 1, yield), slide(m, -1, yield)
}

// slide integrates the acceleration in excess of the yield twice, by trapezoids.
func slide(m structures.Motion, sign, yield float64) float64 {
	var excess, velocity, displacement float64
	for _, a := range m.Acceleration {
		next := (sign*a - yield) * gravity
		if velocity == 0 {
			next = max(next, 0)
		}
		v := velocity + (excess+next)/2*m.Step
		if v <= 0 {
			v, next = 0, 0
		}
		displacement += (velocity + v) / 2 * m.Step
		excess, velocity = next, v
	}
	return displacement + velocity*velocity/(2*yield*gravity) // it coasts to rest if the record ends first
}

// RichardsElms returns the upper envelope d = 0.087 V² a_max³/a_t⁴ (Code 889, eq. 4-2), which holds
// for a_t/a_max from 0.3.
func RichardsElms(yield, pga, pgv float64) Estimate {
	return Estimate{Method: MethodRichardsElms, Clause: "Code 889, eq. 4-2"}.withPGV(yield, pga, pgv, 0.3, func(r float64) float64 {
		return 0.087 * pgv * pgv / (pga * gravity) / math.Pow(r, 4)
	})
}

// WhitmanLiao returns the mean d = 37 (V²/a_max) exp(−9.4 a_t/a_max) (Code 889, eq. 4-3), for
// a_t/a_max from 0.1.
func WhitmanLiao(yield, pga, pgv float64) Estimate {
	return Estimate{Method: MethodWhitmanLiao, Clause: "Code 889, eq. 4-3"}.withPGV(yield, pga, pgv, 0.1, func(r float64) float64 {
		return 37 * pgv * pgv / (pga * gravity) * math.Exp(-9.4*r)
	})
}

// RequiredYield returns the yield coefficient that keeps the displacement within a limit, by Whitman
// and Liao's design curve a_t/a_max = 0.66 − ln(d a_max/V²)/9.4 (Code 889, eq. 4-4). The ratio is
// kept within that curve's range, 0.1 to 1.
func RequiredYield(displacement, pga, pgv float64) float64 {
	return pga * min(1, max(0.1, 0.66-math.Log(displacement*pga*gravity/(pgv*pgv))/9.4))
}

// JibsonDeviation is the standard deviation of log₁₀ of the displacement about Jibson's median.
const JibsonDeviation = 0.51

// JibsonLeastYield is the yield coefficient at which the range of Jibson's formula starts.
const JibsonLeastYield = 0.05

// Jibson returns the median log₁₀ d[cm] = 0.215 + log₁₀((1 − r)^2.341 r^−1.438) with r = a_t/a_max
// (Jibson 2007, eq. 6). It was fitted to yield coefficients of 0.05 to 0.4, and is not used below them.
func Jibson(yield, pga float64) Estimate {
	e := Estimate{Method: MethodJibson, Clause: "Jibson 2007, eq. 6"}
	if yield < JibsonLeastYield && yield < pga {
		e.Reason = fmt.Sprintf("the yield coefficient %.3f is below the method's range, which starts at 0.05", yield)
		return e
	}
	return e.within(yield, pga, 0, func(r float64) float64 {
		return math.Pow(10, 0.215) * math.Pow(1-r, 2.341) * math.Pow(r, -1.438) / 100
	})
}

func (e Estimate) withPGV(yield, pga, pgv, leastRatio float64, formula func(ratio float64) float64) Estimate {
	if !(pgv > 0) {
		e.Reason = "the peak ground velocity is not known"
		return e
	}
	return e.within(yield, pga, leastRatio, formula)
}

// within closes an estimate with a formula of a_t/a_max, if that ratio is in its range.
func (e Estimate) within(yield, pga, leastRatio float64, formula func(ratio float64) float64) Estimate {
	switch ratio := yield / pga; {
	case ratio >= 1:
		e.Displacement = new(0.0)
	case ratio > 0 && ratio >= leastRatio:
		e.Displacement = new(formula(ratio))
	default:
		e.Reason = fmt.Sprintf("the yield acceleration is %.2f of the peak, below the method's range, which starts at %g", ratio, leastRatio)
	}
	return e
}
