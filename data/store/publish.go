package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// Publish stores a run with a copy of its study's files, and makes it the one that readers see, all in
// one transaction. It sets the run's ID.
func (s *Store) Publish(ctx context.Context, run *result.Run) error {
	return s.transact(ctx, func(tx *sql.Tx) error { return s.publish(ctx, tx, run, 0) })
}

// publish stores a run of a revision; for 0, the run's own files become a new one. A run never takes
// the place of one of a later revision.
func (s *Store) publish(ctx context.Context, tx *sql.Tx, run *result.Run, revision int64) error {
	if err := s.room(0); err != nil {
		return err
	}
	if err := lockForWriting(ctx, tx, run.Study); err != nil {
		return err
	}
	if _, err := tx.ExecContext(ctx, `INSERT INTO studies (name) VALUES ($1) ON CONFLICT DO NOTHING`, run.Study); err != nil {
		return err
	}
	if revision == 0 {
		if err := warnOfLostEdits(ctx, tx, run); err != nil {
			return err
		}
		files, err := s.keepInputs(ctx, tx, run)
		if err != nil {
			return err
		}
		if revision, err = addRevision(ctx, tx, run.Study, files, ""); err != nil {
			return err
		}
	}
	rasters := storedRasters(run)
	id, err := insertRun(ctx, tx, run, revision, rasters)
	if err != nil {
		return err
	}
	rows := runRows{id, run}
	for _, table := range []struct {
		columns string
		fill    func(addRow) error
	}{
		{"profiles (run, position, record, geom)", rows.profiles},
		{"sites (run, position, name, keys, geom)", rows.sites},
		{"sections (run, position, name, kind, keys)", rows.sections},
		{"assets (run, position, id, name, kind, risk, ratio, geom, record, checks, details)", rows.assets},
		{"features (run, layer, position, scenario, properties, geom)", rows.features},
		{"raster_blocks (run, raster, block, data)", func(add addRow) error { return addBlocks(add, id, rasters) }},
		{"documents (run, name, body)", rows.documents},
		{"asset_packs (run, box, data)", rows.assetPacks},
		{"tile_shapes (run, layer, position, properties, size, x, y, shape)", rows.tileShapes},
	} {
		if err := s.copyInto(ctx, tx, table.columns, table.fill); err != nil {
			return err
		}
	}
	run.ID = id
	if err := audit(ctx, tx, "publish run", run.Study, "run %d of revision %d", id, revision); err != nil {
		return err
	}
	var superseded bool
	err = tx.QueryRowContext(ctx, `SELECT EXISTS (SELECT FROM runs WHERE study = $1 AND published AND revision > $2)`,
		run.Study, revision).Scan(&superseded)
	if err != nil || superseded {
		return err
	}
	return makePublished(ctx, tx, run.Study, id)
}

// lockForWriting makes the writers of one study take turns, and keeps stored files from being swept
// away under them. Readers never wait for it.
func lockForWriting(ctx context.Context, tx *sql.Tx, study string) error {
	_, err := tx.ExecContext(ctx, `SELECT pg_advisory_xact_lock($1, hashtext($2)), pg_advisory_xact_lock_shared($3, 0)`,
		lockStudy, study, lockFiles)
	return err
}

func makePublished(ctx context.Context, tx *sql.Tx, study string, id int64) error {
	if _, err := tx.ExecContext(ctx, `UPDATE runs SET published = false WHERE study = $1 AND published`, study); err != nil {
		return err
	}
	_, err := tx.ExecContext(ctx, `UPDATE runs SET published = true WHERE id = $1`, id)
	return err
}

func insertRun(ctx context.Context, tx *sql.Tx, run *result.Run, revision int64, rasters []result.Raster) (id int64, err error) {
	catalogue := make([]Raster, len(rasters))
	for i, r := range rasters {
		catalogue[i] = Raster{Index: i, Hazard: r.Hazard, Scenario: r.Scenario, Quantity: r.Quantity, Frame: r.Grid.Frame}
	}
	err = tx.QueryRowContext(ctx, `
		INSERT INTO runs (study, revision, tag, summary, contents, rasters, study_keys, files, coastline)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) RETURNING id`,
		run.Study, revision, strings.ToLower(rand.Text()[:10]), jsonValue{run.Summary}, jsonValue{contentsOf(run)},
		jsonValue{catalogue}, jsonValue{run.Inputs.Study}, jsonValue{run.Inputs.Files}, degrees(run.Inputs.Coastline)).Scan(&id)
	return id, err
}

func contentsOf(run *result.Run) Contents {
	c := Contents{
		AssetCount: len(run.Assets), Risks: map[structures.Risk]int{}, Kinds: map[string]int{},
		Documents: append([]string{}, slices.Sorted(maps.Keys(run.Documents))...),
		Sections:  map[string]string{}, Sites: []string{}, Properties: tileProperties(run), TileBounds: tileBounds(run),
	}
	for i := range run.Assets {
		c.Risks[run.Assets[i].Risk]++
		c.Kinds[run.Assets[i].Kind]++
	}
	for _, section := range run.Inputs.Sections {
		c.Sections[section.Name] = section.Kind
	}
	for _, site := range run.Inputs.Sites {
		c.Sites = append(c.Sites, site.Name)
	}
	return c
}

// runRows turns the parts of a run into the rows of their tables.
type runRows struct {
	id  int64
	run *result.Run
}

// addEach adds a row for each item.
func addEach[T any](items []T, add func(position int, item *T) error) error {
	for i := range items {
		if err := add(i, &items[i]); err != nil {
			return err
		}
	}
	return nil
}

func (r runRows) profiles(add addRow) error {
	return addEach(r.run.Inputs.Profiles, func(i int, p *result.Profile) error {
		return add(r.id, i, jsonValue{p}, degrees(p.Line))
	})
}

func (r runRows) sites(add addRow) error {
	return addEach(r.run.Inputs.Sites, func(i int, site *result.Site) error {
		return add(r.id, i, site.Name, jsonValue{site.Keys}, degrees(site.Geometry))
	})
}

func (r runRows) sections(add addRow) error {
	return addEach(r.run.Inputs.Sections, func(i int, section *result.Section) error {
		return add(r.id, i, section.Name, section.Kind, jsonValue{section.Keys})
	})
}

func (r runRows) assets(add addRow) error {
	return addEach(r.run.Assets, func(i int, a *result.Asset) error {
		record := *a
		record.Checks, record.Details = nil, nil
		var ratio *float64
		if a.Governing != nil {
			ratio = a.Governing.Ratio
		}
		checks := append([]structures.Check{}, a.Checks...)
		err := add(r.id, i, a.ID, a.Name, a.Kind, string(a.Risk), ratio, degrees(a.Geometry),
			jsonValue{record}, jsonValue{checks}, jsonValue{a.Details})
		if err != nil {
			return fmt.Errorf("at or before %s: %w", a.ID, err)
		}
		return nil
	})
}

func (r runRows) features(add addRow) error {
	return addEach(r.run.Features, func(i int, f *result.Feature) error {
		return add(r.id, f.Layer, i, f.Scenario, jsonValue{finite(f.Properties)}, degrees(f.Geometry))
	})
}

func (r runRows) documents(add addRow) error {
	return addEach(slices.Sorted(maps.Keys(r.run.Documents)), func(_ int, name *string) error {
		return add(r.id, *name, string(r.run.Documents[*name]))
	})
}
