package api

import (
	"net/http"
	"testing"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/assess/simulate"
)

func TestAFilmIsServedFrameByFrame(t *testing.T) {
	run := storetest.Harbour("port", 60, 25)
	if err := run.AddDocument(simulate.FramesName("makran", "area"), [][]byte{[]byte("first"), []byte("second")}); err != nil {
		t.Fatal(err)
	}
	s := newSite(t, Options{}, run)
	if got := s.get("/api/v1/studies/port/frames/makran/area/1.png"); string(got.body) != "second" {
		t.Errorf("frame 1 is %q", got.body)
	}
	for _, path := range []string{"area/2.png", "area/-1.png", "area/x.png", "region/0.png"} {
		s.expect(http.StatusNotFound, "GET /api/v1/studies/port/frames/makran/"+path, "")
	}
}
