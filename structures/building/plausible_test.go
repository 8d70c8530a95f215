package building

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
)

func TestASlipOfUnitVerifiesNoRefuge(t *testing.T) {
	whole, f := sound(), flood()
	whole.Designated, whole.WallCapacity, f.Bore = true, 400, 100
	if r := whole.Refuge(f); r.Status != Designated || len(whole.Doubts()) > 0 {
		t.Fatalf("in the right units it is %s: %q", r.Status, r.Reasons)
	}
	for want, slip := range map[string]func(*Building){
		"lateral_capacity_kn of 9000000": func(b *Building) { b.LateralCapacity *= 1000 },
		"lateral_capacity_kn of 900000 ": func(b *Building) { b.LateralCapacity, b.Weight = 9e5, 0 },
		"impact_capacity_kn":             func(b *Building) { b.ImpactCapacity *= 1000 },
		"wall_capacity_kn_m":             func(b *Building) { b.WallCapacity *= 1000 },
		"weight_kn of 30000000":          func(b *Building) { b.Weight *= 1000 },
		"in centimetres":                 func(b *Building) { b.FoundationDepth = new(150.0) },
		"in feet":                        func(b *Building) { b.StoreyHeight = 11.5 },
	} {
		b := whole
		slip(&b)
		if r := b.Refuge(f); r.Status != Unverified || !strings.Contains(r.Reasons[0], want) || !slices.Contains(b.Doubts(), r.Reasons[0]) {
			t.Errorf("%s: it is %s: %q", want, r.Status, r.Reasons)
		}
	}
	whole.Storeys, whole.StoreyHeight, f.Depth = 3, 10, 5
	if r := whole.Refuge(f); r.Status != Unfit || !strings.Contains(strings.Join(r.Reasons, ""), "in feet") {
		t.Errorf("three storeys of 10 ft in 5 m of water are %s: %q", r.Status, r.Reasons)
	}
	if c := f.BarrierStability(500, 3e5); c.Status != structures.NotAssessed || !strings.Contains(c.Reason, "newtons") {
		t.Errorf("a barrier in newtons: %+v", c)
	}
}

func TestASlipOfUnitShakesAsIfThereWereNoDesign(t *testing.T) {
	bare := Frame{Construction: Concrete, Storeys: 5, FloorArea: 400, RiskCategory: 4}
	want := bare.Assess(shaking(0.3, 7)).Checks[0]
	for unit, given := range map[string][2]float64{"newtons": {1.2e6, 24000}, "too little": {1200, 2450}} {
		f := bare
		f.DesignBaseShear, f.Weight, f.Overstrength = given[0], given[1], 3
		if got := f.Assess(shaking(0.3, 7)).Checks[0]; got.Status != structures.Fail || *got.Capacity != *want.Capacity || !strings.Contains(got.Reason, unit) {
			t.Errorf("%s: got %+v, want %+v", unit, got, want)
		}
	}
	for shear, want := range map[float64]structures.Status{2000: structures.Pass, 2e6: structures.NotAssessed} {
		if got := (Frame{Plant: true, Weight: 1000, DesignBaseShear: shear}).Assess(shaking(0.3, 7)).Checks[0]; got.Status != want {
			t.Errorf("a barrier with a base shear of %g: %+v", shear, got)
		}
	}
}

// The oracle is the closed form, strength / 2.5W.
func TestALateralCapacityCapsTheStrengthInShaking(t *testing.T) {
	for lateral, want := range map[float64]float64{0: 0.6, 200000: 0.6, 45000: 0.3} {
		f := Frame{Construction: Concrete, Storeys: 6, FloorArea: 1000, Weight: 60000, DesignBaseShear: 30000, Overstrength: 3, LateralCapacity: lateral, RiskCategory: 4}
		if got := *f.Assess(shaking(0.1, 7)).Checks[0].Capacity; math.Abs(got-want) > 1e-9 {
			t.Errorf("with %g kN: got %g g, want %g", lateral, got, want)
		}
	}
}

func TestNoDeletionLiftsADoubt(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		size := func(name string) float64 {
			return math.Pow(10, rapid.Float64Range(1, 7).Draw(t, name)) * float64(min(rapid.IntRange(0, 5).Draw(t, name+" given"), 1))
		}
		b := Building{
			Construction: rapid.SampledFrom([]Construction{"", Concrete, Steel, Wood}).Draw(t, "of"), Storeys: rapid.IntRange(0, 9).Draw(t, "storeys"),
			FloorArea: size("area") / 100, Weight: size("weight"), DesignBaseShear: size("shear"), LateralCapacity: size("lateral"), ImpactCapacity: size("impact"),
		}
		for _, remove := range []func(*Building){
			func(b *Building) { b.Construction = "" }, func(b *Building) { b.Storeys = 0 }, func(b *Building) { b.FloorArea = 0 }, func(b *Building) { b.Weight = 0 },
		} {
			less := b
			remove(&less)
			was, is := b.doubts(), less.doubts()
			if was.weight != "" && is.weight == "" && less.Weight > 0 || was.shear != "" && is.shear == "" || was.lateral != "" && is.lateral == "" || was.impact != "" && is.impact == "" {
				t.Fatalf("%+v has the doubts %q, but %+v has %q", b, was, less, is)
			}
		}
	})
}

func TestALateralCapacityWithNoWeightLeavesShakingOpen(t *testing.T) {
	f := Frame{Type: "C2", Storeys: 3, CodeLevel: "high", FloorArea: 300, LateralCapacity: 1000, RiskCategory: 4} // usable to 0.40 g by Hazus alone
	for pga, want := range map[float64][]structures.Status{0.2: {structures.NotAssessed}, 0.5: {structures.Fail, structures.NotAssessed}, 2: {structures.Fail}} {
		got := f.Assess(shaking(pga, 7)).Checks
		if !slices.EqualFunc(got, want, func(c structures.Check, s structures.Status) bool {
			return c.Status == s && (s == structures.Fail || strings.HasSuffix(c.Reason, "weight_kn"))
		}) {
			t.Errorf("at %g g: got %+v, want %v", pga, got, want)
		}
	}
	if got := f.Fragility(shaking(0.2, 7), nil)[0]; !strings.HasSuffix(got.Missing, "weight_kn") {
		t.Errorf("it has curves: %+v", got)
	}
}

func TestACollapseStandsWhereTheFlowMayBeWorse(t *testing.T) {
	b := sound()
	b.Construction, b.Storeys, b.LateralCapacity = Wood, 1, 9e6
	for _, lower := range []bool{false, true} {
		f := flood()
		f.LowerBound = lower
		if !slices.ContainsFunc(b.Check(f), func(c structures.Check) bool {
			return c.Name == "collapse_probability" && c.Status == structures.Fail && c.Collapse
		}) {
			t.Errorf("a wooden house under 4 m of water, with a capacity in newtons, does not collapse (lower bound: %v)", lower)
		}
	}
}
