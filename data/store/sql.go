package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/ewkb"
)

// A querier is the pool or a transaction.
type querier interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// transact commits what work does, or none of it.
func (s *Store) transact(ctx context.Context, work func(*sql.Tx) error) error {
	tx, err := s.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err := work(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// each calls visit for every row of a query.
func each(ctx context.Context, q querier, query string, args []any, visit func(*sql.Rows) error) error {
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// collect returns a value for every row of a query. fields says where the columns of a row go.
func collect[T any](ctx context.Context, q querier, fields func(*T) []any, query string, args ...any) ([]T, error) {
	all := []T{}
	err := each(ctx, q, query, args, func(rows *sql.Rows) error {
		var value T
		err := rows.Scan(fields(&value)...)
		all = append(all, value)
		return err
	})
	return all, err
}

// missing turns an absent row into ErrNotFound.
func missing(err error, format string, args ...any) error {
	if errors.Is(err, sql.ErrNoRows) {
		return fmt.Errorf("%s: %w", fmt.Sprintf(format, args...), ErrNotFound)
	}
	return err
}

// addRow adds a row to a table that is being filled.
type addRow func(values ...any) error

// copyInto fills a table, given as "name (column, …)", with the rows that fill adds.
func (s *Store) copyInto(ctx context.Context, tx *sql.Tx, table string, fill func(addRow) error) error {
	const checkEvery = 4 << 20
	statement, err := tx.PrepareContext(ctx, "COPY "+table+" FROM STDIN")
	if err != nil {
		return err
	}
	defer statement.Close()
	unchecked := checkEvery
	err = fill(func(values ...any) error {
		for i := range values {
			size, err := encodeValue(&values[i])
			if err != nil {
				return err
			}
			unchecked += size
		}
		if unchecked >= checkEvery {
			if err := s.room(4 * int64(unchecked)); err != nil { // for the table, its indexes and the log
				return err
			}
			unchecked = 0
		}
		_, err := statement.ExecContext(ctx, values...)
		return err
	})
	if err == nil {
		_, err = statement.ExecContext(ctx)
	}
	if err != nil {
		name, _, _ := strings.Cut(table, " ")
		return fmt.Errorf("storing %s: %w", name, err)
	}
	return nil
}

// room keeps a write from filling the private server's disk, which would stop the readers too.
func (s *Store) room(bytes int64) error {
	if s.server == nil {
		return nil
	}
	return s.server.Room(bytes)
}

type (
	jsonValue  struct{ value any }
	shapeValue struct {
		shape orb.Geometry
		srid  int
	}
)

func (j jsonValue) Value() (driver.Value, error) {
	encoded, err := json.Marshal(j.value)
	return string(encoded), err
}

func (s shapeValue) Value() (driver.Value, error) {
	encoded, err := ewkb.MarshalToHex(s.shape, s.srid)
	if encoded == "" {
		return nil, err
	}
	return encoded, err
}

func degrees(g orb.Geometry) shapeValue { return shapeValue{g, 4326} }

// encodeValue replaces a value by what the driver takes, and returns roughly its size.
func encodeValue(value *any) (int, error) {
	switch v := (*value).(type) {
	case driver.Valuer:
		encoded, err := v.Value()
		text, _ := encoded.(string)
		*value = encoded
		return len(text), err
	case string:
		*value = storable(v)
		return len(v), nil
	case []byte:
		return len(v), nil
	}
	return 8, nil
}

// storable replaces what PostgreSQL's text cannot hold.
func storable(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
}

// fromJSON scans a JSON column into what it points to. Null changes nothing.
type fromJSON struct{ into any }

func (j fromJSON) Scan(column any) error {
	encoded, _ := column.([]byte)
	if encoded == nil || string(encoded) == "null" {
		return nil
	}
	return json.Unmarshal(encoded, j.into)
}

// fromShape scans a column of ST_AsEWKB into a geometry of type T. Null changes nothing.
type fromShape[T orb.Geometry] struct{ into *T }

func (s fromShape[T]) Scan(column any) error {
	encoded, _ := column.([]byte)
	if encoded == nil {
		return nil
	}
	shape, _, err := ewkb.Unmarshal(encoded)
	if err != nil {
		return err
	}
	var ok bool
	if *s.into, ok = shape.(T); !ok {
		return fmt.Errorf("found a stored %s, not a %T", shape.GeoJSONType(), *s.into)
	}
	return nil
}
