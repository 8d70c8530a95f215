package verdict

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/reliability"
)

// A Reliability is a structure's chance of failure at rest, or given one earthquake.
type Reliability struct {
	Scenario string  `json:"scenario"`
	Target   float64 `json:"target_beta,omitempty"`
	// NotAssessed says why there is no result.
	NotAssessed string `json:"not_assessed,omitempty"`
	// UpperBound is set where the true β may be lower: the ground liquefies or may do so, or a mode lacks its data.
	UpperBound bool `json:"upper_bound,omitempty"`
	*reliability.Result
}

const liquefied = "the ground liquefies, and the limit states do not hold on it"

// ReliabilityIn returns the reliability in an earthquake, or at rest if that is nil.
func (c Case) ReliabilityIn(ctx context.Context, e *structures.Earthquake) Reliability {
	r := Reliability{Scenario: scenarioOf(e), Target: c.Reliability.Targets[scenarioOf(e)]}
	if e != nil && e.Missing == "" && e.Liquefies {
		if r.Target > 0 { // what misses its target on firm ground misses it here
			if firm := c.ReliabilityIn(ctx, new(onFirmGround(*e))); firm.Check().Status == structures.Fail {
				firm.UpperBound = true
				return firm
			}
		}
		r.NotAssessed = liquefied
		return r
	}
	var err error
	broke := guard(func() {
		var states structures.LimitStates
		if states, err = limitStates(c.Section.Section, e); err == nil {
			r.Result, err = c.Reliability.Analyze(ctx, states, r.Target)
		}
	})
	if err := cmp.Or(broke, err); err != nil {
		r.NotAssessed = err.Error()
	}
	return r
}

func scenarioOf(e *structures.Earthquake) string {
	if e == nil {
		return structures.Static
	}
	return e.Scenario
}

func limitStates(section structures.Section, e *structures.Earthquake) (structures.LimitStates, error) {
	uncertain, ok := section.(structures.Uncertain)
	switch {
	case !ok:
		return structures.LimitStates{}, errors.New("this kind of structure has no limit states")
	case e != nil && e.Missing != "":
		return structures.LimitStates{}, errors.New(e.Missing)
	}
	return uncertain.LimitStates(e)
}

// addReliability adds a check for each scenario that has a target, and with all set, every scenario's workings.
func (c Case) addReliability(ctx context.Context, o *Outcome, all bool) {
	scenarios := []*structures.Earthquake{nil}
	for _, e := range c.Exposure.Earthquakes {
		scenarios = append(scenarios, &e)
	}
	var results []Reliability
	sectionOnly := *o
	for _, e := range scenarios {
		if !all && c.Reliability.Targets[scenarioOf(e)] == 0 {
			continue
		}
		r := c.ReliabilityIn(ctx, e)
		if r.Target > 0 {
			o.Checks = append(o.Checks, c.doubted(sectionOnly.reconcile(r.Check()))...)
		}
		r.UpperBound = r.UpperBound || r.Result != nil && (c.inDoubt(r.Scenario) || sectionOnly.gapAtRest() >= 0)
		results = append(results, r)
		if r.Result != nil {
			o.Variables = append(o.Variables, names(r.Variables)...)
		}
	}
	o.Fault = fault(o.Fault, guard(func() { o.keep(ReliabilityDetails, results) }))
}

// reconcile holds a check of reliability to the section's own checks. It fails where the structure is lost,
// and cannot pass where a mode at rest lacks its data, since the limit states then leave that mode out.
func (o Outcome) reconcile(check structures.Check) structures.Check {
	if gap := o.gapAtRest(); check.Status == structures.Pass && gap >= 0 {
		check = check.Unassessed(o.Checks[gap].Reason)
	}
	if check.Status == structures.NotAssessed && (o.collapses(check.Scenario) || o.collapses(structures.Static)) {
		return check.Failed("the structure collapses")
	}
	return check
}

// gapAtRest returns the index of a required check at rest that is not assessed, or −1.
func (o Outcome) gapAtRest() int {
	return slices.IndexFunc(o.Checks, func(c structures.Check) bool {
		return c.Scenario == structures.Static && c.Open()
	})
}

func names(variables []structures.Variable) []string {
	var names []string
	for _, v := range variables {
		names = append(names, v.Name)
	}
	return names
}

// Check compares the system's β with its target.
func (r Reliability) Check() structures.Check {
	check := structures.Check{Name: "reliability", Scenario: r.Scenario, Clause: "Code 889, eq. 8-10"}
	if r.Result == nil {
		return check.Unassessed(r.NotAssessed)
	}
	check.Assumptions = []string{fmt.Sprintf("The chance of failing in any mode is %.2g; %d of %d trials failed. The demand is the target β, and the capacity the structure's.",
		r.Probability, r.MonteCarlo.Failures, r.Trials)}
	if r.UpperBound {
		check.Assumptions = append(check.Assumptions, "The ground liquefies. This β is that on firm ground, and the true one is lower.")
	}
	switch {
	case r.Beta <= 0:
		return check.Failed(fmt.Sprintf("it is more likely to fail than not (β = %.2f)", r.Beta))
	case !r.Settles(r.Target):
		return check.Unassessed("the trials are too few to tell whether the target is met; raise reliability.trials")
	}
	return check.Compare(r.Target, r.Beta)
}
