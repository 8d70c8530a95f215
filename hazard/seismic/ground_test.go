package seismic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

var (
	sandstone = &Rock{Velocity: 800, UnitWeight: 22, Damping: 1}
	stiff     = Column{WaterTable: 2, Rock: sandstone, Layers: []Layer{{Thickness: 8, UnitWeight: 20, Velocity: 260}, {Thickness: 8, UnitWeight: 20, Velocity: 480, Plasticity: 20}}}
	soft      = Column{Rock: sandstone, Layers: []Layer{{Thickness: 12, UnitWeight: 17, Velocity: 160, Plasticity: 30}}}

	matched = sync.OnceValue(func() []Record {
		records := make([]Record, 3)
		for i := range records {
			records[i] = Synthetic(uint64(i), 1280, 12)
			records[i].Name = fmt.Sprint("r", i)
		}
		return records
	})
)

// numbers lists all that a surface gives a structure.
func numbers(s Surface) []float64 {
	kh, _ := s.Kh(14, 0.1)
	all := []float64{s.PGA, s.PGV, kh}
	for _, point := range s.Spectrum {
		all = append(all, point[1])
	}
	return all
}

func TestFewBoringsShakeMoreThanTheirClassAllowsFor(t *testing.T) {
	const borings = 60
	random, suite, above := rand.New(rand.NewPCG(2800, 1)), NewSuite(matched(), 0.2, 7), 0
	for range borings {
		c, velocity := Column{WaterTable: 3, Rock: &Rock{Velocity: 800 + 700*random.Float64(), UnitWeight: 22, Damping: 1}}, 120*math.Exp(1.7*random.Float64())
		for range 1 + random.IntN(3) {
			c.Layers = append(c.Layers, Layer{Thickness: 3 + 12*random.Float64(), UnitWeight: 19, Velocity: velocity, Plasticity: 20 * float64(random.IntN(2))})
			velocity = min(750, velocity*(1+0.4*random.Float64()))
		}
		class := ClassOf(c.Vs30())
		if NewGround(class, c).Shake(0.1, suite).PGA > NewGround(class, Column{}).Shake(0.1, suite).UpperPGA {
			above++
		}
	}
	if share := float64(above) / borings; share > 0.16 || share == 0 {
		t.Errorf("%d of %d borings pass the 84th percentile", above, borings)
	}
}

func TestACopyOfARecordIsNotAnother(t *testing.T) {
	first := matched()[0]
	copyOf := func(name string, change func(r *Record)) Record {
		r := first.ScaledTo(0.11)
		r.Name = name
		change(&r)
		return r
	}
	distinct, warnings := Distinct(append(slices.Clone(matched()),
		copyOf("scaled", func(*Record) {}),
		copyOf("negated", func(r *Record) { *r = r.ScaledTo(-0.4) }),
		copyOf("backwards", func(r *Record) { slices.Reverse(r.Acceleration) }),
		copyOf("delayed and cut", func(r *Record) { r.Acceleration = append(make([]float64, 37), r.Acceleration[:1000]...) }),
		copyOf("stretched", func(r *Record) { r.Step *= 1.01 }),
		copyOf("resampled", func(r *Record) {
			r.Step, r.Acceleration = first.Step/2, []float64{first.Acceleration[0]}
			for i, a := range first.Acceleration[1:] {
				r.Acceleration = append(r.Acceleration, (first.Acceleration[i]+a)/2, a)
			}
		}),
	))
	if len(distinct) != 3 || len(warnings) != 6 || !strings.Contains(warnings[1], "negated repeats record r0") {
		t.Errorf("%d distinct, with the warnings %q", len(distinct), warnings)
	}
}

func TestASuiteMustSuitItsEarthquake(t *testing.T) {
	for want, suite := range map[string]Suite{
		"":                 NewSuite(matched(), 0.3, 7.5),
		"no records":       NewSuite(nil, 0.3, 7.5),
		"fewer than three": NewSuite(matched()[:2], 0.3, 7.5),
		"spectrum":         NewSuite([]Record{sine(0.1, 3, 20), sine(0.1, 4, 20), sine(0.1, 5, 20)}, 0.3, 7.5),
		"about 114 s":      NewSuite(matched(), 0.3, 9), // 10^(0.432·9 − 1.83)
	} {
		if !strings.Contains(suite.Doubt, want) || want == "" && suite.Doubt != "" {
			t.Errorf("the doubt is %q, want %q", suite.Doubt, want)
		}
	}
}

// The oracle is an analysis at the PGA itself.
func TestTheLadderFollowsTheAnalysis(t *testing.T) {
	ground, suite := NewGround(SoilIII, stiff), NewSuite(matched(), 0.3, 7)
	for _, bedrock := range []float64{0.01, 0.14, 0.25, 0.3} {
		s := ground.Shake(bedrock, suite)
		_, coefficients := s.Kh(14, 0.1)
		for i, motion := range s.Motions() {
			direct := respond(t, stiff, matched()[i].ScaledTo(bedrock)).Surface
			near(t, "the PGA", s.PGAs[i], direct.PGA(), 0.1)
			near(t, "the motion's peak", motion.PGA(), direct.PGA(), 0.1)
			near(t, "kh", coefficients[i].Kh, KhFromRecord(direct, stiff.Behind(14), 0.1).Kh, 0.03)
		}
		if s.Doubt != "" || len(coefficients) != 3 || s.PGA != slices.Max(s.PGAs) {
			t.Errorf("at %g g: %g of %v, in doubt as %q", bedrock, s.PGA, s.PGAs, s.Doubt)
		}
	}
}

