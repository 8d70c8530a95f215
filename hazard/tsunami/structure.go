package tsunami

import "github.com/portrisk/portrisk/internal/valid"

// A Structure is a building in a flow. Heights are above the ground at the building.
type Structure struct {
	Depth    float64 `json:"depth_m" required:"true"`
	Velocity float64 `json:"velocity_m_s" required:"true"`
	// MomentumFlux is a simulation's greatest h·u², which load case 2 does not fall below.
	MomentumFlux float64 `json:"momentum_flux_m3_s2,omitempty"`
	// BoreDepth and BoreFlux are those of the bore pass, or 0 where no bore is expected.
	BoreDepth float64 `json:"bore_depth_m,omitempty"`
	BoreFlux  float64 `json:"bore_momentum_flux_m3_s2,omitempty"`

	RiskCategory int     `json:"risk_category" required:"true"`
	Ground       float64 `json:"ground_m"`
	SeaLevel     float64 `json:"sea_level_m,omitempty"`
	GroundSlope  float64 `json:"ground_slope_deg,omitempty"`
	Soil         string  `json:"foundation_soil,omitempty"` // loose (the default), cohesive or rock

	// Width is across the flow. Without it there is no overall drag.
	Width        float64 `json:"width_m,omitempty"`
	StoreyHeight float64 `json:"storey_height_m" required:"true"`
	WindowTop    float64 `json:"window_top_m,omitempty"`
	FloorArea    float64 `json:"floor_area_m2,omitempty"`
	// Closure is the closed share of the face (eq. 4-9). Nil is a closed face, or the least for an open structure.
	Closure *float64 `json:"closure_ratio,omitempty"`
	Open    bool     `json:"open_structure,omitempty"`
	// Parapet is the height of a floor's perimeter wall, which holds back water. 0 is one storey.
	Parapet float64 `json:"perimeter_wall_m,omitempty"`

	Weights  *Weights  `json:"weights,omitempty"`
	Member   *Member   `json:"member,omitempty"`
	Wall     *Wall     `json:"wall,omitempty"`
	Overflow *Overflow `json:"overflow,omitempty"`

	// InDebrisZone is set in a sector of containers, barges or ships (§4-4-5), and Ship in one of ships.
	InDebrisZone bool  `json:"in_debris_zone,omitempty"`
	Ship         *Ship `json:"ship,omitempty"`
}

// Weights are the other loads of the combinations (§3-3), in kN.
type Weights struct {
	Dead float64 `json:"dead_kn" required:"true"`
	Live float64 `json:"live_kn,omitempty"`
	Snow float64 `json:"snow_kn,omitempty"`
	// Soil is the submerged soil's thrust on the foundation: positive with the flow, negative against it.
	Soil float64 `json:"soil_thrust_kn,omitempty"`
}

// Validate returns every problem with the description.
func (s *Structure) Validate() error {
	var p valid.Problems
	p.Within("depth_m", s.Depth, 0.001, 100)
	p.Within("velocity_m_s", s.Velocity, 0, 50)
	p.Within("momentum_flux_m3_s2", s.MomentumFlux, 0, 1e5)
	p.Within("bore_depth_m", s.BoreDepth, 0, 100)
	p.Within("bore_momentum_flux_m3_s2", s.BoreFlux, 0, 1e5)
	if (s.BoreDepth > 0) != (s.BoreFlux > 0) {
		p.Addf("bore_depth_m", "goes with bore_momentum_flux_m3_s2; give both or neither")
	}
	p.Within("risk_category", float64(s.RiskCategory), 1, 4)
	p.Within("ground_m", s.Ground, -500, 5000)
	p.Within("sea_level_m", s.SeaLevel, -500, 5000)
	p.Within("ground_slope_deg", s.GroundSlope, 0, 60)
	if s.Soil != "" {
		p.OneOf("foundation_soil", s.Soil, "loose", "cohesive", "rock")
	}
	p.Within("width_m", s.Width, 0, 5000)
	p.Within("storey_height_m", s.StoreyHeight, 1, 50)
	p.Within("window_top_m", s.WindowTop, 0, 50)
	p.Within("floor_area_m2", s.FloorArea, 0, 1e7)
	p.Within("perimeter_wall_m", s.Parapet, 0, 50)
	if s.Closure != nil {
		p.Within("closure_ratio", *s.Closure, 0, 1.5)
		if s.Open && *s.Closure > 0.2 {
			p.Addf("open_structure", "needs a closure_ratio of 0.2 or less, and it is %g; remove one of them", *s.Closure)
		}
	}
	if w := s.Weights; w != nil {
		p.Within("weights.dead_kn", w.Dead, 0.001, 1e9)
		p.Within("weights.live_kn", w.Live, 0, 1e9)
		p.Within("weights.snow_kn", w.Snow, 0, 1e9)
		p.Within("weights.soil_thrust_kn", w.Soil, -1e9, 1e9)
		if s.Width == 0 || s.FloorArea == 0 && !s.Open {
			p.Addf("weights", "the combinations need width_m and floor_area_m2; add them")
		}
	}
	p.Nest("member", s.Member.validate())
	p.Nest("wall", s.Wall.validate())
	p.Nest("overflow", s.Overflow.validate())
	p.Nest("ship", s.Ship.validate())
	if s.Ship != nil && (s.Member == nil || s.Member.Stiffness == 0) {
		p.Addf("ship", "strikes with the member's stiffness; add member.stiffness_kn_m")
	}
	return p.Err()
}
