package api

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/testenv"
)

const beachAssets = "/api/v1/studies/beach/assets"

// zipped returns an archive of files. One whose name ends in @ is a link.
func (s *site) zipped(files map[string]string) string {
	var archive strings.Builder
	writer := zip.NewWriter(&archive)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &zip.FileHeader{Name: strings.TrimSuffix(name, "@"), Method: zip.Deflate}
		if header.Name != name {
			header.SetMode(fs.ModeSymlink)
		}
		entry, err := writer.CreateHeader(header)
		s.must(err)
		_, err = io.WriteString(entry, files[name])
		s.must(err)
	}
	s.must(writer.Close())
	return archive.String()
}

func (s *site) unzipped(archive []byte) map[string]string {
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	s.must(err)
	files := map[string]string{}
	for _, entry := range reader.File {
		content, err := fs.ReadFile(reader, entry.Name)
		s.must(err)
		files[entry.Name] = string(content)
	}
	return files
}

// finish waits for the job that a reply names, and requires that it was published.
func (s *site) finish(accepted reply, editor string) {
	s.Helper()
	var job store.Submission
	accepted.into(&job)
	testenv.Eventually(s, "the job ends", func() bool {
		s.get(fmt.Sprint("/api/v1/jobs/", job.ID), editor).into(&job)
		return job.State != "queued" && job.State != "running"
	})
	if job.State != "done" {
		s.Fatalf("the job is %+v", job)
	}
}

func (s *site) beachPlaces() map[any]orb.Geometry {
	var page geojson.FeatureCollection
	s.get(beachAssets).into(&page)
	places := map[any]orb.Geometry{}
	for _, f := range page.Features {
		places[f.ID] = f.Geometry
	}
	return places
}

func quay(id string, lat float64, more string) string {
	return fmt.Sprintf(`{"type":"Feature","geometry":{"type":"Point","coordinates":[60.0052,%g]},
		"properties":{"id":%q,"kind":"quay","site":"rock","grade":"A"%s}}`, lat, id, more)
}

func TestUploadEditAndDownload(t *testing.T) {
	s := newSite(t, Options{})
	other, editor := s.another(Options{}), s.token(store.Editor)
	s.finish(s.expect(http.StatusAccepted, "POST /api/v1/studies", s.zipped(testenv.BeachFiles()), editor), editor)
	if files := s.unzipped(s.get("/api/v1/studies/beach/files").body); !maps.Equal(files, testenv.BeachFiles()) {
		t.Errorf("the files came back as %v", slices.Collect(maps.Keys(files)))
	}

	q1 := s.get(beachAssets + "/Q1")
	seen := "If-Match: " + q1.header.Get("ETag")
	moved := strings.Replace(string(q1.body), "25.008", "25.007", 1)
	s.expect(http.StatusPreconditionRequired, "PUT "+beachAssets+"/Q1", moved, editor)
	s.expect(http.StatusNotFound, "DELETE "+beachAssets+"/Q9", "", editor, seen)
	s.expect(http.StatusConflict, "POST "+beachAssets, quay("Q2", 25.004, ""), editor)
	s.expect(http.StatusBadRequest, "POST "+beachAssets, `{"type":"Feature","geometry":{"type":"GeometryCollection","geometries":[null]}}`, editor)
	for more, says := range map[string]string{`,"section":"wal"`: `did you mean \"wall\"`, `,"colour":"red"`: "not a column"} {
		if r := s.expect(http.StatusUnprocessableEntity, "POST "+beachAssets, quay("Q3", 25.004, more), editor); !r.has(says) || r.has("portrisk-study") {
			t.Errorf("the problem is %s", r.body)
		}
	}
	s.expect(http.StatusAccepted, "PUT "+beachAssets+"/Q1", moved, editor, seen)
	other.expect(http.StatusPreconditionFailed, "DELETE "+beachAssets+"/Q1", "", editor, seen)
	other.expect(http.StatusAccepted, "DELETE "+beachAssets+"/Q2", "", editor, seen)
	s.finish(s.expect(http.StatusAccepted, "POST "+beachAssets, strings.Replace(quay("Q3", 25.004, `,"section":"wall"`), `"Q3"`, "12345678", 1), editor), editor)
	edited := map[any]orb.Geometry{"Q1": orb.Point{60.0052, 25.007}, "12345678": orb.Point{60.0052, 25.004}}
	if places := s.beachPlaces(); !maps.Equal(places, edited) {
		t.Errorf("after the edits, the assets are %v", places)
	}

	download := s.get("/api/v1/studies/beach/files").body
	if files := s.unzipped(download); files["assets.csv"] != testenv.BeachFiles()["assets.csv"] || !strings.HasPrefix(files["study.yaml"], testenv.BeachFiles()["study.yaml"]) {
		t.Errorf("the edits disturbed the author's files:\n%s", files["study.yaml"])
	}
	s.finish(s.expect(http.StatusAccepted, "POST /api/v1/studies", s.zipped(testenv.BeachFiles()), editor), editor)
	if !s.get("/api/v1/studies/beach").has("had edits made on the map") {
		t.Error("an upload dropped the edits with no warning")
	}
	s.finish(s.expect(http.StatusAccepted, "POST /api/v1/studies", string(download), editor), editor)
	if places := s.beachPlaces(); !maps.Equal(places, edited) {
		t.Errorf("from the download, the assets are %v", places)
	}
	if log := s.get("/api/v1/audit", editor); !log.has(`"actor":"the editor","address":"127.0.0.1","action":"remove asset","study":"beach","detail":"Q2`) {
		t.Errorf("the audit log is %s", log.body)
	}
}

