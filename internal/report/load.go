package report

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
)

// Load reads as much of a stored run as its report needs, or that of one asset if the id is not empty.
// A whole run's rasters and its buildings' workings can be far larger.
func Load(ctx context.Context, s *store.Store, stored *store.Run, id string) (*result.Run, error) {
	run := &result.Run{Summary: stored.Summary, Documents: map[string]json.RawMessage{}}
	var err error
	if run.Assets, err = loadAssets(ctx, s, stored, id); err != nil {
		return nil, err
	}
	if run.Inputs, err = s.Inputs(ctx, stored); err != nil {
		return nil, err
	}
	if _, has := stored.Raster("", store.Terrain); has {
		if run.Inputs.Terrain, err = s.Grid(ctx, stored, "", store.Terrain); err != nil {
			return nil, err
		}
	}
	for layer := range ramps {
		for _, name := range []string{layer, unassessedLayers[layer]} {
			if name == "" {
				continue
			}
			features, _, err := s.Features(ctx, stored, store.FeatureQuery{Layer: name})
			if err != nil {
				return nil, err
			}
			run.Features = append(run.Features, features...)
		}
	}
	for _, name := range []string{"evacuation", "loss", "probabilistic"} {
		if id == "" && slices.Contains(stored.Documents, name) {
			if run.Documents[name], err = s.Document(ctx, stored, name); err != nil {
				return nil, err
			}
		}
	}
	return run, nil
}

// loadAssets reads the workings of only those assets that get a sheet.
func loadAssets(ctx context.Context, s *store.Store, stored *store.Run, id string) ([]result.Asset, error) {
	if id != "" {
		asset, err := s.Asset(ctx, stored, id)
		if err != nil {
			return nil, err
		}
		return []result.Asset{*asset}, nil
	}
	assets, _, err := s.Assets(ctx, stored, store.AssetQuery{Checks: true})
	if err != nil {
		return nil, err
	}
	built, _ := split(byConcern(assets))
	for _, asset := range built[:min(len(built), mostSheets)] {
		whole, err := s.Asset(ctx, stored, asset.ID)
		if err != nil {
			return nil, err
		}
		asset.Details = whole.Details
	}
	return assets, nil
}
