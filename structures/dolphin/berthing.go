package dolphin

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
)

const (
	// brittleFactor multiplies an abnormal load on piles that cannot reach twice their elastic displacement.
	brittleFactor = 1.25
	// The range of PIANC 2002's factors for abnormal berthing.
	leastAbnormal, mostAbnormal = 1.25, 2
)

// What abnormal berthing says of the choice between its two rules.
const (
	ductileByCorrosion = "The corroded piles could reach it, but with less corrosion they could not, and corrosion earns no milder rule."
	needsDuctility     = "The verdict rests on that rule. A thicker wall, a longer embedment or stronger soil can lose it, as when a pile then reaches its axial capacity first, so a low estimate of these is not on the safe side."
	passesByDuctility  = "abnormal_berthing passes only because the piles can reach twice their elastic displacement, which stronger piles or soil may not; check the thickest credible wall, the longest embedment and the stiffest soil"
)

// energy returns that of normal berthing, or 0 if the section gives none.
func (s *Section) energy() float64 {
	if s.Ship != nil {
		return s.Ship.Berthing(s.Fender).Energy
	}
	return s.BerthingEnergy
}

// absorbed returns the energy in the piles and the fender, which are in series, at a state of the piles.
func (s *Section) absorbed(c capacity, state *pile.State) float64 {
	_, inFender := s.Fender.absorb(c.Strength(state.Displacement))
	return state.Energy + inFender
}

// berthed returns the state at which a ship of some energy comes to rest, or nil if it never does.
func (s *Section) berthed(c capacity, energy float64) *pile.State {
	low, high := 0.0, c.Curve[len(c.Curve)-1].Displacement
	if s.absorbed(c, c.At(high)) < energy {
		return nil
	}
	for range 30 {
		if middle := (low + high) / 2; s.absorbed(c, c.At(middle)) < energy {
			low = middle
		} else {
			high = middle
		}
	}
	return c.At(high)
}

func (r *review) berthing() {
	normal := structures.Check{Name: "berthing_energy", Scenario: structures.Static, Clause: "Abedian 2018, eq. 5-1", Unit: "kN·m"}
	deflection := structures.Check{Name: "berthing_deflection", Scenario: structures.Static, Clause: "Abedian 2018, §5-4", Unit: "m"}
	abnormal := structures.Check{Name: "abnormal_berthing", Scenario: structures.Static, Clause: "Abedian 2018, §5-5; PIANC 2002", Unit: "kN·m"}
	energy := r.energy()
	if energy == 0 {
		if r.Fender != nil || r.AbnormalFactor != 0 || r.DeflectionLimit != 0 {
			r.add(normal.Unassessed("the section is made for berthing, but gives no energy; give berthing_energy_knm or ship"))
		} else if r.MooringForce == 0 {
			r.add(normal.Unassessed("the section gives no load; give berthing_energy_knm, ship or mooring_force_kn"))
		}
		return
	}
	if r.Ship != nil {
		r.details.Ship = new(r.Ship.Berthing(r.Fender))
	}
	ages, err := r.ages(r.Loaded(), pile.Conditions{})
	if err != nil {
		r.add(unsolved(normal, err), unsolved(deflection, err), unsolved(abnormal, err))
		return
	}
	c := leastBy(ages, func(c capacity) float64 { return r.absorbed(c, &c.Limit) })
	normal.Assumptions = c.assumptions()
	if r.Fender == nil {
		normal.Assumptions = append(normal.Assumptions, "There is no fender: the piles take all the energy.")
	}
	r.add(normal.Compare(energy, r.absorbed(c, &c.Limit)))

	c = leastBy(ages, func(c capacity) float64 {
		return -cmp.Or(r.berthed(c, energy), &pile.State{Displacement: math.Inf(1)}).Displacement
	})
	response, state := Response{Load: normal.Name, Scenario: structures.Static}, r.berthed(c, energy)
	if response.place(c.Pushover, state); state == nil {
		r.add(deflection.Failed("the dolphin fails before it stops the ship"))
	} else {
		response.FenderDeflection = r.Fender.deflectionHolding(energy - state.Energy)
		r.add(deflection.Compare(state.Displacement, cmp.Or(r.DeflectionLimit, defaultDeflectionLimit)))
	}
	r.details.Responses = append(r.details.Responses, response)
	r.add(r.abnormalBerthing(abnormal, ages, energy))
}

