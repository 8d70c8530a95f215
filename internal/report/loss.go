package report

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A yearlyLoss is the expected loss to one hazard, of an asset or of the port.
type yearlyLoss struct {
	NotAssessed string   `json:"not_assessed"`
	Loss        *float64 `json:"annual_loss"`
	Downtime    *float64 `json:"annual_downtime_days"`
	Caveats     []string `json:"caveats"`
}

// money writes a whole sum in groups of three digits.
func (w words) money(sum *float64) string {
	if sum == nil {
		return blank
	}
	digits := []rune(w.Number(math.Abs(*sum), 0))
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = slices.Insert(digits, i, []rune(w.say("thousands"))...)
	}
	if *sum <= -0.5 {
		return "\u200e−" + string(digits)
	}
	return string(digits)
}

func (d *document) lossTable(byHazard map[string]yearlyLoss) {
	var rows [][]cell
	for _, hazard := range slices.Sorted(maps.Keys(byHazard)) {
		l := byHazard[hazard]
		notes := slices.DeleteFunc(append(l.Caveats, l.NotAssessed), func(s string) bool { return s == "" })
		rows = append(rows, []cell{
			text(d.Name("hazard", hazard)), number(d.money(l.Loss)), number(d.maybe(l.Downtime)), text(strings.Join(d.phrases(notes), d.say("semicolon"))),
		})
	}
	d.table([]string{"column.hazard", "column.loss", "column.downtime", "column.notes"}, rows)
}

func (d *document) portLoss() {
	var report struct {
		Currency    string                `json:"currency"`
		Hazards     map[string]yearlyLoss `json:"hazards"`
		Incomplete  int                   `json:"incomplete_assets"`
		Assumptions []string              `json:"assumptions"`
	}
	if json.Unmarshal(d.run.Documents["loss"], &report) != nil || len(report.Hazards) == 0 {
		return
	}
	d.add(block{Heading: strings.TrimSpace(d.say("report.loss") + " " + isolate(report.Currency))})
	d.lossTable(report.Hazards)
	if report.Incomplete > 0 {
		d.add(block{Text: d.say("report.incomplete", "count", d.count(report.Incomplete))})
	}
	d.add(block{Numbered: d.phrases(report.Assumptions)})
}

// assetLoss gives an asset's expected loss, and each retrofit that was tried on it.
func (d *document) assetLoss(asset *result.Asset) {
	if loss, _ := workings[struct{ Hazards map[string]yearlyLoss }](asset, "loss"); len(loss.Hazards) > 0 {
		d.heading("report.loss")
		d.lossTable(loss.Hazards)
	}
	options, _ := workings[[]struct {
		Option      string          `json:"option"`
		Size        float64         `json:"size"`
		SizeUnit    string          `json:"size_unit"`
		Cost        *float64        `json:"cost"`
		Avoided     *float64        `json:"annual_loss_avoided"`
		BenefitCost *float64        `json:"benefit_cost_ratio"`
		Risk        structures.Risk `json:"risk"`
	}](asset, "retrofits")
	var rows [][]cell
	for _, o := range options {
		size := blank
		if o.Size != 0 {
			size = d.figure(o.Size) + " " + d.Name("unit", o.SizeUnit)
		}
		rows = append(rows, []cell{
			text(d.name("option", o.Option)), number(size), number(d.money(o.Cost)), number(d.money(o.Avoided)),
			number(d.ratio(o.BenefitCost)), d.risk(&result.Asset{Risk: o.Risk}),
		})
	}
	if len(rows) > 0 {
		d.heading("report.retrofits")
		d.table([]string{"column.option", "column.size", "column.cost", "column.avoided", "column.benefit_cost", "column.risk_after"}, rows)
	}
}
