package breakwater

import (
	"errors"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
)

// The uncertain inputs, each a factor on the section's own values.
var (
	strengthVariables = []structures.Variable{
		{Name: "mound_friction", Distribution: structures.Lognormal, Mean: 1, CV: 0.10},
		{Name: "mound_cohesion", Distribution: structures.Lognormal, Mean: 1, CV: 0.25},
	}
	shakingVariable  = structures.Variable{Name: "seismic_coefficient", Distribution: structures.Lognormal, Mean: 1, CV: 0.25}
	tsunamiVariables = []structures.Variable{
		{Name: "flow_velocity", Distribution: structures.Lognormal, Mean: 1, CV: 0.20},
		{Name: "armour_mass", Distribution: structures.Lognormal, Mean: 1, CV: 0.25},
		{Name: "scour_depth", Distribution: structures.Lognormal, Mean: 1, CV: 0.30},
		{Name: "friction_coefficient", Distribution: structures.Lognormal, Mean: 1, CV: 0.15},
		{Name: "overtopping_damage", Distribution: structures.Lognormal, Mean: 1, CV: 0.30},
	}
)

func factor(value float64) float64 { return max(0.01, min(value, 100)) }

// LimitStates returns the slip of each face, on surfaces of any shape that are found once.
func (s *Section) LimitStates(e *structures.Earthquake) (structures.LimitStates, error) {
	states := structures.LimitStates{Variables: slices.Clone(strengthVariables), Modes: []string{faces[0].name, faces[1].name}}
	search := atRest
	switch {
	case e == nil:
	case e.Missing != "":
		return structures.LimitStates{}, errors.New(e.Missing)
	case e.Liquefies:
		return structures.LimitStates{}, errors.New(judge.Liquefied)
	default:
		search, states.Variables = s.searchesIn(*e)[0], append(states.Variables, shakingVariable)
	}
	slips, err := s.freeze(search, false)
	if err != nil {
		return structures.LimitStates{}, err
	}
	var limits [2][]limit
	for mode := range slips {
		for i := range slips[mode] {
			limits[mode] = append(limits[mode], slips[mode][i].limit(search.Kh))
		}
	}
	states.Evaluate = func(values, resistance, load []float64) {
		shaking := 1.0
		if len(values) > 2 {
			shaking = factor(values[2])
		}
		for mode := range limits {
			for i, limit := range limits[mode] {
				r, s := limit(factor(values[0]), factor(values[1]), shaking)
				// A slip's forces are scaled to the first one's size, so that the mode has no jump.
				scale := slips[mode][0].Driving / slips[mode][i].Driving
				if r, s = r*scale, s*scale; i == 0 || r-s < resistance[mode]-load[mode] {
					resistance[mode], load[mode] = r, s
				}
			}
		}
	}
	return states, nil
}

// Fragility returns the curves of the crest's settlement in an earthquake, and of the armour, the toe and
// the crown wall under a tsunami. They are for a sea bed that does not liquefy.
func (s *Section) Fragility(exposure structures.Exposure, sample structures.Sampler) []structures.Fragility {
	var curves []structures.Fragility
	add := func(intensity string, curve structures.Fragility, err error) {
		if s.failsAtRest() {
			curve = judge.Lost(intensity)
		} else if err != nil {
			curve = structures.Fragility{Intensity: intensity, Missing: err.Error()}
		}
		curves = append(curves, curve)
	}
	if len(exposure.Earthquakes) > 0 {
		curve, err := s.earthquakeFragility(exposure.Earthquakes, s.freeboard(exposure), sample)
		add(structures.SurfacePGA, curve, err)
	}
	if len(exposure.Tsunamis) > 0 {
		curve, err := s.tsunamiFragility(exposure.Tsunamis, sample)
		add(structures.TsunamiDepth, curve, err)
	}
	return curves
}

func (s *Section) earthquakeFragility(quakes []structures.Earthquake, freeboard float64, sample structures.Sampler) (structures.Fragility, error) {
	samples, err := sample(slices.Clone(strengthVariables), nil, judge.Samples)
	if err != nil {
		return structures.Fragility{}, err
	}
	search := atRest
	for _, e := range quakes {
		search.Kv = max(search.Kv, e.Kv)
	}
	slips, err := s.freeze(search, true)
	if err != nil {
		return structures.Fragility{}, err
	}
	all := slices.Concat(slips[:]...)
	yield := func(values []float64, strength float64) float64 {
		least := math.Inf(1)
		for _, c := range all {
			least = min(least, c.Yield(strength*factor(values[0]), strength*factor(values[1])/c.cohesion))
		}
		return least
	}
	return judge.SlidingFragility(samples, yield, s.height(), s.settlementLimits().Scaled(freeboard), quakes), nil
}

func (s *Section) tsunamiFragility(tsunamis []structures.Tsunami, sample structures.Sampler) (structures.Fragility, error) {
	samples, err := sample(slices.Clone(tsunamiVariables), nil, judge.Samples)
	if err != nil {
		return structures.Fragility{}, err
	}
	switch {
	case s.Armour == nil:
		return structures.Fragility{}, errors.New("the section does not give its armour; add armour.mass_kg")
	case s.AllowedScour == nil:
		return structures.Fragility{}, errors.New("the section does not say how deep its toe is protected; add allowed_scour_m")
	}
	return judge.TsunamiFragility(tsunamis, func(t structures.Tsunami) []float64 {
		o, ratios := s.overflow(t, 0), make([]float64, len(samples))
		for i, v := range samples {
			ratios[i] = s.damageRatio(o, t, factors{factor(v[0]), factor(v[1]), factor(v[2]), factor(v[3]), factor(v[4])})
		}
		return ratios
	}), nil
}
