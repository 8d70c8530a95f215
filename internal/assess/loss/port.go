package loss

import (
	"cmp"
	"maps"
	"slices"

	"github.com/portrisk/portrisk/internal/result"
)

// An Exceedance is the port's loss in one event that is exceeded once in a return period.
type Exceedance struct {
	ReturnPeriod float64            `json:"return_period_years"`
	Loss         float64            `json:"loss"` // by either hazard
	Hazards      map[string]float64 `json:"hazards"`
}

var returnPeriods = []float64{10, 15, 25, 50, 75, 100, 150, 250, 475, 750, 1000, 1500, 2475, 5000, 10000, 25000, 100000}

// An event is the port's loss in one band of one hazard.
type event struct{ loss, rate float64 }

// exceedance returns the curve from each band's yearly loss, by the hazards whose loss is known at all.
func exceedance(report *Report, byBand map[string]*[bands]float64) []Exceedance {
	curve := []Exceedance{}
	if report.Loss == nil {
		return curve
	}
	for _, period := range returnPeriods {
		curve = append(curve, Exceedance{ReturnPeriod: period, Hazards: map[string]float64{}})
	}
	var all []event
	for _, name := range slices.Sorted(maps.Keys(byBand)) {
		if report.Hazards[name].Loss == nil {
			continue
		}
		var events []event
		for band, yearly := range byBand[name] {
			rate := bandEdges[band] - bandEdges[band+1]
			events = append(events, event{yearly / rate, rate})
		}
		all = append(all, events...)
		for i, loss := range exceeded(events) {
			curve[i].Hazards[name] = loss
		}
	}
	for i, loss := range exceeded(all) {
		curve[i].Loss = loss
	}
	return curve
}

// exceeded returns the loss that the events exceed once in each of the return periods.
func exceeded(events []event) []float64 {
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(b.loss, a.loss) })
	losses := make([]float64, len(returnPeriods))
	for i, period := range returnPeriods {
		rate := 0.0
		for _, e := range events {
			if rate += e.rate; rate >= (1-1e-9)/period {
				losses[i] = e.loss
				break
			}
		}
	}
	return losses
}

// A Gap is an asset that lacks data.
type Gap struct {
	Asset   string   `json:"asset"`
	Name    string   `json:"name"`
	Kind    string   `json:"kind"`
	Reasons []string `json:"reasons"`
	// AtStake is the yearly loss that the asset would have, by the hazards in doubt, if it were like
	// its peers. It is for ranking only, and is nil if no asset has a value.
	AtStake *float64 `json:"annual_loss_at_stake"`
}

// peers holds what the other assets have, by kind, and under "" for all kinds.
type peers map[string][]float64

func (p peers) add(kind string, value *float64) {
	if value != nil {
		p[kind], p[""] = append(p[kind], *value), append(p[""], *value)
	}
}

// means returns a function that gives the mean for a kind, or for all kinds if it has none.
func (p peers) means() func(kind string) (float64, bool) {
	means := map[string]float64{}
	for kind, values := range p {
		for _, value := range values {
			means[kind] += value / float64(len(values))
		}
	}
	return func(kind string) (float64, bool) {
		if mean, ok := means[kind]; ok {
			return mean, true
		}
		mean, ok := means[""]
		return mean, ok
	}
}

// gaps ranks the assets that lack data.
func (p *pricer) gaps(losses []AssetLoss) []Gap {
	const unknownRatio = 1.0 / 475 // with no peers, an asset is taken to be lost at this rate
	values, ratioOf := peers{}, map[string]func(string) (float64, bool){}
	for _, asset := range p.run.Assets {
		values.add(asset.Kind, asset.Value)
	}
	for _, name := range p.hazards {
		ratios := peers{}
		for i, asset := range p.run.Assets {
			if ratio := losses[i].Hazards[name].Ratio; ratio != nil && *ratio > 0 {
				ratios.add(asset.Kind, ratio)
			}
		}
		ratioOf[name] = ratios.means()
	}
	valueOf, gaps := values.means(), []Gap{}
	for i := range p.run.Assets {
		asset := &p.run.Assets[i]
		reasons, doubted := p.doubts(asset, losses[i])
		if len(reasons) == 0 {
			continue
		}
		ratio := 0.0
		for _, name := range p.hazards {
			own := losses[i].Hazards[name].Ratio
			if peer, _ := ratioOf[name](asset.Kind); doubted[name] {
				ratio += max(cmp.Or(peer, unknownRatio), *cmp.Or(own, new(0.0)))
			} else if asset.Value == nil && own != nil {
				ratio += *own
			}
		}
		gap := Gap{Asset: asset.ID, Name: asset.Name, Kind: asset.Kind, Reasons: reasons}
		if value, ok := valueOf(asset.Kind); ok {
			gap.AtStake = new(ratio * *cmp.Or(asset.Value, &value))
		}
		gaps = append(gaps, gap)
	}
	slices.SortStableFunc(gaps, func(a, b Gap) int { return cmp.Compare(*cmp.Or(b.AtStake, new(0.0)), *cmp.Or(a.AtStake, new(0.0))) })
	return gaps
}

// doubts returns what an asset lacks that its owner could supply, and the hazards that this bears on.
func (p *pricer) doubts(asset *result.Asset, l AssetLoss) (reasons []string, hazards map[string]bool) {
	hazards = map[string]bool{}
	doubt := func(reason string, names ...string) {
		if !slices.Contains(reasons, reason) {
			reasons = append(reasons, reason)
		}
		for _, name := range names {
			hazards[name] = true
		}
	}
	for _, name := range p.hazards {
		if part := l.Hazards[name]; part.NotAssessed != "" && !part.unmodelled {
			doubt(part.NotAssessed, name)
		}
	}
	for _, c := range asset.Checks {
		if !c.Open() {
			continue
		}
		if name := p.hazardIn(c.Scenario); name == "" {
			doubt(c.Reason, p.hazards...)
		} else if !l.Hazards[name].unmodelled {
			doubt(c.Reason, name)
		}
	}
	if asset.Value == nil {
		doubt("the inventory gives no value")
	}
	return reasons, hazards
}
