package dolphin

import (
	"cmp"
	"math"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
)

// Subsoil sums up the ground round the piles. Stiff clay and linear layers may stand for rock.
func (s *Section) Subsoil() structures.Subsoil {
	ground := structures.Subsoil{Key: "soil", Strength: s.strengthAt, Stance: s.stance()}
	var bottom float64
	for _, layer := range s.Soil {
		top := bottom
		bottom += layer.Thickness
		if top < s.Pile.Embedment && (layer.Model == pile.Sand || layer.Model == pile.SoftClay) {
			ground.SoilDepth = min(bottom, s.Pile.Embedment)
		}
	}
	return ground
}

// stance takes a head of unknown elevation to be no lower than the sea.
func (s *Section) stance() structures.Stance {
	stance := structures.Stance{SeaLevel: s.SeaLevel, Top: math.Inf(1), Head: s.HeadElevation, Bed: s.SeaLevel - s.Pile.FreeLength, BedKey: "head_elevation_m / pile.free_length_m"}
	if s.HeadElevation != nil {
		stance.Top, stance.Bed = *s.HeadElevation+cmp.Or(s.DeckDepth, defaultDeckDepth), s.bed()
	}
	return stance
}

// strengthAt returns the soil's shear strength at a depth. The last layer goes on below its bottom.
func (s *Section) strengthAt(depth float64) float64 {
	const modulusPerStrength = 67 // Davisson 1970
	var stress float64
	for i, layer := range s.Soil {
		switch {
		case depth >= layer.Thickness && i < len(s.Soil)-1:
			stress, depth = stress+layer.UnitWeight*layer.Thickness, depth-layer.Thickness
		case layer.Model == pile.Sand:
			return (stress + layer.UnitWeight*depth) * math.Tan(layer.Friction*math.Pi/180)
		case layer.Model == pile.Linear:
			return layer.Modulus / modulusPerStrength
		default:
			return layer.Strength
		}
	}
	return 0
}
