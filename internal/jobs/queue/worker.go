package queue

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/internal/progress"
	"github.com/portrisk/portrisk/internal/valid"
)

// errUnwanted ends a task that no run waits for any more.
var errUnwanted = errors.New("no run wants the task")

// Work does the tasks of any run of this build of the program, some at once, until the context ends.
func Work(ctx context.Context, s *store.Store, threads int, log *slog.Logger) error {
	return newWorker(s, threads, log).work(ctx)
}

type worker struct {
	store    *store.Store
	threads  int
	log      *slog.Logger
	finished chan struct{}     // signalled after each task
	known    map[string][]byte // common inputs that need no fetching

	// The latest batch's common input stays decoded.
	mutex    sync.Mutex
	prepared [2]string // its kind and key
	latest   jobs.Work
}

func newWorker(s *store.Store, threads int, log *slog.Logger) *worker {
	return &worker{store: s, threads: threads, log: cmp.Or(log, slog.New(slog.DiscardHandler)), finished: make(chan struct{}, 1)}
}

func (w *worker) work(ctx context.Context) error {
	build, err := Build()
	if err != nil {
		return err
	}
	host, _ := os.Hostname()
	id := fmt.Sprintf("%.60s/%d/%.6s", host, os.Getpid(), rand.Text())
	w.log.Info("waiting for tasks", "worker", id, "build", build, "threads", w.threads)
	return w.store.Work(ctx, store.Worker{ID: id, Build: build, Threads: w.threads}, w.do)
}

// do works a task out, and stores its result or its failure. It returns an error only where another try may succeed.
func (w *worker) do(ctx context.Context, key string) error {
	task, err := w.store.Task(ctx, key)
	if errors.Is(err, store.ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	started := time.Now()
	output, err := w.compute(ctx, key, task)
	if err == nil {
		// A finished result is worth keeping even while the worker stops.
		err = w.store.FinishTask(context.WithoutCancel(ctx), key, output, nil)
	} else if ctx.Err() != nil || errors.Is(err, errUnwanted) || store.Unavailable(err) {
		w.log.Info("task given up", "kind", task.Kind, "key", key, "reason", err)
		return err
	}
	if err != nil {
		w.log.Error("task failed", "kind", task.Kind, "key", key, "error", err)
		err = w.store.FinishTask(ctx, key, nil, encodeFailure(err))
	} else {
		w.log.Info("task done", "kind", task.Kind, "key", key, "seconds", time.Since(started).Round(time.Millisecond).Seconds())
	}
	select {
	case w.finished <- struct{}{}:
	default:
	}
	return err
}

// compute runs a task, passes its progress on, and interrupts it once it is not wanted.
func (w *worker) compute(ctx context.Context, key string, task store.Task) ([]byte, error) {
	work, err := w.prepare(ctx, task)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var share atomic.Uint64
	go every(ctx, 500*time.Millisecond, func() {
		if wanted, err := w.store.ReportTask(ctx, key, math.Float64frombits(share.Load())); err == nil && !wanted {
			cancel(errUnwanted)
		}
	})
	output, err := work(progress.With(ctx, func(s progress.Status) { share.Store(math.Float64bits(s.Fraction)) }), task.Input)
	if err != nil {
		err = cmp.Or(context.Cause(ctx), err)
	}
	return output, err
}

func (w *worker) prepare(ctx context.Context, task store.Task) (jobs.Work, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if wanted := [2]string{task.Kind, task.CommonKey}; wanted != w.prepared {
		var err error
		common, ok := w.known[task.CommonKey]
		if !ok {
			if common, err = w.store.TaskCommon(ctx, task.CommonKey); err != nil {
				return nil, err
			}
		}
		work, err := jobs.Prepare(task.Kind, common)
		if err != nil {
			return nil, err
		}
		w.prepared, w.latest = wanted, work
	}
	return w.latest, nil
}

// A failure is a task's error as it is stored.
type failure struct {
	Message  string         `json:"message"`
	Problems valid.Problems `json:"problems,omitempty"` // where the fault is the input's
}

func encodeFailure(err error) []byte {
	f := failure{Message: err.Error()}
	errors.As(err, &f.Problems)
	encoded, _ := json.Marshal(f) // strings and numbers always encode
	return encoded
}

func decodeFailure(encoded []byte) error {
	var f failure
	if err := json.Unmarshal(encoded, &f); err != nil {
		return err
	}
	if len(f.Problems) > 0 {
		return f.Problems
	}
	return errors.New(f.Message)
}
