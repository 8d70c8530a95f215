package tsunami

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

// A Rise is a flood as debris meets it, on the way up as at its height.
type Rise struct {
	// Depth is the greatest, at sea as on land.
	Depth, Ground *geo.Grid
	// From and To are the elevations of the still sea and of the highest water.
	From, To float64
}

// Fan returns where a flood or any lesser one may carry the debris, for an inflow between two bearings
// that are up to 180° apart. A flood that drowns a hill has first been turned by it, so the hills are those
// that level water meets at each metre of its rise. The outflow's sectors start at fixed steps, since debris may
// turn back early. A greater flood therefore only adds to the fan. It is nil if the debris does not float.
func (s DebrisSource) Fan(flood Rise, from, to float64, obstacles []Obstacle) (inflow orb.Polygon, outflows []orb.Polygon) {
	const steps = 8
	in := sweep{s, flood.Depth.Sample, flood.Depth.DX, s.Centre, from, s.reach()}
	first, last, stretched := in.turned(flood, int(math.Round((to-from)/rayAngle)))
	far := in
	far.radius *= 2
	length := func(ray int) float64 {
		if stretched[ray] > in.radius {
			return min(stretched[ray], far.length(ray))
		}
		return in.length(ray)
	}
	if inflow = far.polygon(first, last, length, obstacles); inflow == nil {
		return nil, nil
	}
	// A sector that starts up to a step beyond the debris, and is a step longer, holds the one that starts at it.
	step, out := in.radius/steps, in
	out.radius += step
	for ray := first / halfRays * halfRays; ray <= last; ray += halfRays {
		for n, end := 0.0, length(ray); end > 0 && n <= math.Ceil(end/step-1e-9); n++ {
			if sector := out.back(ray, n*step, obstacles); sector != nil {
				outflows = append(outflows, sector)
			}
		}
	}
	return inflow, outflows
}

// turned returns the rays between which the rising water sweeps debris, for centre lines from ray 0 to
// another, and the greatest length of each ray that hills stretch.
func (s sweep) turned(flood Rise, spread int) (first, last int, stretched map[int]float64) {
	first, last, stretched = -halfRays, spread+halfRays, map[int]float64{}
	for level := flood.From + 1; level < flood.To+1; level++ {
		for n := range (spread+halfRays-1)/halfRays + 1 {
			centre, lesser := min(n*halfRays, spread), s
			lesser.bearing += float64(centre) * rayAngle
			lesser.depth = func(p orb.Point) (float64, bool) {
				z, known := flood.Ground.Sample(p)
				return max(level-z, 0), known
			}
			left, right, _, stretch := lesser.fit()
			first, last = min(first, centre+left), max(last, centre+right)
			lesser.radius *= stretch
			for ray := left; stretch > 1 && ray <= right; ray++ {
				stretched[centre+ray] = max(stretched[centre+ray], lesser.length(ray))
			}
		}
	}
	return first, last, stretched
}
