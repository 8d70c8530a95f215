package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/portrisk/portrisk/data/store"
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
	return errors.Join(err, s.Close())
}
