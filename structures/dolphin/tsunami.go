package dolphin

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/pile"
)

// From Code 859.
const (
	flowDensity      = 1.1 * seaWater // with sediment, t/m³
	pileDrag         = 1.2            // table 4-3, round
	deckDrag         = 2.0            // table 4-3, any other shape
	foundationFactor = 0.67           // on the soil's resistance, ch. 5
	deepestScour     = 3.7            // table 5-1
	scouringDepth    = 3.0            // table 5-1: deeper water scours no more
	debrisDepth      = 1.0            // debris floats in deeper water, §4-4
	orientation      = 0.65           // C_o, eq. 4-23
	tsunamiCycles    = 2              // §3-6
)

// floatingLog is the debris of §4-4 that any flow may carry.
var floatingLog = structures.Debris{Name: "log", Mass: 454, Stiffness: 61000}

// impulseFactors is table 4-4: R_max by the impact's duration over the structure's period.
var impulseFactors = [][2]float64{
	{0, 0}, {0.1, 0.4}, {0.2, 0.8}, {0.3, 1.1}, {0.4, 1.4}, {0.5, 1.5}, {0.6, 1.7}, {0.7, 1.8},
	{0.9, 1.8}, {1.0, 1.7}, {1.1, 1.7}, {1.2, 1.6}, {1.3, 1.6}, {1.4, 1.5},
}

// A blow is one of a tsunami's loads, with the capacity of the scoured dolphin under it.
type blow struct {
	capacity                             // in the direction and at the age where repairable damage ends first
	least        structures.DamageLimits // the least force that ends each degree
	force, scour float64
	note         string
}

// resisted returns a blow of no force yet, on piles in some ground.
func (s *Section) resisted(g pile.Group, conditions pile.Conditions) (blow, error) {
	all, err := everyWay(g, conditions, s.forceAges)
	if err != nil {
		return blow{}, err
	}
	c := leastBy(all, func(c capacity) float64 { return c.Strength(c.limits[1]) })
	return blow{capacity: c, least: leastLimits(all, capacity.strengths), scour: conditions.Scour}, nil
}

// ground returns the piles and the ground that a tsunami meets.
func (s *Section) ground(t structures.Tsunami, liquefied [][2]float64) (pile.Group, pile.Conditions) {
	g, c := s.Loaded(), pile.Conditions{Weakening: 1 - foundationFactor, Liquefied: liquefied, UntilAxialCapacity: true}
	g.Cycles = max(g.Cycles, tsunamiCycles)
	if !s.ScourProtected {
		// Scour takes the Froude number of the water column, at whatever stage of its rise from the still
		// sea scours most, so that a higher wave never scours less. It is rounded up to 0.1 m.
		column := min(t.Elevation-s.bed(), max(t.SeaLevel-s.bed(), scouringDepth))
		c.Scour = math.Ceil(10*earth.SustainedScour(column, t.Velocity)-1e-9) / 10
	}
	return g, c
}

func (s *Section) bed() float64 { return *s.HeadElevation - s.Pile.FreeLength }

// drag returns the worse of load cases 2 and 3 (§3-2) on the piles and the deck (4-10).
func (s *Section) drag(t structures.Tsunami, liquefied [][2]float64) (blow, error) {
	g, conditions := s.ground(t, liquefied)
	free := s.Pile.FreeLength + conditions.Scour
	worst, force, note := -1.0, 0.0, ""
	for i, load := range [][2]float64{{t.Elevation - t.Depth/3, t.Velocity}, {t.Elevation, t.Velocity / 3}} {
		level, pressure := load[0], flowDensity*s.importance()*load[1]*load[1]/2
		wet := min(max(level-s.bed()+conditions.Scour, 0), free)
		onPiles := pressure * pileDrag * s.Pile.Diameter * wet * float64(len(s.Positions))
		face := min(max(level-*s.HeadElevation, 0), cmp.Or(s.DeckDepth, defaultDeckDepth))
		onDeck := pressure * deckDrag * cmp.Or(s.DeckWidth, defaultDeckOverhang*s.extent()) * face
		onDeck *= 1 + face/2/max(free, s.Pile.Diameter) // it acts above the head
		if moment := onPiles*wet/2 + onDeck*free; moment > worst {
			worst, force = moment, onPiles+onDeck
			conditions.Spread, conditions.SpreadHeight = onPiles/max(force, 1e-9), wet-conditions.Scour
			note = fmt.Sprintf("Load case %d governs: %.1f m/s with the water at %.1f m gives %.0f kN on the piles, none sheltered, and %.0f kN on the deck.",
				i+2, load[1], level, onPiles, onDeck)
		}
	}
	b, err := s.resisted(g, conditions)
	b.force, b.note = force, note
	return b, err
}

