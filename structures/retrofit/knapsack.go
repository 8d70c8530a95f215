package retrofit

import (
	"cmp"
	"math"
	"slices"
)

// The plan is a multiple-choice knapsack, solved after Pisinger (1995). The linear relaxation gives
// each asset a first choice. Dynamic programming then reconsiders the assets, those nearest to the
// margin first, and drops each partial plan that another beats, or whose bound cannot beat the best.

const (
	// precision is the share of the benefit within which two plans count as equal.
	precision = 1e-9
	// After mostWork partial plans, only the narrowed most promising ones are kept at each step.
	mostWork = 4_000_000
	narrowed = 200
)

// useful returns the choices within reach that no cheaper one matches.
func (m menu) useful(spare float64) menu {
	kept := menu{m[0]}
	for _, c := range m[1:] {
		if c.Cost-m[0].Cost <= spare && c.Benefit > kept[len(kept)-1].Benefit {
			kept = append(kept, c)
		}
	}
	return kept
}

// yield is the benefit for each unit of cost in going from one choice to another.
func (m menu) yield(from, to int) float64 {
	return (m[to].Benefit - m[from].Benefit) / (m[to].Cost - m[from].Cost)
}

// relax takes the steps along each menu's convex hull, the best yield first, until one does not fit.
// It returns the choices so made, and that step's yield, which is 0 if all fit.
func relax(all []menu, spare float64) (first []int, margin float64) {
	type step struct {
		asset, from, to int
		yield           float64
	}
	var steps []step
	for asset, m := range all {
		for from, ceiling := 0, math.Inf(1); from < len(m)-1; {
			to := from + 1
			for other := to + 1; other < len(m); other++ {
				if m.yield(from, other) > m.yield(from, to) {
					to = other
				}
			}
			ceiling = min(ceiling, m.yield(from, to)) // rounding must not reorder an asset's steps
			steps, from = append(steps, step{asset, from, to, ceiling}), to
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(b.yield, a.yield) })
	first = make([]int, len(all))
	for _, s := range steps {
		if spare -= all[s.asset][s.to].Cost - all[s.asset][s.from].Cost; spare < 0 {
			return first, s.yield
		}
		first[s.asset] = s.to
	}
	return first, 0
}

// A candidate is an asset to reconsider. gain is the best yield of spending more on it or on any later
// candidate, and loss the least yield given up by spending less.
type candidate struct {
	asset      int
	gain, loss float64
}

// candidates orders the assets by how near to the margin another choice lies. A last entry stands for none left.
func candidates(all []menu, first []int, margin float64) []candidate {
	var list []candidate
	for asset, m := range all {
		c := candidate{asset, 0, math.Inf(1)}
		for other := range m {
			if other > first[asset] {
				c.gain = max(c.gain, m.yield(first[asset], other))
			} else if other < first[asset] {
				c.loss = min(c.loss, m.yield(other, first[asset]))
			}
		}
		if len(m) > 1 {
			list = append(list, c)
		}
	}
	distance := func(c candidate) float64 { return min(margin-c.gain, c.loss-margin) }
	slices.SortStableFunc(list, func(a, b candidate) int { return cmp.Compare(distance(a), distance(b)) })
	list = append(list, candidate{None, 0, math.Inf(1)})
	for i := len(list) - 2; i >= 0; i-- {
		list[i].gain, list[i].loss = max(list[i].gain, list[i+1].gain), min(list[i].loss, list[i+1].loss)
	}
	return list
}

// A partial plan is the first choices with some changed.
type partial struct {
	spare, benefit float64
	changes        *change
}

type change struct {
	asset, choice int
	earlier       *change
}

// bound returns the most benefit that a partial plan could reach by changing the candidates from c on.
func (c candidate) bound(p partial) float64 {
	if p.spare >= 0 {
		return p.benefit + p.spare*c.gain
	}
	return p.benefit + p.spare*c.loss
}

// spendable returns the part of a budget that the costs can add up to, if they are all whole numbers.
func spendable(all []menu, budget float64) float64 {
	divisor := 0.0
	for _, m := range all {
		for _, c := range m {
			if c.Cost != math.Trunc(c.Cost) || c.Cost > 1<<53 {
				return budget
			}
			for rest := c.Cost; rest > 0; {
				divisor, rest = rest, math.Mod(divisor, rest)
			}
		}
	}
	if divisor == 0 {
		return budget
	}
	return math.Floor(budget/divisor) * divisor
}

