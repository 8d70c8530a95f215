package api

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	kin "github.com/getkin/kin-openapi/routers"
	"github.com/gorilla/mux"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/openapi"
)

// strictDocument is /openapi.json with no room for keys that it does not describe.
var strictDocument = sync.OnceValues(func() (*openapi3.T, error) {
	openapi3filter.RegisterBodyDecoder(geoJSONType, openapi3filter.JSONBodyDecoder)
	encoded, err := json.Marshal(openAPIDocument("http://localhost", true))
	if err != nil {
		return nil, err
	}
	return openapi3.NewLoader().LoadFromData(encoded)
})

// conforms holds an exchange to /openapi.json. Every call that a test of this package makes comes here.
func (s *site) conforms(request *http.Request, r reply) {
	s.Helper()
	if err := s.conformity(request, r); err != nil {
		s.Errorf("%s %s gives %d, which departs from /openapi.json; mend its describe(…): %.600v", request.Method, request.URL.Path, r.status, err)
	}
}

func (s *site) conformity(request *http.Request, r reply) error {
	document, err := strictDocument()
	var match mux.RouteMatch
	if err != nil || !s.server.router.Match(request, &match) || match.Route == nil {
		return err
	}
	pattern, _ := match.Route.GetPathTemplate()
	item := document.Paths.Value(openapi.Path(pattern))
	if item == nil || item.GetOperation(request.Method) == nil {
		return nil // HEAD, or a route that TestOpenAPIDescribesEveryRoute reports
	}
	op := item.GetOperation(request.Method)
	for name := range request.URL.Query() {
		if r.status < 300 && op.Parameters.GetByInAndName("query", name) == nil {
			return fmt.Errorf("the parameter %q is not described", name)
		}
	}
	mediaType := r.header.Get("Content-Type")
	if described := op.Responses.Status(r.status); described != nil && len(r.body) > 0 && described.Value.Content.Get(mediaType) == nil {
		return fmt.Errorf("the media type %q is not described", mediaType)
	}
	return openapi3filter.ValidateResponse(s.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, Route: &kin.Route{Spec: document, Operation: op}},
		Status:                 r.status, Header: r.header, Body: io.NopCloser(bytes.NewReader(r.body)),
		Options: &openapi3filter.Options{IncludeResponseStatus: true, ExcludeResponseBody: r.header.Get("Content-Encoding") != ""},
	})
}

func TestOpenAPIDescribesEveryRoute(t *testing.T) {
	s := newSite(t, Options{})
	document, err := openapi3.NewLoader().LoadFromData(s.get("/openapi.json").body)
	s.must(err)
	s.must(document.Validate(t.Context()))
	served := map[string]bool{}
	s.must(s.server.router.Walk(func(rt *mux.Route, _ *mux.Router, _ []*mux.Route) error {
		pattern, _ := rt.GetPathTemplate()
		methods, err := rt.GetMethods()
		method, path := methods[0], openapi.Path(pattern)
		served[method+" "+path] = true
		item := document.Paths.Value(path)
		if item == nil || item.GetOperation(method) == nil {
			t.Errorf("%s %s is not described; call describe beside its register", method, path)
			return err
		}
		for _, p := range item.GetOperation(method).Parameters {
			if p.Value.Description == "" {
				t.Errorf("%s %s does not say what %s is; a path's variables are in pathVariables", method, path, p.Value.Name)
			}
		}
		return err
	}))
	for route := range descriptions {
		if !served[route] {
			t.Errorf("%s is described, but not served", route)
		}
	}
}

func TestOpenAPIRefusesWhatDepartsFromIt(t *testing.T) {
	s := newSite(t, Options{}, storetest.Harbour("port", 60, 25))
	const path = "/api/v1/studies/port/hazard?lon=60&lat=25"
	sound := s.get(path)
	check := func(query string, status int, from, to string) error {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, s.url+path+query, nil)
		s.must(err)
		return s.conformity(request, reply{s, status, sound.header, []byte(strings.Replace(string(sound.body), from, to, 1))})
	}
	s.must(check("", 200, "", ""))
	for departure, err := range map[string]error{
		"a new key":       check("", 200, `"depth_m"`, `"height_m":1,"depth_m"`),
		"a missing key":   check("", 200, `"lon":60,`, ``),
		"another type":    check("", 200, `"lon":60`, `"lon":"60"`),
		"a null":          check("", 200, `"lon":60`, `"lon":null`),
		"a new status":    check("", 201, "", ""),
		"a bare error":    check("", 404, "", ""),
		"a new parameter": check("&depth=1", 200, "", ""),
	} {
		if err == nil {
			t.Errorf("%s conforms", departure)
		}
	}
}
