package evacuation

import (
	"math"
	"math/bits"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/raster"
)

// Some of a cell's 8 × 8 parts.
const (
	westSide  uint64 = 0x0101010101010101
	eastSide         = westSide << 7
	middle    uint64 = 0x18<<24 | 0x18<<32
	wholeCell uint64 = math.MaxUint64
)

// detour lengthens a step that must go round the corner of an obstacle.
const detour = math.Sqrt2

// findRoom returns the parts of each cell that a walker reaches from its footing without leaving it. They
// are what the cell's node stands for, so no walk crosses an obstacle inside a cell.
func (t Terrain) findRoom() []uint64 {
	if len(t.Obstacles) == 0 {
		return nil
	}
	room := make([]uint64, len(t.Safe))
	for k := range room {
		free, reached := wholeCell, middle
		for _, kind := range t.Obstacles {
			free &^= kind[k]
		}
		if t.onRoad(k) {
			reached = t.Footing[k]
		}
		if free == wholeCell {
			reached = free
		}
		for reached &= free; reached != room[k]; {
			room[k] = reached
			reached = free & (reached | reached<<8 | reached>>8 | reached&^eastSide<<1 | reached&^westSide>>1)
		}
	}
	return room
}

func (t Terrain) onRoad(k int) bool { return t.Footing != nil && t.Footing[k] != 0 }

// A swath is the parts that a move touches in one cell, which is given from the move's start.
type swath struct {
	di, dj int
	parts  uint64
}

func swathsOf(di, dj int) (all []swath) {
	const reach, hair = 3, 1e-3 // a move that grazes a part's corner touches it
	window := raster.Shape{NX: 2*reach + 1, NY: 2*reach + 1}
	parts := make([]uint64, window.NX*window.NY)
	for _, off := range [][2]float64{{hair, hair}, {hair, -hair}, {-hair, hair}, {-hair, -hair}} {
		x, y := reach+0.5+off[0], reach+0.5+off[1]
		for p := range raster.Trace([2]float64{x, y}, [2]float64{x + float64(di), y + float64(dj)}) {
			k, bit := window.Bit(p)
			parts[k] |= bit
		}
	}
	for k, touched := range parts {
		if touched != 0 {
			all = append(all, swath{k%window.NX - reach, k/window.NX - reach, touched})
		}
	}
	return all
}

// hindrance returns the factor on a move's effort. A move that meets an obstacle is blocked, unless it is
// to the next cell east or north and the two cells leave a way round.
func (g *graph) hindrance(m move, from int) float32 {
	nx := g.terrain.Ground.NX
	if g.room == nil || !slices.ContainsFunc(m.swaths, func(s swath) bool { return s.parts&^g.room[from+s.dj*nx+s.di] != 0 }) {
		return 1
	}
	var shared uint64
	to := from + m.dj*nx + m.di
	switch [2]int{m.di, m.dj} {
	case [2]int{1, 0}:
		shared = g.room[from] & eastSide >> 7 & g.room[to]
	case [2]int{0, 1}:
		shared = g.room[from] >> 56 & g.room[to]
	}
	switch {
	case shared == 0:
		return blocked
	case g.terrain.onRoad(from) && g.terrain.onRoad(to):
		return 1
	}
	return detour
}

func (t Terrain) inCells(p orb.Point) [2]float64 {
	return [2]float64{(p[0] - t.Ground.X0) / t.Ground.DX, (p[1] - t.Ground.Y0) / t.Ground.DY}
}

func (t Terrain) shape() raster.Shape { return raster.Shape{NX: t.Ground.NX, NY: t.Ground.NY} }

// inRoom reports whether no obstacle parts a point from its cell's node.
func (g *graph) inRoom(p orb.Point) bool {
	k, bit := g.terrain.shape().Bit(raster.PartAt(g.terrain.inCells(p)))
	return g.room == nil || g.room[k]&bit != 0
}

// obstructed reports whether a straight walk to a cell's node enters an obstacle. It may leave one that it starts in.
func (g *graph) obstructed(from orb.Point, cell int) bool {
	if g.room == nil {
		return false
	}
	t, shape, goal := g.terrain, g.terrain.shape(), g.room[cell]
	if goal&middle != 0 {
		goal &= middle
	} else if t.onRoad(cell) {
		goal &= t.Footing[cell]
	}
	n := bits.TrailingZeros64(goal)
	to := [2]float64{float64(cell%shape.NX) + (float64(n%raster.Parts)+0.5)/raster.Parts, float64(cell/shape.NX) + (float64(n/raster.Parts)+0.5)/raster.Parts}
	var left uint64 // the kinds that the walk has been outside
	for p := range raster.Trace(t.inCells(from), to) {
		k, bit := shape.Bit(p)
		if k == cell && g.room[k]&bit != 0 {
			break
		}
		for kind, parts := range t.Obstacles {
			if parts[k]&bit == 0 {
				left |= 1 << kind
			} else if left&(1<<kind) != 0 {
				return true
			}
		}
	}
	return false
}
