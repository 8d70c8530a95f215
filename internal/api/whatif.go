package api

import (
	"encoding/json"
	"net/http"

	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	const path = studyPath + "/assets/{id}/what-if"
	register(
		route{method: http.MethodGet, path: path, access: viewers, handle: (*Server).whatIfValues},
		route{method: http.MethodPost, path: path, access: viewers, costly: true, maxBody: 64 << 10, handle: (*Server).whatIf},
	)
	describe("GET "+path, operation{ID: "getWhatIf", Summary: "An asset's section, and the numbers in it that can be changed", Reply: verdict.Form{}})
	describe("POST "+path, operation{
		ID: "askWhatIf", Summary: "An asset's checks with some of its section's values changed; nothing is stored",
		Body: question{}, Reply: verdict.Answer{}, Others: map[int]string{http.StatusUnprocessableEntity: "A key or a value does not suit the section"},
	})
}

// A question holds new values by their dotted keys.
type question struct {
	Set map[string]any `json:"set"`
}

// storedStructure reads all that the checks of the request's asset depend on.
func (s *Server) storedStructure(r *request) (*verdict.Stored, error) {
	asset, err := s.store.Asset(r.Context(), r.run, r.vars["id"])
	if err != nil {
		return nil, err
	}
	if asset.Section == "" {
		return nil, failure(http.StatusNotFound, "asset %q has no section, so it has no values to change", asset.ID)
	}
	inputs, err := s.store.Inputs(r.Context(), r.run)
	if err != nil {
		return nil, err
	}
	return verdict.Restore(inputs.Study, r.run.Scenarios, *asset, func(name string) (json.RawMessage, error) {
		return s.store.Document(r.Context(), r.run, name)
	})
}

func (s *Server) whatIfValues(w http.ResponseWriter, r *request) error {
	stored, err := s.storedStructure(r)
	if err != nil {
		return err
	}
	form, err := stored.Form()
	if err != nil {
		return err
	}
	return writeJSON(w, form)
}

// whatIf checks an asset again with some of its section's values changed. It stores nothing.
func (s *Server) whatIf(w http.ResponseWriter, r *request) error {
	var body question
	if err := r.decode(&body); err != nil {
		return err
	}
	stored, err := s.storedStructure(r)
	if err != nil {
		return err
	}
	answer, err := stored.WhatIf(r.Context(), body.Set)
	if valid.IsBadInput(err) {
		return statusError{http.StatusUnprocessableEntity, err}
	} else if err != nil {
		return err
	}
	return writeJSON(w, answer)
}
