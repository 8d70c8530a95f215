package study

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/hazard/source"
	"github.com/portrisk/portrisk/internal/valid"
)

type probabilisticKeys struct {
	Probabilistic *Probabilistic `json:"probabilistic,omitempty"`
}

// Probabilistic describes all the tsunamis that may reach the area, with their rates (Code 859, §2-3-4):
// as a logic tree for each source zone, as a list, or both.
type Probabilistic struct {
	// Illustrative labels rates and sources that are not for design.
	Illustrative  bool      `json:"illustrative,omitempty"`
	ReturnPeriods []float64 `json:"return_periods_years,omitempty"`
	Rise          float64   `json:"sea_level_rise_m,omitempty"`
	Resolution

	Sources   []SourceZone    `json:"sources,omitempty"`
	Tides     []Tide          `json:"tides,omitempty"`
	Scenarios []RatedScenario `json:"scenarios,omitempty"`
}

// A SourceZone is one logic tree. The weights of each of its lists add up to 1.
type SourceZone struct {
	Name     string   `json:"name" required:"true"`
	Strike   float64  `json:"strike_deg" required:"true"`
	Dip      float64  `json:"dip_deg" required:"true"`
	Rake     *float64 `json:"rake_deg,omitempty"`
	Rigidity float64  `json:"rigidity_gpa,omitempty"`

	Recurrence []Recurrence   `json:"recurrence" required:"true"`
	Positions  []RupturePlace `json:"positions" required:"true"`
	Depths     []RuptureDepth `json:"depths" required:"true"`
	Slips      []SlipPattern  `json:"slips,omitempty"` // uniform if empty
}

// A Recurrence is one view of how often a zone has earthquakes of each size.
type Recurrence struct {
	Weight     float64         `json:"weight" required:"true"`
	Magnitudes []MagnitudeRate `json:"magnitudes" required:"true"`
}

// A MagnitudeRate is the yearly number of the earthquakes that one magnitude stands for.
type MagnitudeRate struct {
	Magnitude float64 `json:"magnitude" required:"true"`
	Rate      float64 `json:"annual_rate" required:"true"`
}

// A RupturePlace is the middle of a rupture's upper edge, and its strike if that is not the zone's.
type RupturePlace struct {
	Weight    float64   `json:"weight" required:"true"`
	TopCentre orb.Point `json:"top_centre" required:"true"`
	Strike    *float64  `json:"strike_deg,omitempty"`
}

// A RuptureDepth is the depth of a rupture's upper edge.
type RuptureDepth struct {
	Weight   float64 `json:"weight" required:"true"`
	TopDepth float64 `json:"top_depth_m" required:"true"`
}

// A SlipPattern shares a rupture's slip among patches: see source.Fault.Split.
type SlipPattern struct {
	Weight float64     `json:"weight" required:"true"`
	Name   string      `json:"name" required:"true"`
	Shares [][]float64 `json:"shares,omitempty"` // uniform if empty
}

// A Tide is a level of the sea, measured from the study's.
type Tide struct {
	Weight float64 `json:"weight" required:"true"`
	Level  float64 `json:"level_m" required:"true"`
}

// A RatedScenario is one rupture with its yearly rate. It meets each of the tides.
type RatedScenario struct {
	Name   string         `json:"name" required:"true"`
	Rate   float64        `json:"annual_rate" required:"true"`
	Faults []source.Fault `json:"faults" required:"true"`
}

// mostScenarios bounds what a tree may expand into.
const mostScenarios = 1_000_000

// Fault returns the zone's rupture of one magnitude, place and depth.
func (z SourceZone) Fault(magnitude float64, place RupturePlace, depth RuptureDepth) source.Fault {
	f := source.Fault{TopCentre: place.TopCentre, TopDepth: depth.TopDepth, Strike: z.Strike, Dip: z.Dip, Rake: z.Rake, Magnitude: magnitude, Rigidity: z.Rigidity}
	if place.Strike != nil {
		f.Strike = *place.Strike
	}
	return f
}

