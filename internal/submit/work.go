package submit

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess"
	"github.com/portrisk/portrisk/internal/jobs/queue"
	"github.com/portrisk/portrisk/internal/progress"
	"github.com/portrisk/portrisk/internal/result"
)

const (
	lookInterval   = time.Second // for submissions that came to another server, or whose server died
	reportInterval = 250 * time.Millisecond
	// maxAttempts keeps a study that brings its server down from doing so for ever.
	maxAttempts = 3
)

// Assess assesses a study through the store's queue, where workers can share the tasks with our threads.
func Assess(ctx context.Context, db *store.Store, s *study.Study, threads int) (*result.Run, error) {
	return queue.Run(ctx, db, s.Name, threads, func(ctx context.Context) (*result.Run, error) { return assess.Study(ctx, s) })
}

// Work assesses and publishes submissions, one at a time, until the context ends.
func (d *Desk) Work(ctx context.Context, log *slog.Logger) {
	for ctx.Err() == nil {
		claim, err := d.store.ClaimSubmission(ctx)
		if claim != nil {
			err = d.settle(ctx, claim, log)
		}
		if err != nil && ctx.Err() == nil {
			log.Warn("working on uploads and edits", "error", err)
		}
		if claim == nil || err != nil {
			select {
			case <-ctx.Done():
			case <-d.wake:
			case <-time.After(lookInterval):
			}
		}
	}
}

// settle ends a claimed submission, or leaves it to be taken up again.
func (d *Desk) settle(ctx context.Context, claim *store.Claim, log *slog.Logger) error {
	defer claim.Release()
	log = log.With("job", claim.ID, "study", claim.Study)
	if claim.Attempt > maxAttempts {
		return claim.Fail(ctx, fmt.Errorf("the assessment was interrupted %d times; the server may lack the memory for it", maxAttempts))
	}
	log.Info("assessing", "attempt", claim.Attempt)
	err := d.attempt(ctx, claim, log)
	switch {
	case err == nil:
		log.Info("published")
		return nil
	case ctx.Err() != nil:
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
		defer cancel()
		return claim.Requeue(ctx)
	case errors.Is(err, store.ErrConflict):
		log.Info("cancelled")
		return nil
	case store.Unavailable(err) && claim.Attempt < maxAttempts:
		return err
	}
	log.Warn("failed", "error", err)
	return claim.Fail(ctx, err)
}

func (d *Desk) attempt(ctx context.Context, claim *store.Claim, log *slog.Logger) (err error) {
	var latest atomic.Pointer[progress.Status]
	enter := func(stage string) { latest.Store(&progress.Status{Task: stage}) }
	enter("reading")
	ctx, stop := context.WithCancelCause(progress.With(ctx, func(status progress.Status) {
		if status.Done {
			status = progress.Status{Task: "assessing"}
		}
		latest.Store(&status)
	}))
	var reporter sync.WaitGroup
	reporter.Go(func() { stop(report(ctx, claim, &latest)) })
	defer func() {
		if cause := recover(); cause != nil {
			log.Error("panic", "cause", cause, "stack", string(debug.Stack()))
			err = errors.New("the assessment met a fault in the program; the server's log has it")
		} else if err != nil && ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		stop(nil)
		reporter.Wait()
	}()
	return inFolder(func(dir string) error {
		file, err := d.store.Unpack(ctx, claim.Files, dir)
		if err != nil {
			return err
		}
		s, err := study.LoadWithin(ctx, dir, file)
		if err != nil {
			return err
		}
		enter("assessing")
		run, err := Assess(ctx, d.store, s, runtime.GOMAXPROCS(0))
		if err != nil {
			return err
		}
		for i, warning := range run.Warnings {
			run.Warnings[i] = without(dir, warning)
		}
		enter("publishing")
		return claim.Publish(ctx, run)
	})
}

// report writes down the progress until the work ends, or returns why the work should.
func report(ctx context.Context, claim *store.Claim, latest *atomic.Pointer[progress.Status]) error {
	for {
		status := latest.Load()
		if err := claim.Report(ctx, status.Task, status.Fraction); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(reportInterval):
		}
	}
}
