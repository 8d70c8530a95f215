package slope

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

const radians = math.Pi / 180

func acads3a() *Slope {
	clay := Material{28.5, 20, 18.84, 0}
	return &Slope{Base: 20, SeaLevel: new(26.5), Layers: []Layer{
		{Top: Line{{20, 27.75}, {43, 27.75}, {67.5, 40}, {84, 40}}, Material: clay},
		{Top: Line{{20, 27}, {84, 27}}, Material: Material{0, 10, 18.84, 0}},
		{Top: Line{{20, 26.5}, {84, 26.5}}, Material: clay},
	}}
}

func along(s *Slope, path Line, search Search) Slip {
	return s.Recheck(Slip{Points: path}, search)
}

// The references are the ACADS referees' (Giam and Donald 1989), and Taylor's numbers for φ = 0. A free
// search may undercut a reference a little, since it tries more surfaces, but may not read safer.
func TestSpencerOnPublishedSlopes(t *testing.T) {
	for _, c := range []struct {
		name     string
		slope    *Slope
		kh, want float64
	}{
		{"ACADS 1a", uniform(Line{{20, 25}, {30, 25}, {50, 35}, {70, 35}}, 20, Material{3, 19.6, 20, 0}), 0, 1.00},
		{"ACADS 1c", acads1c(), 0, 1.39},
		{"ACADS 1d", acads1c(), 0.15, 1.00},
		{"ACADS 3a", acads3a(), 0, 1.26},
		{"vertical cut", uniform(Line{{-20, 0}, {0, 0}, {0, 10}, {30, 10}}, 0, Material{50, 0, 20, 0}), 0, 3.83 * 50 / 200},
		{"60° cut", uniform(Line{{-20, 0}, {0, 0}, {5.7735, 10}, {40, 10}}, 0, Material{50, 0, 20, 0}), 0, 5.24 * 50 / 200},
	} {
		if got := critical(t, c.slope, Search{Method: Spencer, Kh: c.kh}).FactorOfSafety; got > 1.002*c.want || got < 0.96*c.want {
			t.Errorf("%s = %.4f, want %.4f or up to 4 %% less", c.name, got, c.want)
		}
	}
}

// ACADS 3b gives the surface through the seam, for which Slide2's factor by Spencer's method is 1.277.
func TestSpencerOnAGivenSurface(t *testing.T) {
	slip := along(acads3a(), Line{{41.85, 27.75}, {44, 26.5001}, {63.5, 26.9999}, {73.31, 40}}, Search{})
	near(t, "ACADS 3b", slip.FactorOfSafety, 1.277, 0.01)
}

// The oracle is the statics of the whole mass. Each slice's normal force comes from its own balance, and the
// forces and moments of all the slices must then cancel.
func TestSpencerIsInEquilibrium(t *testing.T) {
	const kh = 0.1
	slip := critical(t, acads3a(), Search{Method: Spencer, Kh: kh})
	s, lambda, f := acads3a(), slip.atFactor.lambda, slip.FactorOfSafety
	var fx, fy, moment, total, shear float64
	width := (slip.Ends[1][0] - slip.Ends[0][0]) / 2e4
	for x := slip.Ends[0][0] + width/2; x < slip.Ends[1][0]; x += width {
		y, top, soil := slip.Points.At(x), s.Layers[0].Top.At(x), s.Layers[0].Material
		if y < 27 {
			soil = s.Layers[1].Material
		}
		sin, cos := math.Sincos(math.Atan((slip.Points.At(x+1e-7) - y) / 1e-7))
		w, c, tanPhi := 18.84*(top-y)*width, soil.Cohesion*width/cos/f, math.Tan(soil.Friction*radians)/f
		n := (w*(1-lambda*kh) - c*(sin-lambda*cos)) / (cos + lambda*sin + tanPhi*(sin-lambda*cos))
		bx, by := (c+n*tanPhi)*cos-n*sin, (c+n*tanPhi)*sin+n*cos
		fx, fy, total, shear = fx+bx-kh*w, fy+by-w, total+w, shear+c+n*tanPhi
		moment += (x-55)*(by-w) - (y-30)*bx + ((y+top)/2-30)*kh*w
	}
	if limit := 5e-4 * total; slip.Unbalanced || math.Abs(fx) > limit || math.Abs(fy) > limit || math.Abs(moment) > 10*limit {
		t.Errorf("of a weight of %.0f, forces of %.2f and %.2f and a moment of %.2f are left", total, fx, fy, moment)
	}
	near(t, "shear", slip.Driving, shear, 0.002)
}

