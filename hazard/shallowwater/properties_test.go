package shallowwater

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/valid"
)

var allEdges = []Edge{West, East, South, North}

func bell(x, y, radius float64) float64 { return math.Exp(-(x*x + y*y) / (radius * radius)) }

// roughCoast returns three nested grids of a seeded coast with islands, steps and holes in the data.
// No two grids agree on the ground.
func roughCoast(seed uint64, hump float64) *Model {
	random := rand.New(rand.NewPCG(seed, 1))
	outer := geo.Frame{DX: 90, DY: 80, NX: 60 + random.IntN(20), NY: 66 + random.IntN(9)}
	middle := Nest(outer, 25, 20, 24, 24, 2+random.IntN(2))
	m := &Model{SeaLevel: 0.37, Duration: 400, Open: allEdges, Gauges: []orb.Point{{3000, 2400}},
		Barriers: []Barrier{{orb.LineString{{2500, 1000}, {2900, 2500}}, 1.5}}}
	for _, f := range []geo.Frame{outer, middle, Nest(middle, 12, 11, 20, 22, 2+random.IntN(4))} {
		m.Grids = append(m.Grids, Grid{
			Bed: surface(f, func(x, y float64) float64 {
				if random.IntN(500) == 0 && math.Abs(x-3000) > 100 {
					return math.NaN()
				}
				return (x-3300)/100 + 4*math.Sin(x/170)*math.Cos(y/230) + zeroUnless(y > 2700 && x > 2800, 5) + random.Float64()
			}),
			Surface: surface(f, func(x, y float64) float64 {
				return 0.37 + hump*bell(x-1300, y-2400, 700)
			}),
			Roughness: surface(f, func(_, _ float64) float64 { return 0.02 + 0.02*random.Float64() }),
		})
	}
	return m
}

func TestStillWaterOnRoughTerrainStaysStillAndIsSkipped(t *testing.T) {
	for seed := range uint64(5) {
		m := roughCoast(seed, 0)
		r, _ := simulate(t, m)
		var cells int64
		for _, e := range r.Grids {
			cells += int64(len(e.Speed.Values))
			if slices.ContainsFunc(e.Speed.Values, func(v float32) bool { return v > 0 }) {
				t.Errorf("seed %d: still water moved", seed)
			}
		}
		if r.CellUpdates > 2*cells {
			t.Errorf("seed %d: %d updates of %d still cells", seed, r.CellUpdates, cells)
		}
	}
}

func TestAFloodOnRoughNestedGridsKeepsItsWaterAndDiesAway(t *testing.T) {
	for seed := range uint64(3) {
		m := roughCoast(seed, 12)
		m.Duration = 2000
		r, final := simulate(t, m)
		for k, e := range r.Grids {
			fastest := slices.Max(slices.DeleteFunc(e.Speed.Values, raster.Missing))
			if fastest > 15 || fastest < 1 {
				t.Errorf("seed %d: the fastest flow on grid %d is %g m/s", seed, k, fastest)
			}
		}
		if slices.ContainsFunc(final.Values, func(depth float32) bool { return depth < 0 }) {
			t.Errorf("seed %d: a depth is negative", seed)
		}
		if late := r.Gauges[0].Elevations[len(r.Gauges[0].Elevations)-1] - 0.37; abs(late) > 0.3 {
			t.Errorf("seed %d: the sea is still %g m out", seed, late)
		}
	}
}

func TestEveryKernelAndThreadCountGivesTheSameNumbers(t *testing.T) {
	if len(kernels) > 1 && multiplyAdd(1+0x1p-13, 1-0x1p-13, -1) != 0 {
		t.Skip("skipped: this build fuses multiplications with additions, which the vector kernels do not")
	}
	coast := roughCoast(7, 8)
	coast.Duration = 150
	wide := geo.Frame{DX: 0.001, DY: 0.001, Y0: 40, NX: 1100, NY: 70}
	ocean := &Model{Geographic: true, Duration: 12, Open: allEdges, Grids: []Grid{{
		Bed: geo.NewGrid(wide, -1000), Manning: 0.025, Uplift: surface(wide, func(x, y float64) float64 { return math.Sin(90*x) * math.Cos(70*y) }),
	}}}
	for _, m := range []*Model{coast, ocean} {
		want, err := run(t.Context(), m, Options{Threads: 1}, kernels[len(kernels)-1])
		if err != nil {
			t.Fatal(err)
		}
		for n, k := range kernels[:max(len(kernels)-1, 1)] {
			got, err := run(t.Context(), m, Options{Threads: 2 + 3*n}, k)
			if err != nil {
				t.Fatal(err)
			}
			if got.Volume != want.Volume || !slices.EqualFunc(got.Grids, want.Grids, sameExtremes) {
				t.Errorf("%s on %d threads differs from the portable kernel on one", k.name, 2+3*n)
			}
		}
	}
}

