package shallowwater

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

func surface(f geo.Frame, height func(x, y float64) float64) *geo.Grid {
	g := geo.NewGrid(f, 0)
	for k := range g.Values {
		p := f.Centre(k%f.NX, k/f.NX)
		g.Values[k] = float32(height(p[0], p[1]))
	}
	return g
}

// channel is one cell wide.
func channel(from, to float64, cells int) geo.Frame {
	return geo.Frame{X0: from, Y0: -1e6, DX: (to - from) / float64(cells), DY: 2e6, NX: cells, NY: 1}
}

// simulate returns a model's result, and the final depths on its outermost frame.
func simulate(t *testing.T, m *Model) (*Result, *geo.Grid) {
	t.Helper()
	var final *geo.Grid
	r, err := Run(t.Context(), m, Options{Observe: func(time float64, water func(orb.Point) (float64, float64)) {
		if time == m.Duration {
			final = surface(m.Grids[0].Bed.Frame, func(x, y float64) float64 {
				_, depth := water(orb.Point{x, y})
				return depth
			})
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if change := r.Volume.RelativeChange(); !(math.Abs(change) < 1e-5) {
		t.Errorf("the volume changed by %g", change)
	}
	return r, final
}

// misfit returns the L1 error, as a share of the exact values.
func misfit(got, want *geo.Grid) float64 {
	var wrong, all float64
	for k, v := range want.Values {
		wrong, all = wrong+math.Abs(float64(got.Values[k]-v)), all+math.Abs(float64(v))
	}
	return wrong / all
}

func near(t *testing.T, name string, got, want, share float64) {
	t.Helper()
	t.Logf("%s is %.5g, want %.5g", name, got, want)
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %.5g, want %.5g within %g %%", name, got, want, 100*share)
	}
}

// stoker returns the depth at x/t after a dam breaks (Stoker 1957; Ritter 1892 on a dry bed), and the
// depth and speed behind the bore.
func stoker(deep, shallow float64) (depth func(speed float64) float64, middle, flow float64) {
	c, front := math.Sqrt(gravity*deep), math.Inf(1)
	if shallow > 0 {
		low, high := shallow, deep
		for range 60 {
			middle = (low + high) / 2
			if 2*(c-math.Sqrt(gravity*middle)) > (middle-shallow)*math.Sqrt(gravity/2*(1/middle+1/shallow)) {
				low = middle
			} else {
				high = middle
			}
		}
	}
	flow = 2 * (c - math.Sqrt(gravity*middle))
	if shallow > 0 {
		front = flow * middle / (middle - shallow)
	}
	return func(speed float64) float64 {
		if speed > front {
			return shallow
		}
		return min(max(math.Pow(max(2*c-speed, 0), 2)/(9*gravity), middle), deep)
	}, middle, flow
}

func TestDamBreakFollowsStokerAndRitter(t *testing.T) {
	for _, shallow := range []float64{0, 0.1, 1, 5, 8} {
		for _, f := range []geo.Frame{channel(-500, 500, 400), {X0: -500, DX: 2.5, DY: 2.5, NX: 400, NY: 3}} {
			exact, middle, flow := stoker(10, shallow)
			r, got := simulate(t, &Model{Duration: 20, Grids: []Grid{{Bed: geo.NewGrid(f, 0), Surface: surface(f, func(x, _ float64) float64 {
				return exact(math.Copysign(1e9, x))
			})}}})
			wrong := misfit(got, surface(f, func(x, _ float64) float64 { return exact(x / 20) }))
			t.Logf("onto %g m: L1 error %.4f, %d steps", shallow, wrong, r.Steps)
			if wrong > 0.01 || r.SpeedCap != nil {
				t.Errorf("onto %g m: the depths err by %.3f, and the cap is %v", shallow, wrong, r.SpeedCap)
			}
			if shallow >= 1 {
				near(t, "the bore's height", r.Grids[0].Depth.At(260, 0), middle, 0.03)
				near(t, "the speed behind the bore", r.Grids[0].Speed.At(260, 0), flow, 0.1)
			}
		}
	}
}

func TestABoreAndADryFrontCrossANest(t *testing.T) {
	outer := geo.Frame{X0: -600, DX: 5, DY: 5, NX: 260, NY: 16}
	for _, shallow := range []float64{0, 2} {
		exact, _, _ := stoker(10, shallow)
		m := &Model{Duration: 30, Gauges: []orb.Point{{100, 40}, {220, 40}}}
		for _, f := range []geo.Frame{outer, Nest(outer, 130, 2, 20, 12, 3)} {
			m.Grids = append(m.Grids, Grid{Bed: geo.NewGrid(f, 0), Surface: surface(f, func(x, _ float64) float64 { return exact(math.Copysign(1e9, x)) })})
		}
		r, _ := simulate(t, m)
		for _, g := range r.Gauges {
			near(t, "the last depth", float64(g.Depths[len(g.Depths)-1]), exact(g.Position[0]/30), 0.02)
			near(t, "the greatest depth", g.Max, exact(g.Position[0]/30), 0.03)
		}
	}
}

// Thacker 1981: a plane surface circles in a paraboloid for ever.
func TestOscillatingBowlFollowsThacker(t *testing.T) {
	const depth, radius, offset = 10.0, 1000.0, 300.0
	omega := math.Sqrt(2*gravity*depth) / radius
	bed := func(x, y float64) float64 { return depth * ((x*x+y*y)/(radius*radius) - 1) }
	level := func(x, y, t float64) float64 {
		return offset * depth / (radius * radius) * (2*x*math.Cos(omega*t) + 2*y*math.Sin(omega*t) - offset)
	}
	f := geo.Frame{X0: -1500, Y0: -1500, DX: 20, DY: 20, NX: 150, NY: 150}
	duration := 2.25 * 2 * math.Pi / omega
	_, got := simulate(t, &Model{Duration: duration, Grids: []Grid{{
		Bed: surface(f, bed), Surface: surface(f, func(x, y float64) float64 { return level(x, y, 0) }), North: geo.NewGrid(f, offset*omega),
	}}})
	wrong := misfit(got, surface(f, func(x, y float64) float64 { return max(level(x, y, duration)-bed(x, y), 0) }))
	t.Logf("the L1 error is %.4f", wrong)
	if wrong > 0.03 {
		t.Errorf("after 2¼ turns the depths err by %.3f", wrong)
	}
}

// A simple wave keeps its height along each characteristic, x = x₀ + (3c − 2c₀) t, until it breaks.
func TestASteepeningWaveConvergesAtSecondOrder(t *testing.T) {
	const duration = 25
	start := func(x float64) float64 { return 10 + 2*math.Exp(-x*x/(200*200)) }
	celerity := func(depth float64) float64 { return math.Sqrt(gravity * depth) }
	var errors []float64
	for _, cells := range []int{200, 400, 800} {
		f := channel(-1000, 1400, cells)
		_, got := simulate(t, &Model{Duration: duration, SeaLevel: 10, Grids: []Grid{{
			Bed: geo.NewGrid(f, 0), Surface: surface(f, func(x, _ float64) float64 { return start(x) }),
			East: surface(f, func(x, _ float64) float64 { return 2 * (celerity(start(x)) - celerity(10)) }),
		}}})
		errors = append(errors, misfit(got, surface(f, func(x, _ float64) float64 {
			from := x
			for range 60 {
				from = x - (3*celerity(start(from))-2*celerity(10))*duration
			}
			return start(from)
		})))
	}
	if order := math.Log2(errors[0]/errors[2]) / 2; order < 1.8 {
		t.Errorf("the errors %v fall at order %.2f", errors, order)
	}
}

// Linear theory: the wave keeps its height and travels at √(g h).
func TestACentimetreCrossesTheDeepOcean(t *testing.T) {
	f := channel(0, 2000e3, 1000)
	wave := &Wave{Edge: West}
	for s := 0.0; s <= 1200; s += 5 {
		wave.Times, wave.Heights = append(wave.Times, s), append(wave.Heights, 0.01*math.Pow(math.Sin(math.Pi*s/1200), 2))
	}
	r, final := simulate(t, &Model{Duration: 12000, SeaLevel: 1.3, Wave: wave, Open: []Edge{East}, Gauges: []orb.Point{{1500e3, 0}},
		Grids: []Grid{{Bed: geo.NewGrid(f, -4998.7), Manning: 0.025}}})
	near(t, "the height", r.Gauges[0].Max-1.3, 0.01, 0.005)
	near(t, "the time", r.Gauges[0].MaxTime, 600+1500e3/math.Sqrt(gravity*5000), 0.002)
	near(t, "the final depth", final.At(500, 0), 5000, 1e-7)
	if echo := 1.3 - r.Gauges[0].Min; echo > 2e-4 {
		t.Errorf("the open edge sent back %g m", echo)
	}
}

// Manning: far from its ends, a sheet of water on a slope settles at u = h^⅔ √S / n.
func TestASheetOnASlopeFollowsManning(t *testing.T) {
	f := channel(0, 20000, 2000)
	for _, depth := range []float64{0.3, 2} {
		r, _ := simulate(t, &Model{Duration: 600, SeaLevel: -20, Gauges: []orb.Point{{10000, 0}}, Grids: []Grid{{
			Bed: surface(f, func(x, _ float64) float64 { return -0.002 * x }), Surface: surface(f, func(x, _ float64) float64 { return depth - 0.002*x }),
			Roughness: geo.NewGrid(f, 0.04),
		}}})
		near(t, "the speed", r.Gauges[0].MaxSpeed, math.Pow(depth, 2.0/3)*math.Sqrt(0.002)/0.04, 0.005)
	}
}

// On a sphere a small wave from a point spreads alike in all directions, and at √(g h) along great circles.
func TestWavesOnASphereFollowGreatCircles(t *testing.T) {
	f := geo.Frame{X0: -20, Y0: 38, DX: 0.2, DY: 0.125, NX: 200, NY: 192}
	distance := func(lon, lat float64) float64 {
		return earthRadius * math.Acos(math.Sin(50*degree)*math.Sin(lat*degree)+math.Cos(50*degree)*math.Cos(lat*degree)*math.Cos(lon*degree))
	}
	gauges := []orb.Point{{0, 59}, {0, 41}, {13.9, 49.17}}
	r, _ := simulate(t, &Model{Geographic: true, Duration: 5600, Gauges: gauges, Grids: []Grid{{
		Bed: geo.NewGrid(f, -4000), Surface: surface(f, func(x, y float64) float64 { return math.Exp(-math.Pow(distance(x, y)/100e3, 2)) }),
	}}})
	for k, g := range r.Gauges {
		near(t, "the height", g.Max, r.Gauges[0].Max, 0.015)
		// The crest of a Gaussian hump's ring leads by 0.39 of its radius.
		near(t, "the time", g.MaxTime, (distance(gauges[k][0], gauges[k][1])-39e3)/math.Sqrt(gravity*4000), 0.01)
	}
}

// Code 859, eq. 5-2: q = C ⅔ √(2g) H^1.5 with C = 0.611 + 0.08 H/H_B.
func TestABarrierBlocksBelowItsCrestAndIsAWeirAbove(t *testing.T) {
	f := geo.Frame{X0: -2000, DX: 10, DY: 10, NX: 400, NY: 4}
	passed := func(line orb.LineString, level float64) float64 {
		_, final := simulate(t, &Model{Duration: 100, Barriers: []Barrier{{line, 2}}, Grids: []Grid{{
			Bed: geo.NewGrid(f, -10), Surface: surface(f, func(x, y float64) float64 {
				return zeroUnless(x < mix(line[0][0], line[1][0], (y+5)/50)-1e-3, level)
			}),
		}}})
		var volume float64
		for i := 205; i < f.NX; i++ {
			volume += (final.At(i, 1) - 10) * f.DX
		}
		return volume / 100
	}
	if q := passed(orb.LineString{{-27, -5}, {31, 45}}, 1.9); q != 0 {
		t.Errorf("%g m²/s passed below the crest of a slanting barrier", q)
	}
	q := passed(orb.LineString{{0, -5}, {0, 45}}, 3)
	head := 1 - q/math.Sqrt(gravity*13) // the pool draws down
	near(t, "the discharge", q, (0.611+0.08*head/12)*2/3*math.Sqrt(2*gravity)*math.Pow(head, 1.5), 0.25)
}

func TestAQuayFaceKeepsTheTimeStep(t *testing.T) {
	f := channel(0, 3000, 600)
	wave := &Wave{Edge: West, Times: []float64{0, 60, 180, 240}, Heights: []float64{0, 2.5, -2.5, 0}}
	r, _ := simulate(t, &Model{Duration: 900, Wave: wave, Grids: []Grid{{Manning: 0.025, Bed: surface(f, func(x, _ float64) float64 {
		return -15 + zeroUnless(x > 2500, 18+(x-2500)*0.005)
	})}}})
	still := 900 * math.Sqrt(gravity*15) / f.DX / courant
	if r.Grids[0].Depth.At(505, 0) < 0.5 || float64(r.Steps) > 1.3*still || r.SpeedCap != nil {
		t.Errorf("flooding the quay %g m deep took %d steps, against %.0f at rest; cap %v", r.Grids[0].Depth.At(505, 0), r.Steps, still, r.SpeedCap)
	}
}

func TestApproximateRoots(t *testing.T) {
	for x := 1e-6; x < 1e4; x *= 1.01 {
		if wrong := float64(inverseCubeRoot(float32(x)))*math.Cbrt(x) - 1; math.Abs(wrong) > 0.002 {
			t.Fatalf("the inverse cube root of %g errs by %g", x, wrong)
		}
		if wrong := float64(roughRoot(float32(x)))/math.Sqrt(x) - 1; math.Abs(wrong) > 0.04 {
			t.Fatalf("the root of %g errs by %g", x, wrong)
		}
	}
}
