package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	barSteps = 1000
	// logInterval is the time between lines where there is no terminal to redraw.
	logInterval = 10 * time.Second
)

// Bar returns a watcher that shows the latest task to report, and its time left: as a bar on a
// terminal, and elsewhere as a line every ten seconds. A quick task shows nothing.
func Bar(out *os.File) func(Status) {
	if term.IsTerminal(int(out.Fd())) {
		return terminalBar(out)
	}
	return logLines(out, time.Now)
}

func terminalBar(out io.Writer) func(Status) {
	var (
		mu  sync.Mutex
		bar *progressbar.ProgressBar
	)
	return func(s Status) {
		mu.Lock()
		defer mu.Unlock()
		// A terminal that cannot be written to must not stop the work, so its errors are dropped.
		switch {
		case s.Done && bar != nil:
			_ = bar.Clear()
			bar = nil
		case s.SecondsLeft != nil:
			if bar == nil {
				bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(24),
					progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false))
			}
			bar.Describe(s.Task + ", " + timeLeft(s))
			_ = bar.Set(min(int(s.Fraction*barSteps), barSteps-1))
		}
	}
}

func logLines(out io.Writer, now func() time.Time) func(Status) {
	var mu sync.Mutex
	last := now()
	return func(s Status) {
		mu.Lock()
		defer mu.Unlock()
		if s.SecondsLeft != nil && now().Sub(last) >= logInterval {
			last = now()
			fmt.Fprintf(out, "%s: %.0f %%, %s\n", s.Task, 100*s.Fraction, timeLeft(s))
		}
	}
}

func timeLeft(s Status) string {
	return time.Duration(*s.SecondsLeft*float64(time.Second)).Round(time.Second).String() + " left"
}
