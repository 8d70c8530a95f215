package seismic

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

// table returns a file's rows below its header. A cell that is no number is NaN.
func table(t *testing.T, name string) [][]float64 {
	t.Helper()
	text, err := os.ReadFile(testenv.Reference(t, name))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	numbers := make([][]float64, len(rows)-1)
	for i, row := range rows[1:] {
		for _, cell := range row {
			v, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				v = math.NaN()
			}
			numbers[i] = append(numbers[i], v)
		}
	}
	return numbers
}

// The boring of Idriss & Boulanger 2008 against LiquPy. That has the older C_N and MSF, so the CRR is
// compared at its own blow count, and the safety factor only for its verdict.
func TestBoringMatchesLiquPy(t *testing.T) {
	samples, results := table(t, "data/liquefaction/ib2008_boring.csv"), table(t, "data/liquefaction/ib2008_liqupy_results.csv")
	column := Column{WaterTable: 1.8, HammerEnergy: 75}
	for i, s := range samples {
		bottom := (s[1] + samples[min(i+1, len(samples)-1)][1]) / 2
		layer := Layer{Thickness: bottom - column.Depth(), UnitWeight: s[6], Blows: &s[2], TestDepth: &s[1], Liquefiable: new(s[4] != 1)}
		if s[4] != 1 {
			layer.Fines = s[5]
		}
		column.Layers = append(column.Layers, layer)
	}
	if err := column.Validate(); err != nil {
		t.Fatal(err)
	}
	compared := 0
	for _, s := range column.Liquefaction(0.28, 6.9).Slices {
		if s.Triggering == nil {
			continue
		}
		want := results[s.Layer-1]
		compared++
		near(t, "N60", s.N60, want[5], 1e-5)
		near(t, "σv", s.TotalStress, want[6], 1e-5)
		near(t, "σ′v", s.EffectiveStress, want[7], 1e-5)
		near(t, "(N1)60cs", s.CleanSandBlows, want[11], 0.08)
		near(t, "rd", s.StressReduction, want[12], 1e-5)
		near(t, "CSR", s.CSR, want[13], 1e-5)
		near(t, "CRR", cyclicResistance(want[11]), want[16], 1e-4)
		if (s.SafetyFactor < 1) != (want[18] < 1) {
			t.Errorf("at %g m the safety factor is %.2f, against %.2f", s.Depth, s.SafetyFactor, want[18])
		}
	}
	if compared != 12 {
		t.Errorf("compared %d samples, want 12", compared)
	}
}

// Worked by hand: at 10 m, σv = 199.425 and σ′v = 1 atmosphere, so C_N and K_σ are 1, and at M 7.5 so is the MSF.
func TestOneLayerByHand(t *testing.T) {
	column := Column{Rock: &Rock{Velocity: 800, UnitWeight: 22}, Layers: []Layer{
		{Thickness: 9, UnitWeight: 19.9425, Plasticity: 20},
		{Thickness: 2, UnitWeight: 19.9425, Blows: new(10.0)},
	}}
	l := column.Liquefaction(0.2, 7.5)
	s := l.Slices[1]
	near(t, "rd", s.StressReduction, 0.896, 0.001)
	near(t, "CRR", s.CRR, 0.118, 0.002)
	near(t, "the safety factor", *l.SafetyFactor, 0.515, 0.002)
	near(t, "the index", l.Index, (1-0.515)*5*2, 0.002)
	near(t, "the settlement", l.Settlement, 2*0.0374, 0.002)
	if !slices.Equal(l.Depths, [][2]float64{{9, 11}}) || l.Gap != "" || Severity(l.Index) != "low" {
		t.Errorf("got %+v", l)
	}
	near(t, "the MSF at M 6", column.Liquefaction(0.2, 6).Slices[1].MSF, 1.115, 0.001)
	near(t, "the correction for 35 % fines", cleanSandBlows(10, 35, atmosphere), 15.5, 0.002)
}

