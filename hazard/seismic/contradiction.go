package seismic

import (
	"cmp"
	"fmt"
	"math"
)

// undrainedStrength returns a rough strength of a layer that is not sand: 6 kPa a blow (Terzaghi & Peck 1967), or with
// no count from Vs = 23 s^0.475 (Dickenson 1994). Neither tells one very soft clay from another, so it is at least
// 12 kPa. It is +Inf for sand, and for a layer with neither.
func (l Layer) undrainedStrength() float64 {
	const least = 12
	switch {
	case l.Plasticity < clayPlasticity && l.exempt() == "":
	case l.Blows != nil:
		return max(least, 6**l.Blows)
	case l.Velocity > 0:
		return max(least, math.Pow(l.Velocity/23, 1/0.475))
	}
	return math.Inf(1)
}

// WeakerThan compares the boring with a claimed shear strength, depth by depth. If over a metre in all down to a
// depth has under half of it, it returns the number, from 1, of the first such layer. Otherwise it returns 0.
func (c Column) WeakerThan(claimed func(depth float64) float64, to float64) int {
	const (
		step      = 0.05 // m
		tolerated = 1    // m
		hard      = 300  // kPa: the strength at refusal, past which the correlations say nothing
	)
	var top, weak float64
	var first int
	for i, layer := range c.Layers {
		end, strength := min(top+layer.Thickness, to), layer.undrainedStrength()
		for z := top; z < end && strength < hard; z += step {
			if thickness := min(step, end-z); 2*strength < claimed(z+thickness/2) {
				weak, first = weak+thickness, cmp.Or(first, i+1)
			}
		}
		top += layer.Thickness
	}
	if weak > tolerated+1e-6 {
		return first
	}
	return 0
}

// softRock is the least shear-wave velocity of ground that a boring or a section may take as rock.
const softRock = 500

// SoilAt reports whether the boring shows soil at a depth, by its count or its velocity.
func (c Column) SoilAt(depth float64) bool {
	for _, layer := range c.Layers {
		if depth -= layer.Thickness; depth < 0 {
			return layer.penetrated() || layer.Velocity > 0 && layer.Velocity < softRock
		}
	}
	return c.Rock != nil && c.Rock.Velocity < softRock
}

// RockFarAbove reports whether the boring meets rock in the upper half of a depth of soil.
func (c Column) RockFarAbove(depth float64) bool { return c.Rock != nil && c.Depth() < depth/2 }

// Contradiction says how the layer's other keys contradict its count, which then governs. It is "" if they do not.
func (l Layer) Contradiction() string {
	switch {
	case l.Liquefiable != nil:
	case l.Velocity > rockVelocity && !l.isRock():
		return fmt.Sprintf("%g m/s is a velocity of rock; check its unit", l.Velocity)
	case l.Plasticity >= clayPlasticity && !l.isClay():
		return fmt.Sprintf("%g %% of fines are too few for a clay; check fines_percent", l.Fines)
	}
	return ""
}

// refusal is the count at which the test is stopped.
const refusal = 50

func (l Layer) penetrated() bool { return l.Blows != nil && *l.Blows < refusal }

func (l Layer) isRock() bool { return l.Velocity > rockVelocity && !l.penetrated() }

// isClay reports whether the layer is plastic, unless it has a count and too few fines to govern it (Seed et al. 2003).
func (l Layer) isClay() bool {
	governing := 35.0
	if l.Plasticity > 12 {
		governing = 20
	}
	return l.Plasticity >= clayPlasticity && (l.Fines == 0 || l.Fines >= governing || !l.penetrated())
}
