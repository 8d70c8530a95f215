package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
)

// A Submission is an upload or an edit on its way to becoming a run.
type Submission struct {
	ID    int64  `json:"id"`
	Study string `json:"study"`
	// Revision is the one that an edit made, and nil for an upload.
	Revision  *int64         `json:"revision"`
	State     string         `json:"state"` // queued, running, done, failed or cancelled
	Stage     string         `json:"stage"`
	Fraction  float64        `json:"fraction"` // of the stage
	Problems  valid.Problems `json:"problems,omitempty"`
	Error     string         `json:"error,omitempty"`
	Run       *int64         `json:"run"`
	Actor     string         `json:"actor"`
	CreatedAt time.Time      `json:"created_at"`
}

const (
	live              = `state IN ('queued', 'running')`
	submissionColumns = `id, study, revision, state, stage, fraction, problems, error, run, actor, created_at`
)

func (j *Submission) fields() []any {
	return []any{&j.ID, &j.Study, &j.Revision, &j.State, &j.Stage, &j.Fraction, fromJSON{&j.Problems}, &j.Error, &j.Run, &j.Actor, &j.CreatedAt}
}

// ErrSuperseded is the error for an edit of files that are no longer the study's latest.
var ErrSuperseded = fmt.Errorf("%w: the study changed meanwhile; send the edit again", ErrConflict)

// SubmitUpload keeps a study's files, the study file first, and queues them. Each needs only its Name
// and Path. The study stays as it is until their run is published.
func (s *Store) SubmitUpload(ctx context.Context, study string, files []result.File) (job Submission, err error) {
	err = s.submit(ctx, study, files, func(tx *sql.Tx, kept []result.File) error {
		if job, err = enqueue(ctx, tx, study, jsonValue{kept}, nil); err != nil {
			return err
		}
		return audit(ctx, tx, "upload", study, "job %d, %d files", job.ID, len(kept))
	})
	return job, err
}

// An Edit is a study's files after a change to one asset.
type Edit struct {
	Study, Asset string
	Action       string // for the audit log
	Base         int64  // the revision that was changed
	Files        []result.File
}

// SubmitEdit makes an edit the study's latest revision, and queues it.
func (s *Store) SubmitEdit(ctx context.Context, edit Edit) (job Submission, err error) {
	err = s.submit(ctx, edit.Study, edit.Files, func(tx *sql.Tx, kept []result.File) error {
		latest, err := readRevision(ctx, tx, edit.Study, 0)
		if err != nil {
			return err
		}
		if latest.ID != edit.Base {
			return ErrSuperseded
		}
		revision, err := addRevision(ctx, tx, edit.Study, kept, edit.Asset)
		if err != nil {
			return err
		}
		if job, err = enqueue(ctx, tx, edit.Study, nil, &revision); err != nil {
			return err
		}
		return audit(ctx, tx, edit.Action, edit.Study, "%s, job %d, revision %d", edit.Asset, job.ID, revision)
	})
	return job, err
}

func (s *Store) submit(ctx context.Context, study string, files []result.File, queue func(*sql.Tx, []result.File) error) error {
	sources, err := portable(files)
	if err != nil {
		return err
	}
	return s.write(ctx, study, func(tx *sql.Tx) error {
		kept, err := s.keepFiles(ctx, tx, sources)
		if err != nil {
			return err
		}
		return queue(tx, kept)
	})
}

func enqueue(ctx context.Context, tx *sql.Tx, study string, files any, revision *int64) (job Submission, err error) {
	a := actorOf(ctx)
	err = tx.QueryRowContext(ctx, `INSERT INTO submissions (study, files, revision, actor, address) VALUES ($1, $2, $3, $4, $5) RETURNING `+submissionColumns,
		study, files, revision, a.name, a.address).Scan(job.fields()...)
	return job, err
}

// Submission returns one submission.
func (s *Store) Submission(ctx context.Context, id int64) (job Submission, err error) {
	err = s.db.QueryRowContext(ctx, `SELECT `+submissionColumns+` FROM submissions WHERE id = $1`, id).Scan(job.fields()...)
	return job, missing(err, "job %d", id)
}

// Submissions returns a page of the submissions, the latest first.
func (s *Store) Submissions(ctx context.Context, page Page) ([]Submission, error) {
	return collect(ctx, s.db, (*Submission).fields, `SELECT `+submissionColumns+` FROM submissions ORDER BY id DESC `+page.sql())
}

// CancelSubmission stops an upload, or undoes an edit, that has not been published.
func (s *Store) CancelSubmission(ctx context.Context, id int64) error {
	job, err := s.Submission(ctx, id)
	if err != nil {
		return err
	}
	return s.write(ctx, job.Study, func(tx *sql.Tx) error {
		if waiting, err := waitingEdits(ctx, tx, job.Study); err != nil {
			return err
		} else if job.Revision != nil && waiting > 1 {
			return fmt.Errorf("%w: job %d is assessed together with other edits; undo it with another edit", ErrConflict, id)
		}
		if err := abandon(ctx, tx, job, "cancelled", nil); err != nil {
			return err
		}
		return audit(ctx, tx, "cancel", job.Study, "job %d", id)
	})
}

func waitingEdits(ctx context.Context, tx *sql.Tx, study string) (count int, err error) {
	err = tx.QueryRowContext(ctx, `SELECT count(*) FROM submissions WHERE study = $1 AND revision IS NOT NULL AND `+live, study).Scan(&count)
	return count, err
}

// abandon ends a submission with no run. When the last of a study's edits ends so, its files go back to
// those of the published run.
func abandon(ctx context.Context, tx *sql.Tx, job Submission, state string, cause error) error {
	message := ""
	if cause != nil {
		message = storable(cause.Error())
	}
	problems, _ := errors.AsType[valid.Problems](cause)
	err := tx.QueryRowContext(ctx, `UPDATE submissions SET state = $2, error = $3, problems = $4, files = NULL WHERE id = $1 AND `+live+` RETURNING id`,
		job.ID, state, message, jsonValue{problems}).Scan(&job.ID)
	if errors.Is(err, sql.ErrNoRows) {
		return fmt.Errorf("%w: job %d has ended", ErrConflict, job.ID)
	} else if err != nil {
		return err
	}
	if waiting, err := waitingEdits(ctx, tx, job.Study); err != nil || waiting > 0 {
		return err
	}
	_, err = tx.ExecContext(ctx, `DELETE FROM revisions WHERE study = $1 AND id > (SELECT max(revision) FROM runs WHERE study = $1)`, job.Study)
	return err
}
