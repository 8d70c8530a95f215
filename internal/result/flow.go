package result

import "github.com/portrisk/portrisk/structures"

// The quantities of a tsunami's rasters. A cell is 0 where dry, and NaN where not assessed; the
// elevations, the arrival and the direction are NaN where dry, too.
const (
	Depth        = "depth_m"
	Velocity     = "velocity_m_s"
	Elevation    = "elevation_m"
	MomentumFlux = "momentum_flux_m3_s2"
	BoreDepth    = "bore_depth_m"
	BoreFlux     = "bore_momentum_flux_m3_s2"
	Direction    = "direction_deg" // the inflow's bearing
	Trough       = "trough_m"
	Arrival      = "arrival_s"
	Screening    = "screening"   // 1 where the values are the nearest shoreline's
	LowerBound   = "lower_bound" // 1 where the transect left the terrain while still wet
	Simulated    = "simulated"   // 1 where the depth is a simulation's
	// EnergyLineDepth is the depth by the energy grade line where a simulation has replaced it.
	EnergyLineDepth = "energy_line_depth_m"
)

// A Flow is the worst of a tsunami at a point or along an asset. A nil number is not known.
type Flow struct {
	// NotAssessed says why there is no depth.
	NotAssessed string `json:"not_assessed,omitempty"`

	// Depth is above the ground, or above the still sea for a place in the water. It is 0 where dry.
	Depth           *float64 `json:"depth_m"`
	Velocity        *float64 `json:"velocity_m_s"`
	Elevation       *float64 `json:"elevation_m,omitempty"`
	MomentumFlux    *float64 `json:"momentum_flux_m3_s2,omitempty"`
	BoreDepth       *float64 `json:"bore_depth_m,omitempty"`
	BoreFlux        *float64 `json:"bore_momentum_flux_m3_s2,omitempty"`
	Direction       *float64 `json:"direction_deg,omitempty"`
	Trough          *float64 `json:"trough_m,omitempty"`
	Arrival         *float64 `json:"arrival_s,omitempty"`
	EnergyLineDepth *float64 `json:"energy_line_depth_m,omitempty"`

	Screening  bool `json:"screening,omitempty"`
	LowerBound bool `json:"lower_bound,omitempty"`
	Simulated  bool `json:"simulated,omitempty"`
	// Amplified is set where solid buildings upstream speed up the flow (Code 859, §2-4).
	Amplified bool                `json:"amplified,omitempty"`
	Debris    []structures.Debris `json:"debris,omitempty"`
}

// FlowFrom builds a flow from the samples of a scenario's rasters at one point, by quantity.
// A quantity with no data there is absent.
func FlowFrom(samples map[string]float64) Flow {
	get := func(quantity string) *float64 {
		if v, ok := samples[quantity]; ok {
			return &v
		}
		return nil
	}
	if get(Depth) == nil {
		return Flow{NotAssessed: "the terrain or the tsunami's model has no data here"}
	}
	if samples[Depth] == 0 {
		return Flow{Depth: get(Depth), Velocity: new(0.0), EnergyLineDepth: get(EnergyLineDepth), Simulated: samples[Simulated] > 0.5}
	}
	return Flow{
		Depth: get(Depth), Velocity: get(Velocity), Elevation: get(Elevation), MomentumFlux: get(MomentumFlux),
		BoreDepth: get(BoreDepth), BoreFlux: get(BoreFlux), Direction: get(Direction),
		Trough: get(Trough), Arrival: get(Arrival), EnergyLineDepth: get(EnergyLineDepth),
		Screening: samples[Screening] > 0.5, LowerBound: samples[LowerBound] > 0, Simulated: samples[Simulated] > 0.5,
	}
}

// Wet reports whether water is known to reach the place.
func (f Flow) Wet() bool { return f.Depth != nil && *f.Depth > 0 }

// Exposure returns the flow as a structure's checks take it.
func (f Flow) Exposure(scenario Scenario) structures.Tsunami {
	t := structures.Tsunami{Scenario: scenario.Name, SeaLevel: scenario.SeaLevel, Trough: f.Trough, Screening: f.Screening, Debris: f.Debris}
	switch {
	case f.NotAssessed != "":
		t.Missing = f.NotAssessed
	case f.Depth == nil || f.Wet() && (f.Velocity == nil || f.Elevation == nil):
		t.Missing = "the tsunami's depth or velocity is not known here"
	case f.Wet():
		t.Depth, t.Velocity, t.Elevation = *f.Depth, *f.Velocity, *f.Elevation
	}
	return t
}
