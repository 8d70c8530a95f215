package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/valid"
)

const (
	jsonType    = "application/json"
	geoJSONType = "application/geo+json"

	// statusClientLeft is nginx's status for a request whose client did not wait.
	statusClientLeft = 499
)

func writeJSON(w http.ResponseWriter, value any) error {
	return writeAs(w, http.StatusOK, jsonType, value)
}

func writeGeoJSON(w http.ResponseWriter, value any) error {
	return writeAs(w, http.StatusOK, geoJSONType, value)
}

func writeAs(w http.ResponseWriter, status int, contentType string, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	_, err = w.Write(append(encoded, '\n'))
	return err
}

// writePage answers with the page of a list that limit and offset ask for, under a key.
func writePage[T any](w http.ResponseWriter, r *request, key string, list func(context.Context, store.Page) ([]T, error)) error {
	q := r.query()
	page := q.page()
	if err := q.Err(); err != nil {
		return err
	}
	items, err := list(r.Context(), page)
	if err != nil {
		return err
	}
	return writeJSON(w, map[string]any{key: items})
}

// A statusError is an error with the status to report it under.
type statusError struct {
	status int
	error
}

func (e statusError) Unwrap() error { return e.error }

// failure returns an error whose message the client sees, under a status.
func failure(status int, format string, args ...any) error {
	return statusError{status, fmt.Errorf(format, args...)}
}

func writeError(w http.ResponseWriter, r *request, err error) {
	status, message := explain(r, err)
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	for _, name := range []string{"Content-Disposition", "Content-Encoding", "Content-Length", "ETag"} {
		header.Del(name)
	}
	switch status {
	case http.StatusUnauthorized:
		// A browser would answer the challenge for Basic with a dialog over the map's own sign-in.
		if agent := r.UserAgent(); strings.Contains(agent, "QGIS") || !strings.HasPrefix(agent, "Mozilla") {
			header.Add("WWW-Authenticate", `Basic realm="portrisk"`)
		}
		header.Add("WWW-Authenticate", `Bearer realm="portrisk"`)
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		header.Set("Retry-After", "1")
	}
	problems, _ := errors.AsType[valid.Problems](err)
	_ = writeAs(w, status, jsonType, struct { // fails only if the client has gone
		Error    string         `json:"error"`
		Problems valid.Problems `json:"problems,omitempty"`
	}{message, problems})
}

// explain returns the status of an error, and as much of it as a client should see.
func explain(r *request, err error) (int, string) {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return http.StatusRequestEntityTooLarge, fmt.Sprintf("the request's body is over the limit of %d MB", tooLarge.Limit>>20)
	}
	if known, ok := errors.AsType[statusError](err); ok {
		return known.status, err.Error()
	}
	switch {
	case valid.IsBadInput(err):
		return http.StatusBadRequest, err.Error()
	case errors.Is(err, store.ErrNotFound):
		return http.StatusNotFound, err.Error()
	case errors.Is(err, store.ErrConflict):
		return http.StatusConflict, err.Error()
	case errors.Is(r.Context().Err(), context.Canceled):
		return statusClientLeft, "the request was cancelled"
	case r.Context().Err() != nil || errors.Is(err, context.DeadlineExceeded):
		return http.StatusServiceUnavailable, "the request took too long; try again"
	case store.Unavailable(err):
		return http.StatusServiceUnavailable, "the database is out of reach or out of room; try again shortly"
	}
	return http.StatusInternalServerError, "the server failed; its log says why"
}
