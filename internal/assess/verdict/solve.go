package verdict

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/structures"
)

// The names of the workings that an outcome gives an asset.
const (
	StructureDetails   = "structure"
	DamageDetails      = "damage"
	ReliabilityDetails = "reliability"
	FragilityDetails   = "fragility"
)

// stability stands in for all of a structure's checks where none can be made.
var stability = structures.Check{Name: "stability", Scenario: structures.Static, Clause: "Code 889"}

// A Case is all that a structure's outcome depends on.
type Case struct {
	Section  study.Section       `json:"section"`
	Exposure structures.Exposure `json:"exposure"`
	// LiquefactionPGA is the surface PGA at which the ground liquefies, if a boring says.
	LiquefactionPGA *float64          `json:"liquefaction_pga_g,omitempty"`
	Reliability     study.Reliability `json:"reliability,omitzero"`
	Doubts          []Doubt           `json:"doubts,omitempty"`
	// Harder holds the earthquakes as a boring might show them, where the site has none.
	Harder []structures.Earthquake `json:"harder,omitempty"`
	// Outdated names the scenarios whose dynamic analysis was of the structure before a change.
	Outdated []string `json:"outdated,omitempty"`
	// Motions names each earthquake's motions while they are packed away.
	Motions []string `json:"motions,omitempty"`
}

// Changed returns the case with another section. The user's dynamic analyses do not hold for it, and
// nor may a simpler method overrule them, so their scenarios are left not assessed.
func (c Case) Changed(section study.Section) Case {
	c.Section, c.Exposure.Earthquakes = section, slices.Clone(c.Exposure.Earthquakes)
	for i := range c.Exposure.Earthquakes {
		if e := &c.Exposure.Earthquakes[i]; e.Analysis != nil {
			c.Outdated, e.Analysis = append(slices.Clip(c.Outdated), e.Scenario), nil
		}
	}
	return c
}

// An Outcome is a solved case.
type Outcome struct {
	Checks []structures.Check `json:"checks"`
	// Details holds the workings by the names that they have in an asset.
	Details map[string]json.RawMessage `json:"details,omitempty"`
	// Variables names the random variables that were used.
	Variables []string `json:"variables,omitempty"`
	// Fault says what went wrong in the calculation, if anything did.
	Fault string `json:"fault,omitempty"`
	// Warnings says what a reader of the checks alone could miss.
	Warnings []string `json:"warnings,omitempty"`

	damage []structures.Damage
}

// degree returns the damage in a scenario, or 0 if it is not known.
func (o Outcome) degree(scenario string) structures.Degree {
	if i := slices.IndexFunc(o.damage, func(d structures.Damage) bool { return d.Scenario == scenario }); i >= 0 {
		return o.damage[i].Degree
	}
	return 0
}

// collapses reports whether the checks find the structure lost in a scenario.
func (o Outcome) collapses(scenario string) bool {
	return o.degree(scenario) == structures.Collapsed || slices.ContainsFunc(o.Checks, func(c structures.Check) bool {
		return c.Scenario == scenario && c.Status == structures.Fail && c.Collapse
	})
}

// A cautious set of workings has warnings for the run.
type cautious interface{ Cautions() []string }

// Check makes the structure's checks alone. If a calculation breaks down, the structure is not assessed.
func (c Case) Check(ctx context.Context) Outcome {
	o := c.assess()
	c.addReliability(ctx, &o, false)
	return o
}

// Solve adds the reliability in every scenario, and the fragility curves, to the checks.
func (c Case) Solve(ctx context.Context) Outcome {
	o := c.assess()
	c.addReliability(ctx, &o, true)
	curves, variables := c.fragility(o)
	o.Variables = append(o.Variables, variables...)
	o.Fault = fault(o.Fault, guard(func() { o.keep(FragilityDetails, curves) }))
	return o
}

func (c Case) assess() Outcome {
	o := Outcome{Details: map[string]json.RawMessage{}}
	if err := guard(func() {
		assessment := c.Section.Assess(c.Exposure)
		c.doubtDamage(assessment.Damage)
		unproven := c.unproven(assessment.Checks, func(e structures.Exposure) []structures.Check { return c.Section.Assess(e).Checks })
		o.Checks, o.damage = append(c.doubted(assessment.Checks...), unproven...), assessment.Damage
		if workings, ok := assessment.Details.(cautious); ok {
			o.Warnings = workings.Cautions()
		}
		o.keep(StructureDetails, assessment.Details)
		o.keep(DamageDetails, assessment.Damage)
	}); err != nil {
		o.Checks, o.Fault = append(o.Checks, stability.Unassessed(err.Error())), err.Error()
	}
	for _, scenario := range c.Outdated {
		check := structures.Check{Name: "dynamic_analysis", Scenario: scenario, Clause: "Code 889, table 7-5"}
		o.Checks = slices.DeleteFunc(o.Checks, func(old structures.Check) bool { return old.Name == check.Name && old.Scenario == scenario })
		o.Checks = append(o.Checks, check.Unassessed("the study's dynamic analysis governs, and is of the structure as it stands; repeat it"))
	}
	return o
}

// guard runs a calculation, and returns its panic as an error.
func guard(work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the calculation broke down (%v); check the section's values", cause)
		}
	}()
	work()
	return nil
}

// fault returns the first thing that went wrong.
func fault(earlier string, err error) string {
	if earlier != "" || err == nil {
		return earlier
	}
	return err.Error()
}

// keep adds workings. It panics on a number that is not finite, which casts doubt on the checks too.
func (o *Outcome) keep(name string, workings any) {
	encoded, err := json.Marshal(workings)
	if err != nil {
		panic(fmt.Errorf("its %s has a number that is not finite: %w", name, err))
	}
	if string(encoded) != "null" {
		o.Details[name] = encoded
	}
}
