package quay

import (
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures/internal/judge"
)

const (
	mostBlocks = 40
	mostLayers = 12
)

// Validate returns every problem with the description.
func (s *Section) Validate() error {
	var problems valid.Problems
	problems.Within("base_elevation_m", s.BaseElevation, -1e4, 1e4)
	problems.Within("concrete_unit_weight_kn_m3", s.concrete(), 15, 40)
	problems.Within("water_unit_weight_kn_m3", s.water(), 9, 12)
	problems.Within("base_friction", judge.Or(s.BaseFriction, 0.6), 0.05, 1)
	problems.Within("joint_friction", judge.Or(s.JointFriction, 0.5), 0.05, 1)
	problems.Within("shear_key_strength_kn_m", s.ShearKeyStrength, 0, 5000)
	problems.Within("surcharge_kpa", s.Surcharge, 0, 500)
	problems.Within("ground_slope_deg", s.GroundSlope, 0, 40)
	s.validateSoils(&problems)
	if s.Foundation != nil {
		problems.Nest("foundation", s.Foundation.validate(s.water()))
	}
	if s.ToeProtection != nil {
		problems.Nest("toe_protection", s.ToeProtection.Validate())
	}
	if s.PseudoDynamic != nil {
		problems.Nest("pseudo_dynamic", s.PseudoDynamic.Validate())
	}
	if b := s.Bollard; b != nil {
		problems.Within("bollard.pull_kn_m", b.Pull, 0, 1000)
		problems.Within("bollard.height_m", b.Height, 0, 5)
	}
	if c := s.Crane; c != nil {
		problems.Within("crane.weight_kn_m", c.Weight, 0, 5000)
		problems.Within("crane.horizontal_kn_m", c.Horizontal, 0, 1000)
		problems.Within("crane.height_m", c.Height, 0, 60)
	}
	if err := s.validateBlocks(); err != nil {
		problems.Nest("blocks", err)
	} else {
		s.validatePlaces(&problems)
	}
	return problems.Err()
}

func (s *Section) validateBlocks() error {
	var problems valid.Problems
	if len(s.Blocks) == 0 || len(s.Blocks) > mostBlocks {
		problems.Addf("", "has %d blocks; give 1 to %d, from the bottom up", len(s.Blocks), mostBlocks)
	}
	for i, b := range s.Blocks {
		found := len(problems)
		problems.Within(valid.Key(i, "height_m"), b.Height, 0.1, 60)
		problems.Within(valid.Key(i, "width_m"), b.Width, 0.1, 100)
		problems.Within(valid.Key(i, "front_m"), b.Front, -100, 100)
		if i > 0 && found == 0 && len(problems) == 0 {
			if below := s.Blocks[i-1]; b.Front >= below.rear() || b.rear() <= below.Front {
				problems.Addf(valid.Key(i, "front_m"), "is %g, so the block does not rest on the one below; measure it landward from the toe", b.Front)
			}
		}
		if c := b.Cells; c != nil {
			problems.Within(valid.Key(i, "cells", "share"), c.Share, 0.05, 0.9)
			problems.Within(valid.Key(i, "cells", "length_m"), c.Length, 0.1, max(0.1, b.Width))
			if c.Fill != nil {
				problems.Nest(valid.Key(i, "cells", "fill"), c.Fill.validate(s.water()))
			} else if c.Open {
				problems.Addf(valid.Key(i, "cells", "fill"), "is missing; open cells need a fill")
			}
		}
	}
	return problems.Err()
}

// validatePlaces checks what must fit a sound stack of blocks.
func (s *Section) validatePlaces(problems *valid.Problems) {
	if !(s.SeaLevel >= s.BaseElevation-20 && s.SeaLevel <= s.crest()) {
		problems.Addf("sea_level_m", "is %g, but the wall stands from %g to %g; give an elevation on the same datum, below the crest",
			s.SeaLevel, s.BaseElevation, s.crest())
	} else if !(s.ResidualWaterLevel >= s.SeaLevel && s.ResidualWaterLevel <= s.crest()+1e-9) {
		problems.Addf("residual_water_level_m", "is %g; give an elevation from the sea level, %g, to the crest, %g",
			s.ResidualWaterLevel, s.SeaLevel, s.crest())
	}
	if top := s.Blocks[len(s.Blocks)-1]; s.Crane != nil && !(s.Crane.Rail >= top.Front && s.Crane.Rail <= top.rear()) {
		problems.Addf("crane.rail_m", "is %g, off the top block, which lies from %g to %g; count a rail on the fill as surcharge",
			s.Crane.Rail, top.Front, top.rear())
	}
	if s.Embedment != nil && s.Embedment.Thickness > s.Height()/2 {
		problems.Addf("embedment.thickness_m", "is %g; give the depth of soil in front of the toe, at most half the wall's height", s.Embedment.Thickness)
	}
}

