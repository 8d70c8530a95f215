package browser

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/portrisk/portrisk/internal/testenv"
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
