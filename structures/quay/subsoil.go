package quay

import (
	"math"

	"github.com/portrisk/portrisk/structures"
)

// Subsoil sums up the backfill, and the ground under the bed. Its last layer has no bottom.
// A wall with no foundation is taken to claim 45° of friction.
func (s *Section) Subsoil() structures.Subsoil {
	top := s.Height() + s.bedThickness()
	var rock float64
	if s.Foundation != nil && s.Foundation.Rock {
		rock = top
	}
	return structures.Subsoil{Key: "backfill / foundation.layers", RockDepth: rock, Stance: s.stance(), Strength: func(depth float64) float64 {
		// The stress is that behind the wall, under a usual fill.
		const fill = 20 // kN/m³
		behind := min(depth, top)
		stress, rest := fill*behind-s.water()*max(0, behind-s.WaterTableDepth()), depth-top
		if depth < s.Height() {
			return s.Backfill.strength(stress)
		} else if rest < 0 { // the bed, which replaces what was there
			return 0
		}
		if s.Foundation == nil {
			return stress + (fill-s.water())*rest
		}
		for i, layer := range s.Foundation.Layers {
			buoyant := max(layer.UnitWeight, layer.SaturatedUnitWeight) - s.water()
			if rest < layer.Thickness || i == len(s.Foundation.Layers)-1 {
				return Soil{Friction: layer.Friction, Cohesion: layer.Cohesion}.strength(stress + buoyant*rest)
			}
			stress, rest = stress+buoyant*layer.Thickness, rest-layer.Thickness
		}
		return 0
	}}
}

// stance puts the sea bed at the toe, on the soil in front of it, or under a raised mound. The berth counts as far out as a deep slip comes up.
func (s *Section) stance() structures.Stance {
	const berth = 25 // m: the least width, which a grid needs to show it
	bed := s.BaseElevation
	if s.Embedment != nil {
		bed += s.Embedment.Thickness
	} else if s.bedThickness() > 0 && s.Foundation.Bed.Raised {
		bed -= s.bedThickness()
	}
	return structures.Stance{
		SeaLevel: s.SeaLevel, Top: s.crest(), Bed: bed, Reach: max(berth, 2*s.Height()), BedKey: "base_elevation_m",
		Retained: s.Height(), Rise: math.Tan(s.GroundSlope * math.Pi / 180),
	}
}

func (s Soil) strength(stress float64) float64 {
	return s.Cohesion + stress*math.Tan(s.Friction*math.Pi/180)
}
