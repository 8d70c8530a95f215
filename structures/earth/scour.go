package earth

import (
	"math"

	"github.com/portrisk/portrisk/internal/valid"
)

const gravity = 9.81

// SustainedScour returns the depth that a tsunami's flow scours beside a foundation (Code 859, table 5-1).
func SustainedScour(depth, velocity float64) float64 {
	if depth <= 0 {
		return 0
	}
	scour := 3.7
	if depth < 3 {
		scour = 1.2 * depth
	}
	froude := velocity / math.Sqrt(gravity*depth)
	return scour * min(1, froude/0.5)
}

// PlungingScour returns the depth scoured behind an obstacle (Code 859, eq. 5-1 to 5-4), from the depth
// of water over it, its height, the fall from the water upstream to the ground behind, and its back slope.
func PlungingScour(overtopping, height, fall float64, back Angle) float64 {
	if overtopping <= 0 {
		return 0
	}
	coefficient := 0.611 + 0.08*overtopping/height
	discharge := coefficient * 2 / 3 * math.Sqrt(2*gravity) * math.Pow(overtopping, 1.5)
	velocity := math.Sqrt(2 * gravity * fall)
	return 2.8 * math.Sqrt(discharge*velocity*min(back.Sin, Degrees(75).Sin)/gravity)
}

// Armour is stone or concrete units that shield a slope or a toe from flow.
type Armour struct {
	Mass     float64  `json:"mass_kg" required:"true"` // of one unit
	Density  *float64 `json:"density_kg_m3,omitempty"` // 2,650 if nil
	Embedded bool     `json:"embedded,omitempty"`      // keyed in among its neighbours, not exposed
}

// Validate returns every problem with the description.
func (a Armour) Validate() error {
	var problems valid.Problems
	problems.Within("mass_kg", a.Mass, 1, 1e6)
	if a.Density != nil {
		problems.Within("density_kg_m3", *a.Density, 1500, 5000)
	}
	return problems.Err()
}

// StableMass returns the least mass of a unit that stays on a slope in a flow, by Isbash's formula
// M = π ρ U⁶ / (48 g³ y⁶ (S − 1)³ (cos t − sin t)³). No mass is enough from 45°, where it is infinite.
func (a Armour) StableMass(velocity float64, slope Angle) float64 {
	const seawater = 1025
	density, y := 2650.0, 0.86
	if a.Density != nil {
		density = *a.Density
	}
	if a.Embedded {
		y = 1.20
	}
	if slope.Cos-slope.Sin < 1e-9 {
		return math.Inf(1)
	}
	diameter := velocity * velocity / (2 * gravity * y * y * (density/seawater - 1) * (slope.Cos - slope.Sin))
	return density * math.Pi / 6 * diameter * diameter * diameter
}
