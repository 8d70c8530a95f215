// Package building checks buildings, vertical refuges, barriers and vital equipment against shaking and
// then a tsunami (Code 859), and estimates damage from depth where little is known of a building.
//
// It takes the loads as numbers. Units are metres and kilonewtons.
package building

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/structures"
)

// A Building holds what an inventory says of one. A zero or nil field is not known.
type Building struct {
	RiskCategory int // 1 to 4 (table 1-1)
	Construction Construction
	Storeys      int
	StoreyHeight float64 // taken as 3 m if not known
	FloorArea    float64 // of one storey
	Footprint    float64 // the area of its outline, which no floor exceeds
	Open         bool    // under 20 % of the face is closed
	Weight       float64 // the dead load

	LateralCapacity float64
	DesignBaseShear float64
	Overstrength    float64 // Ω₀; taken as 1 if not known
	ImpactCapacity  float64 // of the weakest perimeter member
	WallCapacity    float64 // of one metre of its outer wall
	FoundationDepth *float64
	Equipment       *float64 // the elevation of its lowest vital equipment
	Liquefies       bool     // its ground does, in some earthquake
	MayLiquefy      bool     // its ground is soft, and that has not been ruled out

	// Designated is set where the authority has named it a refuge, and Places where it has stated for how many.
	Designated bool
	Places     *float64
	// AuthorityAsks is set where the authority requires the design of category 2.
	AuthorityAsks bool

	plant bool // it is equipment, with no floors to test its weight against
}

// A Flood is one tsunami at a building, with its loads.
type Flood struct {
	Scenario string
	// Missing says why the flow is not known. If it is set, the numbers below mean nothing.
	Missing string

	Depth     float64 // 0 where dry
	Elevation float64
	// EnergyLineDepth is the depth by the energy grade line, where a simulation has replaced it.
	EnergyLineDepth *float64
	Simulated       bool
	// LowerBound is set where the true flow may be worse, so that no check can pass.
	LowerBound bool
	// Assumptions are stated with every check.
	Assumptions []string
	// Earthquakes holds the building's checks, as a refuge, in the earthquakes that may come first (§3-8).
	Earthquakes []structures.Check
	// Design is the flood itself, where this one is a refuge's at 1.3 times its elevation.
	Design *Flood

	// NoVelocity is set where only the depth is known, so that of the loads only Buoyancy means anything.
	NoVelocity bool
	Drag       *float64 // the greatest of the load cases; nil without a width
	Buoyancy   *float64 // nil without a floor area
	Bore       float64  // on one metre of its face; 0 where eq. 4-12 does not apply
	Impact     float64
	// ImpactIncomplete is set where Impact leaves out a ship.
	ImpactIncomplete bool
	Scour            float64
}

// A Requirement is what Code 859 asks of a building in one tsunami.
type Requirement struct {
	RiskCategory       int    `json:"risk_category"`
	Applies            bool   `json:"code_applies"`
	Reason             string `json:"reason"`
	Performance        string `json:"performance,omitempty"`
	SimulationRequired bool   `json:"simulation_required"`
}

// Category returns the risk category, which is 4 for a designated refuge and 2 if it is not known.
func (b Building) Category() int {
	if b.Designated {
		return 4
	}
	return cmp.Or(b.RiskCategory, 2)
}

// StrictestCategory returns the risk category that the checks take, which is 4 if it is not known.
func (b Building) StrictestCategory() int {
	if b.RiskCategory == 0 {
		return 4
	}
	return b.Category()
}

// Storey returns the height of a storey.
func (b Building) Storey() float64 { return cmp.Or(b.StoreyHeight, 3) }

// Requirement applies §1-1 and §2-1-2 to a building in a known flood.
func (b Building) Requirement(f Flood) Requirement {
	r := Requirement{RiskCategory: b.Category()}
	switch {
	case f.Depth == 0:
		r.Reason = "it stands outside the design zone"
	case r.RiskCategory == 1:
		r.Reason = "category 1 is exempt"
	case r.RiskCategory == 4:
		r.Applies, r.Reason, r.Performance = true, "category 4 is always designed", "life safety where flooded, immediate occupancy above"
		depth := f.Depth
		if f.EnergyLineDepth != nil {
			depth = *f.EnergyLineDepth
		}
		r.SimulationRequired = depth >= 3.5 || b.Designated
		if b.Designated {
			r.Performance = "immediate occupancy"
		}
	case r.RiskCategory == 2 && b.Storeys == 1:
		r.Reason = "one-storey buildings of category 2 are exempt"
	case f.Depth <= 1:
		r.Reason = "the depth is 1 m or less"
	case r.RiskCategory == 2 && !b.AuthorityAsks:
		r.Reason = "category 2 is designed only if the authority asks"
	default:
		r.Applies, r.Reason, r.Performance = true, "the depth exceeds 1 m", "collapse prevention"
	}
	return r
}

