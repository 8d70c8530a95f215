// Package progress carries the state of long work from where it is done to whoever watches.
// The watcher rides in the context; without one, reporting costs next to nothing.
package progress

import (
	"context"
	"sync"
	"time"
)

// A Status is how far one task has come.
type Status struct {
	Task     string  `json:"task"`
	Fraction float64 `json:"fraction"` // from 0 to 1
	// SecondsLeft is nil until enough of the task is done to tell.
	SecondsLeft *float64 `json:"seconds_left,omitempty"`
	Done        bool     `json:"done,omitempty"`
}

// interval is the least time between two reports of one task, but for its first and last.
const interval = 100 * time.Millisecond

type watcherKey struct{}

// With returns a context whose tasks report to watch, in place of any earlier watcher. Tasks that run
// at once call it at once. A nil watch silences them.
func With(ctx context.Context, watch func(Status)) context.Context {
	return context.WithValue(ctx, watcherKey{}, watch)
}

// A Task is one stretch of work. It is safe for concurrent use.
type Task struct {
	watch func(Status)
	now   func() time.Time

	mu            sync.Mutex
	status        Status
	started, told time.Time
}

// Start begins a task with a name such as "simulating makran". End it with Done.
func Start(ctx context.Context, name string) *Task {
	watch, _ := ctx.Value(watcherKey{}).(func(Status))
	t := &Task{watch: watch, now: time.Now, status: Status{Task: name}, started: time.Now()}
	if watch != nil {
		watch(t.status)
	}
	return t
}

// Set records the share of the task that is done, from 0 to 1. Progress never goes back.
func (t *Task) Set(fraction float64) {
	if t.watch == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.status.Done || !(fraction > t.status.Fraction) {
		return
	}
	t.status.Fraction = min(fraction, 1)
	now := t.now()
	if now.Sub(t.told) < interval {
		return
	}
	t.told = now
	if spent := now.Sub(t.started).Seconds(); spent >= 1 {
		t.status.SecondsLeft = new(spent * (1 - t.status.Fraction) / t.status.Fraction)
	}
	t.watch(t.status)
}

// Done ends the task, whether or not it succeeded.
func (t *Task) Done() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.watch == nil || t.status.Done {
		return
	}
	t.status = Status{Task: t.status.Task, Fraction: 1, Done: true}
	t.watch(t.status)
}
