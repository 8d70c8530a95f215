package api

import (
	"math"
	"net/http"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/assess/probabilistic"
)

func init() {
	register(route{method: http.MethodGet, path: studyPath + "/hazard-curve", access: evacuees, handle: (*Server).hazardCurve})
	describe("GET "+studyPath+"/hazard-curve", operation{
		ID: "getHazardCurve", Summary: "The yearly rate at which a tsunami reaches each depth at a point, with its spread",
		Parameters: pointParameters, Reply: pointCurve{},
	})
}

// A pointCurve is the probabilistic tsunami hazard at one place.
type pointCurve struct {
	Lon  float64 `json:"lon"`
	Lat  float64 `json:"lat"`
	Run  int64   `json:"run"`
	Cell float64 `json:"cell_m"`
	probabilistic.Curve
}

func (s *Server) hazardCurve(w http.ResponseWriter, r *request) error {
	q := r.query()
	place := q.point()
	if err := q.Err(); err != nil {
		return err
	}
	var curves, terrain hazardSamples
	var base *store.Raster
	for _, raster := range r.run.Rasters {
		if raster.Quantity == store.Terrain {
			terrain.rasters = append(terrain.rasters, raster)
		} else if raster.Scenario == probabilistic.Name && raster.Hazard == "" {
			if curves.rasters = append(curves.rasters, raster); raster.Quantity == probabilistic.Base {
				base = &raster
			}
		}
	}
	if base == nil {
		return failure(http.StatusNotFound, "the run has no probabilistic tsunami hazard; add the key probabilistic to the study")
	}
	point := inMetres(r.run, place)
	centre := orb.Point{math.NaN(), math.NaN()}
	if i, j, inside := base.Frame.Cell(point); inside {
		centre = base.Frame.Centre(i, j)
	}
	var err error
	if terrain.values, err = s.store.Sample(r.Context(), r.run, terrain.rasters, []orb.Point{point}); err != nil {
		return err
	}
	if curves.values, err = s.store.Sample(r.Context(), r.run, curves.rasters, []orb.Point{centre}); err != nil {
		return err
	}
	ground := math.NaN()
	if z := terrain.ground(0); z != nil {
		ground = *z
	}
	return writeJSON(w, pointCurve{place[0], place[1], r.run.ID, base.Frame.DX, probabilistic.CurveFrom(ground, curves.of(probabilistic.Name, 0))})
}
