package shallowwater

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// patience is how long a thread watches for more work before it sleeps. Waking one takes as long as a
// tenth of a step.
const patience = 200 * time.Microsecond

// A crew is the threads of one simulation. Thread 0 is the caller's.
type crew struct {
	threads int
	job     atomic.Pointer[job]
	wake    []chan struct{}
}

type job struct {
	count, threads int
	do             func(thread, task int)
	taken, done    atomic.Int64
	left           sync.WaitGroup
}

// newCrew starts some threads, which dismiss ends.
func newCrew(threads int) *crew {
	c := &crew{threads: threads}
	for thread := 1; thread < threads; thread++ {
		wake := make(chan struct{}, 1)
		c.wake = append(c.wake, wake)
		go func() {
			for range wake {
				c.serve(thread)
			}
		}()
	}
	return c
}

func (c *crew) dismiss() {
	for _, wake := range c.wake {
		close(wake)
	}
}

// serve does jobs for as long as they follow each other closely.
func (c *crew) serve(thread int) {
	var last *job
	fresh := func() bool {
		j := c.job.Load()
		if j == last || thread >= j.threads {
			return false
		}
		last = j
		return true
	}
	for await(fresh) {
		last.work(thread)
	}
}

// await reports whether something comes about within the patience.
func await(happened func() bool) bool {
	for started := time.Now(); !happened(); runtime.Gosched() {
		if time.Since(started) > patience {
			return false
		}
	}
	return true
}

func (j *job) work(thread int) {
	for task := int(j.taken.Add(1)) - 1; task < j.count; task = int(j.taken.Add(1)) - 1 {
		j.do(thread, task)
		j.done.Add(1)
		j.left.Done()
	}
}

// share does count tasks on up to threads threads, and tells each task which thread it is on.
func (c *crew) share(count, threads int, do func(thread, task int)) {
	j := &job{count: count, threads: max(min(threads, count, c.threads), 1), do: do}
	j.left.Add(count)
	c.job.Store(j)
	for _, wake := range c.wake[:j.threads-1] {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
	j.work(0)
	await(func() bool { return int(j.done.Load()) == count })
	j.left.Wait()
}
