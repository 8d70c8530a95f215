package api

import (
	"math"
	"net/http"

	"github.com/portrisk/portrisk/internal/compare"
)

func init() {
	register(route{method: http.MethodGet, path: studyPath + "/comparison", access: viewers, costly: true, handle: (*Server).comparison})
}

// comparison says what changed from the run that "before" names, by default the previous one.
func (s *Server) comparison(w http.ResponseWriter, r *request) error {
	q := r.query()
	before := q.integer("before", 0, 1, math.MaxInt32)
	if err := q.Err(); err != nil {
		return err
	}
	c, err := compare.Stored(r.Context(), s.store, int64(before), r.run)
	if err != nil {
		return err
	}
	return writeJSON(w, c)
}
