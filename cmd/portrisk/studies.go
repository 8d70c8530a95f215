package main

import (
	"context"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/console"
	"github.com/portrisk/portrisk/internal/submit"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	studies := &cobra.Command{Use: "studies", Short: "List, share, download and delete the stored studies"}
	studies.AddCommand(
		storeCommand("list", "List the studies with their published runs", 0, func(ctx context.Context, db *store.Store, _ []string) error {
			runs, err := db.Studies(ctx)
			return printList(runs, err, console.Runs)
		}),
		storeCommand("visibility STUDY private|evacuation|public", "Say what of a study needs no token", 2,
			func(ctx context.Context, db *store.Store, args []string) error {
				return confirm(db.SetVisibility(ctx, args[0], store.Visibility(args[1])), "visibility", args[1])
			}),
		storeCommand("download STUDY FILE.zip", "Write a study's latest files, with its edits", 2, func(ctx context.Context, db *store.Store, args []string) error {
			revision, err := db.Revision(ctx, args[0], 0)
			if err != nil {
				return err
			}
			return confirm(writeWhole(args[1], func(w io.Writer) error { return submit.Zip(ctx, w, db, revision.Files) }), "written", args[1])
		}),
		storeCommand("delete STUDY", "Delete a study with all its runs and files", 1, func(ctx context.Context, db *store.Store, args []string) error {
			return confirm(db.DeleteStudy(ctx, args[0]), "deleted", args[0])
		}))

	var keep uint
	prune := storeCommand("prune STUDY", "Delete a study's old runs; the published one always stays", 1, func(ctx context.Context, db *store.Store, args []string) error {
		if _, err := db.Run(ctx, args[0], 0); err != nil {
			return err
		}
		deleted, err := db.Prune(ctx, args[0], int(min(keep, 1<<30)))
		return confirm(err, "deleted", deleted)
	})
	prune.Flags().UintVar(&keep, "keep", 5, "how many of the newest runs to keep")
	runs := &cobra.Command{Use: "runs", Short: "List, republish and prune a study's runs"}
	runs.AddCommand(prune,
		storeCommand("list STUDY", "List a study's runs, the newest first", 1, func(ctx context.Context, db *store.Store, args []string) error {
			runs, err := db.Runs(ctx, args[0])
			return printList(runs, err, console.Runs)
		}),
		storeCommand("publish STUDY RUN", "Publish an older run again", 2, func(ctx context.Context, db *store.Store, args []string) error {
			id, err := strconv.ParseInt(args[1], 10, 64)
			if err != nil || id < 1 {
				return valid.Problems{{Key: "RUN", Message: "must be a run's number; 'portrisk runs list' gives them"}}
			}
			run, err := db.Run(ctx, args[0], id)
			if err != nil {
				return err
			}
			return confirm(db.Republish(ctx, run), "published", id)
		}))
	root.AddCommand(withSubcommands(studies), withSubcommands(runs))
}
