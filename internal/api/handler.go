package api

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"regexp"
	"runtime/debug"
	"time"

	"github.com/gorilla/mux"
)

// patterns matches the regular expression in a path's variable.
var patterns = regexp.MustCompile(`:[^}]*`)

// handler wraps a route in all that every route shares: limits, access, errors, the log and metrics.
func (s *Server) handler(rt route) http.Handler {
	name, timeout := patterns.ReplaceAllString(rt.path, ""), cmp.Or(rt.timeout, defaultTimeout)
	return http.HandlerFunc(func(raw http.ResponseWriter, plain *http.Request) {
		started := time.Now()
		ctx, cancel := context.WithTimeout(plain.Context(), timeout)
		defer cancel()
		w := &recorder{ResponseWriter: raw}
		w.allow(timeout + 10*time.Second) // with time left to say that it ran out
		w.Header().Set("Cache-Control", "private, no-cache")
		r := &request{Request: plain.WithContext(ctx), vars: mux.Vars(plain)}
		r.Body = http.MaxBytesReader(raw, r.Body, cmp.Or(rt.maxBody, defaultMaxBody))

		err := s.dispatch(rt, w, r)
		begun := w.status != 0
		if err != nil && !begun {
			writeError(w, r, err)
		}
		s.record(name, rt, r, cmp.Or(w.status, http.StatusOK), time.Since(started), err)
		if err != nil && begun {
			panic(http.ErrAbortHandler) // cuts the connection, so that half a response is not taken for a whole one
		}
	})
}

func (s *Server) dispatch(rt route, w http.ResponseWriter, r *request) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	for name, value := range r.vars {
		if r.vars[name], err = url.PathUnescape(value); err != nil {
			return failure(http.StatusBadRequest, "the path is not escaped properly")
		}
	}
	if err := s.admit(rt, r); err != nil {
		return err
	}
	return rt.handle(s, w, r)
}

// record counts and logs a request. The log never holds a header, a query or a body, where secrets may be.
func (s *Server) record(name string, rt route, r *request, status int, took time.Duration, err error) {
	s.metrics.observe(name, rt.method, status, took)
	level := slog.LevelInfo
	switch {
	case status >= 500 || err != nil && status < 400 && !errors.Is(r.Context().Err(), context.Canceled):
		level = slog.LevelError
	case status < 400 && (rt.cached || rt.probe):
		level = slog.LevelDebug
	}
	if !s.log.Enabled(r.Context(), level) {
		return
	}
	attributes := []any{"method", r.Method, "route", name, "status", status, "ms", took.Milliseconds(), "client", r.address}
	if r.run != nil {
		attributes = append(attributes, "study", r.run.Study, "run", r.run.ID)
	}
	if r.token.Name != "" {
		attributes = append(attributes, "token_name", r.token.Name)
	}
	if level == slog.LevelError {
		attributes = append(attributes, "error", err)
	}
	s.log.Log(r.Context(), level, "request", attributes...)
}

// A recorder notes the status of a response.
type recorder struct {
	http.ResponseWriter
	status int
}

func (w *recorder) WriteHeader(status int) {
	w.status = cmp.Or(w.status, status)
	w.ResponseWriter.WriteHeader(status)
}

func (w *recorder) Write(data []byte) (int, error) {
	w.status = cmp.Or(w.status, http.StatusOK)
	return w.ResponseWriter.Write(data)
}

func (w *recorder) Unwrap() http.ResponseWriter { return w.ResponseWriter }

// allow bounds the time that a slow client may hold the connection, if there is one.
func (w *recorder) allow(timeout time.Duration) {
	controller, deadline := http.NewResponseController(w), time.Now().Add(timeout)
	_ = controller.SetReadDeadline(deadline)
	_ = controller.SetWriteDeadline(deadline)
}