func TestAnUploadOutlivesTheServerThatTookIt(t *testing.T) {
	s := newSite(t, Options{})
	editor, files := s.token(store.Editor), testenv.BeachFiles()
	files["study.yaml"] = "---\n" + files["study.yaml"] + "...\n" // to which no key can be added
	accepted := s.expect(http.StatusAccepted, "POST /api/v1/studies", s.zipped(files), editor)
	s.stop()
	s = s.another(Options{})
	s.finish(accepted, editor)
	s.expect(http.StatusAccepted, "POST "+beachAssets, quay("Q3", 25.004, ""), editor)
}

func TestBadUploadsAreRefused(t *testing.T) {
	s := newSite(t, Options{UploadMB: 1})
	editor := s.token(store.Editor)
	with := func(name, text string) string {
		files := testenv.BeachFiles()
		files[name] = text
		return s.zipped(files)
	}
	study, elsewhere := testenv.BeachFiles()["study.yaml"], testenv.WriteStudy(t, testenv.BeachFiles())
	for says, archive := range map[string]string{
		"not a zip archive":              "plain text",
		"no study file":                  s.zipped(map[string]string{"a.txt": "a"}),
		"keep one study file":            with("study.yml", study),
		"../escaped: would lie outside":  with("../escaped", "a"),
		`escaped: would lie outside`:     with(`grids\..\..\escaped`, "a"),
		"/absolute: would lie outside":   with("/absolute", "a"),
		"is a link":                      with("link@", elsewhere),
		"may expand to":                  with("zeros", strings.Repeat("0", 9<<20)),
		"cannot be unpacked":             with("./assets.csv", "twice"),
		"outside":                        with("study.yaml", strings.Replace(study, "assets.csv", strings.Replace(elsewhere, "study.yaml", "assets.csv", 1), 1)),
		`{"file":"study.yaml","line":3,`: with("study.yaml", strings.Replace(study, "sea_level_m", "sea_levl_m", 1)),
	} {
		if r := s.call("POST /api/v1/studies", archive, editor); r.status != http.StatusUnprocessableEntity || !r.has(says) {
			t.Errorf("for %q, got %d %s", says, r.status, r.body)
		}
	}
	s.expect(http.StatusRequestEntityTooLarge, "POST /api/v1/studies", strings.Repeat("a", 1<<20+1), editor)
	if !s.get("/api/v1/jobs", editor).has(`"jobs":[]`) {
		t.Error("a refused upload made a job")
	}
}

func TestRunsAreRepublishedAndPruned(t *testing.T) {
	s := newSite(t, Options{})
	for _, title := range []string{"first", "second", "third", "fourth"} {
		run := storetest.Harbour("port", 60, 25)
		run.Title = title
		s.must(s.store.Publish(t.Context(), run))
	}
	const runs = "/api/v1/studies/port/runs"
	editor := s.token(store.Editor)
	s.expect(http.StatusOK, "POST "+runs+"/1/publish", "", editor)
	s.expect(http.StatusConflict, "DELETE "+runs+"/1", "", editor)
	s.expect(http.StatusBadRequest, "DELETE "+runs, "", editor)
	s.expect(http.StatusOK, "DELETE "+runs+"/2", "", editor)
	s.expect(http.StatusOK, "DELETE "+runs+"?keep=1", "", editor)
	var list struct{ Runs []summary }
	if s.get(runs).into(&list); len(list.Runs) != 2 || list.Runs[0].Title != "fourth" || !list.Runs[1].Published || !s.get("/tiles/port.json").has("first") {
		t.Errorf("the runs left are %+v", list.Runs)
	}
	s.expect(http.StatusNoContent, "DELETE /api/v1/studies/port", "", editor)
	s.expect(http.StatusNotFound, "GET /api/v1/studies/port", "")
}