func TestUnknownGroundIsAGap(t *testing.T) {
	dense, untested := Layer{Thickness: 12, UnitWeight: 20, Blows: new(50.0)}, Layer{Thickness: 12, UnitWeight: 20}
	for want, c := range map[string]Column{
		"layer 2":      {Layers: []Layer{dense, untested}},
		"layer 3":      {Layers: []Layer{dense, dense, untested}},
		"ends at 12 m": {Layers: []Layer{dense}},
	} {
		if l := c.Liquefaction(0.3, 7.5); !strings.Contains(l.Gap, want) || l.Liquefies() {
			t.Errorf("the gap is %q, want %q", l.Gap, want)
		}
	}
	for _, c := range []Column{{Layers: []Layer{dense, dense, dense, untested}}, {Layers: []Layer{untested, dense}, WaterTable: 12}} {
		if gap := c.Liquefaction(0.3, 7.5).Gap; gap != "" {
			t.Errorf("dry or deep ground is a gap: %s", gap)
		}
	}
}

func TestStrongerShakingLiquefiesNoLess(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		c := Column{WaterTable: rapid.Float64Range(0, 10).Draw(t, "water")}
		for range rapid.IntRange(1, 5).Draw(t, "layers") {
			c.Layers = append(c.Layers, Layer{
				Thickness: rapid.Float64Range(0.01, 15).Draw(t, "thickness"), UnitWeight: rapid.Float64Range(11, 24).Draw(t, "weight"),
				Blows: new(rapid.Float64Range(0, 300).Draw(t, "blows")), Fines: rapid.Float64Range(0, 100).Draw(t, "fines"),
			})
		}
		pga, magnitude := rapid.Float64Range(0.001, 1).Draw(t, "pga"), rapid.Float64Range(5, 9.5).Draw(t, "magnitude")
		weak, strong := c.Liquefaction(pga, magnitude), c.Liquefaction(1.5*pga, magnitude)
		if !(weak.Index >= 0 && weak.Index <= strong.Index && strong.Index <= 100 && weak.Settlement >= 0 && weak.Settlement <= strong.Settlement) {
			t.Fatalf("index %g then %g, settlement %g then %g", weak.Index, strong.Index, weak.Settlement, strong.Settlement)
		}
	})
}

func TestWaterThatRisesAfterTheTestNeverRaisesASafetyFactor(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		c := Column{WaterTable: 6, Rock: sandstone, Layers: []Layer{{
			Thickness: rapid.Float64Range(7, 15).Draw(t, "thickness"), UnitWeight: 19, Blows: new(rapid.Float64Range(5, 30).Draw(t, "blows")),
		}}}
		under := func(water float64) float64 {
			return *c.LiquefactionUnder(Loading{PGA: 0.2, Magnitude: 7, WaterTable: &water}).SafetyFactor
		}
		if water := rapid.Float64Range(0.3, 6).Draw(t, "water"); under(water-0.3) > under(water)+1e-9 {
			t.Fatalf("the factor rises from %g to %g", under(water), under(water-0.3))
		}
	})
}

func TestABoringMustReachWhatIsLoaded(t *testing.T) {
	dense := Layer{Thickness: 20, UnitWeight: 20, Blows: new(60.0)}
	deep := Column{Layers: []Layer{dense, dense, {Thickness: 5, UnitWeight: 19, Blows: new(5.0)}}}
	if !deep.LiquefactionUnder(Loading{PGA: 0.3, Magnitude: 7.5, Depth: 45}).Liquefies() {
		t.Error("loose sand is overlooked at 40 m, under a structure that loads it")
	}
	for want, l := range map[string]Liquefaction{
		"rock or to 30 m":    Column{Layers: []Layer{dense}}.LiquefactionUnder(Loading{PGA: 0.3, Magnitude: 7.5, Depth: 30}),
		"too soft":           Column{Layers: []Layer{dense}, Rock: &Rock{Velocity: 300}}.LiquefactionUnder(Loading{PGA: 0.3, Magnitude: 7.5, Depth: 30}),
		"wall, down to 22 m": Column{Layers: []Layer{dense}, Rock: sandstone}.LiquefactionUnder(Loading{PGA: 0.3, Magnitude: 7.5, Depth: 30, Fill: 22}),
	} {
		if !strings.Contains(l.Gap, want) || l.Liquefies() {
			t.Errorf("the gap is %q, want %q", l.Gap, want)
		}
	}
}

// strengthAt returns the residual strength at a depth, or 1 where the ground does not liquefy.
func strengthAt(l Liquefaction, depth float64) float64 {
	if i := slices.IndexFunc(l.Depths, func(d [2]float64) bool { return depth > d[0] && depth < d[1] }); i >= 0 {
		return l.ResidualStrengths[i]
	}
	return 1
}

