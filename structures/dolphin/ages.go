package dolphin

import (
	"cmp"
	"slices"

	"github.com/portrisk/portrisk/structures/pile"
)

// beforeCorrosion is said of a check that the piles govern as they were built.
const beforeCorrosion = "The piles fare worse before they corrode, for they are then stiffer, and that state governs."

func corroded(p pile.Pile) bool {
	return p.Corrosion > 0 || slices.ContainsFunc(p.Segments, func(s pile.Segment) bool { return s.Corrosion != nil && *s.Corrosion > 0 })
}

// ages returns the loaded piles as they are, and if they have corroded, as they were built. Corrosion makes
// them softer, which can help, but they were once whole and must serve at both ages.
func (s *Section) ages() []pile.Group {
	g := s.Loaded()
	if !corroded(g.Pile) {
		return []pile.Group{g}
	}
	whole := g
	whole.Pile.Corrosion, whole.Pile.Segments = 0, slices.Clone(g.Pile.Segments)
	for i := range whole.Pile.Segments {
		whole.Pile.Segments[i].Corrosion = nil
	}
	return []pile.Group{g, whole}
}

func directionsOf(groups []pile.Group) (turned []pile.Group) {
	for _, g := range groups {
		turned = append(turned, g.Directions()...)
	}
	return turned
}

// capacities returns that towards +x at each age.
func (s *Section) capacities() ([]capacity, error) {
	var all []capacity
	for _, g := range s.ages() {
		c, err := s.capacity(g, pile.Conditions{})
		if err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, nil
}

func leastBy(ages []capacity, measure func(capacity) float64) capacity {
	return slices.MinFunc(ages, func(a, b capacity) int { return cmp.Compare(measure(a), measure(b)) })
}
