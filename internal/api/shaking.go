package api

import (
	"context"
	"errors"

	"github.com/maypok86/otter/v2"
	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/assess/quake"
	"github.com/portrisk/portrisk/internal/result"
)

type atlasKey struct {
	store *store.Store
	run   int64
}

// atlases holds those of the latest runs to be asked about. A run never changes.
var atlases = otter.Must(&otter.Options[atlasKey, *quake.Atlas]{MaximumSize: 32})

// shakingAt returns an earthquake at a point in metres, with the site that it lies in.
func (s *Server) shakingAt(ctx context.Context, run *store.Run, scenario string, point orb.Point, samples map[string]float64) (result.Shaking, error) {
	key := atlasKey{s.store, run.ID}
	atlas, known := atlases.GetIfPresent(key)
	if !known {
		document, err := s.store.Document(ctx, run, quake.AtlasDocument)
		if errors.Is(err, store.ErrNotFound) {
			return result.ShakingFrom(samples), nil
		} else if err != nil {
			return result.Shaking{}, err
		}
		if atlas, err = quake.ReadAtlas(document, run.Projection); err != nil {
			return result.Shaking{}, err
		}
		atlases.Set(key, atlas)
	}
	return atlas.At(scenario, point, samples), nil
}
