package dolphin

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/pile"
)

const liquefied = "the ground liquefies, and the p-y curves do not hold in it"

// An oscillator is a dolphin as one mass that sways in one direction, in the shape of its pushover.
type oscillator struct {
	capacity
	// mass is ∫m φ², and driven is ∫m φ, with φ = 1 at the head. deck is the part of each that is at the head.
	mass, driven, deck float64
	// initial and secant are the stiffness under a quarter of the elastic limit's force, and at that limit.
	initial, secant float64
	// spread is how far the ground carries the head, besides the sway.
	spread float64
}

// oscillators returns one for each direction in which the dolphin differs, at each of its ages.
func (s *Section) oscillators(conditions pile.Conditions) ([]oscillator, error) {
	if s.DeckWeight == nil {
		return nil, errNoDeck
	}
	capacities, err := everyWay(s.Loaded(), conditions, s.ages)
	if err != nil {
		return nil, err
	}
	var all []oscillator
	for _, c := range capacities {
		g := c.piles
		early, deck := c.Under(c.Limit.Force/4), g.AxialLoad/gravity
		o := oscillator{c, deck, deck, deck, early.Force / early.Displacement, c.Limit.Force / c.Limit.Displacement, 0}
		rest := c.Curve[0].Profiles
		for row, p := range c.ProfilesAt(c.Limit.Displacement) {
			shape := func(i int) float64 {
				return (p.Deflection[i] - rest[row].Deflection[i]) / c.Limit.Displacement
			}
			for i := range len(p.Depth) - 1 {
				mass, a, b := float64(len(p.Piles))*s.pileMass(g.Pile, p.Depth[i], p.Depth[i+1]), shape(i), shape(i+1)
				o.mass, o.driven = o.mass+mass*(a*a+a*b+b*b)/3, o.driven+mass*(a+b)/2
			}
		}
		all = append(all, o)
	}
	return all, nil
}

// pileMass returns the mass of one pile between two depths: its steel, and in the sea the water that it
// holds and as much again as it displaces. With no head elevation, all of the free length is in the sea.
func (s *Section) pileMass(p pile.Pile, top, bottom float64) float64 {
	surface := -s.Pile.FreeLength
	if s.HeadElevation != nil {
		surface += *s.HeadElevation - s.SeaLevel
	}
	area, outline := p.TubeAt((top+bottom)/2).Area, math.Pi*s.Pile.Diameter*s.Pile.Diameter/4
	wet := max(0, min(bottom, 0)-max(top, surface))
	return steel*area*(bottom-top) + seaWater*(2*outline-area)*wet
}

// A spectrum holds rising periods and their accelerations in g.
type spectrum [][2]float64

func (s spectrum) sound() bool {
	for i, point := range s {
		if !(point[0] >= 0 && point[1] >= 0) || i > 0 && point[0] <= s[i-1][0] {
			return false
		}
	}
	return len(s) >= 2
}

// at returns the acceleration at a period. Past the last period the velocity stays constant.
func (s spectrum) at(period float64) float64 {
	if last := s[len(s)-1]; period > last[0] {
		return last[1] * last[0] / period
	}
	return interpolate(s, period)
}

// corner returns the period at which the plateau ends, as that of the greatest velocity up to 1.5 s over
// the greatest acceleration.
func (s spectrum) corner() float64 {
	acceleration, velocity := 1e-12, 0.0
	for _, point := range s {
		if acceleration = max(acceleration, point[1]); point[0] <= 1.5 {
			velocity = max(velocity, point[0]*point[1])
		}
	}
	return velocity / acceleration
}

// elastic returns the head's greatest elastic displacement over the periods that the softening soil
// takes it through, and the period that gives it.
func (o oscillator) elastic(s spectrum) (displacement, period float64) {
	const steps = 4
	for i := range steps + 1 {
		stiffness := o.initial + (o.secant-o.initial)*float64(i)/steps
		t := 2 * math.Pi * math.Sqrt(o.mass/stiffness)
		if d := o.driven / stiffness * s.at(t) * gravity; d >= displacement {
			displacement, period = d, t
		}
	}
	return displacement, period
}

// inelastic returns the displacement of a dolphin that yields. It equals the elastic one, except below
// the spectrum's corner period, where it is more (EN 1998-1, B.5).
func (o oscillator) inelastic(elastic, period, corner float64) float64 {
	if yield := o.limits[0]; elastic > yield && period < corner {
		return min(yield+(elastic-yield)*corner/period, 3*elastic)
	}
	return elastic
}

// shakeable returns the oscillators, or says why the dolphin cannot be analysed in an earthquake.
func (s *Section) shakeable(e structures.Earthquake) ([]oscillator, error) {
	switch {
	case e.Missing != "":
		return nil, errors.New(e.Missing)
	case !spectrum(e.Spectrum).sound():
		return nil, errors.New("the earthquake has no response spectrum; give two or more rising periods, each with its acceleration")
	}
	return s.oscillators(pile.Conditions{})
}

// A shaken is an oscillator with its greatest displacement in one earthquake.
type shaken struct {
	oscillator
	displacement, period float64
}

func (o oscillator) shake(s spectrum) shaken {
	elastic, period := o.elastic(s)
	return shaken{o, o.inelastic(elastic, period, s.corner()) + o.spread, period}
}

