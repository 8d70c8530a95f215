package source

import "math"

// elasticity is μ/(λ + μ) for a Poisson's ratio of 1/4.
const elasticity = 0.5

// An okada is a rectangular dislocation in Okada's (1985) axes: x runs along the strike from one end,
// y lies to its left, and the origin is above the bottom edge.
type okada struct {
	length, width, depth float64 // the depth is the bottom edge's
	sin, cos             float64 // of the dip
	strike, dip, tensile float64 // the slip's parts
}

func sinCosDip(degrees float64) (sin, cos float64) {
	if sin, cos = math.Sincos(degrees * degree); math.Abs(cos) < 1e-6 {
		return math.Copysign(1, sin), 0
	}
	return sin, cos
}

// uplift returns the vertical displacement of the free surface, in Chinnery's notation (eq. 24).
func (o okada) uplift(x, y float64) float64 {
	p, q := y*o.cos+o.depth*o.sin, y*o.sin-o.depth*o.cos
	return (o.corner(x, p, q) - o.corner(x, p-o.width, q) - o.corner(x-o.length, p, q) + o.corner(x-o.length, p-o.width, q)) / (2 * math.Pi)
}

// corner returns u_z of eqs. 25 to 27 at one corner, with the paper's rules for its singular points.
func (o okada) corner(xi, eta, q float64) float64 {
	r := math.Sqrt(xi*xi + eta*eta + q*q)
	yTilde, dTilde := eta*o.cos+q*o.sin, eta*o.sin-q*o.cos
	perEta, perXi, perD := inverse(r+eta), inverse(r+xi), inverse(r+dTilde)
	var theta float64
	if q != 0 {
		theta = math.Atan(xi * eta / (q * r))
	}
	i4, i5 := -elasticity*q*perD, -elasticity*xi*o.sin*perD // eq. 29, for a vertical fault
	if o.cos != 0 {                                         // eq. 28
		i4, i5 = 0, 0
		if o.strike != 0 && perEta > 0 && perD > 0 {
			i4 = elasticity / o.cos * (math.Log(r+dTilde) - o.sin*math.Log(r+eta))
		}
		if x := math.Sqrt(xi*xi + q*q); xi != 0 {
			i5 = elasticity * 2 / o.cos * math.Atan((eta*(x+q*o.cos)+x*(r+x)*o.sin)/(xi*(r+x)*o.cos))
		}
	}
	qr := q * inverse(r)
	return -o.strike*(dTilde*qr*perEta+q*o.sin*perEta+i4*o.sin) -
		o.dip*(dTilde*qr*perXi+o.sin*theta-i5*o.sin*o.cos) +
		o.tensile*(yTilde*qr*perXi+o.cos*(xi*qr*perEta-theta)-i5*o.sin*o.sin)
}

func inverse(x float64) float64 {
	if x > 0 {
		return 1 / x
	}
	return 0
}
