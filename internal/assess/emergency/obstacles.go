package emergency

import (
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/raster"
)

// The layers that are finer than the grid: the kinds of obstacle, and the footing on the roads.
const (
	coverParts    = "cover"
	buildingParts = "buildings"
	barrierParts  = "barriers"
	lostParts     = "lost_roads"
	footingParts  = "roads"
)

// fineLayers hold a word of parts for each cell. A layer is absent until it has a part.
type fineLayers map[string][]uint64

// layOn gives a terrain its obstacles, and returns the names of the layers that it then needs.
func (f fineLayers) layOn(t *evacuation.Terrain) []string {
	names := slices.Sorted(maps.Keys(f))
	for _, name := range names {
		if name == footingParts {
			t.Footing = f[name]
		} else {
			t.Obstacles = append(t.Obstacles, f[name])
		}
	}
	if t.Obstacles == nil {
		return nil
	}
	return names
}

func (l *land) mark(layer string, p raster.Part) {
	if k, bit := l.Bit(p); bit != 0 {
		if l.fine[layer] == nil {
			l.fine[layer] = make([]uint64, l.NX*l.NY)
		}
		l.fine[layer][k] |= bit
	}
}

func (l *land) unmark(layer string, p raster.Part) {
	if k, bit := l.Bit(p); l.fine[layer] != nil {
		l.fine[layer][k] &^= bit
	}
}

func (l *land) marked(layer string, p raster.Part) bool {
	k, bit := l.Bit(p)
	return l.fine[layer] != nil && l.fine[layer][k]&bit != 0
}

func (l *land) inCells(p orb.Point) [2]float64 {
	return [2]float64{(p[0] - l.frame.X0) / l.frame.DX, (p[1] - l.frame.Y0) / l.frame.DY}
}

// outline returns the parts along a geometry's lines and rings, in order, that lie on the grid.
func (l *land) outline(g orb.Geometry) (parts []raster.Part) {
	for _, line := range lines(g) {
		for n, b := range line {
			a := line[max(n-1, 0)]
			if !a.Bound().Extend(b).Intersects(l.frame.Bound()) {
				continue
			}
			for p := range raster.Trace(l.inCells(a), l.inCells(b)) {
				if _, bit := l.Bit(p); bit != 0 {
					parts = append(parts, p)
				}
			}
		}
	}
	return parts
}

// inside visits the parts whose centres a geometry's polygons hold.
func (l *land) inside(g orb.Geometry, visit func(raster.Part)) {
	scan(divided(l.frame, raster.Parts), g, func(i, j int) { visit(raster.Part{I: i, J: j}) })
}

// touched visits every part that holds any of a geometry, some more than once.
func (l *land) touched(g orb.Geometry, visit func(raster.Part)) {
	l.inside(g, visit)
	for _, p := range l.outline(g) {
		visit(p)
	}
}

func divided(f geo.Frame, n int) geo.Frame {
	f.DX, f.DY, f.NX, f.NY = f.DX/float64(n), f.DY/float64(n), f.NX*n, f.NY*n
	return f
}

// layCover lays a polygon over the cover before it. It slows every cell that it touches, and opens only
// the parts that it holds whole.
func (l *land) layCover(shape orb.Geometry, share float32) {
	cover := l.Cover.Values
	l.fill(shape, func(k int) { cover[k] = share })
	if share == 0 {
		l.touched(shape, func(p raster.Part) { l.mark(coverParts, p) })
		return
	}
	var kept []raster.Part
	for _, p := range l.outline(shape) {
		k, _ := l.Bit(p)
		if cover[k] = min(cover[k], share); l.marked(coverParts, p) {
			kept = append(kept, p)
		}
	}
	if l.fine[coverParts] != nil {
		l.inside(shape, func(p raster.Part) { l.unmark(coverParts, p) })
	}
	for _, p := range kept {
		l.mark(coverParts, p)
	}
}

// A stored layer is a grid of half the cell size, whose values each hold 16 of a word's bits, as a
// float32 does exactly.
func quarter(f geo.Frame, k, n int) int { return (k/f.NX*2+n/2)*f.NX*2 + k%f.NX*2 + n%2 }

func packed(f geo.Frame, words []uint64) *geo.Grid {
	g := geo.NewGrid(divided(f, 2), 0)
	for k, word := range words {
		for n := range 4 {
			g.Values[quarter(f, k, n)] = float32(word >> (16 * n) & 0xffff)
		}
	}
	return g
}

func unpacked(f geo.Frame, g *geo.Grid) []uint64 {
	words := make([]uint64, f.NX*f.NY)
	for k := range words {
		for n := range 4 {
			words[k] |= uint64(g.Values[quarter(f, k, n)]) << (16 * n)
		}
	}
	return words
}
