package api

import (
	"net/http"
	"testing"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/probabilistic"
	"github.com/portrisk/portrisk/internal/result"
)

func TestAHazardCurveIsMeasuredFromThePointsOwnGround(t *testing.T) {
	run := storetest.Harbour("port", 60, 25)
	frame := run.Inputs.Terrain.Frame
	run.Inputs.Terrain = geo.NewGrid(frame, 3.2)
	for quantity, value := range map[string]float64{
		probabilistic.Base: 2, "annual_rate_at_0.5m": 0.02, "annual_rate_at_1m": 0.01, "annual_rate_at_1.5m": 0.004, "annual_rate_high_at_1.5m": 0.009,
	} {
		run.Rasters = append(run.Rasters, result.Raster{Scenario: probabilistic.Name, Quantity: quantity, Grid: geo.NewGrid(frame, value)})
	}
	s := newSite(t, Options{}, run, storetest.Harbour("plain", 60, 25))
	var c pointCurve
	s.get("/api/v1/studies/port/hazard-curve?lon=60&lat=25").into(&c)
	// The point stands 1.2 m above its cell's base.
	if c.Depths[0] != 0.01 || c.Mean[0] != 0.01 || c.Depths[1] != 0.3 || c.Mean[1] != 0.004 || c.High[1] != 0.009 || c.Mean[2] != 0 {
		t.Errorf("got %+v", c)
	}
	if s.get("/api/v1/studies/port/hazard-curve?lon=61&lat=25").into(&c); c.NotAssessed == "" || len(c.Mean) > 0 {
		t.Errorf("off the terrain: %+v", c)
	}
	s.expect(http.StatusNotFound, "GET /api/v1/studies/plain/hazard-curve?lon=60&lat=25", "")
}
