package store

import (
	"context"
	"database/sql"
	"log/slog"
	"time"

	"github.com/lib/pq"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/rivermigrate"
)

var silent = slog.New(slog.DiscardHandler)

func init() {
	goMigrations = append(goMigrations, func() *goose.Migration { return riverMigration(10, 8) })
}

// riverMigration brings River's own tables to one of its versions.
func riverMigration(version int64, riverVersion int) *goose.Migration {
	return goose.NewGoMigration(version, &goose.GoFunc{RunDB: func(ctx context.Context, db *sql.DB) error {
		migrator, err := rivermigrate.New(riverdatabasesql.New(db), &rivermigrate.Config{Schema: "portrisk", Logger: silent})
		if err != nil {
			return err
		}
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, &rivermigrate.MigrateOpts{TargetVersion: riverVersion})
		return err
	}}, nil)
}

// taskJob asks for one task to be done. Each build of the program has a queue of its own.
type taskJob struct {
	Key string `json:"key"`
}

func (taskJob) Kind() string { return "task" }

// QueueTasks adds a job for each of the tasks that is neither done, failed, queued nor running. Urgent
// jobs go ahead of the rest. A task that two runs queue at the same instant may be done twice.
func (s *Store) QueueTasks(ctx context.Context, build string, keys []string, urgent bool) error {
	if err := s.sweepJobs(ctx); err != nil {
		return err
	}
	idle, err := collect(ctx, s.db, func(j *taskJob) []any { return []any{&j.Key} }, `
		SELECT key FROM unnest($1::text[]) WITH ORDINALITY AS asked(key, place) JOIN tasks USING (key)
		WHERE output IS NULL AND failure IS NULL
			AND key NOT IN (SELECT args->>'key' FROM river_job WHERE finalized_at IS NULL)
		GROUP BY key ORDER BY min(place)`, pq.Array(keys))
	if err != nil || len(idle) == 0 {
		return err
	}
	options := &river.InsertOpts{Queue: build, Priority: 2, MaxAttempts: 1}
	if urgent {
		options.Priority = 1
	}
	jobs := make([]river.InsertManyParams, len(idle))
	for i, job := range idle {
		jobs[i] = river.InsertManyParams{Args: job, InsertOpts: options}
	}
	client, err := river.NewClient(riverdatabasesql.New(s.db), &river.Config{Schema: "portrisk", Logger: silent})
	if err == nil {
		_, err = client.InsertMany(ctx, jobs)
	}
	return err
}

// sweepJobs gives the jobs of dead workers back to the queue, and drops those that are finished or
// that no run wants. River's own rescue waits for a job's time limit, and a simulation has none.
func (s *Store) sweepJobs(ctx context.Context) error {
	_, err := s.db.ExecContext(ctx, `
		SET LOCAL synchronous_commit = off;
		WITH rescued AS (
			UPDATE river_job SET state = 'available', attempt = 0 WHERE id IN (
				SELECT id FROM river_job
				WHERE state = 'running' AND attempted_by[cardinality(attempted_by)] NOT IN (SELECT id FROM live_workers)
				FOR UPDATE SKIP LOCKED)
			RETURNING args->>'key' AS key)
		UPDATE tasks SET losses = losses + 1, share = 0 WHERE key IN (
			SELECT key FROM tasks WHERE key IN (SELECT key FROM rescued) FOR NO KEY UPDATE SKIP LOCKED);
		DELETE FROM river_job WHERE id IN (
			SELECT id FROM river_job
			WHERE state <> 'running' AND (state <> 'available' OR NOT EXISTS (SELECT FROM wanted_tasks WHERE task = args->>'key'))
			FOR UPDATE SKIP LOCKED)`)
	return err
}

// A Worker is a process that does tasks.
type Worker struct {
	ID      string `json:"id"`
	Build   string `json:"build"`
	Threads int    `json:"threads"`
	Running int    `json:"running"` // tasks
}

// Workers returns those that are alive.
func (s *Store) Workers(ctx context.Context) ([]Worker, error) {
	return collect(ctx, s.db, func(w *Worker) []any { return []any{&w.ID, &w.Build, &w.Threads, &w.Running} }, `
		SELECT id, build, threads, (SELECT count(*) FROM river_job WHERE state = 'running' AND attempted_by[cardinality(attempted_by)] = w.id)
		FROM live_workers w ORDER BY id`)
}

// Work takes the jobs of a worker's build and calls do with each task's key, until the context ends.
// The jobs that it has not finished by then go back to the queue. It outlasts a break in the database.
func (s *Store) Work(ctx context.Context, w Worker, do func(ctx context.Context, key string) error) error {
	lasting := context.WithoutCancel(ctx)
	beat := func() error {
		bounded, cancel := context.WithTimeout(lasting, 10*time.Second)
		defer cancel()
		_, err := s.db.ExecContext(bounded, `INSERT INTO workers (id, build, threads) VALUES ($1, $2, $3)
			ON CONFLICT (id) DO UPDATE SET seen_at = now()`, w.ID, w.Build, w.Threads)
		return err
	}
	client, err := s.riverWorker(ctx, w, do)
	if err == nil {
		err = beat()
	}
	if err == nil {
		err = client.Start(lasting)
	}
	if err != nil {
		return err
	}
	for ticker := time.Tick(time.Second); ctx.Err() == nil; {
		select {
		case <-ticker:
			_ = beat() // the next may get through, and until then others take over its jobs
		case <-ctx.Done():
		}
	}
	stopping, cancel := context.WithTimeout(lasting, 10*time.Second)
	defer cancel()
	if err := client.StopAndCancel(stopping); err != nil {
		return err
	}
	_, err = s.db.ExecContext(stopping, `DELETE FROM workers WHERE id = $1`, w.ID)
	return err
}

func (s *Store) riverWorker(life context.Context, w Worker, do func(context.Context, string) error) (*river.Client[*sql.Tx], error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[taskJob]) error {
		err := do(ctx, job.Args.Key)
		if err != nil && life.Err() != nil {
			return river.JobSnooze(0)
		}
		return err
	}))
	return river.NewClient(riverdatabasesql.New(s.db), &river.Config{
		ID: w.ID, Schema: "portrisk", Logger: silent, Workers: workers,
		Queues:        map[string]river.QueueConfig{w.Build: {MaxWorkers: w.Threads}},
		FetchCooldown: river.FetchCooldownMin, FetchPollInterval: 200 * time.Millisecond, PollOnly: true,
		JobTimeout: -1, LeaderElectionDisabled: true, // sweepJobs does the upkeep
	})
}
