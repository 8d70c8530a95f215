package emergency

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/result"
)

// Siting is where new refuges would save the most people.
type Siting struct {
	Candidates int `json:"candidates"`
	// Optimal is set if no other choice among the candidates saves more.
	Optimal bool        `json:"optimal"`
	Saved   float64     `json:"people_saved"`
	Cost    float64     `json:"total_cost,omitempty"`
	Sites   []NewRefuge `json:"sites"`
}

// A NewRefuge is a building to verify or strengthen, or a tower to build on open ground.
type NewRefuge struct {
	Rank     int     `json:"rank"`
	Kind     string  `json:"kind"` // building or open_ground
	ID       string  `json:"id,omitempty"`
	Name     string  `json:"name,omitempty"`
	Lon      float64 `json:"lon"`
	Lat      float64 `json:"lat"`
	Height   float64 `json:"floor_height_m"`
	Capacity float64 `json:"capacity"`
	Cost     float64 `json:"cost,omitempty"`
	// Saved is the people that it adds to the sites before it, and Cumulative counts those too.
	Saved      float64 `json:"people_saved"`
	Cumulative float64 `json:"cumulative_saved"`
}

// mostCandidates bounds the open sites, and the buildings that the inventory does not mark. Each costs a search.
const mostCandidates = 300

func (e *exodus) site(ctx context.Context, plan *evacuation.Plan) error {
	keys := e.keys.Siting
	if keys == nil {
		return nil
	}
	if !e.Timed {
		e.run.Warnf("%s: no refuges are sited, as the wave's arrival is not known; state it under evacuation.arrival_s", e.Scenario)
		return nil
	}
	var sites []NewRefuge
	if keys.Among != "open_ground" {
		sites = e.buildingSites()
	}
	if keys.Among != "buildings" {
		sites = append(sites, e.openSites()...)
	}
	candidates := make([]evacuation.Candidate, len(sites))
	for i, s := range sites {
		at := e.run.Projection.Forward(orb.Point{s.Lon, s.Lat})
		candidates[i] = evacuation.Candidate{Refuge: evacuation.Refuge{At: at, Climb: s.Height / *e.keys.Climb, Capacity: s.Capacity}, Cost: s.Cost}
	}
	choice, err := plan.Site(ctx, candidates, keys.Count, keys.Budget)
	if err != nil {
		return err
	}
	e.Siting = &Siting{Candidates: len(sites), Optimal: choice.Optimal, Sites: []NewRefuge{}}
	saved := 0.0
	for i, c := range choice.Chosen {
		s := sites[c]
		saved += choice.Saved[i]
		if bounds := e.run.Grid(e.Scenario, result.LowerBound); bounds != nil {
			if bound, _ := bounds.Sample(candidates[c].At); bound > 0 {
				e.run.Warnf("%s: the flood may be deeper than is mapped at new refuge %d, whose floor may then be too low; widen the terrain", e.Scenario, i+1)
			}
		}
		e.Siting.Saved, e.Siting.Cost = rounded(saved), e.Siting.Cost+s.Cost
		s.Rank, s.Saved, s.Cumulative = i+1, rounded(choice.Saved[i]), e.Siting.Saved
		e.Siting.Sites = append(e.Siting.Sites, s)
		e.run.AddFeatures(result.Layer{Name: "new_refuges"}, result.Feature{
			Scenario: e.Scenario, Geometry: orb.Point{s.Lon, s.Lat},
			Properties: map[string]any{
				"rank": s.Rank, "kind": s.Kind, "id": s.ID, "name": s.Name, "capacity": s.Capacity, "people_saved": s.Saved,
			},
		})
	}
	return nil
}

// buildingSites returns the standing refuges not yet in use: all that the inventory marks, and of the
// others, if they are many, the roomiest in each square of a lattice.
func (e *exodus) buildingSites() []NewRefuge {
	var marked, others []NewRefuge
	lacking := 0
	for _, r := range e.Refuges {
		if r.InUse || r.repeated || !r.Status.Standing() {
			continue
		}
		cost := cmp.Or(optional(r.site.Asset, "refuge_cost"), &e.keys.Siting.BuildingCost)
		if r.Capacity == nil || e.keys.Siting.Budget > 0 && cost == &e.keys.Siting.BuildingCost && *cost == 0 {
			lacking++
			continue
		}
		s := NewRefuge{Kind: "building", ID: r.ID, Name: r.Name, Lon: r.Lon, Lat: r.Lat, Height: r.Climb, Capacity: *r.Capacity, Cost: *cost}
		if text(r.site.Asset, "refuge") != "" {
			marked = append(marked, s)
		} else {
			others = append(others, s)
		}
	}
	if lacking > 0 {
		e.run.Warnf("%s: %d buildings tall enough for a refuge are left out of the siting; give each floor_area_m2 or refuge_capacity, and with a budget, refuge_cost",
			e.Scenario, lacking)
	}
	slices.SortStableFunc(others, func(a, b NewRefuge) int { return cmp.Compare(b.Capacity, a.Capacity) })
	for spacing := 25.0; len(others) > mostCandidates; spacing *= 1.5 {
		taken := map[[2]float64]bool{}
		others = slices.DeleteFunc(others, func(s NewRefuge) bool {
			at := e.run.Projection.Forward(orb.Point{s.Lon, s.Lat})
			square := [2]float64{math.Floor(at[0] / spacing), math.Floor(at[1] / spacing)}
			crowded := taken[square]
			taken[square] = true
			return crowded
		})
	}
	return append(marked, others...)
}

// openSites returns a tower on the open, flooded ground nearest to each point of a lattice.
func (e *exodus) openSites() []NewRefuge {
	l, keys := e.land, e.keys.Siting
	open := func(k int) bool { return l.depth.Values[k] > 0 && l.open[k] }
	var cells []int
	for spacing := max(keys.Spacing, l.frame.DX); ; spacing *= 1.1 {
		cells = cells[:0]
		bound := l.frame.Bound()
		for y := bound.Bottom() + spacing/2; y < bound.Top() && len(cells) <= mostCandidates; y += spacing {
			for x := bound.Left() + spacing/2; x < bound.Right(); x += spacing {
				if k, ok := nearestCell(l.frame, orb.Point{x, y}, max(spacing/2, l.frame.DX), open); ok {
					cells = append(cells, k)
				}
			}
		}
		if len(cells) <= mostCandidates {
			break
		}
	}
	sites := make([]NewRefuge, len(cells))
	for i, k := range cells {
		const clearance = 3 // m, Code 859 §6-1-1
		ground, at := float64(l.Ground.Values[k]), e.run.Projection.Inverse(l.frame.Centre(k%l.NX, k/l.NX))
		floor := max(tsunami.RefugeElevation(ground+float64(l.depth.Values[k]), l.seaLevel), l.rare.refugeElevation(k)) + clearance
		sites[i] = NewRefuge{Kind: "open_ground", Lon: at[0], Lat: at[1], Height: rounded(floor - ground), Capacity: keys.TowerCapacity, Cost: keys.TowerCost}
	}
	return sites
}
