package queue

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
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

// window is how many tasks of a batch are claimed, queued or looked at in one go, so that the cost of
// each step does not grow with the batch.
var window = 2000

// A batch is one that a run is waiting for.
type batch struct {
	jobs.Batch
	store   *store.Store
	build   string
	common  string // the key of Common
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
	b := &batch{Batch: asked, store: r.store, build: build, common: hash(asked.Common), pending: map[string]bool{}}
	err = b.claim(ctx, r.id)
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
	w.known = map[string][]byte{b.common: asked.Common}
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

// claim names each task by a hash of all that its result depends on, and stores it.
func (b *batch) claim(ctx context.Context, assessment int64) error {
	for inputs := range slices.Chunk(b.Inputs, window) {
		keys := make([]string, len(inputs))
		for i, input := range inputs {
			keys[i] = hash([]byte(b.build), []byte(b.Kind), []byte(b.common), input)
			b.pending[keys[i]] = true
		}
		b.keys = append(b.keys, keys...)
		part := store.TaskBatch{Build: b.build, Kind: b.Kind, CommonKey: b.common, Common: b.Common, Keys: keys, Inputs: inputs}
		if err := b.store.ClaimTasks(ctx, assessment, part); err != nil {
			return err
		}
	}
	return nil
}

// next returns the first of the tasks that are not done.
func (b *batch) next() []string {
	var keys []string
	for i := b.taken; i < len(b.keys) && len(keys) < window; i++ {
		if b.pending[b.keys[i]] {
			keys = append(keys, b.keys[i])
		}
	}
	return keys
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
		time.Sleep(time.Duration(min(len(b.pending), window)) * 200 * time.Microsecond) // in proportion to what a look costs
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

// queue makes sure that each of the next tasks has a job, whatever became of the last one.
func (b *batch) queue(ctx context.Context) error {
	return b.store.QueueTasks(ctx, b.build, b.next(), len(b.keys) <= smallBatch)
}

// poll strikes off the tasks that are done, reports the progress, and returns the error of any that failed.
func (b *batch) poll(ctx context.Context) error {
	states, err := b.store.TaskStates(ctx, b.next())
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
