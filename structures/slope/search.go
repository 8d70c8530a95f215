package slope

import (
	"errors"
	"math"
	"slices"
)

// A Method is a way to balance the slices.
type Method string

// The methods of slices.
const (
	Ordinary Method = "ordinary" // eq. 5-6
	Bishop   Method = "bishop"   // eq. 5-9
)

// A Direction is the way that the ground slides.
type Direction string

// The directions of sliding, as the section is drawn.
const (
	Left  Direction = "left"
	Right Direction = "right"
)

// A Search says which circles to try, and under what.
type Search struct {
	Method  Method
	Towards Direction
	// Kh acts the way that the ground slides. Kv acts up or down, whichever is worse.
	Kh, Kv    float64
	Liquefied []Band

	// The rest describe the ground under a wall that faces left, and need a search towards the left.

	// Thrust, if set, is also where every circle starts.
	Thrust *Thrust
	// Under lists points that every circle must pass beneath.
	Under    [][2]float64
	Residual *Residual
}

// A Band is ground between two elevations that has liquefied, and keeps only a residual strength.
type Band struct{ Top, Bottom, Strength float64 }

// A Thrust is a horizontal force towards the left, at a point of the surface (eq. 6-7).
type Thrust struct {
	At    [2]float64
	Force float64
}

// Residual is water that stands above the sea in the ground to the right of a distance (eq. 6-2).
type Residual struct{ From, Level float64 }

// A Slip is a critical circle.
type Slip struct {
	FactorOfSafety float64    `json:"factor_of_safety"`
	Towards        Direction  `json:"towards"`
	Centre         [2]float64 `json:"centre_m"`
	Radius         float64    `json:"radius_m"`
	// Ends are where the circle meets the surface, the left one first.
	Ends [2][2]float64 `json:"ends_m"`
	// Resisting and Driving are moments about the centre, over the radius.
	Resisting float64 `json:"resisting_kn_m"`
	Driving   float64 `json:"driving_kn_m"`

	mass mass
	kv   float64
}

// ErrNoCircle says that a search found no circle that could slide.
var ErrNoCircle = errors.New("no slip circle fits the section; widen it, lower base_m or lessen least_slip_depth_m")

// Critical returns the circle with the least factor of safety.
func (s *Slope) Critical(search Search) (Slip, error) {
	return s.find(search, func(m *mass, k shaking) float64 { return m.safety(search.Method, k) })
}

// Yield returns the least coefficient at which Bishop's factor of safety is 1, and its circle. It is
// negative for a slope that fails with no shaking. The search's Method and Kh are not used.
func (s *Slope) Yield(search Search) (float64, Slip, error) {
	search.Method = Bishop
	slip, err := s.find(search, func(m *mass, k shaking) float64 { return m.yield(1, 1, k.kv) })
	if err != nil {
		return 0, slip, err
	}
	yield := slip.Yield(1, 1)
	slip.balance(Bishop, shaking{max(0, yield), slip.kv})
	return yield, slip, nil
}

// Yield returns the coefficient at which this circle slides, with tan φ and the cohesion scaled.
func (s *Slip) Yield(friction, cohesion float64) float64 {
	return s.mass.yield(friction, cohesion, s.kv)
}

// Limit returns what resists and what drives this circle at Bishop's limit, with tan φ and the cohesion
// scaled. The two are equal where the factor of safety is 1. It does not allocate.
func (s *Slip) Limit(friction, cohesion, kh float64) (resisting, driving float64) {
	return s.mass.limit(friction, cohesion, s.kv), s.mass.driving(shaking{kh, s.kv})
}

func (m *mass) yield(friction, cohesion, kv float64) float64 {
	if m.inertia <= 0 {
		return math.MaxFloat32
	}
	return (m.limit(friction, cohesion, kv) - m.driving(shaking{kv: kv})) / m.inertia
}

func (m *mass) safety(method Method, k shaking) float64 {
	switch {
	case m.driving(k) <= 1e-9*m.inertia:
		return math.Inf(1)
	case method == Ordinary:
		return m.ordinary(k)
	}
	return m.bishop(k)
}

func (s *Slip) balance(method Method, k shaking) {
	s.Driving, s.FactorOfSafety = s.mass.driving(k), min(s.mass.safety(method, k), math.MaxFloat32)
	s.Resisting = s.FactorOfSafety * s.Driving
}

// find minimises an objective. A search towards the right is one towards the left of the mirror image.
func (s *Slope) find(search Search, objective func(*mass, shaking) float64) (Slip, error) {
	if search.Towards == Right {
		s = s.mirrored()
	}
	up, down := shaking{search.Kh, search.Kv}, shaking{search.Kh, -search.Kv}
	g, family := newGround(s, search), newFamily(s, search)
	best, ok := family.minimise(func(c circle, n int) float64 {
		m := g.cut(c, n)
		if search.Kv != 0 {
			return min(objective(m, up), objective(m, down))
		}
		return objective(m, up)
	})
	if !ok {
		return Slip{}, ErrNoCircle
	}
	slip := Slip{
		Towards: Left, Centre: [2]float64{best.x, best.y}, Radius: best.radius, Ends: [2][2]float64{best.from, best.to},
		mass: *g.cut(best, finalSlices), kv: up.kv,
	}
	slip.mass.slices = slices.Clip(slip.mass.slices)
	if objective(&slip.mass, down) < objective(&slip.mass, up) {
		slip.kv = down.kv
	}
	slip.balance(search.Method, shaking{search.Kh, slip.kv})
	if search.Towards == Right {
		slip.Towards, slip.Centre[0] = Right, -best.x
		slip.Ends = [2][2]float64{{-best.to[0], best.to[1]}, {-best.from[0], best.from[1]}}
	}
	return slip, nil
}
