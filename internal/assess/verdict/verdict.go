// Package verdict checks each structure against the hazards at its place, and classes every asset's risk.
package verdict

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
)

// Structures checks every asset that a section can describe.
func Structures(ctx context.Context, s *study.Study, run *result.Run) error {
	var assets []*result.Asset
	var cases []Case
	packer := NewPacker()
	for i := range run.Assets {
		asset := &run.Assets[i]
		if !study.TakesSection(asset.Kind) {
			continue
		}
		if s.Sections[asset.Section].Section == nil {
			asset.Checks = append(asset.Checks, stability.Unassessed(fmt.Sprintf("the inventory gives this %s no section", asset.Kind)))
			continue
		}
		assets, cases = append(assets, asset), append(cases, packer.Pack(CaseOf(s, run.Scenarios, asset)))
	}
	outcomes, err := MapDistinct(ctx, structureJobs, "checking structures", packer.Library, cases)
	if err != nil {
		return err
	}
	used := map[string]bool{}
	for i, asset := range assets {
		outcomes[i].AddTo(asset)
		for _, name := range outcomes[i].Variables {
			used[name] = true
		}
		for _, warning := range outcomes[i].Warnings {
			run.Warnf("section %s: %s", asset.Section, warning)
		}
		if outcomes[i].Fault != "" {
			run.Warnf("section %s could not be assessed: %s", asset.Section, outcomes[i].Fault)
		}
	}
	warnUnused(run, s.Reliability, slices.Sorted(maps.Keys(used)))
	return nil
}

func warnUnused(run *result.Run, settings study.Reliability, used []string) {
	named := slices.Sorted(maps.Keys(settings.Spreads))
	for _, c := range settings.Correlations {
		named = append(named, c.Between[:]...)
	}
	for _, name := range named {
		if !slices.Contains(used, name) {
			run.Warnf("reliability names the variable %q, which no structure has%s", name, valid.Suggest(name, used))
		}
	}
}

// CaseOf returns the case of an asset that has a section.
func CaseOf(s *study.Study, scenarios []result.Scenario, asset *result.Asset) Case {
	c := Case{Section: s.Sections[asset.Section], Exposure: exposureOf(scenarios, asset), Reliability: s.Reliability}
	for i, e := range c.Exposure.Earthquakes {
		l := asset.Earthquake[e.Scenario].Liquefaction
		if l != nil && l.TriggerPGA != nil && (c.LiquefactionPGA == nil || *l.TriggerPGA < *c.LiquefactionPGA) {
			c.LiquefactionPGA = l.TriggerPGA
		}
		c.Exposure.Earthquakes[i].Analysis = s.Analysis(asset.ID, e.Scenario)
	}
	c.Doubts, c.Harder = doubtsOf(c.Exposure, asset), harder(c.Exposure, asset)
	return c
}

// AddTo gives an asset the outcome's checks and workings.
func (o Outcome) AddTo(asset *result.Asset) {
	var names []string
	for _, check := range o.Checks {
		if !slices.Contains(names, check.Name) {
			names = append(names, check.Name)
		}
	}
	asset.Checks = append(asset.Checks, o.Checks...)
	for name, workings := range o.Details {
		asset.Details[name] = workings
	}
	asset.Details[sectionChecks] = names
}

// sectionChecks is the detail that names the checks that came from an asset's section.
const sectionChecks = "section_checks"

// Unchecked returns a copy of an asset without the checks and workings of its section.
func Unchecked(asset result.Asset) result.Asset {
	names, _ := Detail[[]string](&asset, sectionChecks)
	asset.Checks = slices.DeleteFunc(slices.Clone(asset.Checks), func(c structures.Check) bool { return slices.Contains(names, c.Name) })
	asset.Details = maps.Clone(asset.Details)
	for _, name := range []string{StructureDetails, DamageDetails, ReliabilityDetails, FragilityDetails, sectionChecks} {
		delete(asset.Details, name)
	}
	return asset
}

// Detail returns some of an asset's workings, whether they are in memory or were read from the store.
func Detail[T any](asset *result.Asset, name string) (workings T, ok bool) {
	if encoded, isJSON := asset.Details[name].(json.RawMessage); isJSON {
		err := json.Unmarshal(encoded, &workings)
		return workings, err == nil
	}
	workings, ok = asset.Details[name].(T)
	return workings, ok
}

// exposureOf gathers the hazards that earlier stages found at an asset.
func exposureOf(scenarios []result.Scenario, asset *result.Asset) structures.Exposure {
	exposure := structures.Exposure{Grade: asset.Grade}
	if there, found := Detail[structures.Surroundings](asset, seaDetails); found {
		exposure.HighWater = &there.SeaLevel
	}
	for _, scenario := range scenarios {
		switch scenario.Hazard {
		case result.Earthquake:
			exposure.Earthquakes = append(exposure.Earthquakes, asset.Earthquake[scenario.Name].Exposure(scenario))
		case result.Tsunami:
			exposure.Tsunamis = append(exposure.Tsunamis, asset.Tsunami[scenario.Name].Exposure(scenario))
		}
	}
	return exposure
}

// Risks gives each asset its risk class and governing check.
func Risks(_ context.Context, _ *study.Study, run *result.Run) error {
	for i := range run.Assets {
		asset := &run.Assets[i]
		asset.Risk, asset.Governing = structures.Classify(asset.Checks, asset.Flooded())
	}
	return nil
}
