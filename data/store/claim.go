package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"

	"github.com/portrisk/portrisk/internal/result"
)

// A Claim is one server's hold on a submission. It is a lock of a database session, so it ends by
// itself if the server dies, and another then takes the submission up.
type Claim struct {
	Submission
	// Attempt counts the claims that there have been, with this one.
	Attempt int
	// Files are those to assess. For an edit they are the study's latest, with any later edits too.
	Files []result.File

	store    *Store
	session  *sql.Conn
	address  string
	revision int64 // of Files; 0 for an upload
}

// ClaimSubmission takes the oldest submission of any study that no server is working on, or returns nil.
// The caller must Release it.
func (s *Store) ClaimSubmission(ctx context.Context) (*Claim, error) {
	studies, err := collect(ctx, s.db, func(name *string) []any { return []any{name} },
		`SELECT study FROM submissions WHERE `+live+` GROUP BY study ORDER BY min(id)`)
	if err != nil {
		return nil, err
	}
	for _, study := range studies {
		session, err := s.db.Conn(ctx)
		if err != nil {
			return nil, err
		}
		claim := &Claim{store: s, session: session}
		var locked bool
		err = session.QueryRowContext(ctx, `SELECT pg_try_advisory_lock($1, hashtext($2))`, lockSubmissions, study).Scan(&locked)
		if err == nil && !locked {
			_ = session.Close() // it only goes back to the pool
			continue
		}
		if err == nil {
			if err = claim.take(ctx, study); err == nil {
				return claim, nil
			}
		}
		if claim.Release(); !errors.Is(err, sql.ErrNoRows) {
			return nil, err
		}
	}
	return nil, nil
}

func (c *Claim) take(ctx context.Context, study string) error {
	err := c.session.QueryRowContext(ctx, `
		UPDATE submissions SET state = 'running', attempts = attempts + 1, stage = '', fraction = 0
		WHERE id = (SELECT min(id) FROM submissions WHERE study = $1 AND `+live+`) AND `+live+`
		RETURNING `+submissionColumns+`, attempts, address, files`, study).Scan(append(c.fields(), &c.Attempt, &c.address, fromJSON{&c.Files})...)
	if err != nil || c.Revision == nil {
		return err
	}
	latest, err := readRevision(ctx, c.session, study, 0)
	c.revision, c.Files = latest.ID, latest.Files
	return err
}

// Report records how far the work has come. It fails if the submission was cancelled or the claim is lost.
func (c *Claim) Report(ctx context.Context, stage string, fraction float64) error {
	err := c.session.QueryRowContext(ctx, `UPDATE submissions SET stage = $2, fraction = $3 WHERE id = $1 AND state = 'running' RETURNING id`,
		c.ID, storable(stage), fraction).Scan(new(int64))
	if errors.Is(err, sql.ErrNoRows) {
		return fmt.Errorf("%w: job %d has ended", ErrConflict, c.ID)
	}
	return err
}

// Publish publishes the submission's run, and ends the submission with any edits that the run includes.
func (c *Claim) Publish(ctx context.Context, run *result.Run) error {
	ctx = WithActor(ctx, c.Actor, c.address)
	return c.store.transact(ctx, func(tx *sql.Tx) error {
		if err := c.store.publish(ctx, tx, run, c.revision); err != nil {
			return err
		}
		var ended bool
		err := tx.QueryRowContext(ctx, `
			WITH done AS (
				UPDATE submissions SET state = 'done', stage = '', fraction = 1, run = $3, files = NULL
				WHERE study = $2 AND `+live+` AND (id = $1 OR revision <= $4) RETURNING id
			) SELECT EXISTS (SELECT FROM done WHERE id = $1)`, c.ID, c.Study, run.ID, c.revision).Scan(&ended)
		if err == nil && !ended {
			return fmt.Errorf("%w: job %d has ended", ErrConflict, c.ID)
		}
		return err
	})
}

// Fail ends the submission with an error that its sender will see.
func (c *Claim) Fail(ctx context.Context, cause error) error {
	return c.store.write(ctx, c.Study, func(tx *sql.Tx) error { return abandon(ctx, tx, c.Submission, "failed", cause) })
}

// Requeue gives the submission back without counting the attempt, as a server does when it is told to stop.
func (c *Claim) Requeue(ctx context.Context) error {
	_, err := c.store.db.ExecContext(ctx, `UPDATE submissions SET state = 'queued', attempts = attempts - 1 WHERE id = $1 AND state = 'running'`, c.ID)
	return err
}

// Release ends the claim by closing its session, which is sure to drop the lock.
func (c *Claim) Release() {
	_ = c.session.Raw(func(any) error { return driver.ErrBadConn })
}
