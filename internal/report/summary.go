package report

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A study's report stops at these, and says how to get the rest.
const (
	mostSheets = 60
	mostRows   = 400
)

// study writes the summary, the maps, a sheet for each structure, and the list of the other assets. The
// assets come in the order of concern.
func (d *document) study(assets []*result.Asset) {
	built, others := split(assets)
	d.chapter(d.say("report.summary"), false)
	d.add(block{Text: d.run.Description})
	d.riskCounts(assets)
	if len(built) > 0 {
		d.heading("report.structures")
		d.assetTable(built)
	}
	d.scenarioTable()
	d.offshoreHazard()
	d.evacuation()
	d.portLoss()
	d.warnings()

	d.chapter(d.say("report.maps"), false)
	d.studyMaps(assets)
	for _, asset := range built[:min(len(built), mostSheets)] {
		d.chapter(assetTitle(asset), true)
		d.verdict(asset)
		d.sheet(asset)
	}
	if len(others) > 0 || len(built) > mostSheets {
		d.chapter(d.say("report.others"), true)
		d.add(block{Note: d.say("report.more_sheets", "count", d.count(mostSheets), "command", isolate("portrisk export "+d.run.Study+" --asset ID --out ID.html"))})
		d.assetTable(others)
	}
}

// asset writes the report of one asset.
func (d *document) asset(asset *result.Asset) {
	d.chapter(d.say("report.summary"), false)
	d.verdict(asset)
	if asset.Geometry != nil {
		atlas := newAtlas(d.words, d.run, d.run.Projection.ToMetres(asset.Geometry).Bound().Pad(350), 2)
		layer, scenario := "surface_pga", ""
		for _, s := range d.run.Scenarios {
			if s.Hazard == result.Tsunami && layer != "inundation" {
				layer, scenario = "inundation", s.Name
			} else if layer != "inundation" {
				scenario = s.Name
			}
		}
		d.figures(true, d.drawing("map", d.say("map."+layer, "scenario", d.scenario(scenario)), atlas.draw(layer, scenario, []*result.Asset{asset})))
	}
	d.scenarioTable()
	d.warnings()
	d.chapter(d.say("report.sheet"), false)
	d.sheet(asset)
}

func (d *document) riskCounts(assets []*result.Asset) {
	counts, kinds := map[string]map[structures.Risk]int{}, []string{}
	for _, asset := range assets {
		if counts[asset.Kind] == nil {
			counts[asset.Kind], kinds = map[structures.Risk]int{}, append(kinds, asset.Kind)
		}
		counts[asset.Kind][asset.Risk]++
	}
	if len(kinds) == 0 {
		d.add(block{Text: d.say("report.no_assets")})
		return
	}
	slices.Sort(kinds)
	t := &table{Head: []cell{text(d.say("column.kind"))}}
	for _, risk := range risks {
		t.Head = append(t.Head, cell{d.Name("risk", string(risk)), "number risk " + string(risk)})
	}
	for _, kind := range kinds {
		row := []cell{text(d.Name("kind", kind))}
		for _, risk := range risks {
			row = append(row, number(d.count(counts[kind][risk])))
		}
		t.Rows = append(t.Rows, row)
	}
	d.add(block{Table: t}, block{Note: d.say("report.risk_rule")})
}

func (d *document) assetTable(assets []*result.Asset) {
	var rows [][]cell
	for _, asset := range assets[:min(len(assets), mostRows)] {
		rows = append(rows, []cell{text(assetTitle(asset)), text(d.Name("kind", asset.Kind)), d.risk(asset), text(d.Sentence(asset, d.scenarios))})
	}
	d.table([]string{"column.asset", "column.kind", "column.risk", "column.finding"}, rows)
	if len(assets) > mostRows {
		d.add(block{Note: d.say("report.more_rows", "count", d.count(len(assets)-mostRows))})
	}
}

func (d *document) scenarioTable() {
	var rows [][]cell
	for _, s := range d.run.Scenarios {
		years, level, sea := blank, blank, blank
		if s.ReturnPeriod > 0 {
			years = d.Number(s.ReturnPeriod, 0)
		}
		if s.Hazard == result.Earthquake {
			level = d.count(s.Level)
		} else {
			sea = d.Number(s.SeaLevel, 2)
		}
		rows = append(rows, []cell{code(s.Name), text(d.Name("hazard", s.Hazard)), number(years), number(level), number(sea), text(d.Phrase(s.Method))})
	}
	d.heading("report.scenarios")
	d.table([]string{"column.scenario", "column.hazard", "column.return_period", "column.level", "column.sea_level", "column.method"}, rows)
}

