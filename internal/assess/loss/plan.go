package loss

import (
	"cmp"
	"slices"

	"github.com/portrisk/portrisk/structures/retrofit"
)

// A Catalogue holds every analysed option of a run. Plans are drawn from it.
type Catalogue struct {
	Currency     string  `json:"currency"`
	Life         float64 `json:"life_years"`
	DiscountRate float64 `json:"discount_rate"`
	// Options lists each asset's together.
	Options []Option `json:"options"`
	// Curve and SafetyCurve run from no budget to the greatest that is of use, without and with the rule.
	Curve       []CurvePoint `json:"curve"`
	SafetyCurve []CurvePoint `json:"safety_first_curve"`
}

// A CurvePoint is the best plan for one budget.
type CurvePoint struct {
	Budget      float64 `json:"budget"`
	Cost        float64 `json:"total_cost"`
	LossAvoided float64 `json:"annual_loss_avoided"`
}

// A Plan is the best use of a budget.
type Plan struct {
	Currency string `json:"currency"`
	CurvePoint
	SafetyFirst  bool     `json:"safety_first"`
	BenefitCost  *float64 `json:"benefit_cost_ratio"` // nil if nothing is spent
	Life         float64  `json:"life_years"`
	DiscountRate float64  `json:"discount_rate"`
	// Gap is the most yearly loss that a better plan could avoid besides. It is 0 for an exact plan.
	Gap float64 `json:"optimality_gap"`
	// UsefulBudget is the budget beyond which the plan no longer changes.
	UsefulBudget float64  `json:"greatest_useful_budget"`
	Selected     []Option `json:"selected"`
	// Unpriced names the assets with options that have no cost, and so are in no plan.
	Unpriced []string     `json:"unpriced_assets"`
	Curve    []CurvePoint `json:"curve"`
}

// menus returns each asset's options that a plan may take, for the optimiser and as they are.
func (c *Catalogue) menus() (menus [][]retrofit.Option, options [][]Option) {
	for _, o := range c.Options {
		if o.Cost == nil || o.Harmful {
			continue
		}
		if len(options) == 0 || options[len(options)-1][0].Asset != o.Asset {
			menus, options = append(menus, nil), append(options, nil)
		}
		last, benefit := len(menus)-1, 0.0
		if o.LossAvoided != nil {
			benefit = *o.LossAvoided
		}
		menus[last] = append(menus[last], retrofit.Option{Cost: *o.Cost, Benefit: benefit, LifeSafety: o.GainsLifeSafety, Grade: o.GainsGrade})
		options[last] = append(options[last], o)
	}
	return menus, options
}

func choose(menus [][]retrofit.Option, budget float64, safetyFirst bool) retrofit.Plan {
	if safetyFirst {
		return retrofit.SafetyFirst(menus, budget)
	}
	return retrofit.Best(menus, budget)
}

// drawCurves finds the best plan at budgets that lie closest near 0, where the curve is steepest.
func (c *Catalogue) drawCurves() {
	const steps = 40
	menus, _ := c.menus()
	everything := 0.0
	for _, menu := range menus {
		for _, o := range menu {
			everything += o.Cost
		}
	}
	draw := func(safetyFirst bool) []CurvePoint {
		curve, useful := []CurvePoint{}, choose(menus, everything, safetyFirst).Cost
		for step := 0; step <= steps && (step == 0 || useful > 0); step++ {
			budget := useful * float64(step*step) / (steps * steps)
			if step == steps {
				budget = useful
			}
			plan := choose(menus, budget, safetyFirst)
			curve = append(curve, CurvePoint{budget, plan.Cost, plan.Benefit})
		}
		return curve
	}
	c.Curve, c.SafetyCurve = draw(false), draw(true)
}

// Plan returns the best choice of at most one option for each asset. With safetyFirst, life safety and
// then the grades come before the loss avoided. A nil budget is the greatest that is of use.
func (c *Catalogue) Plan(budget *float64, safetyFirst bool) Plan {
	plan := Plan{
		Currency: c.Currency, SafetyFirst: safetyFirst, Life: c.Life, DiscountRate: c.DiscountRate,
		Selected: []Option{}, Unpriced: []string{}, Curve: c.Curve,
	}
	if safetyFirst {
		plan.Curve = c.SafetyCurve
	}
	plan.UsefulBudget = plan.Curve[len(plan.Curve)-1].Budget
	plan.Budget = *cmp.Or(budget, &plan.UsefulBudget)

	menus, options := c.menus()
	best := choose(menus, plan.Budget, safetyFirst)
	plan.Cost, plan.LossAvoided, plan.Gap = best.Cost, best.Benefit, best.Gap
	if best.Cost > 0 {
		plan.BenefitCost = new(best.Benefit * retrofit.Annuity(c.Life, c.DiscountRate) / best.Cost)
	}
	for asset, choice := range best.Choices {
		if choice != retrofit.None {
			plan.Selected = append(plan.Selected, options[asset][choice])
		}
	}
	slices.SortStableFunc(plan.Selected, func(a, b Option) int {
		return cmp.Compare(*cmp.Or(b.BenefitCost, new(0.0)), *cmp.Or(a.BenefitCost, new(0.0)))
	})
	for _, o := range c.Options {
		if n := len(plan.Unpriced); o.Cost == nil && (n == 0 || plan.Unpriced[n-1] != o.Asset) {
			plan.Unpriced = append(plan.Unpriced, o.Asset)
		}
	}
	return plan
}
