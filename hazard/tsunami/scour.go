package tsunami

import (
	"math"

	"github.com/portrisk/portrisk/internal/valid"
)

// Scour is the loss of ground around a foundation (chapter 5), in metres.
type Scour struct {
	Sustained float64 `json:"scour_depth_m"`
	// Extent is measured from the footing.
	Extent float64 `json:"scour_extent_m"`
	// FirstCycle is the scour of a wave of 80 % of the depth, on which the full wave then acts (§3-6).
	FirstCycle float64 `json:"first_cycle_scour_m"`
	// Softening is the depth to which pore pressure weakens the soil (§5-3-2).
	Softening float64  `json:"softening_depth_m"`
	Plunging  *float64 `json:"plunging_scour_m,omitempty"`
}

func (s *Structure) scour() Scour {
	var scour Scour
	if s.Soil == "rock" {
		return scour
	}
	scour.Sustained, scour.FirstCycle = sustainedScour(s.Depth, s.froude()), sustainedScour(0.8*s.Depth, s.froude())
	scour.Extent = 3 * scour.Sustained
	if s.Soil == "cohesive" {
		scour.Extent = scour.Sustained
	}
	if s.froude() >= 0.5 {
		scour.Softening = 1.2 * s.Depth
	}
	if s.Overflow != nil {
		scour.Plunging = new(s.Overflow.Scour())
	}
	return scour
}

// sustainedScour is table 5-1.
func sustainedScour(depth, froude float64) float64 {
	scour := 3.7
	if depth < 3 {
		scour = 1.2 * depth
	}
	return scour * min(1, froude/0.5)
}

// An Overflow is water that pours over an obstacle.
type Overflow struct {
	Height float64 `json:"obstacle_height_m" required:"true"`
	Head   float64 `json:"head_m" required:"true"` // the depth over the obstacle
	// Drop is the further fall to the downstream side.
	Drop float64 `json:"drop_m,omitempty"`
	// BackSlope is that of the obstacle's downstream face. 0 is a vertical one.
	BackSlope float64 `json:"back_slope_deg,omitempty"`
}

func (o *Overflow) validate() error {
	if o == nil {
		return nil
	}
	var p valid.Problems
	p.Within("obstacle_height_m", o.Height, 0.01, 100)
	p.Within("head_m", o.Head, 0, 100)
	p.Within("drop_m", o.Drop, 0, 100)
	p.Within("back_slope_deg", o.BackSlope, 0, 90)
	return p.Err()
}

// Scour returns the depth of the hole that the plunging jet digs (eqs. 5-1 to 5-4).
func (o Overflow) Scour() float64 {
	jet := 75.0
	if o.BackSlope > 0 {
		jet = min(jet, o.BackSlope)
	}
	discharge := (0.611 + 0.08*o.Head/o.Height) * 2 / 3 * math.Sqrt(2*gravity) * math.Pow(o.Head, 1.5)
	speed := math.Sqrt(2 * gravity * (o.Height + o.Head + o.Drop))
	return 2.8 * math.Sqrt(discharge*speed*math.Sin(jet*math.Pi/180)/gravity)
}
