package api

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gorilla/mux"
	"github.com/klauspost/compress/gzhttp"
	"github.com/maypok86/otter/v2"
	"golang.org/x/time/rate"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/submit"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/internal/web"
	"github.com/portrisk/portrisk/tiles"
)

// The defaults of Options.
const (
	DefaultCacheMB   = 128
	DefaultUploadMB  = 256
	DefaultRateLimit = 10
)

// shutdownGrace is how long requests under way may take to finish once the server is told to stop.
const shutdownGrace = 20 * time.Second

// Options are the operator's choices. The zero value serves loopback.
type Options struct {
	// PublicURL is the address that users know, behind a reverse proxy. With it, loopback is not trusted.
	PublicURL string
	// RequireToken closes reads on loopback too.
	RequireToken bool
	// Origins lists the web sites whose pages may call the service; "*" is all, and closes reads on loopback.
	Origins []string

	CacheMB   int
	UploadMB  int
	RateLimit float64 // costly requests a second, for each caller
	Map       web.Options
	Log       *slog.Logger // nil logs nothing
}

// Validate reports the options that cannot work, under the names of their flags.
func (o Options) Validate() error {
	var problems valid.Problems
	if o.PublicURL != "" && !isWebAddress(o.PublicURL, true) {
		problems.Addf("--public-url", "is not a plain web address; give one such as https://port.example/risk")
	}
	for _, origin := range o.Origins {
		if origin != "*" && !isWebAddress(origin, false) {
			problems.Addf("--cors-origin", "is %q; give a scheme and host with no path, such as https://gis.example", origin)
		}
	}
	problems.Within("--cache-mb", float64(o.CacheMB), 0, 1<<20)
	problems.Within("--upload-mb", float64(o.UploadMB), 0, 2048)
	problems.Within("--rate-limit", o.RateLimit, 0, 1e6)
	problems.Nest("--base-map", o.Map.Validate())
	return problems.Err()
}

func isWebAddress(address string, withPath bool) bool {
	u, err := url.Parse(address)
	return err == nil && (u.Scheme == "http" || u.Scheme == "https") && u.Host != "" &&
		u.User == nil && u.RawQuery == "" && u.Fragment == "" && (withPath || u.Path == "")
}

// A Server answers HTTP requests from a store. It keeps no state that another server on the same
// database would need.
type Server struct {
	store   *store.Store
	tiles   *tiles.Source
	desk    *submit.Desk
	options Options
	log     *slog.Logger
	router  *mux.Router
	metrics *metrics
	prefix  string // the path of PublicURL
	exposed bool   // the listener takes connections from other machines

	recentRuns   *otter.Cache[runKey, *store.Run]
	recentTokens *otter.Cache[string, store.Token]
	limiters     *otter.Cache[string, *rate.Limiter]
}

// New returns the service of a store.
func New(st *store.Store, options Options) (*Server, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	options.PublicURL = strings.TrimRight(options.PublicURL, "/")
	options.RequireToken = options.RequireToken || slices.Contains(options.Origins, "*")
	options.UploadMB = cmp.Or(options.UploadMB, DefaultUploadMB)
	options.RateLimit = cmp.Or(options.RateLimit, DefaultRateLimit)
	public, err := url.Parse(options.PublicURL)
	if err != nil {
		return nil, err
	}
	s := &Server{
		store: st, desk: submit.New(st), tiles: tiles.New(st, int64(cmp.Or(options.CacheMB, DefaultCacheMB))<<20), options: options, prefix: public.Path,
		log: cmp.Or(options.Log, slog.New(slog.DiscardHandler)), router: mux.NewRouter().UseEncodedPath().SkipClean(true),
		recentRuns: recent[runKey, *store.Run](), recentTokens: recent[string, store.Token](),
		limiters: otter.Must(&otter.Options[string, *rate.Limiter]{MaximumSize: 50_000}),
	}
	s.metrics = newMetrics(s.tiles)
	s.mount()
	return s, nil
}

func recent[K comparable, V any]() *otter.Cache[K, V] {
	return otter.Must(&otter.Options[K, V]{MaximumSize: 1000, ExpiryCalculator: otter.ExpiryWriting[K, V](time.Second)})
}

func (s *Server) mount() {
	page := web.Handler(s.options.Map)
	showPage := func(_ *Server, w http.ResponseWriter, r *request) error {
		w.Header().Del("Content-Security-Policy")
		page.ServeHTTP(w, r.Request)
		return nil
	}
	pages := []route{
		{method: http.MethodGet, path: "/", access: anyone, cached: true, page: true, handle: showPage},
		{method: http.MethodGet, path: "/app/{file:.*}", access: anyone, cached: true, page: true, handle: showPage},
	}
	// The router tries routes in turn, and tiles are most of the traffic.
	for _, cached := range []bool{true, false} {
		for _, rt := range append(pages, routes...) {
			if rt.cached != cached {
				continue
			}
			handler, methods := s.handler(rt), []string{rt.method}
			if !rt.cached {
				handler = gzhttp.GzipHandler(handler)
			}
			if rt.method == http.MethodGet {
				methods = append(methods, http.MethodHead)
			}
			s.router.Handle(rt.path, handler).Methods(methods...)
		}
	}
	refuse := func(status int, message string) http.Handler {
		return s.handler(route{path: "unknown", access: anyone, handle: func(*Server, http.ResponseWriter, *request) error {
			return failure(status, "%s; /openapi.json lists the routes", message)
		}})
	}
	s.router.NotFoundHandler = refuse(http.StatusNotFound, "there is no such route")
	s.router.MethodNotAllowedHandler = refuse(http.StatusMethodNotAllowed, "the route does not take this method")
}

// ServeHTTP answers one request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; frame-ancestors 'none'")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	if preflight := s.allowOrigin(w, r); preflight {
		return
	}
	// A proxy may pass the path prefix on, or take it off.
	switch prefix := cmp.Or(s.prefix, forwardedPrefix(r)); {
	case prefix != "" && r.URL.Path == prefix:
		http.Redirect(w, r, prefix+"/", http.StatusFound)
	case prefix != "" && strings.HasPrefix(r.URL.Path, prefix+"/") && !s.routed(r):
		http.StripPrefix(prefix, s.router).ServeHTTP(w, r)
	default:
		s.router.ServeHTTP(w, r)
	}
}

func (s *Server) routed(r *http.Request) bool {
	var match mux.RouteMatch
	return s.router.Match(r, &match) && !errors.Is(match.MatchErr, mux.ErrNotFound)
}

// Serve answers a listener and works on uploads and edits until the context ends. It then lets the
// requests under way finish, and leaves an assessment to the next server.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	var worker sync.WaitGroup
	defer worker.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	worker.Go(func() { s.desk.Work(ctx, s.log) })

	s.exposed = !isLoopback(hostOf(listener.Addr().String()))
	server := &http.Server{
		Handler: s, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: defaultTimeout, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	s.log.Info("stopping")
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	if err := server.Shutdown(grace); err != nil {
		return errors.Join(err, server.Close())
	}
	return nil
}
