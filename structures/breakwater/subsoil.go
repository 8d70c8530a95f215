package breakwater

import (
	"cmp"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// Subsoil sums up the ground under the crest, from the mean level of the two toes down.
func (s *Section) Subsoil() structures.Subsoil {
	const beyond = 1.5 // a mound that is drawn too low has its true toes further out
	lower, upper := s.toes()
	bed, crest := (lower+upper)/2, slices.MaxFunc(s.surface(), func(a, b [2]float64) int { return cmp.Compare(a[1], b[1]) })
	stance := structures.Stance{SeaLevel: judge.Or(s.SeaLevel, 0), Top: s.Crest(), Bed: lower, Reach: beyond * s.halfWidth(), BedKey: "layers", Mound: s.meanTop}
	weight, _ := s.soilAt(crest[0], bed)
	return structures.Subsoil{Key: "layers", Depth: s.halfWidth(), Stance: stance, Strength: func(depth float64) float64 {
		stress, soil := s.soilAt(crest[0], bed-depth)
		strength := soil.Cohesion + stress*math.Tan(soil.Friction*math.Pi/180)
		if depth > s.LoadedDepth() { // so deep, clay of half the mound's weight bears it 2.5 times over (Prandtl)
			return min(strength, weight)
		}
		return strength
	}}
}

// meanTop returns the mean elevation of the surface over a width about the middle of the crest.
func (s *Section) meanTop(width float64) (mean float64) {
	const strips = 40
	_, left, right := s.plateau()
	surface := s.surface()
	for i := range strips {
		mean += surface.At((left+right-width)/2+width*(float64(i)+0.5)/strips) / strips
	}
	return mean
}

// soilAt returns the effective vertical stress and the material at a point under the surface.
func (s *Section) soilAt(x, elevation float64) (stress float64, soil slope.Material) {
	sea, water := judge.Or(s.SeaLevel, math.Inf(-1)), judge.Or(s.WaterUnitWeight, 10)
	top := s.Layers[0].Top.At(x)
	for i, layer := range s.Layers {
		if top <= elevation {
			break
		}
		bottom := elevation
		if i+1 < len(s.Layers) {
			bottom = max(elevation, min(top, s.Layers[i+1].Top.At(x)))
		}
		wet := max(0, min(top, sea)-bottom)
		stress += layer.UnitWeight*(top-bottom-wet) + (max(layer.UnitWeight, layer.SaturatedUnitWeight)-water)*wet
		soil, top = layer.Material, bottom
	}
	return stress, soil
}
