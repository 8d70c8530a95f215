package shallowwater

// A nest couples a mesh to its parent both ways. Water passes through its four seams, and the child's
// water is copied to the rim of cells that the parent still computes beneath it.
type nest struct {
	window
	parent, child *mesh
	seams         []*seam
	rimCells      [][2]int
	start, step   float64 // of the parent's step in hand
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

// lead notes the parent's water before its step.
func (n *nest) lead(step float64) {
	n.start, n.step = n.parent.time, step
	for _, s := range n.seams {
		for e := range s.links {
			s.links[e].before = float64(n.parent.now.level[s.links[e].cell])
		}
	}
}

// follow brings the child up to the parent's time, and then corrects the parent.
func (n *nest) follow() error {
	for n.child.time < n.parent.time {
		if err := n.child.advance(n.parent.time); err != nil {
			return err
		}
	}
	n.restrict()
	for _, s := range n.seams {
		s.reflux()
	}
	return nil
}

// overwrite sets a value of the cell at an index, or of its west or south face, and wakes its block.
func (m *mesh) overwrite(field []float32, k int, value float32) {
	if value = pick(abs(value) > tiny, value, 0); field[k] != value {
		field[k] = value
		k -= m.index(0, 0)
		m.stirCell(k%m.stride, k/m.stride)
	}
}

// restrict copies the child's water to the parent's rim, from where the parent carries momentum out.
func (n *nest) restrict() {
	p, c := n.parent, n.child
	for _, at := range n.rimCells {
		i, j := at[0], at[1]
		k, corner := p.index(i, j), n.corner(i, j)
		level, depth, _ := n.mean(i, j)
		p.overwrite(p.now.level, k, max(min(level, p.bed[k]+2*depth), p.bed[k]))
		if i > n.i {
			p.overwrite(p.now.u, k, n.meanVelocity(c.now.u, corner, c.stride))
		}
		if j > n.j {
			p.overwrite(p.now.v, k, n.meanVelocity(c.now.v, corner, 1))
		}
	}
}

// meanVelocity returns the child's, weighted by depth, on the faces that make up one of the parent's.
func (n *nest) meanVelocity(velocities []float32, first, along int) float32 {
	var discharge, depth float32
	for k := first; k < first+n.ratio*along; k += along {
		h := n.child.depth(k)
		discharge, depth = discharge+h*velocities[k], depth+h
	}
	return discharge / max(depth, tiny)
}
