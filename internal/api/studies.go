package api

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// The evacuation view shows only what these lists name: layers, and the beginnings of documents' names.
// The files of this package add their own.
var (
	evacuationLayers    = []string{"coastline", "inundation", "not_assessed", "design_zone", "velocity", "arrival"}
	evacuationDocuments []string
)

func init() {
	register(
		route{method: http.MethodGet, path: "/api/v1/studies", access: anyone, handle: (*Server).studies},
		route{method: http.MethodGet, path: studyPath, access: evacuees, handle: (*Server).study},
		route{method: http.MethodGet, path: studyPath + "/documents/{name:.+}", access: evacuees, handle: (*Server).document},
	)
}

// A summary is a run as one caller may see it.
type summary struct {
	store.Run
	View view `json:"view"`
}

func summarise(run *store.Run, seen view) summary {
	if seen == fullView {
		return summary{*run, seen}
	}
	shown := *run
	shown.Description, shown.Warnings = "", []string{}
	shown.Layers = slices.DeleteFunc(slices.Clone(run.Layers), func(l result.Layer) bool { return !slices.Contains(evacuationLayers, l.Name) })
	shown.Scenarios = slices.DeleteFunc(slices.Clone(run.Scenarios), func(s result.Scenario) bool { return s.Hazard != result.Tsunami })
	shown.Contents = store.Contents{
		Risks: map[structures.Risk]int{}, Kinds: map[string]int{}, Sections: map[string]string{}, Sites: []string{},
		Documents:  slices.DeleteFunc(slices.Clone(run.Documents), func(name string) bool { return !isEvacuationDocument(name) }),
		Properties: maps.Clone(run.Properties), TileBounds: run.TileBounds,
	}
	maps.DeleteFunc(shown.Properties, func(layer string, _ map[string]string) bool { return !slices.Contains(evacuationLayers, layer) })
	return summary{shown, seen}
}

func isEvacuationDocument(name string) bool {
	return slices.ContainsFunc(evacuationDocuments, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// studies lists those that the caller may see. A stranger who may see none is asked to sign in.
func (s *Server) studies(w http.ResponseWriter, r *request) error {
	runs, err := s.store.Studies(r.Context())
	if err != nil {
		return err
	}
	shown := []summary{}
	for i := range runs {
		if seen := r.view(&runs[i]); seen != noView {
			shown = append(shown, summarise(&runs[i], seen))
		}
	}
	if len(shown) == 0 && !r.trusted() {
		return errSignIn
	}
	return writeJSON(w, map[string]any{"studies": shown})
}

func (s *Server) study(w http.ResponseWriter, r *request) error {
	w.Header().Set("ETag", revisionTag(r.run.Revision))
	return writeJSON(w, summarise(r.run, r.view(r.run)))
}

// revisionTag is the ETag that an edit sends back, to say which state of the study it rests on.
func revisionTag(revision int64) string { return fmt.Sprintf(`"%d"`, revision) }

func (s *Server) document(w http.ResponseWriter, r *request) error {
	if !r.full && !isEvacuationDocument(r.vars["name"]) {
		return errSignIn
	}
	body, err := s.store.Document(r.Context(), r.run, r.vars["name"])
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", jsonType)
	_, err = w.Write(body)
	return err
}
