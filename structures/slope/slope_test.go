package slope

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func critical(t testing.TB, s *Slope, search Search) Slip {
	t.Helper()
	slip, err := s.Critical(search)
	if err != nil {
		t.Fatal(err)
	}
	return slip
}

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.5g, want %.5g", name, got, want)
	}
}

func acads1c() *Slope {
	return &Slope{Base: 20, Layers: []Layer{
		{Top: Line{{0, 25}, {30, 25}, {50, 35}, {90, 35}}, Material: Material{0, 38, 19.5, 0}},
		{Top: Line{{0, 25}, {30, 25}, {50, 29}, {54, 31}, {90, 31}}, Material: Material{5.3, 23, 19.5, 0}},
		{Top: Line{{0, 25}, {30, 25}, {40, 27}, {52, 24}, {90, 24}}, Material: Material{7.2, 20, 19.5, 0}},
	}}
}

func uniform(surface Line, base float64, m Material) *Slope {
	return &Slope{Base: base, Layers: []Layer{{Top: surface, Material: m}}}
}

func TestPublishedSlopes(t *testing.T) {
	submerged := uniform(Line{{0, 4.572}, {9.144, 4.572}, {32.004, 13.716}, {42.672, 13.716}}, 0, Material{4.788, 20, 20.107, 0})
	submerged.SeaLevel, submerged.WaterUnitWeight = new(22.86), new(9.802)
	for _, c := range []struct {
		name     string
		slope    *Slope
		kh, want float64
	}{
		// Slide2's results by Bishop's method.
		{"ACADS 1a", uniform(Line{{20, 25}, {30, 25}, {50, 35}, {70, 35}}, 20, Material{3, 19.6, 20, 0}), 0, 0.987},
		{"ACADS 1c", acads1c(), 0, 1.405},
		{"ACADS 1d", acads1c(), 0.15, 1.016},
		{"Duncan and Wright's submerged slope", submerged, 0, 1.603},
		// Taylor's stability numbers for φ = 0: γH/c is 3.83 for a vertical cut, and 5.24 at 60°.
		{"vertical cut", uniform(Line{{-20, 0}, {0, 0}, {0, 10}, {30, 10}}, 0, Material{50, 0, 20, 0}), 0, 3.83 * 50 / 200},
		{"60° cut", uniform(Line{{-20, 0}, {0, 0}, {5.7735, 10}, {40, 10}}, 0, Material{50, 0, 20, 0}), 0, 5.24 * 50 / 200},
	} {
		near(t, c.name, critical(t, c.slope, Search{Method: Bishop, Kh: c.kh}).FactorOfSafety, c.want, 0.01)
	}
}

// With no least depth, submerged stone fails as an infinite slope, whose inertia is γsat/γ′ times greater.
func TestLooseStoneFailsAsAnInfiniteSlope(t *testing.T) {
	s := uniform(Line{{-20, 0}, {0, 0}, {20, 10}, {40, 10}}, -10, Material{0, 40, 20, 0})
	s.SeaLevel = new(20.0)
	phi, beta := 40*math.Pi/180, math.Atan(0.5)
	for _, method := range []Method{Ordinary, Bishop} {
		near(t, string(method), critical(t, s, Search{Method: method, Kh: 0.1}).FactorOfSafety, math.Tan(phi)/math.Tan(beta+math.Atan(0.2)), 0.002)
	}
	yield, _, _ := s.Yield(Search{})
	near(t, "yield", yield, math.Tan(phi-beta)/2, 0.005)
	// An upward kv of 0.1 takes a fifth of the buoyant weight.
	near(t, "with kv", critical(t, s, Search{Method: Bishop, Kh: 0.1, Kv: 0.1}).FactorOfSafety, math.Tan(phi)/math.Tan(beta+math.Atan(0.25)), 0.002)
}

// Fellenius's circle under a strip on clay gives N_c = 5.52.
func TestStripLoadOnClay(t *testing.T) {
	s := uniform(Line{{-40, 0}, {40, 0}}, -30, Material{20, 0, 18, 0})
	s.Loads = []Load{{0, 10, 100}}
	near(t, "N_c", critical(t, s, Search{Method: Bishop, Thrust: &Thrust{At: [2]float64{10, 0}}}).FactorOfSafety*100/20, 5.52, 0.005)
}

