package pile

import "math"

// In this file z is the depth in a uniform deposit, b the pile's diameter, y its deflection, and p the
// soil's resistance for each metre of pile. Equation numbers are those of Abedian 2018.

// ultimate returns p_u under static load.
func (l Layer) ultimate(z, b float64) float64 {
	c := l.Strength
	switch l.Model {
	case Sand:
		a, _ := sandFactors(z/b, false)
		return a * l.sandWedge(z, b)
	case StiffClayFreeWater: // (3-25, 3-26)
		return min(2*c*b+l.UnitWeight*b*z+2.83*c*z, 11*c*b)
	default: // (3-21, 3-22)
		return min(3+l.UnitWeight*z/c+0.5*z/b, 9) * c * b
	}
}

// curve returns p as a function of y ≥ 0.
func (l Layer) curve(z, b float64, cycles int) func(y float64) float64 {
	switch {
	case l.Model == SoftClay:
		return l.softClay(z, b, cycles > 1)
	case l.Model == StiffClay:
		return l.stiffClay(z, b, max(cycles, 1))
	case l.Model == StiffClayFreeWater && cycles > 1:
		return l.cyclicClayInWater(z, b)
	case l.Model == StiffClayFreeWater:
		return l.staticClayInWater(z, b)
	case l.Model == Sand:
		return l.sand(z, b, cycles > 1)
	}
	return func(y float64) float64 { return l.Modulus * y }
}

// softClay is Matlock's curve (3-24). Under cycles it stops at 0.72 p_u, and above the depth z_r where
// wedge failure ends it then falls to 0.72 p_u z/z_r at 15 y₅₀.
func (l Layer) softClay(z, b float64, cyclic bool) func(float64) float64 {
	pu, y50 := l.ultimate(z, b), 2.5*l.Strain*b
	zr := 6 * l.Strength * b / (l.UnitWeight*b + 0.5*l.Strength)
	return func(y float64) float64 {
		share := min(0.5*math.Cbrt(y/y50), 1)
		if cyclic {
			fallen := min(max((y/y50-3)/12, 0), 1)
			share = min(share, 0.72*(1-fallen*(1-min(z/zr, 1))))
		}
		return share * pu
	}
}

// stiffClay is Welch and Reese's curve (3-34). N cycles add 9.6 (p/p_u)⁴ y₅₀ log N to the deflection.
func (l Layer) stiffClay(z, b float64, cycles int) func(float64) float64 {
	pu, y50 := l.ultimate(z, b), 2.5*l.Strain*b*(1+9.6/16*math.Log10(float64(cycles)))
	return func(y float64) float64 { return pu * min(0.5*math.Sqrt(math.Sqrt(y/y50)), 1) }
}

// staticClayInWater is the curve of Reese et al. 1975 (3-27 to 3-33), which softens.
func (l Layer) staticClayInWater(z, b float64) func(float64) float64 {
	pc, y50, a := l.ultimate(z, b), l.Strain*b, 0.2+0.4*math.Tanh(0.62*z/b)
	return func(y float64) float64 {
		curved := min(y/y50, 6*a)
		past := max(curved/a-1, 0)
		share := 0.5*math.Sqrt(curved) - 0.055*past*math.Sqrt(math.Sqrt(past)) - 0.0625*(min(y/y50, 18*a)-curved)
		return min(l.Subgrade*z*y, max(share, 0)*pc)
	}
}

// cyclicClayInWater is the same authors' curve for repeated load.
func (l Layer) cyclicClayInWater(z, b float64) func(float64) float64 {
	pc, y50, a := l.ultimate(z, b), l.Strain*b, 0.2+0.1*math.Tanh(1.5*z/b)
	yp := 4.1 * a * y50
	return func(y float64) float64 {
		curved := min(y, 0.6*yp)
		off := math.Abs(curved/(0.45*yp) - 1)
		share := a*(1-off*off*math.Sqrt(off)) - 0.085*(min(y, 1.8*yp)-curved)/y50
		return min(l.Subgrade*z*y, max(share, 0)*pc)
	}
}

// sand is the curve of Reese et al. 1974: k z y, a parabola to b/60, a line to 3b/80, then constant.
func (l Layer) sand(z, b float64, cyclic bool) func(float64) float64 {
	factorA, factorB := sandFactors(z/b, cyclic)
	ps := l.sandWedge(z, b)
	ym, yu := b/60, 3*b/80
	m := (factorA - factorB) / (yu - ym)
	n := factorB / (m * ym)
	return func(y float64) float64 {
		share := factorB + m*(min(y, yu)-ym)
		if y < ym {
			share = factorB * math.Exp(math.Log(y/ym)/n)
		}
		return min(l.Subgrade*z*y, share*ps)
	}
}

// sandWedge returns p_s, the lesser of the wedge (3-36) and the flow round the pile (3-37).
func (l Layer) sandWedge(z, b float64) float64 {
	const k0 = 0.4
	phi := radians(l.Friction)
	alpha, beta := phi/2, math.Pi/4+phi/2
	tanPhi, tanAlpha, tanBeta, sinBeta := math.Tan(phi), math.Tan(alpha), math.Tan(beta), math.Sin(beta)
	tanRest := math.Tan(beta - phi)
	ka, tan4 := tanRest*tanRest, tanBeta*tanBeta*tanBeta*tanBeta
	wedge := k0*z*tanPhi*sinBeta/(tanRest*math.Cos(alpha)) + tanBeta*(b+z*tanBeta*tanAlpha)/tanRest +
		k0*z*tanBeta*(tanPhi*sinBeta-tanAlpha) - ka*b
	flow := b * (ka*(tan4*tan4-1) + k0*tanPhi*tan4)
	return l.UnitWeight * z * min(wedge, flow)
}

// sandTable holds z/b, then A and B for static load, then A and B for cyclic load (COM624P).
var sandTable = [][5]float64{
	{0.0, 2.90, 2.20, 0.75, 0.50},
	{0.5, 2.54, 1.85, 0.91, 0.71},
	{1.0, 2.13, 1.56, 1.06, 0.84},
	{1.5, 1.77, 1.26, 1.08, 0.86},
	{2.0, 1.48, 1.05, 1.01, 0.82},
	{2.5, 1.24, 0.88, 0.97, 0.78},
	{3.0, 1.04, 0.70, 0.93, 0.69},
	{4.0, 0.88, 0.54, 0.88, 0.56},
	{5.0, 0.88, 0.50, 0.88, 0.55},
}

func sandFactors(diameters float64, cyclic bool) (a, b float64) {
	column, i := 1, 1
	if cyclic {
		column = 3
	}
	for i < len(sandTable)-1 && diameters > sandTable[i][0] {
		i++
	}
	above, below := sandTable[i-1], sandTable[i]
	t := min((diameters-above[0])/(below[0]-above[0]), 1)
	return lerp(above[column], below[column], t), lerp(above[column+1], below[column+1], t)
}

func lerp(from, to, t float64) float64 { return from + t*(to-from) }
