package api

import (
	"fmt"
	"net/http"
	"os/exec"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/data/store/storetest"
)

func TestEveryListedExportDownloads(t *testing.T) {
	s := newSite(t, Options{RateLimit: 1000}, storetest.Harbour("port", 60, 25))
	var list struct {
		Exports []struct{ Format, Layer, URL string }
	}
	s.get("/api/v1/studies/port/exports").into(&list)
	starts := map[string]string{"gpkg": "SQLite format 3", "xlsx": "PK", "pmtiles": "PMTiles", "geojson": `{"type":"FeatureCollection"`, "csv": "\ufeff", "tif": "II*"}
	seen := map[string]bool{}
	for _, e := range list.Exports {
		r := s.get(e.URL)
		if seen[e.Format] = true; !strings.HasPrefix(string(r.body), starts[e.Format]) || !strings.HasPrefix(r.header.Get("Content-Disposition"), "attachment; filename=port") {
			t.Errorf("%s gives %.20q as %s", e.URL, r.body, r.header.Get("Content-Disposition"))
		}
	}
	if len(seen) != len(starts) {
		t.Errorf("the list has only %v", seen)
	}
	s.expect(http.StatusBadRequest, "GET /api/v1/studies/port/export.csv?layer=tokens", "")
	closed := s.another(Options{RequireToken: true})
	for _, path := range []string{"exports", "export.csv", "ogc/collections/assets/items"} {
		closed.expect(http.StatusUnauthorized, "GET /api/v1/studies/port/"+path, "")
	}
}

func TestGDALReadsTheFeaturesAPI(t *testing.T) {
	s := newSite(t, Options{}, storetest.Harbour("port", 60, 25))
	read := func(args ...string) string {
		out, err := exec.Command("ogrinfo", append([]string{"-ro", "-oo", "PAGE_SIZE=2", "OAPIF:" + s.url + "/api/v1/studies/port/ogc"}, args...)...).CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		return string(out)
	}
	all := read("-al")
	for _, want := range []string{"Layer name: inundation", "Feature Count: 3", "id (String) = B1", "risk (String) = unknown", "governing_ratio (Real) = 1.2", "max (Real) = 2", "POLYGON (("} {
		if !strings.Contains(all, want) {
			t.Errorf("no %q in:\n%s", want, all)
		}
	}
	// Only the dolphin lies 300 m west and 200 m north of the origin.
	if near := read("-spat", "59.996", "25.001", "59.998", "25.003", "assets"); !strings.Contains(near, "= D1") || strings.Contains(near, "= Q1") {
		t.Errorf("got %s", near)
	}
}

func TestTheFeaturesAPIKeepsToItsStandard(t *testing.T) {
	s := newSite(t, Options{}, storetest.Harbour("port", 179.999, -16.8))
	const collections = "/api/v1/studies/port/ogc/collections/"
	var collection struct {
		Extent struct{ Spatial struct{ Bbox [][4]float64 } }
	}
	if s.get(collections + "assets").into(&collection); collection.Extent.Spatial.Bbox[0][0] < 179 || collection.Extent.Spatial.Bbox[0][2] > -179 {
		t.Errorf("the extent across the 180th meridian is %v", collection.Extent)
	}
	var page struct {
		NumberMatched int
		Features      []struct{ ID any }
	}
	s.get(collections + "inundation/items?limit=99999&datetime=2020-01-01T00:00:00Z/..&bbox=-179.9975,-17,0,-179.997,-16,9").into(&page)
	if page.NumberMatched != 1 {
		t.Fatalf("got %+v", page)
	}
	if one := s.get(collections + "inundation/items/" + fmt.Sprint(page.Features[0].ID)); !one.has(`"max":2`) || !one.has(`"rel":"collection"`) {
		t.Errorf("got %s", one.body)
	}
	for path, status := range map[string]int{
		"assets/items/Q1": 200, "assets/items/Q9": 404, "inundation/items/x": 404, "inundation/items/99999999999": 404, "roads": 404,
		"assets/items?colour=red": 400, "assets/items?limit=0": 400, "assets/items?datetime=today": 400, "inundation/items?scenario=other": 400,
	} {
		s.expect(status, "GET "+collections+path, "")
	}
}
