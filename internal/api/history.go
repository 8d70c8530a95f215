package api

import (
	"math"
	"net/http"

	"github.com/portrisk/portrisk/data/store"
)

func init() {
	const runs, run = studyPath + "/runs", studyPath + "/runs/{run:[0-9]+}"
	register(
		route{method: http.MethodGet, path: runs, access: viewers, handle: (*Server).runs},
		route{method: http.MethodDelete, path: runs, access: editors, costly: true, timeout: transferTimeout, handle: (*Server).prune},
		route{method: http.MethodDelete, path: run, access: editors, costly: true, timeout: transferTimeout, handle: (*Server).deleteRun},
		route{method: http.MethodPost, path: run + "/publish", access: editors, handle: (*Server).republish},
		route{method: http.MethodPut, path: studyPath + "/visibility", access: editors, handle: (*Server).setVisibility},
		route{method: http.MethodDelete, path: studyPath, access: editors, costly: true, timeout: transferTimeout, handle: (*Server).deleteStudy},
	)
}

func (s *Server) runs(w http.ResponseWriter, r *request) error {
	runs, err := s.store.Runs(r.Context(), r.run.Study)
	if err != nil {
		return err
	}
	summaries := make([]summary, len(runs))
	for i := range runs {
		summaries[i] = summarise(&runs[i], fullView)
	}
	return writeJSON(w, map[string]any{"runs": summaries})
}

func (s *Server) prune(w http.ResponseWriter, r *request) error {
	q := r.query()
	if q.Get("keep") == "" {
		q.Addf("keep", "is missing; give the number of the newest runs to keep")
	}
	keep := q.integer("keep", 0, 0, math.MaxInt32)
	if err := q.Err(); err != nil {
		return err
	}
	deleted, err := s.store.Prune(r.Context(), r.run.Study, keep)
	if err != nil {
		return err
	}
	return writeJSON(w, map[string]any{"deleted": deleted})
}

func (s *Server) deleteRun(w http.ResponseWriter, r *request) error {
	if err := s.store.DeleteRun(r.Context(), r.run); err != nil {
		return err
	}
	return writeJSON(w, map[string]any{"deleted": []int64{r.run.ID}})
}

func (s *Server) deleteStudy(w http.ResponseWriter, r *request) error {
	if r.query().Has("run") {
		return failure(http.StatusBadRequest, "this deletes the whole study; to delete one run, use its path under /runs")
	}
	if err := s.store.DeleteStudy(r.Context(), r.run.Study); err != nil {
		return err
	}
	s.recentRuns.InvalidateAll()
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func (s *Server) republish(w http.ResponseWriter, r *request) error {
	if err := s.store.Republish(r.Context(), r.run); err != nil {
		return err
	}
	return s.changedStudy(w, r)
}

func (s *Server) setVisibility(w http.ResponseWriter, r *request) error {
	var body struct {
		Visibility store.Visibility `json:"visibility"`
	}
	if err := r.decode(&body); err != nil {
		return err
	}
	if err := s.store.SetVisibility(r.Context(), r.run.Study, body.Visibility); err != nil {
		return err
	}
	s.recentRuns.InvalidateAll()
	return s.changedStudy(w, r)
}

// changedStudy answers a write with the study as it now stands.
func (s *Server) changedStudy(w http.ResponseWriter, r *request) (err error) {
	if r.run, err = s.store.Run(r.Context(), r.run.Study, 0); err != nil {
		return err
	}
	return s.study(w, r)
}
