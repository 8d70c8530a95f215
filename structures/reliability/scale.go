package reliability

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
)

// ScaleTsunami returns a tsunami like t, which must be wet, at another depth. The Froude number stays
// the same, and the trough and the force of debris keep in step with the depth and the velocity.
func ScaleTsunami(t structures.Tsunami, depth float64) structures.Tsunami {
	ratio := depth / t.Depth
	t.Elevation += depth - t.Depth
	t.Depth = depth
	t.Velocity *= math.Sqrt(ratio)
	if t.Trough != nil {
		t.Trough = new(t.SeaLevel - (t.SeaLevel-*t.Trough)*ratio)
	}
	t.Debris = slices.Clone(t.Debris)
	for i := range t.Debris {
		t.Debris[i].Force *= math.Sqrt(ratio)
	}
	return t
}
