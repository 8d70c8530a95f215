package emergency

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures/building"
)

// Document names the run's document that holds a Report for each tsunami.
const Document = "evacuation"

// A Report is the evacuation from one tsunami.
type Report struct {
	Scenario string `json:"scenario"`
	// Timed is set where the wave's arrival is known, and FirstArrival is then its earliest above the foreshore.
	// By MedianArrival, half of the flooded land is under water.
	Timed         bool     `json:"arrival_known"`
	FirstArrival  *float64 `json:"first_arrival_s,omitempty"`
	MedianArrival *float64 `json:"median_arrival_s,omitempty"`
	Delay         float64  `json:"delay_s"`
	Speed         float64  `json:"speed_m_s"`

	People  float64  `json:"people"`
	Totals  []Totals `json:"totals"` // by speed, slowest first
	Refuges []Refuge `json:"refuges"`
	Siting  *Siting  `json:"siting,omitempty"`
}

// Totals account for everyone, if all walk at one speed.
type Totals struct {
	Speed float64 `json:"speed_m_s"`
	evacuation.Outcome
	Stranded float64 `json:"cannot_make_it"`
	// Longest is the longest time to safety from any flooded ground that has a route.
	Longest float64 `json:"longest_minutes"`
}

// A Refuge is a candidate building with its verdict.
type Refuge struct {
	ID   string  `json:"id"`
	Name string  `json:"name"`
	Lon  float64 `json:"lon"`
	Lat  float64 `json:"lat"`
	building.Refuge
	ClimbTime float64 `json:"climb_s"`
	// InUse is set where the plan and the routes count on it, and People is how many the plan sends there.
	InUse  bool    `json:"in_use"`
	People float64 `json:"people"`

	site *site
}

// Weak reports whether the verdict tells of a weakness, which the public may not see.
func (r Refuge) Weak() bool { return !r.Status.Standing() && r.Status != building.DryGround }

func (r Refuge) place(projection geo.Projection) evacuation.Refuge {
	place := evacuation.Refuge{At: projection.Forward(orb.Point{r.Lon, r.Lat}), Climb: r.ClimbTime}
	if r.Capacity != nil {
		place.Capacity = *r.Capacity
	}
	return place
}

// places returns the refuges that keep holds for, as indices and as a network takes them.
func (r *Report) places(projection geo.Projection, keep func(Refuge) bool) (indices []int, places []evacuation.Refuge) {
	for i, refuge := range r.Refuges {
		if keep(refuge) {
			indices, places = append(indices, i), append(places, refuge.place(projection))
		}
	}
	return indices, places
}

func inUse(r Refuge) bool { return r.InUse }

// An exodus is the evacuation from one tsunami, while it is worked out.
type exodus struct {
	Report
	keys    *study.Evacuation
	run     *result.Run
	land    *land
	network *evacuation.Network
	used    []int // the network's refuges, as indices into Refuges
	groups  []evacuation.Group
}

// Evacuation maps the walk to safety from each tsunami, accounts for the people, and sites new refuges.
func Evacuation(ctx context.Context, s *study.Study, run *result.Run) error {
	sites, reports := sitesOf(run), []Report{}
	for _, scenario := range tsunamis(run) {
		keys := &s.Evacuation
		e := &exodus{keys: keys, run: run, land: landOf(s, run, scenario, sites)}
		e.Report = Report{Scenario: scenario.Name, Timed: e.land.Arrival != nil, Delay: *keys.Warning + *keys.Reaction, Speed: *keys.Speed}
		e.findRefuges(sites)
		var places []evacuation.Refuge
		e.used, places = e.places(run.Projection, inUse)
		e.network, e.groups = evacuation.NewNetwork(e.land.Terrain, places), e.land.groups(run.Projection, keys.Crowds)
		if err := e.assess(ctx); err != nil {
			return err
		}
		e.addRefuges()
		e.addTerrain()
		e.warn()
		reports = append(reports, e.Report)
	}
	return run.AddDocument(Document, reports)
}

