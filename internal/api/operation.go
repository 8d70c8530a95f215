package api

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/portrisk/portrisk/internal/version"
	"github.com/portrisk/portrisk/tiles"
)

func init() {
	register(
		route{method: http.MethodGet, path: "/healthz", access: anyone, probe: true, handle: (*Server).health},
		route{method: http.MethodGet, path: "/readyz", access: anyone, probe: true, timeout: 5 * time.Second, handle: (*Server).readiness},
		route{method: http.MethodGet, path: "/metrics", access: viewers, probe: true, handle: (*Server).serveMetrics},
		route{method: http.MethodGet, path: "/api/v1/audit", access: editors, handle: (*Server).auditLog},
	)
}

func (s *Server) health(w http.ResponseWriter, _ *request) error {
	return writeJSON(w, map[string]string{"status": "ok"})
}

func (s *Server) readiness(w http.ResponseWriter, r *request) error {
	if err := s.store.Ready(r.Context()); err != nil {
		s.log.Error("not ready", "error", err)
		return failure(http.StatusServiceUnavailable, "the database is out of reach, or is another version's")
	}
	return s.health(w, r)
}

func (s *Server) serveMetrics(w http.ResponseWriter, r *request) error {
	promhttp.HandlerFor(s.metrics.registry, promhttp.HandlerOpts{DisableCompression: true}).ServeHTTP(w, r.Request)
	return nil
}

func (s *Server) auditLog(w http.ResponseWriter, r *request) error {
	return writePage(w, r, "entries", s.store.AuditLog)
}

type metrics struct {
	registry  *prometheus.Registry
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
}

func newMetrics(source *tiles.Source) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	add := promauto.With(registry)
	add.NewGauge(prometheus.GaugeOpts{
		Name: "portrisk_build_info", Help: "The program's version.", ConstLabels: prometheus.Labels{"version": version.Number},
	}).Set(1)
	add.NewCounterFunc(prometheus.CounterOpts{Name: "portrisk_tile_cache_hits_total", Help: "Tiles served from the cache."},
		func() float64 { return float64(source.Stats().Hits) })
	add.NewCounterFunc(prometheus.CounterOpts{Name: "portrisk_tile_cache_misses_total", Help: "Tiles asked for that were not in the cache."},
		func() float64 { return float64(source.Stats().Misses) })
	add.NewCounterFunc(prometheus.CounterOpts{Name: "portrisk_tiles_made_total", Help: "Tiles made from the database."},
		func() float64 { return float64(source.Stats().Made) })
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "portrisk_tile_cache_bytes", Help: "Size of the tile cache."},
		func() float64 { return float64(source.Stats().CachedBytes) })
	return &metrics{
		registry: registry,
		requests: add.NewCounterVec(prometheus.CounterOpts{Name: "portrisk_http_requests_total", Help: "Requests answered."},
			[]string{"route", "method", "status"}),
		durations: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "portrisk_http_request_duration_seconds", Help: "Time taken to answer.", Buckets: prometheus.ExponentialBuckets(0.001, 4, 9),
		}, []string{"route"}),
	}
}

func (m *metrics) observe(route, method string, status int, took time.Duration) {
	m.requests.WithLabelValues(route, method, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(route).Observe(took.Seconds())
}
