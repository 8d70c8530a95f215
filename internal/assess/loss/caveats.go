package loss

import (
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// caveats returns what an asset's fragility in one hazard may leave out.
func (p *pricer) caveats(name string, asset *result.Asset) (caveats []string) {
	if slices.ContainsFunc(asset.Checks, func(c structures.Check) bool {
		return c.Scenario == structures.Static && c.Status == structures.Fail
	}) {
		caveats = append(caveats, "it fails a check at rest, and only its damage in earthquakes and tsunamis is counted")
	}
	if name == result.Tsunami && asset.Section == "" && slices.ContainsFunc(asset.Checks, func(c structures.Check) bool {
		return c.Status == structures.Fail && c.Name != "collapse_probability" && p.hazardIn(c.Scenario) == name
	}) {
		caveats = append(caveats, "it fails a check of its own in a tsunami, which the curves of its construction do not allow for")
	}
	modes := p.unassessed(name, asset.Checks)
	if len(modes) > 0 {
		caveats = append(caveats, "these checks are not assessed: "+strings.Join(modes, ", "))
	}
	if name == result.Earthquake && !slices.Contains(modes, "liquefaction") && p.mayLiquefyUnseen(asset) {
		caveats = append(caveats, "liquefaction is not ruled out; give its site a boring with spt_n, or liquefiable: false")
	}
	return caveats
}

// mayLiquefyUnseen reports whether neither a boring nor the study's own word covers an asset's ground.
func (p *pricer) mayLiquefyUnseen(asset *result.Asset) bool {
	for _, shaking := range asset.Earthquake {
		l, liquefiable := shaking.Liquefaction, p.study.Sites[shaking.Site].Liquefiable
		if l != nil && l.Status == result.LiquefactionNotAssessed && (liquefiable == nil || *liquefiable) {
			return true
		}
	}
	return false
}

// unassessed names the required checks that are not assessed, in one hazard or at rest.
func (p *pricer) unassessed(name string, checks []structures.Check) (modes []string) {
	for _, c := range checks {
		if in := p.hazardIn(c.Scenario); c.Open() && (in == name || in == "") && !slices.Contains(modes, c.Name) {
			modes = append(modes, c.Name)
		}
	}
	return modes
}

// hazardIn returns the hazard of a scenario, or "" for the structure at rest.
func (p *pricer) hazardIn(scenario string) string {
	if i := slices.IndexFunc(p.run.Scenarios, func(s result.Scenario) bool { return s.Name == scenario }); i >= 0 {
		return p.run.Scenarios[i].Hazard
	}
	return ""
}
