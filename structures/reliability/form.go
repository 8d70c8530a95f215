package reliability

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/portrisk/portrisk/structures"
)

// A surface is one mode's limit state in the space of independent standard normals.
type surface struct {
	*joint
	states               structures.LimitStates
	mode                 int
	x, resistances, load []float64
}

func newSurface(states structures.LimitStates, j *joint, mode int) *surface {
	modes := len(states.Modes)
	return &surface{j, states, mode, make([]float64, len(j.variables)), make([]float64, modes), make([]float64, modes)}
}

func (s *surface) of(x []float64) (resistance, load float64) {
	s.states.Evaluate(x, s.resistances, s.load)
	return s.resistances[s.mode], s.load[s.mode]
}

func (s *surface) at(u []float64) (resistance, load float64) {
	s.values(u, s.x)
	return s.of(s.x)
}

// slopes returns the gradients of the resistance and the load.
func (s *surface) slopes(u []float64) (ofResistance, ofLoad []float64) {
	const h = 1e-4
	r, l := s.at(u)
	ofResistance, ofLoad = make([]float64, len(u)), make([]float64, len(u))
	for i, was := range u {
		u[i] += h
		moreR, moreL := s.at(u)
		u[i], ofResistance[i], ofLoad[i] = was, (moreR-r)/h, (moreL-l)/h
	}
	return ofResistance, ofLoad
}

func (s *surface) margin(u []float64) float64 {
	resistance, load := s.at(u)
	return resistance - load
}

// A plane touches a limit state at its design point, u = −β·α. With no α, the point is out of reach.
type plane struct {
	beta  float64
	alpha []float64
}

// search finds the point of the limit state nearest the origin. The gradients lead to one such point, but
// do not see a jump that lies nearer, so the search also looks around at that distance.
func (s *surface) search() plane {
	const nearer = 0.02
	p, last := s.iterate()
	if last != nil {
		return s.searchBySign(append(compass(len(last), true), last))
	}
	if p.beta <= nearer {
		return p
	}
	u := make([]float64, len(s.x))
	failing := slices.DeleteFunc(compass(len(u), false), func(direction []float64) bool {
		return s.margin(floats.ScaleTo(u, p.beta-nearer, direction)) >= 0
	})
	if jump := s.searchBySign(failing); jump.beta > 0 && jump.beta < p.beta {
		return jump
	}
	return p
}

// iterate is Hasofer and Lind's iteration with a line search (Zhang and Der Kiureghian 1995). If it does
// not converge, it returns the last point that it reached.
func (s *surface) iterate() (p plane, last []float64) {
	const iterations, tolerance, shortest = 50, 1e-3, 0.01
	u, step, trial := make([]float64, len(s.x)), make([]float64, len(s.x)), make([]float64, len(s.x))
	outOfReach := plane{beta: math.Copysign(mostBeta, s.margin(u))}
	for range iterations {
		margin := s.margin(u)
		alpha, ofLoad := s.slopes(u)
		floats.Sub(alpha, ofLoad)
		slope := floats.Norm(alpha, 2)
		if !(slope > 0) || math.IsNaN(margin) {
			break
		}
		floats.Scale(1/slope, alpha)
		beta := margin/slope - floats.Dot(alpha, u)
		// Keep to a sphere a little beyond the greatest index, where the variables still make sense.
		reach := math.Copysign(min(math.Abs(beta), mostBeta+0.5), beta)
		floats.ScaleTo(step, -reach, alpha)
		floats.Sub(step, u)
		if reach != beta && floats.Norm(u, 2) > mostBeta && margin*outOfReach.beta > 0 && floats.Norm(step, 2) < 1 {
			return outOfReach, nil
		}
		if math.Abs(margin/slope) < tolerance && floats.Norm(step, 2) < 10*tolerance {
			return plane{min(max(beta, -mostBeta), mostBeta), alpha}, nil
		}
		weight := 2 * (max(floats.Norm(u, 2), math.Abs(beta)) + 1) / slope
		merit := func(u []float64, margin float64) float64 { return floats.Dot(u, u)/2 + weight*math.Abs(margin) }
		share := 1.0
		for ; share > shortest; share /= 2 {
			if floats.AddScaledTo(trial, u, share, step); merit(trial, s.margin(trial)) < merit(u, margin) {
				break
			}
		}
		if copy(u, trial); share <= shortest {
			break
		}
	}
	return plane{}, u
}

