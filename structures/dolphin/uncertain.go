package dolphin

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
)

// A dolphin's variables are factors on the section's own values. The first three change its capacity.
const (
	yieldStrength = iota
	wallThickness
	soilResistance
	demand
	deckWeight
)

func variables(load string, cv float64) []structures.Variable {
	return []structures.Variable{
		yieldStrength:  {Name: "steel_yield", Distribution: structures.Lognormal, Mean: 1, CV: 0.07},
		wallThickness:  {Name: "pile_wall", Distribution: structures.Normal, Mean: 1, CV: 0.04},
		soilResistance: {Name: "soil_resistance", Distribution: structures.Lognormal, Mean: 1, CV: 0.3},
		demand:         {Name: load, Distribution: structures.Lognormal, Mean: 1, CV: cv},
	}
}

func seismicVariables() []structures.Variable {
	return append(variables("spectral_acceleration", 0.4),
		structures.Variable{Name: "deck_weight", Distribution: structures.Normal, Mean: 1, CV: 0.05})
}

// A surface stands in for the pushover where thousands are needed. It stretches the curve's forces and
// its displacements, each by a power of each of the first three variables.
type surface struct{ force, displacement [3]float64 }

// surface finds the powers from the elastic limits of pushovers with one variable changed.
func (s *Section) surface(g pile.Group, conditions pile.Conditions) (surface, error) {
	base, err := push(g, conditions, 1)
	if err != nil {
		return surface{}, err
	}
	var fitted surface
	class := g.Pile.TubeAt(base.Limit.MomentDepth).Class
	for variable, factor := range [3]float64{0.95, 0.95, 0.6} {
		changed, c := vary(g, conditions, variable, factor)
		if changed.Pile.TubeAt(base.Limit.MomentDepth).Class != class { // a change of class is a step, not a slope
			factor = 1 / factor
			changed, c = vary(g, conditions, variable, factor)
		}
		p, err := push(changed, c, 1)
		if err != nil { // a dolphin that barely stands still has a slope on its stronger side
			factor = 1 / factor
			changed, c = vary(g, conditions, variable, factor)
			p, err = push(changed, c, 1)
		}
		if err != nil {
			return surface{}, errors.New("the dolphin cannot be analysed with slightly weaker steel or soil: " + err.Error())
		}
		fitted.force[variable] = math.Log(p.Limit.Force/base.Limit.Force) / math.Log(factor)
		fitted.displacement[variable] = math.Log(p.Limit.Displacement/base.Limit.Displacement) / math.Log(factor)
	}
	return fitted, nil
}

func vary(g pile.Group, c pile.Conditions, variable int, factor float64) (pile.Group, pile.Conditions) {
	p := &g.Pile
	p.Segments = slices.Clone(p.Segments)
	switch variable {
	case yieldStrength:
		p.YieldStrength *= factor
		for i := range p.Segments {
			p.Segments[i].YieldStrength *= factor
		}
	case wallThickness:
		p.Wall, p.Inertia = p.Wall*factor, p.Inertia*factor
		for i := range p.Segments {
			p.Segments[i].Wall *= factor
		}
	case soilResistance:
		c.Weakening = 1 - (1-c.Weakening)*factor
	}
	return g, c
}

// stretch returns the factors on the curve's forces and displacements.
func (s surface) stretch(values []float64) (force, displacement float64) {
	for i := range s.force {
		logarithm := math.Log(max(values[i], 1e-3))
		force, displacement = force+s.force[i]*logarithm, displacement+s.displacement[i]*logarithm
	}
	return math.Exp(force), math.Exp(displacement)
}

