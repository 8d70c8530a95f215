package api

import (
	"context"
	"math"
	"net/http"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
)

func init() {
	register(route{method: http.MethodGet, path: studyPath + "/hazard", access: evacuees, handle: (*Server).hazard})
}

// A pointHazard is every scenario at one place.
type pointHazard struct {
	Lon        float64                   `json:"lon"`
	Lat        float64                   `json:"lat"`
	Run        int64                     `json:"run"`
	Ground     *float64                  `json:"ground_m"`
	Tsunami    map[string]result.Flow    `json:"tsunami"`
	Earthquake map[string]result.Shaking `json:"earthquake"`
}

func (s *Server) hazard(w http.ResponseWriter, r *request) error {
	q := r.query()
	place := q.point()
	if err := q.Err(); err != nil {
		return err
	}
	samples, err := s.sampleHazards(r.Context(), r.run, []orb.Point{inMetres(r.run, place)})
	if err != nil {
		return err
	}
	answer := pointHazard{
		Lon: place[0], Lat: place[1], Run: r.run.ID, Ground: samples.ground(0),
		Tsunami: map[string]result.Flow{}, Earthquake: map[string]result.Shaking{},
	}
	for _, scenario := range r.run.Scenarios {
		switch {
		case scenario.Hazard == result.Tsunami:
			answer.Tsunami[scenario.Name] = result.FlowFrom(samples.of(scenario.Name, 0))
		case scenario.Hazard == result.Earthquake && r.full:
			answer.Earthquake[scenario.Name], err = s.shakingAt(r.Context(), r.run, scenario.Name, inMetres(r.run, place), samples.of(scenario.Name, 0))
			if err != nil {
				return err
			}
		}
	}
	return writeJSON(w, answer)
}

// inMetres projects a place. One on the far side of the world, where the projection folds back, is NaN.
func inMetres(run *store.Run, place orb.Point) orb.Point {
	if math.Abs(math.Remainder(place[0]-run.Projection.Lon, 360)) > 45 {
		return orb.Point{math.NaN(), math.NaN()}
	}
	return run.Projection.Forward(place)
}

// hazardSamples holds the terrain and the hazards' rasters at some points.
type hazardSamples struct {
	rasters []store.Raster
	values  [][]float64
}

func (s *Server) sampleHazards(ctx context.Context, run *store.Run, points []orb.Point) (hazardSamples, error) {
	var samples hazardSamples
	for _, raster := range run.Rasters {
		if raster.Hazard != "" || raster.Quantity == store.Terrain {
			samples.rasters = append(samples.rasters, raster)
		}
	}
	var err error
	samples.values, err = s.store.Sample(ctx, run, samples.rasters, points)
	return samples, err
}

// of returns a scenario's quantities that have data at a point.
func (h hazardSamples) of(scenario string, point int) map[string]float64 {
	quantities := map[string]float64{}
	for i, raster := range h.rasters {
		if value := h.values[i][point]; raster.Scenario == scenario && !math.IsNaN(value) && !math.IsInf(value, 0) {
			quantities[raster.Quantity] = value
		}
	}
	return quantities
}

func (h hazardSamples) ground(point int) *float64 {
	if elevation, ok := h.of("", point)[store.Terrain]; ok {
		return &elevation
	}
	return nil
}
