package tsunami

import (
	"math"

	"github.com/paulmach/orb"
)

// Inflow returns the bearings between which water may come to a place: the normals of the shore within
// 1,000, 500, 250 and 125 m, and 22.5° to either side of them (§3-7). They rest on the ground and the still
// sea alone, so that they are the same in every flood. It reports false where the shore has no clear normal.
func (r Rise) Inflow(p orb.Point) (from, to float64, known bool) {
	const fan = halfRays * rayAngle
	normal, clarity := r.landward(p, 1000)
	if !(clarity > 0.25) {
		return 0, 0, false
	}
	var left, right float64
	for _, radius := range []float64{500, 250, 125} {
		switch near, clarity := r.landward(p, radius); {
		case clarity > 0.25:
			turn := math.Remainder(near-normal, 360)
			left, right = min(left, turn), max(right, turn)
		case !math.IsNaN(clarity):
			return 0, 0, false
		}
	}
	return normal + left - fan, normal + right + fan, right-left+2*fan <= 180
}

// landward returns the bearing from the middle of the sea within a radius to the middle of the land, and the
// distance between the two over the radius. That is small on an islet or a pier, and NaN with no shore.
func (r Rise) landward(p orb.Point, radius float64) (bearing, clarity float64) {
	const steps = 40.0
	var east, north, count [2]float64 // of the sea, then of the land
	for y := -steps; y <= steps; y++ {
		for x := -steps; x <= steps; x++ {
			if z, ok := r.Ground.Sample(orb.Point{p[0] + x*radius/steps, p[1] + y*radius/steps}); ok && math.Hypot(x, y) <= steps {
				side := 0
				if z > r.From {
					side = 1
				}
				east[side], north[side], count[side] = east[side]+x, north[side]+y, count[side]+1
			}
		}
	}
	dx, dy := east[1]/count[1]-east[0]/count[0], north[1]/count[1]-north[0]/count[0]
	return math.Atan2(dx, dy) * 180 / math.Pi, math.Hypot(dx, dy) / steps
}