// On a plane the forces between slices cancel, which leaves Culmann's wedge.
func TestSpencerOnAPlanarWedge(t *testing.T) {
	s := uniform(Line{{-20, 0}, {0, 0}, {10, 10}, {40, 10}}, 0, Material{10, 25, 20, 0})
	sin, cos := math.Sincos(math.Atan(0.5))
	weight, cohesion, tanPhi := 20*50.0, 10*math.Hypot(20, 10), math.Tan(25*radians)
	slip := along(s, Line{{0, 0}, {20, 10}}, Search{Kh: 0.1})
	near(t, "factor", slip.FactorOfSafety, (cohesion+weight*(cos-0.1*sin)*tanPhi)/(weight*(sin+0.1*cos)), 1e-4)
	near(t, "yield", slip.Yield(1, 1), (cohesion+weight*(cos*tanPhi-sin))/(weight*(cos+sin*tanPhi)), 1e-4)
	resisting, driving := slip.Limit(0.8, 0.5, 0.2)
	near(t, "weakened", resisting/driving, (0.5*cohesion+weight*(cos-0.2*sin)*0.8*tanPhi)/(weight*(sin+0.2*cos)), 1e-4)
}

// With a piezometric line at the surface, an infinite slope has (cos²β − γw/γ) tan φ / (sin β cos β).
func TestWaterTable(t *testing.T) {
	s := uniform(Line{{-20, 0}, {0, 0}, {40, 10}, {60, 10}}, -5, Material{0, 35, 20, 0})
	sin, cos := math.Sincos(math.Atan(0.25))
	tanPhi := math.Tan(35 * radians)
	near(t, "dry", critical(t, s, Search{Method: Spencer}).FactorOfSafety, tanPhi/0.25, 0.002)
	s.WaterTable = Line{{-20, 0}, {0, 0}, {40, 10}, {60, 10}}
	wet := (cos*cos - 0.5) * tanPhi / (sin * cos)
	near(t, "wet", critical(t, s, Search{Method: Spencer}).FactorOfSafety, wet, 0.01)
	near(t, "mirrored", critical(t, s.mirrored(), Search{Method: Bishop, Towards: Right}).FactorOfSafety, wet, 0.01)
	s.WaterTable = Line{{0, 30}, {1, 30}}
	near(t, "above the surface", critical(t, s, Search{Method: Spencer}).FactorOfSafety, wet, 0.01)
}

// Under a strip on clay, N_c lies between Rankine's lower bound of 4 and the 5.52 of Fellenius's circle.
// Prandtl's surface has 5.14, which parallel forces between slices undercut by 5 %.
func TestSpencerUnderAStrip(t *testing.T) {
	s := uniform(Line{{-40, 0}, {40, 0}}, -30, Material{20, 0, 18, 0})
	s.Loads = []Load{{0, 10, 100}}
	if nc := critical(t, s, Search{Method: Spencer}).FactorOfSafety * 5; nc < 3.99 || nc > 5.53 {
		t.Errorf("N_c = %.3f", nc)
	}
	prandtl := Line{{-10, 0}}
	for angle := -45.0; angle <= 45; angle += 5 {
		prandtl = append(prandtl, [2]float64{5 * math.Sqrt2 * math.Sin(angle*radians), -5 * math.Sqrt2 * math.Cos(angle*radians)})
	}
	near(t, "Prandtl's surface", along(s, append(prandtl, [2]float64{10, 0}), Search{}).FactorOfSafety*5, 5.14, 0.06)
}

// Level ground slides on a band when kh times its saturated weight reaches the band's strength.
func TestResidualStrengthGrowsWithStress(t *testing.T) {
	s := uniform(Line{{-5000, 0}, {5000, 0}}, -6, Material{0, 35, 20, 0})
	s.SeaLevel = new(5.0)
	for _, c := range []struct {
		band Band
		want float64
	}{
		{Band{Top: -2, Bottom: -4, StrengthRatio: 0.2}, 0.2 * 10 / 20},
		{Band{Top: -2, Bottom: -4, Strength: 10, StrengthRatio: 0.01}, 10.0 / (20 * 4)},
		{Band{Top: 0, Bottom: -6, Strength: 100}, math.Tan(35*radians) * 10 / 20}, // no more than the sand had
	} {
		yield, _, err := s.Yield(Search{Method: Spencer, Liquefied: []Band{c.band}})
		if err != nil {
			t.Fatal(err)
		}
		near(t, "yield", yield, c.want, 0.02)
	}
}

