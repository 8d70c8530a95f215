package quay

import (
	"errors"
	"math"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// variables returns the uncertain inputs, each a factor on the section's own values, in the order that
// factored reads them.
func (s *Section) variables(shaken bool) ([]structures.Variable, []structures.Correlation) {
	foundation := 0.08
	if s.Foundation != nil {
		foundation = max(foundation, s.Foundation.clayVariation())
	}
	variables := []structures.Variable{
		{Name: "concrete_unit_weight", Distribution: structures.Normal, Mean: 1, CV: 0.02},
		{Name: "soil_unit_weight", Distribution: structures.Normal, Mean: 1, CV: 0.04},
		{Name: "backfill_friction", Distribution: structures.Lognormal, Mean: 1, CV: 0.10},
		{Name: "backfill_cohesion", Distribution: structures.Lognormal, Mean: 1, CV: 0.25},
		{Name: "friction_coefficient", Distribution: structures.Lognormal, Mean: 1, CV: 0.15},
		{Name: "surcharge", Distribution: structures.Lognormal, Mean: 1, CV: 0.20},
		{Name: "residual_water", Distribution: structures.Lognormal, Mean: 1, CV: 0.10},
		{Name: "foundation_strength", Distribution: structures.Lognormal, Mean: 1, CV: foundation},
	}
	if shaken {
		variables = append(variables, structures.Variable{Name: "seismic_coefficient", Distribution: structures.Lognormal, Mean: 1, CV: 0.25})
	}
	return variables, []structures.Correlation{{Between: [2]string{"soil_unit_weight", "backfill_friction"}, Coefficient: 0.3}}
}

// factored returns a loading with the variables' values, kept within what has a meaning.
func factored(l loading, values []float64) loading {
	at := func(i int) float64 { return max(0.01, min(values[i], 100)) }
	l.concrete, l.soil, l.tanPhi, l.cohesion = at(0), at(1), at(2), at(3)
	l.friction, l.surcharge, l.head, l.foundationStrength = at(4), at(5), at(6), at(7)
	if len(values) > 8 {
		l.k *= at(8)
	}
	return l
}

// A model gives the resistance and load of every mode quickly: sliding and overturning at each joint in
// turn, and then bearing and deep slip if the section has a foundation.
type model struct {
	*wall
	loadings []loading
	bearing  *bearingFit
	deep     []deepFit
}

// newModel fits the bearing and some deep slips about a seismic coefficient. It borrows what it can from
// the fit of a like wall, if there is one.
func newModel(w *wall, kh, kv float64, like *bearingFit, slips ...slope.Slip) (*model, error) {
	m := &model{wall: w, loadings: w.variants(nominal(kh), kv)}
	if w.Foundation == nil {
		return m, nil
	}
	f, _ := w.forces(&w.bodies[0], &m.loadings[len(m.loadings)-1])
	var err error
	m.bearing, err = w.fitBearing(w.footing(&f), like)
	m.deep = w.fitDeepSlips(slips, kh, kv)
	return m, err
}

// limitModel returns the model of one scenario. The ordinary method understates a factor of safety, so the
// code's circle enters only where the wall fails on it at rest.
func (w *wall) limitModel(kh, kv float64) (*model, error) {
	if w.Foundation == nil {
		return newModel(w, kh, kv, nil)
	}
	slip, err := w.worstDeepSlip(kh, kv)
	if err != nil {
		return nil, err
	}
	m, err := newModel(w, kh, kv, nil, slip)
	if circle, err := newWall(w.Section, w.atRest()).codeCircle(); err == nil && circle.FactorOfSafety < 1 {
		m.deep = append(m.deep, deepFit{atRest: 1 / max(1e-3, circle.FactorOfSafety)})
	}
	return m, err
}

func (m *model) modes() []string {
	var modes []string
	for i := range m.bodies {
		modes = append(modes, "sliding "+jointName(i), "overturning "+jointName(i))
	}
	if m.bearing != nil {
		modes = append(modes, "bearing", "deep slip")
	}
	return modes
}

// evaluate keeps, for each mode, the loading with the least margin. Where no wedge stands the ground
// itself fails, so the backfill is taken to push with its whole weight, and more as the shaking grows.
func (m *model) evaluate(values []float64, kh float64, resistance, load []float64) {
	for n := range m.loadings {
		l := m.loadings[n]
		l.k = kh
		l = factored(l, values)
		keep := func(mode int, r, s float64) {
			if n == 0 || r-s < resistance[mode]-load[mode] {
				resistance[mode], load[mode] = r, s
			}
		}
		for i := range m.bodies {
			b := &m.bodies[i]
			f, stands := m.forces(b, &l)
			if !stands {
				f.SlidingLoad = max(f.SlidingLoad, math.Abs(f.SlidingResistance)) * (2 + l.k)
				f.OverturningMoment = max(f.OverturningMoment, math.Abs(f.ResistingMoment)) * (2 + l.k)
			}
			keep(2*i, f.SlidingResistance, f.SlidingLoad)
			keep(2*i+1, f.ResistingMoment, f.OverturningMoment)
			if i == 0 && m.bearing != nil {
				keep(2*len(m.bodies), l.foundationStrength*m.bearing.factorOfSafety(m.footing(&f)), 1)
			}
		}
		if n == 0 && m.bearing != nil { // the fits already take the worse sense of kv
			mobilised := 0.01
			for _, fit := range m.deep {
				mobilised = max(mobilised, fit.atRest+fit.perK*l.k)
			}
			keep(2*len(m.bodies)+1, l.foundationStrength/(l.soil*mobilised), 1)
		}
	}
}

// worst returns a function that gives the greatest ratio of load to resistance among the modes.
func (m *model) worst() func(values []float64, kh float64) float64 {
	resistance, load := make([]float64, len(m.modes())), make([]float64, len(m.modes()))
	return func(values []float64, kh float64) float64 {
		m.evaluate(values, kh, resistance, load)
		worst := 0.0
		for i := range load {
			worst = max(worst, judge.Ratio(load[i], resistance[i]))
		}
		return worst
	}
}

// LimitStates returns sliding and overturning at every joint, and bearing and deep slip if the section has
// a foundation. The resistance of those two is the factor of safety, and their load is 1.
func (s *Section) LimitStates(e *structures.Earthquake) (structures.LimitStates, error) {
	in, kh, kv := s.atRest(), 0.0, 0.0
	switch {
	case e == nil:
	case e.Missing != "":
		return structures.LimitStates{}, errors.New(e.Missing)
	case e.Liquefies:
		return structures.LimitStates{}, errors.New(judge.Liquefied)
	default:
		in, kh, kv = s.shakenBy(e), e.Kh, e.Kv
	}
	m, err := newWall(s, in).limitModel(kh, kv)
	if err != nil {
		return structures.LimitStates{}, err
	}
	variables, correlations := s.variables(e != nil)
	return structures.LimitStates{
		Variables: variables, Correlations: correlations, Modes: m.modes(),
		Evaluate: func(values, resistance, load []float64) { m.evaluate(values, kh, resistance, load) },
	}, nil
}
