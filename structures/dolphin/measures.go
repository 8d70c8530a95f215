package dolphin

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
)

// Measures returns the ways to strengthen the dolphin: more piles, a better fender and scour protection.
func (s *Section) Measures() []structures.Measure {
	var measures []structures.Measure
	if count := len(s.backRow()); len(s.Positions)+3*count <= 100 {
		measures = append(measures, structures.Measure{
			Name: "more_piles", SizeUnit: "piles", Sizes: []float64{float64(count), float64(2 * count), float64(3 * count)},
			QuantityUnit: "t", Apply: s.withMorePiles,
		})
	}
	if c, err := s.capacity(s.Loaded(), pile.Conditions{}); err == nil && s.energy() > 0 {
		// The fender's reaction is one that the piles can take elastically with the factor for abnormal loads.
		reaction := 0.95 * c.Limit.Force / brittleFactor
		_, present := s.Fender.absorb(reaction)
		measure := structures.Measure{Name: "better_fender", SizeUnit: "m", QuantityUnit: "kN·m"}
		measure.Apply = func(deflection float64) (structures.Section, float64) {
			changed := *s
			changed.Fender = &Fender{Curve: [][2]float64{{0.35 * deflection, reaction}, {deflection, reaction}}}
			_, energy := changed.Fender.absorb(reaction)
			return &changed, energy
		}
		for _, deflection := range []float64{0.3, 0.6, 1, 1.5} {
			if _, energy := measure.Apply(deflection); energy > 1.1*present {
				measure.Sizes = append(measure.Sizes, deflection)
			}
		}
		if len(measure.Sizes) > 0 {
			measures = append(measures, measure)
		}
	}
	if !s.ScourProtected {
		measures = append(measures, structures.Measure{
			Name: "scour_protection", Sizes: []float64{0}, QuantityUnit: "m2",
			Apply: func(float64) (structures.Section, float64) {
				changed := *s
				changed.ScourProtected = true
				return &changed, math.Pow(s.extent()+2*3*deepestScour, 2) // a hole reaches three times its depth
			},
		})
	}
	return measures
}

// backRow returns the piles that stand farthest from the ship.
func (s *Section) backRow() [][2]float64 {
	back := math.Inf(-1)
	for _, at := range s.Positions {
		back = max(back, at[0])
	}
	return slices.DeleteFunc(slices.Clone(s.Positions), func(at [2]float64) bool { return at[0] < back-1e-3 })
}

// withMorePiles adds vertical piles in rows behind the last, four diameters apart, and extends the deck
// over them. The quantity is their steel.
func (s *Section) withMorePiles(count float64) (structures.Section, float64) {
	changed, row := *s, s.backRow()
	changed.Positions, changed.Rakes, changed.Multipliers = slices.Clone(s.Positions), slices.Clone(s.Rakes), nil
	for i := range int(count) {
		at := row[i%len(row)]
		changed.Positions = append(changed.Positions, [2]float64{at[0] + 4*s.Pile.Diameter*float64(i/len(row)+1), at[1]})
		if len(s.Rakes) > 0 {
			changed.Rakes = append(changed.Rakes, 0)
		}
	}
	if s.DeckWeight != nil {
		changed.DeckWeight = new(*s.DeckWeight * float64(len(changed.Positions)) / float64(len(s.Positions)))
	}
	if s.DeckWidth > 0 {
		changed.DeckWidth += changed.extent() - s.extent()
	}
	const pieces = 50
	volume, piece := 0.0, (s.Pile.FreeLength+s.Pile.Embedment)/pieces
	for i := range pieces {
		volume += s.Pile.TubeAt((float64(i)+0.5)*piece-s.Pile.FreeLength).Area * piece
	}
	return &changed, count * steel * volume
}