// The oracle is the best of some wedges drawn by hand along a seam, which dips, sags or has a hump.
func TestAThinSeamIsFound(t *testing.T) {
	for name, bottom := range map[string]Line{
		"level": {{-60, -3}, {60, -3}}, "dipping": {{-60, -9}, {60, 2}},
		"sagging": {{-60, -2}, {0, -2}, {8, -4}, {20, -2}}, "humped": {{-60, -4}, {0, -4}, {8, -2.5}, {20, -4}},
	} {
		top := slices.Clone(bottom)
		for i := range top {
			top[i][1] += 0.02
		}
		firm := Material{30, 30, 20, 0}
		s := &Slope{Base: -20, Layers: []Layer{
			{Top: Line{{-60, 0}, {0, 0}, {20, 10}, {60, 10}}, Material: firm}, {Top: top, Material: Material{0, 5, 20, 0}}, {Top: bottom, Material: firm},
		}}
		drawn := math.Inf(1)
		for _, head := range []float64{12, 16, 20} {
			path := Line{{-8, 0}}
			for _, x := range []float64{-2, 0, 8, head} {
				path = append(path, [2]float64{x, bottom.At(x) + 0.01})
			}
			drawn = min(drawn, along(s, append(path, [2]float64{head + 10, 10}), Search{}).FactorOfSafety)
		}
		slip := critical(t, s, Search{Method: Spencer})
		if circle, _ := slip.Circle(); slip.FactorOfSafety > drawn || drawn > 0.9*circle.FactorOfSafety {
			t.Errorf("%s: the search finds %.3f, a drawn wedge has %.3f, and the circle %.3f", name, slip.FactorOfSafety, drawn, circle.FactorOfSafety)
		}
	}
}

func TestSpencerPassesUnderAWall(t *testing.T) {
	s := uniform(Line{{-60, 0}, {0, 0}, {0, 10}, {60, 10}}, -15, Material{0, 35, 20, 0})
	s.SeaLevel = new(7.0)
	search := Search{Method: Spencer, Under: [][2]float64{{0, -1}, {8, -1}}}
	slip := critical(t, s, search)
	for _, p := range search.Under {
		if slip.Points.At(p[0]) > p[1]+0.01 {
			t.Errorf("the surface %v is above %v", slip.Points, p)
		}
	}
	search.Residual = &Residual{Level: 9}
	if wetter := critical(t, s, search); wetter.FactorOfSafety > 0.95*slip.FactorOfSafety {
		t.Errorf("residual water takes the factor from %.3f to %.3f", slip.FactorOfSafety, wetter.FactorOfSafety)
	}
}

// A block on a level seam slides when the thrust on it reaches its friction.
func TestSpencerTakesAThrust(t *testing.T) {
	s := uniform(Line{{-40, 0}, {40, 0}}, -30, Material{0, 30, 18, 0})
	s.Loads = []Load{{0, 10, 100}}
	slip := along(s, Line{{0, 0}, {0.01, -0.001}, {9.99, -0.001}, {10, 0}}, Search{Thrust: &Thrust{At: [2]float64{10, 0}, Force: 400}})
	near(t, "factor", slip.FactorOfSafety, 1000*math.Tan(30*radians)/400, 0.005)
}

func TestSpencerProperties(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(rt, "seed"), 1))
		s, search := randomMound(r), Search{Method: Spencer, Towards: []Direction{Left, Right}[r.IntN(2)], Kh: 0.1 * r.Float64(), Cracks: r.IntN(2) == 0}
		slip := critical(t, s, search)
		if circle, _ := slip.Circle(); slip.FactorOfSafety > circle.FactorOfSafety {
			rt.Errorf("the factor is %.4f, above the circle's %.4f", slip.FactorOfSafety, circle.FactorOfSafety)
		}
		if again := s.Recheck(slip, search); math.Abs(again.FactorOfSafety/slip.FactorOfSafety-1) > 1e-3 {
			rt.Errorf("the same surface has %.4f and then %.4f", slip.FactorOfSafety, again.FactorOfSafety)
		}
		depth := 0.0
		for x := slip.Ends[0][0]; x < slip.Ends[1][0]; x += 0.02 {
			if depth = max(depth, s.Layers[0].Top.At(x)-slip.Points.At(x)); slip.Points.At(x) < s.Base {
				rt.Fatalf("the surface %v enters the base", slip.Points)
			}
		}
		if depth < s.LeastSlipDepth-0.05 {
			rt.Errorf("the surface is %.3f m deep, less than %.3f", depth, s.LeastSlipDepth)
		}
		switch r.IntN(3) {
		case 0:
			if search.Kh, _, _ = s.Yield(search); search.Kh > 0 {
				if at := critical(t, s, search).FactorOfSafety; math.Abs(at-1) > 0.015 {
					rt.Errorf("the factor is %.4f at the yield", at)
				}
			}
			return
		case 1:
			search.Kh += 0.01
		default:
			weak := &s.Layers[r.IntN(4)]
			weak.Friction, weak.Cohesion = 0.9*weak.Friction, 0.8*weak.Cohesion
		}
		if worse := critical(t, s, search); worse.FactorOfSafety > 1.005*slip.FactorOfSafety {
			rt.Errorf("a change for the worse raises the factor from %.4f to %.4f", slip.FactorOfSafety, worse.FactorOfSafety)
		}
	})
}

func BenchmarkSpencerSearch(b *testing.B) {
	for b.Loop() {
		critical(b, acads3a(), Search{Method: Spencer, Kh: 0.1})
	}
}
