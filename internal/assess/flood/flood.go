// Package flood maps each tsunami over the study area and at every asset.
package flood

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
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
	f, err := energyLine(ctx, s, t, shelves, s.Roughness, run.Warnf)
	if err != nil {
		return err
	}
	method := "energy grade line"
	f.prepare()
	run.Scenarios = append(run.Scenarios, result.Scenario{
		Name: t.Name, Hazard: result.Tsunami, ReturnPeriod: t.ReturnPeriod, SeaLevel: t.SeaLevel(), Method: method,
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
