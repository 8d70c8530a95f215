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

	// UpperBound is set where fewer may be saved than the totals and the siting say. They let everyone walk out
	// of their building, and MayBeTrapped are the people in those that are not shown to outlast the earthquakes.
	UpperBound   bool    `json:"saved_is_upper_bound,omitempty"`
	MayBeTrapped float64 `json:"may_be_trapped,omitempty"`

	// FineLayers names what the walking grid holds in more detail than its cells.
	FineLayers []string `json:"fine_layers,omitempty"`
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
	// InUse is set where the plan and the routes lead to it, and People is how many the plan sends there.
	InUse  bool    `json:"in_use"`
	People float64 `json:"people"`
	// InDoubt is set where those whom it shelters would not count as saved.
	InDoubt bool `json:"in_doubt,omitempty"`

	site     *site
	repeated bool // another row has its place
}

// doubted also serves a stored run that has only the status.
func (r Refuge) doubted() bool { return r.InDoubt || r.Status == building.Unverified }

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

func serves(r Refuge) bool { return r.InUse && !r.doubted() }

// An exodus is the evacuation from one tsunami, while it is worked out.
type exodus struct {
	Report
	keys    *study.Evacuation
	run     *result.Run
	land    *land
	network *evacuation.Network
	// sure has only the refuges and bridges that are known to serve. It is nil if that is all of them.
	sure    *evacuation.Network
	used    []int // the network's refuges, as indices into Refuges
	groups  []evacuation.Group
	hopeful float64 // the people whom, at Speed, only a doubtful refuge or bridge saves
}

// Evacuation maps the walk to safety from each tsunami, accounts for the people, and sites new refuges.
func Evacuation(ctx context.Context, s *study.Study, run *result.Run) error {
	sites, rare, reports := sitesOf(run), rareFloodOf(s.Ground, run), []Report{}
	for _, scenario := range tsunamis(run) {
		keys := &s.Evacuation
		e := &exodus{keys: keys, run: run, land: landOf(s, run, scenario, sites, rare)}
		e.Report = Report{Scenario: scenario.Name, Timed: e.land.Arrival != nil, Delay: *keys.Warning + *keys.Reaction, Speed: *keys.Speed}
		e.findRefuges(sites)
		var places []evacuation.Refuge
		e.used, places = e.places(run.Projection, inUse)
		e.network = evacuation.NewNetwork(e.land.Terrain, places)
		e.placeCrowds(sites)
		e.findSure()
		if err := e.assess(ctx); err != nil {
			return err
		}
		e.addRefuges()
		e.addTerrain()
		e.bound(sites)
		e.warn()
		reports = append(reports, e.Report)
	}
	if len(reports) > 0 {
		warnOfTheTrapped(run, sites)
	}
	return run.AddDocument(Document, reports)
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
		walker := evacuation.Walker{Speed: speed, Delay: e.Delay}
		plan, err := e.network.Plan(ctx, e.groups, walker)
		if err != nil {
			return err
		}
		outcome, groups, err := e.count(ctx, plan, walker)
		if err != nil {
			return err
		}
		e.Totals = append(e.Totals, total(outcome, speed, longest[i]))
		e.addStranded(groups, speed)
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

// findSure leaves out of the network what may not be there when it is needed.
func (e *exodus) findSure() {
	used, places := e.places(e.run.Projection, serves)
	if slices.Contains(e.land.doubtful, true) {
		e.sure = evacuation.NewNetwork(withoutBridges(e.land.Terrain, e.land.doubtful), places)
	} else if len(used) < len(e.used) {
		e.sure = e.network.With(places)
	}
}

// count accounts for everyone in a plan, in all and by group. Those whom only a doubtful refuge or bridge
// saves are not assessed.
func (e *exodus) count(ctx context.Context, plan *evacuation.Plan, walker evacuation.Walker) (evacuation.Outcome, []evacuation.Outcome, error) {
	hoped := plan.Total()
	if e.sure == nil || !e.Timed {
		return hoped, plan.Outcomes, nil
	}
	sure, err := e.sure.Plan(ctx, e.groups, walker)
	if err != nil {
		return hoped, nil, err
	}
	outcome := hoped.Confirmed(sure.Total())
	if walker.Speed == e.Speed {
		e.hopeful = rounded(outcome.NotAssessed - hoped.NotAssessed)
	}
	return outcome, withDoubted(plan.Outcomes, sure.Outcomes, outcome.NotAssessed-hoped.NotAssessed), nil
}

// withDoubted shares the doubted people among the groups that the sure plan saves fewer of. The two plans
// may give the same room to different groups, so the shares are scaled to the total.
func withDoubted(hoped, sure []evacuation.Outcome, doubted float64) []evacuation.Outcome {
	groups, fewer, all := slices.Clone(hoped), make([]float64, len(hoped)), 0.0
	for g, o := range hoped {
		fewer[g] = max(o.DryGround+o.Refuge-sure[g].DryGround-sure[g].Refuge, 0)
		all += fewer[g]
	}
	for g := range groups {
		if fewer[g] > 1e-9 {
			groups[g].NotAssessed += doubted * fewer[g] / all
		}
	}
	return groups
}

func total(outcome evacuation.Outcome, speed, longest float64) Totals {
	t := Totals{Speed: speed, Outcome: outcome, Stranded: outcome.Stranded(), Longest: rounded(longest)}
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
	if e.hopeful > 0 {
		e.warnOfHope()
	}
	e.warnOfPiers()
	switch unmapped := rounded(t.NotAssessed - e.hopeful); {
	case t.NotAssessed > 0 && !e.Timed:
		e.run.Warnf("%s: the wave's arrival is not known, so %.0f people are not assessed; state it under evacuation.arrival_s", e.Scenario, math.Ceil(t.NotAssessed))
	case unmapped > 0.01: // more than the rounding
		e.run.Warnf("%s: %.0f people are where the tsunami is not assessed; extend the terrain or the tsunami's grid", e.Scenario, math.Ceil(unmapped))
	}
}

// warnOfPiers names the people and the refuges that only a road over the water would join to the land.
func (e *exodus) warnOfPiers() {
	const remedy = "if a pier that will stand leads there, map it under evacuation.roads with lost: false"
	people := 0.0
	for _, g := range e.groups {
		if e.network.OverWater(g.At) {
			people += g.People
		}
	}
	if people > 0 {
		e.run.Warnf("%s: %.0f people are out on the water with no way ashore; %s", e.Scenario, math.Ceil(rounded(people)), remedy)
	}
	for _, r := range e.Refuges {
		if r.InUse && e.network.OverWater(r.place(e.run.Projection).At) {
			e.run.Warnf("%s: nobody can walk over the water to the refuge %s; %s", e.Scenario, r.ID, remedy)
		}
	}
}

// warnOfHope names the data that would let the hopeful count as saved.
func (e *exodus) warnOfHope() {
	e.run.Warnf("%s: %.0f people are not assessed, as only a refuge or a bridge that is in doubt saves them", e.Scenario, math.Ceil(e.hopeful))
	if slices.Contains(e.land.doubtful, true) {
		e.run.Warnf("some roads cross water, and may not stand after the earthquake; give each bridge's lost column as true or false")
	}
	for _, r := range e.Refuges {
		if r.People > 0 && r.InDoubt {
			e.run.Warnf("%s: those sent to %s do not count as saved: %s", e.Scenario, r.ID, r.doubt())
		}
	}
}
