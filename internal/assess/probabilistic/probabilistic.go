// Package probabilistic turns many weighted tsunamis into hazard curves and maps (Code 859, §2-3-4).
package probabilistic

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/source"
	"github.com/portrisk/portrisk/internal/assess/flood"
	"github.com/portrisk/portrisk/internal/assess/shelter"
	"github.com/portrisk/portrisk/internal/assess/simulate"
	"github.com/portrisk/portrisk/internal/result"
)

// Name is that of a run's document, of its design tsunami, and of the scenario of its rasters.
const Name = "probabilistic"

// A Document sums up the hazard.
type Document struct {
	Illustrative  bool      `json:"illustrative"`
	SeaLevel      float64   `json:"sea_level_m"` // from which depths in the water are measured
	Cell          float64   `json:"cell_m"`
	Count         int       `json:"scenario_count"`
	Rate          float64   `json:"annual_rate"` // of all the scenarios
	ReturnPeriods []float64 `json:"return_periods_years"`
	LowerBound    bool      `json:"lower_bound"`
	CellUpdates   int64     `json:"cell_updates"`
	// Offshore is nil where the terrain does not reach 100 m depth.
	Offshore  *Offshore   `json:"offshore"`
	Scenarios []simulated `json:"scenarios"`
}

type simulated struct {
	scenario
	*simulate.OffshoreWave
	Unfinished bool `json:"unfinished,omitempty"`
}

// An assessment is the stage under way.
type assessment struct {
	*tree
	study    *study.Study
	run      *result.Run
	seaLevel float64
	sea      []bool // on the study's ground
	// years is the design tsunami's return period.
	years float64
	// unfinished is the rate of the scenarios whose worst is not known, and lowerBound is set if that is more than is tolerated.
	unfinished float64
	lowerBound bool
	// sheltered is the rate of the scenarios that are lower bounds since a lost work could not be cut out.
	sheltered float64
}

// understated reports whether the maps are lower bounds, for either reason.
func (a *assessment) understated() bool { return a.lowerBound || a.sheltered*a.years > tolerated }

// tolerated is the share of the design's rate that may go to scenarios whose worst is not known.
const tolerated = 0.05

// lengthened returns the period at which to read a curve so that the unfinished scenarios, as far as they
// are tolerated, count as if they reached everywhere.
func (a *assessment) lengthened(years float64) float64 {
	return 1 / (1/years - min(a.unfinished, tolerated/a.years))
}

func (a *assessment) warnf(format string, args ...any) {
	a.run.Warnf("probabilistic tsunami: %s", fmt.Sprintf(format, args...))
}

// Assess simulates every scenario of the study's trees and list, and adds the curves, the maps and
// the offshore wave. It adds the design tsunami as a scenario, which the later stages check everything against.
// The run must have its earthquakes.
func Assess(ctx context.Context, s *study.Study, run *result.Run) error {
	p := s.Probabilistic
	if p == nil {
		return nil
	}
	a := &assessment{tree: expand(p), study: s, run: run, seaLevel: s.SeaLevel + p.Rise, years: max(slices.Max(p.ReturnPeriods), designReturnPeriod)}
	a.sea = s.Ground.Sea(a.seaLevel)
	var faults []source.Fault
	sources := make([]simulate.Source, len(a.scenarios))
	for i, sc := range a.scenarios {
		sources[i], faults = simulate.Source{SeaLevel: a.seaLevel + sc.tide, Faults: sc.faults}, append(faults, sc.faults...)
	}
	site, err := simulate.NewSite(ctx, s, p.Resolution, simulate.FaultBox(faults), a.warnf)
	if err != nil {
		return err
	}
	area, assets, design := a.newArea(site), a.newAssets(), &design{a, make([]*tails, len(a.sea)), make([]float32, len(a.sea))}
	reports, waves := make([]simulate.Report, len(sources)), make([]*simulate.OffshoreWave, len(sources))
	lost := make([]shelter.Losses, len(sources))
	err = site.Floods(ctx, run, fmt.Sprintf("simulating %d tsunamis", len(sources)), sources, func(i int, f simulate.Flood) {
		a.rebase(f)
		area.count(i, f)
		design.count(i, f)
		assets.count(i, f)
		reports[i], waves[i], lost[i] = f.Report, f.Offshore, f.Lost
	})
	if err != nil {
		return err
	}
	a.review(reports)
	a.tellLost(site.Works, lost)
	fields := design.fields()
	assets.publish(fields)
	flood.AddBores(s, run, study.Tsunami{Name: Name})
	t := result.Scenario{Name: Name, Hazard: result.Tsunami, ReturnPeriod: a.years, SeaLevel: a.seaLevel, Method: result.ByRate}
	if err := errors.Join(flood.Publish(s, run, t, fields), area.publish(design)); err != nil {
		return err
	}
	return run.AddDocument(Name, a.document(site, reports, waves))
}

