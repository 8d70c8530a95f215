package tsunami

import (
	"math"
	"slices"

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

// A DebrisField is a yard or a berth whose debris may start anywhere in it. Its Area and Draught are as
// a DebrisSource's.
type DebrisField struct {
	Bound orb.Bound
	// Cells returns the cells of a frame that it touches.
	Cells         func(geo.Frame) []int
	Area, Draught float64
	// Bearing is the inflow's, or nil to take the shore's.
	Bearing *float64
}

// A DebrisZone holds the cells of its frame that debris may reach.
type DebrisZone struct {
	geo.Frame
	Inflow, Outflow []bool
	// EveryWay is set where some of the debris has no known bearing.
	EveryWay bool
}

// Debris moves on a lattice that no source or flood shifts, so that more of either only adds to a zone.
const (
	debrisCell  = 10.0           // m
	debrisBlock = 3 * debrisCell // m: the cells of a block share their shore and their hills
	allRays     = 8 * 2 * halfRays
	pointRays   = 15 // rays to each of 48 points of the compass
)

// Carry returns where a flood or any lesser one may carry a field's debris (§4-4-5). Each of its cells throws
// the sector of all the debris, and the outflow's sector starts wherever that reaches, since debris may turn
// back early. Water of unknown depth stops nothing.
func (r Rise) Carry(f DebrisField, obstacles []Obstacle) DebrisZone {
	reach := sectorRadius(f.Area) + 2*debrisCell // what the lattice may round away
	d := r.driftOf(f, reach, obstacles)
	zone := DebrisZone{Frame: d.Frame, Inflow: make([]bool, len(d.floats)), Outflow: make([]bool, len(d.floats))}
	starts := slices.DeleteFunc(f.Cells(d.Frame), func(k int) bool { return !d.afloat(k) })
	fans, blocks := make([]*fan, len(starts)), map[orb.Point]*fan{}
	for n, k := range starts {
		block := d.Centre(k%d.NX/3*3+1, k/d.NX/3*3+1)
		if blocks[block] == nil {
			blocks[block] = r.fanAt(block, f, reach)
		}
		fans[n] = blocks[block]
		zone.EveryWay = zone.EveryWay || fans[n].everyWay
	}
	var reached []int
	points := make([]uint64, len(d.floats)) // of the compass, along which the inflow comes to each cell
	for ray := range allRays {
		d.throw(ray, starts, func(n int) float64 { return fans[n].reach[ray] }, func(k int) {
			if !zone.Inflow[k] {
				zone.Inflow[k], reached = true, append(reached, k)
			}
			points[k] |= 1 << (ray / pointRays)
		})
	}
	for ray := range allRays {
		var opposite uint64
		for turn := -halfRays; turn <= halfRays; turn += pointRays {
			opposite |= 1 << (wrap(ray+allRays/2+turn) / pointRays)
		}
		d.throw(ray, reached, func(n int) float64 {
			if points[reached[n]]&opposite == 0 {
				return 0
			}
			return reach
		}, func(k int) { zone.Outflow[k] = true })
	}
	return zone
}

func wrap(ray int) int { return (ray%allRays + allRays) % allRays }

// A drift is the water around one field.
type drift struct {
	geo.Frame
	floats []bool
	walls  [][]orb.LineString // by cell, the obstacles near it
	left   []float64          // by cell, the reach of the debris that starts there along the ray in hand
}

func (r Rise) driftOf(f DebrisField, reach float64, obstacles []Obstacle) drift {
	near, known := f.Bound.Pad(2*(reach+rung)+debrisBlock), r.Ground.Bound().Pad(1000)
	span := func(axis int) (origin float64, cells int) {
		origin = math.Floor(max(near.Min[axis], known.Min[axis])/debrisBlock) * debrisBlock
		return origin, max(int(math.Ceil((min(near.Max[axis], known.Max[axis])-origin)/debrisCell)), 0)
	}
	d := drift{Frame: geo.Frame{DX: debrisCell, DY: debrisCell}}
	d.X0, d.NX = span(0)
	d.Y0, d.NY = span(1)
	d.floats, d.walls, d.left = make([]bool, d.NX*d.NY), make([][]orb.LineString, d.NX*d.NY), make([]float64, d.NX*d.NY)
	for k := range d.floats {
		depth, known := r.Depth.Sample(d.Centre(k%d.NX, k/d.NX))
		d.floats[k] = !known || depth >= floatingDepth(f.Draught)
	}
	for _, o := range obstacles {
		if !o.stops(r.Depth.Sample, f.Draught) {
			continue
		}
		b := o.Outline.Bound().Pad(3 * debrisCell)
		for j := max(int((b.Bottom()-d.Y0)/d.DY), 0); j <= min(int((b.Top()-d.Y0)/d.DY), d.NY-1); j++ {
			for i := max(int((b.Left()-d.X0)/d.DX), 0); i <= min(int((b.Right()-d.X0)/d.DX), d.NX-1); i++ {
				d.walls[j*d.NX+i] = append(d.walls[j*d.NX+i], o.Outline)
			}
		}
	}
	return d
}

// afloat reports whether debris floats in or beside a cell, as a ship does that is drawn on its quay's edge.
func (d drift) afloat(k int) bool {
	for n := range 9 {
		if i, j := k%d.NX+n%3-1, k/d.NX+n/3-1; i >= 0 && i < d.NX && j >= 0 && j < d.NY && d.floats[j*d.NX+i] {
			return true
		}
	}
	return false
}

// throw visits the cells that debris passes along one ray, from each start as far as its reach, with the
// cell where it grounds or strikes.
func (d drift) throw(ray int, starts []int, reach func(n int) float64, visit func(k int)) {
	for n, k := range starts {
		d.left[k] = reach(n)
	}
	c := d.courseOf(ray)
	for _, k := range starts {
		if d.left[k] > 0 {
			d.follow(c, k, visit)
		}
	}
	for _, k := range starts {
		d.left[k] = 0
	}
}

// A course is the lattice's parallel lines along a ray. They advance a cell at a time on the main axis.
type course struct {
	heading    orb.Point
	main, sign int
	step       float64
	aside      []int // by place on the main axis, the line's offset on the other
}

func (d drift) courseOf(ray int) course {
	sin, cos := math.Sincos(float64(ray) * rayAngle * math.Pi / 180)
	c := course{heading: orb.Point{sin, cos}}
	if math.Abs(cos) > math.Abs(sin) {
		c.main = 1
	}
	c.sign, c.step = int(math.Copysign(1, c.heading[c.main])), debrisCell/math.Abs(c.heading[c.main])
	c.aside = make([]int, [2]int{d.NX, d.NY}[c.main])
	origin := math.Round([2]float64{d.X0, d.Y0}[c.main] / debrisCell)
	for n := range c.aside {
		c.aside[n] = int(math.Round((origin + float64(n)) * c.heading[1-c.main] / c.heading[c.main]))
	}
	return c
}

func (d drift) follow(c course, start int, visit func(k int)) {
	visit(start)
	at, size, other := [2]int{start % d.NX, start / d.NX}, [2]int{d.NX, d.NY}, 1-c.main
	line := at[other] - c.aside[at[c.main]]
	for gone := c.step; gone <= d.left[start]; gone += c.step {
		if at[c.main] += c.sign; at[c.main] < 0 || at[c.main] >= size[c.main] {
			return
		}
		if at[other] = line + c.aside[at[c.main]]; at[other] < 0 || at[other] >= size[other] {
			return
		}
		k := at[1]*d.NX + at[0]
		visit(k)
		overtaken := d.left[k] > d.left[start]-gone // what starts here goes further
		if overtaken || !d.floats[k] || d.walls[k] != nil && struck(d.Centre(at[0], at[1]), c.heading, min(gone, 3*debrisCell), d.walls[k]) {
			return
		}
	}
}

// struck reports whether one wall has barred the whole width of a cell on its last stretch to a point, so
// that a gap between two buildings stays open however narrow it is.
func struck(p, heading orb.Point, stretch float64, walls []orb.LineString) bool {
	return slices.ContainsFunc(walls, func(wall orb.LineString) bool {
		for _, side := range [2]float64{-debrisCell / 2, debrisCell / 2} {
			flank := orb.Point{p[0] + side*heading[1], p[1] - side*heading[0]}
			if crossing(flank, orb.Point{flank[0] - heading[0], flank[1] - heading[1]}, wall) > stretch {
				return false
			}
		}
		return true
	})
}
