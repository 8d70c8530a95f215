package tsunami

import "math"

// A gradeLine is the height of the total head, ground included, over each point of a profile.
type gradeLine struct {
	ground profile
	height []float64
	alpha  float64
	// overwash is set where the flow passes over low land and back into the sea. It has no inundation
	// limit, so its Froude number stays α.
	overwash bool
}

// froude2 returns Fr² (eq. 2-3).
func (g gradeLine) froude2(x float64) float64 {
	if g.overwash || x <= 0 {
		return g.alpha * g.alpha
	}
	return g.alpha * g.alpha * max(1-x/g.ground.end().X, 0)
}

// march starts with no head at the profile's end and adds each step's friction on the way to the
// shore (eq. 2-1 and 2-2).
func (p profile) march(alpha float64, overwash bool) gradeLine {
	g := gradeLine{p, make([]float64, len(p)), alpha, overwash}
	g.height[len(p)-1] = p.end().Z
	root := 1.0
	for i := len(p) - 2; i >= 0; i-- {
		here, inland := p[i], p[i+1]
		friction := gravity * g.froude2((here.X+inland.X)/2) * here.Manning * here.Manning * (inland.X - here.X)
		energy := 1 + g.froude2(here.X)/2
		root = depthRoot(energy, max(g.height[i+1]-here.Z, 0), friction, root)
		g.height[i] = here.Z + energy*root*root*root
	}
	return g
}

// depthRoot solves energy·h = head + friction/h^⅓ for h^⅓, by Newton's method from a guess.
func depthRoot(energy, head, friction, guess float64) float64 {
	// Newton's method converges on this quartic from anywhere that it rises steeply.
	t := guess
	for 2*energy*t*t*t <= head || t < 1e-3 {
		t = 2*t + 1e-3
	}
	for range 100 {
		step := (energy*t*t*t*t - head*t - friction) / (4*energy*t*t*t - head)
		if t -= step; math.Abs(step) < 1e-6 {
			break
		}
	}
	return t
}

// flowAt returns the depth and Fr² over ground of height z, at a distance x from the shore.
func (g gradeLine) flowAt(x, z float64) (depth, froude2 float64) {
	i, share := g.ground.segment(x)
	return g.flow(g.height[i]+share*(g.height[i+1]-g.height[i]), x, z)
}

// flow splits the head into depth and velocity: E = h (1 + Fr²/2). Overwash stands no lower than it ends.
func (g gradeLine) flow(height, x, z float64) (depth, froude2 float64) {
	froude2 = g.froude2(x)
	depth = max(height-z, 0) / (1 + froude2/2)
	if g.overwash {
		depth = max(depth, g.ground.end().Z-z)
	}
	return depth, froude2
}