func (a *assessment) document(site *simulate.Site, reports []simulate.Report, waves []*simulate.OffshoreWave) Document {
	p := a.study.Probabilistic
	d := Document{
		Illustrative: p.Illustrative, SeaLevel: a.seaLevel, Cell: rounded(site.Cell()), Count: len(a.scenarios),
		Rate: rounded(a.totalRate()), ReturnPeriods: p.ReturnPeriods, LowerBound: a.understated(),
	}
	for i, s := range a.scenarios {
		s.Rate = rounded(s.Rate)
		d.Scenarios, d.CellUpdates = append(d.Scenarios, simulated{s, waves[i], reports[i].Unfinished()}), d.CellUpdates+reports[i].CellUpdates
	}
	if place, ok := site.OffshorePlace(); ok {
		d.Offshore = a.offshore(place, waves)
	} else {
		a.warnf("the terrain has no water 100 m deep near the area, so there is no offshore amplitude; add a wider grid of the sea bed")
	}
	return d
}

func (t *tree) totalRate() float64 {
	return sum(t.scenarios, func(s scenario) float64 { return s.Rate })
}

// review warns of what weakens the result. Unfinished simulations make it a lower bound once their
// rate is a twentieth of the rarest that is mapped.
func (a *assessment) review(reports []simulate.Report) {
	p := a.study.Probabilistic
	periods := append(slices.Clone(p.ReturnPeriods), designReturnPeriod)
	tell := func(has func(simulate.Report) bool, what string) {
		var names []string
		for i, r := range reports {
			if has(r) {
				names = append(names, a.scenarios[i].Name)
			}
		}
		if len(names) > 0 {
			a.warnf("%d of %d scenarios, such as %q, %s", len(names), len(reports), names[0], what)
		}
	}
	tell(func(r simulate.Report) bool { return (r.Early || r.Rising) && !r.Inert }, "end before the wave has peaked; lengthen duration_s, or leave it out")
	tell(func(r simulate.Report) bool { return r.Inert }, "move no sea that leads to the area; check their position and the terrain")
	tell(func(r simulate.Report) bool { return r.Clipped }, "reach beyond the terrain, and lose part of their wave; add a wider grid of the sea bed")
	for i, r := range reports {
		if r.Unfinished() {
			a.unfinished += a.scenarios[i].Rate
		}
	}
	if a.lowerBound = a.unfinished*a.years > tolerated; a.lowerBound {
		a.warnf("its curves and maps are therefore lower bounds, and ground that they leave dry is not assessed")
	}
	tell(func(r simulate.Report) bool { return r.Lengthened }, "run past duration_s, since a later wave may be higher")
	tell(func(r simulate.Report) bool { return r.SpeedCap != nil }, "had their flow held to the solver's greatest speed; check the terrain")
	if p.Illustrative {
		a.warnf("its sources and rates are illustrative, and not for design")
	}
	if !reaches(a.totalRate(), a.years) {
		a.warnf("all the scenarios together come only once in %.0f years, so the design tsunami of %.0f years floods nothing; add the commoner tsunamis, or a longer return period", 1/a.totalRate(), a.years)
	} else if !reaches(a.totalRate(), slices.Min(periods)) {
		a.warnf("all the scenarios together come once in %.0f years, so a map of any return period under that shows no flood; add the smaller, commoner tsunamis", 1/a.totalRate())
	}
	if longest := slices.Max(periods); !slices.ContainsFunc(a.scenarios, func(s scenario) bool { return s.Rate*longest < 1 }) {
		a.warnf("no scenario is rarer than once in %.0f years, so that map shows only the worst that is listed; add the larger, rarer tsunamis", longest)
	}
}

// tellLost names each work that some scenarios take away, with the reason that it has in the first of them.
func (a *assessment) tellLost(works shelter.Works, lost []shelter.Losses) {
	first, counts := make([]shelter.Loss, len(works)), make([]int, len(works))
	for _, loss := range slices.Backward(slices.Concat(lost...)) {
		first[loss.Index] = loss
		counts[loss.Index]++
	}
	for i, count := range counts {
		if count > 0 && works[i:i+1].Uncut() {
			a.warnf("%s", works.Outcome(first[i]))
		} else if count > 0 {
			a.warnf("%s, so %d of %d scenarios take the worse of the result with it and without it", works.Describe(first[i]), count, len(lost))
		}
	}
}

// unfinishedReason is why dry ground is not assessed where the result is a lower bound.
const unfinishedReason = "some simulations ended before their wave had peaked, or lost part of it; lengthen duration_s, or widen the terrain, as the warnings say"
