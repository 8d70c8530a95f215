package emergency

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// A land is one tsunami's terrain for walking, with the masks that it was made from.
type land struct {
	evacuation.Terrain
	raster.Shape
	frame    geo.Frame
	depth    *geo.Grid
	seaLevel float64
	// sea is all water at sea level, and water adds what the land cover makes impassable.
	sea, water, road []bool
	// doubtful is the deck of each bridge that is not said to stand or to be lost.
	doubtful []bool
	// open is the passable ground off the roads, even if people keep to those.
	open []bool
	// rare is nil unless the tsunami is a named one, in a study that has a probabilistic one too.
	rare *rareFlood

	// fine holds what is narrower than a cell, and layers names those of it that a router needs.
	fine   fineLayers
	layers []string
	// paved is the parts of each cell that a road runs through.
	paved []uint64
}

func landOf(s *study.Study, run *result.Run, scenario result.Scenario, sites []*site, rare *rareFlood) *land {
	frame, size := s.Ground.Frame, len(s.Ground.Values)
	l := &land{
		Terrain: evacuation.Terrain{Ground: onFrame(s.Ground, frame), Cover: onFrame(s.Evacuation.Share, frame)},
		Shape:   raster.Shape{NX: frame.NX, NY: frame.NY}, frame: frame, depth: onFrame(run.Grid(scenario.Name, result.Depth), frame),
		seaLevel: scenario.SeaLevel, sea: s.Ground.Sea(scenario.SeaLevel), water: make([]bool, size), road: make([]bool, size),
		doubtful: make([]bool, size), fine: fineLayers{}, paved: make([]uint64, size),
	}
	if slices.ContainsFunc(s.Evacuation.Impassable, func(parts uint64) bool { return parts != 0 }) {
		l.fine[coverParts] = slices.Clone(s.Evacuation.Impassable)
	}
	if !scenario.ByRate() {
		l.rare = rare
	}
	cover := l.Cover.Values
	for _, c := range s.Evacuation.Covers {
		l.layCover(run.Projection.ToMetres(c.Geometry), float32(c.Share))
	}
	for k, z := range s.Ground.Values {
		// A flooded hollow below the sea may be a lagoon, or a river that the terrain cuts at a bridge.
		l.sea[k] = l.sea[k] || float64(z) <= scenario.SeaLevel && l.depth.Values[k] != 0
		l.water[k] = l.sea[k] || cover[k] == 0
	}
	for _, site := range sites {
		if (site.Kind == "building" || site.Kind == "equipment") && !site.building.Open && site.shape.Dimensions() > 0 {
			l.fill(site.shape, func(k int) { cover[k] = 0 })
			l.touched(site.shape, func(p raster.Part) { l.mark(buildingParts, p) })
		}
	}
	for k := range cover {
		if l.water[k] {
			cover[k] = 0
		}
	}
	roads := l.layRoads(run, s.Evacuation.Roads)
	for _, site := range sites {
		if site.Kind == "barrier" {
			l.layBarrier(run, site, s.Ground.Values, roads)
		}
	}
	l.layers = l.fine.layOn(&l.Terrain)
	l.open = l.Mask(func(k int) bool { return cover[k] > 0 && !l.road[k] })
	for k, z := range s.Ground.Values {
		if s.Evacuation.RoadsOnly && l.open[k] {
			cover[k] = 0
		}
		if raster.Missing(z) || raster.Missing(l.depth.Values[k]) && !l.sea[k] {
			cover[k] = raster.NoData
		}
	}
	l.Water = l.Mask(func(k int) bool { return l.water[k] && cover[k] == 0 })
	l.findSafe(*s.Evacuation.LeastSafeArea, sites, marginOf(s.Ground, run, scenario))
	l.findArrival(s, run, scenario)
	return l
}

func (l *land) dry(k int) bool {
	return l.depth.Values[k] == 0 && !l.sea[k] && !raster.Missing(l.Cover.Values[k])
}

// exposed reports whether a cell is assessed land that people must leave.
func (l *land) exposed(k int) bool {
	return !l.Safe[k] && !raster.Missing(l.Cover.Values[k]) && (!l.sea[k] || l.road[k])
}

// leastSafeWidth is the width, in metres, of the narrowest dry ground that is a destination.
const leastSafeWidth = 50

