package queue

import (
	"context"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/portrisk/portrisk/data/store"
)

// Status is the state of all work on one database.
type Status struct {
	Build   string             `json:"build"` // of the program that looked
	Runs    []store.Assessment `json:"runs"`
	Workers []store.Worker     `json:"workers"`
	Kept    store.Results      `json:"kept"`
}

// Look returns the status now.
func Look(ctx context.Context, s *store.Store) (status Status, err error) {
	if status.Build, err = Build(); err != nil {
		return status, err
	}
	if status.Runs, err = s.Assessments(ctx); err != nil {
		return status, err
	}
	if status.Workers, err = s.Workers(ctx); err != nil {
		return status, err
	}
	status.Kept, err = s.Results(ctx)
	return status, err
}

// Print writes the status for a person to read.
func (s Status) Print(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "Runs in progress: %d\n", len(s.Runs))
	for _, r := range s.Runs {
		step := fmt.Sprintf("%s, %.0f %%", r.Step, 100*r.Share)
		if r.Cancelled {
			step = "stopping"
		} else if r.Step == "" {
			step = "working"
		}
		fmt.Fprintf(out, "  %s\tfor %s\t%s\t%d of %d tasks done\n", r.Study, time.Since(r.Started).Round(time.Second), step, r.TasksDone, r.Tasks)
	}
	fmt.Fprintf(out, "Workers: %d\n", len(s.Workers))
	for _, worker := range s.Workers {
		fmt.Fprintf(out, "  %s\t%d of %d threads busy", worker.ID, worker.Running, worker.Threads)
		if worker.Build != s.Build {
			fmt.Fprint(out, "\tanother build of portrisk: it takes no task from this one")
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintf(out, "Kept results: %d, in %.1f MB\n", s.Kept.Count, float64(s.Kept.Bytes)/1e6)
	return out.Flush()
}
