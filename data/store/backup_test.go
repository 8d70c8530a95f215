package store_test

import (
	"bytes"
	"database/sql"
	"maps"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/valid"
)

func rawConnection(t testing.TB, url string) *sql.DB {
	t.Helper()
	db, err := sql.Open("postgres", url)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return db
}

// fingerprints returns PostgreSQL's own hash of the rows of every table that has any.
func fingerprints(t *testing.T, url string) map[string]string {
	t.Helper()
	db := rawConnection(t, url)
	var names string
	must(t, db.QueryRow(`SELECT string_agg(tablename, ' ') FROM pg_tables WHERE schemaname = 'portrisk' AND tablename !~ 'migration'`).Scan(&names))
	hashes := map[string]string{}
	for _, name := range strings.Fields(names) {
		var hash sql.NullString
		must(t, db.QueryRow(`SELECT md5(string_agg(t::text, '' ORDER BY t::text)) FROM portrisk.`+name+` t WHERE t::text !~ ',restore,'`).Scan(&hash))
		if hash.Valid {
			hashes[name] = hash.String
		}
	}
	return hashes
}

func TestBackupRoundTripsEverything(t *testing.T) {
	ctx, from, to := t.Context(), storetest.URL(t), storetest.URL(t)
	s := storetest.Connect(t, from)
	files := studyFiles(t, "name: بندر\t\\N\n")
	publish(t, s, harbourOf(files))
	last := publish(t, s, storetest.Harbour("taveuni", 180, -16.8))
	secret, err := s.CreateToken(ctx, "planner", store.Viewer)
	must(t, err)
	_, err = s.SubmitUpload(ctx, "port", files)
	must(t, err)
	var backup bytes.Buffer
	must(t, s.Backup(ctx, &backup))
	restore := func(data []byte, replace bool) error {
		return store.Restore(ctx, store.Options{URL: to}, bytes.NewReader(data), replace)
	}

	must(t, restore(backup.Bytes(), false))
	want := fingerprints(t, from)
	if got := fingerprints(t, to); !maps.Equal(got, want) || len(want) < 15 {
		t.Errorf("the tables' hashes are\n%v\nnot\n%v", got, want)
	}
	restored := storetest.Connect(t, to)
	if token, err := restored.Authenticate(ctx, secret); err != nil || token.Name != "planner" {
		t.Errorf("the token gives %+v, %v", token, err)
	}
	later := storetest.Harbour("port", 60, 25)
	if publish(t, restored, later).ID <= last.ID {
		t.Error("a run's number was used again")
	}

	flipped := bytes.Clone(backup.Bytes())
	flipped[len(flipped)-2] ^= 1
	for name, err := range map[string]error{
		"into a database in use": restore(backup.Bytes(), false),
		"cut short":              restore(backup.Bytes()[:backup.Len()-20], true),
		"with a flipped bit":     restore(flipped, true),
		"of another kind":        restore([]byte("PGDMP"), true),
	} {
		if !valid.IsBadInput(err) {
			t.Errorf("a restore %s gives %v", name, err)
		}
	}
	requireWhole(t, restored, later)
	if must(t, restore(backup.Bytes(), true)); !maps.Equal(fingerprints(t, to), want) {
		t.Error("replacing did not bring back the backup's state")
	}
}

func TestANewerDatabaseIsRefused(t *testing.T) {
	url := storetest.URL(t)
	s := storetest.Connect(t, url)
	must(t, s.Ready(t.Context()))
	_, err := rawConnection(t, url).Exec(`INSERT INTO portrisk.migrations (version_id, is_applied) VALUES (99999, true)`)
	must(t, err)
	var backup bytes.Buffer
	must(t, s.Backup(t.Context(), &backup))
	_, err = store.Open(t.Context(), store.Options{URL: url})
	for _, err := range []error{err, s.Ready(t.Context()), store.Restore(t.Context(), store.Options{URL: url}, &backup, true)} {
		if err == nil || !strings.Contains(err.Error(), "newer than this program") {
			t.Errorf("got %v", err)
		}
	}
}

func TestAnOwnerWhoIsNoSuperuserCanUseTheDatabase(t *testing.T) {
	url := storetest.URL(t)
	admin := rawConnection(t, url)
	_, err := admin.Exec(`DO $$ BEGIN
		IF to_regrole('tenant') IS NULL THEN CREATE ROLE tenant LOGIN; END IF;
		EXECUTE format('GRANT CREATE ON DATABASE %I TO tenant', current_database());
		CREATE TABLE public.assets (theirs text);
	END $$`)
	must(t, err)
	s, run := storetest.Connect(t, url+" user=tenant"), storetest.Harbour("port", 60, 25)
	publish(t, s, run)
	var backup bytes.Buffer
	must(t, s.Backup(t.Context(), &backup))
	must(t, store.Restore(t.Context(), store.Options{URL: url + " user=tenant"}, &backup, true))
	requireWhole(t, s, run)
}

func TestErrorsDoNotQuoteThePassword(t *testing.T) {
	for _, url := range []string{"postgres://me:hunter2%zz@localhost/db", "password=hunter2 host=" + t.TempDir(), "hunter2"} {
		if _, err := store.Open(t.Context(), store.Options{URL: url}); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("got %v", err)
		}
	}
}
