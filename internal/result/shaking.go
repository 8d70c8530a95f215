package result

import (
	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/structures"
)

// The quantities of an earthquake's rasters. A cell is NaN where it is not assessed.
const (
	BedrockPGA             = "bedrock_pga_g"
	SurfacePGA             = "surface_pga_g"
	Kh                     = "kh" // from the PGA, with no reduction for a grade
	LiquefactionIndex      = "liquefaction_index"
	LiquefactionSafety     = "liquefaction_safety_factor"
	LiquefactionSettlement = "liquefaction_settlement_m"
)

// The methods of the shaking: under a boring, and elsewhere.
const (
	BySiteResponse = "site_response"
	BySoilClass    = "soil_class"
)

// LiquefactionCheck names the check of an asset's ground.
const LiquefactionCheck = "liquefaction"

// AgreementCheck names the check that an asset has only where a boring contradicts its section's ground.
const AgreementCheck = "ground_agreement"

// ResponseCheck names the check that an asset has only where its site may shake more than was assessed, and that would matter.
const ResponseCheck = "site_response"

// The statuses of liquefaction.
const (
	Liquefies               = "liquefies"
	DoesNotLiquefy          = "does_not_liquefy"
	LiquefactionNotAssessed = "not_assessed"
)

// Shaking is an earthquake at a point or an asset. A nil number is not known.
type Shaking struct {
	// NotAssessed says why there is no acceleration.
	NotAssessed string   `json:"not_assessed,omitempty"`
	Magnitude   float64  `json:"magnitude,omitempty"`
	Source      string   `json:"source,omitempty"`
	BedrockPGA  *float64 `json:"bedrock_pga_g,omitempty"`
	SurfacePGA  *float64 `json:"surface_pga_g"`
	SurfacePGV  float64  `json:"surface_pgv_m_s,omitempty"`
	Method      string   `json:"method,omitempty"`
	// UpperPGA is the surface PGA that a boring might show, where an asset's site has none.
	UpperPGA float64 `json:"upper_surface_pga_g,omitempty"`

	// Kh governs. KhMethod says which of the other two it is: "ocdi_2002" or "ocdi_2009".
	Kh       *float64 `json:"kh"`
	KhMethod string   `json:"kh_method,omitempty"`
	Kh2002   *float64 `json:"kh_2002,omitempty"`
	Kh2009   *float64 `json:"kh_2009,omitempty"`
	Kv       float64  `json:"kv,omitempty"`

	Site string `json:"site,omitempty"`
	// SiteBy says how the site was chosen: "named", "inside", "nearest", or "assumed" where there is none.
	SiteBy       string  `json:"site_by,omitempty"`
	SiteDistance float64 `json:"site_distance_m,omitempty"`
	SoilClass    string  `json:"soil_class,omitempty"`

	Liquefaction *Liquefaction `json:"liquefaction,omitempty"`
	// Notes says what was assumed, and why a method was left aside.
	Notes []string `json:"notes,omitempty"`

	// Spectrum is the 5 % damped acceleration at the surface, as rising periods and their values in g.
	Spectrum [][2]float64 `json:"spectrum,omitempty"`
	// CurvePGAs holds the surface PGA at each point of the bedrock's hazard curve.
	CurvePGAs []float64 `json:"-"`
	// MotionsDocument names the run's document that holds Motions, if there are any.
	MotionsDocument string              `json:"motions_document,omitempty"`
	Motions         []structures.Motion `json:"-"`
	// MotionsDoubt says why the motions may raise an estimate, but not lower it.
	MotionsDoubt string `json:"motions_doubt,omitempty"`
}

// Liquefaction is the state of the ground in one earthquake.
type Liquefaction struct {
	Status string `json:"status"`
	Reason string `json:"reason,omitempty"`
	// Short is set where it is not assessed under a boring that ends above both the rock and what the asset loads.
	Short        bool     `json:"boring_too_short,omitempty"`
	SafetyFactor *float64 `json:"safety_factor,omitempty"` // the least at any depth
	Index        *float64 `json:"index,omitempty"`
	Severity     string   `json:"severity,omitempty"`
	Settlement   *float64 `json:"settlement_m,omitempty"`
	// Depths holds the top and bottom of each liquefied stretch, below the top of the boring.
	Depths [][2]float64 `json:"liquefied_depths_m,omitempty"`
	// ResidualStrengths holds each stretch's strength over its effective stress before the shaking.
	ResidualStrengths []float64 `json:"residual_strength_ratios,omitempty"`
	// SpreadIndex is the lateral displacement index of Zhang et al. 2004.
	SpreadIndex float64 `json:"lateral_displacement_index_m,omitempty"`
	// Spread is given for an asset whose ground liquefies.
	Spread *seismic.Spread `json:"lateral_spread,omitempty"`
	// TriggerPGA is the surface PGA at which the boring first liquefies, at this earthquake's magnitude.
	TriggerPGA *float64 `json:"trigger_pga_g,omitempty"`
}

// ShakingFrom builds the shaking from the samples of a scenario's rasters at one point, by quantity.
// A quantity with no data there is absent.
func ShakingFrom(samples map[string]float64) Shaking {
	get := func(quantity string) *float64 {
		if v, ok := samples[quantity]; ok {
			return &v
		}
		return nil
	}
	s := Shaking{BedrockPGA: get(BedrockPGA), SurfacePGA: get(SurfacePGA), Kh: get(Kh)}
	if s.SurfacePGA == nil || s.Kh == nil {
		return Shaking{NotAssessed: "the study gives no ground motion here"}
	}
	s.Liquefaction = &Liquefaction{
		Status: DoesNotLiquefy, Index: get(LiquefactionIndex), SafetyFactor: get(LiquefactionSafety), Settlement: get(LiquefactionSettlement),
	}
	switch l := s.Liquefaction; {
	case l.Index == nil:
		*l = Liquefaction{Status: LiquefactionNotAssessed, Reason: "no boring describes the ground here"}
	case *l.Index > 0 || l.SafetyFactor != nil && *l.SafetyFactor < 1:
		l.Status, l.Severity = Liquefies, seismic.Severity(*l.Index)
	}
	return s
}

// Exposure returns the shaking as a structure's checks take it.
func (s Shaking) Exposure(scenario Scenario) structures.Earthquake {
	e := structures.Earthquake{Scenario: scenario.Name, Level: scenario.Level, Missing: s.NotAssessed, Magnitude: s.Magnitude, Source: s.Source}
	if s.SurfacePGA == nil || s.Kh == nil {
		if e.Missing == "" {
			e.Missing = "the ground motion is not known"
		}
		return e
	}
	e.SurfacePGA, e.SurfacePGV, e.Kh, e.Kv = *s.SurfacePGA, s.SurfacePGV, *s.Kh, s.Kv
	e.Spectrum, e.Motions, e.MotionsDoubt = s.Spectrum, s.Motions, s.MotionsDoubt
	if l := s.Liquefaction; l != nil && l.Status == Liquefies {
		e.Liquefies, e.LiquefiedDepths, e.ResidualStrengths, e.SpreadIndex = true, l.Depths, l.ResidualStrengths, l.SpreadIndex
		if l.Settlement != nil {
			e.Settlement = *l.Settlement
		}
	}
	return e
}