//go:noinline
func multiplyAdd(a, b, c float32) float32 { return a*b + c }

func sameExtremes(a, b Extremes) bool {
	same := func(a, b *geo.Grid) bool {
		return slices.EqualFunc(a.Values, b.Values, func(x, y float32) bool { return x == y || raster.Missing(x) && raster.Missing(y) })
	}
	return same(a.Depth, b.Depth) && same(a.Speed, b.Speed) && same(a.MomentumFlux, b.MomentumFlux) && same(a.Trough, b.Trough) && same(a.Arrival, b.Arrival)
}

func TestSkippingBlocksChangesNothing(t *testing.T) {
	f := geo.Frame{DX: 10, DY: 10, NX: 200, NY: 200}
	m := &Model{Duration: 40, Grids: []Grid{{Bed: geo.NewGrid(f, -30), Surface: surface(f, func(x, y float64) float64 {
		return zeroUnless(math.Hypot(x-700, y-900) < 100, 1)
	})}}}
	var results [2]*Result
	for k := range results {
		s := newSolver(m, 1, kernels[0])
		s.stopped = t.Context().Err
		for root := s.meshes[0]; root.time < m.Duration; {
			for b := range root.all[:k*len(root.all)] {
				root.all[b].stirred[1] = true
			}
			if err := root.advance(m.Duration); err != nil {
				t.Fatal(err)
			}
		}
		results[k] = s.result(0, 0)
	}
	if !sameExtremes(results[0].Grids[0], results[1].Grids[0]) || results[0].CellUpdates > results[1].CellUpdates*3/4 {
		t.Errorf("%d updates differ from all %d, or save too little", results[0].CellUpdates, results[1].CellUpdates)
	}
}

// The oracle is one grid as fine as the finest nest.
func TestNestsPassAWaveInAndOut(t *testing.T) {
	grid := func(f geo.Frame) Grid {
		return Grid{Bed: surface(f, func(x, y float64) float64 {
			return -40 + 45*bell(x-6000, y-4500, 900)
		}), Surface: surface(f, func(x, y float64) float64 {
			return bell(x-2000, y-3500, 900)
		})}
	}
	outer := geo.Frame{DX: 100, DY: 100, NX: 100, NY: 90}
	gauges := []orb.Point{{5400, 4500}, {6600, 4900}, {3500, 4500}, {8500, 5000}}
	fine, _ := simulate(t, &Model{Duration: 450, Gauges: gauges, Grids: []Grid{grid(Nest(outer, 0, 0, 100, 90, 3))}})
	nested, _ := simulate(t, &Model{Duration: 450, Gauges: gauges, Grids: []Grid{grid(outer), grid(Nest(outer, 45, 30, 30, 30, 3))}})
	for k, want := range fine.Gauges {
		near(t, "the crest", nested.Gauges[k].Max, want.Max, 0.03)
		near(t, "the trough", nested.Gauges[k].Min, want.Min, 0.05)
	}
}

// With no friction, at the longest step and from the shortest waves, seams and open edges must add no energy.
func TestNoiseDoesNotGrowAtSeamsOrEdges(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, c := range []struct {
		ratio     int
		dy, rough float64
		open      []Edge
	}{{2, 100, 0, nil}, {3, 100, 0, allEdges}, {3, 60, 60, nil}, {5, 100, 30, nil}} {
		outer := geo.Frame{DX: 100, DY: c.dy, NX: 14, NY: 13}
		m := &Model{Duration: 6000, Open: c.open, Gauges: []orb.Point{{250, 5.5 * c.dy}, {650, 5.5 * c.dy}}}
		for _, f := range []geo.Frame{outer, Nest(outer, 3, 3, 8, 7, c.ratio)} {
			m.Grids = append(m.Grids, Grid{
				Bed:     surface(f, func(_, _ float64) float64 { return c.rough*random.Float64() - 100 }),
				Surface: surface(f, func(x, _ float64) float64 { return 0.01 * (random.Float64() - 0.5 + math.Cos(x/446)) }),
			})
		}
		r, _ := simulate(t, m)
		for _, g := range r.Gauges {
			late := g.Elevations[len(g.Elevations)*9/10:]
			if slices.Max(late)-slices.Min(late) > 0.015 {
				t.Errorf("%+v: waves of 0.02 m are still %g m", c, slices.Max(late)-slices.Min(late))
			}
		}
	}
}

