package store

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"os/user"
	"time"
)

// An AuditEntry records one write. It commits with the write, or not at all.
type AuditEntry struct {
	At      time.Time `json:"at"`
	Actor   string    `json:"actor"`
	Address string    `json:"address"`
	Action  string    `json:"action"`
	Study   string    `json:"study"`
	Detail  string    `json:"detail"`
}

type (
	actorKey struct{}
	actor    struct{ name, address string }
)

// WithActor names who makes the writes under a context, and from where. Without it, they are put down
// to the user of this process.
func WithActor(ctx context.Context, name, address string) context.Context {
	return context.WithValue(ctx, actorKey{}, actor{name, address})
}

func actorOf(ctx context.Context) actor {
	if a, ok := ctx.Value(actorKey{}).(actor); ok {
		return a
	}
	a := actor{fmt.Sprintf("user %d", os.Getuid()), "command line"}
	if u, err := user.Current(); err == nil {
		a.name = u.Username
	}
	return a
}

func audit(ctx context.Context, tx *sql.Tx, action, study, format string, args ...any) error {
	a := actorOf(ctx)
	_, err := tx.ExecContext(ctx, `INSERT INTO audit_log (actor, address, action, study, detail) VALUES ($1, $2, $3, $4, $5)`,
		storable(a.name), storable(a.address), action, storable(study), storable(fmt.Sprintf(format, args...)))
	return err
}

// AuditLog returns a page of the writes, the latest first.
func (s *Store) AuditLog(ctx context.Context, page Page) ([]AuditEntry, error) {
	return collect(ctx, s.db, func(e *AuditEntry) []any { return []any{&e.At, &e.Actor, &e.Address, &e.Action, &e.Study, &e.Detail} },
		`SELECT at, actor, address, action, study, detail FROM audit_log ORDER BY id DESC `+page.sql())
}
