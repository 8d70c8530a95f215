package web

import (
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/fstest"
)

var bundle = fstest.MapFS{
	"static/app/index.html": {Data: []byte("the page")},
	"static/app/main.js":    {Data: []byte("the script")},
}

func get(h http.Handler, path string, headers ...string) *httptest.ResponseRecorder {
	request, response := httptest.NewRequest(http.MethodGet, path, nil), httptest.NewRecorder()
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	h.ServeHTTP(response, request)
	return response
}

func TestWithoutTheBundleThePageSaysHowToBuildIt(t *testing.T) {
	if body := get(handler(fstest.MapFS{}, Options{}), "/").Body.String(); !strings.Contains(body, "make build") {
		t.Errorf("the page reads %q", body)
	}
}

func TestFilesAreZippedAndRevalidated(t *testing.T) {
	h := handler(bundle, Options{})
	zipped := get(h, "/app/main.js", "Accept-Encoding", "gzip")
	reader, err := gzip.NewReader(zipped.Body)
	if err != nil {
		t.Fatal(err)
	}
	if body, _ := io.ReadAll(reader); string(body) != "the script" || !strings.HasPrefix(zipped.Header().Get("Content-Type"), "text/javascript") {
		t.Errorf("got %q as %s", body, zipped.Header().Get("Content-Type"))
	}
	tag := zipped.Header().Get("ETag")
	if code := get(h, "/app/main.js", "Accept-Encoding", "gzip", "If-None-Match", tag).Code; code != http.StatusNotModified {
		t.Errorf("the same file again gives %d", code)
	}
	if plain := get(h, "/app/main.js", "If-None-Match", tag); plain.Body.String() != "the script" {
		t.Errorf("a client that cannot unzip gets %d %q", plain.Code, plain.Body)
	}
	for _, path := range []string{"/app/", "/app/index.html", "/app/absent.js", "/static/unbuilt.html"} {
		if code := get(h, path).Code; code != http.StatusNotFound {
			t.Errorf("%s gives %d", path, code)
		}
	}
}

func TestThePolicyAdmitsOnlyTheBaseMapsHost(t *testing.T) {
	closed := get(handler(bundle, Options{}), "/").Header().Get("Content-Security-Policy")
	if !strings.Contains(closed, "connect-src 'self';") || strings.Contains(closed, "unsafe") || strings.Contains(closed, "http") {
		t.Errorf("with no base map, the policy is %s", closed)
	}
	h := handler(bundle, Options{BaseMap: "https://maps.example/a/{z}/{x}/{y}.png"})
	if policy := get(h, "/").Header().Get("Content-Security-Policy"); !strings.Contains(policy, "connect-src 'self' https://maps.example;") {
		t.Errorf("with a base map, the policy is %s", policy)
	}
	if settings := get(h, "/app/settings.json").Body.String(); !strings.Contains(settings, "maps.example/a/{z}") {
		t.Errorf("the settings are %s", settings)
	}
}

func TestValidateRefusesWhatIsNoAddressOfTiles(t *testing.T) {
	for address, sound := range map[string]bool{
		"": true, "http://maps.example:8080/{z}/{x}/{y}.png": true,
		"https://maps.example/style.json": false, "maps.example/{z}/{x}/{y}": false,
		"https://{s}.maps.example/{z}/{x}/{y}": false, "https://a;b/{z}/{x}/{y}": false,
	} {
		if err := (Options{BaseMap: address}).Validate(); (err == nil) != sound {
			t.Errorf("%q: %v", address, err)
		}
	}
}