func (d *document) warnings() {
	if len(d.run.Warnings) > 0 {
		d.heading("report.warnings")
		d.add(block{List: d.phrases(d.run.Warnings)})
	}
}

func (d *document) evacuation() {
	var reports []struct {
		Scenario string  `json:"scenario"`
		Timed    bool    `json:"arrival_known"`
		Bound    bool    `json:"saved_is_upper_bound"`
		People   float64 `json:"people"`
		Totals   []struct {
			Speed      float64 `json:"speed_m_s"`
			Stranded   float64 `json:"cannot_make_it"`
			Unassessed float64 `json:"not_assessed"`
			Longest    float64 `json:"longest_minutes"`
		} `json:"totals"`
	}
	if json.Unmarshal(d.run.Documents["evacuation"], &reports) != nil {
		return
	}
	var rows [][]cell
	for _, r := range reports {
		note := ""
		if !r.Timed {
			note = d.say("report.untimed")
		} else if r.Bound {
			note = d.say("report.upper_bound")
		}
		for _, t := range r.Totals {
			rows = append(rows, []cell{
				text(d.scenario(r.Scenario)), number(d.exact(t.Speed)), number(d.Number(r.People, 0)), number(d.Number(t.Stranded, 0)),
				number(d.Number(t.Unassessed, 0)), number(d.Number(t.Longest, 1)), text(note),
			})
		}
	}
	if len(rows) > 0 {
		d.heading("report.evacuation")
		d.table([]string{"column.scenario", "column.speed", "column.people", "column.stranded", "status.not_assessed", "column.longest", "column.notes"}, rows)
	}
}

// studyMaps draws the assets by risk, and each scenario's hazard over the whole study.
func (d *document) studyMaps(assets []*result.Asset) {
	var places orb.Collection
	for _, asset := range assets {
		if asset.Geometry != nil {
			places = append(places, d.run.Projection.ToMetres(asset.Geometry))
		}
	}
	if around := places.Bound(); len(places) > 0 {
		around = around.Pad(60 + max(around.Right()-around.Left(), around.Top()-around.Bottom())/15)
		d.figures(true, d.drawing("risk", d.say("map.risk"), newAtlas(d.words, d.run, around, 1.55).draw("", "", assets)))
	}
	b := d.run.Bounds
	window := orb.MultiPoint{d.run.Projection.Forward(orb.Point{b[0], b[1]}), d.run.Projection.Forward(orb.Point{b[2], b[3]})}.Bound()
	if d.run.Inputs.Terrain != nil {
		window = d.run.Inputs.Terrain.Bound()
	}
	atlas := newAtlas(d.words, d.run, window, 1.7)
	for _, s := range d.run.Scenarios {
		layers := []string{"surface_pga", "liquefaction"}
		if s.Hazard == result.Tsunami {
			layers = []string{"inundation"}
		}
		var maps []Drawing
		for _, layer := range layers {
			if slices.ContainsFunc(d.run.Layers, func(l result.Layer) bool { return strings.HasPrefix(l.Name, layer) }) {
				maps = append(maps, d.drawing(layer, d.say("map."+layer, "scenario", d.scenario(s.Name)), atlas.draw(layer, s.Name, nil)))
			}
		}
		d.figures(true, maps...)
	}
}

// provenance says what the run was computed from and with, and leaves room to sign.
func (d *document) provenance() {
	d.chapter(d.say("report.provenance"), false)
	d.add(block{Pairs: []pair{
		{d.say("report.version"), d.run.Version}, {d.say("report.run"), d.run.Study + " / " + d.count(int(d.run.ID))},
		{d.say("report.datum"), d.run.VerticalDatum}, {d.say("column.sea_level"), d.Number(d.run.SeaLevel, 2)},
	}})
	var rows [][]cell
	for _, f := range d.run.Inputs.Files {
		rows = append(rows, []cell{code(f.Name), number(d.Number(float64(f.Size), 0)), code(f.SHA256)})
	}
	d.table([]string{"column.file", "column.bytes", "column.checksum"}, rows)
	d.heading("report.signatures")
	t := &table{Class: "signatures", Head: []cell{{}, text(d.say("column.name")), text(d.say("column.signature")), text(d.say("column.date"))}}
	for _, role := range []string{"report.prepared", "report.checked", "report.approved"} {
		t.Rows = append(t.Rows, []cell{text(d.say(role)), {}, {}, {}})
	}
	d.add(block{Table: t})
}
