package store

import (
	"context"
	"database/sql"
	"time"

	"github.com/lib/pq"
)

// lockTasks is held shared while tasks are claimed, and alone while they are pruned.
const lockTasks = 0x70720010

// A TaskBatch is work that a run asks for. Keys name the common input and each task by their content.
type TaskBatch struct {
	Build, Kind string
	CommonKey   string
	Common      []byte
	Keys        []string
	Inputs      [][]byte
}

// ClaimTasks records that a run wants a batch, and stores the tasks that are new. A task that failed
// before gets another try.
func (s *Store) ClaimTasks(ctx context.Context, assessment int64, b TaskBatch) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `SELECT pg_advisory_xact_lock_shared($1, 0), set_config('synchronous_commit', 'off', true)`, lockTasks); err != nil {
			return err
		}
		var known bool
		if err := tx.QueryRowContext(ctx, `SELECT EXISTS (SELECT FROM task_commons WHERE key = $1)`, b.CommonKey).Scan(&known); err != nil {
			return err
		}
		if !known {
			if err := s.room(2 * int64(len(b.Common))); err != nil {
				return err
			}
			if _, err := tx.ExecContext(ctx, `INSERT INTO task_commons VALUES ($1, $2) ON CONFLICT DO NOTHING`, b.CommonKey, b.Common); err != nil {
				return err
			}
		}
		// In the order of their keys, so that two runs with the same tasks cannot deadlock.
		_, err := tx.ExecContext(ctx, `
			WITH stored AS (
				INSERT INTO tasks (key, build, kind, common, input)
				SELECT DISTINCT ON (key) key, $2, $3, $4, input FROM unnest($5::text[], $6::bytea[]) AS t(key, input) ORDER BY key
				ON CONFLICT (key) DO UPDATE SET used_at = now(), failure = NULL, losses = 0, share = 0
				RETURNING key)
			INSERT INTO assessment_tasks SELECT $1, key FROM stored ON CONFLICT DO NOTHING`,
			assessment, b.Build, b.Kind, b.CommonKey, pq.Array(b.Keys), pq.Array(b.Inputs))
		return err
	})
}

// A TaskState is how far a task has come.
type TaskState struct {
	Key     string
	Done    bool
	Share   float64
	Failure []byte // as given to FinishTask
	Losses  int    // workers that died at it
}

// TaskStates returns the state of those of the tasks that have been started.
func (s *Store) TaskStates(ctx context.Context, keys []string) ([]TaskState, error) {
	return collect(ctx, s.db, func(t *TaskState) []any { return []any{&t.Key, &t.Done, &t.Share, &t.Failure, &t.Losses} }, `
		SELECT key, output IS NOT NULL, share, failure, losses FROM tasks
		WHERE key = ANY($1) AND (output IS NOT NULL OR failure IS NOT NULL OR share > 0 OR losses > 0)`, pq.Array(keys))
}

// TaskOutput returns the result of a task that is done.
func (s *Store) TaskOutput(ctx context.Context, key string) ([]byte, error) {
	var output []byte
	err := s.db.QueryRowContext(ctx, `SELECT output FROM tasks WHERE key = $1 AND output IS NOT NULL`, key).Scan(&output)
	return output, missing(err, "the result of task %s", key)
}

// A Task is what a worker needs to start.
type Task struct {
	Kind, CommonKey string
	Input           []byte
}

// Task returns a task that is wanted and not done, or else ErrNotFound.
func (s *Store) Task(ctx context.Context, key string) (Task, error) {
	var t Task
	err := s.db.QueryRowContext(ctx, `
		SELECT kind, common, input FROM tasks
		WHERE key = $1 AND output IS NULL AND EXISTS (SELECT FROM wanted_tasks WHERE task = $1)`, key).Scan(&t.Kind, &t.CommonKey, &t.Input)
	return t, missing(err, "task %s", key)
}

