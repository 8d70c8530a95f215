package loss

import (
	"context"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/quake"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/retrofit"
)

// An Option is one retrofit of one asset, analysed. A nil number is not known.
type Option struct {
	Asset     string  `json:"asset"`
	AssetName string  `json:"asset_name"`
	Option    string  `json:"option"`
	Size      float64 `json:"size,omitempty"`
	SizeUnit  string  `json:"size_unit,omitempty"`

	Quantity     float64  `json:"quantity,omitempty"`
	QuantityUnit string   `json:"quantity_unit,omitempty"`
	Cost         *float64 `json:"cost"`
	// CostBasis is "given", "unit_cost" or "share_of_value".
	CostBasis       string   `json:"cost_basis,omitempty"`
	LossAvoided     *float64 `json:"annual_loss_avoided"`
	DowntimeAvoided *float64 `json:"annual_downtime_days_avoided"`
	BenefitCost     *float64 `json:"benefit_cost_ratio"`

	RiskBefore structures.Risk `json:"risk_before"`
	Risk       structures.Risk `json:"risk"`
	Standing
	// GainsLifeSafety and GainsGrade are set if the asset lacks them as it stands, and the work leaves
	// no required check not assessed.
	GainsLifeSafety bool `json:"gains_life_safety"`
	GainsGrade      bool `json:"gains_grade"`
	// Harmful is set if the work would cost the asset its grade, or make its risk severe. No plan takes it.
	Harmful   bool              `json:"harmful,omitempty"`
	Governing *structures.Check `json:"governing_check"`
	// Checks is in the asset's details, not in the catalogue.
	Checks []structures.Check `json:"checks,omitempty"`
}

// retrofits analyses the options of the structures that the study asks for.
func (p *pricer) retrofits(ctx context.Context) (*Catalogue, error) {
	proposer := &proposer{p, quake.NewShaker(p.study), map[string][]structures.Measure{}}
	packer := verdict.NewPacker()
	var proposals []proposal
	var trials []trial
	for i := range p.run.Assets {
		if asset := &p.run.Assets[i]; p.wants(asset) {
			more, err := proposer.propose(asset)
			if err != nil {
				return nil, err
			}
			for _, one := range more {
				proposals, trials = append(proposals, one), append(trials, p.trialOf(one, packer))
			}
		}
	}
	findings, err := verdict.MapDistinct(ctx, trialJobs, "analysing retrofits", packer.Library, trials)
	if err != nil {
		return nil, err
	}
	catalogue := &Catalogue{Currency: p.Currency, Life: p.life(), DiscountRate: p.discountRate(), Options: []Option{}}
	for i, one := range proposals {
		option := p.option(one, trials[i], findings[i])
		own, _ := verdict.Detail[[]Option](one.asset, RetrofitsDocument)
		one.asset.Details[RetrofitsDocument] = append(own, option)
		option.Checks = nil
		catalogue.Options = append(catalogue.Options, option)
	}
	catalogue.drawCurves()
	return catalogue, nil
}

func (p *pricer) wants(asset *result.Asset) bool {
	if p.Retrofit == "none" || !study.TakesSection(asset.Kind) || p.study.Sections[asset.Section].Section == nil {
		return false
	}
	return p.Retrofit == "all" || asset.Risk == structures.High || asset.Risk == structures.Severe
}

func (p *pricer) trialOf(one proposal, packer *verdict.Packer) trial {
	var t trial
	for _, scenario := range p.run.Scenarios {
		if scenario.Hazard == result.Tsunami {
			t.Tsunamis = append(t.Tsunamis, scenario.Name)
		}
	}
	t.Before = standingOf(one.asset.Checks, t.Tsunamis)
	var grounds []*result.Asset
	for _, d := range one.designs {
		if !slices.Contains(grounds, d.ground) {
			grounds = append(grounds, d.ground)
			t.Grounds = append(t.Grounds, trialGround{packer.Pack(verdict.CaseOf(p.study, p.run.Scenarios, d.ground)), d.ground.Checks})
		}
		t.Sizes = append(t.Sizes, trialSize{d.section, slices.Index(grounds, d.ground)})
	}
	return t
}

func (p *pricer) option(one proposal, t trial, f finding) Option {
	d := one.designs[f.Size]
	o := Option{
		Asset: one.asset.ID, AssetName: one.asset.Name, Option: one.name, Size: d.size, SizeUnit: one.sizeUnit,
		Quantity: d.quantity, QuantityUnit: one.quantityUnit, CostBasis: d.basis,
		RiskBefore: one.asset.Risk, Standing: standingOf(f.Checks, t.Tsunamis), Checks: slices.Clone(f.Checks),
	}
	for i := range o.Checks {
		o.Checks[i].Assumptions = nil // the asset's own checks have them
	}
	o.Risk, o.Governing = structures.Classify(o.Checks, one.asset.Flooded())
	unsettled := opened(one.asset.Checks, f.Checks)
	if len(unsettled) > 0 && o.RiskBefore == structures.Severe && o.Risk == structures.High { // it may be as severe as it was
		o.Risk, o.Governing = structures.Unknown, &unsettled[0]
	}
	if !slices.ContainsFunc(o.Checks, structures.Check.Open) {
		o.GainsLifeSafety, o.GainsGrade = o.LifeSafe && o.RiskBefore == structures.Severe, o.MeetsGrade && !t.Before.MeetsGrade
	}
	o.Harmful = t.Before.MeetsGrade && !o.MeetsGrade || o.Risk == structures.Severe && o.RiskBefore != structures.Severe

	before, _ := verdict.Detail[AssetLoss](one.asset, ReportDocument)
	o.LossAvoided, o.DowntimeAvoided = p.avoided(before, p.assetLoss(d.ground, f.Fragility, nil), unsettled)
	if d.basis != "" {
		o.Cost = &d.cost
	}
	if o.LossAvoided != nil && d.cost > 0 {
		o.BenefitCost = new(*o.LossAvoided * retrofit.Annuity(p.life(), p.discountRate()) / d.cost)
	}
	return o
}

// opened returns the required checks that some work leaves not assessed, and that were not so before it.
func opened(before, after []structures.Check) []structures.Check {
	return slices.DeleteFunc(slices.Clone(after), func(is structures.Check) bool {
		return !is.Open() || slices.ContainsFunc(before, func(was structures.Check) bool {
			return was.Open() && was.Name == is.Name && was.Scenario == is.Scenario
		})
	})
}

// avoided sums the differences over the hazards that were assessed before. They are not known if the
// work leaves one of those not assessed. Where it opens a check in a hazard, the loss
// afterwards is only a lower bound, so that a rise counts and a fall does not.
func (p *pricer) avoided(before, after AssetLoss, checks []structures.Check) (loss, downtime *float64) {
	for _, name := range p.hazards {
		was, is := before.Hazards[name], after.Hazards[name]
		switch {
		case was.NotAssessed != "":
			continue
		case is.NotAssessed != "":
			return nil, nil
		}
		settled := len(p.unassessed(name, checks)) == 0
		fall := func(was, is *float64) *float64 {
			if was == nil || !settled && *is <= *was {
				return nil
			}
			return new(*was - *is)
		}
		loss, downtime = plus(loss, fall(was.Loss, is.Loss)), plus(downtime, fall(was.Downtime, is.Downtime))
	}
	return loss, downtime
}
