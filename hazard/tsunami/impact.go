package tsunami

import (
	"math"

	"github.com/portrisk/portrisk/internal/valid"
)

// orientation is C₀ of eqs. 4-22 and 4-24.
const orientation = 0.65

// A Ship is a vessel or barge that the flow may carry.
type Ship struct {
	Lightship  float64 `json:"lightship_t" required:"true"`
	Deadweight float64 `json:"deadweight_t" required:"true"`
	Draught    float64 `json:"draught_m" required:"true"`
}

// Mass returns the mass that strikes, in kg (§4-4-7).
func (s *Ship) Mass() float64 { return 1000 * (s.Lightship + 0.3*s.Deadweight) }

func (s *Ship) validate() error {
	if s == nil {
		return nil
	}
	var p valid.Problems
	p.Within("lightship_t", s.Lightship, 0.1, 1e6)
	p.Within("deadweight_t", s.Deadweight, 0, 1e6)
	p.Within("draught_m", s.Draught, 0.1, 40)
	return p.Err()
}

// A Missile is a floating object of known mass and stiffness (§4-4-2, table 4-5).
type Missile struct {
	Name       string
	Mass       float64 // kg, empty
	LoadedMass float64 // kg, with contents; 0 if it has none
	Stiffness  float64 // kN/m
	Limit      float64 // kN, of the nominal force; 0 if it has none
}

// Missiles returns the log, which any flow deeper than 1 m may carry, and the two containers.
func Missiles() (log, container20, container40 Missile) {
	return Missile{Name: "log", Mass: 454, Stiffness: 61000},
		Missile{Name: "container_20ft", Mass: 2270, LoadedMass: 13150, Stiffness: 42900, Limit: 1000},
		Missile{Name: "container_40ft", Mass: 3810, LoadedMass: 17240, Stiffness: 29800, Limit: 1000}
}

// nominal is eq. 4-23, in kN, on a member of a stiffness, or a rigid one if that is 0.
func (m Missile) nominal(velocity, stiffness float64) float64 {
	if stiffness == 0 || stiffness > m.Stiffness {
		stiffness = m.Stiffness
	}
	force := velocity * math.Sqrt(stiffness*m.Mass/1000)
	if m.Limit > 0 {
		return min(force, m.Limit)
	}
	return force
}

// Force returns the design force of eq. 4-24, in kN, on a member of a stiffness, or a rigid one if that is 0.
func (m Missile) Force(velocity, stiffness float64, category int) float64 {
	return Importance(category) * orientation * m.nominal(velocity, stiffness)
}

// dynamicResponse is table 4-4: R_max by the duration of the impact over the member's period.
var dynamicResponse = [][2]float64{
	{0, 0}, {0.1, 0.4}, {0.2, 0.8}, {0.3, 1.1}, {0.4, 1.4}, {0.5, 1.5}, {0.6, 1.7},
	{0.7, 1.8}, {0.9, 1.8}, {1, 1.7}, {1.1, 1.7}, {1.2, 1.6}, {1.3, 1.6}, {1.4, 1.5},
}

// response returns R_max for the worse of the empty and the loaded missile (eqs. 4-25, 4-26), and the
// table's greatest for a member of unknown period.
func (m Missile) response(velocity float64, member Member) float64 {
	force := m.nominal(velocity, member.Stiffness)
	if member.Period == 0 || force == 0 {
		return 1.8
	}
	at := func(mass float64) float64 {
		return interpolateTable(dynamicResponse, mass/1000*velocity/force/member.Period)
	}
	return max(at(2*m.Mass), at(m.LoadedMass))
}

// Impacts are the forces of debris on one member, in kN (§4-4). A force that cannot arise at the depth
// is 0. The containers' are given wherever they would float, but count in Design only in a debris zone.
type Impacts struct {
	Log         float64 `json:"log_impact_kn"`
	Vehicle     float64 `json:"vehicle_impact_kn"`
	Boulder     float64 `json:"boulder_impact_kn"`
	Container20 float64 `json:"container_20ft_impact_kn"`
	Container40 float64 `json:"container_40ft_impact_kn"`
	Ship        float64 `json:"ship_impact_kn,omitempty"`
	Simplified  float64 `json:"simplified_impact_kn"`
	// Design is the static force to check: the worst impact times its R_max, or Simplified if that is
	// less, as §4-4-1 allows; and no less than a ship's times its R_max.
	Design float64 `json:"design_impact_kn"`
	// ShipUnknown is set where a ship must be resisted but the member's stiffness is not known, so
	// that Design leaves it out.
	ShipUnknown bool `json:"ship_impact_unknown,omitempty"`
}

func (s *Structure) impacts() Impacts {
	if s.Depth <= 1 {
		return Impacts{}
	}
	var member Member
	if s.Member != nil {
		member = *s.Member
	}
	importance := Importance(s.RiskCategory)
	strike := func(m Missile) (force, static float64) {
		force = m.Force(s.Velocity, member.Stiffness, s.RiskCategory)
		return force, force * m.response(s.Velocity, member)
	}
	out := Impacts{Vehicle: 130 * importance, Simplified: 1470 * orientation * importance}
	if s.Depth > 1.8 {
		out.Boulder = 36 * importance
	}
	log, container20, container40 := Missiles()
	var worst, static20, static40 float64
	out.Log, worst = strike(log)
	out.Container20, static20 = strike(container20)
	out.Container40, static40 = strike(container40)
	if s.InDebrisZone || s.Ship != nil {
		worst = max(worst, static20, static40)
	} else {
		out.Simplified /= 2
	}
	out.Design = min(max(worst, out.Vehicle), out.Simplified)

	if s.Ship != nil && s.RiskCategory == 4 && s.Depth > 3.5 && s.Ship.Draught < s.Depth {
		var static float64
		out.Ship, static = strike(Missile{Mass: s.Ship.Mass(), Stiffness: member.Stiffness})
		out.Design, out.ShipUnknown = max(out.Design, static), member.Stiffness == 0
	}
	return out
}
