package api

import (
	"fmt"
	"math"
	"net/http"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/emergency"
	"github.com/portrisk/portrisk/internal/result"
)

// floodedPlain is level road, flooded 2 m deep south of y = 500, with a tall building and a low one.
func floodedPlain(t *testing.T) *result.Run {
	frame := geo.Frame{X0: -300, DX: 10, DY: 10, NX: 60, NY: 70}
	s, depth := &study.Study{}, geo.NewGrid(frame, 0)
	for k := range 50 * frame.NX {
		depth.Values[k] = 2
	}
	s.Ground, s.Evacuation = geo.NewGrid(frame, 1), study.Evacuation{
		Arrival: map[string]float64{"design": 1000}, Warning: new(300.0), Reaction: new(0.0), Speed: new(1.1), Speeds: []float64{1.1},
		Climb: new(0.2), LeastSafeArea: new(0.0), Share: geo.NewGrid(frame, 1),
	}
	run := storetest.Harbour("port", 60, 25)
	run.Scenarios, run.Assets = []result.Scenario{{Name: "design", Hazard: result.Tsunami}}, nil
	run.Rasters = []result.Raster{{Hazard: result.Tsunami, Scenario: "design", Quantity: result.Depth, Grid: depth}}
	for id, storeys := range map[string]float64{"tall": 6, "low": 1} {
		run.Assets = append(run.Assets, result.Asset{
			ID: id, Name: id, Kind: "building", Risk: "unknown", Geometry: run.Projection.Inverse(orb.Point{5, 105}), Details: map[string]any{},
			Attributes: map[string]any{"storeys": storeys, "refuge": "candidate"},
			Tsunami:    map[string]result.Flow{"design": {Depth: new(2.0), Velocity: new(3.0), Elevation: new(3.0)}},
		})
	}
	if err := emergency.Buildings(t.Context(), s, run); err != nil {
		t.Fatal(err)
	}
	if err := emergency.Evacuation(t.Context(), s, run); err != nil {
		t.Fatal(err)
	}
	return run
}

func TestTheWayToSafetyComesFromTheDatabase(t *testing.T) {
	run := floodedPlain(t)
	s, start := newSite(t, Options{}, run), run.Projection.Inverse(orb.Point{5, 5})
	const base = "/api/v1/studies/port"
	at := fmt.Sprintf("?lon=%.8f&lat=%.8f", start[0], start[1])

	for speed, inTime := range map[float64]bool{1.1: true, 0.8: false} {
		var walk emergency.Walk
		s.get(fmt.Sprintf("%s/evacuation%s&speed_m_s=%g", base, at, speed)).into(&walk)
		want := 500 / (speed * math.Exp(-3.5*0.05)) / 60
		if math.Abs(walk.Minutes-want) > 0.01 || *walk.InTime != inTime || walk.Destination["kind"] != "dry_ground" || walk.Route.Type != "LineString" {
			t.Errorf("got %+v, want %.2f minutes to dry ground", walk, want)
		}
	}
	var nearest geojson.FeatureCollection
	s.get(base + "/refuges" + at).into(&nearest)
	if f := nearest.Features; len(f) != 2 || f[0].Properties["status"] != "unverified" || f[1].Properties["kind"] != "dry_ground" {
		t.Errorf("got %+v, want the tall building and then dry ground", f)
	}

	s.expect(http.StatusUnprocessableEntity, "GET "+base+"/evacuation?lon=61&lat=25", "")
	s.expect(http.StatusUnprocessableEntity, "GET "+base+"/refuges?lon=-120&lat=25", "")
	s.expect(http.StatusBadRequest, "GET "+base+"/evacuation"+at+"&speed_m_s=0", "")
	s.expect(http.StatusBadRequest, "GET "+base+"/evacuation"+at+"&scenario=other", "")

	s.must(s.store.SetVisibility(t.Context(), "port", store.EvacuationOnly))
	public := s.another(Options{RequireToken: true}).get(base + "/evacuation/summary")
	if !s.get(base+"/evacuation/summary").has("unfit") || public.has("unfit") || !public.has("unverified") || public.has("inventory gives") {
		t.Errorf("only a viewer should learn of an unfit building; the public gets %s", public.body)
	}
}