func (e *exodus) findRefuges(sites []*site) {
	e.Refuges = []Refuge{}
	for _, s := range sites {
		verdict := s.refuge(e.Scenario)
		if verdict == nil {
			continue
		}
		at := e.run.Projection.Inverse(s.centre)
		r := Refuge{ID: s.ID, Name: s.Name, Lon: at[0], Lat: at[1], Refuge: *verdict, ClimbTime: verdict.Climb / *e.keys.Climb, site: s}
		r.Checks = nil // they stand with the asset
		r.InUse = r.Status == building.Designated || e.keys.UseUnverified && r.Status.Standing()
		if r.InUse && (r.Capacity == nil || *r.Capacity == 0) {
			r.InUse, r.Reasons = false, append(slices.Clip(r.Reasons), "nobody is sent to it, as it has no known room; give refuge_capacity or floor_area_m2")
		}
		if s.building.Designated && !r.InUse && r.Status != building.DryGround {
			e.run.Warnf("%s: nobody is sent to the designated refuge %s, which is %s: %s", e.Scenario, s.ID, r.Status, r.Reasons[0])
		}
		e.Refuges = append(e.Refuges, r)
	}
}

// foreshore is the height of beach, in metres, that subsidence or a ripple may wet long before the wave.
const foreshore = 0.5

func (e *exodus) findArrivals() {
	var times []float64
	for k, z := range e.land.Ground.Values {
		if e.Timed && !e.land.sea[k] && e.land.depth.Values[k] > 0 && float64(z) > e.land.seaLevel+foreshore {
			times = append(times, math.Floor(float64(e.land.Arrival.Values[k])))
		}
	}
	if slices.Sort(times); len(times) > 0 {
		e.FirstArrival, e.MedianArrival = new(times[0]), new(times[len(times)/2])
	}
}

func (e *exodus) assess(ctx context.Context) error {
	for _, g := range e.groups {
		e.People += g.People
	}
	e.People = rounded(e.People)
	e.findArrivals()
	longest, err := e.addZones(ctx)
	if err != nil {
		return err
	}
	for i, speed := range e.keys.Speeds {
		plan, err := e.network.Plan(ctx, e.groups, evacuation.Walker{Speed: speed, Delay: e.Delay})
		if err != nil {
			return err
		}
		e.Totals = append(e.Totals, total(plan, speed, longest[i]))
		e.addStranded(plan, speed)
		if speed != e.Speed {
			continue
		}
		for r, people := range plan.Sheltered {
			e.Refuges[e.used[r]].People = rounded(people)
		}
		if err := e.site(ctx, plan); err != nil {
			return err
		}
	}
	return nil
}

func total(plan *evacuation.Plan, speed, longest float64) Totals {
	t := Totals{Speed: speed, Longest: rounded(longest)}
	for _, outcome := range plan.Outcomes {
		t.Add(outcome)
	}
	t.Stranded = t.Outcome.Stranded()
	for _, v := range []*float64{&t.Outside, &t.DryGround, &t.Refuge, &t.Full, &t.TooLate, &t.NoRoute, &t.NotAssessed, &t.Stranded} {
		*v = rounded(*v)
	}
	return t
}

func rounded(v float64) float64 { return math.Round(v*100) / 100 }

func (e *exodus) warn() {
	t := e.Totals[slices.Index(e.keys.Speeds, e.Speed)]
	if !slices.Contains(e.land.Safe, true) {
		e.run.Warnf("%s: no dry ground is large enough to be a destination; extend the terrain inland", e.Scenario)
	}
	if t.Stranded > 0 {
		e.run.Warnf("%s: %.0f of %.0f people cannot reach safety at %g m/s", e.Scenario, math.Ceil(t.Stranded), e.People, e.Speed)
	}
	switch {
	case t.NotAssessed > 0 && !e.Timed:
		e.run.Warnf("%s: the wave's arrival is not known, so %.0f people are not assessed; state it under evacuation.arrival_s", e.Scenario, math.Ceil(t.NotAssessed))
	case t.NotAssessed > 0:
		e.run.Warnf("%s: %.0f people are where the tsunami is not assessed; extend the terrain or the tsunami's grid", e.Scenario, math.Ceil(t.NotAssessed))
	}
}
