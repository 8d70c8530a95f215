package api

import (
	"fmt"
	"math"
	"net/http"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/result"
)

func placeQuery(run *result.Run, x, y float64) string {
	p := run.Projection.Inverse(orb.Point{x, y})
	return fmt.Sprintf("?lon=%v&lat=%v", math.Remainder(p[0], 360), p[1])
}

// The oracle is the harbour's closed form: the ground is x/100, and the water stands at 5 m.
func TestHazardAndProfileAcrossThe180thMeridian(t *testing.T) {
	run := storetest.Harbour("port", 180, -16.8)
	s := newSite(t, Options{}, run)
	at := func(query string) (h pointHazard) {
		s.get("/api/v1/studies/port/hazard" + query).into(&h)
		return h
	}
	wet := at(placeQuery(run, 123, 40))
	if math.Abs(*wet.Tsunami["design"].Depth-3.77) > 1e-4 || math.Abs(*wet.Ground-1.23) > 1e-4 || *wet.Earthquake["level-1"].Kh != 0.125 {
		t.Errorf("at 123 m inland: %+v", wet)
	}
	if dry := at(placeQuery(run, 900, 0)).Tsunami["design"]; *dry.Depth != 0 || *dry.Velocity != 0 {
		t.Errorf("above the run-up: %+v", dry)
	}
	for _, query := range []string{placeQuery(run, 100, 1200), placeQuery(run, 9000, 0), "?lon=0&lat=16.8", "?lon=180&lat=90"} {
		if h := at(query); h.Ground != nil || h.Tsunami["design"].Depth != nil || h.Tsunami["design"].NotAssessed == "" || h.Earthquake["level-1"].NotAssessed == "" {
			t.Errorf("%s has no data, but gives %+v", query, h)
		}
	}
	for _, x := range []float64{200, -200} {
		var p groundProfile
		s.get("/api/v1/studies/port/profile" + placeQuery(run, x, 0)).into(&p)
		if math.Abs(p.Bearing-90) > 0.01 {
			t.Errorf("from x = %g the profile runs at %g°, not landward", x, p.Bearing)
		}
		for k, distance := range p.Distance {
			ground := (x + distance) / 100
			if math.Abs(*p.Ground[k]-ground) > 1e-3 || math.Abs(*p.Tsunami["design"].Depth[k]-max(0, 5-max(ground, 0))) > 0.03 {
				t.Fatalf("%g m along: ground %g, depth %g", distance, *p.Ground[k], *p.Tsunami["design"].Depth[k])
			}
		}
	}
}

func TestPagesKeepToOneRunWhileAnotherIsPublished(t *testing.T) {
	first, second := storetest.Harbour("port", 60, 25), storetest.Harbour("port", 60, 25)
	second.Assets = second.Assets[:1]
	second.Assets[0].ID = "berth 7/الف?"
	s := newSite(t, Options{}, first)
	var ids []any
	for next := "/api/v1/studies/port/assets?limit=1&sort=risk"; next != ""; {
		var page struct {
			Features []*geojson.Feature
			Links    []pageLink
		}
		s.get(next).into(&page)
		if ids, next = append(ids, page.Features[0].ID), ""; len(page.Links) > 0 {
			next = page.Links[0].Href
		}
		if len(ids) == 1 {
			s.must(s.store.Publish(t.Context(), second))
		}
	}
	if !slices.Equal(ids, []any{"Q1", "D1", "B1"}) {
		t.Errorf("the pages hold %v", ids)
	}
	if r := s.get("/api/v1/studies/port/assets/berth%207%2F%D8%A7%D9%84%D9%81%3F"); !r.has(`"checks":[{"name":"sliding"`) || !r.has(`"weight_kn":900`) {
		t.Errorf("the asset lacks its checks or details: %s", r.body)
	}
	s.expect(http.StatusNotFound, "GET /api/v1/studies/port/assets/B1", "")
	s.get(fmt.Sprintf("/api/v1/studies/port/assets/B1?run=%d", first.ID))
	if r := s.get("/api/v1/studies/port/documents/notes/first"); !r.has("invented") {
		t.Errorf("the document is %s", r.body)
	}
}

func TestBadRequestsSayWhatToMend(t *testing.T) {
	s := newSite(t, Options{}, storetest.Harbour("port", 60, 25), storetest.Harbour("other", 60, 25))
	for _, c := range []struct {
		line   string
		status int
		says   string
	}{
		{"GET /api/v1/studies/port/hazard?lon=60", 400, "lat: is missing"},
		{"GET /api/v1/studies/port/hazard?lon=NaN&lat=25", 400, "give a number"},
		{"GET /api/v1/studies/port/assets?risk=hihg", 400, "did you mean"},
		{"GET /api/v1/studies/port/assets?sort=id,1", 400, "use one of"},
		{"GET /api/v1/studies/port/assets?limit=1.5", 400, "whole number"},
		{"GET /api/v1/studies/port/assets?bbox=1,2,3", 400, "west,south,east,north"},
		{"GET /api/v1/studies/port/assets?q=%00%ff", 200, `"numberMatched":0`},
		{"GET /api/v1/studies/port?run=last", 400, "give its number"},
		{"GET /api/v1/studies/port?run=2", 404, "run 2"},
		{"GET /api/v1/studies/nowhere", 404, "nowhere"},
		{"GET /api/v1/studies/port/documents/none", 404, "none"},
		{"GET /api/v2", 404, "no such route"},
		{"PATCH /api/v1/studies/port", 405, "method"},
	} {
		if r := s.call(c.line, ""); r.status != c.status || !r.has(c.says) {
			t.Errorf("%s gives %d %s", c.line, r.status, r.body)
		}
	}
}
