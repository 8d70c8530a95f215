package building

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
)

// A Frame holds what is known of a building's resistance to shaking. A zero or nil field is not known.
// It is a structures.Fragile section that answers for earthquakes alone.
type Frame struct {
	Construction Construction
	Type         string // one of HazusTypes
	CodeLevel    string // pre, low, moderate or high
	Storeys      int

	Weight, DesignBaseShear float64
	Overstrength            float64 // Ω₀; taken as 1 if not known
	LateralCapacity         float64 // caps the strength that the design or the description shows
	FloorArea               float64 // of one storey, which the weight must suit
	// Curves are the user's own, which govern.
	Curves *ShakingCurves

	// RiskCategory is 1 to 4. What is of category 4 must stay usable, and the rest must not be lost.
	RiskCategory int
	// Plant is set for a barrier or equipment, which Hazus's buildings do not describe.
	Plant bool
}

// ShakingCurves are lognormal curves of damage against the surface PGA: three medians and their spread.
type ShakingCurves struct {
	Moderate  float64 `json:"moderate_g" required:"true"`
	Extensive float64 `json:"extensive_g" required:"true"`
	Complete  float64 `json:"complete_g" required:"true"`
	Spread    float64 `json:"beta" required:"true"`
}

// Validate returns every problem with the curves.
func (c ShakingCurves) Validate() error {
	var problems valid.Problems
	problems.Within("moderate_g", c.Moderate, 0.01, 10)
	problems.Within("extensive_g", c.Extensive, 0.01, 10)
	problems.Within("complete_g", c.Complete, 0.01, 10)
	problems.Within("beta", c.Spread, 0.2, 1.5)
	if c.Moderate > c.Extensive || c.Extensive > c.Complete {
		problems.Addf("", "has a worse state at a lower PGA; give medians that rise from moderate_g to complete_g")
	}
	return problems.Err()
}

// fractile returns the share of a median at which the tolerable one building in ten reaches its state.
func fractile(spread float64) float64 {
	return math.Exp(spread * distuv.UnitNormal.Quantile(tolerableLoss))
}

// Validate refuses a description that contradicts itself, since its stronger part would hide the weaker.
func (f Frame) Validate() error {
	var problems valid.Problems
	if _, fits := f.weakest(); !fits {
		problems.Addf("", "has a hazus_type of %s, which does not go with its construction or its code_level; change one of them", f.Type)
	}
	if level := codeLevels[f.level()]; f.DesignBaseShear > 0 && f.DesignBaseShear < level.leastShear*f.Weight {
		problems.Addf("", "has a design_base_shear_kn of %.3f times its weight_kn, where the code_level %s needs %g; lower the level, or mend the two",
			f.DesignBaseShear/f.Weight, level.name, level.leastShear)
	}
	if f.Curves != nil {
		problems.Nest("curves", f.Curves.Validate())
	}
	return problems.Err()
}

func (f Frame) designed() bool { return f.DesignBaseShear > 0 && f.Weight > 0 && f.Doubt() == "" }

// strength returns Ω₀V, or the lateral capacity if that is less, and says which.
func (f Frame) strength() (float64, string) {
	overstrength := cmp.Or(f.Overstrength, 1)
	if f.LateralCapacity > 0 && f.LateralCapacity < overstrength*f.DesignBaseShear {
		return f.LateralCapacity, "its strength is its lateral_capacity_kn, against 2.5 × the PGA on its whole weight"
	}
	return overstrength * f.DesignBaseShear, fmt.Sprintf("its strength is %g × the design base shear, against 2.5 × the PGA on its whole weight", overstrength)
}

// byDesign returns the medians that the design base shear shows. The strength is reached when the
// spectrum's plateau, 2.5 times the PGA, acts on the whole weight. There one building in ten has extensive
// damage; one in ten is lost at twice that PGA, or at 1.4 times if it may be brittle.
func (f Frame) byDesign(strength float64) medians {
	const plateau = 2.5
	reserve := 1.4
	if !f.Plant && (f.Construction.Sturdy() || f.Construction == Wood) {
		reserve = 2
	}
	extensive := strength / (plateau * f.Weight) / fractile(hazusSpread)
	return medians{extensive / 2, extensive, reserve * extensive}
}

