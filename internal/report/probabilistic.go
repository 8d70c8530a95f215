package report

import (
	"encoding/json"
	"slices"

	"github.com/portrisk/portrisk/internal/result"
)

// offshoreHazard sums up a study's probabilistic tsunami, if it has one.
func (d *document) offshoreHazard() {
	var hazard struct {
		Illustrative bool `json:"illustrative"`
		LowerBound   bool `json:"lower_bound"`
		Scenarios    int  `json:"scenario_count"`
		Offshore     *struct {
			Years     float64  `json:"return_period_years"`
			Amplitude *float64 `json:"amplitude_m"`
			Period    *float64 `json:"period_s"`
		} `json:"offshore"`
	}
	if json.Unmarshal(d.run.Documents["probabilistic"], &hazard) != nil || hazard.Offshore == nil {
		return
	}
	wave := hazard.Offshore
	finding := d.say("report.offshore", "count", d.count(hazard.Scenarios), "years", d.Number(wave.Years, 0),
		"amplitude", d.maybe(wave.Amplitude), "period", d.maybe(wave.Period))
	if hazard.LowerBound {
		finding += " " + d.say("report.lower_bound")
	}
	if hazard.Illustrative {
		finding += " " + d.say("report.illustrative")
	}
	d.add(block{Heading: d.say("report.probabilistic")}, block{Text: finding})
}

// returnPeriods gives the probabilistic tsunami's depths at an asset.
func (d *document) returnPeriods(asset *result.Asset) {
	hazard, found := workings[struct {
		NotAssessed string `json:"not_assessed"`
		LowerBound  bool   `json:"lower_bound"`
		Depths      []struct {
			Years float64  `json:"return_period_years"`
			Depth *float64 `json:"depth_m"`
		} `json:"return_periods"`
	}](asset, "tsunami_hazard")
	if !found {
		return
	}
	var rows [][]cell
	for _, at := range hazard.Depths {
		rows = append(rows, []cell{number(d.Number(at.Years, 0)), number(d.maybe(at.Depth))})
	}
	d.add(block{Subheading: d.say("report.probabilistic")}, block{Note: d.Phrase(hazard.NotAssessed)})
	d.table([]string{"column.return_period", "column.tsunami_depth"}, rows)
	if hazard.LowerBound {
		d.add(block{Note: d.say("report.lower_bound")})
	}
}

// probabilistic reports whether the run has a probabilistic tsunami.
func (d *document) probabilistic(assets []*result.Asset) bool {
	return d.run.Documents["probabilistic"] != nil || slices.ContainsFunc(assets, func(a *result.Asset) bool { return a.Details["tsunami_hazard"] != nil })
}
