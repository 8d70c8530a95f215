package evacuation

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/internal/raster"
)

func (n *Network) centre(node int32) orb.Point {
	frame, k := n.terrain.Ground.Frame, int(n.cell[node])
	return frame.Centre(k%frame.NX, k/frame.NX)
}

func (n *Network) snapping() float64 { return max(snapping, 1.5*n.terrain.Ground.DX) }

// nearestNode returns the node that holds a point, or else the nearest, or -1 if none is near.
func (n *Network) nearestNode(p orb.Point) start {
	frame := n.terrain.Ground.Frame
	ci, cj, ok := frame.Cell(p)
	if !ok || n.terrain.offshore(ci, cj) {
		return start{node: -1}
	}
	own := n.node[cj*frame.NX+ci]
	if own >= 0 && n.inRoom(p) {
		return start{node: own, deadline: never}
	}
	node, least := int32(-1), n.snapping()
	reach := int(least/frame.DX) + 1
	for j := max(cj-reach, 0); j <= min(cj+reach, frame.NY-1); j++ {
		for i := max(ci-reach, 0); i <= min(ci+reach, frame.NX-1); i++ {
			if other := n.node[j*frame.NX+i]; other >= 0 {
				if d := planar.Distance(p, frame.Centre(i, j)); d < least && n.reaches(p, other) {
					node, least = other, d
				}
			}
		}
	}
	if node < 0 {
		return start{node: -1}
	}
	// Every other walk starts at its cell's centre, and an obstacle must not give a head start.
	if least = max(least, planar.Distance(frame.Centre(ci, cj), n.centre(node))); own >= 0 {
		least *= detour
	}
	return start{node: node, effort: n.approachEffort(least, node), deadline: n.arrival(cj*frame.NX + ci)}
}

// approachEffort returns the effort of a straight walk to a node, on the level and over that node's cover.
func (n *Network) approachEffort(distance float64, node int32) float64 {
	return distance * levelPace / float64(n.terrain.Cover.Values[n.cell[node]])
}

// reaches reports whether a straight walk leads from a point to a node.
func (n *Network) reaches(from orb.Point, node int32) bool {
	return !n.wades(from, n.centre(node)) && !n.obstructed(from, int(n.cell[node]))
}

// shoreline is how much water, in cells, a coarse shore may put between someone on land and the land's cells.
const shoreline = 1.5

// wades reports whether a straight walk goes from land into water, or starts further out than the shoreline explains.
func (n *Network) wades(from, to orb.Point) bool {
	t, landed := n.terrain, false
	cells := planar.Distance(from, to) / t.Ground.DX
	steps := math.Ceil(2 * cells)
	for step := 0.0; step < steps; step++ {
		i, j, _ := t.Ground.Cell(orb.Point{from[0] + (to[0]-from[0])*step/steps, from[1] + (to[1]-from[1])*step/steps})
		water := t.mayBeWater(j*t.Ground.NX + i)
		if water && (landed || cells*(step+1)/steps > shoreline) {
			return true
		}
		landed = landed || !water
	}
	return false
}

// mayBeWater also holds for a cell that is not assessed, as a terrain often has no data over the sea.
func (t Terrain) mayBeWater(k int) bool {
	return t.Water != nil && t.Water[k] || raster.Missing(t.Cover.Values[k])
}

// offshore reports whether all is water within the shoreline of a cell, which spares the search for a node.
func (t Terrain) offshore(ci, cj int) bool {
	reach := int(math.Ceil(shoreline))
	for j := max(cj-reach, 0); j <= min(cj+reach, t.Ground.NY-1); j++ {
		for i := max(ci-reach, 0); i <= min(ci+reach, t.Ground.NX-1); i++ {
			if !t.mayBeWater(j*t.Ground.NX + i) {
				return false
			}
		}
	}
	return true
}

// OverWater reports whether a point lies in water, and no walk joins it to passable ground.
func (n *Network) OverWater(p orb.Point) bool {
	t := n.terrain
	i, j, ok := t.Ground.Cell(p)
	return ok && t.Water != nil && t.Water[j*t.Ground.NX+i] && n.nearestNode(p).node < 0
}

type approach struct {
	cell, node int32
	effort     float32
}

// findApproaches is nearestNode for every impassable cell at once.
func (n *Network) findApproaches() (all []approach) {
	t, shape := n.terrain, n.terrain.shape()
	for k, near := range shape.Nearest(shape.Mask(func(k int) bool { return n.node[k] >= 0 })) {
		if near < 0 || n.node[k] >= 0 || raster.Missing(t.Cover.Values[k]) || t.Safe[k] {
			continue
		}
		from, to := t.Ground.Centre(k%shape.NX, k/shape.NX), n.centre(n.node[near])
		switch d := planar.Distance(from, to); {
		case d >= n.snapping():
		case n.reaches(from, n.node[near]):
			all = append(all, approach{int32(k), n.node[near], float32(n.approachEffort(d, n.node[near]))})
		default:
			if at := n.nearestNode(from); at.node >= 0 {
				all = append(all, approach{int32(k), at.node, float32(at.effort)})
			}
		}
	}
	return all
}

// A start is where a walk joins the network.
type start struct {
	safe     bool // there is no need to walk
	node     int32
	effort   float64 // to reach the node
	deadline float32 // by which to have reached it
}

func (n *Network) locate(p orb.Point) (start, error) {
	frame := n.terrain.Ground.Frame
	i, j, ok := frame.Cell(p)
	switch k := j*frame.NX + i; {
	case !ok || raster.Missing(n.terrain.Cover.Values[k]):
		return start{}, ErrNotAssessed
	case n.terrain.Safe[k]:
		return start{safe: true}, nil
	}
	at := n.nearestNode(p)
	if at.node < 0 || n.remaining()[at.node] == blocked {
		return at, ErrNoRoute
	}
	return at, nil
}
