package dolphin

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/maypok86/otter/v2"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
)

// ductility holds, by section class, the displacements that end damage degrees II and III, over that at
// the elastic limit. Only classes 1 and 2 may yield and be repaired; class 4 buckles at the limit.
var ductility = [5][2]float64{1: {2, 3}, 2: {1.5, 2}, 3: {1, 1.25}, 4: {1, 1}}

// residualStrength is the share of its greatest force below which a dolphin has collapsed.
const residualStrength = 0.8

// A capacity is a pushover with the displacements at which damage degrees I, II and III end.
type capacity struct {
	*pile.Pushover
	piles  pile.Group
	age    age
	class  int     // the section class that sets the limits
	end    float64 // the displacement past which nothing counts, whatever the class
	limits structures.DamageLimits
}

// pushovers remembers recent analyses by their whole input: the dolphins of a berth share a section, and
// its checks, reliability and fragility share curves.
var pushovers = otter.Must(&otter.Options[string, *pile.Pushover]{MaximumSize: 256})

func push(g pile.Group, c pile.Conditions, multiple float64) (*pile.Pushover, error) {
	key, err := json.Marshal([]any{g, c, multiple})
	if err != nil {
		return nil, errors.New("the calculation gave no finite result")
	}
	return pushovers.Get(context.Background(), string(key), otter.LoaderFunc[string, *pile.Pushover](
		func(context.Context, string) (*pile.Pushover, error) { return g.Push(c, multiple) }))
}

func (s *Section) multiples(class int) [2]float64 {
	if s.Ductility != nil {
		return *s.Ductility
	}
	return ductility[class]
}

// capacity pushes the piles as far as their best steel could be of use.
func (s *Section) capacity(g pile.Group, conditions pile.Conditions) (capacity, error) {
	best, depth := g.Pile.TubeAt(g.Pile.Embedment).Class, -g.Pile.FreeLength
	for _, segment := range g.Pile.Segments {
		best, depth = min(best, g.Pile.TubeAt(depth+segment.Length/2).Class), depth+segment.Length
	}
	if s.whatIf.stiffSoil {
		conditions.Weakening = 1 - stiffSoil*(1-conditions.Weakening)
	}
	p, err := push(g, conditions, s.multiples(best)[1])
	if err != nil {
		return capacity{}, err
	}
	peak := 0.0
	weakened := reach(p, func(state *pile.State) float64 {
		peak = max(peak, state.Force)
		return residualStrength*peak - state.Force
	})
	slipped := reach(p, func(state *pile.State) float64 { return s.axialUse(state) - 1 }) // the analysis does not follow a pile that plunges or pulls out
	c := capacity{Pushover: p, piles: g, end: max(min(weakened, slipped), p.Limit.Displacement)}
	s.classify(&c, p.Class)
	return c, nil
}

// classify sets the damage limits by a section class.
func (s *Section) classify(c *capacity, class int) {
	elastic, multiples := c.Limit.Displacement, s.multiples(class)
	if s.whatIf.brittle {
		multiples = ductility[4]
	}
	c.class, c.limits = class, structures.DamageLimits{elastic, min(multiples[0]*elastic, c.end), min(multiples[1]*elastic, c.end)}
}

// reach returns the displacement at which an excess first rises above 0, or else the curve's end.
func reach(p *pile.Pushover, excess func(*pile.State) float64) float64 {
	for i := 1; i < len(p.Curve); i++ {
		from, to := &p.Curve[i-1], &p.Curve[i]
		if after := excess(to); after > 0 {
			before := min(excess(from), 0)
			return from.Displacement + (to.Displacement-from.Displacement)*before/(before-after)
		}
	}
	return p.Curve[len(p.Curve)-1].Displacement
}

// axialUse returns the greatest share of its axial capacity that any pile needs, where that is known.
func (s *Section) axialUse(state *pile.State) (used float64) {
	if s.Pile.CompressionCapacity > 0 {
		used = state.Compression / s.Pile.CompressionCapacity
	}
	if s.Pile.TensionCapacity > 0 {
		used = max(used, state.Tension/s.Pile.TensionCapacity)
	}
	return used
}

// strengths returns the forces at which damage degrees I, II and III end.
func (c capacity) strengths() structures.DamageLimits {
	return structures.DamageLimits{c.Strength(c.limits[0]), c.Strength(c.limits[1]), c.Strength(c.limits[2])}
}

var causes = map[string]string{
	"steel_yield":        "the steel yields",
	"local_buckling":     "the class 4 wall buckles, before it yields (EN 1993-1-6)",
	"toe_movement":       "the toe of a pile moves by 2 % of its diameter",
	"axial_capacity":     "a pile reaches its axial capacity",
	"peak_force":         "the soil gives way",
	"large_displacement": "the piles lean too far for the analysis",
}

// assumptions says what limits the dolphin.
func (c capacity) assumptions() []string {
	said := []string{fmt.Sprintf("The elastic range ends at %.0f kN and %.2f m, where %s. The section is class %d.",
		c.Limit.Force, c.Limit.Displacement, causes[c.Cause], c.class)}
	switch c.age {
	case asBuilt:
		said = append(said, beforeCorrosion)
	case patchy:
		said = append(said, unevenCorrosion)
	}
	if c.Stopped != "" {
		said = append(said, "The pushover ends early, and no capacity beyond its end is counted: "+c.Stopped+".")
	}
	return said
}

// unsolved closes a check whose pile analysis gave an error.
func unsolved(c structures.Check, err error) structures.Check {
	if errors.Is(err, pile.ErrUnstable) {
		c.Collapse = true
		return c.Failed(err.Error())
	}
	return c.Unassessed(err.Error())
}

// unsolvedDamage is the damage that goes with such a check.
func unsolvedDamage(c structures.Check) structures.Damage {
	damage := structures.Damage{Scenario: c.Scenario, Method: c.Reason}
	if c.Status == structures.Fail {
		damage.Degree = structures.Collapsed
	}
	return damage
}