// TaskCommon returns the input that the tasks of a batch share.
func (s *Store) TaskCommon(ctx context.Context, key string) ([]byte, error) {
	var data []byte
	err := s.db.QueryRowContext(ctx, `SELECT data FROM task_commons WHERE key = $1`, key).Scan(&data)
	return data, missing(err, "the common input %s", key)
}

// ReportTask records how far a task has come, and reports whether a run is still waiting for it.
func (s *Store) ReportTask(ctx context.Context, key string, share float64) (wanted bool, err error) {
	err = s.db.QueryRowContext(ctx, `
		WITH moved AS (UPDATE tasks SET share = $2 WHERE key = $1 AND output IS NULL RETURNING key)
		SELECT EXISTS (SELECT FROM moved JOIN wanted_tasks ON task = key)`, key, share).Scan(&wanted)
	return wanted, err
}

// FinishTask stores a task's result or else its failure, unless it has a result already.
func (s *Store) FinishTask(ctx context.Context, key string, output, failure []byte) error {
	if err := s.room(2 * int64(len(output))); err != nil && output != nil {
		return err
	}
	// A result that a crash of the server loses is only worked out again, so this does not wait for the disk.
	_, err := s.db.ExecContext(ctx, `
		UPDATE tasks SET output = nullif($2, ''::bytea), failure = nullif($3, ''::bytea)
		WHERE key = $1 AND output IS NULL AND set_config('synchronous_commit', 'off', true) IS NOT NULL`, key, output, failure)
	return err
}

// Results counts stored results of tasks.
type Results struct {
	Count int64 `json:"results"`
	Bytes int64 `json:"size_bytes"`
}

// Results returns how many results are kept, and their size with their inputs.
func (s *Store) Results(ctx context.Context) (Results, error) {
	var r Results
	err := s.db.QueryRowContext(ctx, `
		SELECT count(output), coalesce(sum(`+taskSize+`), 0) + (SELECT coalesce(sum(pg_column_size(data)), 0) FROM task_commons)
		FROM tasks`).Scan(&r.Count, &r.Bytes)
	return r, err
}

const taskSize = `pg_column_size(input)::bigint + coalesce(pg_column_size(output), 0)`

// PruneResults removes the tasks that no run has asked for within an age, and then the oldest beyond a
// size in all. It spares those of runs in progress, and returns how many it removed.
func (s *Store) PruneResults(ctx context.Context, age time.Duration, bytes int64) (removed int64, err error) {
	err = s.transact(ctx, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `SELECT pg_advisory_xact_lock($1, 0)`, lockTasks); err != nil {
			return err
		}
		// A run that fell silent keeps its claims for an hour, in case it was only paused.
		if _, err := tx.ExecContext(ctx, `DELETE FROM assessments WHERE seen_at < now() - interval '1 hour';
			DELETE FROM workers WHERE seen_at < now() - interval '1 hour'`); err != nil {
			return err
		}
		outcome, err := tx.ExecContext(ctx, `
			WITH sized AS (
				SELECT t.key, used_at, `+taskSize+` + pg_column_size(c.data) / count(*) OVER (PARTITION BY common) AS size
				FROM tasks t JOIN task_commons c ON c.key = t.common),
			ranked AS (SELECT key, used_at, sum(size) OVER (ORDER BY used_at DESC, key) AS with_newer FROM sized)
			DELETE FROM tasks WHERE key IN (SELECT key FROM ranked WHERE used_at < now() - make_interval(secs => $1) OR with_newer > $2)
				AND NOT EXISTS (SELECT FROM assessment_tasks WHERE task = tasks.key)`, age.Seconds(), bytes)
		if err != nil {
			return err
		}
		if removed, err = outcome.RowsAffected(); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `DELETE FROM task_commons c WHERE NOT EXISTS (SELECT FROM tasks WHERE common = c.key)`)
		return err
	})
	return removed, err
}
