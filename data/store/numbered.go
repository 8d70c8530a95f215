package store

import (
	"context"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/result"
)

// A NumberedFeature is a feature with a number that no other in its run has.
type NumberedFeature struct {
	result.Feature
	Number int
}

// NumberedFeatures is Features of one layer, with their numbers. Given a number, it returns only that feature.
func (s *Store) NumberedFeatures(ctx context.Context, run *Run, query FeatureQuery, number *int) ([]NumberedFeature, int, error) {
	f := newFilter(run)
	f.oneOf("layer", []string{query.Layer})
	f.within(query.Bound)
	if query.Scenario != "" {
		f.oneOf("scenario", []string{query.Scenario, ""})
	}
	if number != nil {
		f.and(`position = %s::bigint`, *number)
	}
	features, err := collect(ctx, s.db, func(f *NumberedFeature) []any {
		return []any{&f.Number, &f.Layer, &f.Scenario, fromJSON{&f.Properties}, fromShape[orb.Geometry]{&f.Geometry}}
	}, `SELECT position, layer, scenario, properties, ST_AsEWKB(geom) FROM features WHERE `+f.where+` ORDER BY position `+query.sql(), f.args...)
	if err != nil {
		return nil, 0, err
	}
	total, err := s.count(ctx, run, "features", f)
	return features, total, err
}
