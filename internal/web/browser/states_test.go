package browser

import (
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/internal/web/wording"
)

func TestAViewThatTheStudyLacksSaysWhatToAdd(t *testing.T) {
	site := example(t)
	files := testenv.BeachFiles()
	files["study.yaml"] = "name: shaking\nterrain: [{ file: grids/beach.asc, crs: 'EPSG:4326' }]\nearthquake: [{ name: level-1, level: 1, pga_g: 0.2 }]\n"
	if output, err := portrisk("run", testenv.WriteStudy(t, files)).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	p := newPage(t, site, 900, 500)
	p.open("study=shaking&view=emergency&scenario=absent&map=nonsense&point=1,999")
	p.read(".empty", "Evacuation needs a tsunami")
	p.click(`[data-view="assets"]`)
	p.read(".empty", "This study has no assets")
	p.click(`[data-view="planner"]`)
	p.read(".legend", "Surface PGA")
	p.settle()
	p.open("study=absent")
	p.read(".empty", "There is no study “absent”")
}

func TestAFailedRequestNeverLooksSafe(t *testing.T) {
	back, err := url.Parse(example(t))
	must(t, err)
	var mended atomic.Bool
	proxy := httputil.NewSingleHostReverseProxy(back)
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, ".pbf") || strings.HasSuffix(r.URL.Path, "/hazard") && !mended.Load() {
			http.Error(w, "the upstream server is away", http.StatusBadGateway)
			return
		}
		proxy.ServeHTTP(w, r)
	}))
	t.Cleanup(front.Close)
	p := newPage(t, front.URL+"/", 900, 500)
	p.expectStatus(http.StatusBadGateway)
	p.open("study=example&point=59.5985,25.3795&" + yard)
	p.read(".pane .notice.danger", "a blank area may not be safe")
	p.read(".panel .notice.danger", "502")
	mended.Store(true)
	p.click(".panel .notice button")
	p.see(`[data-stat="depth"]`)
}

func TestABaseMapIsDrawnWithItsCredit(t *testing.T) {
	example(t)
	var asked atomic.Bool
	tiles := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		asked.Store(true)
		w.Header().Set("Access-Control-Allow-Origin", "*")
		_ = png.Encode(w, image.NewGray(image.Rect(0, 0, 256, 256))) // the map may have dropped the request
	}))
	t.Cleanup(tiles.Close)
	site, stop := serve(t, "serve", "--base-map", tiles.URL+"/{z}/{x}/{y}.png", "--base-map-credit", markup)
	t.Cleanup(stop)
	p := newPage(t, site, 500, 500)
	p.expect("outside request: " + tiles.URL)
	p.open("study=example&" + yard)
	p.read(".scale", markup)
	p.settle()
	p.miss(".pane .notice")
	if !asked.Load() {
		t.Error("the page asked for no tile of the base map")
	}
}

func TestEveryCheckOfTheExampleHasItsWords(t *testing.T) {
	missing := map[string]bool{}
	for _, asset := range ask[assetPage](t, "/assets?checks=true&limit=1000").Features {
		for _, check := range asset.Properties.Checks {
			if key := "check." + check.Name; wording.For("fa").Text(key) == key {
				missing[key] = true
			}
		}
	}
	if len(missing) > 0 {
		t.Errorf("the catalogues lack %v", missing)
	}
}