// worstShaken returns the direction that comes nearest to the end of a damage degree.
func worstShaken(all []oscillator, s spectrum, degree structures.Degree) shaken {
	i := min(max(degree, structures.Serviceable), structures.NearCollapse) - 1
	worst := all[0].shake(s)
	for _, o := range all[1:] {
		if next := o.shake(s); next.displacement/next.limits[i] > worst.displacement/worst.limits[i] {
			worst = next
		}
	}
	return worst
}

func (r *review) earthquake(e structures.Earthquake, grade structures.Grade) {
	check := structures.Check{Name: "seismic_displacement", Scenario: e.Scenario, Clause: "Code 889, table 7-2; Abedian 2018, ch. 5", Unit: "m", Screening: true}
	allowed := grade.AllowedDamage(e.Level)
	if residual := r.residual(e.Analysis); residual != nil {
		r.analysed(check, *residual, e, grade)
		return
	}
	all, err := r.shakeable(e)
	if err == nil && e.Liquefies {
		all, err = r.onLiquefiedGround(e, all)
	}
	if err != nil {
		check = unsolved(check, err)
		r.add(check)
		r.Damage = append(r.Damage, unsolvedDamage(check))
		return
	}
	s := worstShaken(all, e.Spectrum, cmp.Or(allowed, structures.NearCollapse))
	response := Response{Load: check.Name, Scenario: e.Scenario, Period: s.period, Mass: s.mass, Acceleration: spectrum(e.Spectrum).at(s.period)}
	response.place(s.Pushover, s.At(s.displacement))
	r.details.Responses = append(r.details.Responses, response)

	check.Assumptions = append(s.assumptions(),
		fmt.Sprintf("One mode, of %.0f t with the added water, at %.2f s and %.2f g, in the worst direction along the axes.", s.mass, s.period, response.Acceleration),
		fmt.Sprintf("Code 889 gives dolphins no damage limits; degrees I, II and III end at %.2f, %.2f and %.2f m.", s.limits[0], s.limits[1], s.limits[2]))
	if e.MotionsDoubt != "" {
		check.Assumptions = append(check.Assumptions, e.MotionsDoubt)
	}
	check = s.limits.Judge(check, s.displacement, grade, e.Level)
	damage := structures.Damage{Scenario: e.Scenario, Allowed: allowed, Method: "response_spectrum"}
	residual := 0.0
	for _, o := range all {
		moved := o.shake(e.Spectrum).displacement
		damage.Degree, residual = max(damage.Degree, o.limits.Degree(moved)), max(residual, o.spread, moved-o.limits[0])
	}
	damage.Displacement, check.Collapse = &residual, damage.Degree == structures.Collapsed
	if e.Liquefies {
		check.Assumptions = append(check.Assumptions,
			fmt.Sprintf("Screening on liquefied ground: the worse of the soil at its full and its residual strength, and %.2f m of spreading that the head follows.", e.SpreadIndex))
		if check = doubt(check, liquefied); check.Status != structures.Fail && !check.Collapse {
			damage.Degree, damage.Method = 0, liquefied
		}
	}
	r.add(check)
	r.Damage = append(r.Damage, damage)
}

// residual returns the head's permanent displacement by the user's analysis, or nil if that gives none.
func (s *Section) residual(a *structures.Analysis) *float64 {
	if a == nil || a.Displacement == nil && a.Tilt == nil {
		return nil
	}
	residual := 0.0
	if a.Displacement != nil {
		residual = math.Abs(*a.Displacement)
	}
	if a.Tilt != nil {
		residual = max(residual, math.Sin(radians(math.Abs(*a.Tilt)))*max(s.Pile.FreeLength, s.Pile.Diameter))
	}
	return &residual
}

// analysed judges the permanent displacement that the user's own dynamic analysis found. Piles spring
// back by their elastic displacement, less the little that the soil keeps.
func (r *review) analysed(check structures.Check, residual float64, e structures.Earthquake, grade structures.Grade) {
	const springBack = 0.95
	all, err := everyWay(r.Loaded(), pile.Conditions{}, r.ages)
	if err != nil {
		check = unsolved(check, err)
		r.add(check)
		r.Damage = append(r.Damage, unsolvedDamage(check))
		return
	}
	permanent := func(c capacity) structures.DamageLimits {
		back := springBack * c.limits[0]
		return structures.DamageLimits{c.limits[0] - back, c.limits[1] - back, c.limits[2] - back}
	}
	end := min(cmp.Or(grade.AllowedDamage(e.Level), structures.NearCollapse), structures.NearCollapse) - 1
	c, limits := leastBy(all, func(c capacity) float64 { return permanent(c)[end] }), leastLimits(all, permanent)
	check.Assumptions = append(c.assumptions(), "The permanent displacement is that of the study's own dynamic analysis, which governs.")
	r.add(limits.Judge(check, residual, grade, e.Level))
	r.Damage = append(r.Damage, structures.Damage{
		Scenario: e.Scenario, Degree: limits.Degree(residual), Allowed: grade.AllowedDamage(e.Level),
		Displacement: &residual, Tilt: e.Analysis.Tilt, Method: judge.UserAnalysis,
	})
}