func TestAMeasuredWaveSetsTheLevelAtTheEdgeAndStaysBounded(t *testing.T) {
	m := roughCoast(2, 0)
	m.Grids, m.Open, m.Duration, m.Gauges = m.Grids[:1], nil, 20000, []orb.Point{{45, 2400}}
	m.Wave = &Wave{Edge: West, Measured: true}
	for s := 0.0; s <= m.Duration; s += 20 {
		m.Wave.Times, m.Wave.Heights = append(m.Wave.Times, s), append(m.Wave.Heights, math.Sin(s/400))
	}
	r, _ := simulate(t, m)
	near(t, "the crest at the edge", r.Gauges[0].Max-m.SeaLevel, 1, 0.1)
	if fastest := slices.Max(slices.DeleteFunc(r.Grids[0].Speed.Values, raster.Missing)); fastest > 4 {
		t.Errorf("a slow wave of 1 m drives %g m/s", fastest)
	}
}

func TestSubsidenceLetsTheSeaOntoLowLand(t *testing.T) {
	f := channel(0, 4000, 200)
	r, final := simulate(t, &Model{Duration: 6000, Open: []Edge{West}, Grids: []Grid{{Manning: 0.025,
		Bed: surface(f, func(x, _ float64) float64 { return (x - 3000) / 200 }), Uplift: geo.NewGrid(f, -1),
	}}})
	near(t, "the depth on land that stood 0.45 m high", final.At(154, 0), 0.55, 0.05)
	if sea, land := r.Grids[0].Arrival.At(100, 0), r.Grids[0].Arrival.At(154, 0); !(sea > 100 && land > sea) || !math.IsNaN(r.Grids[0].Arrival.At(199, 0)) {
		t.Errorf("the sea rose at %g s and reached the land at %g s", sea, land)
	}
}

func TestTheSpeedCapIsReported(t *testing.T) {
	f := channel(-5000, 5000, 200)
	r, _ := simulate(t, &Model{Duration: 30, Grids: []Grid{{Bed: geo.NewGrid(f, 0), Surface: surface(f, func(x, _ float64) float64 { return zeroUnless(x < 0, 200) })}}})
	if r.SpeedCap == nil || math.Abs(r.SpeedCap.Near[0]) > 1000 {
		t.Errorf("a 200 m dam broke at 88 m/s, and the report is %v", r.SpeedCap)
	}
}

func TestARunStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(ctx, roughCoast(1, 1), Options{Observe: func(float64, func(orb.Point) (float64, float64)) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBadModelsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Model){
		"duration_s":      func(m *Model) { m.Duration = 0 },
		"gauges.0":        func(m *Model) { m.Gauges[0][0] = -5 },
		"no-data value":   func(m *Model) { m.Grids[0].Bed.Values[3] = -99999 },
		"by 2 to 5":       func(m *Model) { m.Grids[1] = Grid{Bed: geo.NewGrid(Nest(m.Grids[0].Bed.Frame, 20, 20, 30, 30, 6), -1)} },
		"of the edge":     func(m *Model) { m.Grids[2] = Grid{Bed: geo.NewGrid(Nest(m.Grids[1].Bed.Frame, 3, 12, 9, 9, 2), -1)} },
		"that increase":   func(m *Model) { m.Wave = &Wave{Edge: West, Times: []float64{1, 1}, Heights: []float64{0, 0}} },
		`mean "west"`:     func(m *Model) { m.Open = []Edge{"wets"} },
		"at least one":    func(m *Model) { m.Grids = nil },
		"the bed's frame": func(m *Model) { m.Grids[0].Uplift = m.Grids[1].Bed },
	} {
		m := roughCoast(1, 0)
		spoil(m)
		if _, err := Run(t.Context(), m, Options{}); !valid.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want a problem with %q, got %v", want, err)
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	f := geo.Frame{DX: 10, DY: 10, NX: 1000, NY: 1000}
	m := &Model{Duration: 1e6, Grids: []Grid{{Bed: geo.NewGrid(f, -50), Manning: 0.025,
		Surface: surface(f, func(x, y float64) float64 { return math.Sin(x/300) * math.Cos(y/200) })}}}
	for _, k := range kernels {
		b.Run(k.name, func(b *testing.B) {
			s := newSolver(m, 1, k)
			s.stopped, s.updates = b.Context().Err, 0
			for b.Loop() {
				if err := s.meshes[0].advance(m.Duration); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(s.updates)/b.Elapsed().Seconds()/1e6, "Mcells/s")
		})
	}
}
