// Package store keeps studies and their runs in PostGIS. All of the program's SQL is here.
//
// A run is written in one transaction and never changes. Geometries are in longitude and latitude.
package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/lib/pq"

	"github.com/portrisk/portrisk/data/store/internal/private"
	"github.com/portrisk/portrisk/internal/valid"
)

var (
	// ErrNotFound is wrapped by the error for a study, run, asset or document that is not stored.
	ErrNotFound = errors.New("not found")
	// ErrConflict is wrapped by the error for a change that the stored state forbids.
	ErrConflict = errors.New("conflict")
)

const maxConnections = 16

// Options says where the database is.
type Options struct {
	// URL names a PostgreSQL server, as a URL or as libpq's keywords. If it is empty, a private
	// server runs under DataDir for as long as any store has it open.
	URL     string
	DataDir string
}

// A Store is an open database. It is safe for concurrent use.
type Store struct {
	db       *sql.DB
	server   *private.Server // nil if the server is not ours
	prepared sync.Map        // of *sql.Stmt, by its text
}

// Open connects, and brings the schema up to date. It refuses a database that is newer than the program.
func Open(ctx context.Context, options Options) (*Store, error) {
	s, err := connect(ctx, options)
	if err != nil {
		return nil, err
	}
	if err := s.migrate(ctx, nil); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func connect(ctx context.Context, options Options) (*Store, error) {
	s, dsn := &Store{}, options.URL
	if dsn == "" {
		if options.DataDir == "" {
			return nil, valid.Problems{{Message: "no database is named; give --data-dir or --database-url"}}
		}
		var err error
		if s.server, err = private.Open(ctx, options.DataDir); err != nil {
			return nil, err
		}
		dsn = s.server.DSN("postgres")
	}
	config, err := pq.NewConfig(dsn)
	if err != nil { // which may quote the password
		return nil, errors.Join(valid.Problems{{Message: "the database URL or a PG… variable cannot be read; " +
			"write the URL as postgres://user:password@host:5432/database, and escape any %, / or @ in the password"}}, s.Close())
	}
	if config.SSLMode == "" {
		config.SSLMode = pq.SSLModePrefer // as libpq does
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 20 * time.Second
	}
	base, err := pq.NewConnectorConfig(config)
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	s.db = sql.OpenDB(connector{base, s.server})
	s.db.SetMaxOpenConns(maxConnections)
	s.db.SetMaxIdleConns(maxConnections)
	s.db.SetConnMaxIdleTime(5 * time.Minute)
	if err := s.Ping(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("connecting to the database %q on %s: %w", config.Database, config.Host, err), s.Close())
	}
	return s, nil
}

// Close ends the connections, and stops a private server that no other command uses.
func (s *Store) Close() error {
	var err error
	if s.db != nil {
		err = s.db.Close()
	}
	if s.server != nil {
		err = errors.Join(err, s.server.Close())
	}
	return err
}

// Ping reports whether the database answers.
func (s *Store) Ping(ctx context.Context) error {
	_, err := s.db.ExecContext(ctx, `SELECT`)
	return err
}

// Unavailable reports whether an error means that the database cannot be reached or is out of room,
// so that the same request may succeed later.
func Unavailable(err error) bool {
	if server := pq.As(err); server != nil {
		class := server.Code.Class()
		return class == "08" || class == "53" || strings.HasPrefix(string(server.Code), "57P")
	}
	_, network := errors.AsType[*net.OpError](err)
	return network || errors.Is(err, driver.ErrBadConn) || errors.Is(err, syscall.ENOSPC) ||
		errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

// A connector sets each session up, and starts a private server again if it has died.
type connector struct {
	*pq.Connector
	server *private.Server
}

// sessionSettings puts our schema first. Compiling a query or sharing it out costs more than any of ours
// saves, and lz4, where the server has it, is quicker than the default.
const sessionSettings = `
	SELECT set_config('search_path', 'portrisk,' || current_setting('search_path'), false),
		set_config('bytea_output', 'hex', false), set_config('jit', 'off', false),
		set_config('max_parallel_workers_per_gather', '0', false);
	SELECT set_config(name, 'lz4', false) FROM pg_settings WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)`

func (c connector) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := c.Connector.Connect(ctx)
	if err != nil && c.server != nil && ctx.Err() == nil {
		if err := c.server.Ensure(ctx); err != nil {
			return nil, &net.OpError{Op: "start", Net: "unix", Err: err}
		}
		conn, err = c.Connector.Connect(ctx)
	}
	if err != nil {
		return nil, err
	}
	if _, err := conn.(driver.ExecerContext).ExecContext(ctx, sessionSettings, nil); err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return conn, nil
}
