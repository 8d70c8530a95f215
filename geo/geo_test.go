package geo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/geo"
)

func gridOf(n int, value func(x, y float64) float64) *geo.Grid {
	g := geo.NewGrid(geo.Frame{X0: -float64(n) / 2, Y0: -float64(n) / 2, DX: 1, DY: 1, NX: n, NY: n}, 0)
	for k := range g.Values {
		p := g.Centre(k%n, k/n)
		g.Values[k] = float32(value(p[0], p[1]))
	}
	return g
}

func TestProjectionMatchesPROJ(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, p := range []geo.Projection{{Lon: 60.6, Lat: 25.3}, {Lon: 179.9, Lat: -16.8}, {Lon: -150, Lat: 70}} {
		var places []orb.Point
		var input strings.Builder
		for range 20 {
			place := orb.Point{p.Lon + 4*r.Float64() - 2, p.Lat + 4*r.Float64() - 2}
			places = append(places, place)
			fmt.Fprintf(&input, "%.12f %.12f\n", math.Remainder(place[0], 360), place[1])
		}
		cmd := exec.Command("gdaltransform", "-s_srs", "EPSG:4326", "-t_srs", p.Proj4(), "-output_xy")
		cmd.Stdin = strings.NewReader(input.String())
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		answers := strings.NewReader(string(out))
		for _, place := range places {
			var want orb.Point
			if _, err := fmt.Fscan(answers, &want[0], &want[1]); err != nil {
				t.Fatal(err)
			}
			if got := p.Forward(place); planar.Distance(got, want) > 0.002 {
				t.Errorf("%v from %v: got %v, want %v", place, p, got, want)
			}
			if back := p.Inverse(want); planar.Distance(back, place) > 5e-8 {
				t.Errorf("%v from %v comes back as %v", place, p, back)
			}
		}
	}
}

func TestSampleIsExactOnAPlaneAndKnowsNothingOffTheData(t *testing.T) {
	g := gridOf(10, func(x, y float64) float64 { return 2*x - 3*y })
	if got, ok := g.Sample(orb.Point{1.3, -2.1}); !ok || math.Abs(got-8.9) > 1e-9 {
		t.Errorf("got %g, %v, want 8.9", got, ok)
	}
	g.Values[0] = float32(math.NaN())
	for _, p := range []orb.Point{{-4.9, -4.9}, {5.01, 0}, {math.NaN(), 0}} {
		if _, ok := g.Sample(p); ok {
			t.Errorf("%v has a value", p)
		}
	}
}

func TestAboveGivesAnAnnulusItsArea(t *testing.T) {
	polygons := gridOf(100, func(x, y float64) float64 { return -math.Abs(math.Hypot(x, y) - 30) }).Above(-10)
	if len(polygons) != 1 || len(polygons[0]) != 2 {
		t.Fatalf("want one polygon with one hole, got %d polygons", len(polygons))
	}
	if got, want := planar.Area(polygons), math.Pi*(40*40-20*20); math.Abs(got/want-1) > 0.001 {
		t.Errorf("area %g, want %g", got, want)
	}
}

func TestAboveHoldsJustTheHighCells(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 50 {
		g := gridOf(12, func(_, _ float64) float64 { return []float64{0, 1, 2, 3, math.NaN()}[r.IntN(5)] })
		polygons := g.Above(1)
		for k, v := range g.Values {
			if planar.MultiPolygonContains(polygons, g.Centre(k%12, k/12)) != (v > 1) {
				t.Fatalf("cell %d of value %g is on the wrong side", k, v)
			}
		}
	}
}

func TestNormalsOfAShorelinePointInland(t *testing.T) {
	for bearing := 0.0; bearing < 360; bearing += 25 {
		east, north := math.Sincos(bearing * math.Pi / 180)
		ground := gridOf(40, func(x, y float64) float64 { return x*east + y*north - 0.2 })
		lines := ground.Freeboard(0, ground.Sea(0)).Contours(0)
		if len(lines) != 1 || planar.Length(lines) < 38 {
			t.Fatalf("bearing %g: %d lines, %g long", bearing, len(lines), planar.Length(lines))
		}
		for _, n := range geo.Normals(lines[0], 1, 5) {
			if math.Abs(math.Remainder(n.Bearing-bearing, 360)) > 0.5 {
				t.Fatalf("normal %g, want %g", n.Bearing, bearing)
			}
		}
	}
}

func TestAHollowIsNotSea(t *testing.T) {
	ground := gridOf(40, func(x, y float64) float64 { return min(x+10, math.Hypot(x-10, y)-4) })
	ground.Values[21*40+30] = float32(math.NaN()) // nor does a gap in its bed make it one
	sea := ground.Sea(0)
	if !sea[20*40+2] || sea[20*40+30] {
		t.Errorf("the coast is sea: %v; the hollow is sea: %v", sea[20*40+2], sea[20*40+30])
	}
}