// LimitStates returns those of berthing or mooring, or in an earthquake the end of the elastic range at
// Level 1, and of repairable damage at the higher levels.
func (s *Section) LimitStates(e *structures.Earthquake) (structures.LimitStates, error) {
	if err := s.axiallyKnown(); err != nil {
		return structures.LimitStates{}, err
	}
	if s.DeckWeight == nil {
		return structures.LimitStates{}, errNoDeck
	}
	if e != nil {
		return s.seismicStates(*e)
	}
	g, energy := s.Loaded(), s.energy()
	fitted, err := s.surface(g, pile.Conditions{})
	if err != nil {
		return structures.LimitStates{}, err
	}
	states := structures.LimitStates{Variables: variables("berthing_energy", 0.25)}
	var ages []capacity
	var moored capacity
	if energy > 0 {
		states.Modes = append(states.Modes, "berthing_energy", "berthing_deflection")
		ages, err = s.capacities()
	}
	if s.MooringForce > 0 && err == nil {
		states.Modes = append(states.Modes, "mooring_force")
		states.Variables = append(states.Variables, structures.Variable{Name: "mooring_force", Distribution: structures.Lognormal, Mean: 1, CV: 0.25})
		moored, err = s.weakest(g, pile.Conditions{})
	}
	if err == nil && len(states.Modes) == 0 {
		err = errors.New("the section gives no berthing or mooring load")
	}
	limit := cmp.Or(s.DeflectionLimit, defaultDeflectionLimit)
	states.Evaluate = func(values, resistance, load []float64) {
		force, displacement := fitted.stretch(values)
		for age, berthed := range ages {
			for mode, reach := range [2]float64{berthed.Limit.Displacement, limit / displacement} {
				inPiles, strength := berthed.energyAt(reach)
				_, inFender := s.Fender.absorb(force * strength)
				if absorbed := force*displacement*inPiles + inFender; age == 0 || absorbed < resistance[mode] {
					resistance[mode], load[mode] = absorbed, values[demand]*energy
				}
			}
		}
		if last := len(resistance) - 1; s.MooringForce > 0 {
			resistance[last], load[last] = force*moored.Limit.Force, values[len(values)-1]*s.MooringForce
		}
	}
	return states, err
}

// energyAt returns the piles' energy and greatest force up to a displacement, or up to the curve's end.
func (c capacity) energyAt(displacement float64) (energy, strength float64) {
	for i := 1; i < len(c.Curve); i++ {
		from, to := &c.Curve[i-1], &c.Curve[i]
		if step := displacement - from.Displacement; to.Displacement >= displacement {
			force := from.Force + (to.Force-from.Force)*step/(to.Displacement-from.Displacement)
			return from.Energy + (from.Force+force)/2*step, max(strength, force)
		}
		energy, strength = to.Energy, max(strength, to.Force)
	}
	return energy, strength
}

// A swaying holds what a dolphin's seismic response needs for any values of its variables.
type swaying struct {
	oscillators []oscillator
	surface     surface
	spectrum    spectrum
	corner      float64
}

func (s *Section) swaying(e structures.Earthquake) (swaying, error) {
	all, err := s.shakeable(e)
	if err != nil {
		return swaying{}, err
	}
	fitted, err := s.surface(s.Loaded(), pile.Conditions{})
	return swaying{all, fitted, e.Spectrum, spectrum(e.Spectrum).corner()}, err
}

// realize returns an oscillator with its variables at some values, and its elastic response.
func (w swaying) realize(o oscillator, values []float64) (realized oscillator, elastic, period float64) {
	force, displacement := w.surface.stretch(values)
	added := o.deck * (max(values[deckWeight], 0) - 1)
	o.mass, o.driven = o.mass+added, o.driven+added
	o.initial, o.secant = o.initial*force/displacement, o.secant*force/displacement
	o.limits = o.limits.Scaled(displacement)
	elastic, period = o.elastic(w.spectrum)
	return o, elastic * values[demand], period
}

func (s *Section) seismicStates(e structures.Earthquake) (structures.LimitStates, error) {
	if e.Liquefies {
		return structures.LimitStates{}, errors.New(liquefied)
	}
	w, err := s.swaying(e)
	end := min(max(e.Level, 1), 2) - 1
	return structures.LimitStates{
		Variables: seismicVariables(), Modes: []string{"seismic_displacement"},
		Evaluate: func(values, resistance, load []float64) {
			for i, o := range w.oscillators {
				o, elastic, period := w.realize(o, values)
				if moved := o.inelastic(elastic, period, w.corner); i == 0 || moved*resistance[0] > load[0]*o.limits[end] {
					resistance[0], load[0] = o.limits[end], moved
				}
			}
		},
	}, err
}
