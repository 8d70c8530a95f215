package pile

import "math"

// A State is a group in equilibrium. Each value but the first three is that of the worst pile.
type State struct {
	Displacement float64 `json:"displacement_m"` // of the head, from where it rests under the axial load
	Force        float64 `json:"force_kn"`       // on the whole group
	Energy       float64 `json:"energy_knm"`     // ∫F ds (5-1)
	MaxMoment    float64 `json:"max_moment_knm"`
	// MomentDepth is where the greatest moment acts. It is negative above the sea bed.
	MomentDepth float64 `json:"max_moment_depth_m"`
	// StressRatio is |M|/M_y + |N|/N_y, which is 1 at first yield. It is 0 with no yield strength.
	StressRatio float64 `json:"stress_ratio,omitempty"`
	// SoilYieldDepth is how far down the soil has given all that it can.
	SoilYieldDepth float64 `json:"soil_yield_depth_m"`
	// SteelYieldDepth is how far below the sea bed the steel has yielded, and YieldedLength over what length in all.
	SteelYieldDepth float64 `json:"steel_yield_depth_m"`
	YieldedLength   float64 `json:"yielded_length_m"`
	Compression     float64 `json:"compression_kn"`
	Tension         float64 `json:"tension_kn"`

	// Profiles has one entry for each set of piles that move alike.
	Profiles []Profile `json:"-"`

	hinge  float64          // the moment over the plastic moment
	limits [nLimits]float64 // how near each end of the elastic range is, as a ratio
	class  int              // the worst class of the steel that is nearly yielding or more
}

// A Profile is the shape of some piles, from the head down.
type Profile struct {
	Piles      []int     `json:"piles"` // indices into the group's positions
	Depth      []float64 `json:"depth_m"`
	Deflection []float64 `json:"deflection_m"`
	Moment     []float64 `json:"moment_knm"`
}

// toeMovement is how far the toe may move, in diameters, before the pile no longer counts as held.
const toeMovement = 0.02

// state describes the frame's present equilibrium, all but its displacement and energy.
func (f *frame) state() State {
	s, p := State{Force: f.force}, f.group.Pile
	for _, b := range f.beams {
		s.Compression, s.Tension = max(s.Compression, b.axial), max(s.Tension, -b.axial)
		s.SoilYieldDepth = max(s.SoilYieldDepth, b.soilYieldDepth())
		s.limits[toeLimit] = max(s.limits[toeLimit], math.Abs(b.nodes[0].at[0])/(toeMovement*p.Diameter))
		s.Profiles = append(s.Profiles, b.profile(f.force))
		s.addSteel(b)
	}
	if p.CompressionCapacity > 0 {
		s.limits[axialLimit] = s.Compression / p.CompressionCapacity
	}
	if p.TensionCapacity > 0 {
		s.limits[axialLimit] = max(s.limits[axialLimit], s.Tension/p.TensionCapacity)
	}
	return s
}

// sectionForces returns the shear and the bending moment at a node, from the equilibrium of the element
// above it, or at the head of that below.
func (b *beam) sectionForces(i int, force float64) (shear, moment float64) {
	if i == len(b.mesh) {
		ends := b.head().internal.plus(-force, b.head().load)
		return -ends[0], ends[1]
	}
	load := force * b.mesh[i].load * (b.mesh[i].bottom - b.mesh[i].top)
	ends := b.nodes[i].end.plus(-load, pair{0.5, b.length(i) / 12})
	return ends[0], -ends[1]
}

