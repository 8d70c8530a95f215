package api

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"net/http"
	"slices"
	"time"

	"github.com/maypok86/otter/v2"
	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/assess/emergency"
	"github.com/portrisk/portrisk/internal/result"
)

func init() {
	register(
		route{method: http.MethodGet, path: studyPath + "/evacuation", access: evacuees, handle: (*Server).evacuationRoute},
		route{method: http.MethodGet, path: studyPath + "/evacuation/summary", access: evacuees, handle: (*Server).evacuationSummary},
		route{method: http.MethodGet, path: studyPath + "/refuges", access: evacuees, costly: true, handle: (*Server).refuges},
	)
	evacuationLayers = append(evacuationLayers, "walking_time", "evacuation_margin", "no_route", "catchments", "stranded", "refuges")
}

func (s *Server) evacuationRoute(w http.ResponseWriter, r *request) error {
	walker, err := s.walker(r, r.query())
	if err != nil {
		return err
	}
	walk, err := walker.Route(walker.place, walker.speed)
	if err != nil {
		return noWalk(err)
	}
	return writeJSON(w, walk)
}

func (s *Server) refuges(w http.ResponseWriter, r *request) error {
	q := r.query()
	limit := q.integer("limit", 10, 1, 100)
	walker, err := s.walker(r, q)
	if err != nil {
		return err
	}
	nearest, err := walker.Nearest(walker.place, walker.speed, limit)
	if err != nil {
		return noWalk(err)
	}
	return writeGeoJSON(w, nearest)
}

// noWalk is the answer for a place with no route, which must not read as one that needs none.
func noWalk(err error) error {
	if errors.Is(err, evacuation.ErrNotAssessed) || errors.Is(err, evacuation.ErrNoRoute) {
		return failure(http.StatusUnprocessableEntity, "%v", err)
	}
	return err
}

func (s *Server) evacuationSummary(w http.ResponseWriter, r *request) error {
	reports, err := s.evacuationReports(r.Context(), r.run)
	if err != nil {
		return err
	}
	if !r.full {
		for i := range reports {
			reports[i].Siting, reports[i].Refuges = nil, slices.DeleteFunc(reports[i].Refuges, emergency.Refuge.Weak)
			for j := range reports[i].Refuges {
				reports[i].Refuges[j].Reasons = []string{} // they quote its checks
			}
		}
	}
	return writeJSON(w, reports)
}

func (s *Server) evacuationReports(ctx context.Context, run *store.Run) ([]emergency.Report, error) {
	document, err := s.store.Document(ctx, run, emergency.Document)
	if err != nil {
		return nil, err
	}
	var reports []emergency.Report
	err = json.Unmarshal(document, &reports)
	return reports, err
}

// A walker is someone who asks the way.
type walker struct {
	*emergency.Router
	place orb.Point
	speed float64
}

type routerKey struct {
	run      int64
	tag      string
	scenario string
}

// routers keeps the networks of recent runs. A cell takes about 20 bytes, or 170 where it is flooded.
var routers = otter.Must(&otter.Options[routerKey, *emergency.Router]{
	MaximumWeight:    routerCells,
	Weigher:          func(_ routerKey, r *emergency.Router) uint32 { return uint32(min(r.Cells(), routerCells/2)) },
	ExpiryCalculator: otter.ExpiryAccessing[routerKey, *emergency.Router](time.Hour),
})

const routerCells = 4_000_000

// walker reads a request's place, speed and scenario, which is the first tsunami unless it names another.
func (s *Server) walker(r *request, q *query) (walker, error) {
	var names []string
	for _, scenario := range r.run.Scenarios {
		if scenario.Hazard == result.Tsunami {
			names = append(names, scenario.Name)
		}
	}
	if names == nil {
		return walker{}, failure(http.StatusNotFound, "the study has no tsunami to walk away from")
	}
	w, scenario := walker{place: q.point(), speed: q.number("speed_m_s", 0, 0.1, 10)}, names[0]
	if q.Get("scenario") != "" {
		scenario = q.Get("scenario")
		q.OneOf("scenario", scenario, names...)
	}
	if err := q.Err(); err != nil {
		return w, err
	}
	if math.IsNaN(inMetres(r.run, w.place)[0]) {
		return w, noWalk(evacuation.ErrNotAssessed)
	}
	var err error
	w.Router, err = routers.Get(r.Context(), routerKey{r.run.ID, r.run.Tag, scenario}, otter.LoaderFunc[routerKey, *emergency.Router](
		func(ctx context.Context, _ routerKey) (*emergency.Router, error) {
			// Other requests wait on this load, so it outlives the one that began it.
			ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), defaultTimeout)
			defer cancel()
			return s.loadRouter(ctx, r.run, scenario)
		}))
	if err == nil && w.speed == 0 {
		w.speed = w.Speed
	}
	return w, err
}

func (s *Server) loadRouter(ctx context.Context, run *store.Run, scenario string) (*emergency.Router, error) {
	reports, err := s.evacuationReports(ctx, run)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(reports, func(r emergency.Report) bool { return r.Scenario == scenario })
	if at < 0 {
		return nil, failure(http.StatusNotFound, "the run has no evacuation for %s; run the study again", scenario)
	}
	return emergency.NewRouter(run.Projection, reports[at], func(quantity string) (*geo.Grid, error) {
		return s.store.Grid(ctx, run, scenario, quantity)
	})
}
