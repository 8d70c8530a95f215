package law

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A reading is one result of a run, on a scale on which more is worse.
type reading struct {
	text string
	// reason is that of the check that governs a risk.
	reason string
	value  float64
	// level is the verdict's, where there is one. A verdict that passes is below failing.
	level int
	// unknown is set if the result is not assessed, or may be worse than it says.
	unknown bool
	// unmeasured is set if the level is all that is known.
	unmeasured bool
	// slack is a difference in value that is too small to count, and marginal is set where so little would lower the level.
	slack    float64
	marginal bool
}

const (
	failing    = 2
	collapsing = 3
	// tolerance is the share by which a search for a slip, a solver's grid or a sample of trials may move a result.
	tolerance = 0.03
	// brinkTolerance is that of the loss of a structure that may fail at rest. That chance is most of its loss, and
	// moves some fifteen times as much as the factor of safety that a search finds.
	brinkTolerance = 0.1
)

// An outcome holds every reading of a run, by a name such as "Q: check sliding in level-1".
type outcome map[string]reading

// The run is read through its public JSON, as a user's program would read it.
type assetJSON struct {
	result.Asset
	Details struct {
		Damage      []structures.Damage
		Fragility   []structures.Fragility
		Reliability []struct {
			Scenario   string
			Beta       *float64
			UpperBound bool `json:"upper_bound"`
		}
		Loss struct {
			Status  string
			Hazards map[string]struct {
				Loss *float64 `json:"annual_loss"`
			}
		}
	} `json:"details"`
}

type evacuationJSON struct {
	Scenario string
	People   float64
	Refuges  []struct{ ID, Status string }
	Totals   []struct {
		Speed     float64 `json:"speed_m_s"`
		Outside   float64
		DryGround float64 `json:"reach_dry_ground"`
		Refuge    float64 `json:"reach_refuge"`
	}
	Speed float64 `json:"speed_m_s"`
}

func outcomeOf(run *result.Run) (outcome, error) {
	var assets []assetJSON
	var evacuations []evacuationJSON
	encoded, err := json.Marshal(run.Assets)
	if err == nil {
		err = json.Unmarshal(encoded, &assets)
	}
	if document := run.Documents["evacuation"]; err == nil && document != nil {
		err = json.Unmarshal(document, &evacuations)
	}
	o := outcome{}
	for _, a := range assets {
		o.addRisk(a)
		o.addChecks(a)
		o.addWorkings(a)
	}
	for _, e := range evacuations {
		o.addEvacuation(e)
	}
	return o, err
}

func (o outcome) addRisk(a assetJSON) {
	r := reading{text: string(a.Risk), unmeasured: true, level: slices.Index([]structures.Risk{structures.Low, structures.Moderate, structures.High, structures.Severe}, a.Risk)}
	r.unknown = r.level < 0 || slices.ContainsFunc(a.Checks, structures.Check.Open)
	if g := a.Governing; g != nil {
		r.text += fmt.Sprintf(" by %s in %s", g.Name, g.Scenario)
		r.reason = g.Reason
		r.marginal = g.Ratio != nil && (justOver(*g.Ratio, 1) || justOver(*g.Ratio, 0.8))
	}
	o[a.ID+": risk"] = r
}

func justOver(ratio, limit float64) bool { return ratio >= limit && ratio < limit*(1+tolerance) }

// addChecks reads the worst of the checks that share a name and a scenario, since the part that governs may change.
func (o outcome) addChecks(a assetJSON) {
	for _, c := range a.Checks {
		name := fmt.Sprintf("%s: check %s in %s", a.ID, c.Name, c.Scenario)
		r, seen := o[name]
		this := reading{text: fmt.Sprintf("%s (%s)", c.Status, c.Reason), slack: 0.02, unmeasured: c.Ratio == nil && c.Status != structures.NotApplicable}
		if c.Ratio != nil {
			this.text, this.value, this.marginal = fmt.Sprintf("%s at %.3f", c.Status, *c.Ratio), *c.Ratio, justOver(*c.Ratio, 1)
		}
		if c.Status == structures.Fail {
			if this.level = failing; c.Collapse {
				this.level, this.text = collapsing, this.text+", a collapse"
			}
		}
		if !seen || this.level > r.level || this.level == r.level && !r.unmeasured && (this.unmeasured || this.value > r.value) {
			this.unknown, r = r.unknown, this
		}
		r.unknown = r.unknown || c.Open()
		o[name] = r
	}
}