// describe gives a mode its design point and partial factors.
func (s *surface) describe(mode *Mode, p plane, target float64) {
	if p.alpha == nil {
		return
	}
	u := make([]float64, len(s.x))
	s.values(floats.ScaleTo(u, -p.beta, p.alpha), s.x)
	for i, sensitivity := range s.sensitivities(p.alpha) {
		mode.DesignPoint = append(mode.DesignPoint, DesignValue{s.variables[i].Name, s.x[i], sensitivity})
	}
	nominalR, nominalS := s.of(s.nominal)
	if !(nominalR > 0 && nominalS > 0) {
		return
	}
	beta := cmp.Or(target, p.beta)
	designR, designS := s.at(floats.ScaleTo(u, -beta, p.alpha))
	mode.Factors = &Factors{designR / nominalR, designS / nominalS} // (8-11)

	for i, v := range s.variables {
		u[i], s.x[i] = 0, v.Mean
	}
	meanR, meanS := s.of(s.x)
	ofResistance, ofLoad := s.slopes(u)
	sigmaR, sigmaS := floats.Norm(ofResistance, 2), floats.Norm(ofLoad, 2)
	alphaR, alphaS := sigmaR/math.Hypot(sigmaR, sigmaS), -sigmaS/math.Hypot(sigmaR, sigmaS)                      // (8-14)
	mode.Simplified = &Factors{(meanR - beta*alphaR*sigmaR) / nominalR, (meanS - beta*alphaS*sigmaS) / nominalS} // (8-12, 8-13)
}

// sensitivities turns α into the variables' own space, so that it does not depend on their order.
func (s *surface) sensitivities(alpha []float64) []float64 {
	own := slices.Clone(alpha)
	for i := len(own) - 1; i >= 0; i-- {
		own[i] /= s.factor[i][i]
		floats.AddScaled(own[:i], -own[i], s.factor[i][:i])
	}
	floats.Scale(1/floats.Norm(own, 2), own)
	return own
}

// series returns Ditlevsen's upper bound on the probability that any of the modes fails.
func series(planes []plane) float64 {
	planes = slices.SortedStableFunc(slices.Values(planes), func(a, b plane) int { return cmp.Compare(a.beta, b.beta) })
	total := 0.0
	for i, p := range planes {
		own, shared := distuv.UnitNormal.CDF(-p.beta), 0.0
		if p.beta == mostBeta && i > 0 {
			break
		}
		for _, earlier := range planes[:i] {
			if p.alpha != nil && earlier.alpha != nil {
				shared = max(shared, both(p.beta, earlier.beta, floats.Dot(p.alpha, earlier.alpha)))
			}
		}
		total += max(0, own-shared)
	}
	return min(total, 1)
}

var legendreAt, legendreWeight = func() (at, weight [32]float64) {
	quad.Legendre{}.FixedLocations(at[:], weight[:], 0, 1)
	return at, weight
}()

// both returns the probability that two standard normals of some correlation exceed a and b (Drezner
// and Wesolowsky 1990).
func both(a, b, correlation float64) float64 {
	p, end := distuv.UnitNormal.CDF(-a)*distuv.UnitNormal.CDF(-b), math.Asin(min(max(correlation, -1), 1))
	for i, at := range legendreAt {
		sin, cos := math.Sincos(end * at)
		p += legendreWeight[i] * end * math.Exp(-(a*a+b*b-2*a*b*sin)/(2*cos*cos)) / (2 * math.Pi)
	}
	return p
}
