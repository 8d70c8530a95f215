// Package queue runs the tasks of package jobs through the database, where any worker can take them
// and their results are kept.
package queue

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/internal/progress"
)

// ErrCancelled is the error of a run that was cancelled through the store.
var ErrCancelled = errors.New("the run was cancelled; its finished tasks are kept, so running it again resumes it")

// After each run, results are pruned to this age and this size in all.
const (
	keepFor   = 30 * 24 * time.Hour
	keepBytes = 5 << 30
)

// A run is one assessment in progress. It is the jobs.Runner of its context.
type run struct {
	store   *store.Store
	id      int64
	threads int

	mutex  sync.Mutex
	status progress.Status
}

// Run calls assess with a context whose tasks go through the store. This process works at them too, with
// the given number of threads, which may be 0. Meanwhile the run shows among the store's Assessments,
// and can be cancelled there.
func Run[T any](ctx context.Context, s *store.Store, study string, threads int, assess func(context.Context) (T, error)) (T, error) {
	var none T
	id, err := s.BeginAssessment(ctx, study)
	if err != nil {
		return none, err
	}
	r := &run{store: s, id: id, threads: threads}
	running, cancel := context.WithCancelCause(ctx)
	var beating sync.WaitGroup
	beating.Go(func() { r.beat(running, cancel) })
	defer func() {
		cancel(nil)
		beating.Wait()
		r.end(ctx)
	}()
	out, err := assess(jobs.With(progress.Also(running, r.watch), r))
	if errors.Is(context.Cause(running), ErrCancelled) {
		return none, ErrCancelled
	}
	return out, err
}

func (r *run) watch(status progress.Status) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.status = status; status.Done {
		r.status = progress.Status{}
	}
}

// beat keeps the run alive in the store, and cancels it when told to.
func (r *run) beat(ctx context.Context, cancel context.CancelCauseFunc) {
	every(ctx, time.Second, func() {
		r.mutex.Lock()
		status := r.status
		r.mutex.Unlock()
		if cancelled, _ := r.store.ReportAssessment(ctx, r.id, status.Task, status.Fraction); cancelled {
			cancel(ErrCancelled)
		}
	})
}

// end tidies up. If it cannot, the run's claims lapse by themselves and the next run prunes.
func (r *run) end(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
	defer cancel()
	_, _ = r.store.PruneResults(ctx, keepFor, keepBytes) // first, so that this run's own results are spared
	_ = r.store.EndAssessment(ctx, r.id)
}

// every calls do at intervals until the context ends.
func every(ctx context.Context, interval time.Duration, do func()) {
	for ticker := time.Tick(interval); ; {
		select {
		case <-ticker:
			do()
		case <-ctx.Done():
			return
		}
	}
}
