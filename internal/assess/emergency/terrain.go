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
	frame              geo.Frame
	depth              *geo.Grid
	seaLevel           float64
	water, built, road []bool
}

func landOf(s *study.Study, run *result.Run, scenario result.Scenario, sites []*site) *land {
	frame, size := s.Ground.Frame, len(s.Ground.Values)
	l := &land{
		Terrain: evacuation.Terrain{Ground: onFrame(s.Ground, frame), Cover: onFrame(s.Evacuation.Share, frame)},
		Shape:   raster.Shape{NX: frame.NX, NY: frame.NY}, frame: frame, depth: onFrame(run.Grid(scenario.Name, result.Depth), frame),
		seaLevel: scenario.SeaLevel, water: s.Ground.Sea(scenario.SeaLevel), built: make([]bool, size), road: make([]bool, size),
	}
	cover := l.Cover.Values
	for _, c := range s.Evacuation.Covers {
		l.fill(run.Projection.ToMetres(c.Geometry), func(k int) { cover[k] = float32(c.Share) })
	}
	for k, z := range s.Ground.Values {
		// A flooded hollow below the sea may be a lagoon, or a river that the terrain cuts at a bridge.
		l.water[k] = l.water[k] || float64(z) <= scenario.SeaLevel && l.depth.Values[k] != 0 || cover[k] == 0
	}
	for _, site := range sites {
		if site.Kind == "building" && !site.building.Open {
			l.fill(site.shape, func(k int) { l.built[k] = true })
		}
	}
	for k := range cover {
		if l.water[k] || l.built[k] {
			cover[k] = 0
		}
	}
	l.layRoads(run.Projection, s.Evacuation.Roads)
	for k, z := range s.Ground.Values {
		if raster.Missing(z) || raster.Missing(l.depth.Values[k]) && !l.water[k] {
			cover[k] = raster.NoData
		}
	}
	l.findSafe(*s.Evacuation.LeastSafeArea)
	l.findArrival(s, run, scenario)
	return l
}

func (l *land) dry(k int) bool {
	return l.depth.Values[k] == 0 && !l.water[k] && !raster.Missing(l.Cover.Values[k])
}

// exposed reports whether a cell is assessed land that people must leave.
func (l *land) exposed(k int) bool {
	return !l.Safe[k] && !raster.Missing(l.Cover.Values[k]) && (!l.water[k] || l.road[k])
}

// layRoads first blocks the lost bridges, wider than a road since the terrain may hold their decks, and
// then lays the roads that stand.
func (l *land) layRoads(projection geo.Projection, roads []study.Road) {
	for _, lost := range []bool{true, false} {
		for _, road := range roads {
			if road.Lost != lost {
				continue
			}
			for _, line := range lines(projection.ToMetres(road.Geometry)) {
				if lost {
					l.block(l.trace(line))
				} else {
					l.pave(l.trace(line))
				}
			}
		}
	}
}

func (l *land) block(cells []int) {
	for _, k := range cells {
		l.Cover.Values[k] = 0
		for other := range l.Around(k) {
			l.Cover.Values[other] = 0
		}
	}
}

// pave lays a road over its cells. Over water, its deck runs straight from bank to bank.
func (l *land) pave(cells []int) {
	ground := l.Ground.Values
	for i := 0; i < len(cells); i++ {
		end := i
		for end < len(cells) && l.water[cells[end]] && !l.road[cells[end]] {
			end++
		}
		if end > i {
			from, to := l.bank(cells, i-1, end), l.bank(cells, end, i-1)
			for n, k := range cells[i:end] {
				ground[k] = from + (to-from)*float32(n+1)/float32(end-i+1)
			}
			i = end - 1
		}
	}
	for _, k := range cells {
		l.Cover.Values[k], l.road[k] = 1, true
	}
}

// bank returns the elevation at a place on a road, or at another if the road ends before the first, or
// else the greatest around its start.
func (l *land) bank(cells []int, at, other int) float32 {
	for _, i := range []int{at, other} {
		if i >= 0 && i < len(cells) {
			return l.Ground.Values[cells[i]]
		}
	}
	highest := l.Ground.Values[cells[0]]
	for k := range l.Around(cells[0]) {
		if l.Ground.Values[k] > highest {
			highest = l.Ground.Values[k]
		}
	}
	return highest
}

// trace returns the cells along a line, each sharing a side with the one before.
func (l *land) trace(line orb.LineString) []int {
	var cells []int
	if !line.Bound().Intersects(l.frame.Bound()) {
		return nil
	}
	for _, p := range along(line, l.frame.DX/4) {
		i, j, ok := l.frame.Cell(p)
		k := j*l.NX + i
		if !ok || len(cells) > 0 && cells[len(cells)-1] == k {
			continue
		}
		if len(cells) > 0 {
			if last := cells[len(cells)-1]; abs(last%l.NX-i) == 1 && abs(last/l.NX-j) == 1 {
				cells = append(cells, j*l.NX+last%l.NX)
			}
		}
		cells = append(cells, k)
	}
	return cells
}

func abs(n int) int { return max(n, -n) }

// findSafe marks the dry ground, but for patches too small to rely on.
func (l *land) findSafe(leastArea float64) {
	labels, count := l.Regions(l.Mask(l.dry))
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
	for k, from := range nearest {
		switch from := int(from); {
		case l.dry(k):
		case from >= 0 && math.Hypot(float64(from%l.NX-k%l.NX), float64(from/l.NX-k/l.NX))*l.frame.DX <= near:
			l.Arrival.Values[k] = min(mapped[from], limit)
		default:
			l.Arrival.Values[k] = earliest
		}
	}
}

// fill visits the cells whose centres a geometry's polygons hold.
func (l *land) fill(g orb.Geometry, visit func(k int)) {
	scan(l.frame, g, func(i, j int) { visit(j*l.NX + i) })
}

func scan(frame geo.Frame, g orb.Geometry, visit func(i, j int)) {
	if g.Dimensions() < 2 {
		return
	}
	index := func(v, origin, step float64, limit int) int {
		return int(min(max(math.Ceil((v-origin)/step-0.5), 0), float64(limit)))
	}
	first := index(g.Bound().Bottom(), frame.Y0, frame.DY, frame.NY)
	crossings := make([][]float64, index(g.Bound().Top(), frame.Y0, frame.DY, frame.NY)-first)
	for _, ring := range lines(g) {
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
