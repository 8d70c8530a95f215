package calc

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/reliability"
)

func init() {
	register("reliability", "β, the chance of failure and partial factors, of a section or of R − S", runReliability)
	register("fragility", "Fragility curves, from a section or from the results of dynamic analyses", runFragility)
}

// A spread is a variable of R − S.
type spread struct {
	Distribution string  `json:"distribution"`
	Mean         float64 `json:"mean" required:"true"`
	CV           float64 `json:"cv" required:"true"`
}

type reliabilityInput struct {
	reliability.Settings
	Target     float64                `json:"target_beta"`
	Section    *study.Section         `json:"section"`
	Earthquake *structures.Earthquake `json:"earthquake"`
	Resistance *spread                `json:"resistance"`
	Load       *spread                `json:"load"`
}

func (in *reliabilityInput) Validate() error {
	var problems valid.Problems
	problems.Nest("", in.Settings.Validate())
	problems.Within("target_beta", in.Target, 0, 7)
	if (in.Section != nil) == (in.Resistance != nil) || (in.Resistance != nil) != (in.Load != nil) {
		problems.Addf("section", "give either a section, or both resistance and load")
	}
	if in.Section != nil && in.Section.Section != nil {
		problems.Nest("section", in.Section.Validate())
	}
	if in.Earthquake != nil {
		in.Earthquake.Scenario = cmp.Or(in.Earthquake.Scenario, "earthquake")
		found, _ := errors.AsType[valid.Problems](structures.Exposure{Earthquakes: []structures.Earthquake{*in.Earthquake}}.Validate())
		for _, p := range found {
			problems.Addf(strings.Replace(p.Key, "earthquakes.0", "earthquake", 1), "%s", p.Message)
		}
	}
	for i, v := range []*spread{in.Resistance, in.Load} {
		if key := []string{"resistance", "load"}[i]; v != nil {
			problems.Positive(key+".mean", v.Mean)
			problems.Within(key+".cv", v.CV, 0, 2)
			if v.Distribution != "" {
				problems.OneOf(key+".distribution", v.Distribution, structures.Normal, structures.Lognormal)
			}
		}
	}
	return problems.Err()
}

func runReliability(ctx context.Context, in *reliabilityInput) (any, error) {
	r := verdict.Reliability{Scenario: structures.Static, Target: in.Target}
	if in.Section != nil {
		c := verdict.Case{Section: *in.Section, Reliability: study.Reliability{Settings: in.Settings, Targets: map[string]float64{r.Scenario: in.Target}}}
		if in.Earthquake != nil {
			c.Reliability.Targets[in.Earthquake.Scenario] = in.Target
		}
		r = c.ReliabilityIn(ctx, in.Earthquake)
	} else {
		variable := func(name string, s *spread) structures.Variable {
			return structures.Variable{Name: name, Distribution: s.Distribution, Mean: s.Mean, CV: s.CV}
		}
		var err error
		if r.Result, err = in.Analyze(ctx, structures.LimitStates{
			Variables: []structures.Variable{variable("resistance", in.Resistance), variable("load", in.Load)},
			Modes:     []string{"margin"},
			Evaluate:  func(values, resistance, load []float64) { resistance[0], load[0] = values[0], values[1] },
		}, in.Target); err != nil && ctx.Err() == nil {
			return nil, valid.Problems{{Key: "correlations", Message: err.Error()}}
		}
	}
	out := struct {
		verdict.Reliability
		Checks []structures.Check `json:"checks,omitempty"`
	}{Reliability: r}
	if in.Target > 0 {
		out.Checks = []structures.Check{r.Check()}
	}
	if r.Result != nil {
		return out, unknownVariables(in.Settings, r.Variables)
	}
	return out, ctx.Err()
}

// unknownVariables finds the names in the settings that stand for nothing.
func unknownVariables(settings reliability.Settings, variables []structures.Variable) error {
	var problems valid.Problems
	var known []string
	for _, v := range variables {
		known = append(known, v.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(settings.Spreads)) {
		problems.OneOf(valid.Key("spreads", name), name, known...)
	}
	for i, c := range settings.Correlations {
		for j, name := range c.Between {
			problems.OneOf(valid.Key("correlations", i, "between", j), name, known...)
		}
	}
	return problems.Err()
}

type fragilityInput struct {
	reliability.Settings
	Section *study.Section `json:"section"`
	structures.Exposure

	// Responses are the moments of a structure's response at each intensity, and Limits end its degrees of damage.
	Responses []struct {
		Intensity float64 `json:"intensity" required:"true"`
		Mean      float64 `json:"mean" required:"true"`
		Deviation float64 `json:"deviation" required:"true"`
	} `json:"responses"`
	Limits structures.DamageLimits `json:"limits"`
}

func (in *fragilityInput) Validate() error {
	var problems valid.Problems
	problems.Nest("", in.Settings.Validate())
	problems.Nest("", in.Exposure.Validate())
	switch {
	case (in.Section != nil) == (len(in.Responses) > 0):
		problems.Addf("section", "give either a section with earthquakes or tsunamis, or responses with limits")
	case in.Section == nil && !(in.Limits[0] > 0 && slices.IsSorted(in.Limits[:])):
		problems.Addf("limits", "is %v; give the three rising responses at which degrees I, II and III end", in.Limits)
	case in.Section != nil && len(in.Earthquakes)+len(in.Tsunamis) == 0:
		problems.Addf("earthquakes", "give an earthquake, a tsunami or both, for the curves to take their shape from")
	}
	if in.Section != nil && in.Section.Section != nil {
		problems.Nest("section", in.Section.Validate())
	}
	for i, r := range in.Responses {
		problems.Within(valid.Key("responses", i, "mean"), r.Mean, 0, 1e6)
		problems.Within(valid.Key("responses", i, "deviation"), r.Deviation, 0, 1e6)
	}
	return problems.Err()
}

// A fragilityPoint holds the chances of at least each degree of damage.
type fragilityPoint struct {
	Intensity float64 `json:"intensity"`
	II        float64 `json:"at_least_ii"`
	III       float64 `json:"at_least_iii"`
	IV        float64 `json:"iv"`
}

type fragilityCurve struct {
	NotAssessed string           `json:"not_assessed,omitempty"`
	Assumptions []string         `json:"assumptions,omitempty"`
	Points      []fragilityPoint `json:"points,omitempty"`
}

func runFragility(_ context.Context, in *fragilityInput) (any, error) {
	if in.Section == nil {
		var curve fragilityCurve
		for _, r := range in.Responses {
			beyond := func(limit int) float64 { return reliability.Exceedance(r.Mean, r.Deviation, in.Limits[limit]) }
			curve.Points = append(curve.Points, fragilityPoint{r.Intensity, beyond(0), beyond(1), beyond(2)})
		}
		return curve, nil
	}
	curves := map[string]fragilityCurve{}
	for _, f := range (verdict.Case{Section: *in.Section, Exposure: in.Exposure, Reliability: study.Reliability{Settings: in.Settings}}).Fragility() {
		curve := fragilityCurve{NotAssessed: f.Missing, Assumptions: f.Assumptions}
		for i, p := range f.Exceedance {
			curve.Points = append(curve.Points, fragilityPoint{f.Levels[i], p[0], p[1], p[2]})
		}
		curves[f.Intensity] = curve
	}
	return curves, nil
}
