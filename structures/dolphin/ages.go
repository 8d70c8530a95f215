package dolphin

import (
	"cmp"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
)

// Corrosion makes piles softer and moves their hinges, which can help. But they were once whole, and one
// length may corrode before another, so they must serve at each of these ages.
type age int

const (
	present age = iota
	asBuilt
	patchy // only a length that is among the first to yield has corroded
)

// beforeCorrosion is said of a check that the piles govern as they were built, and unevenCorrosion of one
// that they govern with only one length corroded.
const (
	beforeCorrosion = "The piles fare worse before they corrode, for they are then stiffer, and that state governs."
	unevenCorrosion = "The piles fare worse if only their most stressed length has corroded, and that state governs."
)

// nearly is the share of a limit from which less corrosion could make it the one that governs.
const nearly = 0.85

// losses returns the corrosion of each length of a pile: its segments, and then the rest.
func losses(p pile.Pile) []float64 {
	var all []float64
	for _, s := range p.Segments {
		all = append(all, *cmp.Or(s.Corrosion, &p.Corrosion))
	}
	return append(all, p.Corrosion)
}

func corroded(p pile.Pile) bool { return slices.Max(losses(p)) > 0 }

// restored returns the piles with no corrosion, except in one of their lengths. That may be -1, for none.
func restored(g pile.Group, except int) pile.Group {
	lost := losses(g.Pile)
	g.Pile.Corrosion, g.Pile.Segments = 0, slices.Clone(g.Pile.Segments)
	for i := range g.Pile.Segments {
		g.Pile.Segments[i].Corrosion = nil
		if i == except {
			g.Pile.Segments[i].Corrosion = &lost[i]
		} else if except == len(lost)-1 {
			g.Pile.Segments[i].Corrosion = new(0.0)
		}
	}
	if except == len(lost)-1 {
		g.Pile.Corrosion = lost[except]
	}
	return g
}

// stresses returns the greatest bending stress in each length at the elastic limit, over what its wall can carry.
func (c capacity) stresses() []float64 {
	p := c.piles.Pile
	stresses := make([]float64, len(p.Segments)+1)
	for _, profile := range c.ProfilesAt(c.Limit.Displacement) {
		length, top := 0, -p.FreeLength
		for i := range len(profile.Depth) - 1 {
			middle := (profile.Depth[i] + profile.Depth[i+1]) / 2
			for ; length < len(p.Segments) && middle >= top+p.Segments[length].Length; length++ {
				top += p.Segments[length].Length
			}
			tube, moment := p.TubeAt(middle), max(math.Abs(profile.Moment[i]), math.Abs(profile.Moment[i+1]))
			stresses[length] = max(stresses[length], moment/(tube.YieldMoment*tube.Usable))
		}
	}
	return stresses
}

// patches returns the piles with only one length corroded, for each that is among the first to yield.
func (c capacity) patches() (patched []pile.Group) {
	lost := losses(c.piles.Pile)
	if len(slices.DeleteFunc(slices.Clone(lost), func(l float64) bool { return l == 0 })) < 2 {
		return nil
	}
	stresses := c.stresses()
	for i, stress := range stresses {
		if lost[i] > 0 && stress >= nearly*slices.Max(stresses) {
			patched = append(patched, restored(c.piles, i))
		}
	}
	return patched
}

// ages returns the capacity towards +x at each age, the present first. All take the worst section class of
// any, for a class worsens in a step, and the piles are hardly softer just after that step than before it.
func (s *Section) ages(g pile.Group, conditions pile.Conditions) ([]capacity, error) {
	now, err := s.capacity(g, conditions)
	if err != nil {
		return nil, err
	}
	all, class := []capacity{now}, now.class
	if !corroded(g.Pile) {
		return all, nil
	}
	for i, younger := range append([]pile.Group{restored(g, -1)}, now.patches()...) {
		c, err := s.capacity(younger, conditions)
		if err != nil {
			return nil, err
		}
		if c.age = patchy; i == 0 {
			c.age = asBuilt
		}
		all, class = append(all, c), max(class, c.class)
	}
	for i := range all {
		s.classify(&all[i], class)
	}
	return all, nil
}

// forceAges returns the ages at which the piles may carry the least force. Where their steel plainly governs,
// that is the present. Where the ground may, softer piles can spare it, and so carry more.
func (s *Section) forceAges(g pile.Group, conditions pile.Conditions) ([]capacity, error) {
	now, err := s.capacity(g, conditions)
	if err != nil {
		return nil, err
	}
	if s.steelGoverns(now) {
		return []capacity{now}, nil
	}
	return s.ages(g, conditions)
}

// steelGoverns reports whether the steel ends the elastic range, with the toes all but still and the axial
// capacity well in hand.
func (s *Section) steelGoverns(c capacity) bool {
	const still = 0.005 // of a diameter: a quarter of what ends the elastic range
	moves := func(p pile.Profile) bool { return math.Abs(p.Deflection[len(p.Deflection)-1]) > still*s.Pile.Diameter }
	return (c.Cause == "steel_yield" || c.Cause == "local_buckling") &&
		!slices.ContainsFunc(c.ProfilesAt(c.Limit.Displacement), moves) && s.axialUse(c.At(c.limits[2])) < nearly
}

// softeningClay names the one ground in which the ages do not bound every lesser corrosion.
const softeningClay = "Stiff clay under free water can let go all at once, and corrosion moves that point, so less corrosion can give a higher ratio; check a few lesser amounts too."

// noteSoftening says that in each check of corroded piles that reach such clay.
func (r *review) noteSoftening() {
	top, reached := 0.0, false
	for _, layer := range r.Soil {
		reached = reached || layer.Model == pile.StiffClayFreeWater && top < r.Pile.Embedment
		top += layer.Thickness
	}
	for i, c := range r.Checks {
		if reached && c.Ratio != nil && corroded(r.Pile) {
			r.note(i, softeningClay)
		}
	}
}

// everyWay returns the capacities at some ages in each direction in which the piles differ.
func everyWay(g pile.Group, conditions pile.Conditions, ages func(pile.Group, pile.Conditions) ([]capacity, error)) ([]capacity, error) {
	var all []capacity
	for _, turned := range g.Directions() {
		some, err := ages(turned, conditions)
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	return all, nil
}

func leastBy(ages []capacity, measure func(capacity) float64) capacity {
	return slices.MinFunc(ages, func(a, b capacity) int { return cmp.Compare(measure(a), measure(b)) })
}

// leastLimits returns the least of each limit. They need not all come from one direction or age.
func leastLimits(all []capacity, limits func(capacity) structures.DamageLimits) structures.DamageLimits {
	least := limits(all[0])
	for _, c := range all[1:] {
		for i, limit := range limits(c) {
			least[i] = min(least[i], limit)
		}
	}
	return least
}
