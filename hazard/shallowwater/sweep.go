package shallowwater

import (
	"math"

	"github.com/portrisk/portrisk/geo"
)

const (
	// lanes is the number of cells in the widest vector. A block is that wide and blockHeight high.
	lanes       = 16
	blockHeight = 32
	// A tile is a run of blocks, narrow enough that its working rows stay in the processor's cache.
	tileWidth = 512
	// reach is how many cells a disturbance can cross in one step.
	reach = 4
	// cellsPerThread is the least work in one step that repays waking another thread.
	cellsPerThread = 6000
)

// A block remembers what its last step found.
type block struct {
	// stirred tells whether any water moved in the block's southern rows, in any row, and in its northern rows.
	stirred [3]bool
	rate    float32 // the inverse of the longest stable step
	capped  bool
}

type blocks struct {
	across, bands int
	all           []block
	tiles         []tile
}

// A tile is the blocks from first up to end in one band.
type tile struct{ band, first, end int }

func newBlocks(f geo.Frame) blocks {
	b := blocks{across: roundUp(f.NX, lanes) / lanes, bands: roundUp(f.NY, blockHeight) / blockHeight}
	b.all = make([]block, b.across*b.bands)
	return b
}

func (b *blocks) stirAll() { set(b.all, block{stirred: [3]bool{true, true, true}}) }

// stirCell has the next step compute the blocks around a cell that was changed from outside.
func (b *blocks) stirCell(i, j int) {
	b.all[j/blockHeight*b.across+i/lanes].stirred = [3]bool{true, true, true}
}

// awake reports whether moving water can reach a block in the next step.
func (b *blocks) awake(column, band int) bool {
	for y := max(band-1, 0); y <= min(band+1, b.bands-1); y++ {
		for x := max(column-1, 0); x <= min(column+1, b.across-1); x++ {
			if b.all[y*b.across+x].stirred[1+band-y] {
				return true
			}
		}
	}
	return false
}

// planTiles lists the tiles of the next step, and returns how many cells they hold.
func (m *mesh) planTiles() (cells int) {
	m.tiles = m.tiles[:0]
	for band := range m.bands {
		for column := 0; column < m.across; column++ {
			first := column
			for column < m.across && m.awake(column, band) {
				column++
			}
			blocks := column - first
			pieces := roundUp(blocks*lanes, tileWidth) / tileWidth
			for k := range pieces {
				m.tiles = append(m.tiles, tile{band, first + k*blocks/pieces, first + (k+1)*blocks/pieces})
			}
			cells += (min(column*lanes, m.NX) - first*lanes) * min(blockHeight, m.NY-band*blockHeight)
		}
	}
	return cells
}

// sweep takes the mesh through one drift and one kick. Tiles read one state and write the other, and
// each works out its own margin, so the outcome is the same however they are shared among threads.
func (m *mesh) sweep(drift, kick float64) {
	cells := m.planTiles()
	m.share(len(m.tiles), 1+cells/cellsPerThread, func(thread, task int) {
		m.benches[thread].work(m, m.tiles[task], drift, kick)
	})
	m.now, m.next = m.next, m.now
	m.updates += int64(cells)
	for _, g := range m.gates {
		g.settle()
	}
}

// A bench is one thread's working memory.
type bench struct {
	signal line
	stir   [3]line
	rows   [5]*row
}

func newBench() *bench {
	b := &bench{}
	for k := range b.rows {
		b.rows[k] = &row{}
	}
	return b
}

