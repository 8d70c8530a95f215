package api

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/submit"
	"github.com/portrisk/portrisk/internal/valid"
)

const (
	// transferTimeout is for routes that move or read all of a study's files.
	transferTimeout = 30 * time.Minute
	// An upload may expand to expansion times the largest allowed, and never past what the store keeps.
	expansion    = 8
	maxExpansion = 2 << 30
)

func init() {
	const jobs, assets = "/api/v1/jobs", studyPath + "/assets"
	long := func(method, path string, handle func(*Server, http.ResponseWriter, *request) error) route {
		return route{method: method, path: path, access: editors, costly: true, timeout: transferTimeout, handle: handle}
	}
	upload := long(http.MethodPost, "/api/v1/studies", (*Server).upload)
	upload.maxBody = maxExpansion // and the operator's limit within that
	register(upload,
		long(http.MethodPost, assets, editAsset(submit.Add)),
		long(http.MethodPut, assets+"/{id}", editAsset(submit.Change)),
		long(http.MethodDelete, assets+"/{id}", editAsset(submit.Remove)),
		route{method: http.MethodGet, path: studyPath + "/files", access: viewers, costly: true, timeout: transferTimeout, handle: (*Server).download},
		route{method: http.MethodGet, path: jobs, access: editors, handle: (*Server).jobs},
		route{method: http.MethodGet, path: jobs + "/{job:[0-9]+}", access: editors, handle: (*Server).job},
		route{method: http.MethodDelete, path: jobs + "/{job:[0-9]+}", access: editors, handle: (*Server).job},
	)
}

// upload takes the archive as the whole body, or as the first file of a form.
func (s *Server) upload(w http.ResponseWriter, r *request) error {
	limit := int64(s.options.UploadMB) << 20
	if r.ContentLength > limit {
		return &http.MaxBytesError{Limit: limit}
	}
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	var archive io.Reader = r.Body
	if form, err := r.MultipartReader(); err == nil {
		for archive = nil; archive == nil; {
			part, err := form.NextPart()
			if err != nil {
				return failure(http.StatusBadRequest, "the form has no file (%w); send the zipped study", err)
			}
			if part.FileName() != "" {
				archive = part
			}
		}
	}
	job, err := s.desk.Upload(r.Context(), archive, min(expansion*limit, maxExpansion))
	return accepted(w, r, job, err)
}

func editAsset(action submit.Action) func(*Server, http.ResponseWriter, *request) error {
	return func(s *Server, w http.ResponseWriter, r *request) (err error) {
		edit := submit.Request{Study: r.run.Study, Asset: r.vars["id"], Action: action}
		if action != submit.Add {
			tag := strings.Trim(strings.TrimPrefix(r.Header.Get("If-Match"), "W/"), `"`)
			if tag == "" {
				return failure(http.StatusPreconditionRequired, "send the asset's ETag as If-Match, so that no other editor's change is lost")
			}
			edit.Seen, _ = strconv.ParseInt(tag, 10, 64) // any other tag is 0, which matches nothing
		}
		if action != submit.Remove {
			feature, err := readFeature(r)
			if err != nil {
				return err
			}
			edit.Geometry, edit.Columns = feature.Geometry, feature.Properties
			if action == submit.Add {
				edit.Asset = cmp.Or(submit.IDText(feature.Properties["id"]), submit.IDText(feature.ID))
			}
		}
		job, err := s.desk.Edit(r.Context(), edit)
		return accepted(w, r, job, err)
	}
}

func readFeature(r *request) (feature geojson.Feature, err error) {
	defer func() {
		if recover() != nil { // as orb does on a null in a geometry collection
			err = valid.Problems{{Key: "geometry", Message: "is not GeoJSON; give a point, line or polygon"}}
		}
	}()
	err = r.decode(&feature)
	return feature, err
}

func accepted(w http.ResponseWriter, r *request, job store.Submission, err error) error {
	switch {
	case valid.IsBadInput(err):
		return statusError{http.StatusUnprocessableEntity, err}
	case errors.Is(err, submit.ErrStale):
		return statusError{http.StatusPreconditionFailed, err}
	case err != nil:
		return err
	case job.Revision != nil:
		w.Header().Set("ETag", revisionTag(*job.Revision))
	}
	w.Header().Set("Location", fmt.Sprintf("%s/api/v1/jobs/%d", r.base, job.ID))
	return writeAs(w, http.StatusAccepted, jsonType, job)
}

// download gives the study's latest files, or those of the run that is named. They may hold more than
// the map shows, such as the columns that we do not read, so a public study does not open them.
func (s *Server) download(w http.ResponseWriter, r *request) error {
	if !r.trusted() {
		return errSignIn
	}
	var id int64
	if r.query().Get("run") != "" {
		id = r.run.Revision
	}
	revision, err := s.store.Revision(r.Context(), r.run.Study, id)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/zip")
	w.Header().Set("Content-Disposition", `attachment; filename="`+r.run.Study+`.zip"`)
	return submit.Zip(r.Context(), w, s.store, revision.Files)
}

func (s *Server) jobs(w http.ResponseWriter, r *request) error {
	return writePage(w, r, "jobs", s.store.Submissions)
}

// job gives a job, and cancels it first for DELETE.
func (s *Server) job(w http.ResponseWriter, r *request) error {
	id, _ := strconv.ParseInt(r.vars["job"], 10, 64) // one that overflows is no job's
	if r.Method == http.MethodDelete {
		if err := s.store.CancelSubmission(r.Context(), id); err != nil {
			return err
		}
	}
	job, err := s.store.Submission(r.Context(), id)
	if err != nil {
		return err
	}
	return writeJSON(w, job)
}
