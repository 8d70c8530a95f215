package store_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/result"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func publish(t *testing.T, s *store.Store, run *result.Run) *store.Run {
	t.Helper()
	must(t, s.Publish(t.Context(), run))
	stored, err := s.Run(t.Context(), run.Study, run.ID)
	must(t, err)
	return stored
}

// requireWhole compares the published run of a study with the one that went in, bit for bit.
func requireWhole(t *testing.T, s *store.Store, want *result.Run) {
	t.Helper()
	stored, err := s.Run(t.Context(), want.Study, 0)
	must(t, err)
	got, err := s.Load(t.Context(), stored)
	must(t, err)
	sameGrid := func(a, b *geo.Grid) bool {
		return a.Frame == b.Frame && slices.EqualFunc(a.Values, b.Values, func(x, y float32) bool { return math.Float32bits(x) == math.Float32bits(y) })
	}
	if !sameGrid(got.Inputs.Terrain, want.Inputs.Terrain) || !slices.EqualFunc(got.Rasters, want.Rasters, func(a, b result.Raster) bool {
		return a.Hazard == b.Hazard && a.Scenario == b.Scenario && a.Quantity == b.Quantity && sameGrid(a.Grid, b.Grid)
	}) {
		t.Error("the rasters came back changed")
	}
	got.Inputs.Terrain, got.Rasters = want.Inputs.Terrain, want.Rasters
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the run came back as\n%+v\nnot\n%+v", got, want)
	}
}

func TestRunsComeBackWhole(t *testing.T) {
	s := storetest.Open(t)
	for _, run := range []*result.Run{storetest.Harbour("makran", 60.6, 25.3), storetest.Harbour("taveuni", 180, -16.8)} {
		run.Assets[0].Name = "اسکله\t\\ \"۱\"\n"
		publish(t, s, run)
		requireWhole(t, s, run)
	}
	if _, err := s.Run(t.Context(), "nowhere\x00", 0); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("an unknown study gives %v", err)
	}
}

func TestAFailedPublicationLeavesTheLastRun(t *testing.T) {
	s := storetest.Open(t)
	good, bad := storetest.Harbour("port", 60, 25), storetest.Harbour("port", 60, 25)
	publish(t, s, good)
	bad.Documents["broken"] = []byte("{")
	if err := s.Publish(t.Context(), bad); err == nil {
		t.Fatal("a broken document was stored")
	}
	requireWhole(t, s, good)
	if runs, err := s.Runs(t.Context(), "port"); err != nil || len(runs) != 1 {
		t.Errorf("%d runs are left (%v), not 1", len(runs), err)
	}
}

// The oracle is geo.Grid.Sample on the grid in memory.
func TestSamplesAreExactlyTheGrids(t *testing.T) {
	s := storetest.Open(t)
	random := rand.New(rand.NewPCG(1, 2))
	run := storetest.Harbour("port", 60, 25)
	grid := geo.NewGrid(geo.Frame{X0: -1234.56, Y0: 78.9, DX: 7.3, DY: 9.1, NX: 257, NY: 130}, 0)
	for k := range grid.Values {
		if grid.Values[k] = random.Float32(); random.IntN(8) == 0 {
			grid.Values[k] = float32(math.NaN())
		}
	}
	run.Inputs.Terrain = grid
	stored := publish(t, s, run)
	points := []orb.Point{{math.NaN(), 0}, {math.Inf(1), 100}, grid.Bound().Min, grid.Bound().Max, grid.Centre(127, 127), grid.Centre(256, 129)}
	for range 50000 {
		points = append(points, orb.Point{grid.X0 + grid.DX*(259*random.Float64()-1), grid.Y0 + grid.DY*(132*random.Float64()-1)})
	}
	raster, _ := stored.Raster("", store.Terrain)
	values, err := s.Sample(t.Context(), stored, []store.Raster{raster}, points)
	must(t, err)
	for k, p := range points {
		if want, ok := grid.Sample(p); ok && values[0][k] != want || !ok && !math.IsNaN(values[0][k]) {
			t.Fatalf("at %v: got %v, want %v (%t)", p, values[0][k], want, ok)
		}
	}
}

func TestAssetQueries(t *testing.T) {
	s := storetest.Open(t)
	run := publish(t, s, storetest.Harbour("taveuni", 180, -16.8))
	box := func(west, east float64) *orb.Bound {
		return &orb.Bound{Min: orb.Point{west, -17}, Max: orb.Point{east, -16}}
	}
	for _, c := range []struct {
		query store.AssetQuery
		want  []string
		total int
	}{
		{store.AssetQuery{}, []string{"Q1", "D1", "B1"}, 3},
		{store.AssetQuery{Sort: "-risk"}, []string{"B1", "D1", "Q1"}, 3},
		{store.AssetQuery{Sort: "id", Page: store.Page{Limit: 1, Offset: 1}}, []string{"D1"}, 3},
		{store.AssetQuery{Page: store.Page{Offset: 9}}, nil, 3},
		{store.AssetQuery{Risks: []string{"high", "low"}, Kinds: []string{"quay"}}, []string{"Q1"}, 1},
		{store.AssetQuery{Text: "DOLPH"}, []string{"D1"}, 1},
		{store.AssetQuery{Text: "%"}, nil, 0},
		{store.AssetQuery{Bound: box(-179.999, -179)}, []string{"B1"}, 1},
		{store.AssetQuery{Bound: box(179.9, -179.999)}, []string{"Q1", "D1"}, 2},
	} {
		assets, total, err := s.Assets(t.Context(), run, c.query)
		must(t, err)
		var ids []string
		for _, a := range assets {
			ids = append(ids, a.ID)
		}
		if !slices.Equal(ids, c.want) || total != c.total {
			t.Errorf("%+v gives %v of %d, not %v of %d", c.query, ids, total, c.want, c.total)
		}
	}
}
