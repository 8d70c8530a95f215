// Package verdict checks each structure against the hazards at its place, and classes every asset's risk.
package verdict

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// Structures checks every asset that a section can describe.
func Structures(ctx context.Context, s *study.Study, run *result.Run) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range run.Assets {
		asset := &run.Assets[i]
		if _, err := new(study.Section).Variant(asset.Kind); err != nil {
			continue
		}
		group.Go(func() error {
			if ctx.Err() == nil {
				check(asset, s.Sections[asset.Section].Section, Exposure(run.Scenarios, asset))
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

func check(asset *result.Asset, section structures.Section, exposure structures.Exposure) {
	if section == nil {
		asset.Checks = append(asset.Checks, structures.Check{Name: "stability", Scenario: structures.Static, Clause: "Code 889"}.
			Unassessed(fmt.Sprintf("the inventory gives this %s no section", asset.Kind)))
		return
	}
	assessment := section.Assess(exposure)
	asset.Checks = append(asset.Checks, assessment.Checks...)
	asset.Details["structure"] = assessment.Details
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
