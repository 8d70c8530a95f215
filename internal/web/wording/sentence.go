package wording

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// Sentence says in plain words what happens to an asset, and what is missing if that is not known. It
// follows the asset's risk and governing check, and speaks of passing only where the risk is low or moderate.
func (c Catalogue) Sentence(asset *result.Asset, scenarios []result.Scenario) string {
	check := asset.Governing
	depth, flood := deepest(asset, scenarios)
	water := []string{"depth", c.depth(depth), "flood", c.Scenario(flood)}
	switch {
	case check != nil && check.Status == structures.Fail:
		sentence := c.failure(*check, scenarios)
		open := slices.IndexFunc(asset.Checks, structures.Check.Open)
		if open < 0 || asset.Risk == structures.Severe {
			return sentence
		}
		return c.Text("sentence.may_be_worse", append(c.about(asset.Checks[open], scenarios), "sentence", sentence)...)
	case asset.Risk != structures.Low && asset.Risk != structures.Moderate || check == nil:
		sentence := c.Text("sentence.unchecked")
		if depth > 0 {
			sentence = c.Text("sentence.unknown_flooded", water...)
		} else if check != nil {
			sentence = c.Text("sentence.unknown", c.about(*check, scenarios)...)
		}
		if check == nil || check.Reason == "" {
			return sentence
		}
		return c.Text("sentence.because", "sentence", sentence, "reason", c.Phrase(check.Reason))
	}
	if byChecks, _ := structures.Classify(asset.Checks, false); byChecks == structures.Moderate && check.Ratio != nil {
		return c.Text("sentence.narrow", append(c.about(*check, scenarios), "percent", c.Number(*check.Ratio*100, 0))...)
	}
	rarer := 0.0
	for _, flow := range asset.Tsunami {
		if flow.RarerDepth != nil {
			rarer = max(rarer, *flow.RarerDepth)
		}
	}
	switch {
	case depth > 0:
		return c.Text("sentence.flooded", water...)
	case rarer > 0:
		return c.Text("sentence.flooded_rarely", "depth", c.depth(rarer))
	case slices.ContainsFunc(asset.Checks, func(k structures.Check) bool { return k.Status == structures.NotAssessed }):
		return c.Text("sentence.passes_those_made")
	case check.Status == structures.NotApplicable:
		return c.Text("sentence.unloaded")
	}
	return c.Text("sentence.passes")
}

func (c Catalogue) failure(check structures.Check, scenarios []result.Scenario) string {
	what, ok := c.texts["fails."+check.Name]
	if !ok {
		what = c.Text("sentence.fails_check", "check", c.Name("check", check.Name))
	}
	pairs := []string{"what", what, "when", c.when(check.Scenario, scenarios)}
	switch {
	case check.Ratio == nil:
		return c.Text("sentence.fails", pairs...)
	case check.Unit == "m" && check.Demand != nil && check.Capacity != nil:
		return c.Text("sentence.fails_by_length", append(pairs, "demand", c.Number(*check.Demand, 2), "capacity", c.Number(*check.Capacity, 2))...)
	}
	// A failing ratio must not round to 1.00.
	return c.Text("sentence.fails_by_ratio", append(pairs, "ratio", c.Number(max(*check.Ratio, 1.01), 2))...)
}

// depth rounds up, so that shallow water does not read as none.
func (c Catalogue) depth(metres float64) string { return c.Number(math.Ceil(metres*10-1e-6)/10, 1) }

// about returns the values that name a check in a sentence.
func (c Catalogue) about(check structures.Check, scenarios []result.Scenario) []string {
	return []string{"check", c.Name("check", check.Name), "when", c.when(check.Scenario, scenarios)}
}

func (c Catalogue) when(name string, scenarios []result.Scenario) string {
	if name == structures.Static {
		return c.Text("sentence.at_rest")
	}
	scenario := result.Scenario{Name: name}
	if i := slices.IndexFunc(scenarios, func(s result.Scenario) bool { return s.Name == name }); i >= 0 {
		scenario = scenarios[i]
	}
	return c.Text("sentence.during", "scenario", c.Scenario(scenario))
}

// deepest returns the greatest depth of water at an asset, and the tsunami that brings it.
func deepest(asset *result.Asset, scenarios []result.Scenario) (depth float64, flood result.Scenario) {
	for _, s := range scenarios {
		if flow := asset.Tsunami[s.Name]; flow.Wet() && *flow.Depth > depth {
			depth, flood = *flow.Depth, s
		}
	}
	return depth, flood
}
