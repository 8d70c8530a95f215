package tsunami

import "math"

// MarginVelocity returns the velocity at a refuge that is dry, but lies at a depth below RefugeElevation.
// It is what AsRefuge gives one that the flood only just reaches: a Froude number of 1, within its limits.
func MarginVelocity(depth float64) float64 {
	return min(max(math.Sqrt(gravity*depth), LeastVelocity), 15)
}

// BarrierLoad bounds the force on one metre of a barrier, in kN, where RefugeElevation stands at a depth over
// its foot: the still water of eq. 4-4, with none behind, and the bore of eq. 4-12 in load case 2. The bore
// runs at the flow's velocity, or at MarginVelocity if that is more.
func BarrierLoad(depth, velocity float64) float64 {
	s := Structure{Depth: depth, Velocity: velocity}.AsBarrier()
	return 0.5*fluidUnitWeight*depth*depth + 1.5*s.drag(2, 1, 2*depth/3*s.Velocity*s.Velocity)
}

// AsBarrier returns the structure in the flow that BarrierLoad takes, for its debris and its scour.
func (s Structure) AsBarrier() Structure {
	s.Velocity, s.RiskCategory = max(s.Velocity, MarginVelocity(s.Depth)), 4
	return s
}

// BoreDepth returns the depth of the deepest bore that a flow's greatest depth and momentum flux allow. The two
// need not come at once, so a Froude number under 1 at the flood's height does not rule out a bore at its front.
func BoreDepth(depth, flux float64) float64 {
	const froude = 1.001
	return min(depth, math.Sqrt(flux/gravity)/froude)
}
