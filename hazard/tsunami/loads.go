package tsunami

import "math"

// Sea water with its sediment (eqs. 4-1, 4-2). A density in t/m³ gives forces in kN.
const (
	fluidDensity    = 1.1 * 1.025
	fluidUnitWeight = 11.0
)

// Loads are those of Code 859's chapters 4 and 5. Each acts on the inflow and again on the outflow.
// A nil force lacks the dimension that it needs.
type Loads struct {
	Importance float64    `json:"importance"`
	Closure    float64    `json:"closure_coefficient"`
	Cases      []LoadCase `json:"load_cases"`
	DragCase2  *float64   `json:"drag_case2_kn,omitempty"`
	DragCase3  *float64   `json:"drag_case3_kn,omitempty"`

	UniformPressure     float64 `json:"uniform_pressure_kpa"`
	UniformHeight       float64 `json:"uniform_pressure_height_m"`
	StagnationPressure  float64 `json:"stagnation_pressure_kpa"`
	SlabUplift          float64 `json:"slab_uplift_kpa"`
	ResidualWater       float64 `json:"residual_water_kpa"` // on the first floor above the ground
	FoundationSurcharge float64 `json:"foundation_surcharge_kpa"`

	Wall *WallLoads `json:"wall,omitempty"`
	Impacts
	Scour

	RefugeFloor float64 `json:"refuge_floor_elevation_m"`
}

// A LoadCase is one pairing of depth and velocity (§3-2).
type LoadCase struct {
	Case         int           `json:"case"`
	Depth        float64       `json:"depth_m"`
	Velocity     float64       `json:"velocity_m_s"`
	Drag         *float64      `json:"drag_kn,omitempty"`
	Buoyancy     *float64      `json:"buoyancy_kn,omitempty"`
	MemberDrag   *float64      `json:"member_drag_kn,omitempty"`
	Combinations []Combination `json:"combinations,omitempty"`
}

// A Combination is the factored force on the foundation (eqs. 3-1, 3-2). Vertical is positive downwards.
type Combination struct {
	Name     string  `json:"name"`
	Lateral  float64 `json:"lateral_kn"`
	Vertical float64 `json:"vertical_kn"`
}

// Loads returns every load on a structure that stands in water.
func (s *Structure) Loads() Loads {
	importance := Importance(s.RiskCategory)
	upward := 0.0
	if s.GroundSlope > 10 {
		upward = s.Velocity * math.Tan(s.GroundSlope*math.Pi/180)
	}
	parapet := s.Parapet
	if parapet == 0 {
		parapet = s.StoreyHeight
	}
	loads := Loads{
		Importance: importance, Closure: s.closure(), Cases: s.loadCases(),

		UniformPressure:     1.25 * importance * fluidUnitWeight * s.Depth,                  // eq. 4-7
		UniformHeight:       1.3 * s.Depth,                                                  // §4-3-1
		StagnationPressure:  0.5 * fluidDensity * importance * s.Velocity * s.Velocity,      // eq. 4-15
		SlabUplift:          max(1, 1.5*fluidDensity*importance*upward*upward),              // eq. 4-16
		ResidualWater:       fluidUnitWeight * min(max(s.Depth-s.StoreyHeight, 0), parapet), // eq. 4-5
		FoundationSurcharge: fluidUnitWeight * s.Depth,                                      // eq. 4-6

		Impacts: s.impacts(), Scour: s.scour(),
		RefugeFloor: RefugeElevation(s.Ground+s.Depth, s.SeaLevel) + max(3, s.StoreyHeight), // §6-1-1
	}
	last := len(loads.Cases) - 1
	loads.DragCase2, loads.DragCase3 = loads.Cases[last-1].Drag, loads.Cases[last].Drag
	if s.Wall != nil {
		loads.Wall = s.wallLoads(loads.Cases)
	}
	return loads
}

// Importance returns the factor of table 4-1 for a risk category.
func Importance(category int) float64 {
	if category >= 3 {
		return 1.25
	}
	return 1
}

// RefugeElevation returns 1.3 times an inundation elevation (§6-1-1). Where the sea lies below the datum,
// the elevation is measured from the sea, so that no datum makes the margin vanish.
func RefugeElevation(elevation, seaLevel float64) float64 {
	return elevation + 0.3*(elevation-min(seaLevel, 0))
}

