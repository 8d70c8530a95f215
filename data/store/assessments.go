package store

import (
	"context"
	"fmt"
	"time"
)

// An Assessment is a run in progress.
type Assessment struct {
	ID        int64     `json:"id"`
	Study     string    `json:"study"`
	Started   time.Time `json:"started"`
	Step      string    `json:"step"`
	Share     float64   `json:"fraction"` // of the step that is done
	Tasks     int       `json:"tasks"`    // asked for so far
	TasksDone int       `json:"tasks_done"`
	Cancelled bool      `json:"cancelled,omitempty"`
}

// BeginAssessment announces a run in progress, which must then call ReportAssessment every second or so.
func (s *Store) BeginAssessment(ctx context.Context, study string) (int64, error) {
	var id int64
	err := s.db.QueryRowContext(ctx, `INSERT INTO assessments (study) VALUES ($1) RETURNING id`, study).Scan(&id)
	return id, err
}

// ReportAssessment shows that a run is alive and how far it has come, and reports whether it has been cancelled.
func (s *Store) ReportAssessment(ctx context.Context, id int64, step string, share float64) (cancelled bool, err error) {
	err = s.db.QueryRowContext(ctx, `UPDATE assessments SET seen_at = now(), step = $2, share = $3 WHERE id = $1 RETURNING cancelled`,
		id, storable(step), share).Scan(&cancelled)
	return cancelled, missing(err, "run in progress %d", id)
}

// EndAssessment withdraws a run's claim on its tasks. Their results stay.
func (s *Store) EndAssessment(ctx context.Context, id int64) error {
	if _, err := s.db.ExecContext(ctx, `DELETE FROM assessments WHERE id = $1`, id); err != nil {
		return err
	}
	return s.sweepJobs(ctx)
}

// CancelAssessments tells each run of a study that is in progress to stop, and returns how many there were.
func (s *Store) CancelAssessments(ctx context.Context, study string) (int64, error) {
	outcome, err := s.db.ExecContext(ctx, `UPDATE live_assessments SET cancelled = true WHERE study = $1`, study)
	if err != nil {
		return 0, err
	}
	n, err := outcome.RowsAffected()
	if err == nil && n == 0 {
		err = fmt.Errorf("a run of study %q in progress: %w", study, ErrNotFound)
	}
	return n, err
}

// Assessments returns the runs in progress, oldest first.
func (s *Store) Assessments(ctx context.Context) ([]Assessment, error) {
	return collect(ctx, s.db, func(a *Assessment) []any {
		return []any{&a.ID, &a.Study, &a.Started, &a.Step, &a.Share, &a.Cancelled, &a.Tasks, &a.TasksDone}
	}, `SELECT a.id, a.study, a.started_at, a.step, a.share, a.cancelled, n.asked, n.done
		FROM live_assessments a, LATERAL (
			SELECT count(*) AS asked, count(t.output) AS done
			FROM assessment_tasks w JOIN tasks t ON t.key = w.task WHERE w.assessment = a.id) n
		ORDER BY a.id`)
}
