package tiles

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/encoding/mvt"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/maptile"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func publish(t *testing.T, run *result.Run) (*Source, *store.Run) {
	t.Helper()
	s := storetest.Open(t)
	must(t, s.Publish(t.Context(), run))
	stored, err := s.Run(t.Context(), run.Study, 0)
	must(t, err)
	return New(s, 8<<20), stored
}

// decode returns a tile's features by layer, in the tile's coordinates, and requires that it fits.
func decode(t *testing.T, source *Source, run *store.Run, at maptile.Tile) map[string][]*geojson.Feature {
	t.Helper()
	tile, err := source.Vector(t.Context(), run, at, Layers(run))
	if must(t, err); tile.Data == nil {
		return nil
	}
	reader, err := gzip.NewReader(bytes.NewReader(tile.Data))
	must(t, err)
	plain, err := io.ReadAll(reader)
	if must(t, err); len(plain) > 500_000 {
		t.Errorf("tile %v has %d bytes", at, len(plain))
	}
	layers, err := mvt.Unmarshal(plain)
	must(t, err)
	features := map[string][]*geojson.Feature{}
	for _, layer := range layers {
		features[layer.Name] = layer.Features
	}
	return features
}

// The oracle is the zone's area, 500 m by 2500 m: a gap or an overlap between tiles would change the sum.
func TestZonesHaveNoSeamsEvenAcrossThe180thMeridian(t *testing.T) {
	const zoom, lat = 15, -16.8
	source, run := publish(t, storetest.Harbour("port", 179.998, lat))
	// A tile's unit on the ground, from the radii of curvature of WGS 84.
	const e2 = 0.00669438
	w := 1 - e2*math.Pow(math.Sin(lat*math.Pi/180), 2)
	unit := 2 * math.Pi * orb.EarthRadius * math.Cos(lat*math.Pi/180) / (4096 << zoom)
	unitArea := unit * unit * (1 - e2) / (w * w)
	row, area, assets := maptile.At(orb.Point{179.998, lat}, zoom).Y, 0.0, 0
	for _, x := range []uint32{1<<zoom - 1, 0} {
		for y := row - 2; y <= row+2; y++ {
			features := decode(t, source, run, maptile.New(x, y, zoom))
			for _, f := range features["inundation"] {
				if b := f.Geometry.Bound(); x == 0 && f.Properties["class"] == 1.0 && b.Min[0] > -32 {
					t.Errorf("a zone stops at the tile's edge, where its outline would show: %v", b)
				}
				if inside := clip.Geometry(orb.Bound{Max: orb.Point{4096, 4096}}, f.Geometry); inside != nil {
					area += math.Abs(planar.Area(inside)) * unitArea
				}
			}
			for _, f := range features["assets"] {
				if f.Properties["id"] == "B1" && x == 0 || f.Properties["id"] == "Q1" && x > 0 {
					assets++
				}
			}
		}
	}
	if math.Abs(area/(500*2500)-1) > 0.001 || assets < 2 {
		t.Errorf("the tiles hold %.0f m² of zones, and %d of the assets on either side", area, assets)
	}
	if world := decode(t, source, run, maptile.New(0, 0, 0)); len(world["assets"]) != 3 {
		t.Errorf("zoom 0 has %d of the 3 assets", len(world["assets"]))
	}
}

// countAssets adds up the assets of each risk over the tiles of a zoom, and the failing ones that stand alone.
func countAssets(t *testing.T, source *Source, stored *store.Run, zoom maptile.Zoom) (map[any]int, int) {
	got, single := map[any]int{}, 0
	from, to := maptile.At(orb.Point{59.9, 25.1}, zoom), maptile.At(orb.Point{60.11, 24.9}, zoom)
	for x := from.X; x <= to.X; x++ {
		for y := from.Y; y <= to.Y; y++ {
			for _, f := range decode(t, source, stored, maptile.New(x, y, zoom))["assets"] {
				if p := f.Point(); min(p[0], p[1]) < 0 || max(p[0], p[1]) > 4096 {
					continue // in the margin
				}
				got[f.Properties["risk"]] += f.Properties.MustInt("count", 1)
				if f.Properties["risk"] == "high" && f.Properties["count"] == nil {
					single++
				}
			}
		}
	}
	return got, single
}

