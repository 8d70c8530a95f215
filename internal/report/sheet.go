package report

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/breakwater"
	"github.com/portrisk/portrisk/structures/dolphin"
	"github.com/portrisk/portrisk/structures/quay"
	"github.com/portrisk/portrisk/structures/reliability"
)

// verdict opens an asset with one sentence, and what the inventory says of it.
func (d *document) verdict(asset *result.Asset) {
	pairs := []pair{
		{d.say("column.kind"), d.Name("kind", asset.Kind)}, {d.say("column.section"), asset.Section},
		{d.say("column.site"), asset.Site}, {d.say("column.grade"), string(asset.Grade)},
	}
	if asset.Value != nil {
		pairs = append(pairs, pair{d.say("column.value"), d.money(asset.Value)})
	}
	if asset.Geometry != nil {
		at := asset.Geometry.Bound().Center()
		pairs = append(pairs, pair{d.say("column.place"), isolate(d.Number(at[0], 5)) + d.say("comma") + isolate(d.Number(at[1], 5))})
	}
	d.add(block{Lead: d.Sentence(asset, d.scenarios), Badge: new(d.risk(asset))},
		block{Pairs: slices.DeleteFunc(pairs, func(p pair) bool { return p.Value == "" })})
}

// sheet is an asset's calculation, from its inputs and hazards through the workings to the checks.
func (d *document) sheet(asset *result.Asset) {
	d.figures(false, d.drawings(asset)...)
	d.inputs(asset)
	d.heading("report.hazards")
	for _, s := range d.scenarios {
		var hazard any = asset.Tsunami[s.Name]
		if s.Hazard == result.Earthquake {
			hazard = asset.Earthquake[s.Name]
		}
		d.add(block{Subheading: d.scenario(s.Name)})
		d.fields(hazard, "spectrum", "motions_document", "debris")
	}
	d.returnPeriods(asset)
	if wall, ok := asset.Details["earthquake"]; ok {
		d.add(block{Subheading: d.say("report.kh_from_records")})
		d.fields(wall)
	}
	d.structureWorkings(asset)
	d.checks(asset)
	d.damage(asset)
	d.reliability(asset)
	d.assetLoss(asset)
}

// inputs lists the section's keys and the inventory's columns, under the names that the study gives them.
func (d *document) inputs(asset *result.Asset) {
	i := slices.IndexFunc(d.run.Inputs.Sections, func(s result.Section) bool { return s.Name == asset.Section })
	if i >= 0 || len(asset.Attributes) > 0 {
		d.heading("report.inputs")
	}
	if i >= 0 {
		d.keys(d.run.Inputs.Sections[i].Keys)
	}
	d.keys(asset.Attributes)
}

func (d *document) structureWorkings(asset *result.Asset) {
	if details, ok := workings[quay.Details](asset, "structure"); ok && asset.Kind == "quay" {
		d.quayWorkings(details)
	} else if details, ok := workings[breakwater.Details](asset, "structure"); ok && asset.Kind == "breakwater" {
		d.breakwaterWorkings(details)
	} else if details, ok := workings[dolphin.Details](asset, "structure"); ok && asset.Kind == "dolphin" {
		d.dolphinWorkings(details)
	} else if details, ok := asset.Details["structure"]; ok {
		d.heading("report.workings")
		d.fields(details)
	}
	byScenario, _ := workings[map[string]json.RawMessage](asset, "building")
	if len(byScenario) > 0 {
		d.heading("report.workings")
	}
	for _, s := range d.scenarios {
		if building, ok := byScenario[s.Name]; ok {
			d.add(block{Subheading: d.scenario(s.Name)})
			d.fields(building, "checks")
		}
	}
}

// checks has a table for each scenario. Reasons and assumptions are numbered notes, each given once.
func (d *document) checks(asset *result.Asset) {
	d.heading("report.checks")
	var scenarios, notes []string
	for _, c := range asset.Checks {
		if !slices.Contains(scenarios, c.Scenario) {
			scenarios = append(scenarios, c.Scenario)
		}
	}
	slices.SortStableFunc(scenarios, func(a, b string) int { return d.order(a) - d.order(b) })
	cite := func(c structures.Check) string {
		own := d.phrases(slices.Concat([]string{c.Reason}, c.Assumptions))
		if c.Screening {
			own = append(own, d.say("report.screening"))
		}
		if c.Optional && c.Status == structures.NotAssessed {
			own = append(own, d.say("report.optional"))
		}
		var numbers []string
		for _, note := range slices.DeleteFunc(own, func(note string) bool { return note == "" }) {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
			numbers = append(numbers, d.count(slices.Index(notes, note)+1))
		}
		return strings.Join(numbers, d.say("comma"))
	}
	for _, scenario := range scenarios {
		var rows [][]cell
		for _, c := range asset.Checks {
			if c.Scenario == scenario {
				rows = append(rows, []cell{
					text(strings.TrimSuffix(d.Name("check", c.Name)+d.say("comma")+d.Phrase(c.Part), d.say("comma"))), text(d.Phrase(c.Clause)),
					number(d.maybe(c.Demand)), number(d.maybe(c.Capacity)), text(d.Name("unit", c.Unit)), number(d.ratio(c.Ratio)),
					{d.Name("status", string(c.Status)), string(c.Status)}, text(cite(c)),
				})
			}
		}
		d.add(block{Subheading: d.scenario(scenario)})
		d.table([]string{"column.check", "column.clause", "column.demand", "column.capacity", "column.unit", "column.ratio", "column.status", "column.notes"}, rows)
	}
	d.add(block{Numbered: notes})
}

