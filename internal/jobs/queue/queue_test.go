package queue

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/internal/progress"
	"github.com/portrisk/portrisk/internal/valid"
)

// The test binary is its own worker, since a worker must be the same build as the run.
const (
	workerDatabase = "PORTRISK_TEST_WORKER_DATABASE"
	workerHangs    = "PORTRISK_TEST_WORKER_HANGS"
)

func TestMain(m *testing.M) {
	if url := os.Getenv(workerDatabase); url != "" {
		s, err := store.Open(context.Background(), store.Options{URL: url})
		if err == nil {
			err = Work(context.Background(), s, 1, nil)
		}
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(m.Run())
}

func startWorker(tb testing.TB, url string, environment ...string) *exec.Cmd {
	tb.Helper()
	cmd := exec.Command(os.Args[0])
	cmd.Env, cmd.Stderr = slices.Concat(os.Environ(), environment, []string{workerDatabase + "=" + url, "GOMAXPROCS=1"}), os.Stderr
	if err := cmd.Start(); err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = cmd.Process.Kill(); _ = cmd.Wait() })
	return cmd
}

// A trial's behaviour is set by its study, so that tests can run side by side.
type trial struct {
	done atomic.Int64 // tasks worked out in this process
	hang atomic.Bool  // negative inputs wait for their context
	hung atomic.Int64
}

var trials sync.Map

func newTrial(t *testing.T) *trial {
	t.Parallel()
	tr := &trial{}
	trials.Store(t.Name(), tr)
	return tr
}

var root = jobs.Define("root", func(ctx context.Context, test string, x float64) (jobs.Floats, error) {
	found, _ := trials.LoadOrStore(test, &trial{})
	tr := found.(*trial)
	if os.Getenv(workerHangs) != "" || x < 0 && tr.hang.Load() {
		progress.Start(ctx, "waiting").Set(0.5)
		tr.hung.Add(1)
		defer tr.hung.Add(-1)
		<-ctx.Done()
		return jobs.Floats{-1}, nil // a careless task, whose half-done result must not be kept
	}
	switch tr.done.Add(1); x {
	case 13:
		return nil, valid.Problems{{Key: "x", Message: "is unlucky"}}
	case 666:
		panic("out of order")
	}
	return jobs.Floats{float32(math.Sqrt(math.Abs(x)))}, nil
})

func roots(ctx context.Context, t *testing.T, s *store.Store, threads int, inputs ...float64) ([]float32, error) {
	return Run(ctx, s, "port", threads, func(ctx context.Context) ([]float32, error) {
		outputs, err := root.Map(ctx, "roots", t.Name(), inputs)
		return slices.Concat(outputs...), err
	})
}

func expectRoots(t *testing.T, s *store.Store, inputs []float64, want ...float32) {
	t.Helper()
	if got, err := roots(t.Context(), t, s, 2, inputs...); err != nil || !slices.Equal(got, want) {
		t.Fatalf("got %v, %v; want %v", got, err, want)
	}
}

func await(tb testing.TB, s *store.Store, what string, reached func(Status) bool) {
	tb.Helper()
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(50 * time.Millisecond) {
		status, err := Look(tb.Context(), s)
		if err != nil || time.Now().After(deadline) {
			tb.Fatalf("waiting until %s: %v; the status is %+v", what, err, status)
		}
		if reached(status) {
			return
		}
	}
}

