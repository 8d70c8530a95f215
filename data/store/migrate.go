package store

import (
	"context"
	"database/sql"
	"embed"
	"fmt"
	"io/fs"
	"slices"

	"github.com/pressly/goose/v3"
)

// A migration that has been released never changes.
//
//go:embed migrations/*.sql
var migrationFiles embed.FS

// goMigrations holds those that SQL alone cannot do. The files of this package add their own.
var goMigrations []func() *goose.Migration

// The first keys of our advisory locks.
const (
	lockMigration = 0x70720001 + iota
	lockStudy
	lockFiles
	lockSubmissions
)

func (s *Store) migrations() (*goose.Provider, error) {
	files, err := fs.Sub(migrationFiles, "migrations")
	if err != nil {
		return nil, err
	}
	var inGo []*goose.Migration
	for _, migration := range goMigrations {
		inGo = append(inGo, migration())
	}
	return goose.NewProvider(goose.DialectPostgres, s.db, files, goose.WithTableName("portrisk.migrations"),
		goose.WithAllowOutofOrder(true), goose.WithGoMigrations(inGo...), goose.WithDisableGlobalRegistry(true))
}

// migrate applies those of the wanted versions that the database lacks; nil wants all.
func (s *Store) migrate(ctx context.Context, wanted []int64) error {
	provider, err := s.migrations()
	if err != nil {
		return err
	}
	pending, err := s.pending(ctx, provider, wanted)
	if err != nil || len(pending) == 0 {
		return err
	}
	// The transaction only holds the lock: each migration commits by itself, on another connection.
	return s.transact(ctx, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `SELECT pg_advisory_xact_lock($1, 0)`, lockMigration); err != nil {
			return err
		}
		if pending, err = s.pending(ctx, provider, wanted); err != nil {
			return err
		}
		if _, err := s.db.ExecContext(ctx, `DO $$ BEGIN
			IF to_regnamespace('portrisk') IS NULL THEN CREATE SCHEMA portrisk; END IF; END $$`); err != nil {
			return fmt.Errorf("creating the schema portrisk: %w", err)
		}
		for _, version := range pending {
			if _, err := provider.ApplyVersion(ctx, version, true); err != nil {
				return fmt.Errorf("updating the database, which needs the extensions postgis and btree_gist "+
					"or the right to create them: %w", err)
			}
		}
		return nil
	})
}

func (s *Store) pending(ctx context.Context, provider *goose.Provider, wanted []int64) ([]int64, error) {
	applied, err := appliedVersions(ctx, s.db)
	if err != nil {
		return nil, err
	}
	var known []int64
	for _, source := range provider.ListSources() {
		known = append(known, source.Version)
	}
	for _, version := range slices.Concat(applied, wanted) {
		if !slices.Contains(known, version) {
			return nil, fmt.Errorf("the database or backup is newer than this program, which lacks its migration %d; install a newer portrisk", version)
		}
	}
	return slices.DeleteFunc(known, func(version int64) bool {
		return slices.Contains(applied, version) || wanted != nil && !slices.Contains(wanted, version)
	}), nil
}

func appliedVersions(ctx context.Context, q querier) ([]int64, error) {
	var exists bool
	if err := q.QueryRowContext(ctx, `SELECT to_regclass('portrisk.migrations') IS NOT NULL`).Scan(&exists); err != nil || !exists {
		return nil, err
	}
	return collect(ctx, q, func(version *int64) []any { return []any{version} },
		`SELECT version_id FROM portrisk.migrations WHERE version_id > 0 ORDER BY 1`)
}

// Ready reports whether the database answers and has the schema that this program knows.
func (s *Store) Ready(ctx context.Context) error {
	provider, err := s.migrations()
	if err != nil {
		return err
	}
	pending, err := s.pending(ctx, provider, nil)
	if err == nil && len(pending) > 0 {
		return fmt.Errorf("the database lacks migration %d; start the program again", pending[0])
	}
	return err
}
