package progress

import (
	"strings"
	"testing"
	"time"
)

func TestTimeLeftFollowsThePaceSoFar(t *testing.T) {
	var seen []Status
	task := Start(With(t.Context(), func(s Status) { seen = append(seen, s) }), "work")
	task.now = func() time.Time { return task.started.Add(10 * time.Second) }
	task.Set(0.25)
	task.Set(0.3) // too soon to tell again
	task.Done()
	task.Done()
	if len(seen) != 3 || *seen[1].SecondsLeft != 30 || !seen[2].Done {
		t.Errorf("a quarter in 10 s should leave 30 s, between a start and an end; got %+v", seen)
	}
}

func TestWatchersShowTheTaskAndTimeLeft(t *testing.T) {
	status := Status{Task: "simulating", Fraction: 0.5, SecondsLeft: new(90.0)}
	var bar, log strings.Builder
	terminalBar(&bar)(status)
	clock := time.Now()
	watch := logLines(&log, func() time.Time { return clock })
	watch(status)
	clock = clock.Add(logInterval)
	watch(status)
	watch(status)
	if !strings.Contains(bar.String(), "simulating, 1m30s left") {
		t.Errorf("the bar shows %q", bar.String())
	}
	if log.String() != "simulating: 50 %, 1m30s left\n" {
		t.Errorf("the log shows %q", log.String())
	}
}
