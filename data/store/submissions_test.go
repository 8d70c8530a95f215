package store_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/testenv"
)

func studyFiles(t *testing.T, text string) []result.File {
	return []result.File{{Name: "study.yaml", Path: testenv.WriteStudy(t, map[string]string{"study.yaml": text})}}
}

func harbourOf(files []result.File) *result.Run {
	run := storetest.Harbour("port", 60, 25)
	run.Inputs.Files = files
	return run
}

func claim(t *testing.T, s *store.Store) (c *store.Claim) {
	t.Helper()
	testenv.Eventually(t, "a submission can be claimed", func() bool {
		var err error
		c, err = s.ClaimSubmission(t.Context())
		must(t, err)
		return c != nil
	})
	t.Cleanup(c.Release)
	return c
}

func TestADeadServersUploadIsTakenUpAndACancelledOneNeverPublished(t *testing.T) {
	s, ctx := storetest.Open(t), t.Context()
	job, err := s.SubmitUpload(ctx, "port", studyFiles(t, "name: port"))
	must(t, err)
	first := claim(t, s)
	if second, err := s.ClaimSubmission(ctx); second != nil || err != nil {
		t.Fatalf("two servers hold one upload (%v)", err)
	}
	first.Release()
	second := claim(t, s)
	must(t, second.Report(ctx, "simulating", 0.25))
	if seen, _ := s.Submission(ctx, job.ID); second.Attempt != 2 || seen.Stage != "simulating" || seen.Fraction != 0.25 {
		t.Errorf("attempt %d shows as %+v", second.Attempt, seen)
	}
	must(t, s.CancelSubmission(ctx, job.ID))
	for _, err := range []error{second.Report(ctx, "", 0), second.Publish(ctx, harbourOf(nil)), s.CancelSubmission(ctx, job.ID)} {
		if !errors.Is(err, store.ErrConflict) {
			t.Errorf("after the cancellation, got %v", err)
		}
	}
	if studies, err := s.Studies(ctx); len(studies) > 0 || err != nil {
		t.Errorf("%d studies are published (%v)", len(studies), err)
	}
}

func TestEditsKeepTheirOrderAndCanBeUndone(t *testing.T) {
	s, ctx := storetest.Open(t), t.Context()
	original := publish(t, s, harbourOf(studyFiles(t, "original")))
	edit := store.Edit{Study: "port", Asset: "Q1", Action: "change asset", Base: original.Revision, Files: studyFiles(t, "edited")}
	job, err := s.SubmitEdit(ctx, edit)
	must(t, err)
	if _, err := s.SubmitEdit(ctx, edit); !errors.Is(err, store.ErrSuperseded) {
		t.Errorf("an edit of older files gives %v", err)
	}
	must(t, s.CancelSubmission(ctx, job.ID))
	if latest, err := s.Revision(ctx, "port", 0); latest.ID != original.Revision {
		t.Errorf("after the cancellation the latest revision is %d (%v)", latest.ID, err)
	}

	_, err = s.SubmitEdit(ctx, edit)
	must(t, err)
	slow := claim(t, s)
	newer := publish(t, s, harbourOf(studyFiles(t, "newer")))
	must(t, slow.Publish(ctx, harbourOf(nil)))
	if published, err := s.Run(ctx, "port", 0); err != nil || published.ID != newer.ID {
		t.Errorf("a slow edit took the place of newer files (%v)", err)
	}
}

func TestKeptFilesUnpackAnywhereUntilTheyArePruned(t *testing.T) {
	s, ctx := storetest.Open(t), t.Context()
	large := strings.Repeat("0123456789abcdef", 1<<17) // exactly two parts
	top := filepath.Dir(testenv.WriteStudy(t, map[string]string{"data/grid": large, "data/empty": "", "studies/a/port.yaml": ""}))
	file, grid := filepath.Join(top, "studies/a/port.yaml"), filepath.Join(top, "data/grid")
	must(t, os.WriteFile(file, []byte("file: "+grid), 0o644))
	publish(t, s, harbourOf([]result.File{{Path: file}, {Name: grid, Path: grid}, {Name: "../../data/empty", Path: top + "/data/empty"}}))
	revision, err := s.Revision(ctx, "port", 0)
	must(t, err)
	unpacked, err := s.Unpack(ctx, revision.Files, t.TempDir())
	must(t, err)
	text, _ := os.ReadFile(unpacked)
	if contents, err := os.ReadFile(filepath.Join(filepath.Dir(unpacked), "../../data/grid")); string(text) != "file: ../../data/grid" || string(contents) != large {
		t.Errorf("the study file is %q, and its grid has %d bytes (%v)", text, len(contents), err)
	}

	changed := publish(t, s, harbourOf([]result.File{{Name: "port.yaml", Path: file, SHA256: "what it was"}}))
	if _, err := s.Revision(ctx, "port", 0); !errors.Is(err, store.ErrConflict) || !strings.Contains(strings.Join(changed.Warnings, ""), "port.yaml changed") {
		t.Errorf("a file that changed under the run gives %v and %q", err, changed.Warnings)
	}
	_, err = s.Prune(ctx, "port", 2)
	must(t, errors.Join(err, s.CopyFile(ctx, io.Discard, revision.Files[1])))
	_, err = s.Prune(ctx, "port", 1)
	if must(t, err); !errors.Is(s.CopyFile(ctx, io.Discard, revision.Files[1]), store.ErrNotFound) {
		t.Error("the pruned run's files are still kept")
	}
}
