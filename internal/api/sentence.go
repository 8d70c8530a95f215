package api

import (
	"cmp"
	"net/http"

	"github.com/portrisk/portrisk/internal/web/wording"
)

func init() {
	register(route{method: http.MethodGet, path: studyPath + "/assets/{id}/sentence", access: viewers, handle: (*Server).sentence})
}

// sentence says what happens to an asset, in the words that the reports use.
func (s *Server) sentence(w http.ResponseWriter, r *request) error {
	q := r.query()
	language := cmp.Or(q.Get("lang"), "en")
	q.OneOf("lang", language, "en", "fa")
	if err := q.Err(); err != nil {
		return err
	}
	asset, err := s.store.Asset(r.Context(), r.run, r.vars["id"])
	if err != nil {
		return err
	}
	return writeJSON(w, map[string]string{"sentence": wording.For(language).Sentence(asset, r.run.Scenarios)})
}
