package dolphin

import (
	"cmp"
	"math"

	"github.com/portrisk/portrisk/internal/valid"
)

// A Ship is the design ship and its approach.
type Ship struct {
	Displacement  float64 `json:"displacement_t" required:"true"`
	Length        float64 `json:"length_m" required:"true"` // between perpendiculars
	Beam          float64 `json:"beam_m" required:"true"`
	Draught       float64 `json:"draught_m" required:"true"`
	KeelClearance float64 `json:"keel_clearance_m" required:"true"`
	Velocity      float64 `json:"velocity_m_s" required:"true"` // square to the berth
	Angle         float64 `json:"angle_deg,omitempty"`
	// Contact is the distance from the bow to where the ship touches; at 0, a third of its length.
	Contact float64 `json:"contact_m,omitempty"`
	// Share is the part of the energy that this dolphin takes; at 0, all of it.
	Share float64 `json:"share,omitempty"`
}

// Validate returns every problem with the ship.
func (s *Ship) Validate() error {
	var problems valid.Problems
	problems.Within("displacement_t", s.Displacement, 1, 1e6)
	problems.Within("length_m", s.Length, 5, 500)
	problems.Within("beam_m", s.Beam, 1, 100)
	problems.Within("draught_m", s.Draught, 0.3, 35)
	if block := s.block(); len(problems) == 0 && (block < 0.2 || block > 1) {
		problems.Addf("displacement_t", "gives a block coefficient of %.2f, outside 0.2 to 1; check it against the length, beam and draught", block)
	}
	problems.Within("keel_clearance_m", s.KeelClearance, 0, 100)
	problems.Within("velocity_m_s", s.Velocity, 0.01, 2)
	problems.Within("angle_deg", s.Angle, 0, 45)
	problems.Within("contact_m", s.Contact, 0, max(0, s.Length/2))
	problems.Within("share", s.Share, 0, 1)
	return problems.Err()
}

func (s *Ship) block() float64 { return s.Displacement / (seaWater * s.Length * s.Beam * s.Draught) }

// Berthing is a ship's energy in normal berthing, with the factors that make it.
type Berthing struct {
	Energy       float64 `json:"energy_knm"`
	Block        float64 `json:"block_coefficient"`
	AddedMass    float64 `json:"added_mass_factor"`
	Eccentricity float64 `json:"eccentricity_factor"`
	Softness     float64 `json:"softness_factor"`
}

// Berthing returns E = ½ M v² C_m C_e C_s (PIANC 2002) for a valid ship at an open berth, where C_c is 1.
// The fender may be nil.
func (s *Ship) Berthing(fender *Fender) Berthing {
	b := Berthing{Block: s.block(), AddedMass: min(max(1.875-0.75*s.KeelClearance/s.Draught, 1.5), 1.8), Softness: 1}
	gyration := (0.19*b.Block + 0.11) * s.Length
	radius := math.Hypot(s.Length/2-cmp.Or(s.Contact, s.Length/3), s.Beam/2)
	along := radius * math.Cos(math.Pi/2-radians(s.Angle)-math.Asin(s.Beam/2/radius))
	b.Eccentricity = (gyration*gyration + along*along) / (gyration*gyration + radius*radius)
	if fender != nil && fender.Curve[len(fender.Curve)-1][0] < 0.15 {
		b.Softness = 0.9
	}
	b.Energy = cmp.Or(s.Share, 1) * s.Displacement * s.Velocity * s.Velocity / 2 * b.AddedMass * b.Eccentricity * b.Softness
	return b
}

// A Fender is a spring between the ship and the dolphin.
type Fender struct {
	// Curve holds deflections and their reactions, from the origin. Past the last the fender is solid.
	Curve [][2]float64 `json:"curve_m_kn" required:"true"`
}

func (f *Fender) validate() error {
	var problems valid.Problems
	last := 0.0
	for i, point := range f.Curve {
		if i == 0 && point == [2]float64{} {
			continue
		}
		if !(point[0] > last && point[0] <= 5 && point[1] > 0) {
			problems.Addf(valid.Key("curve_m_kn", i), "is %v; give [deflection, reaction] with a reaction above 0 and a deflection above the one before, up to 5 m", point)
		}
		last = point[0]
	}
	if last == 0 && len(problems) == 0 {
		problems.Addf("curve_m_kn", "is empty; give at least the rated point, as in [[0.6, 900]]")
	}
	return problems.Err()
}

// absorb returns how far a fender deflects before its reaction first exceeds a force, and the energy
// that it then holds. A nil fender holds none.
func (f *Fender) absorb(force float64) (deflection, energy float64) {
	if f == nil {
		return 0, 0
	}
	var from [2]float64
	for _, to := range f.Curve {
		if to[1] > force {
			step := (to[0] - from[0]) * (force - from[1]) / (to[1] - from[1])
			return from[0] + step, energy + (from[1]+force)/2*step
		}
		energy, from = energy+(from[1]+to[1])/2*(to[0]-from[0]), to
	}
	return from[0], energy
}