// addSteel raises the state's moments and stresses to those of a beam.
func (s *State) addSteel(b *beam) {
	yielded := 0.0
	for i := range b.mesh {
		e := &b.mesh[i]
		lowShear, low := b.sectionForces(i, s.Force)
		highShear, high := b.sectionForces(i+1, s.Force)
		moment, depth := math.Abs(low), e.bottom
		if math.Abs(high) > moment {
			moment, depth = math.Abs(high), e.top
		}
		if lowShear*highShear < 0 { // the moment peaks inside, where the shear is 0
			t := lowShear / (lowShear - highShear)
			if peak := math.Abs(lerp(low, high, t) + (lowShear-highShear)*b.length(i)*t*(1-t)/2); peak > moment {
				moment, depth = peak, lerp(e.bottom, e.top, t)
			}
		}
		if moment > s.MaxMoment {
			s.MaxMoment, s.MomentDepth = moment, depth
		}
		if e.tube.squash == 0 {
			continue
		}
		stress := func(m float64) float64 { return math.Abs(m)/e.tube.YieldMoment + math.Abs(b.axial)/e.tube.squash }
		s.StressRatio = max(s.StressRatio, stress(moment))
		if e.tube.Class == 4 {
			s.limits[bucklingLimit] = max(s.limits[bucklingLimit], stress(moment)/e.tube.Usable)
		}
		if stress(moment) < e.tube.Usable {
			continue
		}
		s.class = max(s.class, e.tube.Class)
		s.hinge = max(s.hinge, moment/e.tube.flexure(b.axial, false).plastic)
		if below, above := stress(low)-1, stress(high)-1; below > 0 || above > 0 {
			length := (e.bottom - e.top) * (max(below, 0) + max(above, 0)) / (math.Abs(below) + math.Abs(above))
			yielded += length * b.stretch
			if below > 0 {
				length = e.bottom - e.top
			}
			s.SteelYieldDepth = max(s.SteelYieldDepth, e.top+length)
		}
	}
	s.limits[yieldLimit] = s.StressRatio
	s.YieldedLength = max(s.YieldedLength, yielded)
}

// soilYieldDepth returns the depth of the deepest spring in front of the pile that has passed its peak.
func (b *beam) soilYieldDepth() float64 {
	depth := 0.0
	for i := len(b.mesh) - 1; i >= 0 && b.nodes[i+1].at[0] > 0; i-- {
		e := &b.mesh[i]
		for k, at := range gauss {
			if s := e.springs[k]; s != nil && lerp(b.nodes[i].at[0], b.nodes[i+1].at[0], at) >= s.yield {
				depth = max(depth, lerp(e.bottom, e.top, at))
			}
		}
	}
	return depth
}

func (b *beam) profile(force float64) Profile {
	n := len(b.nodes)
	values := make([]float64, 3*n)
	p := Profile{Piles: b.piles, Depth: values[:n:n], Deflection: values[n : 2*n : 2*n], Moment: values[2*n:]}
	for i := range b.nodes {
		p.Deflection[n-1-i] = b.nodes[i].at[0]
		_, p.Moment[n-1-i] = b.sectionForces(i, force)
	}
	p.Depth[n-1] = b.mesh[0].bottom
	for i := range b.mesh {
		p.Depth[n-2-i] = b.mesh[i].top
	}
	return p
}

// between returns the state a share t of the way from s to next, with the profiles of neither.
func (s State) between(next State, t float64) State {
	at := func(from, to float64) float64 { return lerp(from, to, t) }
	m := State{
		Displacement: at(s.Displacement, next.Displacement), Force: at(s.Force, next.Force),
		MaxMoment: at(s.MaxMoment, next.MaxMoment), MomentDepth: next.MomentDepth, StressRatio: at(s.StressRatio, next.StressRatio),
		SoilYieldDepth: at(s.SoilYieldDepth, next.SoilYieldDepth),
		Compression:    at(s.Compression, next.Compression), Tension: at(s.Tension, next.Tension),
	}
	m.Energy = s.energyTo(m)
	if m.StressRatio > 1+1e-9 {
		m.SteelYieldDepth, m.YieldedLength = at(s.SteelYieldDepth, next.SteelYieldDepth), at(s.YieldedLength, next.YieldedLength)
	}
	return m
}

func (s State) energyTo(next State) float64 {
	return s.Energy + (s.Force+next.Force)/2*(next.Displacement-s.Displacement)
}
