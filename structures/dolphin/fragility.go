package dolphin

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
)

const (
	fragilitySample = 1000
	// fastestFlow is the greatest design velocity of Code 859, §2-2-1.
	fastestFlow = 15
	// The Froude numbers between which the flow is kept at each depth of a curve.
	leastFroude, mostFroude = 1, 1.5
)

// Fragility returns the curves for the shape of the exposure's last earthquake, and for the greatest
// velocity and the debris among its tsunamis.
func (s *Section) Fragility(exposure structures.Exposure, sample structures.Sampler) []structures.Fragility {
	var all []structures.Fragility
	add := func(f structures.Fragility, err error) {
		if err := cmp.Or(err, s.axiallyKnown()); err != nil {
			f = structures.Fragility{Intensity: f.Intensity, Missing: err.Error()}
		}
		all = append(all, f)
	}
	if n := len(exposure.Earthquakes); n > 0 {
		add(s.seismicFragility(exposure.Earthquakes[n-1], sample))
	}
	if len(exposure.Tsunamis) > 0 {
		add(s.tsunamiFragility(fiercest(exposure.Tsunamis), sample))
	}
	return all
}

// fiercest returns the fastest tsunami, on the highest sea and with the debris of them all.
func fiercest(tsunamis []structures.Tsunami) structures.Tsunami {
	speed := func(t structures.Tsunami) float64 {
		switch {
		case t.Missing != "":
			return -2
		case t.Depth == 0:
			return -1
		}
		return t.Velocity
	}
	worst := slices.MaxFunc(tsunamis, func(a, b structures.Tsunami) int { return cmp.Compare(speed(a), speed(b)) })
	worst.Debris = nil
	for _, t := range tsunamis {
		if worst.SeaLevel = max(worst.SeaLevel, t.SeaLevel); speed(t) > 0 {
			worst.Debris = append(worst.Debris, carried(t)...)
		}
	}
	return worst
}

// carried returns a tsunami's debris without the forces that hold only at its own velocity.
func carried(t structures.Tsunami) []structures.Debris {
	debris := slices.Clone(t.Debris)
	for i := range debris {
		if debris[i].Mass > 0 {
			debris[i].Force = 0
		}
	}
	return debris
}

// geometric returns n values in a constant ratio, rounded to three figures.
func geometric(first, last float64, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		value := first * math.Pow(last/first, float64(i)/float64(n-1))
		scale := math.Pow(10, 2-math.Floor(math.Log10(value)))
		values[i] = math.Round(value*scale) / scale
	}
	return values
}

// tally fills in the curves from each member of a sample's degree of damage at each level.
func tally(f *structures.Fragility, sample [][]float64, realize func(values []float64) func(level int) structures.Degree) {
	f.Exceedance = make([][3]float64, len(f.Levels))
	for _, values := range sample {
		degreeAt, worst := realize(values), structures.Serviceable
		for level := range f.Levels {
			if worst < structures.Collapsed {
				worst = max(worst, degreeAt(level))
			}
			for degree := range worst - 1 {
				f.Exceedance[level][degree]++
			}
		}
	}
	for level := range f.Exceedance {
		for degree := range 3 {
			f.Exceedance[level][degree] /= float64(len(sample))
		}
	}
}

func (s *Section) seismicFragility(e structures.Earthquake, sampler structures.Sampler) (structures.Fragility, error) {
	f := structures.Fragility{Intensity: structures.SurfacePGA, Levels: append([]float64{0}, geometric(0.03, 3, 30)...), Assumptions: []string{
		"The spectrum of " + e.Scenario + " is scaled to each acceleration.",
	}}
	w, err := s.swaying(e)
	if err != nil {
		return f, err
	}
	if e.SurfacePGA <= 0 {
		return f, errors.New("the earthquake has no acceleration to scale")
	}
	sample, err := sampler(seismicVariables(), nil, fragilitySample)
	if err != nil {
		return f, err
	}
	var responses []shaken
	tally(&f, sample, func(values []float64) func(int) structures.Degree {
		responses = slices.AppendSeq(responses[:0], w.realize(values))
		return func(level int) (degree structures.Degree) {
			for i := range responses {
				r := &responses[i]
				degree = max(degree, r.limits.Degree(r.inelastic(r.displacement*f.Levels[level]/e.SurfacePGA, r.period, w.corner)))
			}
			return degree
		}
	})
	return f, nil
}

// scaled returns a tsunami like t at another depth. It keeps t's velocity, as far as that suits the depth,
// and owes nothing to t's own depth: a deeper scenario must not make the curves milder.
func (s *Section) scaled(t structures.Tsunami, depth float64) structures.Tsunami {
	base, celerity := max(t.SeaLevel, s.bed()), math.Sqrt(gravity*depth)
	if t.Depth > 0 {
		base = max(base, t.Elevation-t.Depth)
	}
	velocity := max(min(leastFroude*celerity, fastestFlow), min(t.Velocity, mostFroude*celerity))
	t.Depth, t.Elevation, t.Velocity = depth, base+depth, velocity
	return t
}

// usage returns the tsunami's worse load over the force that ends each degree of damage.
func (s *Section) usage(t structures.Tsunami) (ratios [3]float64, err error) {
	const lost = 100
	loads := []func(structures.Tsunami, [][2]float64) (blow, error){s.drag}
	if t.Elevation-s.bed() > debrisDepth {
		loads = append(loads, s.impact)
	}
	for _, load := range loads {
		b, err := load(t, nil)
		if errors.Is(err, pile.ErrUnstable) {
			return [3]float64{lost, lost, lost}, nil
		} else if err != nil {
			return ratios, err
		}
		for degree, strength := range b.least {
			ratios[degree] = max(ratios[degree], b.force/strength, 1e-6)
		}
	}
	return ratios, nil
}

func (s *Section) tsunamiFragility(t structures.Tsunami, sampler structures.Sampler) (structures.Fragility, error) {
	const shallowest, deepest, analyses, hopeless = 0.5, 32, 7, 5
	f := structures.Fragility{Intensity: structures.TsunamiDepth, Levels: append([]float64{0}, geometric(shallowest, deepest, 31)...), Assumptions: []string{
		"At each depth the flow has the debris of every scenario and the greatest of their velocities, kept to a Froude number from 1 to 1.5. No earthquake has damaged the dolphin.",
	}}
	if err := s.floodable(t); err != nil {
		return f, err
	}
	// The full analysis runs at a few depths. Between them, the ratios follow powers of the depth.
	var tables [3][][2]float64
	for _, depth := range geometric(shallowest, deepest, analyses) {
		ratios, err := s.usage(s.scaled(t, depth))
		if err != nil {
			return f, err
		}
		for degree, ratio := range ratios {
			tables[degree] = append(tables[degree], [2]float64{math.Log(depth), math.Log(ratio)})
		}
		if ratios[2] > hopeless {
			break
		}
	}
	limits := make([]structures.DamageLimits, len(f.Levels)) // of the load's factor over the capacity's
	for level, depth := range f.Levels {
		for degree, table := range tables {
			limits[level][degree] = math.Exp(-interpolate(table, math.Log(depth)))
		}
	}
	limits[0] = structures.DamageLimits{math.Inf(1)}
	fitted, err := s.surfaces()
	if err != nil {
		return f, err
	}
	sample, err := sampler(variables("tsunami_load", 0.4), nil, fragilitySample)
	if err != nil {
		return f, err
	}
	tally(&f, sample, func(values []float64) func(int) structures.Degree {
		force := leastForce(fitted, values)
		return func(level int) structures.Degree { return limits[level].Degree(values[demand] / force) }
	})
	return f, nil
}
