package structures

// A Section describes one kind of structure and knows how to check it.
type Section interface {
	// Validate returns every problem with the description.
	Validate() error
	// Assess checks a valid section at rest and in every scenario. It does not change the section,
	// and a scenario that it cannot assess still gets a check that says so.
	Assess(Exposure) Assessment
}

// A Wall is a section that retains ground, whose seismic coefficient from a record depends on its height.
type Wall interface {
	Section
	// Height is from the base to the crest.
	Height() float64
	// WaterTableDepth is from the crest down to the water in the backfill.
	WaterTableDepth() float64
}

// A Founded section loads the ground to a depth, which a boring must reach to rule out liquefaction.
type Founded interface {
	Section
	// LoadedDepth is from the top of the boring: the crest of a wall, and the sea bed under any other section.
	LoadedDepth() float64
}

// A Grounded section describes the ground that it stands on, which a boring may contradict.
type Grounded interface {
	Founded
	Subsoil() Subsoil
}

// A Subsoil sums up a section's own ground. Its depths are measured as LoadedDepth is.
type Subsoil struct {
	// Key names the section's keys that describe it.
	Key string
	// Strength returns the shear strength, c + σ′ tan φ, at a depth.
	Strength func(depth float64) float64
	// SoilDepth is how deep the section says that there is soil and not rock. It is 0 if it does not say.
	SoilDepth float64
	// RockDepth is where the section says that rock begins. It is 0 if it does not say.
	RockDepth float64
	// Depth is how deep weak ground would matter, if that is deeper than LoadedDepth.
	Depth float64
	Stance
}

// An Assessment is the outcome of checking a section.
type Assessment struct {
	Checks []Check `json:"checks"`
	// Damage has an entry for each earthquake and tsunami.
	Damage []Damage `json:"damage,omitempty"`
	// Details holds the forces, shapes and curves behind the checks, in a type of the section's package.
	Details any `json:"details,omitempty"`
}

// Grade is a structure's performance grade (Code 889, table 7-2): S1, S2, A, B or C.
type Grade string

// An Exposure is all that a section meets at one place.
type Exposure struct {
	Grade       Grade        `json:"grade"`
	Earthquakes []Earthquake `json:"earthquakes,omitempty"`
	Tsunamis    []Tsunami    `json:"tsunamis,omitempty"`
	// HighWater is the elevation of the sea at high tide, if it is known apart from the section's own sea.
	HighWater *float64 `json:"high_water_m,omitempty"`
}

// The sources of an earthquake.
const (
	Crustal    = "crustal"
	Subduction = "subduction"
)

// An Earthquake is the shaking at a structure in one scenario.
type Earthquake struct {
	Scenario string `json:"scenario"`
	Level    int    `json:"level"` // 1, 2 or 3
	// Missing says why the shaking is not known. If it is set, the numbers below mean nothing.
	Missing string `json:"missing,omitempty"`

	Magnitude float64 `json:"magnitude,omitempty"` // 0 if it is not known
	// Source is Crustal or Subduction. Left empty, a method takes the worse of the two.
	Source string `json:"source,omitempty"`

	SurfacePGA float64  `json:"surface_pga_g"`
	SurfacePGV float64  `json:"surface_pgv_m_s,omitempty"` // 0 where there is no record
	Kh         float64  `json:"kh"`                        // the governing coefficient, with the grade's factor
	Kv         float64  `json:"kv,omitempty"`
	Motions    []Motion `json:"motions,omitempty"` // at the surface, one for each record
	// MotionsDoubt says why the motions cannot stand alone. They may then raise an estimate, but not lower it.
	MotionsDoubt string `json:"motions_doubt,omitempty"`
	// Spectrum is the 5 % damped acceleration at the surface, as rising periods and their values in g.
	Spectrum [][2]float64 `json:"spectrum,omitempty"`

	// Liquefies is set where a boring shows liquefaction, which then settles the ground by Settlement.
	Liquefies  bool    `json:"liquefies,omitempty"`
	Settlement float64 `json:"settlement_m,omitempty"`
	// LiquefiedDepths holds the top and bottom of each liquefied layer, below the top of the boring.
	LiquefiedDepths [][2]float64 `json:"liquefied_depths_m,omitempty"`
	// ResidualStrengths holds each of those layers' strength over its effective stress before the shaking.
	// A layer that has no entry has no strength.
	ResidualStrengths []float64 `json:"residual_strength_ratios,omitempty"`
	// SpreadIndex is the sum of the boring's greatest shear strains times their thicknesses (Zhang et al. 2004).
	SpreadIndex float64 `json:"lateral_displacement_index_m,omitempty"`

	// Analysis is the user's own dynamic analysis of the structure in this scenario, which governs.
	Analysis *Analysis `json:"analysis,omitempty"`
}

// A Motion is a history of horizontal acceleration.
type Motion struct {
	Name         string    `json:"name"`
	Step         float64   `json:"dt_s"`
	Acceleration []float64 `json:"acceleration_g"`
}

// An Analysis is the residual movement that a nonlinear dynamic analysis found. Nil is not given.
type Analysis struct {
	Displacement *float64 `json:"displacement_m,omitempty"`
	Tilt         *float64 `json:"tilt_deg,omitempty"`
	Settlement   *float64 `json:"settlement_m,omitempty"`
}

// A Tsunami is the worst flow at a structure in one scenario.
type Tsunami struct {
	Scenario string `json:"scenario"`
	// Missing says why the flow is not known. If it is set, the numbers below mean nothing.
	Missing string `json:"missing,omitempty"`

	SeaLevel  float64 `json:"sea_level_m"` // the still water before the wave
	Depth     float64 `json:"depth_m"`     // above the ground or the still water, whichever is higher; 0 where dry
	Elevation float64 `json:"elevation_m"` // of the highest water
	Velocity  float64 `json:"velocity_m_s"`
	// Trough is the elevation of the lowest water, which only a simulation gives.
	Trough *float64 `json:"trough_m,omitempty"`
	// Screening is set where the values are those of the nearest shoreline, not a simulation's.
	Screening bool `json:"screening,omitempty"`
	// Debris is what the flow may carry against the structure.
	Debris []Debris `json:"debris,omitempty"`
}

// Debris is one floating object that may strike a structure (Code 859, §4-4).
type Debris struct {
	Name      string  `json:"name"`
	Mass      float64 `json:"mass_kg"`
	Stiffness float64 `json:"stiffness_kn_m,omitempty"` // 0 for a ship, which takes the member's
	Force     float64 `json:"force_kn,omitempty"`       // on a rigid member; 0 for a ship
}
