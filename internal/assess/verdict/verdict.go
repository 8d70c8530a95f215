// Package verdict checks each structure against the hazards at its place, and classes every asset's risk.
package verdict

import (
	"context"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// Structures checks every asset that a section can describe.
func Structures(ctx context.Context, s *study.Study, run *result.Run) error {
	var assets []*result.Asset
	var cases []Case
	for i := range run.Assets {
		asset := &run.Assets[i]
		if _, err := new(study.Section).Variant(asset.Kind); err != nil {
			continue
		}
		section := s.Sections[asset.Section]
		if section.Section == nil {
			asset.Checks = append(asset.Checks, stability.Unassessed(fmt.Sprintf("the inventory gives this %s no section", asset.Kind)))
			continue
		}
		assets, cases = append(assets, asset), append(cases, Case{Section: section, Exposure: Exposure(run.Scenarios, asset)})
	}
	outcomes, err := SolveAll(ctx, "structures", cases)
	if err != nil {
		return err
	}
	for i, asset := range assets {
		outcomes[i].AddTo(asset)
		if outcomes[i].Fault != "" {
			run.Warnf("section %s could not be assessed: %s", asset.Section, outcomes[i].Fault)
		}
	}
	return nil
}

// AddTo gives an asset the outcome's checks and workings.
func (o Outcome) AddTo(asset *result.Asset) {
	for _, check := range o.Checks {
		if asset.Tsunami[check.Scenario].LowerBound {
			check.Assumptions = append(slices.Clip(check.Assumptions),
				"The tsunami's transect left the terrain while still wet, so the true flow may be worse than the one checked.")
		}
		asset.Checks = append(asset.Checks, check)
	}
	for name, workings := range o.Details {
		asset.Details[name] = workings
	}
}

// Exposure gathers the hazards that earlier stages found at an asset.
func Exposure(scenarios []result.Scenario, asset *result.Asset) structures.Exposure {
	exposure := structures.Exposure{Grade: asset.Grade}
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
