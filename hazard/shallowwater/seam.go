package shallowwater

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// seamOpenness is how far a seam lets out the child's waves that are too short for the parent. It
// damps a long wave by about half the square of its phase across the seam.
const seamOpenness = 0.5

// A seam is one side of a nest. The parent's cells along it take part in the child's short steps: the
// drop from each to the child's cells drives the flow between them, and that flow alone changes the
// drop. So a seam can make neither water nor energy, whatever the two grids say of the ground.
type seam struct {
	*side
	nest  *nest
	outer *gate // the parent's own flows, which the child's replace
	links []link
	// in and along are the steps of the parent's index.
	in, along int
	distance  float64 // between the centres of the cells on either side
	kicked    float64 // the child's time at the last kick
}

// A link joins one of the parent's cells to the child's beside it.
type link struct {
	water  // of the parent's cell at the child's time, and the velocity from it into the child
	cell   int
	area   float64
	before float64 // the level at the start of the parent's step
	owed   float64 // the volume that the child drew beyond what the cell held; it is paid as water comes
}

// sew opens the child's sides to the parent.
func (n *nest) sew() {
	p := n.parent
	for _, edge := range []Edge{West, East, South, North} {
		s := &seam{side: newSide(n.child, edge), nest: n}
		s.links, s.in, s.along = make([]link, s.count/n.ratio), s.inward, p.stride
		i, j := s.cell(0)
		i, j = n.i+i/n.ratio, n.j+j/n.ratio
		s.outer, s.distance = p.newGate(s.alongX, i, j, len(s.links), s.inward), p.width(n.j+n.ny/2)
		if s.alongX {
			s.in, s.along, s.distance = s.inward*p.stride, 1, p.dy
		}
		s.distance *= 0.5 + 0.5/float64(n.ratio)
		for e := range s.links {
			k := p.index(i, j) - s.in + e*s.along
			s.links[e] = link{cell: k, area: p.area((k - p.index(0, 0)) / p.stride), water: water{velocity: s.parentVelocity(k + s.in)}}
			for face := e * n.ratio; face < (e+1)*n.ratio; face++ {
				s.open(face, pick(p.wet(k), -wall, p.bed[k]))
			}
		}
		s.openness, s.prepare = seamOpenness, s.kick
		s.outside = func(face int) water { return s.links[face/n.ratio].water }
		n.seams = append(n.seams, s)
	}
	n.lead(1)
}

// parentFields returns the parent's velocities and sills across the seam, and those along it.
func (s *seam) parentFields() (across, sillsAcross, along, sillsAlong []float32) {
	p := s.nest.parent
	if s.alongX {
		return p.now.v, p.sillY, p.now.u, p.sillX
	}
	return p.now.u, p.sillX, p.now.v, p.sillY
}

// parentVelocity returns the inward velocity on the outer face of one of the parent's cells.
func (s *seam) parentVelocity(cell int) float64 {
	across, _, _, _ := s.parentFields()
	return float64(across[cell+max(-s.in, 0)]) * float64(s.inward)
}

// taken returns the volume that the child has drawn through a link during the parent's step.
func (s *seam) taken(e int) float64 {
	return floats.Sum(s.gate.entered[e*s.nest.ratio : (e+1)*s.nest.ratio])
}

// kick brings each link's level to the child's time, and speeds up its flow.
func (s *seam) kick() {
	p, share, elapsed := s.nest.parent, (s.time-s.nest.start)/s.nest.step, s.time-s.kicked
	s.kicked = s.time
	for e := range s.links {
		l := &s.links[e]
		others := float64(p.now.level[l.cell]) - l.before + s.outer.entered[e]/l.area // the rise through its other faces
		l.level = l.before + share*others - (s.taken(e)+l.owed)/l.area
		l.depth = l.level - float64(p.bed[l.cell])
		l.velocity = s.accelerate(e, elapsed)
	}
}

// accelerate returns a link's velocity after its drop, its advection and its friction have acted for a time.
func (s *seam) accelerate(e int, elapsed float64) float64 {
	l, ratio := &s.links[e], s.nest.ratio
	in, face := s.steps()
	across, _, _ := s.fields()
	upstream := s.parentVelocity(l.cell)
	// The sums run over the child's faces. The drop and the roughness are weighted by the depth.
	var section, drop, roughness, arriving, momentum float64
	for n := e * ratio; n < (e+1)*ratio; n++ {
		k := s.index(s.cell(n))
		ground := float64(s.bed[k-in])
		over, within := l.level-ground, float64(s.now.level[k])-ground
		over, within = zeroUnless(over > 0 && l.depth > 0, over), zeroUnless(within > 0, within)
		depth := (over + within) / 2
		section, drop = section+depth, drop+depth*(over-within)
		inner := float64(across[k+face+in]) * float64(s.inward)
		fromOutside, fromWithin := zeroUnless(upstream > 0, over*upstream), zeroUnless(inner < 0, -within*inner)
		arriving, momentum = arriving+fromOutside+fromWithin, momentum+fromOutside*upstream+fromWithin*inner
		if s.uniform {
			k = 0
		}
		roughness += depth * float64(s.roughness[k])
	}
	if section < float64(s.dryDepth) {
		return 0
	}
	root, pace := float64(inverseCubeRoot(float32(section/float64(ratio)))), elapsed/(section*s.distance)
	drag := elapsed * math.Abs(l.velocity) * roughness / section * root * root * root * root
	velocity := (l.velocity + pace*(momentum+gravity*drop)) / (1 + pace*arriving + drag)
	return zeroUnless(math.Abs(velocity) > stillSpeed, velocity)
}

// reflux makes the parent's cells give just what the child took. The parent has kicked their other
// faces by the levels that it foresaw, so those are put right too.
func (s *seam) reflux() {
	p := s.nest.parent
	across, sillsAcross, along, sillsAlong := s.parentFields()
	for e := range s.links {
		l := &s.links[e]
		l.owed += s.taken(e) - s.outer.entered[e]
		k, foreseen := l.cell, p.now.level[l.cell]
		p.overwrite(p.now.level, k, max(foreseen-float32(l.owed/l.area), p.bed[k]))
		rise := float64(p.now.level[k]) - float64(foreseen)
		l.owed += rise * l.area

		lengthAcross, lengthAlong := l.area/p.dy, p.dy
		if s.alongX {
			lengthAcross, lengthAlong = lengthAlong, lengthAcross
		}
		p.overwrite(across, k+max(s.in, 0), float32(l.velocity)*float32(s.inward))
		p.pushOut(across, sillsAcross, k, -s.in, rise/lengthAcross)
		p.pushOut(along, sillsAlong, k, s.along, rise/lengthAlong)
		p.pushOut(along, sillsAlong, k, -s.along, rise/lengthAlong)
	}
	clear(s.gate.entered)
	clear(s.outer.entered)
}

// pushOut adds to the last kick of the face from a cell to its neighbour, for a slope down towards it.
func (m *mesh) pushOut(velocities, sills []float32, cell, step int, slope float64) {
	face := cell + max(step, 0)
	if slope != 0 && m.wet(cell) && m.wet(cell+step) && min(m.now.level[cell], m.now.level[cell+step]) > sills[face] {
		m.overwrite(velocities, face, velocities[face]+float32(gravity*m.lastKick*slope*math.Copysign(1, float64(step))))
	}
}
