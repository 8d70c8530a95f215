package evacuation

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/testenv"
)

// plain returns level road, of cells 10 m wide, with no safe ground.
func plain(nx, ny int) Terrain {
	frame := geo.Frame{DX: 10, DY: 10, NX: nx, NY: ny}
	return Terrain{Ground: geo.NewGrid(frame, 0), Cover: geo.NewGrid(frame, 1), Safe: make([]bool, nx*ny)}
}

func (t Terrain) each(visit func(k int, p orb.Point)) {
	for k := range t.Safe {
		visit(k, t.Ground.Centre(k%t.Ground.NX, k/t.Ground.NX))
	}
}

// beach is a plain that is safe north of a line, and that the water covers at one time.
func beach(nx, ny int, safeFrom, arrival float64) Terrain {
	t := plain(nx, ny)
	t.Arrival = geo.NewGrid(t.Ground.Frame, arrival)
	t.each(func(k int, p orb.Point) {
		if t.Safe[k] = p[1] > safeFrom; t.Safe[k] {
			t.Arrival.Values[k] = float32(math.NaN())
		}
	})
	return t
}

// tobler is the closed form: the time over a distance on one slope.
func tobler(distance, slope, speed float64) float64 {
	return distance / (speed * math.Exp(-3.5*math.Abs(slope+0.05)))
}

func TestTimeOnAPlaneMatchesTheClosedFormInEveryDirection(t *testing.T) {
	for _, plane := range []struct{ slope, bearing, share float64 }{{0, 0, 1}, {0.02, 17, 0.91}, {0.05, 100, 0.56}, {0.06, 230, 1}} {
		terrain, centre := plain(121, 121), orb.Point{605, 605}
		sin, cos := math.Sincos(plane.bearing * math.Pi / 180)
		height := func(p orb.Point) float64 { return plane.slope * (p[0]*sin + p[1]*cos) }
		terrain.each(func(k int, p orb.Point) {
			terrain.Ground.Values[k], terrain.Cover.Values[k] = float32(height(p)), float32(plane.share)
		})
		times, _ := NewNetwork(terrain, []Refuge{{At: centre}}).Times(1.1)
		worst := 0.0
		terrain.each(func(k int, p orb.Point) {
			if d := math.Hypot(p[0]-centre[0], p[1]-centre[1]); d > 0 {
				want := tobler(d, (height(centre)-height(p))/d, 1.1*plane.share)
				worst = max(worst, math.Abs(float64(times.Values[k])/want-1))
			}
		})
		t.Logf("slope %g: worst error %.1f %%", plane.slope, 100*worst)
		if !(worst <= 0.03) {
			t.Errorf("slope %g: the time errs by %.1f %%, want 3 %% at most", plane.slope, 100*worst)
		}
	}
}

func TestMarginIsTheArrivalLessDelayWalkAndClimb(t *testing.T) {
	from, w := orb.Point{105, 5}, Walker{Speed: 1.1, Delay: 600}
	for name, c := range map[string]struct {
		refuges []Refuge
		want    float64
		to      int
	}{
		"dry ground":           {nil, 1500 - 600 - tobler(1000, 0, 1.1), DryGround},
		"a refuge":             {[]Refuge{{At: orb.Point{105, 305}, Climb: 60}}, 1500 - 600 - tobler(300, 0, 1.1) - 60, 0},
		"too long to climb":    {[]Refuge{{At: orb.Point{105, 305}, Climb: 900}}, 1500 - 600 - tobler(1000, 0, 1.1), DryGround},
		"a refuge off the map": {[]Refuge{{At: orb.Point{-900, 5}}}, 1500 - 600 - tobler(1000, 0, 1.1), DryGround},
	} {
		n := NewNetwork(beach(21, 110, 1000, 1500), c.refuges)
		route, err := n.Route(from, w)
		if err != nil || route.Refuge != c.to || math.Abs(*route.Margin-c.want) > 0.1 {
			t.Fatalf("%s: got %+v, %v; want a margin of %.1f s", name, route, err, c.want)
		}
		if got := n.Margins(w).At(10, 0); math.Abs(got-c.want) > 0.1 {
			t.Errorf("%s: the map's margin is %.1f s, want %.1f", name, got, c.want)
		}
	}
}