func TestWorseOrLessNeverLiquefiesLess(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		c := Column{WaterTable: rapid.Float64Range(0, 6).Draw(t, "water"), Rock: sandstone}
		for range rapid.IntRange(1, 4).Draw(t, "layers") {
			c.Layers = append(c.Layers, Layer{
				Thickness: 2 * float64(rapid.IntRange(3, 5).Draw(t, "thickness")), UnitWeight: rapid.Float64Range(17, 21).Draw(t, "weight"),
				Blows: new(float64(rapid.IntRange(0, 50).Draw(t, "blows"))), Fines: rapid.Float64Range(0, 60).Draw(t, "fines"),
			})
		}
		load := Loading{PGA: rapid.Float64Range(0.05, 0.8).Draw(t, "pga"), Magnitude: rapid.Float64Range(6, 8.5).Draw(t, "magnitude"), WaterTable: new(0.0)}
		before := WorstOf(c.LiquefactionUnder(load))
		layer := &c.Layers[rapid.IntRange(0, len(c.Layers)-1).Draw(t, "layer")]
		changes := []func(){
			func() { load.PGA *= 1.1 }, func() { load.Magnitude++ }, func() { *layer.Blows *= 0.8 }, func() { layer.Blows = nil },
			func() { layer.Fines = 0 }, func() { c.Rock = nil }, func() { c.WaterTable, c.WaterUnknown = 0, true },
		}
		changes[rapid.IntRange(0, len(changes)-1).Draw(t, "change")]()
		after := WorstOf(c.LiquefactionUnder(load))
		if after.Gap != "" && !after.Liquefies() {
			return // it is not assessed
		}
		const rounding = 1e-6
		if after.Index < before.Index-rounding || after.Settlement < before.Settlement-rounding || after.SpreadIndex < before.SpreadIndex-rounding {
			t.Fatalf("index %g then %g, settlement %g then %g, spread %g then %g", before.Index, after.Index, before.Settlement, after.Settlement, before.SpreadIndex, after.SpreadIndex)
		}
		for depth := 0.5; depth < 34; depth++ {
			if from, to := strengthAt(before, depth), strengthAt(after, depth); to > from+rounding {
				t.Fatalf("the strength at %g m rose from %g to %g", depth, from, to)
			}
		}
	})
}

func TestACountVouchesOnlyForTheGroundNearIt(t *testing.T) {
	throughout := Column{WaterTable: 3, Rock: sandstone, Layers: []Layer{{Thickness: 27, UnitWeight: 20, Blows: new(24.0)}}}
	want := throughout.Liquefaction(0.35, 7.5)
	for _, depth := range []float64{1, 5, 25} {
		c := throughout
		c.Layers = []Layer{{Thickness: 27, UnitWeight: 20, Blows: new(24.0), TestDepth: &depth}}
		if got := c.Liquefaction(0.35, 7.5); !want.Liquefies() || *got.SafetyFactor > *want.SafetyFactor*1.01 || got.Settlement < want.Settlement*0.98 {
			t.Errorf("counted at %g m, the factor is %g against %g, and the settlement %g against %g", depth, *got.SafetyFactor, *want.SafetyFactor, got.Settlement, want.Settlement)
		}
	}
}

func TestCuttingABoringNeverClearsIt(t *testing.T) {
	dense, loose := Layer{Thickness: 1, UnitWeight: 20, Blows: new(70.0)}, Layer{Thickness: 1, UnitWeight: 20, Blows: new(3.0)}
	for reach, load := range map[int]Loading{20: Loading{}.ForVerdict(false), 30: Loading{Depth: 18}.ForVerdict(true), 37: Loading{Depth: 37}.ForVerdict(true)} {
		load.PGA, load.Magnitude = 0.3, 7.5
		for at := range 40 {
			layers := slices.Repeat([]Layer{dense}, 40)
			layers[at] = loose
			whole, cut := Column{Layers: layers}.LiquefactionUnder(load), Column{Layers: layers[:at]}.LiquefactionUnder(load)
			if counts := at < reach; whole.Liquefies() != counts || (cut.Gap != "") != counts {
				t.Errorf("within %d m, loose sand at %d m liquefies at %v, and cut off it leaves the gap %q", reach, at, whole.Depths, cut.Gap)
			}
		}
	}
}