// capped holds Hazus's medians to twice those that a stated lateral capacity shows.
func (f Frame) capped(m medians) medians {
	if f.LateralCapacity > 0 && f.Weight > 0 {
		for state, median := range f.byDesign(2 * f.LateralCapacity) {
			m[state] = min(m[state], median)
		}
	}
	return m
}

// tooTall reports whether it may be a light timber frame above the two storeys that Hazus gives W1.
// The other types have curves for every height.
func (f Frame) tooTall() bool {
	return (f.Storeys == 0 || f.Storeys > 2) && (f.Type == "W1" || f.Type == "" && f.Construction == Wood)
}

// undescribed returns the frame with nothing said of its kind.
func (f Frame) undescribed() Frame {
	f.Type, f.Construction = "", ""
	return f
}

// endurance is the share of its capacity against collapse that a building keeps in the long shaking of a
// great earthquake: all up to a magnitude of 8, and 0.7 from 9 (after Chandramohan et al. 2016).
func endurance(magnitude float64) float64 {
	return 1 - 0.3*min(max(cmp.Or(magnitude, 9)-8, 0), 1)
}

// A resistance is a frame's curves in one earthquake, and what they rest on.
type resistance struct {
	ShakingCurves
	clause      string
	assumptions []string
	// missing names the datum without which the curves are only a bound that can pass, or are none at all.
	missing string
}

// resistance returns the user's curves, or else the better of those that the design and the description
// show. A building with a seismic design is no weaker than the weakest of its description, so that the
// description alone never passes what the design would fail.
func (f Frame) resistance(magnitude float64) resistance {
	if f.Curves != nil {
		return resistance{ShakingCurves: *f.Curves, clause: "the study's own curves",
			assumptions: []string{"the study's own curves govern, even where they are weaker than Hazus's"}}
	}
	r := resistance{clause: "Hazus 5.1"}
	var m medians
	if weakest, fits := f.weakest(); fits && !f.Plant {
		r.assumptions = []string{fmt.Sprintf("it is no weaker than Hazus's weakest building that fits: %s, %s-code",
			cmp.Or(f.Type, string(f.Construction), "any construction"), codeLevels[f.level()].name)}
		if m = f.capped(weakest); m != weakest {
			r.assumptions = []string{"its lateral_capacity_kn is far below the strength of Hazus's building, and caps its curves"}
		}
	}
	switch {
	case f.designed():
		strength, basis := f.strength()
		for state, median := range f.byDesign(strength) {
			m[state] = max(m[state], median)
		}
		r.clause = "the design base shear; Hazus 5.1"
		r.assumptions = append(r.assumptions, basis)
	case f.DesignBaseShear > 0 && (f.Plant || f.Construction == ""):
		r.missing = cmp.Or(f.Doubt(), "its resistance to shaking is not known: the inventory gives no weight_kn")
	case f.Plant:
		r.missing = "its resistance to shaking is not known: give design_base_shear_kn with weight_kn, or shaking_curves"
	case f.Construction == "" && f.Type == "":
		r.missing = "its resistance to shaking is not known: the inventory gives no construction"
	}
	if kept := endurance(magnitude); kept < 1 {
		m[2] = max(m[1], kept*m[2])
		r.assumptions = append(r.assumptions, fmt.Sprintf("long shaking leaves %.2f of its capacity against collapse", kept))
	}
	r.ShakingCurves = ShakingCurves{m[0], m[1], m[2], hazusSpread}
	return r
}

const shakingCheck = "earthquake_resistance"

// Assess returns a check in each earthquake. A failure that the missing weight might make a collapse has a
// second, which is open.
func (f Frame) Assess(exposure structures.Exposure) structures.Assessment {
	var a structures.Assessment
	for _, e := range exposure.Earthquakes {
		c, doubt := f.check(e), f.capDoubt()
		a.Checks = append(a.Checks, doubted(c, doubt))
		if doubt != "" && f.Weight == 0 && c.Status == structures.Fail && !c.Collapse {
			open := structures.Check{Name: c.Name, Scenario: c.Scenario, Clause: c.Clause, Part: "by its lateral capacity", Screening: true}
			a.Checks = append(a.Checks, open.Unassessed(doubt))
		}
	}
	return a
}

// AsRefuge returns the checks that the frame stays usable. With no earthquake, that is not assessed.
func (f Frame) AsRefuge(exposure structures.Exposure) []structures.Check {
	if f.RiskCategory = 4; len(exposure.Earthquakes) == 0 {
		exposure.Earthquakes = []structures.Earthquake{{
			Scenario: structures.Static, Missing: "its resistance to shaking is not known: the study has no earthquake",
		}}
	}
	return f.Assess(exposure).Checks
}