func solve(all []menu, budget float64) Plan {
	least := 0.0
	for _, m := range all {
		least += m[0].Cost
	}
	for i, m := range all {
		all[i] = m.useful(padded(budget) - least)
	}
	spare := max(0, spendable(all, padded(budget))-least)
	first, margin := relax(all, spare)
	start := partial{spare: spare}
	for asset, m := range all {
		start.spare, start.benefit = start.spare-(m[first[asset]].Cost-m[0].Cost), start.benefit+m[first[asset]].Benefit
	}
	// A narrow search comes first. It often proves its plan the best, and otherwise sets a high bar.
	s, list := search{best: start}, candidates(all, first, margin)
	for _, work := range []int{0, mostWork} {
		s.partials, s.work, s.missed = []partial{start}, work, math.Inf(-1)
		for i := 0; margin > 0 && i < len(list)-1 && len(s.partials) > 0; i++ {
			s.reconsider(list[i].asset, all[list[i].asset], first[list[i].asset], list[i+1])
		}
		if s.missed <= s.bar() {
			break
		}
	}

	for c := s.best.changes; c != nil; c = c.earlier {
		first[c.asset] = c.choice
	}
	plan := Plan{Choices: make([]int, len(all))}
	for asset, m := range all {
		c := m[first[asset]]
		plan.Choices[asset], plan.Cost, plan.Benefit = c.index, plan.Cost+c.Cost, plan.Benefit+c.Benefit
	}
	if s.missed > s.bar() {
		plan.Gap = s.missed - s.best.benefit
	}
	return plan
}

type search struct {
	partials []partial // by falling spare money and rising benefit
	best     partial
	work     int     // how much is left before the search narrows
	missed   float64 // the highest bound of any partial plan that was dropped to save work
}

// bar returns the benefit that a plan must exceed to be better than the best.
func (s *search) bar() float64 { return s.best.benefit + precision*math.Abs(s.best.benefit) }

// reconsider tries each of an asset's other choices in every partial plan.
func (s *search) reconsider(asset int, m menu, first int, rest candidate) {
	before, merged := s.partials, s.partials
	for other, c := range m {
		if other == first {
			continue
		}
		var changed []partial
		for _, p := range before {
			p.spare, p.benefit = p.spare-(c.Cost-m[first].Cost), p.benefit+c.Benefit-m[first].Benefit
			if !(rest.bound(p) > s.bar()) {
				continue
			}
			p.changes = &change{asset, other, p.changes}
			if changed = append(changed, p); p.spare >= 0 && p.benefit > s.best.benefit {
				s.best = p
			}
		}
		merged, s.work = merge(merged, changed), s.work-len(merged)-len(before)
	}
	s.partials = slices.DeleteFunc(merged, func(p partial) bool { return !(rest.bound(p) > s.bar()) })
	if s.work < 0 && len(s.partials) > narrowed {
		// Keep those nearest to spending the budget exactly, from either side.
		at, _ := slices.BinarySearchFunc(s.partials, 0.0, func(p partial, spare float64) int { return cmp.Compare(spare, p.spare) })
		from := min(max(at-narrowed/2, 0), len(s.partials)-narrowed)
		for _, p := range slices.Concat(s.partials[:from], s.partials[from+narrowed:]) {
			s.missed = max(s.missed, rest.bound(p))
		}
		s.partials = s.partials[from : from+narrowed]
	}
}

// merge joins two lists of partial plans, and leaves out each that costs more than another for no more benefit.
func merge(a, b []partial) []partial {
	merged := make([]partial, 0, len(a)+len(b))
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && (b[0].spare > a[0].spare || b[0].spare == a[0].spare && b[0].benefit > a[0].benefit) {
			a, b = b, a
		}
		if len(merged) == 0 || a[0].benefit > merged[len(merged)-1].benefit {
			merged = append(merged, a[0])
		}
		a = a[1:]
	}
	return merged
}
