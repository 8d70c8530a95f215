package queue

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"time"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/jobs"
)

const (
	// mostLosses is how many workers may die at one task before it is blamed.
	mostLosses = 4
	// smallBatch is the size up to which a batch goes ahead of larger ones.
	smallBatch = 32
)

// A batch is one that a run is waiting for.
type batch struct {
	jobs.Batch
	store   *store.Store
	build   string
	keys    []string
	pending map[string]bool
	taken   int // results handed over so far
}

// Run implements jobs.Runner.
func (r *run) Run(ctx context.Context, asked jobs.Batch, take func(int, []byte) error) error {
	build, err := Build()
	if err != nil {
		return err
	}
	b := &batch{Batch: asked, store: r.store, build: build, pending: map[string]bool{}}
	common := hash(asked.Common)
	for _, input := range asked.Inputs {
		key := hash([]byte(build), []byte(asked.Kind), []byte(common), input)
		b.keys, b.pending[key] = append(b.keys, key), true
	}
	err = r.store.ClaimTasks(ctx, r.id, store.TaskBatch{
		Build: build, Kind: asked.Kind, CommonKey: common, Common: asked.Common, Keys: b.keys, Inputs: asked.Inputs,
	})
	if err == nil {
		err = b.queue(ctx)
	}
	if err == nil {
		err = b.poll(ctx)
	}
	if err != nil {
		return err
	}

	w := newWorker(r.store, r.threads, nil)
	w.known = map[string][]byte{common: asked.Common}
	working, stop := context.WithCancel(ctx)
	defer stop()
	var stopped chan error
	if r.threads > 0 && len(b.pending) > 0 {
		stopped = make(chan error, 1)
		go func() { stopped <- w.work(working); close(stopped) }()
		defer func() { stop(); <-stopped }()
	} else if len(b.pending) > 0 {
		b.warnIfAlone(ctx)
	}
	return b.wait(ctx, w.finished, stopped, take)
}

// warnIfAlone says why nothing happens when a run leaves its tasks to workers and there are none.
func (b *batch) warnIfAlone(ctx context.Context) {
	workers, err := b.store.Workers(ctx)
	if err == nil && !slices.ContainsFunc(workers, func(w store.Worker) bool { return w.Build == b.build }) {
		slog.Warn("waiting for a worker; start 'portrisk worker' from this same executable, on the same database", "build", b.build)
	}
}

// wait hands over the results as they come. It looks when this process finishes a task, and at
// intervals for those of other workers.
func (b *batch) wait(ctx context.Context, finished <-chan struct{}, stopped <-chan error, take func(int, []byte) error) error {
	requeue := time.Tick(time.Second)
	for {
		for ; b.taken < len(b.keys) && !b.pending[b.keys[b.taken]]; b.taken++ {
			output, err := b.store.TaskOutput(ctx, b.keys[b.taken])
			if err == nil {
				err = take(b.taken, output)
			}
			if err != nil {
				return err
			}
		}
		if len(b.pending) == 0 {
			return nil
		}
		// A look costs in proportion to the tasks that remain.
		rest := time.Duration(len(b.pending)) * 200 * time.Microsecond
		if time.Sleep(min(rest, time.Second)); ctx.Err() != nil {
			return ctx.Err()
		}
		var err error
		select {
		case <-finished:
		case <-time.After(100 * time.Millisecond):
		case <-requeue:
			err = b.queue(ctx)
		case err = <-stopped:
		}
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		if err := b.poll(ctx); err != nil {
			return err
		}
	}
}

// queue makes sure that each pending task has a job, whatever became of the last one.
func (b *batch) queue(ctx context.Context) error {
	keys := slices.DeleteFunc(slices.Clone(b.keys), func(key string) bool { return !b.pending[key] })
	return b.store.QueueTasks(ctx, b.build, keys, len(b.keys) <= smallBatch)
}

// poll strikes off the tasks that are done, reports the progress, and returns the error of any that failed.
func (b *batch) poll(ctx context.Context) error {
	states, err := b.store.TaskStates(ctx, slices.Collect(maps.Keys(b.pending)))
	if err != nil {
		return err
	}
	var partly float64
	for _, state := range states {
		switch {
		case state.Done:
			delete(b.pending, state.Key)
		case state.Failure != nil:
			return decodeFailure(state.Failure)
		case state.Losses >= mostLosses:
			return fmt.Errorf("%d workers died at one task of %s; see whether they ran out of memory", state.Losses, b.Kind)
		default:
			partly += state.Share
		}
	}
	b.Progress.Set(1 - (float64(len(b.pending))-partly)/float64(len(b.keys)))
	return nil
}
