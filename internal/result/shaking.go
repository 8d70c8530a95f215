package result

import "github.com/portrisk/portrisk/structures"

// The quantities of an earthquake's rasters.
const (
	SurfacePGA = "surface_pga_g"
	Kh         = "kh"
)

// Shaking is an earthquake at a point or an asset. A nil number is not known.
type Shaking struct {
	// NotAssessed says why there is no acceleration.
	NotAssessed string   `json:"not_assessed,omitempty"`
	SurfacePGA  *float64 `json:"surface_pga_g"`
	Kh          *float64 `json:"kh"`
}

// ShakingFrom builds the shaking from the samples of a scenario's rasters at one point, by quantity.
// A quantity with no data there is absent.
func ShakingFrom(samples map[string]float64) Shaking {
	pga, hasPGA := samples[SurfacePGA]
	kh, hasKh := samples[Kh]
	if !hasPGA || !hasKh {
		return Shaking{NotAssessed: "the study gives no ground motion here"}
	}
	return Shaking{SurfacePGA: &pga, Kh: &kh}
}

// Exposure returns the shaking as a structure's checks take it.
func (s Shaking) Exposure(scenario Scenario) structures.Earthquake {
	e := structures.Earthquake{Scenario: scenario.Name, Level: scenario.Level, Missing: s.NotAssessed}
	if s.SurfacePGA != nil && s.Kh != nil {
		e.SurfacePGA, e.Kh = *s.SurfacePGA, *s.Kh
	} else if e.Missing == "" {
		e.Missing = "the ground motion is not known"
	}
	return e
}