// impact returns the greatest force of any debris, at the head (4-23 to 4-25).
func (s *Section) impact(t structures.Tsunami, liquefied [][2]float64) (blow, error) {
	b, err := s.resisted(s.ground(t, liquefied))
	if err != nil {
		return blow{}, err
	}
	// The force is that on the dolphin as stiff as it ever is: before the soil has gone or softened.
	all, err := s.oscillators(pile.Conditions{})
	if err != nil {
		return blow{}, err
	}
	for _, o := range all {
		period := 2 * math.Pi * math.Sqrt(o.mass/o.initial)
		for _, debris := range append([]structures.Debris{floatingLog}, t.Debris...) {
			force := debris.Force
			if mass := debris.Mass / 1000; mass > 0 {
				stiffness := min(cmp.Or(debris.Stiffness, o.initial), o.initial)
				force = min(cmp.Or(force, math.Inf(1)), s.importance()*orientation*t.Velocity*math.Sqrt(stiffness*mass))
				force *= max(1, interpolate(impulseFactors, 2*math.Sqrt(mass/stiffness)/period))
			}
			if force > b.force {
				b.force, b.note = force, fmt.Sprintf("The worst debris (%s) strikes the head. Denting of a pile is not checked.", debris.Name)
			}
		}
	}
	return b, nil
}

// floodable says why the dolphin cannot be analysed in a tsunami, if it cannot.
func (s *Section) floodable(t structures.Tsunami) error {
	switch {
	case t.Missing != "":
		return errors.New(t.Missing)
	case s.HeadElevation == nil:
		return errors.New("the section gives no head_elevation_m")
	case t.Depth > 0 && t.Elevation <= s.bed():
		return errors.New("the section's sea bed lies above the tsunami's water; check head_elevation_m against the study's datum")
	}
	return nil
}

// An aftermath is what the earthquake before a tsunami leaves for it to meet (§3-8).
type aftermath struct {
	liquefied [][2]float64
	note      string
	doubt     string // why a pass cannot be trusted
}

func (r *review) aftermath(earthquakes []structures.Earthquake) aftermath {
	i := judge.Preceding(earthquakes)
	if i < 0 {
		return aftermath{note: "The study has no earthquake, so the tsunami meets an undamaged dolphin."}
	}
	e := earthquakes[i]
	a := aftermath{note: fmt.Sprintf("The earthquake %s comes first (Code 859, §3-8).", e.Scenario)}
	switch degree := r.Damage[i].Degree; {
	case e.Liquefies:
		a.liquefied = e.LiquefiedDepths
		a.doubt = fmt.Sprintf("the ground liquefies in %s, which comes first, and the p-y curves do not hold in it", e.Scenario)
	case degree == 0:
		a.doubt = fmt.Sprintf("the damage by %s, which comes first, is not known", e.Scenario)
	case degree >= structures.NearCollapse:
		a.doubt = fmt.Sprintf("%s comes first, and leaves damage of degree %s; give a dynamic analysis if that is too harsh", e.Scenario, degree)
	}
	return a
}

func (r *review) tsunami(t structures.Tsunami, earthquakes []structures.Earthquake) {
	check := structures.Check{Scenario: t.Scenario, Unit: "kN", Screening: true}
	drag, debris := check, check
	drag.Name, drag.Clause = "tsunami_drag", "Code 859, eq. 4-10 and table 5-1"
	debris.Name, debris.Clause = "debris_impact", "Code 859, §4-4"
	if t.Missing == "" && t.Depth == 0 {
		t.Missing = "the dolphin is mapped on dry land, so the flow at it is not known; draw it in the sea"
	}
	if err := r.floodable(t); err != nil {
		r.add(drag.Unassessed(err.Error()))
		r.Damage = append(r.Damage, structures.Damage{Scenario: t.Scenario, Method: err.Error()})
		return
	}
	before := r.aftermath(earthquakes)
	degrees := []structures.Degree{r.strike(drag, t, before, r.drag)}
	if t.Elevation-r.bed() > debrisDepth {
		degrees = append(degrees, r.strike(debris, t, before, r.impact))
	} else {
		r.add(debris.Inapplicable("the water is too shallow to carry debris"))
	}
	damage := structures.Damage{Scenario: t.Scenario, Method: "pushover"}
	known := true
	for _, degree := range degrees {
		damage.Degree, known = max(damage.Degree, degree), known && degree != 0
	}
	if !known && damage.Degree < structures.Collapsed {
		damage.Degree, damage.Method = 0, cmp.Or(before.doubt, "a check is not assessed")
	}
	r.Damage = append(r.Damage, damage)
}

// strike checks one load against the force at which damage stops being repairable, and returns the
// degree of damage, or 0 if it is not known.
func (r *review) strike(check structures.Check, t structures.Tsunami, before aftermath, load func(structures.Tsunami, [][2]float64) (blow, error)) structures.Degree {
	b, err := load(t, before.liquefied)
	if err != nil {
		check = unsolved(check, err)
		r.add(check)
		return unsolvedDamage(check).Degree
	}
	degree := b.least.Degree(b.force)
	check.Collapse = degree == structures.Collapsed
	check.Assumptions = append(b.assumptions(), b.note, before.note,
		fmt.Sprintf("%.1f m of the bed is scoured away; the rest keeps %g of its cyclic resistance. The importance factor is %g.", b.scour, foundationFactor, r.importance()))
	if t.Screening {
		check.Assumptions = append(check.Assumptions, "The water level and velocity are those of the nearest shoreline, not of a simulation.")
	}
	if check = check.Compare(b.force, b.least[1]); before.doubt != "" {
		check = doubt(check, before.doubt)
	}
	r.add(check)

	response := Response{Load: check.Name, Scenario: t.Scenario, Force: b.force, Scour: b.scour}
	if degree < structures.Collapsed {
		response.place(b.Pushover, b.Under(b.force))
	}
	r.details.Responses = append(r.details.Responses, response)
	if check.Status == structures.NotAssessed {
		return 0
	}
	return degree
}
