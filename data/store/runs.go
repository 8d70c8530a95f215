package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"time"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// Visibility says what of a study needs no token.
type Visibility string

// The visibilities.
const (
	Private        Visibility = "private"
	EvacuationOnly Visibility = "evacuation"
	Public         Visibility = "public"
)

// A Run describes a stored run, and is the handle by which its parts are read.
type Run struct {
	result.Summary
	Contents
	CreatedAt  time.Time  `json:"created_at"`
	Published  bool       `json:"published"`
	Revision   int64      `json:"revision"`   // of the study's files
	Visibility Visibility `json:"visibility"` // of the study

	// Tag is random, and so tells the run from one with the same ID in another database.
	Tag     string   `json:"-"`
	Rasters []Raster `json:"-"`
}

// Contents counts and names what a run holds.
type Contents struct {
	AssetCount int                     `json:"asset_count"`
	Risks      map[structures.Risk]int `json:"risks"`
	Kinds      map[string]int          `json:"kinds"`
	Documents  []string                `json:"documents"`
	Sections   map[string]string       `json:"sections"` // the kind of each
	Sites      []string                `json:"sites"`
	// Properties holds, for each tile layer, the type of each property: String, Number or Boolean.
	Properties map[string]map[string]string `json:"tile_properties"`
	// TileBounds holds the study's area and every asset and feature outside it: west, south, east, north.
	TileBounds [4]float64 `json:"tile_bounds"`
}

func (r *Run) gone() error {
	return fmt.Errorf("run %d of %q was pruned: %w", r.ID, r.Study, ErrNotFound)
}

func (s *Store) runs(ctx context.Context, where string, args ...any) ([]Run, error) {
	return collect(ctx, s.db, func(r *Run) []any {
		return []any{fromJSON{&r.Summary}, fromJSON{&r.Contents}, fromJSON{&r.Rasters},
			&r.ID, &r.CreatedAt, &r.Published, &r.Revision, &r.Visibility, &r.Tag}
	}, `SELECT summary, contents, rasters, id, created_at, published, revision, visibility, tag
		FROM runs JOIN studies ON name = study WHERE `+where+` ORDER BY study, id DESC`, args...)
}

// Studies returns the published run of every study, by name.
func (s *Store) Studies(ctx context.Context) ([]Run, error) { return s.runs(ctx, `published`) }

// Runs returns the runs of a study, the newest first.
func (s *Store) Runs(ctx context.Context, study string) ([]Run, error) {
	runs, err := s.runs(ctx, `study = $1`, storable(study))
	if err == nil && len(runs) == 0 {
		return nil, fmt.Errorf("study %q: %w", study, ErrNotFound)
	}
	return runs, err
}

// Run returns a run of a study; for the id 0, the published one.
func (s *Store) Run(ctx context.Context, study string, id int64) (*Run, error) {
	runs, err := s.runs(ctx, `study = $1 AND (id = $2 OR $2 = 0 AND published)`, storable(study), id)
	switch {
	case err != nil:
		return nil, err
	case len(runs) > 0:
		return &runs[0], nil
	case id == 0:
		return nil, fmt.Errorf("study %q: %w", study, ErrNotFound)
	}
	return nil, fmt.Errorf("run %d of study %q: %w", id, study, ErrNotFound)
}

// Document returns one of a run's documents.
func (s *Store) Document(ctx context.Context, run *Run, name string) (json.RawMessage, error) {
	var body []byte
	err := s.db.QueryRowContext(ctx, `SELECT body FROM documents WHERE run = $1 AND name = $2`, run.ID, storable(name)).Scan(&body)
	return body, missing(err, "document %q", name)
}

// Coastline returns a run's coastline.
func (s *Store) Coastline(ctx context.Context, run *Run) (lines orb.MultiLineString, err error) {
	err = s.db.QueryRowContext(ctx, `SELECT ST_AsEWKB(coastline) FROM runs WHERE id = $1`, run.ID).Scan(fromShape[orb.MultiLineString]{&lines})
	return lines, missing(err, "run %d", run.ID)
}

// Inputs returns what a run was computed from, but for the terrain, which Grid reads.
func (s *Store) Inputs(ctx context.Context, run *Run) (result.Inputs, error) {
	var in result.Inputs
	var err error
	if in.Profiles, err = collect(ctx, s.db, func(p *result.Profile) []any {
		return []any{fromJSON{p}, fromShape[orb.LineString]{&p.Line}}
	}, `SELECT record, ST_AsEWKB(geom) FROM profiles WHERE run = $1 ORDER BY position`, run.ID); err != nil {
		return in, err
	}
	if in.Sites, err = collect(ctx, s.db, func(site *result.Site) []any {
		return []any{&site.Name, fromJSON{&site.Keys}, fromShape[orb.Geometry]{&site.Geometry}}
	}, `SELECT name, keys, ST_AsEWKB(geom) FROM sites WHERE run = $1 ORDER BY position`, run.ID); err != nil {
		return in, err
	}
	if in.Sections, err = collect(ctx, s.db, func(section *result.Section) []any {
		return []any{&section.Name, &section.Kind, fromJSON{&section.Keys}}
	}, `SELECT name, kind, keys FROM sections WHERE run = $1 ORDER BY position`, run.ID); err != nil {
		return in, err
	}
	// Last, so that it fails if the run was pruned under any of the reads above.
	err = s.db.QueryRowContext(ctx, `SELECT study_keys, files, ST_AsEWKB(coastline) FROM runs WHERE id = $1`, run.ID).
		Scan(fromJSON{&in.Study}, fromJSON{&in.Files}, fromShape[orb.MultiLineString]{&in.Coastline})
	return in, missing(err, "run %d", run.ID)
}

// Load reads a whole run back.
func (s *Store) Load(ctx context.Context, run *Run) (*result.Run, error) {
	whole := &result.Run{Summary: run.Summary, Documents: map[string]json.RawMessage{}}
	var err error
	if whole.Assets, _, err = s.Assets(ctx, run, AssetQuery{Checks: true, Details: true}); err != nil {
		return nil, err
	}
	if whole.Features, _, err = s.Features(ctx, run, FeatureQuery{}); err != nil {
		return nil, err
	}
	if err := each(ctx, s.db, `SELECT name, body FROM documents WHERE run = $1`, []any{run.ID}, func(rows *sql.Rows) error {
		var name string
		var body []byte
		err := rows.Scan(&name, &body)
		whole.Documents[name] = body
		return err
	}); err != nil {
		return nil, err
	}
	if whole.Inputs, err = s.Inputs(ctx, run); err != nil {
		return nil, err
	}
	for _, r := range run.Rasters {
		grid, err := s.grid(ctx, run, r)
		if err != nil {
			return nil, err
		}
		if r.Quantity == Terrain && r.Scenario == "" {
			whole.Inputs.Terrain = grid
		} else {
			whole.Rasters = append(whole.Rasters, result.Raster{Hazard: r.Hazard, Scenario: r.Scenario, Quantity: r.Quantity, Grid: grid})
		}
	}
	return whole, nil
}
