package retrofit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// everyPlan calls visit with the choices of each plan within a budget.
func everyPlan(assets [][]Option, budget float64, chosen []Option, visit func([]Option)) {
	if len(assets) == 0 {
		visit(chosen)
		return
	}
	for _, o := range append([]Option{{}}, assets[0]...) {
		if o.Cost <= budget {
			everyPlan(assets[1:], budget-o.Cost, append(chosen, o), visit)
		}
	}
}

// score returns a plan's counts of life safety and of grade, its benefit and its cost.
func score(chosen []Option) (s [4]float64) {
	for _, o := range chosen {
		if o.LifeSafety {
			s[0]++
		}
		if o.Grade {
			s[1]++
		}
		s[2], s[3] = s[2]+o.Benefit, s[3]+o.Cost
	}
	return s
}

func (p Plan) options(assets [][]Option) (chosen []Option) {
	for asset, choice := range p.Choices {
		if choice != None {
			chosen = append(chosen, assets[asset][choice])
		}
	}
	return chosen
}

func smallCase(r *rand.Rand, style int) (assets [][]Option, budget float64) {
	assets = make([][]Option, r.IntN(8))
	for i := range assets {
		for range r.IntN(4) {
			o := Option{Cost: 10 * r.Float64(), Benefit: 10*r.Float64() - 1, LifeSafety: r.IntN(4) == 0, Grade: r.IntN(3) == 0}
			switch style {
			case 1: // many ties, and some options that are free
				o.Cost, o.Benefit = float64(2*r.IntN(5)), float64(r.IntN(5))
			case 2:
				o.Benefit = 0.3 * o.Cost
			}
			assets[i] = append(assets[i], o)
		}
	}
	return assets, 30 * r.Float64()
}

func TestBestMatchesExhaustiveSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 3000 {
		assets, budget := smallCase(r, i%3)
		want := 0.0
		everyPlan(assets, budget, nil, func(chosen []Option) { want = max(want, score(chosen)[2]) })
		plan := Best(assets, budget)
		if got := score(plan.options(assets)); math.Abs(got[2]-want) > 1e-7 || got[3] > budget || got[2] != plan.Benefit || got[3] != plan.Cost || plan.Gap != 0 {
			t.Fatalf("%+v scores %v for a budget of %g; the best benefit is %g\n%v", plan, got, budget, want, assets)
		}
	}
}

// The rule always makes the most assets safe. Where the budget meets every need, it is the best by all three counts.
func TestSafetyFirstMatchesExhaustiveSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	ample := 0
	for i := range 3000 {
		assets, budget := smallCase(r, i%3)
		best := func(budget float64) (best [4]float64) {
			everyPlan(assets, budget, nil, func(chosen []Option) {
				if s := score(chosen); slices.Compare(s[:3], best[:3]) > 0 {
					best = s
				}
			})
			return best
		}
		want, all, got := best(budget), best(math.Inf(1)), score(SafetyFirst(assets, budget).options(assets))
		met := want[0] == all[0] && want[1] == all[1]
		if met {
			ample++
		}
		if got[3] > budget || got[0] != want[0] || want[0] == all[0] && got[1] != want[1] || met && math.Abs(got[2]-want[2]) > 1e-7 {
			t.Fatalf("the plan scores %v for a budget of %g, and the best %v\n%v", got, budget, want, assets)
		}
	}
	if ample < 500 || ample > 2800 {
		t.Errorf("%d of the cases have an ample budget, which tests too little", ample)
	}
}

func TestABudgetThatIsExactlyEnough(t *testing.T) {
	if plan := Best([][]Option{{{Cost: 0.1, Benefit: 1}}, {{Cost: 0.2, Benefit: 1}}}, 0.3); plan.Benefit != 2 {
		t.Errorf("got %+v", plan)
	}
}

// port returns 1,000 assets with six options each, priced to three figures. With alike set, every option
// is as good for its cost as any other, which is the hardest case.
func port(alike bool) (assets [][]Option, budget float64) {
	r := rand.New(rand.NewPCG(3, 3))
	assets = make([][]Option, 1000)
	for i := range assets {
		for range 6 {
			o := Option{Cost: float64(100+r.IntN(900)) * math.Pow10(2+r.IntN(3))}
			if o.Benefit = 0.05 * o.Cost; !alike {
				o.Benefit *= math.Exp(r.NormFloat64())
			}
			assets[i], budget = append(assets[i], o), budget+o.Cost/18
		}
	}
	return assets, budget
}

// Where benefit is in proportion to cost, the best plan spends all that can be spent.
func TestAThousandAssetsAreSolvedExactly(t *testing.T) {
	assets, budget := port(true)
	if plan := Best(assets, budget); plan.Gap != 0 || plan.Cost != math.Floor(budget/100)*100 {
		t.Errorf("the plan costs %g of %g, with a gap of %g", plan.Cost, budget, plan.Gap)
	}
	if assets, budget = port(false); Best(assets, budget).Gap != 0 {
		t.Error("the plan is not exact")
	}
}

func TestAnnuity(t *testing.T) { // from compound interest tables
	if got := Annuity(50, 0.04); math.Abs(got-21.4822) > 1e-4 || Annuity(30, 0) != 30 {
		t.Errorf("50 years at 4 %% are worth %g", got)
	}
}

func BenchmarkPlanOfAThousandAssets(b *testing.B) {
	for name, alike := range map[string]bool{"varied": false, "alike": true} {
		assets, budget := port(alike)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Best(assets, budget)
			}
		})
	}
}
