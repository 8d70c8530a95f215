package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/result"
)

// EditsFile is the name under which a study's edits are first written, beside its study file.
const EditsFile = "asset-edits.geojson"

// A Revision is one state of a study's files.
type Revision struct {
	ID int64
	// Files lists the study file first. Their names are relative to one folder that holds them all.
	Files []result.File
}

// Revision returns a study's files as of a revision; for the id 0, the latest.
func (s *Store) Revision(ctx context.Context, study string, id int64) (Revision, error) {
	revision, err := readRevision(ctx, s.db, study, id)
	if err == nil && revision.Files == nil {
		err = fmt.Errorf("%w: the files of study %q are not kept in the database; the run's warnings say why", ErrConflict, study)
	}
	return revision, err
}

func readRevision(ctx context.Context, q querier, study string, id int64) (r Revision, err error) {
	err = q.QueryRowContext(ctx, `SELECT id, files FROM revisions WHERE study = $1 AND $2::bigint IN (0, id) ORDER BY id DESC LIMIT 1`,
		storable(study), id).Scan(&r.ID, fromJSON{&r.Files})
	return r, missing(err, "the files of study %q", study)
}

// ChangedSince reports whether an asset may have changed after a revision, or the revision is not the study's.
func (s *Store) ChangedSince(ctx context.Context, study, asset string, revision int64) (changed bool, err error) {
	err = s.db.QueryRowContext(ctx, `
		SELECT NOT EXISTS (SELECT FROM revisions WHERE study = $1 AND id = $3)
			OR EXISTS (SELECT FROM revisions WHERE study = $1 AND id > $3 AND (asset IS NULL OR asset = $2))`,
		storable(study), storable(asset), revision).Scan(&changed)
	return changed, err
}

// Unpack writes kept files into a folder, and returns the path of the first.
func (s *Store) Unpack(ctx context.Context, files []result.File, dir string) (string, error) {
	if len(files) == 0 {
		return "", fmt.Errorf("the study's files: %w", ErrNotFound)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return "", err
	}
	defer root.Close()
	for _, file := range files {
		if err := root.MkdirAll(filepath.Dir(file.Name), 0o755); err != nil {
			return "", err
		}
		out, err := root.Create(file.Name)
		if err != nil {
			return "", err
		}
		if err := errors.Join(s.CopyFile(ctx, out, file), out.Close()); err != nil {
			return "", err
		}
	}
	return filepath.Join(dir, files[0].Name), nil
}

// addRevision records a new state of a study's files. asset is the one that changed, or "".
func addRevision(ctx context.Context, tx *sql.Tx, study string, files []result.File, asset string) (id int64, err error) {
	err = tx.QueryRowContext(ctx, `INSERT INTO revisions (study, files, asset) VALUES ($1, nullif($2, 'null')::json, nullif($3, '')) RETURNING id`,
		study, jsonValue{files}, storable(asset)).Scan(&id)
	return id, err
}

// warnOfLostEdits warns if a run's files lack the edits that the study had.
func warnOfLostEdits(ctx context.Context, tx *sql.Tx, run *result.Run) error {
	last, err := readRevision(ctx, tx, run.Study, 0)
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	isEdits := func(f result.File) bool { return path.Base(f.Name) == EditsFile }
	if slices.ContainsFunc(last.Files, isEdits) && !slices.ContainsFunc(run.Inputs.Files, isEdits) {
		run.Warnf("the study had edits made on the map, which these files lack; to keep them, download the files of the run before, or publish it again")
	}
	return err
}

// fileLists holds a query for each place that lists kept files. The files of this package add their own.
var fileLists = []string{`SELECT files FROM revisions`, `SELECT files FROM submissions`}

// sweepFiles removes the contents that nothing lists. While a writer is at work it leaves them for next time.
func (s *Store) sweepFiles(ctx context.Context) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		var alone bool
		if err := tx.QueryRowContext(ctx, `SELECT pg_try_advisory_xact_lock($1, 0)`, lockFiles).Scan(&alone); err != nil || !alone {
			return err
		}
		_, err := tx.ExecContext(ctx, `
			UPDATE revisions r SET files = NULL
			WHERE files IS NOT NULL AND id < (SELECT max(revision) FROM runs WHERE study = r.study) AND id NOT IN (SELECT revision FROM runs);
			DELETE FROM file_parts WHERE NOT EXISTS (
				SELECT FROM (`+strings.Join(fileLists, " UNION ALL ")+`) lists (files), json_array_elements(files) file
				WHERE file ->> 'sha256' = sha256)`)
		return err
	})
}
