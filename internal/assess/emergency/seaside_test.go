package emergency_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/api"
	"github.com/portrisk/portrisk/internal/assess/emergency"
	"github.com/portrisk/portrisk/internal/testenv"
)

// openGround is the heavier variant: people may walk anywhere, and set out late enough to need refuges.
var openGround = []string{"roads_only: true", "roads_only: false", "reaction_s: 600", "reaction_s: 1200"}

// seaside writes the study of Seaside at a cell size, with pairs of old and new text, and returns its file.
func seaside(tb testing.TB, cell float64, changes ...string) string {
	tb.Helper()
	text, err := os.ReadFile("testdata/seaside.yaml")
	if err != nil {
		tb.Fatal(err)
	}
	file := filepath.Join(tb.TempDir(), "study.yaml")
	keys := strings.NewReplacer(slices.Concat(changes, []string{"REFERENCE", testenv.Reference(tb, "data/seaside")})...).Replace(string(text))
	if err := os.WriteFile(file, fmt.Appendf(nil, "%scell_m: %g\n", keys, cell), 0o644); err != nil {
		tb.Fatal(err)
	}
	return file
}

// The oracle is the sum of the residents' table.
func TestSeasideAccountsForEveryResident(t *testing.T) {
	t.Parallel()
	o := run(t, seaside(t, 10))
	o.requireLayers(t, "walking_time", "evacuation_margin", "stranded", "refuges", "new_refuges")
	stranded := math.Inf(1)
	for _, at := range o.report.Totals {
		if sum := at.Outside + at.DryGround + at.Refuge + at.Stranded + at.NotAssessed; sum != 6640 || at.Stranded > stranded {
			t.Errorf("%+v adds up to %g; want 6640, and no more stranded than the %g at a lower speed", at, sum, stranded)
		}
		stranded = at.Stranded
	}
	if r := o.report; *r.FirstArrival < 810 || *r.MedianArrival <= *r.FirstArrival || *r.MedianArrival > 3600 {
		t.Errorf("the arrivals are %g and %g s; the raster's run from 810 to 3600", *r.FirstArrival, *r.MedianArrival)
	}
	s := o.report.Siting
	if len(s.Sites) > 5 || s.Saved < 1 || s.Saved > o.totals().Stranded || !slices.IsSortedFunc(s.Sites, func(a, b emergency.NewRefuge) int { return int(b.Saved - a.Saved) }) {
		t.Errorf("got %+v for %g stranded", s, o.totals().Stranded)
	}
}

// BenchmarkSeasideRun times the whole program with a new database, and again with ten times the cells.
func BenchmarkSeasideRun(b *testing.B) {
	measure := func(file string) (seconds, megabytes float64) {
		cmd := exec.CommandContext(b.Context(), testenv.Program(b), "run", file, "--data-dir", filepath.Join(b.TempDir(), "data"))
		cmd.Env = append(os.Environ(), "DATABASE_URL=")
		start := time.Now()
		if text, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, text)
		}
		return time.Since(start).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
	}
	for b.Loop() {
		roadSeconds, roadMegabytes := measure(seaside(b, 10))
		seconds, megabytes := measure(seaside(b, 10, openGround...))
		moreSeconds, moreMegabytes := measure(seaside(b, 10/math.Sqrt(10), openGround...))
		b.ReportMetric(roadSeconds, "roads-s")
		b.ReportMetric(roadMegabytes, "roads-MB")
		b.ReportMetric(seconds, "s")
		b.ReportMetric(megabytes, "MB")
		b.ReportMetric(moreSeconds/seconds, "time-ratio")
		b.ReportMetric(moreMegabytes/megabytes, "memory-ratio")
	}
}

// BenchmarkSeasideRoute times the evacuation route from random homes, whether or not they can make it.
func BenchmarkSeasideRoute(b *testing.B) {
	file, db := seaside(b, 10, openGround...), storetest.Open(b)
	s, err := study.Load(b.Context(), file)
	if err != nil {
		b.Fatal(err)
	}
	if err := db.Publish(b.Context(), run(b, file).Run); err != nil {
		b.Fatal(err)
	}
	handler, err := api.New(db, api.Options{})
	if err != nil {
		b.Fatal(err)
	}
	server, random := httptest.NewServer(handler), rand.New(rand.NewPCG(1, 2))
	defer server.Close()
	ask := func() float64 {
		home, start := s.Evacuation.Crowds[random.IntN(len(s.Evacuation.Crowds))].Geometry.Bound().Min, time.Now()
		reply, err := server.Client().Get(fmt.Sprintf("%s/api/v1/studies/seaside/evacuation?lon=%f&lat=%f&speed_m_s=%f", server.URL, home[0], home[1], 0.9+random.Float64()))
		if err != nil {
			b.Fatal(err)
		}
		defer reply.Body.Close()
		if err := json.NewDecoder(reply.Body).Decode(new(emergency.Walk)); err != nil || reply.StatusCode != http.StatusOK && reply.StatusCode != http.StatusUnprocessableEntity {
			b.Fatal(reply.Status, err)
		}
		return float64(time.Since(start).Microseconds()) / 1000
	}
	first, times := ask(), []float64{}
	for b.Loop() {
		times = append(times, ask())
	}
	slices.Sort(times)
	b.ReportMetric(first, "first-ms")
	b.ReportMetric(times[len(times)/2], "median-ms")
	b.ReportMetric(times[len(times)*99/100], "p99-ms")
	b.ReportMetric(times[len(times)-1], "worst-ms")
}
