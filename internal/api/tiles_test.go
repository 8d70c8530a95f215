package api

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/tiles"
)

// tilePath returns the address of the tile that holds a place, by a TileJSON.
func (s *site) tilePath(tileJSON string, place orb.Point, zoom maptile.Zoom, headers ...string) string {
	s.Helper()
	var description tiles.TileJSON
	s.get(tileJSON, headers...).into(&description)
	return fillTemplate(description.Tiles[0], maptile.At(place, zoom))
}

func fillTemplate(url string, t maptile.Tile) string {
	return strings.Replace(url, "{z}/{x}/{y}", fmt.Sprintf("%d/%d/%d", t.Z, t.X, t.Y), 1)
}

func TestTilesCacheForEverAndAreNeverStale(t *testing.T) {
	s := newSite(t, Options{}, storetest.Harbour("port", 60, 25))
	path := s.tilePath("/tiles/port.json", orb.Point{60, 25}, 12)
	zipped, plain := s.get(path, "Accept-Encoding: gzip"), s.get(path, "Accept-Encoding: gzip;q=0")
	unzipped, err := gunzip(zipped.body)
	s.must(err)
	if zipped.header.Get("Content-Encoding") != "gzip" || plain.header.Get("Content-Encoding") != "" || string(unzipped) != string(plain.body) {
		t.Errorf("the encodings are %v and %v", zipped.header, plain.header)
	}
	if got := zipped.header.Get("Cache-Control"); got != "private, max-age=31536000, immutable" {
		t.Errorf("Cache-Control is %q", got)
	}
	s.expect(http.StatusNotModified, "GET "+path, "", "Accept-Encoding: gzip", "If-None-Match: "+zipped.header.Get("ETag"))
	s.expect(http.StatusNoContent, "GET "+s.tilePath("/tiles/port.json", orb.Point{10, 10}, 12), "")
	for _, beyond := range []maptile.Tile{{Z: 3, X: 8}, {Z: 40}} {
		s.expect(http.StatusNotFound, "GET "+strings.Split(path, "/12/")[0]+fillTemplate("/{z}/{x}/{y}.pbf", beyond), "")
	}

	next := storetest.Harbour("port", 60, 25)
	next.Assets[0].Name = "Renamed"
	s.must(s.store.Publish(t.Context(), next))
	if !s.get(s.tilePath("/tiles/port.json", orb.Point{60, 25}, 12)).has("Renamed") || s.another(Options{}).get(strings.TrimPrefix(path, s.url)).has("Renamed") {
		t.Error("a tile's address does not keep to its run")
	}
	// Another database has a run 1 too.
	newSite(t, Options{}, next).expect(http.StatusNotFound, "GET "+strings.TrimPrefix(path, s.url), "")
}

func TestTileJSONBehindAProxy(t *testing.T) {
	s := newSite(t, Options{}, storetest.Harbour("port", 60, 25))
	proxied, viewer := s.another(Options{PublicURL: "https://port.example/risk/"}), s.token("viewer")
	forwarded := []string{"X-Forwarded-Proto: https", "X-Forwarded-Host: port.example", "X-Forwarded-Prefix: /risk"}
	for _, r := range []reply{
		s.get("/tiles/port.json", forwarded...),
		s.get("/risk/tiles/port.json", forwarded...),
		s.get("/tiles/port/style.json", `Forwarded: proto=https;host="port.example"`, "X-Forwarded-Prefix: /risk/"),
		proxied.get("/tiles/port.json", viewer, "X-Forwarded-Host: elsewhere.example"),
		proxied.get("/risk/tiles/port/terrain.json", viewer),
	} {
		if !r.has(`"tiles":["https://port.example/risk/tiles/port/1-`) {
			t.Errorf("the tiles' address is wrong in %.300s", r.body)
		}
	}
	if to := proxied.expect(http.StatusFound, "GET /risk", "").header.Get("Location"); to != "/risk/" {
		t.Errorf("the bare prefix leads to %q", to)
	}
}

// The oracle is GDAL's own reader of vector tiles.
func TestOgrinfoReadsATile(t *testing.T) {
	s := newSite(t, Options{}, storetest.Harbour("port", 60, 25))
	path := s.tilePath("/tiles/port.json", orb.Point{60, 25}, 11)
	file := filepath.Join(t.TempDir(), path[strings.Index(path, "/11/"):])
	s.must(os.MkdirAll(filepath.Dir(file), 0o755))
	s.must(os.WriteFile(file, s.get(path, "Accept-Encoding: gzip").body, 0o644))
	out, err := exec.CommandContext(t.Context(), "ogrinfo", "-ro", "-al", file).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for _, want := range []string{"Layer name: assets", "Layer name: inundation", "id (String) = Q1", "risk (String) = high", "scenario (String) = design", "POINT (66788"} {
		if !strings.Contains(string(out), want) { // D1 lies 300 m west of 60° E, at x = 6678838 m
			t.Errorf("ogrinfo does not print %q:\n%s", want, out)
		}
	}
}
