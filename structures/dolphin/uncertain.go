package dolphin

import (
	"cmp"
	"errors"
	"iter"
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

// surfaces returns that of the piles as they are, and if they have corroded, as they were built. Corrosion can
// change what limits them, and with it their scatter, so each age is tried with both.
func (s *Section) surfaces() ([]surface, error) {
	g := s.Loaded()
	now, err := fit(g)
	if err != nil || !corroded(g.Pile) {
		return []surface{now}, err
	}
	built, err := fit(restored(g, -1))
	return []surface{now, built}, err
}

// leastForce returns the least factor that any surface puts on the curve's forces.
func leastForce(surfaces []surface, values []float64) float64 {
	least := math.Inf(1)
	for _, s := range surfaces {
		force, _ := s.stretch(values)
		least = min(least, force)
	}
	return least
}

// buckles says of each length of a pile whether its wall buckles before it yields.
func buckles(p pile.Pile) (lengths []bool) {
	top := -p.FreeLength
	for _, s := range p.Segments {
		lengths, top = append(lengths, p.TubeAt(top+s.Length/2).Class == 4), top+s.Length
	}
	return append(lengths, p.TubeAt(p.Embedment).Class == 4)
}

// withinClass returns a factor on a variable, or failing that its inverse or a nearer one, that takes no length
// of the piles into class 4 or out of it. That change is a step, not a slope.
func withinClass(g pile.Group, variable int, factor float64) float64 {
	for _, power := range []float64{1, -1, 0.5, -0.5, 0.2, -0.2, 0.05, -0.05} {
		near := math.Pow(factor, power)
		if changed, _ := vary(g, pile.Conditions{}, variable, near); slices.Equal(buckles(changed.Pile), buckles(g.Pile)) {
			return near
		}
	}
	return factor
}

// fit finds the powers from the elastic limits of pushovers with one variable changed.
func fit(g pile.Group) (surface, error) {
	var conditions pile.Conditions
	base, err := push(g, conditions, 1)
	if err != nil {
		return surface{}, err
	}
	var fitted surface
	for variable, factor := range [3]float64{0.95, 0.95, 0.6} {
		factor = withinClass(g, variable, factor)
		changed, c := vary(g, conditions, variable, factor)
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
	fitted, err := s.surfaces()
	if err != nil {
		return structures.LimitStates{}, err
	}
	states := structures.LimitStates{Variables: variables("berthing_energy", 0.25)}
	var ages []capacity
	var moored capacity
	if energy > 0 {
		states.Modes = append(states.Modes, "berthing_energy", "berthing_deflection")
		ages, err = s.ages(g, pile.Conditions{})
	}
	if s.MooringForce > 0 && err == nil {
		states.Modes = append(states.Modes, "mooring_force")
		states.Variables = append(states.Variables, structures.Variable{Name: "mooring_force", Distribution: structures.Lognormal, Mean: 1, CV: 0.25})
		moored, err = s.weakest()
	}
	if err == nil && len(states.Modes) == 0 {
		err = errors.New("the section gives no berthing or mooring load")
	}
	limit := cmp.Or(s.DeflectionLimit, defaultDeflectionLimit)
	states.Evaluate = func(values, resistance, load []float64) {
		for i, surface := range fitted {
			force, displacement := surface.stretch(values)
			for age, berthed := range ages {
				for mode, reach := range [2]float64{berthed.Limit.Displacement, limit / displacement} {
					inPiles, strength := berthed.energyAt(reach)
					_, inFender := s.Fender.absorb(force * strength)
					if absorbed := force*displacement*inPiles + inFender; i+age == 0 || absorbed < resistance[mode] {
						resistance[mode], load[mode] = absorbed, values[demand]*energy
					}
				}
			}
		}
		if last := len(resistance) - 1; s.MooringForce > 0 {
			resistance[last], load[last] = leastForce(fitted, values)*moored.Limit.Force, values[len(values)-1]*s.MooringForce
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
	surfaces    []surface
	spectrum    spectrum
	corner      float64
}

func (s *Section) swaying(e structures.Earthquake) (swaying, error) {
	all, err := s.shakeable(e)
	if err != nil {
		return swaying{}, err
	}
	fitted, err := s.surfaces()
	return swaying{all, fitted, e.Spectrum, spectrum(e.Spectrum).corner()}, err
}

// realize yields each oscillator with its variables at some values, and its elastic response.
func (w swaying) realize(values []float64) iter.Seq[shaken] {
	return func(yield func(shaken) bool) {
		for _, surface := range w.surfaces {
			force, displacement := surface.stretch(values)
			for _, o := range w.oscillators {
				added := o.deck * (max(values[deckWeight], 0) - 1)
				o.mass, o.driven = o.mass+added, o.driven+added
				o.initial, o.secant = o.initial*force/displacement, o.secant*force/displacement
				o.limits = o.limits.Scaled(displacement)
				if elastic, period := o.elastic(w.spectrum); !yield(shaken{o, elastic * values[demand], period}) {
					return
				}
			}
		}
	}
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
			resistance[0], load[0] = 1, -1
			for o := range w.realize(values) {
				if moved := o.inelastic(o.displacement, o.period, w.corner); moved*resistance[0] > load[0]*o.limits[end] {
					resistance[0], load[0] = o.limits[end], moved
				}
			}
		},
	}, err
}
