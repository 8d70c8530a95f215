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
	Spencer  Method = "spencer"  // Spencer 1967 on surfaces of any shape, or Bishop's circle if that is worse
)

// A Direction is the way that the ground slides.
type Direction string

// The directions of sliding, as the section is drawn.
const (
	Left  Direction = "left"
	Right Direction = "right"
)

// A Search says which surfaces to try, and under what.
type Search struct {
	Method  Method
	Towards Direction
	// Kh acts the way that the ground slides. Kv acts up or down, whichever is worse.
	Kh, Kv    float64
	Liquefied []Band
	// Cracks lets a surface of Spencer's end in a vertical tension crack, of whatever depth is worst.
	// Water stands in the crack as high as it does in the ground.
	Cracks bool

	// The rest describe the ground under a wall that faces left, and need a search towards the left.

	// Thrust, if set, is also where every slip starts. One whose distance is off the section pulls on every
	// slip at its elevation, and fixes no end.
	Thrust *Thrust
	// Under lists points that every slip must pass beneath.
	Under    [][2]float64
	Residual *Residual
}

// A Band is ground between two elevations that has liquefied, and keeps only a residual strength.
// That is the greater of Strength and of StrengthRatio times the effective vertical stress, and is never
// more than the soil had before.
type Band struct{ Top, Bottom, Strength, StrengthRatio float64 }

// A Thrust is a horizontal force towards the left, at a point of the surface (eq. 6-7).
type Thrust struct {
	At    [2]float64
	Force float64
}

// Residual is water that stands above the sea in the ground to the right of a distance (eq. 6-2).
type Residual struct{ From, Level float64 }

// A Slip is a critical surface.
type Slip struct {
	FactorOfSafety float64   `json:"factor_of_safety"`
	Towards        Direction `json:"towards"`
	// Centre and Radius are zero unless the surface is a circle.
	Centre [2]float64 `json:"centre_m,omitzero"`
	Radius float64    `json:"radius_m,omitzero"`
	// Ends are where the slip meets the surface, the left one first.
	Ends [2][2]float64 `json:"ends_m"`
	// Points trace a surface that Spencer's method found, from left to right.
	Points Line `json:"points_m,omitempty"`
	// Resisting and Driving are moments about the centre, over the radius. By Spencer's method they are
	// the strength along the surface, and the shear that it carries.
	Resisting float64 `json:"resisting_kn_m"`
	Driving   float64 `json:"driving_kn_m"`
	// Unbalanced is set where Spencer's method has no admissible solution, so that the factor is a bound
	// on the safe side.
	Unbalanced bool `json:"unbalanced,omitempty"`

	mass   mass
	kv     float64
	circle *Slip // Bishop's, where a search by Spencer's method found a worse surface
	// Where Spencer's method last came to rest, for the factor and for the yield.
	atFactor, atYield solution
}

// ErrNoCircle says that a search found no surface that could slide.
var ErrNoCircle = errors.New("no slip circle fits the section; widen it, lower base_m or lessen least_slip_depth_m")

// Critical returns the surface with the least factor of safety.
func (s *Slope) Critical(search Search) (Slip, error) { return s.find(search, false) }

// Yield returns the least coefficient at which the factor of safety is 1, and its surface. It is negative
// for a slope that fails with no shaking. The method is Bishop's unless the search's is Spencer's, and the
// search's Kh is not used.
func (s *Slope) Yield(search Search) (float64, Slip, error) {
	if search.Method != Spencer {
		search.Method = Bishop
	}
	slip, err := s.find(search, true)
	if err != nil {
		return 0, slip, err
	}
	return slip.Yield(1, 1), slip, nil
}

// Circle returns the worst circle that the search for this slip found, which saves a search by Bishop's
// method beside one by Spencer's. It reports false if there was none.
func (s *Slip) Circle() (Slip, bool) {
	circle := *s
	if s.circle != nil {
		circle = *s.circle
	}
	circle.Points = nil
	return circle, circle.Radius > 0
}

// Recheck solves a surface that a search found, in ground of the same outline whose soils, loads or water
// may differ. The slip keeps its direction, and one that is no circle is solved by Spencer's method.
func (s *Slope) Recheck(slip Slip, search Search) Slip {
	if search.Towards = slip.Towards; slip.Towards == Right {
		s, slip = s.mirrored(), slip.mirrored()
	}
	g := newGround(s, search)
	if slip.Radius > 0 {
		return g.circleSlip(circle{slip.Centre[0], slip.Centre[1], slip.Radius, slip.Ends[0], slip.Ends[1]}, false).facing(search.Towards)
	}
	return g.pathSlip(slip.Points, false, slip.atFactor).facing(search.Towards)
}

// Yield returns the coefficient at which this surface slides, with tan φ and the cohesion scaled.
func (s *Slip) Yield(friction, cohesion float64) float64 {
	if s.Radius == 0 {
		return s.mass.spencer(question{friction, cohesion, shaking{kv: s.kv}, true}, s.atYield).value
	}
	return s.mass.yield(friction, cohesion, s.kv)
}

