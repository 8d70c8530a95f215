package api

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/compare"
)

func TestComparisonOfTwoStoredRuns(t *testing.T) {
	first, second, other := storetest.Harbour("port", 60, 25), storetest.Harbour("port", 60, 25), storetest.Harbour("other", 60, 25)
	second.Assets[1].Value = new(123.0)
	s := newSite(t, Options{}, first, other, second)

	var c compare.Comparison
	s.get("/api/v1/studies/port/comparison").into(&c)
	if c.Before != first.ID || c.After != second.ID || len(c.Assets) != 1 || c.Unchanged != len(first.Assets)-1 {
		t.Fatalf("got %+v", c)
	}
	if a := c.Assets[0]; a.ID != second.Assets[1].ID || len(a.Inputs) != 1 || a.Inputs[0].Key != "value" || a.Inputs[0].After != 123.0 {
		t.Errorf("got %+v", a)
	}
	s.expect(http.StatusNotFound, "GET /api/v1/studies/other/comparison", "")
	s.expect(http.StatusNotFound, fmt.Sprint("GET /api/v1/studies/port/comparison?before=", other.ID), "")
	s.expect(http.StatusBadRequest, "GET /api/v1/studies/port/comparison?before=last", "")
}