// deflectionHolding returns the deflection at which a fender holds an energy.
func (f *Fender) deflectionHolding(energy float64) float64 {
	if f == nil {
		return 0
	}
	var from [2]float64
	for _, to := range f.Curve {
		width := to[0] - from[0]
		if whole := (from[1] + to[1]) / 2 * width; whole < energy || width == 0 {
			energy, from = energy-whole, to
			continue
		}
		reaction := math.Sqrt(from[1]*from[1] + 2*max(energy, 0)*(to[1]-from[1])/width)
		return from[0] + 2*max(energy, 0)/max(from[1]+reaction, 1e-9)
	}
	return from[0]
}

// ductile reports whether the piles can reach twice their elastic displacement.
func (c capacity) ductile() bool { return c.class <= 2 && c.limits[2] >= 2*c.limits[0]*(1-1e-9) }

// barelyDuctile reports whether stronger piles or soil may well lose that: the piles then need over half of
// their axial capacity, or it is not their steel that ends the elastic range.
func (s *Section) barelyDuctile(c capacity) bool {
	return c.Cause != "steel_yield" || s.axialUse(c.At(2*c.limits[0])) > 0.5
}

// abnormalBerthing counts the energy past yield only if the piles are ductile at every age. Corrosion can make
// them yield before the ground lets go of them, and that earns no milder rule.
func (r *review) abnormalBerthing(check structures.Check, ages []capacity, energy float64) structures.Check {
	by := func(limit func(capacity) *pile.State, note string) structures.Check {
		absorbed := func(c capacity) float64 { return r.absorbed(c, limit(c)) }
		c := leastBy(ages, absorbed)
		check.Assumptions = append(c.assumptions(), note)
		return r.compareAbnormal(check, energy, absorbed(c))
	}
	strict := by(func(c capacity) *pile.State { return c.Under(c.Limit.Force / brittleFactor) },
		fmt.Sprintf("The piles cannot reach twice their elastic displacement, so the force takes a factor of %g.", brittleFactor))
	if slices.ContainsFunc(ages, func(c capacity) bool { return !c.ductile() }) {
		if ages[0].ductile() {
			strict.Assumptions = append(strict.Assumptions, ductileByCorrosion)
		}
		return strict
	}
	mild := by(func(c capacity) *pile.State { return c.At(2 * c.limits[0]) },
		"The piles can reach twice their elastic displacement, and the energy is counted that far.")
	if mild.Status != strict.Status {
		mild.Assumptions = append(mild.Assumptions, needsDuctility)
	}
	if mild.Status == structures.Pass && strict.Status == structures.Fail && slices.ContainsFunc(ages, r.barelyDuctile) {
		r.details.Warnings = append(r.details.Warnings, passesByDuctility)
	}
	return mild
}

// compareAbnormal closes the check from the energy of normal berthing, and that which the dolphin may absorb.
func (s *Section) compareAbnormal(check structures.Check, energy, absorbed float64) structures.Check {
	if s.AbnormalFactor != 0 {
		return check.Compare(s.AbnormalFactor*energy, absorbed)
	}
	check.Assumptions = append(check.Assumptions, "The section gives no abnormal_factor, so a pass holds at 2, and a failure at 1.25.")
	switch {
	case mostAbnormal*energy <= absorbed:
		return check.Compare(mostAbnormal*energy, absorbed)
	case leastAbnormal*energy > absorbed:
		return check.Compare(leastAbnormal*energy, absorbed)
	}
	return check.Unassessed("the section gives no abnormal_factor, which is 1.25 to 2 by the ship's type and size")
}

// mooring checks a line's pull in the weakest direction.
func (r *review) mooring() {
	if r.MooringForce == 0 {
		return
	}
	check := structures.Check{Name: "mooring_force", Scenario: structures.Static, Clause: "Abedian 2018, §5-4", Unit: "kN"}
	c, err := r.weakest()
	if err != nil {
		r.add(unsolved(check, err))
		return
	}
	check.Assumptions = c.assumptions()
	r.add(check.Compare(r.MooringForce, c.Limit.Force))
}

// weakest returns the capacity in the direction and at the age where the elastic range ends at the least force.
func (s *Section) weakest() (capacity, error) {
	all, err := everyWay(s.Loaded(), pile.Conditions{}, s.ages)
	if err != nil {
		return capacity{}, err
	}
	return leastBy(all, func(c capacity) float64 { return c.Limit.Force }), nil
}
