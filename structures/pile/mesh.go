package pile

import (
	"math"
	"slices"
)

// Conditions are what an analysis adds to a group. The zero value is a force at the head, on sound ground.
type Conditions struct {
	// Spread is the share of the force that is spread evenly over the piles, from the bed up to
	// SpreadHeight above the original sea bed. The rest acts at the head.
	Spread, SpreadHeight float64
	// Scour is the depth of soil that is gone.
	Scour float64
	// Weakening is the share of the soil's resistance that is lost.
	Weakening float64
	// Liquefied holds the top and bottom depths of soil that gives no resistance.
	Liquefied [][2]float64
	// UntilAxialCapacity ends a pushover once a pile has passed its axial capacity.
	UntilAxialCapacity bool
}

// gauss holds the two integration points of an element, as shares of its length.
var gauss = [2]float64{0.5 - 0.5/math.Sqrt(3), 0.5 + 0.5/math.Sqrt(3)}

// An element is a length of pile. Elements and nodes are counted up from the toe.
type element struct {
	bottom, top float64 // depths
	tube        Tube
	springs     [2]*spring // at the integration points; nil where nothing resists
	load        float64    // for each metre of one pile, under a total force of 1
}

// newMesh divides a pile into elements that end at every change of steel, soil or load.
func newMesh(g Group, c Conditions) []element {
	p, strata := g.Pile, stratify(g, c.Scour)
	spreadTop := max(-c.SpreadHeight, -p.FreeLength)
	breaks := []float64{-p.FreeLength, c.Scour, spreadTop}
	for _, s := range strata {
		breaks = append(breaks, s.top)
	}
	for _, depths := range c.Liquefied {
		breaks = append(breaks, depths[:]...)
	}
	end := -p.FreeLength
	for _, s := range p.Segments {
		end += s.Length
		breaks = append(breaks, end)
	}

	var mesh []element
	loaded := 0.0
	nodes := nodeDepths(g, c.Scour, breaks)
	for i := range len(nodes) - 1 {
		e := element{bottom: nodes[i], top: nodes[i+1]}
		middle := (e.top + e.bottom) / 2
		e.tube = p.TubeAt(middle)
		if middle < c.Scour && middle > spreadTop {
			e.load, loaded = 1, loaded+e.bottom-e.top
		}
		for k, at := range gauss {
			e.springs[k] = springAt(lerp(e.bottom, e.top, at), g, c, strata)
		}
		mesh = append(mesh, e)
	}
	for i := range mesh {
		if mesh[i].load > 0 {
			mesh[i].load = c.Spread / loaded / float64(len(g.Positions))
		}
	}
	return mesh
}

func springAt(depth float64, g Group, c Conditions, strata []stratum) *spring {
	i := slices.IndexFunc(strata, func(s stratum) bool { return depth >= s.top && depth <= s.bottom })
	if i < 0 || slices.ContainsFunc(c.Liquefied, func(l [2]float64) bool { return depth >= l[0] && depth <= l[1] }) {
		return nil
	}
	s := strata[i]
	return newSpring(s.curve(s.equivalent+depth-s.top, g.Pile.Diameter, g.Cycles), g.Pile.Diameter)
}

// nodeDepths returns the nodes from the toe up. They are closest where hinges form: in the upper soil,
// and at a head that is held.
func nodeDepths(g Group, scour float64, breaks []float64) []float64 {
	p := g.Pile
	size := func(depth float64) float64 {
		outside := max(scour-depth, depth-scour-6*p.Diameter, 0)
		h := min(0.5*p.Diameter, (p.Embedment-scour)/10) + 0.2*outside
		if g.Head != Free {
			h = min(h, 0.25*p.Diameter+0.4*(depth+p.FreeLength))
		}
		return min(h, max(2.5*p.Diameter, (p.FreeLength+p.Embedment)/100))
	}
	shortest := 0.02 * min(p.Diameter, p.Embedment-scour) // anything less would spoil the equations
	slices.Sort(breaks)
	nodes := []float64{-p.FreeLength}
	for _, next := range append(breaks, p.Embedment) {
		if next != p.Embedment && next > p.Embedment-shortest {
			continue
		}
		for at := nodes[len(nodes)-1]; next-at > shortest; nodes = append(nodes, at) {
			if pieces := math.Ceil((next - at) / size(at)); pieces > 1 {
				at += (next - at) / pieces
			} else {
				at = next
			}
		}
	}
	slices.Reverse(nodes)
	return nodes
}
