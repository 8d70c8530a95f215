package emergency

import (
	"math"
	"math/bits"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// halfDeck is half the width, in metres, of the widest bridge.
const halfDeck = 20

// layRoads first blocks the lost roads, wider than a road since the terrain may hold a bridge's deck. It
// then lays what that leaves of the others, and returns those lines.
func (l *land) layRoads(run *result.Run, roads []study.Road) (laid []orb.LineString) {
	lost, sound := l.blockLost(run, roads), make([]bool, len(l.road))
	for _, road := range roads {
		if road.Lost {
			continue
		}
		for _, line := range l.spared(lines(run.Projection.ToMetres(road.Geometry)), lost) {
			parts := l.outline(line)
			for _, p := range parts {
				k, bit := l.Bit(p)
				if l.paved[k] |= bit; l.wet(p) {
					sound[k], l.doubtful[k] = sound[k] || road.Stands, !sound[k] && !road.Stands
				}
			}
			l.pave(l.cellsOf(parts))
			laid = append(laid, line)
		}
	}
	for k, parts := range l.paved {
		if parts == 0 {
			continue
		}
		for _, layer := range []string{coverParts, buildingParts, lostParts} {
			if l.fine[layer] != nil {
				l.fine[layer][k] &^= parts
			}
		}
		p := innermost(parts)
		l.mark(footingParts, raster.Part{I: k%l.NX*raster.Parts + p.I, J: k/l.NX*raster.Parts + p.J})
	}
	return laid
}

// innermost returns the one of a cell's parts that is nearest to its centre.
func innermost(parts uint64) (nearest raster.Part) {
	const centre = (raster.Parts - 1) / 2.0
	for least := math.Inf(1); parts != 0; parts &= parts - 1 {
		n := bits.TrailingZeros64(parts)
		p := raster.Part{I: n % raster.Parts, J: n / raster.Parts}
		if d := math.Hypot(float64(p.I)-centre, float64(p.J)-centre); d < least {
			nearest, least = p, d
		}
	}
	return nearest
}

func (l *land) wet(p raster.Part) bool {
	k, bit := l.Bit(p)
	return bit != 0 && l.sea[k] || l.marked(coverParts, p)
}

// blockLost closes the ground along the lost roads, and returns them.
func (l *land) blockLost(run *result.Run, roads []study.Road) (lost []segment) {
	dry := 0
	for _, road := range roads {
		if !road.Lost {
			continue
		}
		for _, line := range lines(run.Projection.ToMetres(road.Geometry)) {
			if parts := l.outline(line); !l.block(parts) && len(parts) > 0 {
				dry++
			}
			lost = append(lost, segments(line)...)
		}
	}
	if dry > 0 {
		run.Warnf("%d lost bridges cross no water, so people may walk round them; map the river under evacuation.land_cover", dry)
	}
	return lost
}

// block closes the ground along one lost road, and reports whether any of it is water.
func (l *land) block(parts []raster.Part) (wet bool) {
	reach := max(int(halfDeck/l.frame.DX), 1)
	for _, k := range l.cellsOf(parts) {
		for j := max(k/l.NX-reach, 0); j <= min(k/l.NX+reach, l.NY-1); j++ {
			for i := max(k%l.NX-reach, 0); i <= min(k%l.NX+reach, l.NX-1); i++ {
				l.Cover.Values[j*l.NX+i], wet = 0, wet || l.water[j*l.NX+i]
			}
		}
	}
	// The roads that meet it open their cells again, so its parts are closed as well.
	radius := max(int(halfDeck/l.frame.DX*raster.Parts), 1)
	for n, p := range parts {
		if wet = wet || l.wet(p); n%max(radius/4, 1) != 0 && n < len(parts)-1 {
			continue
		}
		for j := -radius; j <= radius; j++ {
			half := int(math.Sqrt(float64(radius*radius - j*j)))
			for i := -half; i <= half; i++ {
				l.mark(lostParts, raster.Part{I: p.I + i, J: p.J + j})
			}
		}
	}
	return wet
}

// spared returns the stretches of some lines that are not lost with another road.
func (l *land) spared(all []orb.LineString, lost []segment) (kept []orb.LineString) {
	for _, line := range all {
		bound := line.Bound().Pad(halfDeck)
		var near []segment
		for _, s := range lost {
			if bound.Intersects(s.a.Bound().Extend(s.b)) {
				near = append(near, s)
			}
		}
		if near == nil {
			kept = append(kept, line)
			continue
		}
		var stretch orb.LineString
		for _, step := range segments(along(line, min(l.frame.DX/raster.Parts, 2))) {
			if slices.ContainsFunc(near, func(s segment) bool { return l.lostWith(step, s) }) {
				stretch = nil
				continue
			}
			if stretch == nil {
				stretch, kept = orb.LineString{step.a}, append(kept, nil)
			}
			stretch = append(stretch, step.b)
			kept[len(kept)-1] = stretch
		}
	}
	return kept
}

// lostWith reports whether a short step of one road is the same way as a lost one: it is beside that, and
// either over water or within 30° of its direction. A road that meets its end or crosses it on land is not.
func (l *land) lostWith(step, lost segment) bool {
	middle, _ := planar.CentroidArea(orb.MultiPoint{step.a, step.b})
	if along, off := lost.offsets(middle); along < 0 || along > lost.length() || math.Abs(off) > halfDeck {
		return false
	}
	from, left := lost.offsets(step.a)
	to, right := lost.offsets(step.b)
	atEnd := max(from, to) < snap || min(from, to) > lost.length()-snap
	return math.Abs(left-right) < step.length()/2 || !atEnd && l.wet(raster.PartAt(l.inCells(middle)))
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

// withoutBridges returns a terrain with water in the place of some of its bridges' cells.
func withoutBridges(t evacuation.Terrain, bridges []bool) evacuation.Terrain {
	t.Cover, t.Water = onFrame(t.Cover, t.Cover.Frame), slices.Clone(t.Water)
	for k, bridge := range bridges {
		if bridge && t.Cover.Values[k] > 0 {
			t.Cover.Values[k], t.Water[k] = 0, true
		}
	}
	return t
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

// cellsOf returns the cells that a run of parts passes through, in order.
func (l *land) cellsOf(parts []raster.Part) []int {
	cells := make([]int, len(parts))
	for n, p := range parts {
		cells[n], _ = l.Bit(p)
	}
	return slices.Compact(cells)
}
