package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/valid"
)

// database is set by --database-url and --data-dir.
var database store.Options

func init() {
	flags := root.PersistentFlags()
	flags.StringVar(&database.URL, "database-url", "", "PostgreSQL server with PostGIS (default $DATABASE_URL, or a private one in the data folder)")
	flags.StringVar(&database.DataDir, "data-dir", defaultDataDir(), "folder of the private database; also $PORTRISK_DATA_DIR")
}

func defaultDataDir() string {
	home, _ := os.UserHomeDir() // with no home, the folder lies in the working one
	shared := cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share"))
	return cmp.Or(os.Getenv("PORTRISK_DATA_DIR"), filepath.Join(shared, "portrisk"))
}

// storeOptions reads the environment here and not as the flag's default, which --help would print.
func storeOptions() store.Options {
	return store.Options{URL: cmp.Or(database.URL, os.Getenv("DATABASE_URL")), DataDir: database.DataDir}
}

// withStore opens the database for as long as a command works on it.
func withStore(ctx context.Context, work func(*store.Store) error) error {
	s, err := store.Open(ctx, storeOptions())
	if err != nil {
		return err
	}
	err = work(s)
	if errors.Is(err, store.ErrNotFound) && !valid.IsBadInput(err) {
		err = valid.Problems{{Message: err.Error() + "; check the name, and --data-dir or --database-url"}}
	}
	return errors.Join(err, s.Close())
}

// storeCommand returns a command that takes so many arguments and works on the database.
func storeCommand(use, short string, arguments int, work func(context.Context, *store.Store, []string) error) *cobra.Command {
	return &cobra.Command{Use: use, Short: short, Args: cobra.ExactArgs(arguments), RunE: func(cmd *cobra.Command, args []string) error {
		return withStore(cmd.Context(), func(db *store.Store) error { return work(cmd.Context(), db, args) })
	}}
}

// withSubcommands makes a misspelt subcommand an error, where cobra would print the help and succeed.
func withSubcommands(cmd *cobra.Command) *cobra.Command {
	var names []string
	for _, sub := range cmd.Commands() {
		names = append(names, sub.Name())
	}
	cmd.Run = func(*cobra.Command, []string) {} // without it, cobra prints the help and exits with 0
	cmd.Args = func(*cobra.Command, []string) error { return errors.New("give one of " + strings.Join(names, ", ")) }
	return cmd
}

// printList prints what a store listed, unless that failed.
func printList[T any](items []T, err error, table func(io.Writer, []T) error) error {
	switch {
	case err != nil:
		return err
	case asJSON:
		return printJSON(items)
	}
	return table(os.Stdout, items)
}

// confirm says what a command did, unless it failed.
func confirm(err error, key string, value any) error {
	switch {
	case err != nil:
		return err
	case asJSON:
		return printJSON(map[string]any{key: value})
	}
	_, err = fmt.Printf("%s: %v\n", key, value)
	return err
}
