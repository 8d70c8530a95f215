package study

import (
	"maps"
	"slices"

	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/reliability"
)

// Reliability holds a study's choices for reliability and fragility.
type Reliability struct {
	reliability.Settings
	// Targets holds the least acceptable β, by the name of an earthquake or "static". Each makes a check.
	Targets map[string]float64 `json:"target_beta,omitempty"`
	// LiquefiedDegree is the damage that fragility curves take liquefaction to cause; at 0 it is III.
	LiquefiedDegree structures.Degree `json:"liquefied_damage_degree,omitempty"`
}

// mostStudyTrials keeps a study, which repeats them for every structure and scenario, from running for days.
const mostStudyTrials = 1e7

func (l *loader) reliability() {
	r := l.Reliability
	l.problems.Nest("reliability", r.Validate())
	if r.Trials > mostStudyTrials {
		l.problems.Addf("reliability.trials", "is %d; give at most %d, or use 'portrisk calc reliability' for one structure", r.Trials, int(mostStudyTrials))
	}
	if r.LiquefiedDegree != 0 {
		l.problems.Within("reliability.liquefied_damage_degree", float64(r.LiquefiedDegree), 2, 4)
	}
	scenarios := []string{structures.Static}
	for _, e := range l.Earthquakes {
		scenarios = append(scenarios, e.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Targets)) {
		key := valid.Key("reliability.target_beta", name)
		l.problems.OneOf(key, name, scenarios...)
		l.problems.Within(key, r.Targets[name], 0.1, 7)
	}
}
