package verdict

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/reliability"
)

// A Reliability is a structure's chance of failure at rest, or given one earthquake.
type Reliability struct {
	Scenario string  `json:"scenario"`
	Target   float64 `json:"target_beta,omitempty"`
	// NotAssessed says why there is no result.
	NotAssessed string `json:"not_assessed,omitempty"`
	*reliability.Result
}

// ReliabilityIn returns the reliability in an earthquake, or at rest if that is nil.
func (c Case) ReliabilityIn(ctx context.Context, e *structures.Earthquake) Reliability {
	r := Reliability{Scenario: scenarioOf(e), Target: c.Reliability.Targets[scenarioOf(e)]}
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
	case e != nil && e.Liquefies:
		return structures.LimitStates{}, errors.New("the ground liquefies, and the limit states do not hold on it")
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
	for _, e := range scenarios {
		if !all && c.Reliability.Targets[scenarioOf(e)] == 0 {
			continue
		}
		r := c.ReliabilityIn(ctx, e)
		if results = append(results, r); r.Target > 0 {
			o.Checks = append(o.Checks, r.Check())
		}
		if r.Result != nil {
			o.Variables = append(o.Variables, names(r.Variables)...)
		}
	}
	o.Fault = fault(o.Fault, guard(func() { o.keep(ReliabilityDetails, results) }))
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
	switch {
	case r.Beta <= 0:
		return check.Failed(fmt.Sprintf("it is more likely to fail than not (β = %.2f)", r.Beta))
	case r.Method == "monte_carlo" && r.Beta < r.Target && reliability.Probability(r.Target) > r.MonteCarlo.Interval[0]:
		return check.Unassessed("the trials are too few to tell whether the target is met; raise reliability.trials")
	}
	return check.Compare(r.Target, r.Beta)
}
