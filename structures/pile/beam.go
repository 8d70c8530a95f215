package pile

import "math"

// A pair holds a deflection and a slope, or the shear and the moment that work on them.
type pair [2]float64

func (p pair) dot(q pair) float64 { return p[0]*q[0] + p[1]*q[1] }

func (p pair) plus(scale float64, q pair) pair { return pair{p[0] + scale*q[0], p[1] + scale*q[1]} }

// A block is a 2 × 2 matrix, by rows.
type block [2]pair

// A node holds one point's share of a beam's equations.
type node struct {
	at, saved, step pair  // its movement: now, at the last equilibrium, and by this iteration
	internal, load  pair  // the forces that resist, and the load under a total force of 1
	own, next       block // its stiffness, and its coupling with the node above
	residual, unit  pair  // internal and load, once the nodes below are eliminated
	end             pair  // the forces on it from the element above alone
}

// A beam is one row's pile: cubic elements for (EI y″)″ + P y″ − p + w = 0 (3-12).
type beam struct {
	row
	mesh    []element
	nodes   []node
	pieces  [][2]int           // of each spring's table
	shapes  [][2][3][4]float64 // at each integration point: the curvature, slope and deflection under each end's movement
	stretch float64            // length along the pile over height
	soil    float64            // the factor on p
	axial   float64            // the compression in it now
}

func newBeam(r row, mesh []element, weakening float64) *beam {
	b := &beam{
		row: r, mesh: mesh, nodes: make([]node, len(mesh)+1), pieces: make([][2]int, len(mesh)), shapes: make([][2][3][4]float64, len(mesh)),
		stretch: 1 / math.Cos(r.rake), soil: r.multiplier * (1 - weakening),
	}
	for i, e := range mesh {
		force, length := e.load*(e.bottom-e.top), b.length(i)
		b.nodes[i].load = b.nodes[i].load.plus(force, pair{0.5, length / 12})
		b.nodes[i+1].load = b.nodes[i+1].load.plus(force, pair{0.5, -length / 12})
		for point, s := range gauss {
			shape, slope, curvature := hermite(s, length)
			b.shapes[i][point] = [3][4]float64{curvature, slope, shape}
		}
	}
	return b
}

func (b *beam) length(element int) float64 {
	return (b.mesh[element].bottom - b.mesh[element].top) * b.stretch
}

func (b *beam) head() *node { return &b.nodes[len(b.nodes)-1] }

// hermite returns an element's shape functions with their first and second derivatives, at a share s
// of its length h.
func hermite(s, h float64) (shape, slope, curvature [4]float64) {
	r := 1 / h
	shape = [4]float64{1 - s*s*(3-2*s), h * s * (1 - s) * (1 - s), s * s * (3 - 2*s), h * s * s * (s - 1)}
	slope = [4]float64{6 * s * (s - 1) * r, (1 - s) * (1 - 3*s), 6 * s * (1 - s) * r, s * (3*s - 2)}
	curvature = [4]float64{(12*s - 6) * r * r, (6*s - 4) * r, (6 - 12*s) * r * r, (6*s - 2) * r}
	return shape, slope, curvature
}

// assemble finds the internal forces and the tangent stiffness at the present movement.
func (b *beam) assemble(elastic bool) {
	b.nodes[0].internal, b.nodes[0].own = pair{}, block{}
	var law flexure
	for i := range b.mesh {
		if tube := &b.mesh[i].tube; i == 0 || *tube != b.mesh[i-1].tube {
			law = tube.flexure(b.axial, elastic)
		}
		b.addElement(i, law)
	}
}