// findSafe marks the dry ground that can be relied on: not a small patch, nor a narrow strip such as a
// dune's or a mound's crest, nor a quay, breakwater or barrier, which may itself fail, nor ground that
// lies lower than the water beside it, nor what the probabilistic tsunami reaches.
func (l *land) findSafe(leastArea float64, sites []*site, m margin) {
	radius := leastSafeWidth / 2 / l.frame.DX
	structure := make([]bool, len(l.sea))
	for _, s := range sites {
		if s.Kind == "quay" || s.Kind == "breakwater" || s.Kind == "barrier" {
			l.fill(s.shape, func(k int) { structure[k] = true })
			for _, k := range l.cellsOf(l.outline(s.shape)) {
				structure[k] = true
			}
		}
	}
	if slices.Contains(structure, true) {
		structure = l.Within(structure, radius)
	}
	unfit := l.Mask(func(k int) bool { return !l.dry(k) || structure[k] || m.submerged(k) || l.rare.reaches(k) })
	edge := l.Within(unfit, radius)
	// The extra half cell gives a straight or gently curved edge back whole.
	wide := l.Within(l.Mask(func(k int) bool { return !edge[k] }), radius+0.5)
	labels, count := l.Regions(l.Mask(func(k int) bool { return wide[k] && !unfit[k] }))
	areas := make([]float64, count+1)
	for _, label := range labels {
		areas[label] += l.frame.DX * l.frame.DY
	}
	l.Safe = l.Mask(func(k int) bool { return labels[k] > 0 && areas[labels[k]] >= leastArea })
}

// findArrival takes the earlier of the mapped and the stated arrival. A flooded cell that the map leaves
// out takes that of a mapped cell near it, or else the earliest on the map.
func (l *land) findArrival(s *study.Study, run *result.Run, scenario result.Scenario) {
	const near = 200 // m
	stated, isStated := s.Evacuation.Arrival[scenario.Name]
	mapped := onFrame(run.Grid(scenario.Name, result.Arrival), l.frame).Values
	known := l.Mask(func(k int) bool { return !raster.Missing(mapped[k]) })
	earliest := float32(math.Inf(1))
	if isStated {
		earliest = float32(stated)
	} else if !slices.Contains(known, true) {
		return
	}
	limit := earliest
	for k, t := range mapped {
		if known[k] {
			earliest = min(earliest, t)
		}
	}
	nearest := l.Nearest(known)
	l.Arrival = geo.NewGrid(l.frame, math.NaN())
	guessed := 0
	for k, from := range nearest {
		switch from := int(from); {
		case l.dry(k):
		case from >= 0 && math.Hypot(float64(from%l.NX-k%l.NX), float64(from/l.NX-k/l.NX))*l.frame.DX <= near:
			l.Arrival.Values[k] = min(mapped[from], limit)
		default:
			if l.Arrival.Values[k] = earliest; !isStated && !l.sea[k] && l.depth.Values[k] > 0 {
				guessed++
			}
		}
	}
	if guessed > 0 {
		run.Warnf("%s: the arrival is not mapped on %.3g ha of flooded land, which takes the earliest that is, %.0f s. The wave may come sooner; give evacuation.arrival_s",
			scenario.Name, float64(guessed)*l.frame.DX*l.frame.DY/1e4, earliest)
	}
}

// fill visits the cells whose centres a geometry's polygons hold.
func (l *land) fill(g orb.Geometry, visit func(k int)) {
	scan(l.frame, g, func(i, j int) { visit(j*l.NX + i) })
}

func scan(frame geo.Frame, g orb.Geometry, visit func(i, j int)) {
	switch g := g.(type) { // one at a time, since two that overlap would cancel
	case orb.Polygon:
		scanPolygon(frame, g, visit)
	case orb.MultiPolygon:
		for _, polygon := range g {
			scanPolygon(frame, polygon, visit)
		}
	case orb.Collection:
		for _, part := range g {
			scan(frame, part, visit)
		}
	}
}

func scanPolygon(frame geo.Frame, g orb.Polygon, visit func(i, j int)) {
	index := func(v, origin, step float64, limit int) int {
		return int(min(max(math.Ceil((v-origin)/step-0.5), 0), float64(limit)))
	}
	first := index(g.Bound().Bottom(), frame.Y0, frame.DY, frame.NY)
	crossings := make([][]float64, index(g.Bound().Top(), frame.Y0, frame.DY, frame.NY)-first)
	for _, ring := range g {
		for n, b := range ring {
			a := ring[(n+len(ring)-1)%len(ring)]
			for j := index(min(a[1], b[1]), frame.Y0, frame.DY, frame.NY); j < index(max(a[1], b[1]), frame.Y0, frame.DY, frame.NY); j++ {
				crossings[j-first] = append(crossings[j-first], a[0]+(b[0]-a[0])*(frame.Centre(0, j)[1]-a[1])/(b[1]-a[1]))
			}
		}
	}
	for row, xs := range crossings {
		slices.Sort(xs)
		for n := 0; n+1 < len(xs); n += 2 {
			for i := index(xs[n], frame.X0, frame.DX, frame.NX); i < index(xs[n+1], frame.X0, frame.DX, frame.NX); i++ {
				visit(i, first+row)
			}
		}
	}
}
