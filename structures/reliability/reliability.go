// Package reliability gives the probability that a structure fails (Code 889, ch. 8) from the spread of
// its properties and loads, by the first-order method and by Monte Carlo.
//
// Every result is fixed by its seed, whatever the number of threads.
package reliability

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
)

const (
	defaultTrials = 5000
	mostTrials    = 1e9
	// mostBeta bounds every index. Beyond it the probability, 6e-16, means nothing.
	mostBeta = 8
)

// Settings are a user's choices. The zero value keeps each section's own spreads.
type Settings struct {
	// Trials is the size of the Monte Carlo sample; at 0 it is 5,000.
	Trials int   `json:"trials,omitempty"`
	Seed   int64 `json:"seed,omitempty"`
	// Spreads changes the variables of these names.
	Spreads map[string]Spread `json:"spreads,omitempty"`
	// Correlations are added wherever both variables exist, and replace any between the same two.
	Correlations []structures.Correlation `json:"correlations,omitempty"`
}

// A Spread changes a variable. What it leaves out stays.
type Spread struct {
	Distribution string   `json:"distribution,omitempty"`
	CV           *float64 `json:"cv,omitempty"`
	// Bias is the mean over the section's own value.
	Bias float64 `json:"bias,omitempty"`
}

// Validate returns every problem with the settings.
func (s Settings) Validate() error {
	var problems valid.Problems
	if s.Trials != 0 {
		problems.Within("trials", float64(s.Trials), 100, mostTrials)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Spreads)) {
		spread, key := s.Spreads[name], valid.Key("spreads", name)
		if spread.Distribution != "" {
			problems.OneOf(key+".distribution", spread.Distribution, structures.Normal, structures.Lognormal)
		}
		if spread.CV != nil {
			problems.Within(key+".cv", *spread.CV, 0, 2)
		}
		if spread.Bias != 0 {
			problems.Within(key+".bias", spread.Bias, 0.1, 10)
		}
	}
	var named []structures.Variable
	for i, c := range s.Correlations {
		key := valid.Key("correlations", i)
		problems.Within(key+".coefficient", c.Coefficient, -0.99, 0.99)
		if c.Between[0] == c.Between[1] {
			problems.Addf(key+".between", "names %q twice; name two variables", c.Between[0])
		}
		for _, name := range c.Between {
			if index(named, name) < 0 {
				named = append(named, structures.Variable{Name: name, Mean: 1, CV: 1})
			}
		}
	}
	if len(problems) == 0 {
		_, err := s.joint(named, nil)
		problems.Nest("correlations", err)
	}
	return problems.Err()
}

// A Result is the reliability of a structure in one scenario.
type Result struct {
	// Beta and Probability are the system's. They are the first-order values, unless Monte Carlo shows
	// failure to be more likely; Method is "form" or "monte_carlo".
	Beta        float64 `json:"beta"`
	Probability float64 `json:"probability"`
	Method      string  `json:"method"`

	// FORM holds Ditlevsen's upper bound for the system.
	FORM       *Index     `json:"form"`
	MonteCarlo Proportion `json:"monte_carlo"`
	Trials     int        `json:"trials"`

	Modes        []Mode                   `json:"modes"`
	Variables    []structures.Variable    `json:"variables"`
	Correlations []structures.Correlation `json:"correlations,omitempty"`
}

// Settles reports whether the result tells on which side of a target β the structure lies. A miss must be
// shown by the first-order method or beyond the trials' error. A pass must not be gainsaid by the trials,
// and with fewer of them than the default, they must prove it.
func (r *Result) Settles(target float64) bool {
	allowed := Probability(target)
	switch {
	case r.Beta < target:
		return r.FORM != nil && r.FORM.Beta < target || r.MonteCarlo.Interval[0] > allowed
	case r.Trials < defaultTrials:
		return r.MonteCarlo.Interval[1] <= allowed
	}
	return r.MonteCarlo.Probability <= allowed
}

// An Index is β with its probability of failure.
type Index struct {
	Beta        float64 `json:"beta"`
	Probability float64 `json:"probability"`
}

// A Mode is the reliability against one way of failing.
type Mode struct {
	Name       string     `json:"name"`
	FORM       *Index     `json:"form"`
	MonteCarlo Proportion `json:"monte_carlo"`
	// Factors are by the design-value method (8-11), and Simplified by (8-12) to (8-14). Both are for the
	// target β, or with none for the mode's own.
	Factors     *Factors      `json:"partial_factors,omitempty"`
	Simplified  *Factors      `json:"simplified_partial_factors,omitempty"`
	DesignPoint []DesignValue `json:"design_point,omitempty"`
}

// Factors multiply the resistance and the load that the section's own values give.
type Factors struct {
	Resistance float64 `json:"resistance"`
	Load       float64 `json:"load"`
}

// A DesignValue is one variable at the most likely point of failure.
type DesignValue struct {
	Variable string  `json:"variable"`
	Value    float64 `json:"value"`
	// Sensitivity is α, which is positive for a variable that resists.
	Sensitivity float64 `json:"sensitivity"`
}

// Analyze returns the reliability of limit states. The partial factors are for the target β, if it is above 0.
func (s Settings) Analyze(ctx context.Context, states structures.LimitStates, target float64) (*Result, error) {
	if len(states.Modes) == 0 {
		return nil, errors.New("the structure has no limit state in this scenario")
	}
	j, err := s.joint(states.Variables, states.Correlations)
	if err != nil {
		return nil, err
	}
	r := &Result{Trials: s.Trials, Variables: j.variables, Correlations: j.correlations, Method: "form"}
	if r.Trials == 0 {
		r.Trials = defaultTrials
	}
	failures, err := simulate(ctx, states, j, r.Trials, uint64(s.Seed))
	if err != nil {
		return nil, err
	}
	var planes []plane
	for i, name := range states.Modes {
		surface := newSurface(states, j, i)
		p := surface.search()
		mode := Mode{Name: name, FORM: new(indexOf(p.beta)), MonteCarlo: proportion(failures[i], r.Trials)}
		surface.describe(&mode, p, target)
		planes, r.Modes = append(planes, p), append(r.Modes, mode)
	}
	r.FORM, r.MonteCarlo = new(indexOf(betaOf(series(planes)))), proportion(failures[len(states.Modes)], r.Trials)
	r.Beta, r.Probability = r.FORM.Beta, r.FORM.Probability
	if shown := r.MonteCarlo.shown(); shown > r.Probability {
		r.Method, r.Beta, r.Probability = "monte_carlo", betaOf(shown), shown
	}
	return r, nil
}

// Probability returns the probability of failure that an index stands for, Φ(−β) (8-10).
func Probability(beta float64) float64 { return distuv.UnitNormal.CDF(-beta) }

func indexOf(beta float64) Index { return Index{beta, Probability(beta)} }

func betaOf(probability float64) float64 {
	return min(max(-distuv.UnitNormal.Quantile(min(probability, 1)), -mostBeta), mostBeta)
}

// Exceedance returns the probability that a lognormal response of some mean and standard deviation
// exceeds a limit (7-2 to 7-4).
func Exceedance(mean, deviation, limit float64) float64 {
	if mean <= 0 || deviation == 0 {
		if mean > limit {
			return 1
		}
		return 0
	}
	beta := math.Sqrt(math.Log1p(deviation * deviation / (mean * mean)))
	alpha := math.Log(mean) - beta*beta/2
	return distuv.UnitNormal.CDF((alpha - math.Log(limit)) / beta)
}