// Limit returns what resists and what drives this surface, with tan φ and the cohesion scaled. The two
// are equal where the factor of safety is 1: Bishop's on a circle, and otherwise Spencer's.
// It does not allocate.
func (s *Slip) Limit(friction, cohesion, kh float64) (resisting, driving float64) {
	if s.Radius == 0 {
		const safest = 100
		return s.Driving * min(safest, s.mass.spencer(question{friction, cohesion, shaking{kh, s.kv}, false}, s.atFactor).value), s.Driving
	}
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

// solve returns the factor of safety or the yield coefficient of a mass, under the worse sense of kv,
// and that kv. Spencer's method starts from a solution near by.
func (g *ground) solve(m *mass, method Method, yield bool, near solution) (solution, float64) {
	under := func(kv float64) solution {
		switch {
		case method == Spencer:
			return m.spencer(question{1, 1, shaking{g.Kh, kv}, yield}, near)
		case yield:
			return solution{value: m.yield(1, 1, kv)}
		}
		return solution{value: m.safety(method, shaking{g.Kh, kv})}
	}
	up := under(g.Kv)
	if g.Kv != 0 {
		if down := under(-g.Kv); down.value < up.value {
			return down, -g.Kv
		}
	}
	return up, g.Kv
}

// slip solves a mass for the record: at its yield coefficient, or else under the search's shaking.
func (g *ground) slip(m *mass, method Method, yield bool, near solution) Slip {
	found, kv := g.solve(m, method, yield, near)
	s, k := Slip{Towards: Left, mass: *m, kv: kv}, shaking{g.Kh, kv}
	s.mass.slices = slices.Clone(m.slices)
	if yield {
		k.kh = max(0, found.value)
	}
	if method != Spencer {
		s.Driving, s.FactorOfSafety = m.driving(k), min(m.safety(method, k), math.MaxFloat32)
		s.Resisting = s.FactorOfSafety * s.Driving
		return s
	}
	s.atFactor, s.atYield = found, found
	if yield {
		s.atFactor = m.spencer(question{1, 1, k, false}, solution{mobilised: 1, lambda: found.lambda})
	}
	s.FactorOfSafety, s.Unbalanced = s.atFactor.value, !s.atFactor.balanced
	s.Driving = m.shear(k, s.atFactor)
	s.Resisting = s.FactorOfSafety * s.Driving
	return s
}

// circleMethod returns the method for circles. Bishop's agrees with Spencer's on them, and always has a solution.
func (s Search) circleMethod() Method {
	if s.Method == Spencer {
		return Bishop
	}
	return s.Method
}

func (g *ground) circleSlip(c circle, yield bool) Slip {
	s := g.slip(g.cut(c, finalSlices), g.circleMethod(), yield, solution{})
	s.Centre, s.Radius, s.Ends = [2]float64{c.x, c.y}, c.radius, [2][2]float64{c.from, c.to}
	if g.Method == Spencer {
		const chords = 24
		for i := range chords + 1 {
			s.Points = append(s.Points, c.point(float64(i)/chords))
		}
	}
	return s
}

func (g *ground) pathSlip(path Line, yield bool, near solution) Slip {
	s := g.slip(g.cutPath(path, finalPieces), Spencer, yield, near)
	s.Points, s.Ends = slices.Clone(path), [2][2]float64{path[0], path[len(path)-1]}
	return s
}

func (s Slip) mirrored() Slip {
	s.Ends = [2][2]float64(Line(s.Ends[:]).mirrored())
	if s.Radius > 0 {
		s.Centre[0] = -s.Centre[0]
	}
	s.Points = s.Points.mirrored()
	return s
}

// facing turns a slip towards the left into one in a direction.
func (s Slip) facing(towards Direction) Slip {
	if towards == Right {
		s = s.mirrored()
		s.Towards = Right
	}
	return s
}

// find minimises the factor of safety or the yield coefficient. A search towards the right is one
// towards the left of the mirror image.
func (s *Slope) find(search Search, yield bool) (Slip, error) {
	if search.Towards == Right {
		s = s.mirrored()
	}
	g, family := newGround(s, search), newFamily(s, search)
	var seeds []circle
	var best *Slip
	if c, ok := family.minimise(func(c circle, n int) float64 {
		found, _ := g.solve(g.cut(c, n), search.circleMethod(), yield, solution{})
		return found.value
	}); ok {
		seeds, best = []circle{c}, new(g.circleSlip(c, yield).facing(search.Towards))
	}
	if search.Method == Spencer {
		if path, near, ok := newTracer(family, g, yield).minimise(seeds); ok {
			if slip := g.pathSlip(path, yield, near).facing(search.Towards); best == nil || slip.sought(yield) < best.sought(yield) {
				slip.circle, best = best, &slip
			}
		}
	}
	if best == nil {
		return Slip{}, ErrNoCircle
	}
	return *best, nil
}

// sought is what a search made least.
func (s *Slip) sought(yield bool) float64 {
	if yield {
		return s.Yield(1, 1)
	}
	return s.FactorOfSafety
}
