package api

import (
	"bytes"
	"encoding/base64"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
)

// everyRoute calls visit with a request line for each route.
func everyRoute(run *store.Run, visit func(rt route, line string)) {
	fill := strings.NewReplacer("{study}", run.Study, "{run}", "1", "{tag}", run.Tag, "{id}", "Q1", "{z}", "0", "{x}", "0", "{y}", "0", "{job}", "1")
	for _, rt := range routes {
		visit(rt, rt.method+" "+fill.Replace(patterns.ReplaceAllString(rt.path, "")))
	}
}

func TestStrangersLearnNothingOfStructures(t *testing.T) {
	s := newSite(t, Options{RequireToken: true, RateLimit: 1000}, storetest.Harbour("port", 60, 25))
	run, err := s.store.Run(t.Context(), "port", 0)
	s.must(err)
	viewer := s.token(store.Viewer)
	for _, visibility := range []store.Visibility{store.Private, store.EvacuationOnly, store.Public} {
		s.must(s.store.SetVisibility(t.Context(), "port", visibility))
		s := s.another(s.server.options)
		everyRoute(run, func(rt route, line string) {
			r := s.call(line, "")
			if visibility != store.Public && (r.has("Q1") || r.has("quay")) && !strings.Contains(line, "openapi") {
				t.Errorf("%s of a study that is %s gives away %.300q", line, visibility, r.body)
			}
			closed := rt.access == editors || rt.access != anyone && visibility == store.Private || rt.access == viewers && visibility != store.Public
			if closed && r.status != http.StatusUnauthorized && r.status != http.StatusNotFound {
				t.Errorf("%s of a study that is %s gives %d", line, visibility, r.status)
			}
			if rt.access == editors && s.call(line, "", viewer).status != http.StatusForbidden {
				t.Errorf("%s does not refuse a viewer", line)
			}
		})
		if visibility == store.Private {
			if absent, private := s.call("GET /api/v1/studies/none", ""), s.call("GET /api/v1/studies/port", ""); !bytes.Equal(absent.body, private.body) {
				t.Errorf("a stranger can tell %s from %s", absent.body, private.body)
			}
			continue
		}
		tile := s.get(s.tilePath("/tiles/port.json", orb.Point{60, 25}, 12))
		if !tile.has("inundation") || tile.has("Q1") != (visibility == store.Public) || !strings.HasPrefix(tile.header.Get("Cache-Control"), "public") {
			t.Errorf("the tile of a study that is %s is %q, %v", visibility, tile.body, tile.header)
		}
	}
}

func TestLoopbackIsOpenOnlyToItself(t *testing.T) {
	s := newSite(t, Options{}, storetest.Harbour("port", 60, 25))
	const assets = "GET /api/v1/studies/port/assets"
	s.expect(http.StatusOK, assets, "", "Host: localhost:8080")
	s.expect(http.StatusOK, assets, "", "Host: [::1]:8080")
	s.expect(http.StatusForbidden, assets, "", "Host: localhost.example")
	s.expect(http.StatusOK, "GET /healthz", "", "Host: monitor.example")
	s.expect(http.StatusUnauthorized, assets, "", "X-Forwarded-For: 127.0.0.1, 192.0.2.7")
	s.expect(http.StatusUnauthorized, assets, "", `Forwarded: for="[2001:db8::1]:4711"`)
	s.expect(http.StatusUnauthorized, "GET /api/v1/audit", "")
	s.another(Options{PublicURL: "https://port.example"}).expect(http.StatusUnauthorized, assets, "")
	s.another(Options{Origins: []string{"*"}}).expect(http.StatusUnauthorized, assets, "")
}

// everyInterface is a listener on loopback that says it takes connections from anywhere.
type everyInterface struct{ net.Listener }

func (everyInterface) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4zero} }

func TestAnyOtherAddressNeedsAToken(t *testing.T) {
	s := newSite(t, Options{}, storetest.Harbour("port", 60, 25))
	s = s.listening(Options{}, func(l net.Listener) net.Listener { return everyInterface{l} })
	s.expect(http.StatusUnauthorized, "GET /api/v1/studies/port/assets", "", "Host: localhost")
	s.get("/api/v1/studies/port/assets", "Host: port.example", s.token(store.Viewer))
}

func TestTokensWorkUntilRevokedAndStayOutOfTheLog(t *testing.T) {
	var log lockedBuffer
	s := newSite(t, Options{RequireToken: true, Log: slog.New(slog.NewJSONHandler(&log, &slog.HandlerOptions{Level: slog.LevelDebug}))},
		storetest.Harbour("port", 60, 25))
	bearer := s.token(store.Viewer)
	secret := strings.TrimPrefix(bearer, "Authorization: Bearer ")
	basic := base64.StdEncoding.EncodeToString([]byte("qgis:" + secret))
	s.expect(http.StatusUnauthorized, "POST /api/v1/session", `{"token": "wrong"}`)
	set := s.expect(http.StatusOK, "POST /api/v1/session", `{"token": "`+secret+`"}`).header.Get("Set-Cookie")
	if !strings.Contains(set, "HttpOnly") || !strings.Contains(set, "SameSite=Strict") {
		t.Errorf("the cookie is %s", set)
	}
	forms := []string{bearer, "Authorization: Basic " + basic, "Cookie: " + strings.Split(set, ";")[0]}
	for _, header := range forms {
		s.get("/api/v1/studies/port/assets", header)
	}
	s.call("GET /api/v1/studies/"+secret+"?token="+secret, "", bearer)
	s.must(s.store.RevokeToken(t.Context(), "the viewer"))
	for _, header := range forms {
		s.expect(http.StatusUnauthorized, "GET /api/v1/studies/port/assets", "", header)
	}
	if text := log.String(); strings.Contains(text, secret) || strings.Contains(text, basic) || !strings.Contains(text, `"token_name":"the viewer"`) {
		t.Errorf("the log is\n%s", text)
	}
}

func TestOtherSitesBodiesAndRatesAreLimited(t *testing.T) {
	s := newSite(t, Options{Origins: []string{"https://gis.example"}, RateLimit: 0.01}, storetest.Harbour("port", 60, 25))
	for origin, want := range map[string]string{"https://gis.example": "https://gis.example", "https://other.example": ""} {
		for _, line := range []string{"GET /tiles/port.json", "OPTIONS /tiles/port.json"} {
			if got := s.call(line, "", "Origin: "+origin).header.Get("Access-Control-Allow-Origin"); got != want {
				t.Errorf("%s from %s allows %q", line, origin, got)
			}
		}
	}
	if policy := s.get("/api/v1/studies").header.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'") {
		t.Errorf("the policy is %q", policy)
	}
	s.expect(http.StatusForbidden, "DELETE /api/v1/session", "", "Origin: https://other.example", "Sec-Fetch-Site: cross-site")
	s.expect(http.StatusRequestEntityTooLarge, "POST /api/v1/session", `{"token": "`+strings.Repeat("a", 1<<20)+`"}`)
	const costly = "GET /api/v1/studies/port/profile?lon=60&lat=25"
	s.expect(http.StatusTooManyRequests, costly, "")
	s.expect(http.StatusOK, costly, "", s.token(store.Viewer))
}
