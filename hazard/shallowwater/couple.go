package shallowwater

import "gonum.org/v1/gonum/floats"

// A nest couples a mesh to its parent both ways. The parent's water drives the child's sides; what
// crosses them replaces the parent's own flows there, so no water is made or lost; and the child's
// water is copied to the rim of cells that the parent still computes beneath it.
type nest struct {
	window
	parent, child *mesh
	seams         []*seam
	rimCells      [][2]int
	start, step   float64 // of the parent's step in hand
}

// A seam is one side of a nest, with an entry for each of the parent's cells along it.
type seam struct {
	*side
	nest  *nest
	outer *gate // in the parent
	// before and after hold the parent's water around its step, and tilt the change over one cell along the seam.
	before, after, tilt []water
	// owed is the volume that the child has drawn beyond what the parent's cell held. It is paid as water comes.
	owed []float64
}

// newNest hollows out the parent beneath the child, and gives the rim the child's own ground.
func newNest(parent, child *mesh, w window) *nest {
	n := &nest{window: w, parent: parent, child: child}
	for j := w.j; j < w.j+w.ny; j++ {
		for i := w.i; i < w.i+w.nx; i++ {
			k := parent.index(i, j)
			if w.covers(i, j, rim) {
				parent.wallOff(k, k+1)
				continue
			}
			n.rimCells = append(n.rimCells, [2]int{i, j})
			level, depth, bed := n.mean(i, j)
			if parent.bed[k], parent.now.level[k] = level-depth, level; depth == 0 {
				parent.bed[k], parent.now.level[k] = max(bed, 0), max(bed, 0)
			}
		}
	}
	parent.nests = append(parent.nests, n)
	return n
}

// corner returns the index in the child of the first cell within a cell of the parent.
func (n *nest) corner(i, j int) int { return n.child.index((i-n.i)*n.ratio, (j-n.j)*n.ratio) }

// mean returns the child's level, weighted by depth, and its mean depth and bed within a cell of the parent.
func (n *nest) mean(i, j int) (level, depth, bed float32) {
	c := n.child
	for row := range n.ratio {
		first := n.corner(i, j) + row*c.stride
		for k := first; k < first+n.ratio; k++ {
			bed += c.bed[k]
			if h := c.depth(k); h > c.dryDepth {
				level, depth = level+h*c.now.level[k], depth+h
			}
		}
	}
	if depth > 0 {
		level /= depth
	}
	cells := float32(n.ratio * n.ratio)
	return level, depth / cells, bed / cells
}

// sew opens the child's sides to the parent.
func (n *nest) sew() {
	for _, edge := range []Edge{West, East, South, North} {
		s := &seam{side: newSide(n.child, edge), nest: n}
		count := s.count / n.ratio
		i, j := s.cell(0)
		s.outer = n.parent.newGate(s.alongX, n.i+i/n.ratio, n.j+j/n.ratio, count, s.inward)
		s.before, s.after, s.tilt, s.owed = make([]water, count), make([]water, count), make([]water, count), make([]float64, count)
		for face := range s.count {
			floor := float32(-wall)
			if k := n.parent.index(s.beyond(face / n.ratio)); !n.parent.wet(k) {
				floor = n.parent.bed[k]
			}
			s.open(face, floor)
		}
		s.outside = s.interpolate
		s.read(s.before)
		s.read(s.after)
		n.seams = append(n.seams, s)
	}
}

// beyond returns the parent's cell just outside entry e.
func (s *seam) beyond(e int) (i, j int) {
	if s.alongX {
		return s.outer.i + e, s.outer.j - max(s.inward, 0)
	}
	return s.outer.i - max(s.inward, 0), s.outer.j + e
}

// read samples the parent's water, with its level as at the centres of the child's outer cells.
func (s *seam) read(into []water) {
	p := s.nest.parent
	in, velocities := s.inward, p.now.u
	if s.alongX {
		in, velocities = s.inward*p.stride, p.now.v
	}
	for e := range into {
		k := p.index(s.beyond(e))
		w := water{float64(p.now.level[k]), float64(velocities[k+max(in, 0)]) * float64(s.inward), float64(p.depth(k))}
		if rise := p.now.level[k+in] - p.now.level[k]; abs(rise) < min(p.depth(k), p.depth(k+in)) {
			w.level += float64(rise) * (0.5 + 0.5/float64(s.nest.ratio))
		}
		into[e] = w
	}
}

