package evacuation

import (
	"math"
	"math/bits"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

func TestPlanAccountsForEveryone(t *testing.T) {
	terrain := beach(100, 110, 1000, 600) // 500 m of walking at 1 m/s
	terrain.each(func(k int, p orb.Point) {
		switch {
		case p[0] > 980:
			terrain.Cover.Values[k] = float32(math.NaN())
		case p[0] < 50 && p[1] < 50 && max(p[0], p[1]) > 30:
			terrain.Cover.Values[k] = 0
		}
	})
	// Those nearest to the refuge can also reach dry ground, and must leave it to those who cannot.
	groups := []Group{
		{orb.Point{205, 1055}, 1}, {orb.Point{205, 555}, 20}, {orb.Point{205, 105}, 50},
		{orb.Point{905, 5}, 7}, {orb.Point{5, 5}, 3}, {orb.Point{995, 505}, 2}, {orb.Point{-50, 0}, 2},
	}
	refuges := []Refuge{{At: orb.Point{205, 505}, Capacity: 30}}
	total := func() (sum Outcome) {
		plan, err := NewNetwork(terrain, refuges).Plan(t.Context(), groups, Walker{Speed: 1})
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range plan.Outcomes {
			sum.Add(o)
		}
		return sum
	}
	if got, want := total(), (Outcome{Outside: 1, DryGround: 20, Refuge: 30, Full: 20, TooLate: 7, NoRoute: 3, NotAssessed: 4}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	terrain.Arrival = nil
	if got, want := total(), (Outcome{Outside: 1, NoRoute: 3, NotAssessed: 81}); got != want {
		t.Errorf("with no arrival: got %+v, want %+v", got, want)
	}
}

// mostSaved is the oracle: by the max-flow min-cut theorem, the least over all sets of refuges of their
// capacity plus the people who can reach any other.
func mostSaved(groups []Group, refuges []Refuge, reaches func(Group, Refuge) bool) float64 {
	masks := make([]int, len(groups))
	for g, group := range groups {
		for r, refuge := range refuges {
			if reaches(group, refuge) {
				masks[g] |= 1 << r
			}
		}
	}
	least := math.Inf(1)
	for full := range 1 << len(refuges) {
		cut := 0.0
		for r, refuge := range refuges {
			cut += refuge.Capacity * float64(full>>r&1)
		}
		for g, group := range groups {
			if masks[g]&^full != 0 {
				cut += group.People
			}
		}
		least = min(least, cut)
	}
	return least
}

func TestSitingMatchesExhaustiveSearch(t *testing.T) {
	// Along one street, a walker has time for 155 m.
	base := NewNetwork(beach(100, 1, 100, tobler(155, 0, 1)), nil)
	reaches := func(g Group, r Refuge) bool { return math.Abs(g.At[0]-r.At[0]) < 155 }
	testenv.Property(t, func(t *rapid.T) {
		place := func() orb.Point { return orb.Point{5 + 50*float64(rapid.IntRange(0, 19).Draw(t, "x")), 5} }
		amount := func(most int) float64 { return float64(rapid.IntRange(1, most).Draw(t, "amount")) }
		groups, existing, candidates := make([]Group, 16), make([]Refuge, rapid.IntRange(0, 2).Draw(t, "existing")), make([]Candidate, 7)
		for i := range groups {
			groups[i] = Group{place(), amount(40)}
		}
		for i := range existing {
			existing[i] = Refuge{At: place(), Capacity: amount(60)}
		}
		for i := range candidates {
			candidates[i] = Candidate{Refuge{At: place(), Capacity: amount(150)}, amount(9)}
		}
		number, budget := rapid.IntRange(0, 4).Draw(t, "number"), float64(rapid.IntRange(0, 20).Draw(t, "budget"))

		worth := func(set uint) (saved float64, allowed bool) {
			refuges, cost := append([]Refuge{}, existing...), 0.0
			for i, c := range candidates {
				if set>>i&1 == 1 {
					refuges, cost = append(refuges, c.Refuge), cost+c.Cost
				}
			}
			return mostSaved(groups, refuges, reaches), (number == 0 || bits.OnesCount(set) <= number) && (budget == 0 || cost <= budget)
		}
		best := 0.0
		for set := range uint(1 << len(candidates)) {
			if saved, allowed := worth(set); allowed {
				best = max(best, saved)
			}
		}

		plan, _ := base.With(existing).Plan(t.Context(), groups, Walker{Speed: 1})
		siting, err := plan.Site(t.Context(), candidates, number, budget)
		saved, set := 0.0, uint(0)
		for _, people := range plan.Sheltered {
			saved += people
		}
		for i := 0; ; i++ {
			if want, allowed := worth(set); saved != want || !allowed {
				t.Fatalf("the first %d of %+v save %g, want %g; allowed: %v", i, siting, saved, want, allowed)
			}
			if i == len(siting.Chosen) {
				break
			}
			saved, set = saved+siting.Saved[i], set|1<<siting.Chosen[i]
		}
		if err != nil || saved != best || !siting.Optimal {
			t.Fatalf("%+v, %v saves %g; exhaustive search saves %g", siting, err, saved, best)
		}
	})
}

func TestSitingBeatsTheGreedyChoice(t *testing.T) {
	// The middle site saves the most alone, but the outer two together save everyone.
	at := func(x float64) orb.Point { return orb.Point{x, 5} }
	groups := []Group{{at(5), 8}, {at(205), 10}, {at(405), 10}, {at(605), 8}}
	var candidates []Candidate
	for _, x := range []float64{105, 305, 505} {
		candidates = append(candidates, Candidate{Refuge: Refuge{At: at(x), Capacity: 99}})
	}
	plan, _ := NewNetwork(beach(70, 1, 100, 150), nil).Plan(t.Context(), groups, Walker{Speed: 1})
	if got, _ := plan.Site(t.Context(), candidates, 2, 0); len(got.Saved) != 2 || got.Saved[0]+got.Saved[1] != 36 {
		t.Errorf("got %+v, want all 36 saved", got)
	}
}
