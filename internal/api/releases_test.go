package api

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
)

// Each folder was written by 'make fixture' at a release, and never changes.
func TestEveryReleasesDatabaseAndStudyFileOpen(t *testing.T) {
	releases, _ := filepath.Glob("testdata/releases/*")
	if len(releases) == 0 {
		t.Fatal("there is no release to open")
	}
	for _, release := range releases {
		t.Run(filepath.Base(release), func(t *testing.T) {
			s, url := &site{TB: t}, storetest.URL(t)
			s.requireMigrationsUnchanged(release)
			backup, err := os.Open(filepath.Join(release, "database.backup"))
			s.must(err)
			defer backup.Close()
			s.must(store.Restore(t.Context(), store.Options{URL: url}, backup, false))
			s.store = storetest.Connect(t, url)
			s = s.another(Options{RateLimit: 1000})
			run, err := s.store.Run(t.Context(), "example", 0)
			s.must(err)
			s.requireServed(run)
			s.requireStudyLoads(release, run)
			s.requireEvacuationViewDiscreet(run)
		})
	}
}

func (s *site) requireMigrationsUnchanged(release string) {
	sums, err := os.ReadFile(filepath.Join(release, "migrations.sha256"))
	s.must(err)
	for line := range strings.Lines(string(sums)) {
		sum, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		text, err := os.ReadFile(filepath.Join(testenv.Root(s), "data/store/migrations", name))
		if s.must(err); fmt.Sprintf("%x", sha256.Sum256(text)) != sum {
			s.Errorf("the released migration %s has changed; add a new one instead", name)
		}
	}
}

// requireServed holds what is read today to the counts that the release wrote down.
func (s *site) requireServed(run *store.Run) {
	whole, err := s.store.Load(s.Context(), run)
	s.must(err)
	risks := map[structures.Risk]int{}
	for i := range whole.Assets {
		risk, _ := structures.Classify(whole.Assets[i].Checks, whole.Assets[i].Flooded())
		risks[risk]++
	}
	if !maps.Equal(risks, run.Risks) {
		s.Errorf("the stored checks give the risks %v, not %v", risks, run.Risks)
	}
	const place, example = "?lon=59.6&lat=25.383", "/api/v1/studies/example"
	for _, path := range []string{
		"", "/assets?checks=true", "/assets/" + whole.Assets[0].ID, "/runs", "/files", "/retrofits?budget=1000000",
		"/hazard" + place, "/profile" + place, "/evacuation" + place, "/refuges" + place,
	} {
		s.get(example + path)
	}
	if !s.get(s.tilePath("/tiles/example.json", orb.Point{59.6, 25.385}, 13)).has("added") {
		s.Error("the tile lacks an asset")
	}
	s.expect(http.StatusOK, "GET "+s.tilePath("/tiles/example/terrain.json", orb.Point{59.6, 25.385}, 13), "")
}

// requireStudyLoads reads the release's study file, beside the files that its database kept.
func (s *site) requireStudyLoads(release string, run *store.Run) {
	revision, err := s.store.Revision(s.Context(), run.Study, 0)
	s.must(err)
	file, err := s.store.Unpack(s.Context(), revision.Files, s.TempDir())
	s.must(err)
	text, err := os.ReadFile(filepath.Join(release, "study.yaml"))
	s.must(err)
	s.must(os.WriteFile(file, text, 0o644))
	loaded, err := study.Load(s.Context(), file)
	if s.must(err); len(loaded.Assets) != run.AssetCount || len(loaded.Sections) != len(run.Sections) {
		s.Errorf("the study has %d assets and %d sections, not %d and %d", len(loaded.Assets), len(loaded.Sections), run.AssetCount, len(run.Sections))
	}
}

// requireEvacuationViewDiscreet looks for checks in all that a stranger can read of a whole study.
func (s *site) requireEvacuationViewDiscreet(run *store.Run) {
	s.must(s.store.SetVisibility(s.Context(), run.Study, store.EvacuationOnly))
	s = s.another(Options{RequireToken: true, RateLimit: 1000})
	replies := []reply{s.get(s.tilePath("/tiles/example.json", orb.Point{59.6, 25.385}, 10))}
	everyRoute(run, func(_ route, line string) {
		r := s.call(line, "")
		if r.has("lon: is missing") {
			r = s.call(line+"?lon=59.6&lat=25.383", "")
		}
		if !strings.Contains(line, "openapi") {
			replies = append(replies, r)
		}
	})
	for _, name := range run.Documents {
		replies = append(replies, s.call("GET /api/v1/studies/example/documents/"+name, ""))
	}
	for _, r := range replies {
		for _, word := range []string{`"clause"`, `"ratio"`, "severe", "sliding", "unfit_refuges"} {
			if r.has(word) {
				s.Errorf("the evacuation view gives away %s in %.200q", word, r.body)
			}
		}
	}
}
