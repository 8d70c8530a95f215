// Package evacuation finds who can walk out of a tsunami's way, by which route, and where new refuges
// would save the most people.
//
// Units are metres and seconds, on a metric projection. Times count from the earthquake.
package evacuation

import (
	"errors"
	"math"
	"runtime"
	"sync"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/raster"
)

// A Terrain is the ground as a walker meets it. Its grids share one frame of square cells.
type Terrain struct {
	// Ground is the elevation underfoot, which on a bridge is the deck's.
	Ground *geo.Grid
	// Cover is the share of a walker's speed that each cell keeps. It is 0 where nobody can pass, and
	// NaN where the tsunami is not assessed, which nobody may pass either.
	Cover *geo.Grid
	// Safe marks the dry ground that is a destination.
	Safe []bool
	// Water marks the impassable cells that nobody enters on the way to passable ground. It may be nil.
	Water []bool
	// Arrival is when the water comes, and NaN where it never does. It is nil if that is not known.
	Arrival *geo.Grid
	// Obstacles holds what may be narrower than a cell, by kind and then by cell. A word's bits are the cell's
	// 8 × 8 parts, row by row from the south-west. Someone inside an obstacle may leave it, but enters no other.
	Obstacles [][]uint64
	// Footing is the part of each cell where a road runs, or 0 where people walk at its centre. It may be nil.
	Footing []uint64
}

// StepOver is the height of the highest wall that people cross.
const StepOver = 1.0

// A Refuge is a building or tower to climb.
type Refuge struct {
	At       orb.Point
	Climb    float64 // the time to its lowest safe floor
	Capacity float64 // people
}

// A Walker sets out after a delay, at a speed that slope and cover then reduce.
type Walker struct {
	Speed float64
	Delay float64
}

// DryGround stands for dry ground, and Nowhere for no destination, in place of a refuge's index.
const (
	DryGround = -1
	Nowhere   = -2
)

// The reasons that a place has no route.
var (
	ErrNotAssessed = errors.New("the tsunami is not assessed here")
	ErrNoRoute     = errors.New("no way on foot leads from here to dry ground or a refuge")
)

const (
	never    = 1e6 // s: the deadline of a cell that the water does not reach
	snapping = 150 // m: how far walkable ground may be from someone in a building or off the roads
)

var blocked = float32(math.Inf(1))

// A Network joins the cells that people must leave to the safe ones beside them, and to refuges. It does
// not change once made, and is safe for concurrent use.
type Network struct {
	*graph
	refuges []Refuge
	doors   []start         // where each refuge joins the network
	doorsAt map[int32][]int // the refuges at a node

	// remaining is the least effort to any destination, which guides a route's search.
	remaining func() []float32
	searches  sync.Pool
}

type graph struct {
	terrain Terrain
	room    []uint64 // by cell, or nil if there are no obstacles
	node    []int32  // by cell, or -1
	cell    []int32  // by node, like the rest
	offset  [moves]int32
	// effort is the distance at full speed that takes as long as the move into a node from each neighbour.
	effort [][moves]float32
	// deadline is the first arrival in or beside the node, so that it also holds for the cells that a
	// long move passes over.
	deadline []float32
	shore    []int32 // the safe nodes
	// approaches holds how each impassable cell that people must leave joins the network.
	approaches func() []approach
}

// NewNetwork prepares a terrain for searching.
func NewNetwork(t Terrain, refuges []Refuge) *Network {
	n := &Network{graph: &graph{terrain: t, room: t.findRoom()}}
	n.number()
	n.join()
	n.approaches = sync.OnceValue(n.findApproaches)
	return n.With(refuges)
}

// With returns the same terrain's network with other refuges, at little cost.
func (n *Network) With(refuges []Refuge) *Network {
	n = &Network{graph: n.graph, refuges: refuges, doorsAt: map[int32][]int{}}
	for i, r := range refuges {
		door := n.nearestNode(r.At)
		n.doors, n.doorsAt[door.node] = append(n.doors, door), append(n.doorsAt[door.node], i)
	}
	n.searches.New = func() any { return newSearch(n) }
	n.remaining = sync.OnceValue(func() []float32 {
		s := newSearch(n)
		s.seedAll(1, func(int32, float64) float32 { return 0 })
		s.backward(1, false, blocked)
		return s.key
	})
	return n
}

// Timed reports whether the wave's arrival is known.
func (n *Network) Timed() bool { return n.terrain.Arrival != nil }

func (n *Network) number() {
	t, shape := n.terrain, n.terrain.shape()
	n.node = make([]int32, len(t.Safe))
	for k := range n.node {
		if n.node[k] = -1; !(t.Cover.Values[k] > 0) || n.room != nil && n.room[k] == 0 {
			continue
		}
		exposed, deadline := !t.Safe[k], n.arrival(k)
		for other := range shape.Around(k) {
			exposed = exposed || !t.Safe[other] && !raster.Missing(t.Cover.Values[other])
			if t.Cover.Values[other] > 0 {
				deadline = min(deadline, n.arrival(other))
			}
		}
		if !exposed {
			continue
		}
		if n.node[k] = int32(len(n.cell)); t.Safe[k] {
			n.shore = append(n.shore, n.node[k])
		}
		n.cell, n.deadline = append(n.cell, int32(k)), append(n.deadline, deadline)
	}
}

func (n *Network) arrival(cell int) float32 {
	if !n.Timed() || raster.Missing(n.terrain.Arrival.Values[cell]) {
		return never
	}
	return n.terrain.Arrival.Values[cell]
}

// join works out every move. Each pair of nodes is done once, by the first half of the stencil.
func (n *Network) join() {
	for m, move := range stencil {
		n.offset[m] = int32(move.dj*n.terrain.Ground.NX + move.di)
	}
	n.effort = make([][moves]float32, len(n.cell))
	for i := range n.effort {
		for m := range moves {
			n.effort[i][m] = blocked
		}
	}
	var group sync.WaitGroup
	workers := runtime.GOMAXPROCS(0)
	for w := range workers {
		group.Go(func() {
			for from := len(n.cell) * w / workers; from < len(n.cell)*(w+1)/workers; from++ {
				n.joinNode(from)
			}
		})
	}
	group.Wait()
}

func (n *Network) joinNode(from int) {
	frame, k := n.terrain.Ground.Frame, int(n.cell[from])
	i, j := k%frame.NX, k/frame.NX
	for m, move := range stencil[:moves/2] {
		if i+move.di < 0 || i+move.di >= frame.NX || j+move.dj < 0 || j+move.dj >= frame.NY {
			continue
		}
		if to := n.node[k+int(n.offset[m])]; to >= 0 {
			if factor := n.hindrance(move, k); factor != blocked {
				forth, back := move.effort(&n.terrain, k)
				n.effort[to][opposite(m)], n.effort[from][m] = forth*factor, back*factor
			}
		}
	}
}
