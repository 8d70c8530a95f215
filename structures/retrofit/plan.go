// Package retrofit chooses the retrofits that do the most good for a budget. Money is in any one currency.
package retrofit

import (
	"cmp"
	"math"
	"slices"
)

// An Option is one way to strengthen an asset. Its cost must be finite and not negative.
type Option struct {
	Cost, Benefit float64
	// LifeSafety and Grade are set if the option gives the asset what it now lacks.
	LifeSafety, Grade bool
}

// None is the choice of leaving an asset as it is.
const None = -1

// A Plan is a choice of at most one option for each asset.
type Plan struct {
	Choices       []int // an index into each asset's options, or None
	Cost, Benefit float64
	// Gap is the most by which a better plan could beat this one's benefit. It is 0, and the plan exact,
	// unless so many options are equally good for their cost that the search had to be cut short.
	Gap float64
}

// Best returns the plan of the greatest benefit within a budget.
func Best(assets [][]Option, budget float64) Plan { return solve(menus(assets), budget) }

// SafetyFirst returns the plan that makes as many assets safe for life as the budget can, the cheapest
// first; then brings as many up to their grade, likewise; and among such plans has the greatest benefit.
func SafetyFirst(assets [][]Option, budget float64) Plan {
	all, committed := menus(assets), 0.0
	for _, gives := range []func(Option) bool{
		func(o Option) bool { return o.LifeSafety },
		func(o Option) bool { return o.Grade },
	} {
		type upgrade struct {
			asset int
			menu  menu
			extra float64
		}
		var upgrades []upgrade
		for i, m := range all {
			if kept := slices.DeleteFunc(slices.Clone(m), func(c choice) bool { return !gives(c.Option) }); len(kept) > 0 {
				upgrades = append(upgrades, upgrade{i, kept, kept[0].Cost - m[0].Cost})
			}
		}
		slices.SortStableFunc(upgrades, func(a, b upgrade) int {
			return cmp.Or(cmp.Compare(a.extra, b.extra), cmp.Compare(b.menu[0].Benefit, a.menu[0].Benefit))
		})
		for _, u := range upgrades {
			if committed+u.extra > padded(budget) {
				break
			}
			all[u.asset], committed = u.menu, committed+u.extra
		}
	}
	return solve(all, budget)
}

// Annuity returns the present worth of 1 at the end of each year of a life, at a yearly discount rate.
func Annuity(life, rate float64) float64 {
	if rate == 0 {
		return life
	}
	return -math.Expm1(-life*math.Log1p(rate)) / rate
}

type choice struct {
	Option
	index int
}

// A menu is one asset's choices, the cheapest first. Exactly one is taken.
type menu []choice

func menus(assets [][]Option) []menu {
	all := make([]menu, len(assets))
	for i, options := range assets {
		all[i] = menu{{index: None}}
		for j, o := range options {
			all[i] = append(all[i], choice{o, j})
		}
		slices.SortStableFunc(all[i], func(a, b choice) int {
			return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(b.Benefit, a.Benefit))
		})
	}
	return all
}

// padded allows for the rounding in a sum of costs.
func padded(budget float64) float64 { return budget * (1 + 1e-13) }
