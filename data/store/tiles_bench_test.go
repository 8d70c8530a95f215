package store_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"

	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/api"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
)

const (
	cityAssets             = 100_000
	firstZoom, lastZoom    = 10, 16
	tilesPerZoom, parallel = 16, 4
)

// city returns a run of nothing but assets, over 20 km square: half points, half footprints, and one in 50 failing.
func city() *result.Run {
	random := rand.New(rand.NewPCG(1, 2))
	run := storetest.Harbour("city", 60, 25)
	run.Assets, run.Features, run.Inputs.Coastline = nil, nil, nil
	for i := range cityAssets {
		p := orb.Point{59.9 + 0.2*random.Float64(), 24.91 + 0.18*random.Float64()}
		var shape orb.Geometry = p
		if i%2 == 0 {
			shape = p.Bound().Pad(0.0001).ToPolygon()
		}
		check := structures.Check{Name: "sliding", Scenario: "level-1"}.Compare(1.02*random.Float64(), 1)
		run.Assets = append(run.Assets, storetest.Asset(fmt.Sprint("B", i), "building", shape, check))
	}
	return run
}

// plainTable holds the same shapes and properties as a user of Martin or pg_tileserv would keep them,
// and plainTile is the query that those run.
const (
	plainTable = `
		CREATE TABLE plain AS
		SELECT geom, id, name, kind, risk, checks -> 0 ->> 'name' AS "check", checks -> 0 ->> 'scenario' AS scenario,
			ceil(ratio * 100) / 100 AS ratio, 'unknown' AS "risk:design", risk AS "risk:level-1"
		FROM portrisk.assets;
		CREATE INDEX ON plain USING gist (geom);
		ANALYZE plain`
	plainTile = `
		SELECT ST_AsMVT(tile, 'assets', 4096, 'geom') FROM (
			SELECT ST_AsMVTGeom(ST_Transform(geom, 3857), ST_TileEnvelope($1, $2, $3), 4096, 64, true) AS geom,
				id, name, kind, risk, "check", scenario, ratio, "risk:design", "risk:level-1"
			FROM plain WHERE geom && ST_Transform(ST_TileEnvelope($1, $2, $3, margin => 0.015625), 4326)
		) tile`
)

func plainServer(b *testing.B, url string) string {
	db := rawConnection(b, url+" jit=off") // compiling would only slow it
	db.SetMaxIdleConns(parallel)
	_, err := db.Exec(plainTable)
	must(b, err)
	query, err := db.Prepare(plainTile)
	must(b, err)
	routes := http.NewServeMux()
	routes.HandleFunc("/{z}/{x}/{y}", func(w http.ResponseWriter, r *http.Request) {
		var tile []byte
		if err := query.QueryRow(r.PathValue("z"), r.PathValue("x"), r.PathValue("y")).Scan(&tile); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		_, _ = w.Write(tile)
	})
	server := httptest.NewServer(routes)
	b.Cleanup(server.Close)
	return server.URL + "/{z}/{x}/{y}"
}

var tileClient = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 200}}

func fetchTile(template string, t maptile.Tile) error {
	request, err := http.NewRequest(http.MethodGet, strings.Replace(template, "{z}/{x}/{y}", fmt.Sprintf("%d/%d/%d", t.Z, t.X, t.Y), 1), nil)
	if err != nil {
		return err
	}
	request.Header.Set("Accept-Encoding", "gzip")
	response, err := tileClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK && response.StatusCode != http.StatusNoContent {
		return fmt.Errorf("tile %v gives %s", t, response.Status)
	}
	_, err = io.Copy(io.Discard, response.Body)
	return err
}

func tileTemplate(base string) (string, error) {
	response, err := tileClient.Get(strings.TrimSuffix(base, "/") + "/tiles/city.json")
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	var description struct{ Tiles []string }
	if err := json.NewDecoder(response.Body).Decode(&description); err != nil || description.Tiles == nil {
		return "", fmt.Errorf("the TileJSON gives %s", response.Status)
	}
	return description.Tiles[0], nil
}

func randomTile(random *rand.Rand, zoom int) maptile.Tile {
	return maptile.At(orb.Point{59.9 + 0.2*random.Float64(), 24.91 + 0.18*random.Float64()}, maptile.Zoom(zoom))
}