func (s *Section) validateSoils(problems *valid.Problems) {
	behind := func(key string, soil Soil) {
		problems.Nest(key, soil.validate(s.water()))
		if soil.Cohesion > 0 && s.GroundSlope > 0 {
			problems.Addf(key+".cohesion_kpa", "the code's pressure of clay is for level ground; remove ground_slope_deg, and add the slope's weight to surcharge_kpa")
		}
	}
	behind("backfill", s.Backfill)
	if len(s.BackfillLayers) > mostLayers {
		problems.Addf("backfill_layers", "has %d layers; give at most %d", len(s.BackfillLayers), mostLayers)
	}
	for i, layer := range s.BackfillLayers {
		behind(valid.Key("backfill_layers", i), layer.Soil)
		problems.Within(valid.Key("backfill_layers", i, "thickness_m"), layer.Thickness, 0.01, 100)
	}
	if r := s.Rubble; r != nil {
		behind("rubble", r.Soil)
		if !r.FillsRepose && !(r.Width > 0 && r.Width <= 1000) {
			problems.Addf("rubble.width_m", "is %g; give the zone's width, or set fills_repose: true", r.Width)
		}
	}
	if e := s.Embedment; e != nil {
		problems.Nest("embedment", e.validate(s.water()))
		problems.Positive("embedment.thickness_m", e.Thickness)
	}
}

func (w Weights) validate(water float64) error {
	var problems valid.Problems
	problems.Within("unit_weight_kn_m3", w.UnitWeight, 1, 30)
	if len(problems) == 0 && !(w.SaturatedUnitWeight >= max(water+1, w.UnitWeight) && w.SaturatedUnitWeight <= 30) {
		problems.Addf("saturated_unit_weight_kn_m3", "is %g; give the total weight under water, not the buoyant one: from %g to 30",
			w.SaturatedUnitWeight, max(water+1, w.UnitWeight))
	}
	return problems.Err()
}

func (s Soil) validate(water float64) error {
	var problems valid.Problems
	problems.Nest("", s.Weights.validate(water))
	switch {
	case s.Cohesion != 0 && (s.Friction != 0 || s.WallFriction != 0):
		problems.Addf("cohesion_kpa", "the code treats a soil as sand or as clay; give its friction or its cohesion, not both")
	case s.Cohesion != 0:
		problems.Within("cohesion_kpa", s.Cohesion, 1, 1000)
	case s.Friction == 0:
		problems.Addf("friction_deg", "the soil has no strength; give friction_deg for sand, or cohesion_kpa for clay")
	default:
		if problems.Within("friction_deg", s.Friction, 5, 55); len(problems) == 0 {
			problems.Within("wall_friction_deg", s.WallFriction, 0, min(s.Friction, 30))
		}
	}
	return problems.Err()
}

func (f *Foundation) validate(water float64) error {
	var problems valid.Problems
	if b := f.Bed; b != nil {
		problems.Within("bed.thickness_m", b.Thickness, 0.05, 40)
		problems.Within("bed.stone_diameter_m", b.StoneDiameter, 0.005, 2)
		problems.Within("bed.shoulder_m", b.Shoulder, 0, 100)
		problems.Nest("bed", b.Validate(water))
	}
	if len(f.Layers) == 0 || len(f.Layers) > mostLayers {
		problems.Addf("layers", "has %d layers; give 1 to %d, from the top down", len(f.Layers), mostLayers)
	}
	for i, layer := range f.Layers {
		problems.Nest(valid.Key("layers", i), layer.Validate(water))
		if i < len(f.Layers)-1 {
			problems.Within(valid.Key("layers", i, "thickness_m"), layer.Thickness, 0.05, 200)
		}
		if layer.StrengthCV != nil {
			problems.Within(valid.Key("layers", i, "strength_cv"), *layer.StrengthCV, 0.01, 1)
		}
	}
	return problems.Err()
}
