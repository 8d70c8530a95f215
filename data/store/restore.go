package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/lib/pq"

	"github.com/portrisk/portrisk/internal/valid"
)

// tokensMigration is the one after which a database has both studies and tokens.
const tokensMigration = 2

func damaged(err error) error {
	return valid.Problems{{Message: fmt.Sprintf("the file is not a whole portrisk backup (%v); nothing was restored", err)}}
}

// Restore fills a database from a backup, in one transaction, and brings it up to date. The database
// must hold no study or token, unless replace is set.
func Restore(ctx context.Context, options Options, backup io.Reader, replace bool) (err error) {
	decompressed, err := zstd.NewReader(backup)
	if err != nil {
		return err
	}
	defer decompressed.Close()
	in := json.NewDecoder(decompressed)
	var header backupHeader
	if err := in.Decode(&header); err != nil {
		return damaged(err)
	}
	if header.Format != backupFormat || len(header.Migrations) == 0 {
		return damaged(fmt.Errorf("its format is %q", header.Format))
	}
	s, err := connect(ctx, options)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	if err := s.prepareSchema(ctx, header.Migrations, replace); err != nil {
		return err
	}
	if err := s.transact(ctx, func(tx *sql.Tx) error { return s.load(ctx, tx, header, in) }); err != nil {
		return err
	}
	return s.migrate(ctx, nil)
}

// prepareSchema gives the database the schema that a backup was made from.
func (s *Store) prepareSchema(ctx context.Context, wanted []int64, replace bool) error {
	provider, err := s.migrations()
	if err != nil {
		return err
	}
	if _, err := s.pending(ctx, provider, wanted); err != nil {
		return err
	}
	applied, err := appliedVersions(ctx, s.db)
	if err != nil {
		return err
	}
	var inUse bool
	if slices.Contains(applied, tokensMigration) {
		if err := s.db.QueryRowContext(ctx, `SELECT EXISTS (SELECT FROM studies) OR EXISTS (SELECT FROM tokens)`).Scan(&inUse); err != nil {
			return err
		}
	}
	later := slices.ContainsFunc(applied, func(version int64) bool { return !slices.Contains(wanted, version) })
	switch {
	case inUse && !replace:
		return valid.Problems{{Message: "the database holds studies or tokens already; name a new one, or add --replace to lose them"}}
	case inUse && later:
		return valid.Problems{{Message: "the backup is an older version's, and cannot replace a database in use; restore it into a new one"}}
	case later:
		if _, err := s.db.ExecContext(ctx, `DROP SCHEMA portrisk CASCADE`); err != nil {
			return err
		}
	}
	return s.migrate(ctx, wanted)
}

func (s *Store) load(ctx context.Context, tx *sql.Tx, header backupHeader, in *json.Decoder) error {
	present, err := tables(ctx, tx)
	if err != nil {
		return err
	}
	var names []string
	for _, table := range present {
		names = append(names, table.table())
	}
	if _, err := tx.ExecContext(ctx, `TRUNCATE `+strings.Join(names, ", ")); err != nil {
		return err
	}
	for _, table := range header.Tables {
		if err := s.copyInto(ctx, tx, table.table()+" ("+table.columns("")+")", func(add addRow) error { return loadRows(in, add) }); err != nil {
			return err
		}
	}
	if _, err := in.Token(); !errors.Is(err, io.EOF) { // reading to the end checks the checksum
		return damaged(errors.Join(err, errors.New("it does not end where it should")))
	}
	for name, last := range header.Sequences { // never back, since a rollback does not undo it
		if _, err := tx.ExecContext(ctx, `SELECT setval($1::regclass, greatest($2, pg_sequence_last_value($1::regclass)))`,
			"portrisk."+pq.QuoteIdentifier(name), last); err != nil {
			return err
		}
	}
	return audit(ctx, tx, "restore", "", "a backup made by version %s", header.Program)
}

func loadRows(in *json.Decoder, add addRow) error {
	for {
		var row []any
		if err := in.Decode(&row); err != nil {
			return damaged(err)
		}
		if row == nil {
			return nil
		}
		if err := add(row...); err != nil {
			return err
		}
	}
}