// Check returns the verdicts on a building in one tsunami. Any load can wreck a building that the code
// exempts, so none of the checks is optional.
func (b Building) Check(f Flood) []structures.Check {
	if check, closed := f.unloaded("tsunami_drag", "Code 859, eq. 4-8"); closed {
		return []structures.Check{check}
	}
	checks := b.loadChecks(f, false)
	if damage, known := b.Damage(f.Depth); known && checks[0].Demand == nil {
		checks = append(checks, b.collapse(f, damage))
	}
	return append(checks, b.duties(f)...)
}

// duties returns the checks that category 4 adds, which stay open for a building that may belong to it.
func (b Building) duties(f Flood) (checks []structures.Check) {
	unknown := b.RiskCategory == 0 && !b.Designated
	open := func(c structures.Check, reason string) {
		if unknown {
			reason = "category 4 would need this, and the inventory gives no risk_category"
		}
		checks = append(checks, c.Unassessed(reason))
	}
	b.RiskCategory = b.StrictestCategory()
	if b.Equipment != nil {
		checks = append(checks, b.equipment(f))
	} else if b.RiskCategory == 4 && !b.Designated {
		open(f.check("vital_equipment", "Code 859, §3-1-2"), "it is flooded, and the inventory gives no equipment_elevation_m")
	}
	if b.Requirement(f).SimulationRequired && !f.Simulated {
		open(f.check("site_simulation", "Code 859, §2-1-2"), "the code demands a site simulation here; add a simulated scenario")
	}
	return checks
}

func (b Building) equipment(f Flood) structures.Check {
	return f.clears("vital_equipment", "Code 859, §3-1-2", "equipment_elevation_m", b.Equipment)
}

// loadChecks compares the loads with the capacities, the lateral system's first.
func (b Building) loadChecks(f Flood, refuge bool) []structures.Check {
	checks := []structures.Check{b.lateral(f, refuge)}
	if !b.Open {
		checks = append(checks, doubted(b.buoyancy(f), b.doubts().weight))
	}
	if f.NoVelocity {
		return checks
	}
	if f.Impact > 0 {
		checks = append(checks, doubted(b.impact(f), b.doubts().impact))
	}
	if f.Bore > 0 {
		c := f.check("bore", "Code 859, eq. 4-12")
		if c.Unit = "kN/m"; b.WallCapacity == 0 {
			c = c.Unassessed(fmt.Sprintf("a bore strikes its wall with %.0f kN/m, and the inventory gives no wall_capacity_kn_m", f.Bore))
		} else {
			c = doubted(f.compare(c, f.Bore, b.WallCapacity), b.doubts().wall)
		}
		checks = append(checks, c)
	}
	if f.Scour > 0 && !b.Open {
		checks = append(checks, b.scour(f))
	}
	return checks
}

func (b Building) lateral(f Flood, refuge bool) structures.Check {
	c := f.check("tsunami_drag", "Code 859, eq. 4-8")
	c.Unit, c.Collapse = "kN", true
	if b.RiskCategory == 0 && !b.Designated && !refuge {
		c.Assumptions = append(c.Assumptions, "the loads of risk category 4, as none is given")
	}
	switch {
	case f.NoVelocity:
		return c.Unassessed(fmt.Sprintf("flooded %.1f m deep, and the scenario gives no velocity for its loads", f.Depth))
	case b.LateralCapacity == 0 && b.DesignBaseShear == 0:
		return c.Unassessed(fmt.Sprintf("flooded %.1f m deep, and the inventory gives no lateral_capacity_kn or design_base_shear_kn", f.Depth))
	case f.Drag == nil:
		return c.Unassessed("the inventory gives no width_m or footprint")
	case b.LateralCapacity > 0:
		return doubted(f.compare(c, *f.Drag, b.LateralCapacity), b.doubts().lateral)
	}
	overstrength := cmp.Or(b.Overstrength, 1)
	c.Clause += " and §3-4"
	c.Assumptions = append(c.Assumptions, fmt.Sprintf("the capacity is 0.75 × %g × the seismic design base shear; a lateral_capacity_kn would govern, even if lower", overstrength))
	if c = f.compare(c, *f.Drag, 0.75*overstrength*b.DesignBaseShear); refuge && c.Status == structures.Pass {
		return c.Unassessed("the design base shear shows life safety only; immediate occupancy needs an analysed lateral_capacity_kn")
	}
	return doubted(c, b.doubts().shear)
}

