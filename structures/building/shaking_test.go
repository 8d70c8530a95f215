package building

import (
	"encoding/csv"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
)

func shaking(pga, magnitude float64) structures.Exposure {
	return structures.Exposure{Earthquakes: []structures.Earthquake{{Scenario: "quake", Level: 2, SurfacePGA: pga, Magnitude: magnitude}}}
}

// The oracle is Hazus's median times exp(−1.2816 × 0.64) = 0.4403, or the design's closed form.
func TestCapacityInShaking(t *testing.T) {
	designed := Frame{Construction: Concrete, Storeys: 6, FloorArea: 1000, Weight: 60000, DesignBaseShear: 30000, Overstrength: 3, RiskCategory: 4}
	for name, c := range map[string]struct {
		f               Frame
		magnitude, want float64
	}{
		"unreinforced, two storeys":   {Frame{Type: "URM", Storeys: 2, RiskCategory: 3}, 7, 0.37 * 0.4403},
		"shear walls, in use":         {Frame{Type: "C2", Storeys: 6, CodeLevel: "high", RiskCategory: 4}, 7, 0.87 * 0.4403},
		"the weakest steel, a shed":   {Frame{Construction: Steel, RiskCategory: 2}, 7, 0.30 * 0.4403},
		"modern masonry is not URM":   {Frame{Construction: Masonry, Storeys: 1, CodeLevel: "high", RiskCategory: 2}, 7, 1.49 * 0.4403},
		"a megathrust":                {Frame{Type: "W1", RiskCategory: 2}, 9, 0.7 * 0.77 * 0.4403},
		"no magnitude":                {Frame{Type: "W1", RiskCategory: 2}, 0, 0.7 * 0.77 * 0.4403},
		"within its strength":         {designed, 7, 3 * 0.5 / 2.5},
		"a brittle reserve":           {Frame{Storeys: 1, FloorArea: 10, Weight: 100, DesignBaseShear: 50, RiskCategory: 2}, 7, 1.4 * 0.5 / 2.5},
		"a design of unknown size":    {Frame{Type: "W1", Weight: 100, DesignBaseShear: 70, Overstrength: 3, RiskCategory: 2}, 7, 0.77 * 0.4403},
		"no weaker than the weakest":  {Frame{Type: "W1", Storeys: 1, FloorArea: 10, Weight: 100, DesignBaseShear: 1, RiskCategory: 2}, 7, 0.77 * 0.4403},
		"a barrier has no such floor": {Frame{Plant: true, Weight: 100, DesignBaseShear: 1, RiskCategory: 4}, 7, 0.01 / 2.5},
		"curves of one's own":         {Frame{Type: "W1", Curves: &ShakingCurves{0.1, 0.2, 0.3, 0.5}, RiskCategory: 2}, 9, 0.3 * 0.5269},
	} {
		got := c.f.Assess(shaking(0.1, c.magnitude)).Checks[0]
		if got.Capacity == nil || math.Abs(*got.Capacity/c.want-1) > 1e-3 || !got.Screening {
			t.Errorf("%s: got %+v, want a capacity of %.3f g", name, got, c.want)
		}
	}
}

func TestAnOpenCheckOfShakingNamesItsDatum(t *testing.T) {
	for datum, f := range map[string]Frame{
		"construction":   {Storeys: 2},
		"weight_kn":      {Storeys: 2, FloorArea: 300, DesignBaseShear: 900},
		"shaking_curves": {Plant: true},
		"risk_category":  {Type: "W1"}, // it stays usable to 0.22 g, and stands to 0.34 g
	} {
		if got := f.Assess(shaking(0.3, 7)).Checks[0]; got.Status != structures.NotAssessed || got.Optional || !strings.HasSuffix(got.Reason, datum) {
			t.Errorf("got %+v, want it to ask for %s", got, datum)
		}
	}
}

