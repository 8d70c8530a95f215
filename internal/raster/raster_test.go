package raster

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomShape(r *rand.Rand) Shape { return Shape{1 + r.IntN(25), 1 + r.IntN(25)} }

func TestNearestMatchesExhaustiveSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		s, density := randomShape(r), math.Pow(r.Float64(), 4)
		mask := s.Mask(func(int) bool { return r.Float64() < density })
		distance := func(a, b int) float64 { return math.Hypot(float64(a%s.NX-b%s.NX), float64(a/s.NX-b/s.NX)) }
		for k, n := range s.Nearest(mask) {
			want, got := math.Inf(1), math.Inf(1)
			for m, in := range mask {
				if in {
					want = min(want, distance(k, m))
				}
			}
			if n >= 0 && mask[n] {
				got = distance(k, int(n))
			}
			if got != want && math.Abs(got-want) > 1e-9 {
				t.Fatalf("%v, cell %d: nearest is %g away, want %g", s, k, got, want)
			}
		}
	}
}

func TestEnvelopeIsNowhereBelowItsValues(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		s := randomShape(r)
		values := make([]float32, s.NX*s.NY)
		for k := range values {
			if values[k] = float32(math.Pow(r.NormFloat64(), 3)); r.IntN(4) == 0 {
				values[k] = NoData
			}
		}
		for k, v := range s.Envelope(values, 1+r.IntN(4)) {
			if Missing(v) != Missing(values[k]) || v < values[k]-1e-4 {
				t.Fatalf("%v, cell %d: envelope %g of %g", s, k, v, values[k])
			}
		}
	}
}

func TestEnvelopeLeavesAPlaneAlone(t *testing.T) {
	s := Shape{41, 41}
	values := make([]float32, s.NX*s.NY)
	for k := range values {
		values[k] = 0.3*float32(k%s.NX) - 0.1*float32(k/s.NX)
	}
	if middle := len(values) / 2; math.Abs(float64(s.Envelope(values, 2)[middle]-values[middle])) > 1e-4 {
		t.Errorf("got %g, want %g", s.Envelope(values, 2)[middle], values[middle])
	}
}

func TestSpreadKeepsToItsDomainAndRings(t *testing.T) {
	s := Shape{6, 1}
	for _, c := range []struct {
		domain        []bool
		rings, filled int
	}{{nil, 2, 3}, {nil, Everywhere, 6}, {[]bool{true, true, false, true, true, true}, Everywhere, 2}} {
		values := []float32{7, NoData, NoData, NoData, NoData, NoData}
		s.Spread(values, c.domain, c.rings)
		for k, v := range values {
			if (v == 7) != (k < c.filled) {
				t.Errorf("%+v gave %v", c, values)
			}
		}
	}
}

func TestCloseFillsANarrowTroughInASlope(t *testing.T) {
	values := []float32{NoData, NoData, 1, 2, 3, -4, 5, 6, NoData, NoData}
	Shape{len(values), 1}.Close(values, 1)
	if want := []float32{1, 2, 3, 3, 5, 6}; !slices.Equal(values[2:8], want) || !Missing(values[1]) {
		t.Errorf("got %v, want %v", values, want)
	}
}
