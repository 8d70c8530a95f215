package console

import (
	"fmt"
	"io"
	"time"

	"github.com/portrisk/portrisk/data/store"
)

func list[T any](w io.Writer, items []T, heads []string, cells func(T) []string) error {
	rows := [][]string{heads}
	for _, item := range items {
		rows = append(rows, cells(item))
	}
	return Table(w, rows)
}

func moment(t time.Time) string { return t.Local().Format("2006-01-02 15:04 MST") }

// Runs writes a line for each run.
func Runs(w io.Writer, runs []store.Run) error {
	return list(w, runs, []string{"STUDY", "VISIBILITY", "RUN", "MADE", "ASSETS"}, func(r store.Run) []string {
		id := fmt.Sprint(r.ID)
		if r.Published {
			id += " (published)"
		}
		return []string{r.Study, string(r.Visibility), id, moment(r.CreatedAt), Risks(r.Risks)}
	})
}

// Tokens writes a line for each token.
func Tokens(w io.Writer, tokens []store.Token) error {
	return list(w, tokens, []string{"NAME", "ROLE", "MADE", "REVOKED"}, func(t store.Token) []string {
		revoked := ""
		if t.RevokedAt != nil {
			revoked = moment(*t.RevokedAt)
		}
		return []string{t.Name, string(t.Role), moment(t.CreatedAt), revoked}
	})
}

// Audit writes a line for each write.
func Audit(w io.Writer, entries []store.AuditEntry) error {
	return list(w, entries, []string{"WHEN", "WHO", "FROM", "ACTION", "STUDY", "DETAIL"}, func(e store.AuditEntry) []string {
		return []string{moment(e.At), e.Actor, e.Address, e.Action, e.Study, e.Detail}
	})
}