func TestContradictionsAreRefused(t *testing.T) {
	for want, f := range map[string]Frame{
		"hazus_type of URM": {Type: "URM", CodeLevel: "high"},
		"hazus_type of C2":  {Type: "C2", Construction: Wood},
		"needs 0.05":        {CodeLevel: "high", Weight: 1000, DesignBaseShear: 10},
		"medians that rise": {Curves: &ShakingCurves{0.3, 0.2, 0.5, 0.6}},
	} {
		if err := f.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func drawFrame(t *rapid.T) Frame {
	types := HazusTypes()
	f := Frame{
		Type: rapid.SampledFrom(slices.Sorted(maps.Keys(types))).Draw(t, "type"), CodeLevel: rapid.SampledFrom(codeLevels).Draw(t, "level").name,
		Storeys: rapid.IntRange(0, 12).Draw(t, "storeys"), RiskCategory: rapid.IntRange(0, 4).Draw(t, "category"),
		FloorArea: 25, Weight: 1000, DesignBaseShear: 50 * float64(rapid.IntRange(0, 10).Draw(t, "shear")), Overstrength: rapid.Float64Range(1, 4).Draw(t, "overstrength"),
	}
	if f.Construction = types[f.Type]; f.Validate() != nil || rapid.Bool().Draw(t, "untyped") {
		f.Type = ""
	}
	return f
}

func TestWorseOrLessNeverShakesBetter(t *testing.T) {
	deletions := []func(*Frame){
		func(f *Frame) { f.Type = "" }, func(f *Frame) { f.Type, f.Construction = "", "" }, func(f *Frame) { f.CodeLevel = "" },
		func(f *Frame) { f.Storeys = 0 }, func(f *Frame) { f.Weight = 0 }, func(f *Frame) { f.DesignBaseShear = 0 },
		func(f *Frame) { f.Overstrength = 0 }, func(f *Frame) { f.RiskCategory = 0 }, func(f *Frame) { f.FloorArea = 0 },
	}
	rank := map[structures.Status]int{structures.Pass: 0, structures.NotAssessed: 1, structures.Fail: 2}
	testenv.Property(t, func(t *rapid.T) {
		f, pga, magnitude := drawFrame(t), rapid.Float64Range(0.02, 1.2).Draw(t, "pga"), rapid.Float64Range(6, 9).Draw(t, "magnitude")
		before, curves := f.Assess(shaking(pga, magnitude)).Checks[0], f.Fragility(shaking(pga, magnitude), nil)[0]
		compare := func(g Frame, e structures.Exposure, deleted bool) {
			after := g.Assess(e).Checks[0]
			eased := rank[after.Status] < rank[before.Status] && (!deleted || after.Status == structures.Pass)
			if eased || after.Ratio != nil && before.Ratio != nil && *after.Ratio < *before.Ratio || Wrecked(before) && after.Status == structures.Fail && !Wrecked(after) {
				t.Fatalf("%+v gives %+v, but %+v gives %+v", f, before, g, after)
			}
			for level, chances := range g.Fragility(e, nil)[0].Exceedance {
				for degree, chance := range chances {
					if chance < curves.Exceedance[level][degree] {
						t.Fatalf("%+v is less fragile than %+v", g, f)
					}
				}
			}
		}
		compare(f, shaking(1.2*pga, magnitude), false)
		compare(f, shaking(pga, magnitude+0.4), false)
		weaker := f
		weaker.DesignBaseShear, weaker.CodeLevel = 0.8*f.DesignBaseShear, codeLevels[max(f.level()-1, 0)].name
		compare(weaker, shaking(pga, magnitude), false)
		for _, remove := range deletions {
			less := f
			remove(&less)
			compare(less, shaking(pga, magnitude), true)
		}
	})
}

// Whatever one datum is deleted from a flooded building, a failing or open verdict does not become a pass.
func TestLessNeverFloodsBetter(t *testing.T) {
	deletions := []func(*Building){
		func(b *Building) { b.RiskCategory = 0 }, func(b *Building) { b.Construction = "" }, func(b *Building) { b.Storeys = 0 },
		func(b *Building) { b.StoreyHeight = 0 }, func(b *Building) { b.Weight = 0 }, func(b *Building) { b.LateralCapacity = 0 },
		func(b *Building) { b.ImpactCapacity = 0 }, func(b *Building) { b.FoundationDepth = nil },
	}
	testenv.Property(t, func(t *rapid.T) {
		b, depth := sound(), rapid.Float64Range(0.2, 8).Draw(t, "depth")
		b.RiskCategory, b.Storeys, b.StoreyHeight = rapid.IntRange(1, 4).Draw(t, "category"), rapid.IntRange(1, 7).Draw(t, "storeys"), rapid.Float64Range(2, 8).Draw(t, "height")
		b.LateralCapacity, b.ImpactCapacity = rapid.Float64Range(2000, 9000).Draw(t, "lateral"), rapid.Float64Range(400, 2000).Draw(t, "impact")
		judge := func(b Building) (safe, refuge bool) {
			f := flood()
			f.Depth, f.Elevation, f.Buoyancy = depth, depth+2, new(11*b.FloorArea*min(depth, b.Storey()))
			risk, _ := structures.Classify(b.Check(f), true)
			return risk == structures.Moderate, b.Refuge(f).Status == Verified
		}
		safe, refuge := judge(b)
		for _, remove := range deletions {
			less := b
			remove(&less)
			if lessSafe, lessRefuge := judge(less); lessSafe && !safe || lessRefuge && !refuge {
				t.Fatalf("%+v reads better than %+v", less, b)
			}
		}
		known, _ := b.Damage(depth)
		if unknown, _ := (Building{Construction: b.Construction}).Damage(depth); unknown.Lost() < known.Lost()-1e-12 || unknown.None > known.None {
			t.Fatalf("with no storeys: %+v; with them: %+v", unknown, known)
		}
	})
}

func TestShakingCurvesMatchThePublishedTable(t *testing.T) {
	file, err := os.Open(testenv.Reference(t, "data/fragility/hazus_pga.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 100 {
		t.Fatal("the table cannot be read: ", err)
	}
	for _, row := range rows[1:] {
		id := strings.Split(row[0], ".") // such as LF.C2.M.HC
		if id[1] == "MH" {
			continue // mobile homes
		}
		f := Frame{
			Type: id[1], Storeys: map[string]int{"L": 2, "M": 5, "H": 12}[id[2]],
			CodeLevel: map[string]string{"PC": "pre", "LC": "low", "MC": "moderate", "HC": "high"}[id[len(id)-1]],
		}
		got, _ := f.weakest()
		for state, median := range got {
			if want, _ := strconv.ParseFloat(row[11+4*state], 64); median != want {
				t.Errorf("%s: got %v, want %g for state %d", row[0], got, want, state)
			}
		}
	}
}
