package quay

import (
	"slices"

	"github.com/portrisk/portrisk/structures"
)

// The fills that a retrofit brings: quarry rubble, and light aggregate such as expanded clay.
var (
	rubbleFill = Soil{Weights: Weights{18, 20}, Friction: 40, WallFriction: 15}
	lightFill  = Soil{Weights: Weights{7, 13}, Friction: 35, WallFriction: 15}
)

// Measures returns the ways to strengthen the wall that it does not already have.
func (s *Section) Measures() []structures.Measure {
	var measures []structures.Measure
	offer := func(suits bool, name, sizeUnit, quantityUnit string, sizes []float64, change func(c *Section, size float64) float64) {
		if suits {
			measures = append(measures, structures.Measure{
				Name: name, SizeUnit: sizeUnit, Sizes: sizes, QuantityUnit: quantityUnit,
				Apply: func(size float64) (structures.Section, float64) {
					changed := *s
					return &changed, change(&changed, size)
				},
			})
		}
	}
	height, dry, head := s.Height(), s.crest()-s.ResidualWaterLevel, s.ResidualWaterLevel-s.SeaLevel

	weak := func(l Layer) bool { return l.Friction < rubbleFill.Friction }
	offer(s.rubbleShare() < 1 && (weak(Layer{Soil: s.Backfill}) || slices.ContainsFunc(s.BackfillLayers, weak)),
		"rubble_backfill", "m", "m3", []float64{height / 2, height}, func(c *Section, width float64) float64 {
			c.Rubble = &Rubble{Width: width, Soil: rubbleFill}
			return width * height
		})
	// Under water, light fill would raise the apparent coefficient, so it goes only above. It is as wide
	// as the wall is high.
	offer(dry >= 1 && s.rubbleShare() == 0 && len(s.BackfillLayers) < mostLayers, "light_backfill", "m", "m3", []float64{dry / 2, dry},
		func(c *Section, depth float64) float64 {
			c.BackfillLayers = overlaid(Layer{depth, lightFill}, s.BackfillLayers)
			return depth * height
		})
	// The size is how far the drains lower the residual water. They are too slow to help at a drawdown.
	offer(head > 0.05, "drainage", "m", "m", []float64{head / 2, head}, func(c *Section, lowering float64) float64 {
		c.ResidualWaterLevel = max(s.SeaLevel, s.ResidualWaterLevel-lowering)
		return 1
	})
	// The quantity is the load that the apron loses, over a strip as wide as the wall is high.
	offer(s.Surcharge > 0, "less_surcharge", "kPa", "kN", []float64{s.Surcharge / 3, 2 * s.Surcharge / 3, s.Surcharge},
		func(c *Section, less float64) float64 {
			c.Surcharge = max(0, s.Surcharge-less)
			return less * height
		})
	offer(len(s.Blocks) > 1, "shear_keys", "kN/m", "kN", []float64{50, 100, 200, 400}, func(c *Section, strength float64) float64 {
		c.ShearKeyStrength += strength
		return strength * float64(len(s.Blocks)-1)
	})
	return measures
}

// overlaid returns layers whose top has been replaced by another.
func overlaid(top Layer, layers []Layer) []Layer {
	out, removed := []Layer{top}, top.Thickness
	for _, layer := range layers {
		layer.Thickness, removed = layer.Thickness-removed, max(0, removed-layer.Thickness)
		if layer.Thickness >= 0.01 {
			out = append(out, layer)
		}
	}
	return out
}
