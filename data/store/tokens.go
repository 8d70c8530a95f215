package store

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"

	"github.com/portrisk/portrisk/internal/valid"
)

// Role says what a token allows.
type Role string

// The roles. An editor can do all that a viewer can.
const (
	Viewer Role = "viewer"
	Editor Role = "editor"
)

// A Token describes a secret that admits its holder. The secret itself is not stored.
type Token struct {
	Name      string     `json:"name"`
	Role      Role       `json:"role"`
	CreatedAt time.Time  `json:"created_at"`
	RevokedAt *time.Time `json:"revoked_at"`
}

func digest(secret string) []byte {
	sum := sha256.Sum256([]byte(secret))
	return sum[:]
}

// CreateToken returns a new secret, which cannot be read again.
func (s *Store) CreateToken(ctx context.Context, name string, role Role) (string, error) {
	var problems valid.Problems
	problems.OneOf("role", string(role), string(Viewer), string(Editor))
	if strings.TrimSpace(name) == "" || len(name) > 200 || name != storable(name) || strings.ContainsFunc(name, unicode.IsControl) {
		problems.Addf("name", "is %q; name the token's holder in one short line", name)
	}
	if len(problems) > 0 {
		return "", problems
	}
	secret := "prk_" + rand.Text()
	return secret, s.transact(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, `INSERT INTO tokens (name, role, sha256) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING RETURNING id`,
			name, role, digest(secret)).Scan(new(int64))
		if errors.Is(err, sql.ErrNoRows) {
			return valid.Problems{{Message: fmt.Sprintf("a token is called %q already; revoke it, or choose another name", name)}}
		} else if err != nil {
			return err
		}
		return audit(ctx, tx, "create token", "", "%s (%s)", name, role)
	})
}

// RevokeToken ends the token of a name.
func (s *Store) RevokeToken(ctx context.Context, name string) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, `UPDATE tokens SET revoked_at = now() WHERE name = $1 AND revoked_at IS NULL RETURNING id`,
			storable(name)).Scan(new(int64))
		if err != nil {
			return missing(err, "a live token called %q", name)
		}
		return audit(ctx, tx, "revoke token", "", "%s", name)
	})
}

// Tokens lists every token, the oldest first.
func (s *Store) Tokens(ctx context.Context) ([]Token, error) { return s.tokens(ctx, `true`) }

// Authenticate returns the live token of a secret, or ErrNotFound.
func (s *Store) Authenticate(ctx context.Context, secret string) (Token, error) {
	tokens, err := s.tokens(ctx, `sha256 = $1 AND revoked_at IS NULL`, digest(secret))
	if err != nil {
		return Token{}, err
	}
	if len(tokens) == 0 {
		return Token{}, fmt.Errorf("the token: %w", ErrNotFound)
	}
	return tokens[0], nil
}

func (s *Store) tokens(ctx context.Context, where string, args ...any) ([]Token, error) {
	return collect(ctx, s.db, func(t *Token) []any { return []any{&t.Name, &t.Role, &t.CreatedAt, &t.RevokedAt} },
		`SELECT name, role, created_at, revoked_at FROM tokens WHERE `+where+` ORDER BY id`, args...)
}

// SetVisibility says what of a study needs no token.
func (s *Store) SetVisibility(ctx context.Context, study string, visibility Visibility) error {
	var problems valid.Problems
	if problems.OneOf("visibility", string(visibility), string(Private), string(EvacuationOnly), string(Public)); len(problems) > 0 {
		return problems
	}
	return s.transact(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, `UPDATE studies SET visibility = $2 WHERE name = $1 RETURNING name`, storable(study), visibility).Scan(&study)
		if err != nil {
			return missing(err, "study %q", study)
		}
		return audit(ctx, tx, "set visibility", study, "%s", visibility)
	})
}
