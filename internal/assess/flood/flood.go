// Package flood maps each tsunami over the study area and at every asset.
package flood

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/simulate"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/result"
)

// Assess adds the coast, and each tsunami's rasters, zones and flow at every asset. The run must
// have its earthquakes, which come before the tsunamis.
func Assess(ctx context.Context, s *study.Study, run *result.Run) error {
	shelves := addCoast(s, run)
	for _, t := range s.Tsunamis {
		if err := scenario(ctx, s, t, shelves, run); err != nil {
			return fmt.Errorf("%s: %w", t.Name, err)
		}
	}
	return nil
}

func scenario(ctx context.Context, s *study.Study, t study.Tsunami, shelves []shelf, run *result.Run) error {
	f, err := solve(ctx, s, t, shelves, run)
	if err != nil {
		return err
	}
	f.Prepare()
	for i := range run.Assets {
		asset := &run.Assets[i]
		asset.Tsunami[t.Name] = water.FootprintOf(s, asset.Kind, asset.Geometry).Flow(f)
	}
	if t.HasModel() {
		AddBores(s, run, t)
	}
	return Publish(s, run, result.Scenario{Name: t.Name, Hazard: result.Tsunami, ReturnPeriod: t.ReturnPeriod, SeaLevel: t.SeaLevel(), Method: method(t)}, f)
}

// Publish adds a tsunami whose flow the assets have, with its rasters and zones. It is listed after the
// other tsunamis and before the earthquakes.
func Publish(s *study.Study, run *result.Run, t result.Scenario, f water.Fields) error {
	at := 0
	for at < len(run.Scenarios) && run.Scenarios[at].Hazard == result.Tsunami {
		at++
	}
	run.Scenarios = slices.Insert(run.Scenarios, at, t)
	for _, quantity := range slices.Sorted(maps.Keys(f)) {
		run.Rasters = append(run.Rasters, result.Raster{Hazard: result.Tsunami, Scenario: t.Name, Quantity: quantity, Grid: f[quantity]})
	}
	var unassessed []string
	for _, asset := range run.Assets {
		if asset.Tsunami[t.Name].NotAssessed != "" {
			unassessed = append(unassessed, asset.ID)
		}
	}
	if len(unassessed) > 0 {
		run.Warnf("tsunami %s: not assessed at %d assets, such as %s, for want of terrain or of a model's result there", t.Name, len(unassessed), unassessed[0])
	}
	return addZones(s, t.Name, f, run)
}

// solve returns a scenario's fields by the energy grade line, by its model, or by both.
func solve(ctx context.Context, s *study.Study, t study.Tsunami, shelves []shelf, run *result.Run) (line water.Fields, err error) {
	if t.HasRunup() {
		if line, err = energyLine(ctx, s, t, shelves, s.Roughness, run, run.Warnf); err != nil || !t.HasModel() {
			return line, err
		}
	}
	join := func(simulated water.Fields) water.Fields { return combine(line, simulated, velocityShare(t)) }
	simulated, err := simulate.Scenario(ctx, s, t, run, join)
	if err != nil {
		return nil, err
	}
	if line != nil {
		if warning := shortfall(line[result.Depth], simulated[result.Depth], s.Ground.Sea(t.SeaLevel())); warning != "" {
			run.Warnf("tsunami %s: %s", t.Name, warning)
		}
	}
	return join(simulated), nil
}

func method(t study.Tsunami) string {
	var parts []string
	if t.Simulation != nil {
		parts = append(parts, "simulation")
	}
	if t.Import != nil {
		parts = append(parts, "imported simulation")
	}
	if t.HasRunup() {
		parts = append(parts, "energy grade line")
	}
	return strings.Join(parts, " and ")
}
