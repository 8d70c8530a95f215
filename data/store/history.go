package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
)

// write runs a change to a study in its turn among the study's writers.
func (s *Store) write(ctx context.Context, study string, change func(*sql.Tx) error) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		if err := lockForWriting(ctx, tx, storable(study)); err != nil {
			return err
		}
		return change(tx)
	})
}

// Republish makes an older run the one that readers see, and its files the ones that are edited.
func (s *Store) Republish(ctx context.Context, run *Run) error {
	return s.write(ctx, run.Study, func(tx *sql.Tx) error {
		if waiting, err := waitingEdits(ctx, tx, run.Study); err != nil {
			return err
		} else if waiting > 0 {
			return fmt.Errorf("%w: edits of %q are being assessed, and would be lost; wait for them", ErrConflict, run.Study)
		}
		err := tx.QueryRowContext(ctx, `
			WITH again AS (
				INSERT INTO revisions (study, files)
				SELECT v.study, v.files FROM runs JOIN revisions v ON v.id = revision WHERE runs.id = $1 RETURNING id
			)
			UPDATE runs SET revision = again.id FROM again WHERE runs.id = $1 RETURNING revision`, run.ID).Scan(new(int64))
		if err != nil {
			return missing(err, "run %d", run.ID)
		}
		if err := makePublished(ctx, tx, run.Study, run.ID); err != nil {
			return err
		}
		return audit(ctx, tx, "republish run", run.Study, "run %d", run.ID)
	})
}

// DeleteRun removes a run that is not the published one.
func (s *Store) DeleteRun(ctx context.Context, run *Run) error {
	deleted, err := s.deleteRuns(ctx, run.Study, `id = $2`, run.ID)
	if err == nil && len(deleted) == 0 {
		return fmt.Errorf("%w: run %d is published; publish another first", ErrConflict, run.ID)
	}
	return err
}

// Prune removes a study's runs but for the published one and so many of the newest, and returns their ids.
func (s *Store) Prune(ctx context.Context, study string, keep int) ([]int64, error) {
	return s.deleteRuns(ctx, study, `id NOT IN (SELECT id FROM runs WHERE study = $1 ORDER BY id DESC LIMIT $2)`, keep)
}

func (s *Store) deleteRuns(ctx context.Context, study, which string, arg any) (deleted []int64, err error) {
	err = s.write(ctx, study, func(tx *sql.Tx) error {
		deleted, err = collect(ctx, tx, func(id *int64) []any { return []any{id} },
			`DELETE FROM runs WHERE study = $1 AND NOT published AND `+which+` RETURNING id`, storable(study), arg)
		if slices.Sort(deleted); err != nil || len(deleted) == 0 {
			return err
		}
		return audit(ctx, tx, "delete runs", study, "%v", deleted)
	})
	if err != nil {
		return nil, err
	}
	return deleted, s.sweepFiles(ctx)
}

// DeleteStudy removes a study with all its runs and files, and cancels its uploads and edits.
func (s *Store) DeleteStudy(ctx context.Context, study string) error {
	err := s.write(ctx, study, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `UPDATE submissions SET state = 'cancelled', files = NULL WHERE study = $1 AND `+live, storable(study)); err != nil {
			return err
		}
		if err := tx.QueryRowContext(ctx, `DELETE FROM studies WHERE name = $1 RETURNING name`, storable(study)).Scan(&study); err != nil {
			return missing(err, "study %q", study)
		}
		return audit(ctx, tx, "delete study", study, "")
	})
	if err != nil {
		return err
	}
	return s.sweepFiles(ctx)
}
