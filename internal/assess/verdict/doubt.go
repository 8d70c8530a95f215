package verdict

import (
	"slices"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A Doubt says why a structure may fare worse in a scenario than its exposure shows. Nothing then passes.
type Doubt struct {
	Scenario string `json:"scenario"`
	Reason   string `json:"reason"`
	// Loads is set if a load that does not arise may yet do so.
	Loads bool `json:"loads,omitempty"`
	// Failures is set if the exposure may also be far too harsh, so that nothing fails either.
	Failures bool `json:"failures,omitempty"`
	// Noted is set if the verdicts stand, and only carry the reason.
	Noted bool `json:"noted,omitempty"`
}

// Shaken makes the checks of an asset that has no section, such as a building's in its earthquakes, and takes away
// the passes that its ground leaves open.
func (c Case) Shaken(asset *result.Asset, check func(structures.Exposure) []structures.Check) []structures.Check {
	c.Doubts = doubtsOf(structures.Exposure{}, asset)
	for i := range c.Doubts {
		c.Doubts[i].Failures = false
	}
	checks := check(c.Exposure)
	unproven := c.unproven(checks, check)
	return append(c.doubted(checks...), unproven...)
}

// doubtsOf returns those of a flow that is only a lower bound, of a missing design earthquake, and of ground that may liquefy.
func doubtsOf(exposure structures.Exposure, asset *result.Asset) (doubts []Doubt) {
	for _, t := range exposure.Tsunamis {
		if asset.Tsunami[t.Scenario].LowerBound {
			doubts = append(doubts, Doubt{Scenario: t.Scenario, Loads: true, Reason: "the true flow may be worse, for the tsunami left the terrain " +
				"while still wet or outlasted the simulation; widen the terrain or lengthen the simulation"})
		}
	}
	designed := slices.ContainsFunc(exposure.Earthquakes, func(e structures.Earthquake) bool { return e.Level > 1 })
	for _, c := range asset.Checks {
		for i := 0; c.Name == result.LevelsCheck && !designed && i < len(exposure.Tsunamis); i++ { // it would come first
			doubts = append(doubts, Doubt{Scenario: exposure.Tsunamis[i].Scenario, Reason: c.Reason})
		}
		shaking := asset.Earthquake[c.Scenario]
		if c.Name != result.LiquefactionCheck || !c.Open() || shaking.Liquefaction == nil {
			continue
		}
		// Under a site that is only a soil class, the codes' checks are all that was asked for. The risk is unknown all the same.
		d := Doubt{Scenario: c.Scenario, Reason: "the ground may liquefy, since " + c.Reason, Noted: shaking.Site != "" && shaking.Method == result.BySoilClass}
		for _, t := range exposure.Tsunamis { // the earthquake comes first
			doubts = append(doubts, Doubt{Scenario: t.Scenario, Reason: d.Reason, Noted: d.Noted})
		}
		d.Failures = shaking.Liquefaction.Short // the shaking is that of the worst ground that might lie below
		doubts = append(doubts, d)
	}
	return doubts
}

// doubted returns checks without the verdicts that the case's doubts leave open. They keep their demand and capacity.
func (c Case) doubted(checks ...structures.Check) []structures.Check {
	for _, d := range c.Doubts {
		for i, check := range checks {
			switch {
			case check.Scenario != d.Scenario || check.Status == structures.NotAssessed:
			case !d.Noted && (check.Status == structures.Pass || check.Status == structures.Fail && d.Failures || check.Status == structures.NotApplicable && d.Loads):
				checks[i] = check.Unassessed(d.Reason)
			case !slices.Contains(check.Assumptions, d.Reason):
				checks[i].Assumptions = append(slices.Clip(check.Assumptions), d.Reason)
			}
		}
	}
	return checks
}

// doubtDamage forgets each degree that a doubt could raise, or that only a harsh bound gave.
func (c Case) doubtDamage(damage []structures.Damage) {
	for _, d := range c.Doubts {
		for i, found := range damage {
			if found.Scenario == d.Scenario && !d.Noted && (found.Degree == structures.Serviceable || d.Failures) {
				damage[i] = structures.Damage{Scenario: found.Scenario, Allowed: found.Allowed, Method: d.Reason}
			}
		}
	}
}

func (c Case) inDoubt(scenario string) bool {
	return slices.ContainsFunc(c.Doubts, func(d Doubt) bool { return d.Scenario == scenario })
}
