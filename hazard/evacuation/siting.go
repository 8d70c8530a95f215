package evacuation

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A Candidate is a refuge that could be built or strengthened.
type Candidate struct {
	Refuge
	Cost float64
}

// A Siting is a choice of new refuges.
type Siting struct {
	// Chosen indexes the candidates, in the order that saves the most with each, and Saved holds the
	// people that each adds to those before it.
	Chosen []int
	Saved  []float64
	// Optimal is set if no other choice saves more. If not, the search ran out of work, and the choice
	// saves at least as many as taking the best site each time.
	Optimal bool
}

// sitingWork bounds each pass of the search, in groups looked at, so that its result does not depend on the machine.
const sitingWork = 4e7

// Site chooses the candidates that save the most people beyond the plan, within a number and a budget.
// A limit of 0 is no limit. It is not safe to call twice at once.
func (p *Plan) Site(ctx context.Context, candidates []Candidate, number int, budget float64) (Siting, error) {
	if !p.network.Timed() {
		return Siting{}, nil
	}
	refuges := make([]*Refuge, len(candidates))
	for i := range candidates {
		refuges[i] = &candidates[i].Refuge
	}
	trips, err := p.trips(ctx, refuges)
	if err != nil {
		return Siting{}, err
	}
	existing := len(p.flow.reach)
	p.flow.open(trips)
	defer func() { p.flow.reach = p.flow.reach[:existing] }()
	options := make([]option, len(candidates))
	for i, c := range candidates {
		options[i] = option{destination: int32(existing + i), room: count(c.Capacity), cost: c.Cost, walk: p.flow.meanWalk(trips[i], count(c.Capacity))}
	}
	best, optimal := p.flow.choose(ctx, options, cmp.Or(number, len(options)), cmp.Or(budget, math.Inf(1)))
	siting := Siting{Optimal: optimal}
	for _, o := range p.flow.rank(best) {
		siting.Chosen, siting.Saved = append(siting.Chosen, int(o.destination)-existing), append(siting.Saved, o.gain.people())
	}
	return siting, ctx.Err()
}

type option struct {
	destination int32
	room, gain  headcount
	cost        float64
	walk        float64 // decides between sites that save as many
}

// meanWalk returns the mean time of the nearest people with nowhere to go, up to a site's room.
func (f *flow) meanWalk(trips []trip, room headcount) float64 {
	slices.SortFunc(trips, func(a, b trip) int { return cmp.Compare(a.time, b.time) })
	var people headcount
	var sum float64
	for _, t := range trips {
		amount := min(f.amount(t.group, nobody), room-people)
		people, sum = people+amount, sum+float64(amount)*float64(t.time)
	}
	return sum / float64(max(people, 1))
}

func byGain(a, b option) int {
	return cmp.Or(cmp.Compare(b.gain, a.gain), cmp.Compare(a.cost, b.cost), cmp.Compare(a.walk, b.walk))
}

func byValue(a, b option) int {
	return cmp.Or(cmp.Compare(float64(b.gain)*a.cost, float64(a.gain)*b.cost), byGain(a, b))
}

// gains returns the options within a budget that would save anyone, each with how many.
func (f *flow) gains(options []option, budget float64) []option {
	var useful []option
	for _, o := range options {
		if mark := len(f.log); o.cost <= budget {
			if o.gain = f.fill(o.destination, o.room); o.gain > 0 {
				useful = append(useful, o)
			}
			f.undo(mark)
		}
	}
	return useful
}

// rank orders options so that each saves the most, given those before it.
func (f *flow) rank(options []option) (ranked []option) {
	defer f.undo(len(f.log))
	for options = f.gains(options, math.Inf(1)); len(options) > 0; options = f.gains(options[1:], math.Inf(1)) {
		slices.SortStableFunc(options, byGain)
		f.fill(options[0].destination, options[0].room)
		ranked = append(ranked, options[0])
	}
	return ranked
}

// A chooser is a branch and bound search. A site never saves more for another's being there, so the sum
// of the single gains bounds what any set of sites can add.
type chooser struct {
	*flow
	order     func(a, b option) int
	stop      func() bool
	cutShort  bool
	best      []option
	bestSaved headcount
	ceiling   headcount // what all the sites together save
}

func (f *flow) choose(ctx context.Context, options []option, number int, budget float64) (best []option, optimal bool) {
	c := chooser{flow: f, stop: func() bool { return f.work > sitingWork || ctx.Err() != nil }}
	mark := len(f.log)
	for _, o := range options {
		c.ceiling += f.fill(o.destination, o.room)
	}
	f.undo(mark)
	orders := []func(a, b option) int{byGain}
	if !math.IsInf(budget, 1) {
		orders = append(orders, byValue)
	}
	for _, c.order = range orders {
		f.work, c.cutShort = 0, false
		if c.explore(nil, 0, options, number, budget); !c.cutShort {
			break
		}
	}
	return c.best, !c.cutShort
}

// explore extends a choice. Its first descent, which is always completed, is the greedy choice.
func (c *chooser) explore(chosen []option, saved headcount, options []option, number int, budget float64) {
	if saved > c.bestSaved {
		c.best, c.bestSaved = slices.Clone(chosen), saved
	}
	if number == 0 {
		return
	}
	options = c.gains(options, budget)
	slices.SortStableFunc(options, c.order)
	for i, o := range options {
		if min(saved+bound(options[i:], number, budget), c.ceiling) <= c.bestSaved {
			return
		}
		if i > 0 && c.stop() {
			c.cutShort = true
			return
		}
		mark := len(c.log)
		c.fill(o.destination, o.room)
		c.explore(append(chosen, o), saved+o.gain, options[i+1:], number-1, budget-o.cost)
		c.undo(mark)
	}
}

// bound returns the lesser of the best gains within the number, and the best within the budget if part
// of a site could be bought.
func bound(options []option, number int, budget float64) headcount {
	var counted, bought headcount
	options = slices.Clone(options)
	slices.SortFunc(options, byGain)
	for _, o := range options[:min(number, len(options))] {
		counted += o.gain
	}
	if math.IsInf(budget, 1) {
		return counted
	}
	slices.SortFunc(options, byValue)
	for _, o := range options {
		if o.cost > budget {
			bought += headcount(math.Ceil(float64(o.gain) * budget / o.cost))
			break
		}
		bought, budget = bought+o.gain, budget-o.cost
	}
	return min(counted, bought)
}
