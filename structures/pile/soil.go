package pile

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/valid"
)

// A Model is a family of p-y curves.
type Model string

// The p-y models (Abedian 2018, §3-5 and §3-6).
const (
	SoftClay           Model = "soft_clay"
	StiffClay          Model = "stiff_clay"
	StiffClayFreeWater Model = "stiff_clay_free_water"
	Sand               Model = "sand"
	Linear             Model = "linear"
)

// A Layer is one soil. Strain and Subgrade, left at 0, follow from its strength.
type Layer struct {
	Model      Model   `json:"model" required:"true"`
	Thickness  float64 `json:"thickness_m" required:"true"`
	UnitWeight float64 `json:"effective_unit_weight_kn_m3,omitempty"`
	Strength   float64 `json:"undrained_strength_kpa,omitempty"`
	Strain     float64 `json:"eps50,omitempty"`
	Friction   float64 `json:"friction_deg,omitempty"`
	Subgrade   float64 `json:"k_kn_m3,omitempty"`
	Modulus    float64 `json:"modulus_kpa,omitempty"` // of a linear layer: p over y
}

func (l Layer) validate() error {
	var problems valid.Problems
	problems.OneOf("model", string(l.Model), string(SoftClay), string(StiffClay), string(StiffClayFreeWater), string(Sand), string(Linear))
	problems.Positive("thickness_m", l.Thickness)
	switch l.Model {
	case Linear:
		problems.Within("modulus_kpa", l.Modulus, 1, 1e8)
		return problems.Err()
	case Sand:
		problems.Within("friction_deg", l.Friction, 15, 50)
	case SoftClay, StiffClay, StiffClayFreeWater:
		problems.Within("undrained_strength_kpa", l.Strength, 1, 2000)
	default:
		return problems.Err()
	}
	problems.Within("effective_unit_weight_kn_m3", l.UnitWeight, 1, 25)
	if l.Strain != 0 {
		problems.Within("eps50", l.Strain, 0.0005, 0.05)
	}
	if l.Subgrade != 0 {
		problems.Within("k_kn_m3", l.Subgrade, 100, 5e6)
	}
	return problems.Err()
}

// typical holds ε₅₀ and k under water (tables 3-1 to 3-4), up to each undrained strength or friction angle.
var typical = map[Model][]struct{ upTo, strain, subgrade float64 }{
	SoftClay:  {{25, 0.02, 0}, {50, 0.01, 0}, {math.Inf(1), 0.005, 0}},
	StiffClay: {{100, 0.007, 135e3}, {200, 0.005, 270e3}, {math.Inf(1), 0.004, 540e3}},
	Sand:      {{30, 0, 5400}, {36, 0, 16300}, {math.Inf(1), 0, 34000}},
}

// cyclicSubgrade is the share of a stiff clay's typical k that cyclic loading leaves (table 3-2).
const cyclicSubgrade = 0.4

// withTypical returns the layer with typical values of ε₅₀ and k in place of those that it leaves out.
func (l Layer) withTypical(cycles int) Layer {
	rows, strength, share := typical[l.Model], l.Strength, 1.0
	switch l.Model {
	case Sand:
		strength = l.Friction
	case StiffClayFreeWater:
		if rows = typical[StiffClay]; cycles > 1 {
			share = cyclicSubgrade
		}
	}
	for _, row := range rows {
		if strength > row.upTo {
			continue
		}
		if l.Strain == 0 {
			l.Strain = row.strain
		}
		if l.Subgrade == 0 {
			l.Subgrade = share * row.subgrade
		}
		break
	}
	return l
}

// A stratum is a layer in its place in the ground.
type stratum struct {
	Layer
	top, bottom float64 // below the original sea bed
	equivalent  float64 // the depth of its top in a uniform deposit of its own soil
}

// stratify removes the scoured soil, and starts each layer at the depth where its own soil would have
// gathered the same ∫p_u dz as all the layers above (Georgiadis, §3-7).
func stratify(g Group, scour float64) []stratum {
	const slice = 0.05 // of a diameter
	b := g.Pile.Diameter
	var strata []stratum
	top, gathered := 0.0, 0.0
	for _, layer := range g.Soil {
		s := stratum{Layer: layer.withTypical(g.Cycles), top: max(top, scour), bottom: min(top+layer.Thickness, g.Pile.Embedment)}
		if top += layer.Thickness; s.bottom <= s.top {
			continue
		}
		if s.Model != Linear {
			for left := gathered; left > 0; {
				dz := slice * max(b, s.equivalent)
				gain := s.ultimate(s.equivalent+dz/2, b) * dz
				s.equivalent += dz * min(1, left/gain)
				left -= gain
			}
			const steps = 20
			dz := (s.bottom - s.top) / steps
			for i := range steps {
				gathered += s.ultimate(s.equivalent+(float64(i)+0.5)*dz, b) * dz
			}
		}
		strata = append(strata, s)
	}
	return strata
}

// deflections are where a p-y curve is tabulated, in diameters. The straight first piece gives the
// clays' power laws a finite slope at the origin.
var deflections = func() (y [52]float64) {
	for i := 1; i < len(y); i++ {
		y[i] = 3 * math.Pow(1.27, float64(i+1-len(y)))
	}
	return y
}()

// A spring is a tabulated p-y curve.
type spring struct {
	resistance [len(deflections)]float64
	diameter   float64
	yield      float64 // the deflection at which it gives its most
}

func newSpring(curve func(y float64) float64, diameter float64) *spring {
	s := &spring{diameter: diameter, yield: math.Inf(1)}
	for i := 1; i < len(deflections); i++ {
		s.resistance[i] = curve(deflections[i] * diameter)
	}
	if peak := slices.Index(s.resistance[:], slices.Max(s.resistance[:])); peak < len(deflections)-1 {
		s.yield = deflections[peak] * diameter
	}
	return s
}

// resist returns p at a deflection, and a slope to iterate with, which is positive even where the
// curve is flat or falls. piece is the part of the table that the last call used.
func (s *spring) resist(deflection float64, piece *int) (p, slope float64) {
	y, i := math.Abs(deflection)/s.diameter, *piece
	for i > 0 && y < deflections[i] {
		i--
	}
	for i < len(deflections)-2 && y > deflections[i+1] {
		i++
	}
	*piece = i
	slope = (s.resistance[i+1] - s.resistance[i]) / (deflections[i+1] - deflections[i])
	p = s.resistance[i] + slope*(y-deflections[i])
	slope = max(slope, 1e-3*s.resistance[i+1]/deflections[i+1])
	return math.Copysign(p, deflection), slope / s.diameter
}