func TestOnlyChangedInputsAreWorkedOutAgain(t *testing.T) {
	tr, s := newTrial(t), storetest.Open(t)
	expectRoots(t, s, []float64{1, 4, 9, 4}, 1, 2, 3, 2)
	expectRoots(t, s, []float64{9, 16, 1}, 3, 4, 1)
	if n := tr.done.Load(); n != 4 {
		t.Errorf("worked out %d tasks for 4 distinct inputs", n)
	}

	if n, err := s.PruneResults(t.Context(), time.Hour, math.MaxInt64); n != 0 || err != nil {
		t.Errorf("pruning by age removed %d fresh results: %v", n, err)
	}
	kept, err := s.Results(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if n, err := s.PruneResults(t.Context(), time.Hour, kept.Bytes*9/10); n != 1 || err != nil {
		t.Errorf("pruning a tenth of the size removed %d results, want the oldest: %v", n, err)
	}
	expectRoots(t, s, []float64{9, 16, 1}, 3, 4, 1)
	if _, err := s.PruneResults(t.Context(), 0, math.MaxInt64); err != nil {
		t.Fatal(err)
	}
	if kept, _ := s.Results(t.Context()); kept != (store.Results{}) || tr.done.Load() != 4 {
		t.Errorf("%+v is left after %d tasks", kept, tr.done.Load())
	}
}

func TestABatchLargerThanTheWindow(t *testing.T) {
	defer func(usual int) { window = usual }(window)
	window = 3
	s := storetest.Open(t)
	expectRoots(t, s, []float64{1, 4, 9}, 1, 2, 3)
	expectRoots(t, s, []float64{1, 4, 9, 16, 25, 1, 36, 49}, 1, 2, 3, 4, 5, 1, 6, 7)
}

func TestAKilledWorkersTaskIsDoneAgain(t *testing.T) {
	tr, url := newTrial(t), storetest.URL(t)
	s, inputs := storetest.Connect(t, url), []float64{2, 3, 5, 7, 11, 17, 19, 23}
	doomed := startWorker(t, url, workerHangs+"=1")
	var shared []float32
	ended := make(chan error)
	go func() {
		var err error
		shared, err = roots(t.Context(), t, s, 0, inputs...)
		ended <- err
	}()
	await(t, s, "the first worker is busy", func(st Status) bool { return len(st.Workers) == 1 && st.Workers[0].Running == 1 })
	startWorker(t, url)
	await(t, s, "the second has done the rest", func(st Status) bool { return st.Kept.Count == 7 })
	if err := doomed.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	if err := <-ended; err != nil || tr.done.Load() != 0 {
		t.Fatalf("the run did %d tasks itself, and ended with %v", tr.done.Load(), err)
	}
	alone, err := root.Map(t.Context(), "roots", t.Name(), inputs)
	if err != nil || !slices.Equal(shared, slices.Concat(alone...)) {
		t.Errorf("two workers gave %v; one process gave %v, %v", shared, alone, err)
	}
}

func TestAStoppedRunResumes(t *testing.T) {
	tr, s := newTrial(t), storetest.Open(t)
	tr.hang.Store(true)
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { _, err := roots(ctx, t, s, 2, 4, -25, 9); ended <- err }()
	await(t, s, "two tasks are done", func(st Status) bool { return st.Kept.Count == 2 })
	if stop(); !errors.Is(<-ended, context.Canceled) {
		t.Fatal("the run did not stop")
	}
	tr.hang.Store(false)
	expectRoots(t, s, []float64{4, -25, 9}, 2, 5, 3)
	if n := tr.done.Load(); n != 3 {
		t.Errorf("worked out %d tasks for 3 inputs", n)
	}
}

func TestCancellingStopsTheRunAndItsWorkers(t *testing.T) {
	tr, s := newTrial(t), storetest.Open(t)
	tr.hang.Store(true)
	working, stop := context.WithCancel(t.Context())
	var worker sync.WaitGroup
	worker.Go(func() { _ = Work(working, s, 1, nil) })
	defer worker.Wait()
	defer stop()
	ended := make(chan error)
	go func() { _, err := roots(t.Context(), t, s, 0, 1, -4, 9, 16); ended <- err }()
	await(t, s, "one task and a half of four show as done", func(st Status) bool {
		return len(st.Runs) == 1 && st.Runs[0].Step == "roots" && st.Runs[0].Share == 0.375 && st.Runs[0].TasksDone == 1
	})
	if _, err := s.CancelAssessments(t.Context(), "another"); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("cancelling another study gave %v", err)
	}
	if _, err := s.CancelAssessments(t.Context(), "port"); err != nil {
		t.Fatal(err)
	}
	if err := <-ended; !errors.Is(err, ErrCancelled) {
		t.Fatalf("the run ended with %v", err)
	}
	await(t, s, "all is idle", func(st Status) bool { return len(st.Runs) == 0 && tr.hung.Load() == 0 && st.Workers[0].Running == 0 })
	if n := tr.done.Load(); n != 1 {
		t.Errorf("%d tasks were done, though the run was cancelled after one", n)
	}
}

func TestAFailedTaskFailsTheRunAndIsNotKept(t *testing.T) {
	tr, s := newTrial(t), storetest.Open(t)
	for try := int64(1); try <= 2; try++ {
		if _, err := roots(t.Context(), t, s, 1, 13); !valid.IsBadInput(err) || tr.done.Load() != try {
			t.Fatalf("try %d: %v after %d tasks", try, err, tr.done.Load())
		}
	}
	if _, err := roots(t.Context(), t, s, 1, 666); err == nil || valid.IsBadInput(err) || !strings.Contains(err.Error(), "out of order") {
		t.Errorf("a task that panics gave %v", err)
	}
}

// BenchmarkOverhead measures what the queue adds to a batch of tasks that take no time.
func BenchmarkOverhead(b *testing.B) {
	s, next := storetest.Open(b), 1000.0
	for _, n := range []int{1, 200} {
		b.Run(fmt.Sprint(n, "-tasks"), func(b *testing.B) {
			for b.Loop() {
				inputs := make([]float64, n)
				for i := range inputs {
					next++
					inputs[i] = next
				}
				_, err := Run(b.Context(), s, "port", 2, func(ctx context.Context) ([]jobs.Floats, error) { return root.Map(ctx, "roots", "", inputs) })
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