// check compares the surface PGA with that at which one such building in ten passes its limit. With no
// risk category, it passes only as category 4 would, and fails only as any would.
func (f Frame) check(e structures.Earthquake) structures.Check {
	r := f.resistance(e.Magnitude)
	c := structures.Check{Name: shakingCheck, Scenario: e.Scenario, Clause: r.clause, Unit: "g", Screening: true}
	if e.Missing != "" {
		return c.Unassessed(e.Missing)
	}
	usable := f.RiskCategory == 0 || f.RiskCategory == 4
	limit, state := r.Complete, "complete"
	if usable {
		limit, state = r.Extensive, "extensive"
	}
	c.Assumptions = append(r.assumptions, fmt.Sprintf("the capacity is the PGA at which one such building in ten has %s damage", state))
	c.Collapse = e.SurfacePGA >= r.Complete
	judged := c.Compare(e.SurfacePGA, fractile(r.Spread)*limit)
	switch {
	case judged.Status == structures.Pass && f.tooTall() && f.undescribed().check(e).Status != structures.Pass:
		if f.Storeys == 0 {
			return judged.Unassessed("the inventory gives no storeys")
		}
		return judged.Unassessed("Hazus's light timber frame has two storeys at most, and the inventory gives no shaking_curves")
	case judged.Status != structures.Fail:
	case r.missing != "":
		c.Collapse, c.Assumptions = false, nil
		return c.Unassessed(r.missing)
	case f.RiskCategory == 0 && e.SurfacePGA <= fractile(r.Spread)*r.Complete:
		return judged.Unassessed("it would stand but may not stay usable, as category 4 must, and the inventory gives no risk_category")
	default:
		judged.Reason = f.remedy()
	}
	return judged
}

// Outlasts reports whether an asset's checks show that it passes in every earthquake, of which there is one at least.
func Outlasts(checks []structures.Check) (shown bool) {
	for _, c := range checks {
		if c.Name == shakingCheck {
			if shown = c.Status == structures.Pass; !shown {
				break
			}
		}
	}
	return shown
}

// Wrecked reports whether a check says that an earthquake destroys most such buildings.
func Wrecked(c structures.Check) bool {
	return c.Name == shakingCheck && c.Status == structures.Fail && c.Collapse
}

// remedy names the datum that could overturn a failure.
func (f Frame) remedy() string {
	switch {
	case f.Curves != nil || f.designed():
		return ""
	case f.DesignBaseShear > 0:
		return cmp.Or(f.Doubt(), "its design base shear does not count, as the inventory gives no weight_kn")
	case f.CodeLevel == "":
		return "it is taken as pre-code, as the inventory gives no code_level or design_base_shear_kn"
	}
	return "it is taken as the weakest of its kind, as the inventory gives no design_base_shear_kn"
}

// Fragility returns the curves against the surface PGA on firm ground, for the longest of the earthquakes.
// Moderate, extensive and complete damage are degrees II, III and IV.
func (f Frame) Fragility(exposure structures.Exposure, _ structures.Sampler) []structures.Fragility {
	if len(exposure.Earthquakes) == 0 {
		return nil
	}
	longest := exposure.Earthquakes[0].Magnitude
	for _, e := range exposure.Earthquakes {
		if endurance(e.Magnitude) < endurance(longest) {
			longest = e.Magnitude
		}
	}
	r := f.resistance(longest)
	curves := structures.Fragility{Intensity: structures.SurfacePGA, Missing: cmp.Or(r.missing, f.capDoubt())}
	if curves.Missing != "" {
		return []structures.Fragility{curves}
	}
	curves.Assumptions, curves.Levels, curves.Exceedance = r.assumptions, []float64{0}, [][3]float64{{}}
	for pga := 0.01; pga < 6; pga *= 1.08 {
		var chance [3]float64
		for state, median := range (medians{r.Moderate, r.Extensive, r.Complete}) {
			chance[state] = distuv.UnitNormal.CDF(math.Log(pga/median) / r.Spread)
		}
		curves.Levels, curves.Exceedance = append(curves.Levels, pga), append(curves.Exceedance, chance)
	}
	return []structures.Fragility{curves}
}
