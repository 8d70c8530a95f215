package api

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/openapi"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/internal/version"
)

type (
	operation = openapi.Operation
	parameter = openapi.Parameter
)

// descriptions holds every route's entry in /openapi.json, by its method and path.
var descriptions = map[string]operation{}

// describe documents a route, given as "GET " and its path. Its path's variables, "run", who may call
// it and its errors are added for it.
func describe(route string, op operation) { descriptions[openapi.Path(route)] = op }

func init() {
	register(route{method: http.MethodGet, path: "/openapi.json", access: anyone, page: true, handle: (*Server).openAPI})
	describe("GET /openapi.json", operation{ID: "getOpenAPI", Summary: "This description", Reply: map[string]any{}})
}

func (s *Server) openAPI(w http.ResponseWriter, r *request) error {
	return writeJSON(w, openAPIDocument(cmp.Or(r.base, s.options.PublicURL, "."), false))
}

// An errorReply is the body of every error.
type errorReply struct {
	Error    string         `json:"error"`
	Problems valid.Problems `json:"problems,omitempty"`
}

var pathVariables = map[string]parameter{
	"study": {Description: "The study's name"},
	"run":   {Description: "A run's number", Type: "integer"},
	"tag":   {Description: "The run's tag, as in the TileJSON's tile URL"},
	"z":     {Description: "The zoom", Type: "integer"},
	"x":     {Description: "The tile's column, from the west", Type: "integer"},
	"y":     {Description: "The tile's row, from the north", Type: "integer"},
}

var accessRules = map[access]string{
	editors:  "Needs an editor's token.",
	viewers:  "Needs a token, unless the caller is on the server's own machine or the study is public.",
	evacuees: "Needs a token, unless the caller is on the server's own machine, or the study or its evacuation view is public. That view leaves out all that tells of weak structures.",
	anyone:   "Needs no token, but shows only what the caller may see.",
}

// pageRoutes are those that the server mounts itself.
var pageRoutes = []route{
	{method: http.MethodGet, path: "/", access: anyone},
	{method: http.MethodGet, path: "/app/{file}", access: anyone},
}

func openAPIDocument(base string, closed bool) openapi.Object {
	document := openapi.Document{Variables: pathVariables, Error: errorReply{}, Closed: closed}
	for _, rt := range slices.Concat(pageRoutes, routes) {
		op, described := descriptions[openapi.Path(rt.method+" "+rt.path)]
		if !described {
			continue
		}
		if rt.method == http.MethodGet && strings.Contains(rt.path, "{study}") && !strings.Contains(rt.path, "{run") {
			op.Parameters = append(slices.Clone(op.Parameters), parameter{Name: "run", Type: "integer", Description: "A run's number, in place of the published run"})
		}
		security := []openapi.Object{{"bearer": []string{}}, {"basic": []string{}}, {"session": []string{}}}
		if rt.access != editors {
			security = append(security, openapi.Object{})
		}
		document.Add(rt.method, rt.path, op, accessRules[rt.access], security)
	}
	return document.Complete(openapi.Object{
		"title": "portrisk", "version": version.Number,
		"description": "Tsunami and earthquake risk for ports. Places are WGS 84 longitude and latitude, and keys carry their unit. " +
			"A null number is not known: it never means 0 or safe. Later versions may add keys.",
	}, base, openapi.Object{
		"bearer":  openapi.Object{"type": "http", "scheme": "bearer", "description": "A token from `portrisk token`"},
		"basic":   openapi.Object{"type": "http", "scheme": "basic", "description": "A token as the password, with any user name"},
		"session": openapi.Object{"type": "apiKey", "in": "cookie", "name": sessionCookie},
	})
}
