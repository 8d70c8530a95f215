package tsunami

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/valid"
)

// memberShapes is table 4-3: C_d by a member's section.
var memberShapes = map[string]float64{
	"round": 1.2, "long_rectangle": 1.6, "triangle_into_flow": 1.6, "free_wall": 1.6, "diamond": 2.5, "other": 2,
}

// A Member is a column or beam that the flow and its debris strike.
type Member struct {
	// Width is across the flow; for an exterior member, it is the width of the face that the member carries.
	Width    float64 `json:"width_m" required:"true"`
	Shape    string  `json:"shape,omitempty"` // a row of table 4-3; "" is "other"
	Exterior bool    `json:"exterior,omitempty"`
	// Stiffness and Period are lateral, and 0 where not known.
	Stiffness float64 `json:"stiffness_kn_m,omitempty"`
	Period    float64 `json:"period_s,omitempty"`
}

func (m *Member) validate() error {
	if m == nil {
		return nil
	}
	var p valid.Problems
	p.Within("width_m", m.Width, 0.001, 1000)
	p.OneOf("shape", cmp.Or(m.Shape, "other"), slices.Sorted(maps.Keys(memberShapes))...)
	p.Within("stiffness_kn_m", m.Stiffness, 0, 1e10)
	p.Within("period_s", m.Period, 0, 100)
	return p.Err()
}

// memberDrag is eq. 4-10.
func (s *Structure) memberDrag(c LoadCase) float64 {
	if s.Member.Exterior {
		return s.drag(2, s.closure()*s.Member.Width, s.flux(c))
	}
	return s.drag(memberShapes[cmp.Or(s.Member.Shape, "other")], s.Member.Width, s.flux(c))
}

// A Wall is a structural wall that rises from the ground, with the first slab behind it.
type Wall struct {
	Length float64 `json:"length_m" required:"true"`
	Height float64 `json:"height_m" required:"true"`
	// Openings is the open share of the wall.
	Openings float64 `json:"opening_ratio,omitempty"`
	// Angle is between the wall and the flow. Nil is square to it.
	Angle *float64 `json:"angle_deg,omitempty"`
	// Returned is set where the wall has two or three sides.
	Returned bool `json:"returned,omitempty"`
	// SlabGap is the width of an opening in the slab beside the wall.
	SlabGap float64 `json:"slab_gap_m,omitempty"`
}

// WallLoads are the loads on a Wall. A load that the code does not ask for is 0.
type WallLoads struct {
	Hydrostatic float64 `json:"unbalanced_hydrostatic_kn"`
	Drag        float64 `json:"drag_kn"`
	Bore        float64 `json:"bore_kn"`
	// TrappedFlow is the pressure on the wall and on the slab within a storey's height of it, then for
	// one more length of the wall, then beyond.
	TrappedFlow [3]float64 `json:"trapped_flow_kpa"`
}

func (w *Wall) validate() error {
	if w == nil {
		return nil
	}
	var p valid.Problems
	p.Within("length_m", w.Length, 0.001, 5000)
	p.Within("height_m", w.Height, 0.001, 500)
	p.Within("opening_ratio", w.Openings, 0, 1)
	p.Within("slab_gap_m", w.SlabGap, 0, 1000)
	if w.Angle != nil {
		p.Within("angle_deg", *w.Angle, 0, 90)
	}
	return p.Err()
}

func (s *Structure) wallLoads(cases []LoadCase) *WallLoads {
	w, loads := s.Wall, &WallLoads{TrappedFlow: s.trappedFlow()}
	if w.Openings < 0.1 || w.Length > 9 || w.Returned {
		h := min(s.Depth, w.Height)
		loads.Hydrostatic = 0.5 * fluidUnitWeight * w.Length * h * h // eq. 4-4
	}
	// Eq. 4-13 never falls below eq. 4-10 on the solid part, since 0.4 C + 0.6 ≥ C.
	share := 0.4*(1-w.Openings) + 0.6
	if w.Angle != nil {
		share *= math.Pow(math.Sin(*w.Angle*math.Pi/180), 2) // eq. 4-14
	}
	for _, c := range cases {
		wetted := min(1, w.Height/c.Depth)
		loads.Drag = max(loads.Drag, share*s.drag(2, w.Length, wetted*s.flux(c))) // eq. 4-11
	}
	if h := s.BoreDepth; h > 0 && s.BoreFlux > gravity*h*h && w.Length > 3*(2*h/3) { // Fr > 1; the depth of case 2
		loads.Bore = share * 1.5 * s.drag(2, w.Length, min(1, w.Height/h)*s.BoreFlux) // eq. 4-12
	}
	return loads
}

// trappedFlow is eq. 4-17 with the reductions of eqs. 4-18 to 4-21.
func (s *Structure) trappedFlow() [3]float64 {
	const least = 1.5
	slab, limit := s.StoreyHeight, math.Inf(1)
	if s.Depth < 2*slab/3 {
		limit = Importance(s.RiskCategory) * (28.25 - 7.66*slab/s.Depth)
	}
	gap := 1 - s.Wall.SlabGap/slab
	if s.Wall.SlabGap >= 0.5*slab {
		gap = max(0, 0.56-0.12*s.Wall.SlabGap/slab)
	}
	pressures := [3]float64{17, 8.5, least}
	for i, p := range pressures {
		pressures[i] = max(min(p, limit), least) * (1 - s.Wall.Openings) * gap
	}
	return pressures
}