func TestRouteStaysAheadOfTheWater(t *testing.T) {
	// A gully floods early across the direct way, and leaves a gap in the east.
	terrain := beach(60, 60, 500, 5000)
	gully := orb.Bound{Min: orb.Point{0, 300}, Max: orb.Point{450, 310}}
	terrain.each(func(k int, p orb.Point) {
		if gully.Contains(p) {
			terrain.Arrival.Values[k] = 200
		}
	})
	n, from := NewNetwork(terrain, nil), orb.Point{55, 5}
	slow, _ := n.Route(from, Walker{Speed: 1})
	if around := tobler(math.Hypot(400, 300)+200, 0, 1); *slow.Margin < 0 || slow.Walk < around || slow.Walk > 1.06*around {
		t.Errorf("a slow walker takes %.0f s with a margin of %.0f s; want about %.0f s around the gully", slow.Walk, *slow.Margin, around)
	}
	fast, _ := n.Route(from, Walker{Speed: 3})
	if direct := tobler(500, 0, 3); *fast.Margin < 0 || math.Abs(fast.Walk-direct) > 1 {
		t.Errorf("a runner takes %.0f s; want %.0f s straight across", fast.Walk, direct)
	}
	if late, _ := n.Route(from, Walker{Speed: 1, Delay: 4900}); *late.Margin >= 0 {
		t.Errorf("a late walker has a margin of %.0f s", *late.Margin)
	}
}

func TestNoMoveCrossesAChannelOneCellWide(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		slope, gap := rapid.Float64Range(-1, 1).Draw(t, "slope"), rapid.SampledFrom([]float64{0, math.NaN()}).Draw(t, "cover")
		terrain := beach(20, 50, 450, 5000)
		for i := range 20 {
			terrain.Cover.Values[(22+int(slope*float64(i)))*20+i] = float32(gap)
		}
		if route, err := NewNetwork(terrain, nil).Route(orb.Point{55, 5}, Walker{Speed: 1}); !errors.Is(err, ErrNoRoute) {
			t.Fatalf("got %+v, %v", route, err)
		}
	})
}

// The forward search for one route and the backward one for the map are separate code.
func TestRoutesAgreeWithTheMaps(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		terrain := beach(12, 12, 110, 0)
		terrain.each(func(k int, _ orb.Point) {
			terrain.Ground.Values[k] = rapid.Float32Range(0, 2).Draw(t, "z")
			terrain.Cover.Values[k] = rapid.SampledFrom([]float32{1, 1, 1, 0.91, 0.56, 0}).Draw(t, "cover")
			if !terrain.Safe[k] {
				terrain.Arrival.Values[k] = 400 - rapid.Float32Range(0, 350).Draw(t, "early")
			}
		})
		n, w := NewNetwork(terrain, []Refuge{{At: orb.Point{16, 17}, Climb: 40}}), Walker{Speed: 1.1, Delay: 20}
		times, _ := n.Times(w.Speed)
		margins := n.Margins(w)
		terrain.each(func(k int, p orb.Point) {
			if terrain.Safe[k] || terrain.Cover.Values[k] == 0 {
				return
			}
			route, err := n.Route(p, w)
			least, margin := float64(times.Values[k]), float64(margins.Values[k])
			switch {
			case (err != nil) != math.IsNaN(least):
				t.Fatalf("%v: the route gives %v and the map %g s", p, err, least)
			case err != nil || math.Abs(margin) < 0.01:
			case (*route.Margin >= 0) != (margin >= 0) || *route.Margin > margin+0.01 || route.Walk+route.Climb < least-0.01:
				t.Fatalf("%v: the route takes %g s with a margin of %g; the maps give %g and %g", p, route.Walk+route.Climb, *route.Margin, least, margin)
			}
		})
	})
}

func TestNearestListsDestinationsByTime(t *testing.T) {
	n := NewNetwork(beach(21, 60, 500, 1500), []Refuge{{At: orb.Point{105, 205}, Climb: 600}, {At: orb.Point{105, 305}}})
	routes, err := n.Nearest(orb.Point{105, 5}, Walker{Speed: 1}, 5)
	if err != nil || len(routes) != 3 || routes[0].Refuge != 1 || routes[1].Refuge != DryGround || routes[2].Refuge != 0 {
		t.Fatalf("got %+v, %v", routes, err)
	}
	if _, err := n.Nearest(orb.Point{-5, 5}, Walker{Speed: 1}, 5); !errors.Is(err, ErrNotAssessed) {
		t.Errorf("off the terrain: got %v", err)
	}
}

// BenchmarkCells maps a beach 3 km deep at two cell sizes, one with ten times the cells of the other.
func BenchmarkCells(b *testing.B) {
	for _, side := range []int{316, 1000} {
		b.Run(fmt.Sprint(side*side), func(b *testing.B) {
			terrain := beach(side, side, 9.5*float64(side), 1e5)
			terrain.each(func(k int, p orb.Point) {
				terrain.Ground.Values[k] = float32(p[1]/200 + math.Sin(p[0]/90)*math.Sin(p[1]/70))
			})
			for b.Loop() {
				n := NewNetwork(terrain, nil)
				n.Times(1.1)
				n.Margins(Walker{Speed: 1.1})
			}
		})
	}
}
