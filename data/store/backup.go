package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/lib/pq"

	"github.com/portrisk/portrisk/internal/version"
)

// A backup is a Zstandard stream of JSON values: a backupHeader, and then for each of its tables the
// rows, as lists of PostgreSQL's text or null, closed by null. It depends on no version of PostgreSQL.
const backupFormat = "portrisk backup 1"

// transient matches the tables and sequences that a backup leaves out.
const transient = `^(migrations|river|tasks?|assessments?|workers)(_|$)`

type backupHeader struct {
	Format     string           `json:"format"`
	Program    string           `json:"program_version"`
	Migrations []int64          `json:"migrations"`
	Tables     []backupTable    `json:"tables"`
	Sequences  map[string]int64 `json:"sequences"`
}

type backupTable struct {
	Name    string   `json:"name"`
	Columns []string `json:"columns"`
}

func (t backupTable) table() string { return "portrisk." + pq.QuoteIdentifier(t.Name) }

func (t backupTable) columns(suffix string) string {
	quoted := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		quoted[i] = pq.QuoteIdentifier(column) + suffix
	}
	return strings.Join(quoted, ", ")
}

// tables lists those that hold data, each after any that it refers to. The job queue's are left out:
// they describe processes, which a backup does not bring back, and results that can be computed again.
func tables(ctx context.Context, q querier) ([]backupTable, error) {
	return collect(ctx, q, func(t *backupTable) []any { return []any{&t.Name, pq.Array(&t.Columns)} }, `
		WITH RECURSIVE depths (id, depth) AS (
			SELECT oid, 0 FROM pg_class
			WHERE relnamespace = 'portrisk'::regnamespace AND relkind = 'r' AND relname !~ $1
			UNION ALL
			SELECT conrelid, depth + 1 FROM depths JOIN pg_constraint ON confrelid = id AND conrelid <> id AND connamespace = 'portrisk'::regnamespace
		)
		SELECT relname, ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = id AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum)
		FROM depths JOIN pg_class ON oid = id GROUP BY id, relname ORDER BY max(depth), relname`, transient)
}

// Backup writes all that the database holds, as of one moment. Readers and writers go on meanwhile.
func (s *Store) Backup(ctx context.Context, w io.Writer) error {
	tx, err := s.db.BeginTx(ctx, &sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true})
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	header := backupHeader{Format: backupFormat, Program: version.Number}
	if header.Migrations, err = appliedVersions(ctx, tx); err != nil {
		return err
	}
	if header.Tables, err = tables(ctx, tx); err != nil {
		return err
	}
	if err := tx.QueryRowContext(ctx, `
		SELECT json_object_agg(sequencename, last_value) FROM pg_sequences
		WHERE schemaname = 'portrisk' AND last_value IS NOT NULL AND sequencename !~ $1`, transient).Scan(fromJSON{&header.Sequences}); err != nil {
		return err
	}
	compressed, err := zstd.NewWriter(w)
	if err != nil {
		return err
	}
	out := json.NewEncoder(compressed)
	err = out.Encode(header)
	for _, table := range header.Tables {
		if err == nil {
			err = dumpTable(ctx, tx, table, out)
		}
	}
	return errors.Join(err, compressed.Close())
}

func dumpTable(ctx context.Context, tx *sql.Tx, table backupTable, out *json.Encoder) error {
	row, fields := make([]*string, len(table.Columns)), make([]any, len(table.Columns))
	for i := range row {
		fields[i] = &row[i]
	}
	if err := each(ctx, tx, `SELECT `+table.columns("::text")+` FROM `+table.table(), nil, func(rows *sql.Rows) error {
		if err := rows.Scan(fields...); err != nil {
			return err
		}
		return out.Encode(row)
	}); err != nil {
		return err
	}
	return out.Encode(nil)
}