func TestCrowdedTilesFitAndLoseNoAsset(t *testing.T) {
	for _, c := range []struct{ assets, failEvery int }{{6000, 10}, {9000, 2}, {17000, 1}} {
		random := rand.New(rand.NewPCG(1, 2))
		run := storetest.Harbour("port", 60, 25)
		run.Assets = nil
		want := map[any]int{}
		for i := range c.assets {
			check := structures.Check{Name: "sliding", Scenario: "level-1"}.Compare(random.Float64(), 1)
			if i%c.failEvery == 0 {
				check = check.Compare(1+random.Float64(), 1)
			}
			p := orb.Point{59.9 + 0.2*random.Float64(), 24.9 + 0.2*random.Float64()}
			run.Assets = append(run.Assets, storetest.Asset(fmt.Sprint("A", i), "quay", orb.LineString{p, {p[0] + 1e-4, p[1]}}, check))
			want[string(run.Assets[i].Risk)]++
		}
		source, stored := publish(t, run)
		for _, zoom := range []maptile.Zoom{0, 8, 10} {
			got, single := countAssets(t, source, stored, zoom)
			for risk, count := range want { // one that rounds on to an edge is in two tiles
				if got[risk] < count || got[risk] > count+5 {
					t.Errorf("%+v at zoom %d: the tiles count %v, not %v", c, zoom, got, want)
				}
			}
			if c.failEvery > 1 && single < want["high"] {
				t.Errorf("%+v at zoom %d: only %d failing assets stand alone", c, zoom, single)
			}
		}
	}
}

func TestAThinnedLayerSaysSo(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	run := storetest.Harbour("port", 60, 25)
	for i := range 5000 {
		run.AddFeatures(result.Layer{Name: "notes"}, result.Feature{
			Geometry:   orb.Point{59.99 + 0.02*random.Float64(), 24.99 + 0.02*random.Float64()},
			Properties: map[string]any{"text": fmt.Sprintf("%0120d", i), "unknown": math.NaN()},
		})
	}
	source, stored := publish(t, run)
	far := decode(t, source, stored, maptile.At(orb.Point{60, 25}, 8))
	if len(far["omitted"]) != 1 || far["omitted"][0].Properties["layer"] != "notes" || len(far["notes"]) == 0 || len(far["assets"]) != 3 || len(far["inundation"]) != 2 {
		t.Errorf("far off, there are %d notices, %d notes, %d assets", len(far["omitted"]), len(far["notes"]), len(far["assets"]))
	}
	if near := decode(t, source, stored, maptile.At(orb.Point{60, 25}, 16)); len(near["omitted"]) > 0 || len(near["notes"]) == 0 {
		t.Errorf("close to, there are %d notices and %d notes", len(near["omitted"]), len(near["notes"]))
	}
}

func TestMissesShareOneQueryAndTheCacheIsBounded(t *testing.T) {
	source, run := publish(t, storetest.Harbour("port", 60, 25))
	source = New(source.store, 5000)
	var clients sync.WaitGroup
	for range 50 {
		clients.Go(func() {
			if tile, err := source.Vector(t.Context(), run, maptile.At(orb.Point{60, 25}, 12), Layers(run)); err != nil || tile.Data == nil {
				t.Errorf("no tile: %v", err)
			}
		})
	}
	if clients.Wait(); source.Stats().Made != 1 {
		t.Errorf("50 clients made %d tiles", source.Stats().Made)
	}
	for zoom := range maptile.Zoom(MaxZoom) {
		decode(t, source, run, maptile.At(orb.Point{60, 25}, zoom))
	}
	if source.cache.CleanUp(); source.Stats().CachedBytes > 5000 {
		t.Errorf("the cache holds %d bytes", source.Stats().CachedBytes)
	}
}

func opaque(t *testing.T, data []byte) bool {
	picture, err := png.Decode(bytes.NewReader(data))
	must(t, err)
	return picture.(interface{ Opaque() bool }).Opaque()
}

// The oracle is the harbour's plane, at each pixel's place by orb's own tile arithmetic.
func TestTerrainTilesHoldThePlaneAndMarkNoData(t *testing.T) {
	source, run := publish(t, storetest.Harbour("port", 179.998, 60))
	for _, at := range []maptile.Tile{maptile.At(orb.Point{179.998, 60}, 9), maptile.At(orb.Point{-179.998, 60.005}, 12)} {
		tile, err := source.Terrain(t.Context(), run, at, false)
		must(t, err)
		picture, err := png.Decode(bytes.NewReader(tile.Data))
		must(t, err)
		known := 0
		for k := range uint32(256 * 256) {
			p := run.Projection.Forward(maptile.New(at.X<<8+k%256, at.Y<<8+k/256, at.Z+8).Center())
			r, g, b, a := picture.At(int(k%256), int(k/256)).RGBA()
			elevation := float64(r>>8)*256 + float64(g>>8) + float64(b>>8)/256 - 32768
			switch {
			case math.Abs(p[0]) < 1490 && p[1] > -1490 && p[1] < 990:
				if known++; math.Abs(elevation-p[0]/100) > 0.005 {
					t.Fatalf("at %v the tile has %g m", p, elevation)
				}
			case (math.Abs(p[0]) > 1501 || p[1] > 1001) && (a != 0 || elevation != -32768):
				t.Fatalf("at %v, with no data, the tile has %g m", p, elevation)
			}
		}
		if filled, err := source.Terrain(t.Context(), run, at, true); err != nil || !opaque(t, filled.Data) {
			t.Errorf("tile %v is not filled (%v)", at, err)
		}
		if known == 0 {
			t.Errorf("tile %v misses the terrain", at)
		}
	}
}
