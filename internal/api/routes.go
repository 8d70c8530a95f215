// Package api is the HTTP service: the map, its tiles, and the routes under /api/v1.
//
// Each file adds its own routes with register, and declares there who may call them.
package api

import (
	"net/http"
	"time"

	"github.com/portrisk/portrisk/data/store"
)

// An access level says who may call a route.
type access int

const (
	// editors alone may write. It is the zero value, so a route that declares nothing is closed.
	editors access = iota
	// viewers are those with a token, those on loopback, and everyone if the path's study is public.
	viewers
	// evacuees are the viewers, and everyone if the study's evacuation view is public. Unless
	// request.full is set, the route must say nothing of the weakness of structures.
	evacuees
	// anyone may call the route, which must itself hold back what request.view does not allow.
	anyone
)

// A route is one method on one path.
type route struct {
	method string // GET serves HEAD too
	// path is a gorilla/mux pattern. If it has {study}, request.run is that study's published run, or
	// the one that {run} or ?run= names.
	path   string
	access access
	// costly routes share a limit on each caller's rate.
	costly bool
	// cached routes may rest on a token or run that was looked up a second ago, and do their own compression.
	cached bool
	// probe routes are called by monitors, under any Host, and are logged only when they fail.
	probe bool
	// page routes are the same for everyone, and need no database.
	page bool
	// maxBody and timeout, if not 0, replace defaultMaxBody and defaultTimeout.
	maxBody int64
	timeout time.Duration
	// handle writes the response, or returns an error before it has: valid.Problems is 400,
	// store.ErrNotFound 404, store.ErrConflict 409, and failure gives any other status.
	handle func(*Server, http.ResponseWriter, *request) error
}

const (
	defaultMaxBody = 1 << 20
	defaultTimeout = time.Minute

	studyPath = "/api/v1/studies/{study}"
)

var routes []route

func register(more ...route) { routes = append(routes, more...) }

// A request is an HTTP request that has been admitted.
type request struct {
	*http.Request
	vars map[string]string // the path's variables, unescaped
	run  *store.Run        // nil if the path has no {study}
	full bool              // the caller may see all of the run, not only its evacuation view

	token   store.Token // zero without one
	local   bool        // from this machine, to a server on loopback
	address string      // the client's
	base    string      // the service's URL as the client knows it, with no final slash
}
