package dolphin

import (
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
)

// A dolphin can be the worse for stronger materials. Stronger steel has a worse section class, and so
// less ductility; stiffer soil absorbs less energy and draws more force. This file warns of both.
const (
	// strongestSteel is the greatest multiple of the yield strength that is tried.
	strongestSteel = 2
	// stiffSoil multiplies the soil's resistance, for its upper bound.
	stiffSoil = 2
	// wideMargin is the ratio up to which a check passes with either, and is not tried again. A wall that
	// has just become class 4 keeps about 0.8 of its force, and so 0.64 of its energy.
	wideMargin = 0.6
)

// helpedBySoftness names the checks that a more flexible dolphin can pass more easily.
var helpedBySoftness = []string{"berthing_energy", "abnormal_berthing", "seismic_displacement", "debris_impact"}

// A whatIf changes how a copy of a section is analysed.
type whatIf struct {
	brittle   bool // nothing counts past the elastic limit
	stiffSoil bool
}

// counterpart returns the check that answers the same question as c.
func (r *review) counterpart(c structures.Check) structures.Check {
	if i := slices.IndexFunc(r.Checks, func(own structures.Check) bool { return own.Name == c.Name && own.Scenario == c.Scenario }); i >= 0 {
		return r.Checks[i]
	}
	return structures.Check{}
}

func narrow(c structures.Check) bool { return c.Ratio == nil || *c.Ratio > wideMargin }

// retry checks a changed section, warns of each of the suspects that it fails, and returns the others.
func (r *review) retry(changed *Section, exposure structures.Exposure, suspects []int, change string) []int {
	exposure.Tsunamis = slices.DeleteFunc(slices.Clone(exposure.Tsunamis), func(t structures.Tsunami) bool {
		return !slices.ContainsFunc(suspects, func(i int) bool { return r.Checks[i].Scenario == t.Scenario })
	})
	other := changed.review(exposure)
	return slices.DeleteFunc(suspects, func(i int) bool {
		c := r.Checks[i]
		if other.counterpart(c).Status != structures.Fail {
			return false
		}
		warning := fmt.Sprintf("%s (%s) passes, but would fail with %s", c.Name, c.Scenario, change)
		r.note(i, warning)
		r.details.Warnings = append(r.details.Warnings, warning)
		return true
	})
}

// warnOfSteel tries each strength at which the section class worsens: from there on, strength helps again.
func (r *review) warnOfSteel(exposure structures.Exposure) {
	if r.details.Pushover == nil || r.details.Tube.Class == 4 {
		return
	}
	brittle := *r.Section
	brittle.whatIf.brittle = true
	bound := brittle.review(exposure) // from the same pushovers
	var suspects []int
	for i, c := range r.Checks {
		if c.Status != structures.Pass {
			continue
		}
		if c.Name == "berthing_deflection" { // it fails where the dolphin gives way before it stops the ship
			c.Name = "berthing_energy"
		}
		if narrow(bound.counterpart(c)) {
			suspects = append(suspects, i)
		}
	}
	class, stronger := r.details.Tube.Class, *r.Section
	for factor := 1.01; factor <= strongestSteel && len(suspects) > 0; factor *= 1.01 {
		stronger.Group, _ = vary(r.Group, pile.Conditions{}, yieldStrength, factor)
		if worse := stronger.Pile.TubeAt(r.details.Pushover.Limit.MomentDepth).Class; worse > class {
			class = worse
			suspects = r.retry(&stronger, exposure, suspects, fmt.Sprintf(
				"stronger steel: %.0f %% more yield strength makes the section class %d. Steel is often stronger than its grade; check the mill certificates",
				100*(factor-1), class))
		}
	}
}

// warnOfSoil tries the upper bound of the soil, and names the exception in every check that has it.
func (r *review) warnOfSoil(exposure structures.Exposure) {
	var suspects []int
	for i, c := range r.Checks {
		if c.Ratio == nil || !slices.Contains(helpedBySoftness, c.Name) {
			continue
		}
		r.note(i, "Softer soil or a more flexible pile can lower this ratio, so a low estimate of either is not on the safe side.")
		if c.Scenario != structures.Static {
			r.note(i, "A heavier deck sways more slowly, which can lower this ratio too; check the lightest deck as well as the heaviest.")
		}
		if c.Status == structures.Pass && narrow(c) {
			suspects = append(suspects, i)
		}
	}
	if stiff := *r.Section; len(suspects) > 0 {
		stiff.whatIf.stiffSoil = true
		r.retry(&stiff, exposure, suspects, "soil of twice the resistance; check the stiffest credible soil")
	}
}
