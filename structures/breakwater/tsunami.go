package breakwater

import (
	"fmt"
	"math"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/internal/judge"
)

// Code 859's water carries sediment.
const (
	gravity         = 9.81
	waterDensity    = 1.1 * 1.025 // t/m³
	waterUnitWeight = 11
)

// An Overflow is a tsunami at the mound.
type Overflow struct {
	Scenario string  `json:"scenario"`
	Water    float64 `json:"water_elevation_m"`
	Top      float64 `json:"settled_top_m"` // of the crest or the crown wall
	Depth    float64 `json:"overtopping_m"`
	// Velocity is the greatest of the flow's, that of a long wave of its height at the toe, and the
	// critical velocity over the top. The flow's may be that of a thin sheet on the crest.
	Velocity float64 `json:"velocity_m_s"`
	Scour    float64 `json:"plunging_scour_m"`

	sea, crest float64
	steepest   earth.Angle
}

func (s *Section) overflow(t structures.Tsunami, settlement float64) Overflow {
	crest, _, _ := s.plateau()
	o := Overflow{Scenario: t.Scenario, Water: t.Elevation, Top: s.Crest() - settlement, sea: t.SeaLevel, crest: crest - settlement}
	o.Depth = max(0, o.Water-o.Top)
	seaToe, front := s.outline(faces[0])
	toe, back := s.outline(faces[1])
	wave := (o.Water - max(o.sea, seaToe[1])) * math.Sqrt(gravity/max(0.1, o.Water-seaToe[1]))
	o.Velocity = max(t.Velocity, wave, math.Sqrt(gravity*2*o.Depth/3))
	o.steepest = earth.Atan(max(front, back))
	o.Scour = earth.PlungingScour(o.Depth, max(o.Top-toe[1], 0.1), max(0, o.Water-toe[1]), earth.Atan(back))
	return o
}

// crownForces returns what slides and tips a crown wall, and what resists each. The sea stands against it
// with nothing behind, the flow drags on it (Code 859, eq. 4-10), and the uplift falls to nothing at its
// lee edge. Only 0.9 of its weight counts (§3-2).
func (o Overflow) crownForces(c *CrownWall, velocity, friction float64) (push, grip, tipping, steadying float64) {
	const drag = 2
	head := max(0, o.Water-o.crest)
	wet := min(head, c.Height)
	uniform := (waterUnitWeight*(head-wet) + waterDensity*drag*velocity*velocity/2) * wet
	growing := waterUnitWeight * wet * wet / 2
	weight, uplift := 0.9*c.pressure()*c.Width, waterUnitWeight*wet*c.Width/2
	return uniform + growing, friction * judge.Or(c.Friction, 0.6) * (weight - uplift),
		uniform*wet/2 + growing*wet/3, weight*c.Width/2 - uplift*2*c.Width/3
}

// factors are those on the uncertain inputs of a tsunami's checks.
type factors struct{ velocity, armour, scour, friction, height float64 }

// damageRatio returns the worst ratio of load to resistance. The armour's is that of velocities. Where
// the section lacks its armour or its allowed scour, the water's height over the freeboard stands in.
func (s *Section) damageRatio(o Overflow, t structures.Tsunami, by factors) float64 {
	worst := 0.0
	if s.Armour != nil {
		worst = math.Pow(s.Armour.StableMass(o.Velocity*by.velocity, o.steepest)/(s.Armour.Mass*by.armour), 1.0/6)
	}
	if s.AllowedScour != nil {
		worst = max(worst, o.Scour*by.scour / *s.AllowedScour)
	}
	if s.Armour == nil || s.AllowedScour == nil {
		worst = max(worst, judge.Ratio((o.Water-o.sea)*by.height, o.Top-o.sea))
	}
	if s.CrownWall != nil {
		push, grip, tipping, steadying := o.crownForces(s.CrownWall, t.Velocity*by.velocity, by.friction)
		worst = max(worst, judge.Ratio(push, grip), judge.Ratio(tipping, steadying))
	}
	return worst
}

// checkTsunami returns the checks of a mound whose crest has settled, and its damage ratio.
func (a assessment) checkTsunami(t structures.Tsunami, settlement float64) ([]structures.Check, float64) {
	check := func(name, clause, unit string) structures.Check {
		return structures.Check{Name: name, Scenario: t.Scenario, Clause: clause, Unit: unit}
	}
	overtopping := check("overtopping", "Code 859, ch. 6", "m")
	switch {
	case t.Missing != "":
		return []structures.Check{overtopping.Unassessed(t.Missing)}, math.NaN()
	case t.Depth == 0:
		return []structures.Check{overtopping.Unassessed("the breakwater is mapped on dry land, so the flow beside it is not known; draw it in the sea")}, math.NaN()
	}
	o := a.overflow(t, settlement)
	a.details.Overflows = append(a.details.Overflows, o)
	overtopping.Assumptions = []string{fmt.Sprintf("heights are above the still sea; the top has settled %.2f m, and %.2f m of water passes over it", settlement, o.Depth)}
	checks := []structures.Check{
		overtopping.Compare(o.Water-o.sea, o.Top+a.AllowedOvertopping-o.sea),
		a.checkArmour(check("armour", "Isbash", "kg"), o),
		a.checkScour(check("plunging_scour", "Code 859, eq. 5-1 to 5-4", "m"), o),
	}
	if a.CrownWall != nil {
		push, grip, tipping, steadying := o.crownForces(a.CrownWall, t.Velocity, 1)
		checks = append(checks,
			check("crown_wall_sliding", "Code 859, eq. 4-4 and 4-10", "kN/m").Compare(push, grip),
			check("crown_wall_overturning", "Code 859, eq. 4-4 and 4-10", "kN·m/m").Compare(tipping, steadying))
	}
	return checks, a.damageRatio(o, t, factors{1, 1, 1, 1, 1})
}

func (s *Section) checkArmour(c structures.Check, o Overflow) structures.Check {
	stable := judge.Or(s.Armour, earth.Armour{}).StableMass(o.Velocity, o.steepest)
	switch {
	case math.IsInf(stable, 1):
		return c.Unassessed("a face is as steep as 45°, where Isbash's formula does not hold")
	case s.Armour == nil:
		return c.Unassessed(fmt.Sprintf("the section does not give its armour; add armour.mass_kg (exposed rock needs %.0f kg)", stable))
	}
	c.Assumptions = []string{fmt.Sprintf("%.1f m/s on a slope of 1:%.1f", o.Velocity, 1/o.steepest.Tan())}
	return c.Compare(stable, s.Armour.Mass)
}

func (s *Section) checkScour(c structures.Check, o Overflow) structures.Check {
	switch {
	case o.Depth == 0:
		return c.Inapplicable("no water passes over the top")
	case s.AllowedScour == nil:
		return c.Unassessed(fmt.Sprintf("the section does not say how deep its toe is protected; add allowed_scour_m (the flow scours %.1f m)", o.Scour))
	}
	c.Assumptions = []string{"the harbour's water is not counted as a cushion"}
	return c.Compare(o.Scour, *s.AllowedScour)
}
