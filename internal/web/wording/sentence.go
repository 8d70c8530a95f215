package wording

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// Sentence says in one plain sentence what happens to an asset. It follows the asset's risk and
// governing check, and speaks of passing only where the risk is low or moderate.
func (c Catalogue) Sentence(asset *result.Asset, scenarios []result.Scenario) string {
	check := asset.Governing
	depth, flood := deepest(asset, scenarios)
	water := []string{"depth", c.Number(math.Ceil(depth*10-1e-6)/10, 1), "flood", c.Scenario(flood)}
	switch {
	case check != nil && check.Status == structures.Fail:
		return c.failure(*check, scenarios)
	case asset.Risk != structures.Low && asset.Risk != structures.Moderate || check == nil:
		switch {
		case depth > 0:
			return c.Text("sentence.unknown_flooded", water...)
		case check == nil:
			return c.Text("sentence.unchecked")
		}
		return c.Text("sentence.unknown", "check", c.Name("check", check.Name), "when", c.when(check.Scenario, scenarios))
	}
	if byChecks, _ := structures.Classify(asset.Checks, false); byChecks == structures.Moderate && check.Ratio != nil {
		return c.Text("sentence.narrow", "check", c.Name("check", check.Name), "when", c.when(check.Scenario, scenarios),
			"percent", c.Number(*check.Ratio*100, 0))
	}
	switch {
	case depth > 0:
		return c.Text("sentence.flooded", water...)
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
