package pile

import "math"

// The movements of the cap: towards +x, down, and tilting towards +x.
const (
	sway = iota
	settlement
	tilt
)

type vector [3]float64

func (v vector) dot(w vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// A frame is the piles and their rigid cap (3-48 to 3-59), solved by Newton's method.
type frame struct {
	group   Group
	beams   []*beam
	elastic bool
	level   bool    // the cap cannot tilt
	joint   float64 // the rotational stiffness between a pile and the cap
	atHead  float64 // the share of the force that acts on the cap
	rod     float64 // a vertical pile's axial stiffness

	cap, savedCap, step vector
	force, savedForce   float64
}

func newFrame(g Group, c Conditions, elastic bool) *frame {
	mesh := newMesh(g, c)
	f := &frame{group: g, elastic: elastic, level: !g.Framed() || g.singleRow(), joint: g.HeadStiffness, atHead: 1, rod: g.Pile.AxialStiffness}
	if g.Head == Fixed {
		f.joint = 1e5 * mesh[len(mesh)-1].tube.Stiffness / g.Pile.Diameter
	}
	flexibility := 0.0
	for _, e := range mesh {
		carried := min(1, 1-(e.top+e.bottom)/2/g.Pile.Embedment) // the soil takes the force off evenly
		flexibility += carried * (e.bottom - e.top) / (g.Pile.Modulus * e.tube.Area)
		f.atHead -= e.load * (e.bottom - e.top) * float64(len(g.Positions))
	}
	if f.rod == 0 {
		f.rod = 1 / flexibility
	}
	for _, r := range g.rows() {
		f.beams = append(f.beams, newBeam(r, mesh, c.Weakening))
	}
	return f
}

// axes returns how the cap's movements deflect a pile's head, and how they shorten the pile.
func (r row) axes() (across, along vector) {
	sin, cos := math.Sincos(r.rake)
	return vector{cos, -sin, -sin * r.x}, vector{sin, cos, cos * r.x}
}

func (f *frame) assemble() {
	for _, b := range f.beams {
		_, along := b.axes()
		b.axial = f.rod / b.stretch * along.dot(f.cap)
		b.assemble(f.elastic)
	}
}

// capEquations holds the cap's stiffness, its unbalanced forces, and its load under a total force of 1.
type capEquations struct {
	stiffness      [3]vector
	residual, unit vector
}

// add joins a condensed pile to the cap, eliminating the slope of its head.
func (e *capEquations) add(b *beam, f *frame) {
	h, count := b.head(), float64(len(b.piles))
	across, along := b.axes()
	turn := vector{tilt: 1}
	moment := f.joint * (h.at[1] - f.cap[tilt])
	pivot := h.own[1][1] + f.joint
	toShear, toCap := h.own[0][1]/pivot, f.joint/pivot
	for i := range 3 {
		for j := range 3 {
			e.stiffness[i][j] += count * ((h.own[0][0]-toShear*h.own[0][1])*across[i]*across[j] +
				toShear*f.joint*(across[i]*turn[j]+turn[i]*across[j]) +
				toCap*h.own[1][1]*turn[i]*turn[j] + f.rod/b.stretch*along[i]*along[j])
		}
		unbalanced := h.residual[1] - moment
		e.residual[i] += count * ((h.residual[0]-toShear*unbalanced)*across[i] + (moment+toCap*unbalanced)*turn[i] - b.axial*along[i])
		e.unit[i] += count * ((h.unit[0]-toShear*h.unit[1])*across[i] + toCap*h.unit[1]*turn[i])
	}
}

// A target is what a step holds fixed: the cap's sway, or else the total force.
type target struct {
	value   float64
	isForce bool
}

// direct finds Newton's step towards the target, and moves the force to its new value. It reports false
// where the frame is unstable.
func (f *frame) direct(to target) bool {
	e := capEquations{residual: vector{f.force * f.atHead, f.group.AxialLoad}, unit: vector{f.atHead}}
	for _, b := range f.beams {
		if !b.condense(f.force) || !(b.head().own[1][1]+f.joint > 0) {
			return false
		}
		e.add(b, f)
	}
	last, k := tilt, &e.stiffness
	if f.level {
		last = settlement
	}
	for i := last; i > sway; i-- {
		if !(k[i][i] > 0) {
			return false
		}
		for j := range i {
			share := k[j][i] / k[i][i]
			for m := range i {
				k[j][m] -= share * k[i][m]
			}
			e.residual[j] -= share * e.residual[i]
			e.unit[j] -= share * e.unit[i]
		}
	}
	f.step = vector{to.value - f.cap[sway]}
	forceStep := (k[sway][sway]*f.step[sway] - e.residual[sway]) / e.unit[sway]
	if to.isForce {
		if !(k[sway][sway] > 0) {
			return false
		}
		forceStep = to.value - f.force
		f.step[sway] = (e.residual[sway] + forceStep*e.unit[sway]) / k[sway][sway]
	}
	for i := settlement; i <= last; i++ {
		f.step[i] = (e.residual[i] + forceStep*e.unit[i] - k[i].dot(f.step)) / k[i][i]
	}
	for _, b := range f.beams {
		h := b.head()
		across, _ := b.axes()
		h.step[0] = across.dot(f.step)
		moment := f.joint * (h.at[1] - f.cap[tilt] - f.step[tilt])
		h.step[1] = (h.residual[1] + forceStep*h.unit[1] - moment - h.own[0][1]*h.step[0]) / (h.own[1][1] + f.joint)
		b.expand(forceStep)
	}
	f.force += forceStep
	return true
}

// work returns the work of the unbalanced forces along the step, which is 0 at equilibrium.
func (f *frame) work() float64 {
	work := f.force*f.atHead*f.step[sway] + f.group.AxialLoad*f.step[settlement]
	for _, b := range f.beams {
		h := b.head()
		_, along := b.axes()
		each := -b.axial*along.dot(f.step) - f.joint*(h.at[1]-f.cap[tilt])*(h.step[1]-f.step[tilt])
		for i := range b.nodes {
			n := &b.nodes[i]
			each += f.force*n.load.dot(n.step) - n.internal.dot(n.step)
		}
		work += each * float64(len(b.piles))
	}
	return work
}

// move goes a share of the step further.
func (f *frame) move(share float64) {
	for i := range f.cap {
		f.cap[i] += share * f.step[i]
	}
	for _, b := range f.beams {
		for i := range b.nodes {
			b.nodes[i].at = b.nodes[i].at.plus(share, b.nodes[i].step)
		}
	}
	f.assemble()
}

const usualIterations = 80

// balance iterates to equilibrium at the target. If it cannot, it goes back to the last one.
func (f *frame) balance(to target, iterations int) bool {
	const tolerance = 1e-10
	for i := 0; i < iterations && f.direct(to); i++ {
		before := f.work()
		f.move(1)
		if i == 0 {
			continue
		}
		if math.Abs(before) <= tolerance*(math.Abs(f.force*f.cap[sway])+f.group.AxialLoad*math.Abs(f.cap[settlement])) {
			f.save()
			return true
		}
		// Where a spring or a hinge has stiffened the step overshoots: draw back until it does not.
		for taken, tries := 1.0, 0; tries < 8 && before > 0; tries++ {
			after := f.work()
			if !(after < -0.3*before) {
				break
			}
			shorter := taken * max(before/(before-after), 0.2)
			f.move(shorter - taken)
			taken = shorter
		}
	}
	f.restore()
	return false
}

func (f *frame) save() {
	f.savedCap, f.savedForce = f.cap, f.force
	for _, b := range f.beams {
		for i := range b.nodes {
			b.nodes[i].saved = b.nodes[i].at
		}
	}
}

func (f *frame) restore() {
	f.cap, f.force = f.savedCap, f.savedForce
	for _, b := range f.beams {
		for i := range b.nodes {
			b.nodes[i].at = b.nodes[i].saved
		}
	}
	f.assemble()
}

// A mark is an equilibrium that a frame can go back to.
type mark struct {
	cap   vector
	force float64
	nodes []pair
}

func (f *frame) mark(m *mark) {
	m.cap, m.force, m.nodes = f.cap, f.force, m.nodes[:0]
	for _, b := range f.beams {
		for i := range b.nodes {
			m.nodes = append(m.nodes, b.nodes[i].at)
		}
	}
}

func (f *frame) goBack(m mark) {
	f.savedCap, f.savedForce = m.cap, m.force
	for _, b := range f.beams {
		for i := range b.nodes {
			b.nodes[i].saved, m.nodes = m.nodes[0], m.nodes[1:]
		}
	}
	f.restore()
}

// reach goes to the target, in smaller steps where one does not converge. It reports false if it
// stopped short, at the last equilibrium that it found.
func (f *frame) reach(to target) bool {
	const halvings = 10
	at := f.cap[sway]
	if to.isForce {
		at = f.force
	}
	for stride, failures := to.value-at, 0; failures <= halvings; {
		next := to
		if math.Abs(to.value-at) > 1.001*math.Abs(stride) {
			next.value = at + stride
		}
		if !f.balance(next, usualIterations) {
			stride, failures = stride/2, failures+1
		} else if at = next.value; next == to {
			return true
		}
	}
	// Where softening soil lets go all at once, the way to the next equilibrium is long, whatever the step.
	return !to.isForce && f.balance(to, 10*usualIterations)
}
