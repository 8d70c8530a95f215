package pile

import "math"

// A pair holds a deflection and a slope, or the shear and the moment that work on them.
type pair [2]float64

func (p pair) dot(q pair) float64 { return p[0]*q[0] + p[1]*q[1] }

func (p pair) plus(scale float64, q pair) pair { return pair{p[0] + scale*q[0], p[1] + scale*q[1]} }

// A block is a 2 × 2 matrix, by rows.
type block [2]pair

func (b block) times(p pair) pair { return pair{b[0].dot(p), b[1].dot(p)} }

func (b block) transposed() block { return block{{b[0][0], b[1][0]}, {b[0][1], b[1][1]}} }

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
	pieces  [][2]int // of each spring's table
	stretch float64  // length along the pile over height
	soil    float64  // the factor on p
	axial   float64  // the compression in it now
}

func newBeam(r row, mesh []element, weakening float64) *beam {
	b := &beam{
		row: r, mesh: mesh, nodes: make([]node, len(mesh)+1), pieces: make([][2]int, len(mesh)),
		stretch: 1 / math.Cos(r.rake), soil: r.multiplier * (1 - weakening),
	}
	for i, e := range mesh {
		force, length := e.load*(e.bottom-e.top), b.length(i)
		b.nodes[i].load = b.nodes[i].load.plus(force, pair{0.5, length / 12})
		b.nodes[i+1].load = b.nodes[i+1].load.plus(force, pair{0.5, -length / 12})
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
		f, k := b.element(i, law)
		lower, upper := &b.nodes[i], &b.nodes[i+1]
		lower.end = pair{f[0], f[1]}
		lower.internal, upper.internal = lower.internal.plus(1, lower.end), pair{f[2], f[3]}
		lower.own = block{lower.own[0].plus(1, pair{k[0][0], k[0][1]}), lower.own[1].plus(1, pair{k[0][1], k[1][1]})}
		lower.next = block{{k[0][2], k[0][3]}, {k[1][2], k[1][3]}}
		upper.own = block{{k[2][2], k[2][3]}, {k[2][3], k[3][3]}}
	}
}

// element returns an element's internal forces, and the upper triangle of its stiffness.
func (b *beam) element(i int, law flexure) (f [4]float64, k [4][4]float64) {
	lower, upper, h := b.nodes[i].at, b.nodes[i+1].at, b.length(i)
	of := func(w *[4]float64) float64 { return w[0]*lower[0] + w[1]*lower[1] + w[2]*upper[0] + w[3]*upper[1] }
	add := func(w *[4]float64, force, stiffness float64) {
		for m := range 4 {
			f[m] += h / 2 * force * w[m]
			weighted := h / 2 * stiffness * w[m]
			for n := m; n < 4; n++ {
				k[m][n] += weighted * w[n]
			}
		}
	}
	for point, s := range gauss {
		shape, slope, curvature := hermite(s, h)
		moment, stiffness := law.bend(of(&curvature))
		add(&curvature, moment, stiffness)
		if b.axial != 0 {
			add(&slope, -b.axial*of(&slope), -b.axial)
		}
		if spring := b.mesh[i].springs[point]; spring != nil {
			p, stiffness := spring.resist(of(&shape), &b.pieces[i][point])
			add(&shape, b.soil*p, b.soil*stiffness)
		}
	}
	return f, k
}

// condense eliminates every node but the head, from the toe up, and leaves the inverse of each one's
// stiffness in its place. It reports false if the pile has no stable position.
func (b *beam) condense(force float64) bool {
	for i := range b.nodes {
		n := &b.nodes[i]
		n.residual, n.unit = pair{}.plus(force, n.load).plus(-1, n.internal), n.load
		if i == 0 {
			continue
		}
		below := &b.nodes[i-1]
		k := below.own
		determinant := k[0][0]*k[1][1] - k[0][1]*k[1][0]
		if !(determinant > 0 && k[0][0] > 0) {
			return false
		}
		r := 1 / determinant
		below.own = block{{k[1][1] * r, -k[0][1] * r}, {-k[1][0] * r, k[0][0] * r}}
		coupling := below.next.transposed()
		carry := block{below.own.times(coupling[0]), below.own.times(coupling[1])}
		n.own = block{n.own[0].plus(-1, coupling.times(carry[0])), n.own[1].plus(-1, coupling.times(carry[1]))}
		n.residual = n.residual.plus(-1, carry.times(below.residual))
		n.unit = n.unit.plus(-1, carry.times(below.unit))
	}
	return true
}

// expand finds each node's step from the head's, under a change in the total force.
func (b *beam) expand(forceStep float64) {
	for i := len(b.nodes) - 2; i >= 0; i-- {
		n := &b.nodes[i]
		n.step = n.own.times(n.residual.plus(forceStep, n.unit).plus(-1, n.next.times(b.nodes[i+1].step)))
	}
}