// buoyancy lifts the ground storey. One of unknown height fails as a storey of 3 m, and passes only as one
// that is as tall as the water.
func (b Building) buoyancy(f Flood) structures.Check {
	c := f.check("buoyancy", "Code 859, eqs. 3-1 and 4-3")
	c.Unit, c.Collapse = "kN", true
	switch {
	case b.Weight == 0:
		return c.Unassessed("the inventory gives no weight_kn to set against buoyancy")
	case f.Buoyancy == nil:
		return c.Unassessed("the inventory gives no floor_area_m2 or footprint")
	}
	if c = f.compare(c, *f.Buoyancy, 0.9*b.Weight); b.StoreyHeight > 0 || c.Status != structures.Pass {
		return c
	}
	if c = c.Compare(*f.Buoyancy*max(1, f.Depth/b.Storey()), 0.9*b.Weight); c.Status == structures.Fail {
		return c.Unassessed("a tall ground storey would float it, and the inventory gives no storey_height_m")
	}
	return c
}

func (b Building) impact(f Flood) structures.Check {
	c := f.check("debris_impact", "Code 859, §4-4")
	c.Unit = "kN"
	if b.ImpactCapacity == 0 {
		return c.Unassessed(fmt.Sprintf("debris strikes with %.0f kN, and the inventory gives no impact_capacity_kn", f.Impact))
	}
	if c = f.compare(c, f.Impact, b.ImpactCapacity); f.ImpactIncomplete && c.Status == structures.Pass {
		return c.Unassessed("a ship can strike it, and the inventory gives no member_stiffness_kn_m")
	}
	return c
}

func (b Building) scour(f Flood) structures.Check {
	c := f.check("scour", "Code 859, table 5-1")
	c.Unit = "m"
	if b.FoundationDepth == nil {
		return c.Unassessed(fmt.Sprintf("the scour is %.1f m deep, and the inventory gives no foundation_depth_m", f.Scour))
	}
	return doubted(f.compare(c, f.Scour, *b.FoundationDepth), b.doubts().footing)
}

func (f Flood) check(name, clause string) structures.Check {
	return structures.Check{Name: name, Scenario: f.Scenario, Clause: clause, Assumptions: slices.Clone(f.Assumptions)}
}

// unloaded closes a check where the flood is not known or does not come.
func (f Flood) unloaded(name, clause string) (structures.Check, bool) {
	switch c := f.check(name, clause); {
	case f.Missing != "":
		return c.Unassessed(f.Missing), true
	case f.Depth == 0:
		return c.Inapplicable("the tsunami does not reach it"), true
	default:
		return c, false
	}
}

const lowerBound = "the flood runs off the terrain, so the flow here may be worse; widen the terrain"

func (f Flood) compare(c structures.Check, demand, capacity float64) structures.Check {
	if c = c.Compare(demand, capacity); f.LowerBound && c.Status == structures.Pass {
		return c.Unassessed(lowerBound)
	}
	return c
}

// above requires an elevation to exceed the water's. Both are stated as heights above the ground.
func (f Flood) above(name, clause string, water, elevation float64) structures.Check {
	c, ground := f.check(name, clause), f.Elevation-f.Depth
	c.Unit = "m"
	c.Assumptions = append(c.Assumptions, fmt.Sprintf("heights are above the ground, at %.1f m", ground))
	if elevation <= ground {
		return c.Failed("it stands no higher than the flooded ground")
	}
	return f.compare(c, water-ground, elevation-ground)
}
