package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/jobs/queue"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	cmd := &cobra.Command{
		Use:   "jobs",
		Short: "Show the runs in progress, the workers, and the results that are kept",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withStore(cmd.Context(), func(s *store.Store) error {
				status, err := queue.Look(cmd.Context(), s)
				switch {
				case err != nil:
					return err
				case asJSON:
					return printJSON(status)
				}
				return status.Print(os.Stdout)
			})
		},
	}
	cmd.AddCommand(cancelJobsCommand(), pruneJobsCommand())
	root.AddCommand(cmd)
}

func cancelJobsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "cancel STUDY",
		Short: "Stop a study's run in progress; running it again resumes it",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withStore(cmd.Context(), func(s *store.Store) error {
				n, err := s.CancelAssessments(cmd.Context(), args[0])
				if errors.Is(err, store.ErrNotFound) {
					return valid.Problems{{Message: fmt.Sprintf("no run of %q is in progress; 'portrisk jobs' lists those that are", args[0])}}
				} else if err != nil {
					return err
				}
				return printResult(map[string]int64{"cancelled_runs": n})
			})
		},
	}
}

func pruneJobsCommand() *cobra.Command {
	var days float64
	cmd := &cobra.Command{
		Use:   "prune",
		Short: "Forget kept results of simulations and checks; published runs are not touched",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var problems valid.Problems
			if problems.Within("--unused-days", days, 0, 36500); len(problems) > 0 {
				return problems
			}
			return withStore(cmd.Context(), func(s *store.Store) error {
				n, err := s.PruneResults(cmd.Context(), time.Duration(days*24*float64(time.Hour)), math.MaxInt64)
				if err != nil {
					return err
				}
				return printResult(map[string]int64{"removed_results": n})
			})
		},
	}
	cmd.Flags().Float64Var(&days, "unused-days", 0, "forget only those that no run has used for this many days")
	return cmd
}
