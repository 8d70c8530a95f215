package api

import (
	"encoding/json"
	"net/http"

	"github.com/portrisk/portrisk/internal/assess/loss"
)

// mostBudget is beyond any port's means in any currency.
const mostBudget = 1e24

func init() {
	register(
		route{method: http.MethodGet, path: studyPath + "/loss", access: viewers, handle: (*Server).loss},
		route{method: http.MethodGet, path: studyPath + "/retrofits", access: viewers, handle: (*Server).retrofitPlan},
		route{method: http.MethodGet, path: studyPath + "/retrofits/options", access: viewers, handle: (*Server).retrofitOptions},
	)
}

func (s *Server) loss(w http.ResponseWriter, r *request) error {
	report, err := s.store.Document(r.Context(), r.run, loss.ReportDocument)
	if err != nil {
		return err
	}
	return writeJSON(w, report)
}

func (s *Server) catalogue(r *request) (*loss.Catalogue, error) {
	encoded, err := s.store.Document(r.Context(), r.run, loss.RetrofitsDocument)
	if err != nil {
		return nil, err
	}
	var catalogue loss.Catalogue
	return &catalogue, json.Unmarshal(encoded, &catalogue)
}

func (s *Server) retrofitOptions(w http.ResponseWriter, r *request) error {
	catalogue, err := s.catalogue(r)
	if err != nil {
		return err
	}
	return writeJSON(w, catalogue)
}

func (s *Server) retrofitPlan(w http.ResponseWriter, r *request) error {
	q := r.query()
	var budget *float64
	if q.Get("budget") != "" {
		budget = new(q.number("budget", 0, 0, mostBudget))
	}
	safetyFirst := q.flag("safety_first")
	if err := q.Err(); err != nil {
		return err
	}
	catalogue, err := s.catalogue(r)
	if err != nil {
		return err
	}
	return writeJSON(w, struct {
		Run int64 `json:"run"`
		loss.Plan
	}{r.run.ID, catalogue.Plan(budget, safetyFirst)})
}
