package api

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/data/store/storetest"
)

func TestReportsAndDrawingsComeFromTheStore(t *testing.T) {
	run := storetest.Harbour("bay", 60, 25)
	asset := &run.Assets[0]
	asset.Details["fragility"] = json.RawMessage(`[{"intensity": "depth_m", "levels": [0, 5], "exceedance": [[0, 0, 0], [0.9, 0.5, 0.2]]}]`)
	s, path := newSite(t, Options{}, run), "/api/v1/studies/bay/assets/"+url.PathEscape(asset.ID)

	var links []drawingLink
	s.get(path + "/drawings?lang=fa").into(&links)
	if len(links) != 1 || links[0].Title != "منحنی شکنندگی در سونامی" {
		t.Fatalf("got %+v", links)
	}
	address, _ := url.Parse(links[0].URL)
	if picture := s.get(address.RequestURI()); picture.header.Get("Content-Type") != "image/svg+xml" || !picture.has(links[0].Title) {
		t.Errorf("the drawing is %.200s", picture.body)
	}
	if page := s.get("/api/v1/studies/bay/report"); !page.has("Fragility in a tsunami") || !page.has("data:image/jpeg") || !page.has("0 to 2 m") {
		t.Error("the study's report lacks its sheet, its terrain or its zones")
	}
	if page := s.get(path + "/report?lang=fa&download=true"); !page.has(`dir="rtl"`) || !strings.HasPrefix(page.header.Get("Content-Disposition"), "attachment") {
		t.Errorf("the asset's report has the headers %v", page.header)
	}
	s.expect(http.StatusNotFound, "GET "+path+"/drawings/nothing.svg", "")
	s.expect(http.StatusNotFound, "GET /api/v1/studies/bay/assets/nobody/report", "")
	s.expect(http.StatusBadRequest, "GET "+path+"/drawings?lang=de", "")
}