// fetchAll returns the time that so many clients take to fetch tiles so many times over.
func fetchAll(b *testing.B, template string, tiles []maptile.Tile, clients, rounds int) time.Duration {
	var next atomic.Int64
	var group sync.WaitGroup
	started := time.Now()
	for range clients {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < rounds*len(tiles); i = int(next.Add(1)) - 1 {
				if err := fetchTile(template, tiles[i%len(tiles)]); err != nil {
					b.Error(err)
				}
			}
		})
	}
	group.Wait()
	return time.Since(started)
}

// BenchmarkTilesBesidePlainSQL serves the same tiles both ways over HTTP. Cold tiles are fetched one at a
// time, turn about, so that both meet the same machine; throughput is that of several clients at once.
func BenchmarkTilesBesidePlainSQL(b *testing.B) {
	url := storetest.URL(b)
	s := storetest.Connect(b, url)
	must(b, s.Publish(b.Context(), city()))
	plain := plainServer(b, url)
	for b.Loop() {
		handler, err := api.New(s, api.Options{})
		must(b, err)
		server := httptest.NewServer(handler)
		ours, err := tileTemplate(server.URL)
		must(b, err)
		var all []maptile.Tile
		var plainTotal, coldTotal time.Duration
		for zoom := 6; zoom <= lastZoom; zoom++ {
			var plainTime, coldTime time.Duration
			random, seen := rand.New(rand.NewPCG(3, 4)), maptile.Set{}
			for range tilesPerZoom << max(0, zoom-13) {
				if tile := randomTile(random, zoom); !seen[tile] && (zoom >= firstZoom || zoom == 6) {
					seen[tile], all = true, append(all, tile)
					plainTime += fetchAll(b, plain, all[len(all)-1:], 1, 1)
					coldTime += fetchAll(b, ours, all[len(all)-1:], 1, 1)
				}
			}
			if plainTotal, coldTotal = plainTotal+plainTime, coldTotal+coldTime; len(seen) > 0 {
				b.ReportMetric(plainTime.Seconds()/coldTime.Seconds(), fmt.Sprintf("cold/plain@z%d", zoom))
			}
		}
		const rounds = 50
		plainRate := float64(len(all)) / fetchAll(b, plain, all, parallel, 1).Seconds()
		warmRate := float64(rounds*len(all)) / fetchAll(b, ours, all, parallel, rounds).Seconds()
		b.ReportMetric(float64(len(all)), "tiles")
		b.ReportMetric(plainTotal.Seconds()/coldTotal.Seconds(), "cold/plain")
		b.ReportMetric(plainRate, "plain-tiles/s")
		b.ReportMetric(warmRate, "warm-tiles/s")
		b.ReportMetric(warmRate/plainRate, "warm/plain")
		server.Close()
	}
}

// BenchmarkClientsDuringAPublication has 200 clients ask the real program for random tiles, with no
// pause, for a minute, while another run of the city is published. It fails on any error.
func BenchmarkClientsDuringAPublication(b *testing.B) {
	url := storetest.URL(b)
	s, run := storetest.Connect(b, url), city()
	must(b, s.Publish(b.Context(), run))
	server := exec.Command(testenv.Program(b), "serve", "--json", "--listen", "127.0.0.1:0", "--log-level", "warn", "--database-url", url)
	server.Stderr = os.Stderr
	base := announcedURL(b, server)
	defer func() { must(b, errors.Join(server.Process.Signal(syscall.SIGTERM), server.Wait())) }()
	for b.Loop() {
		var served atomic.Int64
		var templates sync.Map
		var clients sync.WaitGroup
		var published atomic.Bool
		end := time.Now().Add(time.Minute)
		for client := range 200 {
			clients.Go(func() {
				random := rand.New(rand.NewPCG(uint64(client), 0))
				for last := false; !last; {
					last = published.Load() && time.Now().After(end)
					template, err := tileTemplate(base)
					templates.Store(template, true)
					for i := 0; i < 20 && err == nil; i++ {
						err = fetchTile(template, randomTile(random, firstZoom+random.IntN(9)))
						served.Add(1)
					}
					if err != nil {
						b.Error(err)
						return
					}
				}
			})
		}
		err := s.Publish(b.Context(), run)
		published.Store(true)
		clients.Wait()
		must(b, err)
		runs := 0
		templates.Range(func(_, _ any) bool { runs++; return true })
		b.ReportMetric(float64(runs), "runs-seen")
		b.ReportMetric(float64(served.Load()), "tiles")
	}
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", server.Process.Pid))
	must(b, err)
	var peakKB float64
	_, after, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(after, &peakKB)
	must(b, err)
	b.ReportMetric(peakKB/1024, "server-peak-MB")
	tileClient.CloseIdleConnections()
}