func TestStrongerBedrockNeverShakesLess(t *testing.T) {
	grounds := []*Ground{
		NewGround(SoilIII, stiff), NewGround(SoilIV, soft), NewGround(SoilIII, Column{Layers: stiff.Layers}),
		NewGround(SoilIV, Column{}), NewGround(SoilI, Column{Rock: sandstone}),
	}
	suites := []Suite{NewSuite(matched(), 0.3, 7), NewSuite(matched()[:1], 0.3, 7), NewSuite(nil, 0.3, 7)}
	testenv.Property(t, func(t *rapid.T) {
		ground, suite := grounds[rapid.IntRange(0, len(grounds)-1).Draw(t, "ground")], suites[rapid.IntRange(0, 2).Draw(t, "suite")]
		pga := rapid.OneOf(rapid.Float64Range(0.005, 0.6), rapid.SampledFrom(rungPGAs[:8])).Draw(t, "pga")
		weak, strong := ground.Shake(pga, suite), ground.Shake(pga*rapid.Float64Range(1.005, 1.3).Draw(t, "more"), suite)
		more := numbers(strong)
		for i, less := range numbers(weak) {
			if !(more[i] >= less*(1-1e-12)) {
				t.Fatalf("number %d fell from %g to %g", i, less, more[i])
			}
		}
		yield, stronger := weak.PGA*rapid.Float64Range(0.05, 0.9).Draw(t, "yield"), strong.Motions()
		for i, motion := range weak.Motions() {
			if from, to := motion.slip(yield), stronger[i].slip(yield); to < from {
				t.Fatalf("the slip under record %d fell from %g to %g", i, from, to)
			}
		}
		if weak.Doubt != "" && strong.Doubt == "" {
			t.Fatal("the doubt is gone")
		}
	})
}

func TestAResponseInDoubtKeepsItsMotions(t *testing.T) {
	ground, suite := NewGround(SoilIV, soft), NewSuite(matched(), 0.3, 7)
	trusted, doubted := ground.Shake(0.1, suite), ground.Shake(0.6, suite)
	if trusted.Doubt != "" || !strings.Contains(doubted.Doubt, "past the 1 %") {
		t.Fatalf("the doubts are %q and %q", trusted.Doubt, doubted.Doubt)
	}
	near(t, "the motion's growth past the last trusted rung", ground.Shake(1.2, suite).Motions()[0].PGA()/doubted.Motions()[0].PGA(), 2, 1e-9)
}

func TestLessDataNeverShakesLess(t *testing.T) {
	suite, none := NewSuite(matched(), 0.3, 7.5), NewSuite(nil, 0.3, 7.5)
	unmeasured := stiff
	unmeasured.Layers = []Layer{{Thickness: 8, UnitWeight: 20}, stiff.Layers[1]}
	whole := NewGround(SoilIII, stiff)
	for _, bedrock := range []float64{0.1, 0.3} {
		complete := numbers(whole.Shake(bedrock, suite))
		for name, s := range map[string]Surface{
			"no records":        whole.Shake(bedrock, none),
			"fewer than three":  whole.Shake(bedrock, NewSuite(matched()[:1], 0.3, 7.5)),
			"rock":              NewGround(SoilIII, Column{Layers: stiff.Layers, WaterTable: 2}).Shake(bedrock, suite),
			"give its rock":     NewGround(SoilIII, Column{Layers: []Layer{{Thickness: 2, UnitWeight: 20, Velocity: 260}}, WaterTable: 2}).Shake(bedrock, suite),
			"layer 1 has no sh": NewGround(SoilII, unmeasured).Shake(bedrock, suite),
		} {
			for i, value := range numbers(s) {
				if value < complete[i] || !strings.Contains(s.Doubt, name) {
					t.Errorf("%s at %g g: number %d is %g, against %g; the doubt is %q", name, bedrock, i, value, complete[i], s.Doubt)
				}
			}
		}
	}
}

// A pulse of height A and length t slides a block of yield k by A t² (A − k)/2k.
func TestSlipUnderAPulse(t *testing.T) {
	pulse := sampled(3, 0.0005, func(t float64) float64 {
		if t < 0.5 {
			return -0.4
		}
		return 0
	})
	near(t, "the slip", pulse.slip(0.1), 0.4*0.25*0.3/0.2, 0.002)
	near(t, "the factor that covers three times the pulse", pulse.covering(pulse.ScaledTo(1.2)), 3, 0.011)
}

func TestSilenceDoesNotLengthenARecord(t *testing.T) {
	near(t, "a steady wave's strong shaking", sine(0.1, 3, 20).strongDuration(), 18, 0.005)
	var records []Record
	for _, r := range matched() {
		r.Acceleration = slices.Concat(r.Acceleration, make([]float64, 3000), r.ScaledTo(0.12).Acceleration)
		records = append(records, r)
	}
	if doubt := NewSuite(records, 0.3, 9).Doubt; records[0].SignificantDuration() < 60 || !strings.Contains(doubt, "the records shake for") {
		t.Errorf("with a minute of silence and an aftershock, the doubt is %q", doubt)
	}
}
