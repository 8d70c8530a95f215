// Package flood maps each tsunami over the study area and at every asset.
package flood

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/simulate"
	"github.com/portrisk/portrisk/internal/result"
)

// fields are a scenario's grids over the study area, by quantity.
type fields map[string]*geo.Grid

// Assess adds the coast, and each tsunami's rasters, zones and flow at every asset.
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
	f.prepare()
	run.Scenarios = append(run.Scenarios, result.Scenario{
		Name: t.Name, Hazard: result.Tsunami, ReturnPeriod: t.ReturnPeriod, SeaLevel: t.SeaLevel(), Method: method(t),
	})
	for _, quantity := range slices.Sorted(maps.Keys(f)) {
		run.Rasters = append(run.Rasters, result.Raster{Hazard: result.Tsunami, Scenario: t.Name, Quantity: quantity, Grid: f[quantity]})
	}
	var unassessed []string
	for i := range run.Assets {
		asset := &run.Assets[i]
		flow := f.atAsset(s, asset)
		if asset.Tsunami[t.Name] = flow; flow.NotAssessed != "" {
			unassessed = append(unassessed, asset.ID)
		}
	}
	if len(unassessed) > 0 {
		run.Warnf("tsunami %s: not assessed at %d assets, such as %s, for want of terrain or of a model's result there", t.Name, len(unassessed), unassessed[0])
	}
	return addZones(s, t, f, run)
}

// solve returns a scenario's fields by the energy grade line, by its model, or by both.
func solve(ctx context.Context, s *study.Study, t study.Tsunami, shelves []shelf, run *result.Run) (line fields, err error) {
	if t.HasRunup() {
		if line, err = energyLine(ctx, s, t, shelves, s.Roughness, run.Warnf); err != nil || !t.HasModel() {
			return line, err
		}
	}
	simulated, err := simulate.Scenario(ctx, s, t, run)
	if err != nil {
		return nil, err
	}
	return combine(line, simulated, velocityShare(t)), nil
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