// work passes once up a tile, with each stage of the scheme a row behind the one that feeds it.
func (b *bench) work(m *mesh, t tile, drift, kick float64) {
	const first = 2 * lanes // the tile's first column in a line
	west, south := t.first*lanes, t.band*blockHeight
	end, north := first+(t.end-t.first)*lanes, min(south+blockHeight, m.NY)
	clear(b.signal[first:end])
	for k := range b.stir {
		clear(b.stir[k][first:end])
	}
	r, k := b.rows, m.kernel
	for j := south - 6; j < north; j++ {
		r[0], r[1], r[2], r[3], r[4] = r[1], r[2], r[3], r[4], r[0] // r[1] is row j
		m.point(r[4], west-first, j+3, drift, kick)
		if j >= south-4 {
			k.predict(r[2], r[3], r[4], first-lanes, end+lanes)
		}
		if j >= south-3 {
			k.drain(r[1], r[2], r[3], first-lanes, end+lanes)
		}
		if j >= south-1 {
			k.fill(r[0], r[1], r[2], first-lanes, end+lanes)
		}
		if j < south {
			continue
		}
		zone := 1
		if j < south+reach {
			zone = 0
		} else if j >= north-reach {
			zone = 2
		}
		r[1].signal, r[1].stir = b.signal[:], b.stir[zone][:]
		k.push(r[0], r[1], r[2], first, end)
		k.record(r[0], r[1], r[2], first, end)
		for _, g := range m.gates {
			g.meter(r[1], r[2], j, west, min(t.end*lanes, m.NX), first-west)
		}
	}
	b.summarise(m, t, first-west, north-1)
}

// point aims a working row at row j of the mesh, with its first element at column i.
func (m *mesh) point(r *row, i, j int, drift, kick float64) {
	k := m.index(i, j)
	r.bed, r.sillX, r.sillY = m.bed[k:], m.sillX[k:], m.sillY[k:]
	r.level, r.u, r.v = m.now.level[k:], m.now.u[k:], m.now.v[k:]
	r.newLevel, r.newU, r.newV = m.next.level[k:], m.next.u[k:], m.next.v[k:]
	r.high, r.low, r.topSpeed, r.topFlux, r.arrival = m.high[k:], m.low[k:], m.topSpeed[k:], m.topFlux[k:], m.arrival[k:]
	if r.roughness = m.roughness; !m.uniform {
		r.roughness = m.roughness[k:]
	}
	r.ahead = 2 * 4 * m.stride
	perX, perY := 1/m.width(j), 1/m.dy
	r.coefficients = coefficients{
		driftX: float32(drift * perX), driftY: float32(drift * perY),
		kickX: float32(kick * perX), kickY: float32(kick * perY), kickTime: float32(kick),
		southWidth: float32(m.faceWidth(j) * perX), northWidth: float32(m.faceWidth(j+1) * perX),
		dryDepth: m.dryDepth, wetDepth: m.wetDepth, arrivalHeight: m.arrivalHeight, time: float32(m.time + drift),
	}
	if drift > 0 {
		r.cellsPerStep = float32(1 / (drift * max(perX, perY)))
	}
}

// summarise reduces the tile's columns to its blocks. Column i of the mesh is i+shift in a line.
func (b *bench) summarise(m *mesh, t tile, shift, top int) {
	perCell := float32(m.perCell(t.band*blockHeight, top))
	for column := t.first; column < t.end; column++ {
		from, to := column*lanes+shift, min((column+1)*lanes, m.NX)+shift
		south, middle, north := greatest(b.stir[0][from:to]), greatest(b.stir[1][from:to]), greatest(b.stir[2][from:to])
		fastest := max(south, middle, north)
		m.all[t.band*m.across+column] = block{
			stirred: [3]bool{south > 0, fastest > 0, north > 0},
			rate:    max(greatest(b.signal[from:to]), fastest) * perCell,
			capped:  fastest >= speedCap,
		}
	}
}

// perCell returns √(1/dx² + 1/dy²) for the narrower of two rows.
func (m *mesh) perCell(j, other int) float64 {
	dx := min(m.width(j), m.width(other))
	return math.Sqrt(1/(dx*dx) + 1/(m.dy*m.dy))
}

// greatest returns the largest of some values that are not negative, or NaN. Such floats sort as their bits do.
func greatest(values []float32) float32 {
	var most uint32
	for _, v := range values {
		most = max(most, math.Float32bits(v)&^(1<<31))
	}
	return math.Float32frombits(most)
}