// AsRefuge returns the structure in the flow that a refuge must resist: category 4, with the water at
// RefugeElevation. The code gives that flow no velocity, so the Froude number is kept, up to 1.
func (s Structure) AsRefuge() Structure {
	depth := RefugeElevation(s.Ground+s.Depth, s.SeaLevel) - s.Ground
	velocity := max(s.Velocity, min(min(s.froude(), 1)*math.Sqrt(gravity*depth), 15))
	growth := depth / s.Depth
	if s.Velocity > 0 {
		growth *= (velocity / s.Velocity) * (velocity / s.Velocity)
	}
	s.BoreDepth *= depth / s.Depth
	s.BoreFlux *= growth
	s.MomentumFlux *= growth
	s.Depth, s.Velocity, s.RiskCategory = depth, velocity, 4
	return s
}

func (s *Structure) froude() float64 { return s.Velocity / math.Sqrt(gravity*s.Depth) }

// closure returns C_cx within the limits of §3-5.
func (s *Structure) closure() float64 {
	switch {
	case s.Open:
		return 0.5
	case s.Closure == nil:
		return 1
	}
	return min(max(*s.Closure, 0.7), 1)
}

// buildingDrag is table 4-2: C_d by the width over the depth.
var buildingDrag = [][2]float64{{12, 1.25}, {16, 1.3}, {26, 1.4}, {36, 1.5}, {60, 1.75}, {100, 1.8}, {120, 2}}

func (s *Structure) loadCases() []LoadCase {
	cases := []LoadCase{
		{Case: 2, Depth: 2 * s.Depth / 3, Velocity: s.Velocity},
		{Case: 3, Depth: s.Depth, Velocity: s.Velocity / 3},
	}
	if !s.Open {
		first := LoadCase{Case: 1, Depth: min(s.Depth, s.StoreyHeight)}
		if s.WindowTop > 0 {
			first.Depth = min(first.Depth, s.WindowTop)
		}
		// The code gives case 1 no velocity: take the greatest up to case 2's depth, falling to case 3's.
		first.Velocity = interpolateTable([][2]float64{{cases[0].Depth, cases[0].Velocity}, {cases[1].Depth, cases[1].Velocity}}, first.Depth)
		if s.FloorArea > 0 {
			first.Buoyancy = new(fluidUnitWeight * s.FloorArea * first.Depth) // eq. 4-3
		}
		cases = append([]LoadCase{first}, cases...)
	}
	for i := range cases {
		c := &cases[i]
		if s.Width > 0 {
			c.Drag = new(s.drag(interpolateTable(buildingDrag, s.Width/c.Depth), s.closure()*s.Width, s.flux(*c))) // eq. 4-8
		}
		if s.Member != nil {
			c.MemberDrag = new(s.memberDrag(*c))
		}
		if s.Weights != nil && c.Drag != nil {
			c.Combinations = s.Weights.combine(*c)
		}
	}
	return cases
}

// flux returns h·u² in a load case.
func (s *Structure) flux(c LoadCase) float64 {
	flux := c.Depth * c.Velocity * c.Velocity
	if c.Case == 2 {
		return max(flux, s.MomentumFlux)
	}
	return flux
}

// drag returns ½ ρ I C_d b h u², the form of eqs. 4-8, 4-10 and 4-11.
func (s *Structure) drag(coefficient, width, flux float64) float64 {
	return 0.5 * fluidDensity * Importance(s.RiskCategory) * coefficient * width * flux
}

func (w *Weights) combine(c LoadCase) []Combination {
	lateral, uplift := *c.Drag+max(w.Soil, 0.9*w.Soil), 0.0
	if c.Buoyancy != nil {
		uplift = *c.Buoyancy
	}
	return []Combination{
		{"0.9D + F + H", lateral, 0.9*w.Dead - uplift},
		{"1.2D + F + 0.5L + 0.2S + H", lateral, 1.2*w.Dead + 0.5*w.Live + 0.2*w.Snow - uplift},
	}
}

// interpolateTable reads a table of rising x linearly, and holds its end values beyond it.
func interpolateTable(table [][2]float64, x float64) float64 {
	if x <= table[0][0] {
		return table[0][1]
	}
	for i, b := range table[1:] {
		if a := table[i]; x < b[0] {
			return a[1] + (b[1]-a[1])*(x-a[0])/(b[0]-a[0])
		}
	}
	return table[len(table)-1][1]
}
