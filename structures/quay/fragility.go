package quay

import (
	"cmp"
	"errors"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// Fragility returns the curves of the wall's displacement in an earthquake, and of its stability at a
// tsunami's drawdown. They are for ground that does not liquefy. A wall that fails at rest is lost at every
// intensity, and the curves of one with no foundation are a lower bound.
func (s *Section) Fragility(exposure structures.Exposure, sample structures.Sampler) []structures.Fragility {
	variables, correlations := s.variables(false)
	samples, err := sample(variables, correlations, judge.Samples)
	a, checks := s.assessAtRest()
	atRest := a.details.Cases[0]
	var slips []slope.Slip
	if atRest.DeepSlip != nil {
		slips = append(slips, *atRest.DeepSlip)
	} else if s.Foundation != nil {
		err = cmp.Or(err, errors.New(checks[len(checks)-1].Reason))
	}
	var curves []structures.Fragility
	add := func(intensity string, build func() (structures.Fragility, error)) {
		curve, failure := structures.Fragility{}, err
		if a.lost {
			curve, failure = judge.Lost(intensity), nil
		} else if failure == nil {
			curve, failure = build()
		}
		if failure != nil {
			curve = structures.Fragility{Intensity: intensity, Missing: failure.Error()}
		} else if s.Foundation == nil && !a.lost {
			curve.Assumptions = append(curve.Assumptions, "the section has no foundation, so bearing and scour are left out, and the chances may be greater")
		}
		curves = append(curves, curve)
	}
	if len(exposure.Earthquakes) > 0 {
		add(structures.SurfacePGA, func() (structures.Fragility, error) {
			return s.earthquakeFragility(exposure.Earthquakes, samples, slips)
		})
	}
	if len(exposure.Tsunamis) > 0 {
		add(structures.TsunamiDepth, func() (structures.Fragility, error) {
			return s.tsunamiFragility(exposure.Tsunamis, samples, slips)
		})
	}
	return curves
}

func (s *Section) earthquakeFragility(quakes []structures.Earthquake, samples [][]float64, slips []slope.Slip) (structures.Fragility, error) {
	w, kv := newWall(s, s.shakenBy(nil)), 0.0
	for _, e := range quakes {
		kv = max(kv, e.Kv)
	}
	y := w.yielding(kv)
	if y.gap != "" && s.Foundation != nil {
		return structures.Fragility{}, errors.New(y.gap)
	}
	m, err := newModel(w, y.coefficient, kv, nil, append(slips, y.deep)...)
	if err != nil {
		return structures.Fragility{}, err
	}
	worst := m.worst()
	yield := func(values []float64, strength float64) float64 {
		return firstFailure(1e-4, func(k float64) float64 { return worst(values, k) / strength })
	}
	return judge.SlidingFragility(samples, yield, s.Height(), displacementLimits.Scaled(s.Height()), quakes), nil
}

// tsunamiFragility tries two deep slips at every depth: that at rest, and that of a tsunami which drains
// the whole berth and scours all that it can.
func (s *Section) tsunamiFragility(tsunamis []structures.Tsunami, samples [][]float64, slips []slope.Slip) (structures.Fragility, error) {
	const undermined = 1.1 // the ratio that stands for scour below the bed, which is repairable damage of itself
	drawnDown := func(t structures.Tsunami) setting {
		in := s.drawnDown(t, nil)
		in.sea = max(in.sea, min(s.SeaLevel, s.BaseElevation-s.bedThickness())) // a lower sea changes little more
		return in
	}
	last := drawnDown(structures.Tsunami{Depth: s.Height(), Elevation: s.crest(), Velocity: 30, Trough: new(s.BaseElevation)})
	if s.Foundation != nil {
		drained, err := newWall(s, last).deepSlip(0, 0)
		if err != nil {
			return structures.Fragility{}, err
		}
		slips = append(slips, drained)
	}
	var failure error
	var ratios []float64
	var like *bearingFit
	curve := judge.TsunamiFragility(tsunamis, func(t structures.Tsunami) []float64 {
		in := drawnDown(t)
		if ratios != nil && in.sea == last.sea && in.residual == last.residual && in.scour == last.scour {
			return ratios
		}
		m, err := newModel(newWall(s, in), 0, 0, like, slips...)
		if last, ratios = in, make([]float64, len(samples)); err != nil {
			failure = err
			return ratios
		}
		like = m.bearing
		worst := m.worst()
		for i, values := range samples {
			if ratios[i] = worst(values, 0); s.Foundation != nil && in.scour > s.cover() {
				ratios[i] = max(ratios[i], undermined)
			}
		}
		return ratios
	})
	return curve, failure
}