// randomMound is stone on a sea bed that may hold a layer of clay.
func randomMound(r *rand.Rand) *Slope {
	height, front, back := 8+12*r.Float64(), 1.5+1.5*r.Float64(), 1.5+1.5*r.Float64()
	reach, clayTop := 60+200*r.Float64(), -6*r.Float64()
	return &Slope{Base: -25, SeaLevel: new(0.7 * height), LeastSlipDepth: 1 + 2*r.Float64(), Layers: []Layer{
		{Top: Line{{-reach - 20, 0}, {-4 - front*height, 0}, {-4, height}, {4, height}, {4 + back*height, 0}, {reach + 20, 0}}, Material: Material{0, 38 + 7*r.Float64(), 17, 20}},
		{Top: Line{{-1, 0}, {1, 0}}, Material: Material{5 * r.Float64(), 30 + 10*r.Float64(), 19, 0}},
		{Top: Line{{-1, clayTop}, {1, clayTop}}, Material: Material{25 + 80*r.Float64(), 0, 17, 0}},
		{Top: Line{{-1, clayTop - 1 - 6*r.Float64()}, {1, clayTop - 4}}, Material: Material{10, 38, 20, 0}},
	}}
}

func TestSearchIsNoWorseThanManyRandomCircles(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for i := range 12 {
		s, search := randomMound(r), Search{Method: Bishop, Kh: 0.15 * r.Float64()}
		g, f, least := newGround(s, search), newFamily(s, search), math.Inf(1)
		for range 6000 {
			from := f.along[1] - 50 + r.Float64()*(f.along[2]-f.along[1]+50)
			if c, ok := f.circle([3]float64{max(0, from), from + r.Float64()*(f.along[4]-from), r.Float64()}, nil); ok {
				least = min(least, g.cut(c, finalSlices).safety(Bishop, shaking{kh: search.Kh}))
			}
		}
		if found := critical(t, s, search).FactorOfSafety; found > least*1.005 {
			t.Errorf("mound %d: the search finds %.4f, but a random circle has %.4f", i, found, least)
		}
	}
}

func TestProperties(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 20 {
		s, search := randomMound(r), Search{Method: []Method{Bishop, Ordinary}[r.IntN(2)], Towards: Left, Kh: 0.1 * r.Float64()}
		slip := critical(t, s, search)
		mirror := critical(t, s.mirrored(), Search{Method: search.Method, Towards: Right, Kh: search.Kh})
		near(t, "mirrored", mirror.FactorOfSafety, slip.FactorOfSafety, 1e-9)
		near(t, "mirrored centre", -mirror.Centre[0], slip.Centre[0], 1e-9)

		depth := 0.0
		for x := slip.Ends[0][0]; x < slip.Ends[1][0]; x += 0.01 {
			depth = max(depth, s.Layers[0].Top.At(x)-slip.Centre[1]+math.Sqrt(max(0, slip.Radius*slip.Radius-(x-slip.Centre[0])*(x-slip.Centre[0]))))
		}
		if depth < s.LeastSlipDepth-0.02 {
			t.Errorf("the circle is %.3f m deep, less than %.3f", depth, s.LeastSlipDepth)
		}
		if yield, _, _ := s.Yield(search); yield > 0 {
			near(t, "at the yield", critical(t, s, Search{Method: Bishop, Kh: yield}).FactorOfSafety, 1, 0.01)
		}
		if harder := critical(t, s, Search{Method: search.Method, Kh: search.Kh + 0.02}); harder.FactorOfSafety > slip.FactorOfSafety {
			t.Errorf("more shaking raises the factor from %.4f to %.4f", slip.FactorOfSafety, harder.FactorOfSafety)
		}
		weak := &s.Layers[r.IntN(4)]
		weak.Friction, weak.Cohesion = 0.9*weak.Friction, 0.8*weak.Cohesion
		if weaker := critical(t, s, search); weaker.FactorOfSafety > slip.FactorOfSafety*1.003 {
			t.Errorf("weaker soil raises the factor from %.4f to %.4f", slip.FactorOfSafety, weaker.FactorOfSafety)
		}
	}
}

func TestValidateNamesEachKey(t *testing.T) {
	s := uniform(Line{{0, 0}, {10, 5}, {5, 5}}, -5, Material{0, 35, 9, 0})
	s.SeaLevel = new(2.0)
	for _, key := range []string{"layers.0.top.2:", "layers.0.saturated_unit_weight_kn_m3:"} {
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), key) {
			t.Errorf("no problem at %s in %v", key, err)
		}
	}
}

func BenchmarkCircleSearch(b *testing.B) {
	for b.Loop() {
		critical(b, acads1c(), Search{Method: Bishop, Kh: 0.15})
	}
}
