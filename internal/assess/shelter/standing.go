package shelter

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/quake"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A state is how the earthquakes leave a work.
type state struct {
	// doubt says why it is not known to stand, whatever the wave.
	doubt string
	// sectioned is nil for a work with no section.
	sectioned *verdict.Case
	damage    []structures.Damage
	// onSoil is set where its site contradicts a foundation_soil of rock.
	onSoil bool
}

var standingJobs = jobs.Define("standing", func(ctx context.Context, library verdict.Library, c verdict.Case) (verdict.Outcome, error) {
	return library.Unpack(c).Check(ctx), nil
})

// shake checks the works at rest and in the run's earthquakes, unless that is done.
func (works Works) shake(ctx context.Context, run *result.Run) error {
	if len(works) == 0 || works[0].state != nil {
		return nil
	}
	quakes := slices.DeleteFunc(slices.Clone(run.Scenarios), func(s result.Scenario) bool { return s.Hazard != result.Earthquake })
	var (
		checked []*state
		cases   []verdict.Case
	)
	packer := verdict.NewPacker()
	for _, w := range works {
		asset := &result.Asset{ID: w.ID, Section: w.asset.Section, Grade: w.asset.Grade}
		if i := slices.IndexFunc(run.Assets, func(a result.Asset) bool { return a.ID == w.ID }); i >= 0 {
			asset = &run.Assets[i]
		}
		w.state = &state{doubt: doubtOf(asset.Checks, nil), onSoil: quake.RockContradicted(w.study, asset)}
		switch {
		case w.state.doubt != "":
		case !study.TakesSection(w.Kind):
			frame := w.study.Frame(w.Kind, w.asset.Attributes)
			w.state.doubt = doubtOf(verdict.CaseOf(w.study, quakes, asset).Shaken(asset, func(e structures.Exposure) []structures.Check { return frame.Assess(e).Checks }), nil)
		case w.study.Sections[asset.Section].Section == nil:
			w.state.doubt = "is not known to stand (give it a section)"
		default:
			w.state.sectioned = new(verdict.CaseOf(w.study, quakes, asset))
			checked, cases = append(checked, w.state), append(cases, packer.Pack(*w.state.sectioned))
		}
	}
	outcomes, err := verdict.MapDistinct(ctx, standingJobs, "checking the breakwaters", packer.Library, cases)
	for i, o := range outcomes {
		if encoded := o.Details[verdict.DamageDetails]; encoded != nil {
			if err := json.Unmarshal(encoded, &checked[i].damage); err != nil {
				return err
			}
		}
		checked[i].doubt = doubtOf(o.Checks, checked[i].damage)
	}
	return err
}

// A waveChecked section can be checked in tsunamis without checking its earthquakes again.
type waveChecked interface {
	AssessTsunamis(exposure structures.Exposure, shaken []structures.Damage) structures.Assessment
}

// underWave says why a section that outlasts the earthquakes is not known to stand in a tsunami.
func (s *state) underWave(t structures.Tsunami) string {
	exposure := s.sectioned.Exposure
	exposure.Tsunamis = []structures.Tsunami{t}
	var a structures.Assessment
	if section, ok := s.sectioned.Section.Section.(waveChecked); ok {
		a = section.AssessTsunamis(exposure, s.damage)
	} else {
		a = s.sectioned.Section.Assess(exposure)
	}
	return doubtOf(a.Checks, a.Damage)
}

// doubtOf says why checks and damage do not show that a work stands, or returns "". A check may pass
// because the grade allows a collapse, so the damage counts too.
func doubtOf(checks []structures.Check, damage []structures.Damage) string {
	in := func(scenario string) string {
		if scenario == structures.Static {
			return "at rest"
		}
		return "in " + scenario
	}
	for _, c := range checks {
		if c.Status == structures.Fail {
			return fmt.Sprintf("fails %s (%s)", in(c.Scenario), c.Name)
		}
	}
	for _, d := range damage {
		if d.Degree >= structures.NearCollapse {
			return fmt.Sprintf("fails %s (damage of degree %s)", in(d.Scenario), d.Degree)
		}
	}
	for _, c := range checks {
		if c.Open() {
			return fmt.Sprintf("is not known to stand %s (%s)", in(c.Scenario), c.Reason)
		}
	}
	for _, d := range damage {
		if d.Degree == 0 {
			return fmt.Sprintf("is not known to stand %s (its damage is not known; give a dynamic analysis)", in(d.Scenario))
		}
	}
	return ""
}
