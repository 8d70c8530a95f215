package main

import (
	"log/slog"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/jobs/queue"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	var threads int
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Work at the simulations and checks of any run on the same database, until stopped",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := limitThreads(threads, 1); err != nil {
				return err
			}
			return withStore(cmd.Context(), func(s *store.Store) error {
				return queue.Work(cmd.Context(), s, threads, slog.New(slog.NewTextHandler(os.Stderr, nil)))
			})
		},
	}
	cmd.Flags().IntVar(&threads, "threads", runtime.GOMAXPROCS(0), "cores to use")
	root.AddCommand(cmd)
}

// limitThreads holds the process to the cores that --threads allows.
func limitThreads(threads, least int) error {
	var problems valid.Problems
	if problems.Within("--threads", float64(threads), float64(least), 1024); len(problems) == 0 && threads > 0 {
		runtime.GOMAXPROCS(threads)
	}
	return problems.Err()
}
