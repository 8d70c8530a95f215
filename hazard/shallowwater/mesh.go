package shallowwater

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/raster"
)

const (
	// margin is the number of rows around a grid that the scheme reads, and one for the vectors' overrun.
	margin = 4
	// wall is the elevation of cells outside the grid, or with no data.
	wall        = 1e5
	earthRadius = 6371000
	degree      = math.Pi / 180
)

// A state is the water at one time.
type state struct{ level, u, v []float32 }

// A mesh is a grid as the solver holds it: measured from the still sea, and padded with walls.
type mesh struct {
	geo.Frame
	*solver
	stride int
	dy     float64
	dx     []float64 // at each half row, from the south face of row -margin

	bed, sillX, sillY, roughness          []float32
	uniform                               bool // roughness has one row, which serves for all
	now, next                             state
	high, low, topSpeed, topFlux, arrival []float32

	blocks
	time, lastStep, lastKick, longestStep float64
	steps                                 int

	sides  []*side
	gates  []*gate
	nests  []*nest
	probes []*probe
}

// index returns the place of a cell in the mesh's arrays.
func (m *mesh) index(i, j int) int { return (j+margin)*m.stride + 2*lanes + i }

// width returns the width of the cells in row j, and faceWidth that of their south faces.
func (m *mesh) width(j int) float64     { return m.dx[2*(j+margin)+1] }
func (m *mesh) faceWidth(j int) float64 { return m.dx[2*(j+margin)] }
func (m *mesh) area(j int) float64      { return m.width(j) * m.dy }

func (m *mesh) depth(k int) float32 { return m.now.level[k] - m.bed[k] }
func (m *mesh) wet(k int) bool      { return m.depth(k) > m.dryDepth }

func newMesh(s *solver, g Grid) *mesh {
	m := &mesh{Frame: g.Bed.Frame, solver: s, uniform: g.Roughness == nil}
	// Rows an odd number of cache lines apart, in arrays that start on different lines, do not evict each other.
	m.stride = (roundUp(m.NX, lanes) + lanes) | lanes
	m.measure()
	size := m.index(0, m.NY+margin) + 2*lanes
	for k, field := range []*[]float32{
		&m.bed, &m.sillX, &m.sillY, &m.now.level, &m.now.u, &m.now.v, &m.next.level, &m.next.u, &m.next.v,
		&m.high, &m.low, &m.topSpeed, &m.topFlux, &m.arrival,
	} {
		*field = allocate(size + 5*k*lanes)[5*k*lanes:]
	}
	if m.uniform {
		size = m.stride + 4*lanes
	}
	m.roughness = make([]float32, size)
	set(m.roughness, float32(gravity*g.Manning*g.Manning))

	m.wallOff(0, m.index(0, 0))
	m.wallOff(m.index(0, m.NY), len(m.bed))
	m.eachRow(func(j int) { m.load(g, j) })
	m.blocks = newBlocks(m.Frame)
	return m
}

// layFaces sets the sills and the velocities, once the bed is final.
func (m *mesh) layFaces(g Grid) {
	m.eachRow(m.laySills)
	for _, barrier := range m.Barriers {
		m.raise(barrier, g.Uplift)
	}
	if g.East != nil || g.North != nil {
		m.eachRow(func(j int) { m.launch(g, j) })
	}
}

func (m *mesh) measure() {
	m.dy, m.dx = m.DY, make([]float64, 2*(m.NY+2*margin)+1)
	set(m.dx, m.DX)
	if m.Geographic {
		m.dy *= earthRadius * degree
		for k := range m.dx {
			latitude := m.Y0 + (float64(k)/2-margin)*m.DY
			m.dx[k] *= earthRadius * degree * max(math.Cos(latitude*degree), 0.01)
		}
	}
}

func (m *mesh) eachRow(do func(j int)) {
	m.share((m.NY+blockHeight-1)/blockHeight, m.threads, func(_, band int) {
		for j := band * blockHeight; j < min((band+1)*blockHeight, m.NY); j++ {
			do(j)
		}
	})
}

// wallOff makes solid the cells from one index up to another.
func (m *mesh) wallOff(from, to int) {
	for _, field := range [][]float32{m.bed, m.sillX, m.sillY, m.now.level, m.next.level, m.high, m.low} {
		set(field[from:to], wall)
	}
}