// interpolate returns the parent's water at one of the child's faces, at the child's time.
func (s *seam) interpolate(face int) water {
	n := s.nest
	e := face / n.ratio
	before, after, tilt := s.before[e], s.after[e], s.tilt[e]
	if n.step == 0 || before == after && tilt == (water{}) {
		return before
	}
	along, share := (float64(face-e*n.ratio)+0.5)/float64(n.ratio)-0.5, (s.time-n.start)/n.step
	// The velocities of each mesh are half of its own step ahead of its levels.
	velocity := mix(before.velocity, after.velocity, share+s.lastStep/n.step/2-0.5)
	return water{mix(before.level, after.level, share) + along*tilt.level, velocity + along*tilt.velocity, mix(before.depth, after.depth, share)}
}

// lead notes the parent's water before its step.
func (n *nest) lead(step float64) {
	n.start, n.step = n.parent.time, step
	for _, s := range n.seams {
		s.read(s.before)
	}
}

// follow brings the child up to the parent's time, and then corrects the parent.
func (n *nest) follow() error {
	dry := float64(n.parent.dryDepth)
	for _, s := range n.seams {
		s.read(s.after)
		clear(s.tilt)
		for e := 1; e < len(s.tilt)-1; e++ {
			if a, b, c := s.after[e-1], s.after[e], s.after[e+1]; a.depth > dry && b.depth > dry && c.depth > dry {
				s.tilt[e] = water{level: minmod(b.level-a.level, c.level-b.level), velocity: minmod(b.velocity-a.velocity, c.velocity-b.velocity)}
			}
		}
	}
	for n.child.time < n.parent.time {
		if err := n.child.advance(n.parent.time); err != nil {
			return err
		}
	}
	for _, s := range n.seams {
		s.reflux()
	}
	n.restrict()
	return nil
}

// reflux makes the parent's cells along the seam give just what the child took.
func (s *seam) reflux() {
	p, ratio := s.nest.parent, s.nest.ratio
	for e := range s.owed {
		s.owed[e] += floats.Sum(s.gate.entered[e*ratio:(e+1)*ratio]) - s.outer.entered[e]
		i, j := s.beyond(e)
		k := p.index(i, j)
		old := p.now.level[k]
		p.overwrite(p.now.level, i, j, max(old-float32(s.owed[e]/p.area(j)), p.bed[k]))
		s.owed[e] -= (float64(old) - float64(p.now.level[k])) * p.area(j)
	}
	clear(s.gate.entered)
	clear(s.outer.entered)
}

func (m *mesh) overwrite(field []float32, i, j int, value float32) {
	if k := m.index(i, j); field[k] != value {
		field[k] = value
		m.stirCell(i, j)
	}
}

// restrict copies the child's water to the parent's rim.
func (n *nest) restrict() {
	p, c := n.parent, n.child
	for _, at := range n.rimCells {
		i, j := at[0], at[1]
		level, depth, _ := n.mean(i, j)
		bed := p.bed[p.index(i, j)]
		p.overwrite(p.now.level, i, j, max(min(level, bed+2*depth), bed))
	}
	lead := float32(gravity * (p.lastStep - c.lastStep) / 2)
	for _, at := range n.rimCells {
		i, j := at[0], at[1]
		k := p.index(i, j)
		if i > n.i {
			p.overwrite(p.now.u, i, j, n.faceVelocity(c.now.u[n.corner(i, j):], n.corner(i, j), c.stride, k, k-1, lead/float32(p.width(j))))
		}
		if j > n.j {
			p.overwrite(p.now.v, i, j, n.faceVelocity(c.now.v[n.corner(i, j):], n.corner(i, j), 1, k, k-p.stride, lead/float32(p.dy)))
		}
	}
}

// faceVelocity returns the child's mean velocity on the face between two of the parent's cells,
// kicked on to the parent's time.
func (n *nest) faceVelocity(velocities []float32, first, along, ahead, behind int, kick float32) float32 {
	p := n.parent
	if !p.wet(ahead) || !p.wet(behind) {
		return 0
	}
	var discharge, depth float32
	for k := 0; k < n.ratio*along; k += along {
		h := n.child.depth(first + k)
		discharge, depth = discharge+h*velocities[k], depth+h
	}
	velocity := discharge / max(depth, tiny)
	if fall := p.now.level[behind] - p.now.level[ahead]; abs(fall) < min(p.depth(ahead), p.depth(behind)) {
		velocity += kick * fall
	}
	return pick(abs(velocity) > stillSpeed, velocity, 0)
}
