package api

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/valid"
)

// A query reads a request's parameters, and gathers what is wrong with them for Err.
type query struct {
	url.Values
	valid.Problems
}

func (r *request) query() *query { return &query{Values: r.URL.Query()} }

// number returns a parameter from low to high, or fallback if it is absent.
func (q *query) number(name string, fallback, low, high float64) float64 {
	text := q.Get(name)
	if text == "" {
		return fallback
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value >= low && value <= high) {
		q.Addf(name, "is %q; give a number from %g to %g", text, low, high)
		return fallback
	}
	return value
}

// required is number for a parameter that must be given.
func (q *query) required(name string, low, high float64) float64 {
	if q.Get(name) == "" {
		q.Addf(name, "is missing; give a number from %g to %g", low, high)
	}
	return q.number(name, low, low, high)
}

func (q *query) integer(name string, fallback, low, high int) int {
	value := q.number(name, float64(fallback), float64(low), float64(high))
	if value != math.Trunc(value) {
		q.Addf(name, "is %g; give a whole number", value)
	}
	return int(value)
}

func (q *query) flag(name string) bool {
	if q.Get(name) != "" {
		q.OneOf(name, q.Get(name), "true", "false")
	}
	return q.Get(name) == "true"
}

// list returns the values of a parameter that is repeated or has commas.
func (q *query) list(name string) []string {
	return strings.FieldsFunc(strings.Join(q.Values[name], ","), func(r rune) bool { return r == ',' })
}

// point returns lon and lat. A longitude may run on past ±180°, as a map's does.
func (q *query) point() orb.Point {
	return orb.Point{q.required("lon", -540, 540), q.required("lat", -90, 90)}
}

// bound returns bbox, or nil if it is absent.
func (q *query) bound() *orb.Bound {
	if q.Get("bbox") == "" {
		return nil
	}
	var edges []float64
	for _, part := range strings.Split(q.Get("bbox"), ",") {
		value, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil || !(math.Abs(value) <= 540) {
			edges = nil
			break
		}
		edges = append(edges, value)
	}
	if len(edges) != 4 || edges[1] > edges[3] {
		q.Addf("bbox", "is %q; give west,south,east,north in degrees", q.Get("bbox"))
		return nil
	}
	return &orb.Bound{Min: orb.Point{edges[0], edges[1]}, Max: orb.Point{edges[2], edges[3]}}
}

// page returns limit and offset.
func (q *query) page() store.Page {
	return store.Page{Limit: q.integer("limit", 100, 1, 10_000), Offset: q.integer("offset", 0, 0, math.MaxInt32)}
}

// decode reads the request's body as JSON. An unknown key is an error.
func (r *request) decode(into any) error {
	decoder := json.NewDecoder(r.Body)
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); err == nil || tooLarge {
		return err
	}
	if errors.Is(err, io.EOF) {
		return valid.Problems{{Message: "the request has no body; send JSON"}}
	}
	return valid.Problems{{Message: "the body is not the JSON that this route takes: " + strings.TrimPrefix(err.Error(), "json: ")}}
}
