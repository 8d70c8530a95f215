package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	var replace bool
	restore := &cobra.Command{
		Use:   "restore FILE",
		Short: "Fill a new database from a backup",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := os.Open(args[0])
			if err != nil {
				return valid.Problems{{File: args[0], Message: fmt.Sprintf("cannot be read (%v); check the path", errors.Unwrap(err))}}
			}
			defer file.Close()
			return confirm(store.Restore(cmd.Context(), storeOptions(), file, replace), "restored", args[0])
		},
	}
	restore.Flags().BoolVar(&replace, "replace", false, "lose all that the database holds now")
	root.AddCommand(restore,
		storeCommand("backup FILE", "Write every study, run, file and token to one file", 1, func(ctx context.Context, db *store.Store, args []string) error {
			return confirm(writeWhole(args[0], func(w io.Writer) error { return db.Backup(ctx, w) }), "written", args[0])
		}))
}

// writeWhole puts a file that only its owner can read in place once all of it is on the disk.
func writeWhole(name string, write func(io.Writer) error) error {
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return valid.Problems{{File: name, Message: "is a folder or a device; name a file"}}
	}
	draft, err := os.CreateTemp(filepath.Dir(name), "."+filepath.Base(name)+".")
	if err != nil {
		return valid.Problems{{File: name, Message: fmt.Sprintf("cannot be written (%v); choose another folder", errors.Unwrap(err))}}
	}
	defer os.Remove(draft.Name())
	if err := errors.Join(write(draft), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), name)
}
