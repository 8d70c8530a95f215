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
	describe("GET "+studyPath+"/loss", operation{
		ID: "getLoss", Summary: "The expected yearly loss, its exceedance curve, and whose missing data matter most", Reply: loss.Report{},
	})
	describe("GET "+studyPath+"/retrofits", operation{
		ID: "planRetrofits", Summary: "The best retrofits for a budget, and the loss avoided against budget", Reply: runPlan{},
		Parameters: []parameter{
			{Name: "budget", Type: "number", Description: "In the study's currency; by default the most that is of use"},
			{Name: "safety_first", Type: "boolean", Description: "Put life safety, then the performance grades, before the loss avoided"},
		},
	})
	describe("GET "+studyPath+"/retrofits/options", operation{ID: "listRetrofits", Summary: "Every analysed retrofit", Reply: loss.Catalogue{}})
}

type runPlan struct {
	Run int64 `json:"run"`
	loss.Plan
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
	return writeJSON(w, runPlan{r.run.ID, catalogue.Plan(budget, safetyFirst)})
}