// addElement adds an element's internal forces and stiffness to its lower node, and starts those of its upper.
func (b *beam) addElement(i int, law flexure) {
	lower, upper, half := &b.nodes[i], &b.nodes[i+1], b.length(i)/2
	of := func(w *[4]float64) float64 {
		return w[0]*lower.at[0] + w[1]*lower.at[1] + w[2]*upper.at[0] + w[3]*upper.at[1]
	}
	var f0, f1, f2, f3, k00, k01, k02, k03, k11, k12, k13, k22, k23, k33 float64
	for point := range gauss {
		// The terms are bending, the axial force and the soil, each on its own derivative of the shapes.
		var forces, stiffnesses [3]float64
		shapes := &b.shapes[i][point]
		forces[0], stiffnesses[0] = law.bend(of(&shapes[0]))
		forces[1], stiffnesses[1] = -b.axial*of(&shapes[1]), -b.axial
		terms := 2
		if spring := b.mesh[i].springs[point]; spring != nil {
			p, stiffness := spring.resist(of(&shapes[2]), &b.pieces[i][point])
			forces[2], stiffnesses[2], terms = b.soil*p, b.soil*stiffness, 3
		}
		for term := range terms {
			w, force, stiffness := &shapes[term], half*forces[term], half*stiffnesses[term]
			f0, f1, f2, f3 = f0+force*w[0], f1+force*w[1], f2+force*w[2], f3+force*w[3]
			s0, s1, s2, s3 := stiffness*w[0], stiffness*w[1], stiffness*w[2], stiffness*w[3]
			k00, k01, k02, k03 = k00+s0*w[0], k01+s0*w[1], k02+s0*w[2], k03+s0*w[3]
			k11, k12, k13 = k11+s1*w[1], k12+s1*w[2], k13+s1*w[3]
			k22, k23, k33 = k22+s2*w[2], k23+s2*w[3], k33+s3*w[3]
		}
	}
	lower.end[0], lower.end[1], upper.internal[0], upper.internal[1] = f0, f1, f2, f3
	lower.internal[0], lower.internal[1] = lower.internal[0]+f0, lower.internal[1]+f1
	own, next := &lower.own, &lower.next
	own[0][0], own[0][1], own[1][0], own[1][1] = own[0][0]+k00, own[0][1]+k01, own[1][0]+k01, own[1][1]+k11
	next[0][0], next[0][1], next[1][0], next[1][1] = k02, k03, k12, k13
	upper.own[0][0], upper.own[0][1], upper.own[1][0], upper.own[1][1] = k22, k23, k23, k33
}

// condense eliminates every node but the head, from the toe up, and leaves the inverse of each one's
// stiffness in its place. It reports false if the pile has no stable position.
func (b *beam) condense(force float64) bool {
	for i := range b.nodes {
		n := &b.nodes[i]
		n.residual, n.unit = pair{force*n.load[0] - n.internal[0], force*n.load[1] - n.internal[1]}, n.load
		if i == 0 {
			continue
		}
		below := &b.nodes[i-1]
		k, coupling := &below.own, &below.next
		determinant := k[0][0]*k[1][1] - k[0][1]*k[1][0]
		if !(determinant > 0 && k[0][0] > 0) {
			return false
		}
		r := 1 / determinant
		k[0][0], k[0][1], k[1][0], k[1][1] = k[1][1]*r, -k[0][1]*r, -k[1][0]*r, k[0][0]*r
		for j := range 2 { // in place, for the compiler keeps no array in registers
			shear, moment := k[0][0]*coupling[0][j]+k[0][1]*coupling[1][j], k[1][0]*coupling[0][j]+k[1][1]*coupling[1][j]
			n.own[j][0] -= coupling[0][0]*shear + coupling[1][0]*moment
			n.own[j][1] -= coupling[0][1]*shear + coupling[1][1]*moment
			n.residual[j] -= shear*below.residual[0] + moment*below.residual[1]
			n.unit[j] -= shear*below.unit[0] + moment*below.unit[1]
		}
	}
	return true
}

// expand finds each node's step from the head's, under a change in the total force.
func (b *beam) expand(forceStep float64) {
	for i := len(b.nodes) - 2; i >= 0; i-- {
		n, above := &b.nodes[i], &b.nodes[i+1].step // number by number, as in condense
		shear := n.residual[0] + forceStep*n.unit[0] - n.next[0][0]*above[0] - n.next[0][1]*above[1]
		moment := n.residual[1] + forceStep*n.unit[1] - n.next[1][0]*above[0] - n.next[1][1]*above[1]
		n.step[0], n.step[1] = n.own[0][0]*shear+n.own[0][1]*moment, n.own[1][0]*shear+n.own[1][1]*moment
	}
}
