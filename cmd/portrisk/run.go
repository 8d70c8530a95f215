package main

import (
	"context"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/console"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/submit"
)

func init() {
	var threads int
	cmd := &cobra.Command{
		Use:   "run STUDY.yaml",
		Short: "Assess a study and publish the result",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := limitThreads(threads, 0); err != nil {
				return err
			}
			s, err := study.Load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			return withStore(cmd.Context(), func(db *store.Store) error {
				run, err := assessAndPublish(cmd.Context(), db, s, threads)
				if err != nil {
					return err
				}
				if asJSON {
					return printJSON(run)
				}
				return console.Run(os.Stdout, run)
			})
		},
	}
	cmd.Flags().IntVar(&threads, "threads", runtime.GOMAXPROCS(0), "cores to use; 0 leaves the simulations and checks to workers")
	root.AddCommand(cmd)
}

func assessAndPublish(ctx context.Context, db *store.Store, s *study.Study, threads int) (*result.Run, error) {
	run, err := submit.Assess(ctx, db, s, threads)
	if err != nil {
		return nil, err
	}
	return run, db.Publish(ctx, run)
}
