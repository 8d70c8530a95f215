// Package earth gives the pressures of soil and water on a wall, at rest and in an earthquake
// (Code 889, §3-6 and §3-7).
//
// Units are metres, kilonewtons and kilopascals. Forces are for one metre of wall.
package earth

import "math"

// An Angle is held as its sine and cosine, so that the coefficients need no trigonometry.
type Angle struct{ Sin, Cos float64 }

// Degrees returns the angle of so many degrees.
func Degrees(d float64) Angle {
	sin, cos := math.Sincos(d * math.Pi / 180)
	return Angle{sin, cos}
}

// Atan returns the angle that has a tangent.
func Atan(tangent float64) Angle {
	cos := 1 / math.Sqrt(1+tangent*tangent)
	return Angle{tangent * cos, cos}
}

// Plus returns the sum of two angles.
func (a Angle) Plus(b Angle) Angle {
	return Angle{a.Sin*b.Cos + a.Cos*b.Sin, a.Cos*b.Cos - a.Sin*b.Sin}
}

// Minus returns a less b.
func (a Angle) Minus(b Angle) Angle { return a.Plus(Angle{-b.Sin, b.Cos}) }

// Tan returns the tangent.
func (a Angle) Tan() float64 { return a.Sin / a.Cos }

// A Wedge is cohesionless soil against a wall. Every angle must be set, if only to Degrees(0).
type Wedge struct {
	Friction     Angle // φ
	WallFriction Angle // δ, which is negative for passive pressure
	Back         Angle // Ψ, from the vertical; negative where the wall leans over the soil
	Ground       Angle // β
}

// Active returns Mononobe and Okabe's K_a (eq. 3-15) for a seismic coefficient k = tan θ, which at 0 is
// Coulomb's. It is false where no wedge stands, as when φ − β − θ < 0.
func (w *Wedge) Active(k float64) (float64, bool) {
	// Each sine or cosine that holds θ is divided by cos θ, which then cancels.
	face, thrust, ground := w.Friction.Minus(w.Back), w.WallFriction.Plus(w.Back), w.Friction.Minus(w.Ground)
	standing, inclined := ground.Sin-k*ground.Cos, thrust.Cos-k*thrust.Sin
	if standing < 0 || inclined <= 0 {
		return 0, false
	}
	root := math.Sqrt(w.Friction.Plus(w.WallFriction).Sin * standing / (inclined * w.Back.Minus(w.Ground).Cos))
	// A face that leans flatter than the soil's repose carries nothing.
	ratio := max(0, face.Cos+k*face.Sin) / (w.Back.Cos * (1 + root))
	return ratio * ratio / inclined, root >= 0
}

// Passive returns K_p (eq. 3-18, with a minus before the root where the code prints a plus). It is false
// where the ground fails by itself, or no plane gives a finite resistance.
func (w *Wedge) Passive(k float64) (float64, bool) {
	face, thrust, ground := w.Friction.Plus(w.Back), w.WallFriction.Plus(w.Back), w.Friction.Plus(w.Ground)
	standing, inclined := ground.Sin-k*ground.Cos, thrust.Cos+k*thrust.Sin
	root := math.Sqrt(w.Friction.Minus(w.WallFriction).Sin * standing / (inclined * w.Back.Minus(w.Ground).Cos))
	if standing < 0 || inclined <= 0 || !(root < 1) {
		return 0, false
	}
	ratio := (face.Cos + k*face.Sin) / (w.Back.Cos * (1 - root))
	return ratio * ratio / inclined, true
}

// ApparentCoefficient returns k′ (eq. 3-21) for a layer below the residual water level, from the total
// and the effective vertical stress at its top and its bottom, surcharge included.
func ApparentCoefficient(k, totalTop, totalBottom, effectiveTop, effectiveBottom float64) float64 {
	return k * (totalTop + totalBottom) / (effectiveTop + effectiveBottom)
}

// ClayActive returns the active pressure of clay under an overburden Σγh and a surcharge (eq. 3-11, 3-19
// and 3-20). It is negative in the tension zone, where the caller takes none. It is false where the clay
// cannot carry its own inertia.
func ClayActive(overburden, surcharge, cohesion, k float64) (float64, bool) {
	square := 1 - (overburden+2*surcharge)*k/(2*cohesion)
	if !(square > 0) {
		return 0, false
	}
	tanZeta := math.Sqrt(square)
	return (overburden+surcharge)*(1+k/tanZeta) - cohesion*(tanZeta+1/tanZeta), true
}

// ClayPassive returns the passive pressure of clay (eq. 3-12, with +2c where the code prints −2c).
func ClayPassive(overburden, surcharge, cohesion float64) float64 {
	return overburden + surcharge + 2*cohesion
}

// Westergaard returns the force of the dynamic pressure ⅞ k γ √(H y) (eq. 3-24) from the surface down to
// y, in a fluid H deep, and the height of that force above y.
func Westergaard(k, unitWeight, depth, y float64) (force, height float64) {
	if y <= 0 || depth <= 0 {
		return 0, 0
	}
	return 7.0 / 12 * k * unitWeight * y * math.Sqrt(depth*y), 0.4 * y
}

// CellFactor is the share of Westergaard's pressure that acts inside a cell of water (eq. 3-27).
func CellFactor(length, depth float64) float64 { return min(1, length/(1.5*depth)) }
