package tsunami

import (
	"math"

	"github.com/paulmach/orb"
)

// A fan is how far the inflow may carry debris from one place, along each ray of the compass.
type fan struct {
	reach    [allRays]float64
	everyWay bool
}

// rung is the step, in metres, between the radii at which a sector is fitted to the hills.
const rung = 50.0

// fanAt spans the sectors of every bearing that the inflow may have. A flood that drowns a hill has first been
// turned by it, so the hills are those that level water meets at each metre of its rise. The sector of any
// less debris is held too, which other hills may turn.
func (r Rise) fanAt(p orb.Point, f DebrisField, reach float64) *fan {
	out := &fan{}
	var from, to float64
	if f.Bearing != nil {
		from, to = *f.Bearing, *f.Bearing
	} else if left, right, known := r.Inflow(p); known {
		from, to = left, right
	} else {
		to, out.everyWay = 360, true
	}
	first, last := int(math.Floor(from/rayAngle)), int(math.Ceil(to/rayAngle))
	for ray := first - halfRays; ray <= last+halfRays; ray++ {
		out.reach[wrap(ray)] = reach
	}
	longest := math.Ceil(reach/rung) * rung
	levels := make([][allRays]landfall, int(max(math.Ceil(r.To-r.From), 0)))
	for ray := first - halfRays - turnRays; ray <= last+halfRays+turnRays; ray++ {
		r.findLandfalls(p, wrap(ray), 2*longest, floatingDepth(f.Draught), levels)
	}
	for level := range levels {
		for centre := first; centre < last+halfRays; centre += halfRays {
			for radius := rung; radius <= longest; radius += rung {
				out.turn(&levels[level], min(centre, last), radius, reach)
			}
		}
	}
	return out
}

// turn adds the sector about a centre line, as the hills within a radius turn and stretch it.
func (f *fan) turn(ends *[allRays]landfall, centre int, radius, reach float64) {
	first, last, _, stretch := fit(func(ray int) bool {
		end := ends[wrap(centre+ray)]
		return end.hill && end.distance < radius
	})
	for ray := centre + first; ray <= centre+last; ray++ {
		k := wrap(ray)
		if f.reach[k] = max(f.reach[k], reach); stretch > 1 {
			f.reach[k] = max(f.reach[k], min(radius*stretch, ends[k].distance))
		}
	}
}

// A landfall is where debris grounds along a ray, and whether that is at a hill.
type landfall struct {
	distance float64
	hill     bool
}

// findLandfalls follows a ray through level water at each metre of the rise. Shallows within the block
// that it starts from stop nothing.
func (r Rise) findLandfalls(p orb.Point, ray int, limit, needed float64, levels [][allRays]landfall) {
	sin, cos := math.Sincos(float64(ray) * rayAngle * math.Pi / 180)
	under := func(level int, distance, depth float64) bool {
		z, known := r.Ground.Sample(orb.Point{p[0] + distance*sin, p[1] + distance*cos})
		return !known || r.From+float64(level+1)-z >= depth
	}
	distance := debrisBlock
	for level := range levels {
		for distance < limit && under(level, distance, needed) {
			distance += debrisCell
		}
		floated := distance > debrisBlock || under(level, 0, needed)
		levels[level][ray] = landfall{distance, floated && distance < limit && !under(level, distance+max(hillReach, 2*r.Ground.DX), 0)}
	}
}