func (o outcome) addWorkings(a assetJSON) {
	number := func(name string, value *float64, sign, slack float64, unknown bool) {
		r := reading{text: "not known", unknown: true, unmeasured: true}
		if value != nil {
			r = reading{text: fmt.Sprintf("%.4g", *value), value: sign * *value, slack: slack, unknown: unknown}
		}
		o[a.ID+": "+name] = r
	}
	for scenario, flow := range a.Tsunami {
		number("depth in "+scenario, flow.Depth, 1, 0.05, flow.LowerBound)
	}
	for _, r := range a.Details.Reliability {
		if r.Beta != nil { // beyond these ends a β is an extrapolation, and changes no decision
			number("beta in "+r.Scenario, new(max(-2, min(*r.Beta, 5))), -1, 0.15, r.UpperBound)
		}
	}
	brink := slices.ContainsFunc(a.Details.Fragility, func(f structures.Fragility) bool {
		return f.Intensity == structures.SurfacePGA && len(f.Exceedance) > 0 && f.Exceedance[0][2] > 0.01 && f.Exceedance[0][2] < 1
	})
	for hazard, part := range a.Details.Loss.Hazards {
		slack := 20.0
		if brink && part.Loss != nil && hazard == result.Earthquake {
			slack += brinkTolerance * *part.Loss
		}
		number("loss by "+hazard, part.Loss, 1, slack, a.Details.Loss.Status != "assessed")
	}
	for _, d := range a.Details.Damage {
		if d.Degree > 0 {
			open := slices.ContainsFunc(a.Checks, func(c structures.Check) bool {
				return c.Open() && (c.Scenario == d.Scenario || c.Scenario == structures.Static)
			})
			o[a.ID+": damage in "+d.Scenario] = reading{text: "degree " + d.Degree.String(), level: int(d.Degree), unmeasured: true, unknown: open}
		}
	}
}

func (o outcome) addEvacuation(e evacuationJSON) {
	levels := map[string]int{"designated": 1, "verified": 1, "unfit": failing}
	for _, r := range e.Refuges {
		o[r.ID+": refuge in "+e.Scenario] = reading{text: r.Status, level: levels[r.Status], unmeasured: true, unknown: r.Status == "unverified" || r.Status == "not_assessed"}
	}
	for _, t := range e.Totals {
		if saved := t.Outside + t.DryGround + t.Refuge; t.Speed == e.Speed {
			o["people saved in "+e.Scenario] = reading{text: fmt.Sprintf("%.0f of %.0f", saved, e.People), value: -saved, slack: 1}
		}
	}
}

// improvements returns, by name, each result that reads better in the worse study. Where that study has
// lost a datum, a result that says that it is not known may fall, and a failure need only stay one.
func improvements(mild, worse outcome, forgets bool) map[string]string {
	found := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(mild)) {
		was := mild[name]
		is, still := worse[name]
		if asset, scenario, isDamage := strings.Cut(name, ": damage"); isDamage && is.level == was.level-1 {
			was.marginal = wavers(mild, worse, asset+": check", scenario)
		}
		if still && improves(was, is, forgets) {
			found[name] = was.text + " → " + is.text
		} else if !still && !forgets && was.level >= failing && was.text != "unfit" { // an unfit refuge may be no candidate at all
			found[name] = was.text + " → nothing"
		}
	}
	return found
}

// wavers reports whether some of an asset's checks in a scenario fall by too little to count, which may yet
// take its damage across the limit between two degrees.
func wavers(mild, worse outcome, asset, scenario string) bool {
	for name, was := range mild {
		if is := worse[name]; strings.HasPrefix(name, asset) && strings.HasSuffix(name, scenario) && !is.unmeasured && is.value < was.value && !improves(was, is, false) {
			return true
		}
	}
	return false
}

func improves(was, is reading, forgets bool) bool {
	switch {
	case is.unknown && (forgets || was.level < failing && is.unmeasured):
		return false
	case forgets && is.level >= failing && !is.unmeasured: // the risk class shows whether a collapse was lost
		return false
	case is.level < was.level:
		return !was.marginal
	case was.unknown && was.unmeasured && was.level < 1 && !is.unknown && is.level < failing:
		if strings.HasPrefix(is.text, string(structures.NotAssessed)) {
			return false // the check has become optional, and the risk class shows whether that matters
		}
		return was.text != "not known" || is.value == 0 // a number may take the place of none, but not a clean bill
	case was.unmeasured || is.unmeasured || is.level > was.level:
		return false
	}
	return is.value < was.value-max(was.slack, tolerance*max(was.value, -was.value))
}
