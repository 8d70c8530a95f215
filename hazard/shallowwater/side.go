package shallowwater

import "math"

// A side is an edge of a mesh that water can cross. Two ghost cells beyond each face stand for the
// world outside, and the face takes the velocity that the waves from within and from without agree on.
type side struct {
	*mesh
	edge   Edge
	alongX bool // the side runs east
	inward int  // +1 if the mesh lies east or north of it, else -1
	count  int
	// outside returns the water beyond face n, once prepare has been called for the step.
	prepare func()
	outside func(n int) water
	// openness is 1 where waves from within leave freely.
	openness float64
	gate     *gate
	rate     float64 // the inverse of the longest step that the water outside allows
}

// water is a level and an inward velocity. Its depth limits what it can give.
type water struct{ level, velocity, depth float64 }

func newSide(m *mesh, edge Edge) *side {
	s := &side{mesh: m, edge: edge, alongX: edge == South || edge == North, openness: 1, inward: 1, count: m.NY}
	if s.alongX {
		s.count = m.NX
	}
	if edge == East || edge == North {
		s.inward = -1
	}
	i, j := s.cell(0)
	s.gate = m.newGate(s.alongX, i, j, s.count, s.inward)
	m.sides = append(m.sides, s)
	return s
}

// cell returns the column and row of the cell inside face n.
func (s *side) cell(n int) (i, j int) {
	switch s.edge {
	case West:
		return 0, n
	case East:
		return s.NX - 1, n
	case South:
		return n, 0
	}
	return n, s.NY - 1
}

// steps returns the steps of the index from a cell to the next one inward, and to its own outer face.
func (s *side) steps() (in, face int) {
	if in = s.inward; s.alongX {
		in *= s.stride
	}
	return in, max(-in, 0)
}

// fields returns the velocities across and along the side, and the sills across it.
func (s *side) fields() (across, along, sills []float32) {
	if s.alongX {
		return s.now.v, s.now.u, s.sillY
	}
	return s.now.u, s.now.v, s.sillX
}

// open lays the ghost cells beyond face n, level with the cell inside or at floor, whichever is higher.
func (s *side) open(n int, floor float32) {
	k := s.index(s.cell(n))
	in, face := s.steps()
	_, _, sills := s.fields()
	ground := max(s.bed[k], floor)
	for _, ghost := range []int{k - in, k - 2*in} {
		s.bed[ghost], s.now.level[ghost], s.next.level[ghost] = ground, ground, ground
	}
	sills[k+face], sills[k+face-in] = ground, ground
}

// apply sets the ghost cells and the faces for the coming step.
func (s *side) apply() {
	in, face := s.steps()
	across, along, _ := s.fields()
	s.prepare()
	var fastest float64
	for n := range s.count {
		i, j := s.cell(n)
		k := s.index(i, j)
		out, ground := s.outside(n), float64(s.bed[k-in])
		over, within := out.level-ground, float64(s.now.level[k])-ground
		var velocity float32
		if dry := float64(s.dryDepth); over > dry || within > dry {
			change, wave := agree(over, within)
			inflow := out.velocity + s.openness*change
			if inflow > stillSpeed && over > dry && out.depth > dry || inflow < -stillSpeed && within > dry {
				velocity = float32(inflow) * float32(s.inward)
				s.stirCell(i, j)
			}
			if signal := wave + math.Abs(float64(velocity)); signal > fastest {
				fastest = signal
			}
		}
		if velocity != 0 && over > 3*out.depth {
			over = 3 * out.depth
		}
		level := float32(ground + zeroUnless(over > 0, over))
		s.now.level[k-in], s.now.level[k-2*in] = level, level
		across[k+face], across[k+face-in] = velocity, velocity
		along[k-in] = along[k]
	}
	s.rate = fastest * s.perCell(0, s.NY-1)
}

// agree returns what a face's inward velocity has over that outside, and the speed of waves there, from
// the depths outside and within: the Riemann invariant u + 2c comes in, and u − 2c goes out. Beside a dry bed the flow is critical.
func agree(outside, within float64) (change, wave float64) {
	outer, inner := math.Sqrt(gravity*zeroUnless(outside > 0, outside)), math.Sqrt(gravity*zeroUnless(within > 0, within))
	if wave = outer; inner > outer {
		wave = inner
	}
	change = 2 * (outer - inner)
	if math.Abs(change) > wave {
		change = math.Copysign(wave, change)
	}
	return change, wave
}

func zeroUnless(keep bool, x float64) float64 {
	if keep {
		return x
	}
	return 0
}

// openToSea makes an edge of the outermost mesh open. Beyond it lies the still sea, with the wave if
// there is one, or dry land where the edge is dry.
func (m *mesh) openToSea(edge Edge, wave *Wave) {
	s := newSide(m, edge)
	still := make([]float64, s.count)
	for n := range still {
		s.open(n, -wall)
		if k := m.index(s.cell(n)); m.wet(k) {
			still[n] = max(-float64(m.bed[k]), 0)
		}
	}
	var height float64
	s.prepare = func() {
		if wave != nil {
			height = s.incoming(wave, height, still)
		}
	}
	s.outside = func(n int) water {
		switch depth := still[n] + height; {
		case still[n] == 0 || depth <= 0:
			return water{level: -wall}
		case height == 0:
			return water{depth: depth}
		default:
			return water{height, 2 * (math.Sqrt(gravity*depth) - math.Sqrt(gravity*still[n])), depth}
		}
	}
}

// incoming returns the height of the wave that comes in now. For a measured wave, the last height is
// corrected by part of what the mean level along the edge falls short. To hold each face at the level
// instead would trap eddies and cross-waves, which then grow.
func (s *side) incoming(wave *Wave, last float64, still []float64) float64 {
	const gain = 0.25
	height := wave.height(s.time + s.lastStep/2)
	if !wave.Measured {
		return height
	}
	var level, weight, deepest float64
	for n, depth := range still {
		level, weight, deepest = level+depth*float64(s.now.level[s.index(s.cell(n))]), weight+depth, max(deepest, depth)
	}
	return min(max(last+gain*(height-level/max(weight, tiny)), -deepest), deepest)
}
