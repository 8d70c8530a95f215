// Package storetest gives tests a real PostGIS database of their own.
//
// Every test process of a user shares one private server under the temporary folder, which runs only
// while a test needs it. Each database is a copy of a template with the extensions in place.
package storetest

import (
	"context"
	"crypto/rand"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/internal/private"
)

const template = "template_postgis"

// Open returns a store on a new database, which goes when the test ends.
func Open(tb testing.TB) *store.Store {
	tb.Helper()
	return Connect(tb, URL(tb))
}

// Connect returns a store on a database that URL made, and closes it when the test ends.
func Connect(tb testing.TB, url string) *store.Store {
	tb.Helper()
	s, err := store.Open(tb.Context(), store.Options{URL: url})
	must(tb, err)
	tb.Cleanup(func() { must(tb, s.Close()) })
	return s
}

// URL returns the connection string of a new, empty database, which child processes can use too.
func URL(tb testing.TB) string {
	tb.Helper()
	ctx := context.Background()
	server, err := private.Open(ctx, filepath.Join(os.TempDir(), fmt.Sprintf("portrisk-test-%d", os.Geteuid())))
	must(tb, err)
	tb.Cleanup(func() { must(tb, server.Close()) })
	admin, err := sql.Open("postgres", server.DSN("postgres"))
	must(tb, err)
	tb.Cleanup(func() { must(tb, admin.Close()) })
	must(tb, makeTemplate(ctx, server, admin))

	name := "test_" + strings.ToLower(rand.Text())
	_, err = admin.ExecContext(ctx, `CREATE DATABASE `+name+` TEMPLATE `+template)
	must(tb, err)
	tb.Cleanup(func() {
		_, err := admin.ExecContext(ctx, `DROP DATABASE `+name+` WITH (FORCE)`)
		must(tb, err)
	})
	return server.DSN(name)
}

func makeTemplate(ctx context.Context, server *private.Server, admin *sql.DB) error {
	conn, err := admin.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	if _, err := conn.ExecContext(ctx, `SELECT pg_advisory_lock(1)`); err != nil {
		return err
	}
	defer func() { _, _ = conn.ExecContext(ctx, `SELECT pg_advisory_unlock(1)`) }()
	var made bool
	if err := conn.QueryRowContext(ctx, `SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)`, template).Scan(&made); err != nil || made {
		return err
	}
	draft, err := sql.Open("postgres", server.DSN("draft"))
	if err != nil {
		return err
	}
	defer draft.Close()
	draft.SetMaxIdleConns(0)
	for _, step := range []struct {
		db        *sql.DB
		statement string
	}{
		{admin, `ALTER SYSTEM SET fsync = off`},
		{admin, `SELECT pg_reload_conf()`},
		{admin, `DROP DATABASE IF EXISTS draft WITH (FORCE)`},
		{admin, `CREATE DATABASE draft`},
		{draft, `CREATE EXTENSION postgis; CREATE EXTENSION btree_gist; DELETE FROM spatial_ref_sys WHERE srid NOT IN (3857, 4326)`},
		{draft, `VACUUM FULL spatial_ref_sys`},
		{admin, `ALTER DATABASE draft RENAME TO ` + template},
	} {
		if _, err := step.db.ExecContext(ctx, step.statement); err != nil {
			return err
		}
	}
	return nil
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