// order puts the structure at rest first, and the scenarios as the run has them.
func (w words) order(scenario string) int {
	return slices.IndexFunc(w.scenarios, func(s result.Scenario) bool { return s.Name == scenario })
}

func (d *document) damage(asset *result.Asset) {
	all, _ := workings[[]structures.Damage](asset, "damage")
	var rows [][]cell
	for _, damage := range all {
		allowed := blank
		if damage.Allowed != 0 {
			allowed = d.degree(damage.Allowed)
		}
		rows = append(rows, []cell{
			text(d.scenario(damage.Scenario)), text(d.degree(damage.Degree)), text(allowed),
			number(d.maybe(damage.Displacement)), number(d.maybe(damage.Tilt)), number(d.maybe(damage.Settlement)), text(d.method(damage.Method)),
		})
	}
	if len(rows) > 0 {
		d.heading("report.damage")
		d.table([]string{"column.scenario", "column.degree", "column.allowed", "column.displacement", "column.tilt", "column.settlement", "column.method"}, rows)
	}
	curves, _ := workings[[]structures.Fragility](asset, "fragility")
	for _, f := range curves {
		if notes := d.phrases(slices.DeleteFunc(append(f.Assumptions, f.Missing), func(s string) bool { return s == "" })); len(notes) > 0 {
			d.add(block{Note: d.say("report.fragility_notes", "intensity", d.say("axis."+f.Intensity), "notes", isolate(strings.Join(notes, d.say("semicolon"))))})
		}
	}
}

// method translates a method's key, or a phrase that says how something was found.
func (w words) method(name string) string {
	if _, own := ownWords["method."+name]; own {
		return w.say("method." + name)
	}
	if named := w.Text("check." + name); named != "check."+name {
		return named
	}
	return w.Phrase(name)
}

// reliability gives the system in each scenario, and its likeliest mode with that mode's partial factors.
func (d *document) reliability(asset *result.Asset) {
	all, _ := workings[[]struct {
		Scenario    string `json:"scenario"`
		NotAssessed string `json:"not_assessed"`
		reliability.Result
	}](asset, "reliability")
	var rows [][]cell
	var spreads []pair
	for _, r := range all {
		row := slices.Repeat([]cell{number(blank)}, 8)
		row[0], row[5] = text(d.scenario(r.Scenario)), text(d.Phrase(r.NotAssessed))
		if r.NotAssessed == "" {
			row[1], row[2] = number(d.Number(r.Beta, 2)), number(d.chance(r.Probability))
			row[3] = number(d.count(r.MonteCarlo.Failures) + " / " + d.count(r.Trials))
			row[4] = number(d.say("report.interval", "from", d.chance(r.MonteCarlo.Interval[0]), "to", d.chance(r.MonteCarlo.Interval[1])))
		}
		modes := slices.DeleteFunc(r.Modes, func(m reliability.Mode) bool { return m.FORM == nil || m.Factors == nil })
		if len(modes) > 0 {
			m := slices.MinFunc(modes, func(a, b reliability.Mode) int { return cmp.Compare(a.FORM.Beta, b.FORM.Beta) })
			row[5], row[6], row[7] = text(d.method(m.Name)), number(d.Number(m.Factors.Resistance, 2)), number(d.Number(m.Factors.Load, 2))
		}
		rows = append(rows, row)
		for _, v := range r.Variables {
			if p := (pair{v.Name, d.name("method", v.Distribution) + d.say("comma") + d.say("report.cv", "cv", d.exact(v.CV))}); !slices.Contains(spreads, p) {
				spreads = append(spreads, p)
			}
		}
	}
	if len(rows) > 0 {
		d.heading("report.reliability")
		d.table([]string{"column.scenario", "β", "column.probability", "column.trials", "column.interval", "column.mode", "γR", "γS"}, rows)
		d.add(block{Pairs: spreads})
	}
}

// chance writes a probability, however small, and never as nothing.
func (w words) chance(p float64) string {
	if p < 1e-6 {
		return w.say("report.below", "value", w.Number(1e-6, 6))
	}
	return w.Number(p, min(6, 1-int(math.Floor(math.Log10(p)))))
}
