package tsunami

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

// A DebrisSource is a container yard or a berth (§4-4-5), on a metric projection.
type DebrisSource struct {
	Centre orb.Point
	// Radius is that of the yard or berth. Debris floats if the water is deep enough anywhere within it.
	Radius float64
	// Area is the plan area of all its containers, barges or ships.
	Area float64
	// Draught is that of its ships, or 0 for containers and barges.
	Draught float64
}

// An Obstacle is a steel or concrete building, which stops debris if it is tall enough.
type Obstacle struct {
	Outline orb.LineString
	Height  float64
}

// A sector is traced by rays half a degree apart, so that 45 of them make its half angle.
const (
	rayAngle  = 0.5
	halfRays  = 45
	turnRays  = 90 // the most that hills turn a sector
	hillReach = 20 // m: water that goes from floating debris to dry ground within this has met a hill
)

// Zones returns where the inflow and the outflow may carry the debris, given the depth of water, at sea
// as on land, and the inflow's bearing. Both are nil if the debris does not float. Water of unknown depth
// cuts no sector short. They are those of one flood, from the centre alone;
// Rise.Carry takes a whole outline, and the lesser floods too.
func (s DebrisSource) Zones(depth *geo.Grid, bearing float64, obstacles []Obstacle) (inflow, outflow orb.Polygon) {
	in := sweep{s, depth.Sample, depth.DX, s.Centre, bearing, sectorRadius(s.Area)}
	first, last, turn, stretch := fit(func(ray int) bool { _, hill := in.ray(ray); return hill })
	in.radius *= stretch
	if inflow = in.polygon(first, last, obstacles); inflow == nil {
		return nil, nil
	}
	return inflow, in.back(turn, in.length(turn), obstacles)
}

// sectorRadius is that of a 45° sector of 50 times the debris's area.
func sectorRadius(area float64) float64 { return math.Sqrt(8 * 50 * area / math.Pi) }

// floatingDepth is the least that carries a ship of a draught, or containers and barges, which have none.
func floatingDepth(draught float64) float64 {
	if draught > 0 {
		return draught + 0.6
	}
	return 1
}

// stops reports whether an obstacle is known to be tall enough to stop debris of a draught.
func (o Obstacle) stops(depth func(orb.Point) (float64, bool), draught float64) bool {
	water, known := depth(o.Outline.Bound().Center())
	return known && o.Height > water+draught+0.6
}

// back returns the outflow's sector from a distance along a ray.
func (s sweep) back(ray int, distance float64, obstacles []Obstacle) orb.Polygon {
	s.apex, s.bearing = s.at(ray, distance), s.bearing+float64(ray)*rayAngle+180
	s.Radius = s.radius / 4 // it starts in the shallows, which must not stop it
	return s.polygon(-halfRays, halfRays, obstacles)
}

type sweep struct {
	DebrisSource
	depth           func(orb.Point) (float64, bool)
	cell            float64
	apex            orb.Point
	bearing, radius float64
}

func (s sweep) at(ray int, distance float64) orb.Point {
	sin, cos := math.Sincos((s.bearing + float64(ray)*rayAngle) * math.Pi / 180)
	return orb.Point{s.apex[0] + distance*sin, s.apex[1] + distance*cos}
}

// ray returns how far debris floats along a ray, and whether a hill stops it. Shallows within the source's
// own radius stop nothing, so that deeper water never shortens a ray.
func (s sweep) ray(ray int) (length float64, hill bool) {
	needed := floatingDepth(s.Draught)
	for d, step := 0.0, s.cell/2; d < s.radius; d += step {
		switch depth, known := s.depth(s.at(ray, d)); {
		case !known || depth >= needed:
			length = min(d+step, s.radius)
		case d >= s.Radius:
			beyond, known := s.depth(s.at(ray, length+max(hillReach, 2*s.cell)))
			return length, length > 0 && known && beyond == 0
		}
	}
	return length, false
}

func (s sweep) length(ray int) float64 {
	length, _ := s.ray(ray)
	return length
}

// fit adapts the sector to hills. It turns by the least angle that leaves the fewest rays blocked, and
// spans both positions. Hemmed in on both sides, it is narrower, and stretches to keep its area.
func fit(hill func(ray int) bool) (first, last, turn int, stretch float64) {
	const reach = halfRays + turnRays
	var before [2*reach + 2]int // how many of the rays before each are blocked
	for i := range 2*reach + 1 {
		if before[i+1] = before[i]; hill(i - reach) {
			before[i+1]++
		}
	}
	count := func(turn int) int { return before[reach+turn+halfRays+1] - before[reach+turn-halfRays] }
	for t := 1; t <= turnRays && count(turn) > 0; t++ {
		for _, t := range []int{t, -t} {
			if count(t) < count(turn) {
				turn = t
			}
		}
	}
	stretch = 1
	if open := 2*halfRays + 1 - count(turn); open > 0 && open <= 2*halfRays {
		stretch = min(2, math.Sqrt((2*halfRays+1)/float64(open)))
	}
	return min(turn, 0) - halfRays, max(turn, 0) + halfRays, turn, stretch
}

func (s sweep) polygon(first, last int, obstacles []Obstacle) orb.Polygon {
	reach := orb.Bound{Min: s.apex, Max: s.apex}.Pad(s.radius)
	obstacles = slices.DeleteFunc(slices.Clone(obstacles), func(o Obstacle) bool {
		bound := o.Outline.Bound()
		return !bound.Intersects(reach) || bound.Contains(s.apex) || !o.stops(s.depth, s.Draught)
	})
	const least = 0.01 // m; a ray of no length would make the ring touch itself
	ring, longest := orb.Ring{s.apex}, 0.0
	for ray := first; ray <= last; ray++ {
		length := s.length(ray)
		for _, o := range obstacles {
			length = min(length, crossing(s.apex, s.at(ray, 1), o.Outline)+1) // the obstacle is itself struck
		}
		longest = max(longest, length)
		ring = append(ring, s.at(ray, max(length, least)))
	}
	if longest == 0 {
		return nil
	}
	ring = append(ring, s.apex)
	ring.Reverse()
	return orb.Polygon{ring}
}

// crossing returns how many times the step from a to b leads to a line, or +Inf if it never does.
func crossing(a, b orb.Point, line orb.LineString) float64 {
	nearest, dx, dy := math.Inf(1), b[0]-a[0], b[1]-a[1]
	for i := 1; i < len(line); i++ {
		ex, ey := line[i][0]-line[i-1][0], line[i][1]-line[i-1][1]
		px, py := line[i-1][0]-a[0], line[i-1][1]-a[1]
		det := dx*ey - dy*ex
		if t, u := (px*ey-py*ex)/det, (px*dy-py*dx)/det; det != 0 && t >= 0 && u >= 0 && u <= 1 {
			nearest = min(nearest, t)
		}
	}
	return nearest
}

// Amplifies reports whether a solid building speeds up the flow at a site (§2-4): it is wider than both
// 30 m and half the site, and stands within 150 m upstream, 10° to 55° off the inflow's line.
func Amplifies(building orb.Point, width float64, site orb.Point, siteWidth, bearing float64) bool {
	dx, dy := site[0]-building[0], site[1]-building[1]
	off := math.Abs(math.Remainder(math.Atan2(dx, dy)*180/math.Pi-bearing, 360))
	distance := math.Hypot(dx, dy)
	return width > max(30, siteWidth/2) && distance > 0 && distance <= 150 && off >= 10 && off <= 55
}