// load fills a row with its ground and its water.
func (m *mesh) load(g Grid, j int) {
	first, sea := m.index(0, j), float32(m.SeaLevel)
	m.wallOff(first+m.NX, first+m.stride)
	for i := range m.NX {
		k, from := first+i, j*m.NX+i
		bed, level := g.Bed.Values[from]-sea, float32(0)
		if g.Surface != nil {
			level = g.Surface.Values[from] - sea
		}
		if abs(level) < tiny {
			level = 0
		}
		if raster.Missing(bed) {
			bed = wall
		}
		if !(level > bed) {
			level = bed
		}
		uplift := valueOr(g.Uplift, from, 0)
		m.bed[k], m.now.level[k], m.arrival[k] = bed+uplift, level+uplift, never
		if !m.uniform {
			n := valueOr(g.Roughness, from, float32(g.Manning))
			m.roughness[k] = gravity * n * n
		}
	}
	copy(m.high[first:], m.now.level[first:first+m.NX])
	copy(m.low[first:], m.now.level[first:first+m.NX])
}

// laySills sets the ground on each face: midway between the cells on a smooth slope, and at the top of a step.
func (m *mesh) laySills(j int) {
	for k := m.index(0, j); k < m.index(m.NX, j); k++ {
		m.sillX[k] = sill(m.bed[k-2], m.bed[k-1], m.bed[k], m.bed[k+1])
		m.sillY[k] = sill(m.bed[k-2*m.stride], m.bed[k-m.stride], m.bed[k], m.bed[k+m.stride])
	}
}

// sill returns the ground between b and c, of four cells in line. Steps far under water are smoothed,
// or a rough sea bed would seem shallower than it is and slow the waves.
func sill(a, b, c, d float32) float32 {
	if b < 0 && c < 0 && 1.5*b < c && 1.5*c < b {
		return (b + c) / 2
	}
	if c > b {
		return c - minmod(c-b, d-c)/2
	}
	return b - minmod(b-c, a-b)/2
}

// minmod returns the smaller of two slopes, or 0 if they differ in sign.
func minmod[F float32 | float64](a, b F) F {
	switch {
	case a*b <= 0:
		return 0
	case a*a < b*b:
		return a
	}
	return b
}

// raise lifts the sill of each face whose two cells have their centres on opposite sides of a barrier.
func (m *mesh) raise(b Barrier, uplift *geo.Grid) {
	lift := func(sills []float32, i, j int) {
		if i >= 0 && j >= 0 && i < m.NX && j < m.NY {
			k := m.index(i, j)
			sills[k] = max(sills[k], float32(b.Crest-m.SeaLevel)+valueOr(uplift, j*m.NX+i, 0))
		}
	}
	for k := 1; k < len(b.Line); k++ {
		from, to := m.inCells(b.Line[k-1]), m.inCells(b.Line[k])
		crossings(from, to, 1, m.NY, func(j int, x float64) { lift(m.sillX, int(math.Ceil(x)), j) })
		crossings(from, to, 0, m.NX, func(i int, y float64) { lift(m.sillY, i, int(math.Ceil(y))) })
	}
}

// inCells returns a point's position in cells from the first cell's centre. It is nudged, so that a
// line drawn through cell centres passes them all on one side and leaves no gap.
func (m *mesh) inCells(p orb.Point) orb.Point {
	return orb.Point{(p[0]-m.X0)/m.DX - 0.5 + 1e-7, (p[1]-m.Y0)/m.DY - 0.5 + math.Pi*1e-7}
}

// crossings visits each whole value below count that one coordinate takes along a segment, with the other coordinate there.
func crossings(from, to orb.Point, axis, count int, visit func(int, float64)) {
	low, high := min(from[axis], to[axis]), max(from[axis], to[axis])
	for at := max(math.Ceil(low), 0); at < min(high, float64(count)); at++ {
		visit(int(at), mix(from[1-axis], to[1-axis], (at-from[axis])/(to[axis]-from[axis])))
	}
}

// launch sets the starting velocity on the faces between wet cells.
func (m *mesh) launch(g Grid, j int) {
	for i := range m.NX {
		k, from := m.index(i, j), j*m.NX+i
		if m.wet(k) && m.wet(k-1) {
			m.now.u[k] = (valueOr(g.East, from-1, 0) + valueOr(g.East, from, 0)) / 2
		}
		if m.wet(k) && m.wet(k-m.stride) {
			m.now.v[k] = (valueOr(g.North, from-m.NX, 0) + valueOr(g.North, from, 0)) / 2
		}
	}
}

func valueOr(g *geo.Grid, k int, fallback float32) float32 {
	if g == nil || raster.Missing(g.Values[k]) {
		return fallback
	}
	return g.Values[k]
}

func roundUp(n, step int) int { return (n + step - 1) / step * step }

func set[T any](values []T, value T) {
	for k := range values {
		values[k] = value
	}
}