// Magnitudes returns those that any of the zone's views of recurrence has, in order.
func (z SourceZone) Magnitudes() (all []float64) {
	for _, r := range z.Recurrence {
		for _, m := range r.Magnitudes {
			all = append(all, m.Magnitude)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (l *loader) probabilistic(context.Context) {
	const key = "probabilistic"
	p := l.Probabilistic
	if p == nil || !l.doc.Sound(key) {
		return
	}
	if len(p.Sources)+len(p.Scenarios) == 0 {
		l.problems.Addf(key, "has no tsunamis; give sources, scenarios or both")
	}
	if l.scenarios[key] {
		l.problems.Addf(key, "needs its name for its own maps; rename the scenario that is called %q", key)
	}
	l.resolution(key, p.Resolution)
	l.problems.Within(key+".sea_level_rise_m", p.Rise, 0, 10)
	if len(p.ReturnPeriods) == 0 {
		p.ReturnPeriods = []float64{475, 2475}
	}
	for i, years := range p.ReturnPeriods {
		l.problems.Within(valid.Key(key, "return_periods_years", i), years, 1, 1e6)
	}
	p.ReturnPeriods = slices.Compact(slices.Sorted(slices.Values(p.ReturnPeriods)))
	if p.Tides == nil {
		p.Tides = []Tide{{Weight: 1}}
	}
	branches(l, key+".tides", p.Tides, func(key string, t *Tide) float64 {
		l.problems.Within(key+".level_m", t.Level, -20, 10)
		return t.Weight
	})
	names, count := map[string]bool{}, float64(len(p.Scenarios))
	claim := func(key, name string) {
		if names[name] {
			l.problems.Addf(key+".name", "%q is taken; give each source and scenario its own", name)
		}
		names[name] = true
	}
	for i := range p.Sources {
		claim(valid.Key(key, "sources", i), p.Sources[i].Name)
		count += l.sourceZone(valid.Key(key, "sources", i), &p.Sources[i])
	}
	for i, s := range p.Scenarios {
		at := valid.Key(key, "scenarios", i)
		claim(at, s.Name)
		l.annualRate(at, s.Rate)
		if l.faults(at+".faults", s.Faults); len(s.Faults) == 0 {
			l.problems.Addf(at+".faults", "is empty; give at least one")
		}
	}
	if count *= float64(len(p.Tides)); count > mostScenarios {
		l.problems.Addf(key, "expands into %.0f scenarios, and the limit is %d; prune the tree", count, mostScenarios)
	}
}

// sourceZone checks one tree, and returns the number of its ruptures.
func (l *loader) sourceZone(key string, z *SourceZone) float64 {
	l.problems.Nest(key, source.Fault{Strike: z.Strike, Dip: z.Dip, Rake: z.Rake, Rigidity: z.Rigidity, Magnitude: 6}.Validate())
	branches(l, key+".recurrence", z.Recurrence, func(key string, r *Recurrence) float64 {
		for i, m := range r.Magnitudes {
			l.problems.Within(valid.Key(key, "magnitudes", i, "magnitude"), m.Magnitude, 5, 9.7)
			l.annualRate(valid.Key(key, "magnitudes", i), m.Rate)
		}
		return r.Weight
	})
	if len(z.Recurrence) > 0 && len(z.Magnitudes()) == 0 {
		l.problems.Addf(key+".recurrence", "has no magnitudes; give some, each with its annual_rate")
	}
	branches(l, key+".positions", z.Positions, func(key string, p *RupturePlace) float64 {
		if l.onTerrain(key+".top_centre", &p.TopCentre); p.Strike != nil {
			l.problems.Within(key+".strike_deg", *p.Strike, -360, 360)
		}
		return p.Weight
	})
	branches(l, key+".depths", z.Depths, func(key string, d *RuptureDepth) float64 {
		l.problems.Nest(key, source.Fault{TopDepth: d.TopDepth, Dip: 10, Magnitude: 6}.Validate())
		return d.Weight
	})
	if z.Slips == nil {
		z.Slips = []SlipPattern{{Weight: 1, Name: "uniform"}}
	}
	branches(l, key+".slips", z.Slips, func(key string, s *SlipPattern) float64 {
		all := slices.Concat(s.Shares...)
		empty := slices.ContainsFunc(s.Shares, func(row []float64) bool { return len(row) == 0 })
		if empty || len(all) > 0 && (slices.Min(all) < 0 || slices.Max(all) == 0) {
			l.problems.Addf(key+".shares", "must be rows of numbers, none below 0 and not all 0, as in [[2, 1], [1, 0]]")
		}
		return s.Weight
	})
	return float64(len(z.Magnitudes())) * float64(len(z.Positions)) * float64(len(z.Depths)) * float64(len(z.Slips))
}

func (l *loader) annualRate(key string, rate float64) {
	if !(rate > 0 && rate <= 1) {
		hint := ""
		if rate > 1 {
			hint = fmt.Sprintf("; once in %g years is %.3g", rate, 1/rate)
		}
		l.problems.Addf(key+".annual_rate", "is %g; give the number of events a year, above 0 and up to 1%s", rate, hint)
	}
}

// branches checks each branch of one node of a tree, and that their weights add up to 1.
func branches[Branch any](l *loader, key string, list []Branch, check func(key string, b *Branch) (weight float64)) {
	var sum float64
	for i := range list {
		weight := check(valid.Key(key, i), &list[i])
		l.problems.Positive(valid.Key(key, i, "weight"), weight)
		sum += weight
	}
	if math.Abs(sum-1) > 0.0101 {
		l.problems.Addf(key, "has weights that add up to %.4g; make them add up to 1", sum)
	}
}
