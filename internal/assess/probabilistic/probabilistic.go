// Package probabilistic turns many weighted tsunamis into hazard curves and maps (Code 859, §2-3-4).
package probabilistic

import (
	"context"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/source"
	"github.com/portrisk/portrisk/internal/assess/simulate"
	"github.com/portrisk/portrisk/internal/result"
)

// Name is that of a run's document, and the scenario of its rasters.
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
	study      *study.Study
	run        *result.Run
	seaLevel   float64
	sea        []bool // on the study's ground
	lowerBound bool
}

func (a *assessment) warnf(format string, args ...any) {
	a.run.Warnf("probabilistic tsunami: %s", fmt.Sprintf(format, args...))
}

// Assess simulates every scenario of the study's trees and list, and adds the curves, the maps and the design wave.
func Assess(ctx context.Context, s *study.Study, run *result.Run) error {
	p := s.Probabilistic
	if p == nil {
		return nil
	}
	a := &assessment{tree: expand(p), study: s, run: run, seaLevel: s.SeaLevel + p.Rise}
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
	area, assets := a.newArea(site), a.newAssets(site)
	reports, waves := make([]simulate.Report, len(sources)), make([]*simulate.OffshoreWave, len(sources))
	err = site.Floods(ctx, fmt.Sprintf("simulating %d tsunamis", len(sources)), sources, func(i int, flood simulate.Flood) {
		area.count(i, flood)
		assets.count(i, flood)
		reports[i], waves[i] = flood.Report, flood.Offshore
	})
	if err != nil {
		return err
	}
	a.review(reports)
	assets.publish()
	if err := area.publish(); err != nil {
		return err
	}
	return run.AddDocument(Name, a.document(site, reports, waves))
}

func (a *assessment) document(site *simulate.Site, reports []simulate.Report, waves []*simulate.OffshoreWave) Document {
	p := a.study.Probabilistic
	d := Document{
		Illustrative: p.Illustrative, SeaLevel: a.seaLevel, Cell: rounded(site.Cell()), Count: len(a.scenarios),
		Rate: rounded(a.totalRate()), ReturnPeriods: p.ReturnPeriods, LowerBound: a.lowerBound,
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
	tell := func(has func(simulate.Report) bool, what string) (rate float64) {
		var names []string
		for i, r := range reports {
			if has(r) {
				names, rate = append(names, a.scenarios[i].Name), rate+a.scenarios[i].Rate
			}
		}
		if len(names) > 0 {
			a.warnf("%d of %d scenarios, such as %q, %s", len(names), len(reports), names[0], what)
		}
		return rate
	}
	unfinished := tell(func(r simulate.Report) bool { return r.Unfinished() && !r.Inert }, "end before the wave has peaked; lengthen duration_s, or leave it out") +
		tell(func(r simulate.Report) bool { return r.Inert }, "move no sea that leads to the area; check their position and the terrain")
	if a.lowerBound = unfinished*slices.Max(periods) > 0.05; a.lowerBound {
		a.warnf("its curves and maps are therefore lower bounds, and ground that they leave dry is not assessed")
	}
	tell(func(r simulate.Report) bool { return r.Clipped }, "reach beyond the terrain, and lose part of their wave; add a wider grid of the sea bed")
	tell(func(r simulate.Report) bool { return r.SpeedCap != nil }, "had their flow held to the solver's greatest speed; check the terrain")
	if p.Illustrative {
		a.warnf("its sources and rates are illustrative, and not for design")
	}
	if shortest := slices.Min(periods); !reaches(a.totalRate(), shortest) {
		a.warnf("all the scenarios together come once in %.0f years, so shorter return periods show no flood; add the smaller, commoner tsunamis", 1/a.totalRate())
	}
	if longest := slices.Max(periods); !slices.ContainsFunc(a.scenarios, func(s scenario) bool { return s.Rate*longest < 1 }) {
		a.warnf("no scenario is rarer than once in %.0f years, so that map shows only the worst that is listed; add the larger, rarer tsunamis", longest)
	}
}

// unfinishedReason is why dry ground is not assessed where the result is a lower bound.
const unfinishedReason = "some simulations ended before their wave had peaked"
