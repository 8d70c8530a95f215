package result

import (
	"math"

	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/structures"
)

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
	InflowEast   = "inflow_east"   // the direction as a unit vector, which can be interpolated
	InflowNorth  = "inflow_north"
	Runup        = "runup_m" // above the scenario's sea level, in every cell
	Trough       = "trough_m"
	Arrival      = "arrival_s"
	Screening    = "screening"   // 1 where the values are the nearest shoreline's
	LowerBound   = "lower_bound" // 1 where the flow may be worse: the terrain or the simulation ended too soon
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
	Runup           *float64 `json:"runup_m,omitempty"`
	Trough          *float64 `json:"trough_m,omitempty"`
	Arrival         *float64 `json:"arrival_s,omitempty"`
	EnergyLineDepth *float64 `json:"energy_line_depth_m,omitempty"`
	// RarerDepth is the greatest that any event gives at an asset that only those rarer than the design tsunami reach.
	RarerDepth *float64 `json:"rarer_depth_m,omitempty"`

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
		return Flow{NotAssessed: "the terrain or the tsunami's model has no data here; extend them to cover it, or give what the run's warning on this tsunami asks for"}
	}
	f := Flow{
		Depth: get(Depth), Velocity: new(0.0), Runup: get(Runup), EnergyLineDepth: get(EnergyLineDepth),
		Simulated: samples[Simulated] > 0.5,
	}
	if !f.Wet() {
		return f
	}
	f.Velocity, f.Elevation, f.MomentumFlux = get(Velocity), get(Elevation), get(MomentumFlux)
	f.BoreDepth, f.BoreFlux, f.Trough, f.Arrival = get(BoreDepth), get(BoreFlux), get(Trough), get(Arrival)
	f.Screening, f.LowerBound = samples[Screening] > 0.5, samples[LowerBound] > 0
	if f.Velocity != nil && !f.Simulated { // interpolation beside a dry cell must not undercut the floor
		f.Velocity = new(max(*f.Velocity, tsunami.LeastVelocity))
	}
	if east, north := samples[InflowEast], samples[InflowNorth]; east != 0 || north != 0 {
		f.Direction = new(math.Mod(math.Atan2(east, north)*180/math.Pi+360, 360))
	}
	return f
}

// Envelope returns the worse of two flows in each respect. If either is not assessed, nor is the result.
func (f Flow) Envelope(g Flow) Flow {
	switch {
	case f.Depth == nil:
		return f
	case g.Depth == nil:
		return g
	case *g.Depth > *f.Depth:
		f, g = g, f
	}
	pick := func(worse func(a, b float64) float64, into **float64, other *float64) {
		if *into == nil {
			*into = other
		} else if other != nil {
			*into = new(worse(**into, *other))
		}
	}
	if f.Velocity == nil || g.Velocity == nil {
		f.Velocity, g.Velocity = nil, nil
	}
	pick(math.Max, &f.Velocity, g.Velocity)
	pick(math.Max, &f.Elevation, g.Elevation)
	pick(math.Max, &f.MomentumFlux, g.MomentumFlux)
	pick(math.Max, &f.BoreDepth, g.BoreDepth)
	pick(math.Max, &f.BoreFlux, g.BoreFlux)
	pick(math.Max, &f.Runup, g.Runup)
	pick(math.Max, &f.EnergyLineDepth, g.EnergyLineDepth)
	pick(math.Min, &f.Trough, g.Trough)
	pick(math.Min, &f.Arrival, g.Arrival)
	f.Screening, f.LowerBound, f.Simulated = f.Screening || g.Screening, f.LowerBound || g.LowerBound, f.Simulated && g.Simulated
	return f
}

// Wet reports whether water is known to reach the place.
func (f Flow) Wet() bool { return f.Depth != nil && *f.Depth > 0 }

// Reached reports whether the place is wet, or would be in a rarer tsunami.
func (f Flow) Reached() bool { return f.Wet() || f.RarerDepth != nil }

// Exposure returns the flow as a structure's checks take it.
func (f Flow) Exposure(scenario Scenario) structures.Tsunami {
	t := structures.Tsunami{Scenario: scenario.Name, SeaLevel: scenario.SeaLevel, Trough: f.Trough, Screening: f.Screening, Debris: f.Debris}
	switch {
	case f.NotAssessed != "":
		t.Missing = f.NotAssessed
	case f.Depth == nil || f.Wet() && (f.Velocity == nil || f.Elevation == nil):
		t.Missing = "the tsunami's depth or velocity is not known here; give its import a velocity_m_s that covers this place"
	case f.Wet():
		t.Depth, t.Velocity, t.Elevation = *f.Depth, *f.Velocity, *f.Elevation
	}
	return t
}
