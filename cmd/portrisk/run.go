package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess"
	"github.com/portrisk/portrisk/internal/console"
	"github.com/portrisk/portrisk/internal/result"
)

func init() {
	root.AddCommand(&cobra.Command{
		Use:   "run STUDY.yaml",
		Short: "Assess a study and publish the result",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := study.Load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			return withStore(cmd.Context(), func(db *store.Store) error {
				run, err := assessAndPublish(cmd.Context(), db, s)
				if err != nil {
					return err
				}
				if asJSON {
					return printJSON(run)
				}
				return console.Run(os.Stdout, run)
			})
		},
	})
}

func assessAndPublish(ctx context.Context, db *store.Store, s *study.Study) (*result.Run, error) {
	run, err := assess.Study(ctx, s)
	if err != nil {
		return nil, err
	}
	return run, db.Publish(ctx, run)
}
