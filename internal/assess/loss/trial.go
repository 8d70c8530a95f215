package loss

import (
	"context"
	"slices"
	"sort"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/structures"
)

var trialJobs = jobs.Define("retrofit", func(ctx context.Context, library verdict.Library, t trial) (finding, error) {
	return t.run(ctx, library), nil
})

// A trial is the analysis of one option for one structure.
type trial struct {
	Grounds  []trialGround `json:"grounds"`
	Sizes    []trialSize   `json:"sizes"` // from the least
	Before   Standing      `json:"before"`
	Tsunamis []string      `json:"tsunamis"` // the scenarios that the grade does not speak of
}

// A trialGround is the structure's case on one site, with the checks of the site itself.
type trialGround struct {
	Case   verdict.Case       `json:"case"`
	Checks []structures.Check `json:"checks"`
}

type trialSize struct {
	Section study.Section `json:"section"`
	Ground  int           `json:"ground"`
}

// A finding is the size that a trial chose, and how the structure then stands.
type finding struct {
	Size      int                    `json:"size"`
	Checks    []structures.Check     `json:"checks"`
	Fragility []structures.Fragility `json:"fragility"`
}

// run analyses the option at the least size that serves.
func (t trial) run(ctx context.Context, library verdict.Library) finding {
	cases, outcomes, checks := make([]verdict.Case, len(t.Sizes)), make([]verdict.Outcome, len(t.Sizes)), make([][]structures.Check, len(t.Sizes))
	check := func(size int) []structures.Check {
		if checks[size] == nil {
			ground := t.Grounds[t.Sizes[size].Ground]
			cases[size] = library.Unpack(ground.Case).Changed(t.Sizes[size].Section)
			outcomes[size] = cases[size].Check(ctx)
			checks[size] = slices.Concat(ground.Checks, outcomes[size].Checks)
		}
		return checks[size]
	}
	size := len(t.Sizes) - 1
	if serves := t.aim(check(size)); serves != nil {
		size = sort.Search(size, func(size int) bool { return serves(check(size)) })
	}
	check(size)
	return finding{size, checks[size], cases[size].FragilityAfter(outcomes[size])}
}

// aim returns what a size must achieve, from the checks of the greatest. That is the grade, if the
// structure lacks it and the greatest meets it; otherwise to pass all that the greatest passes. It is
// nil if the greatest mends nothing, and is then the one to report.
func (t trial) aim(greatest []structures.Check) func([]structures.Check) bool {
	if !t.Before.MeetsGrade && standingOf(greatest, t.Tsunamis).MeetsGrade {
		return func(checks []structures.Check) bool { return standingOf(checks, t.Tsunamis).MeetsGrade }
	}
	best := standingOf(greatest, t.Tsunamis)
	if best.Open >= t.Before.Open {
		return nil
	}
	return func(checks []structures.Check) bool { return standingOf(checks, t.Tsunamis).Open <= best.Open }
}

// A Standing sums up a structure's checks.
type Standing struct {
	// MeetsGrade is set if every required check passes at rest and in every earthquake.
	MeetsGrade bool `json:"meets_grade"`
	// LifeSafe is set if every required check is assessed, and none fails at rest or by collapse.
	LifeSafe bool `json:"life_safe"`
	// Open counts the checks that fail, or are required and not assessed.
	Open int `json:"open_checks"`
}

func standingOf(checks []structures.Check, tsunamis []string) Standing {
	risk, _ := structures.Classify(checks, false)
	s := Standing{MeetsGrade: true, LifeSafe: risk != structures.Severe}
	for _, c := range checks {
		if c.Status == structures.Fail || c.Open() {
			s.Open++
			s.MeetsGrade = s.MeetsGrade && slices.Contains(tsunamis, c.Scenario)
			s.LifeSafe = s.LifeSafe && c.Status == structures.Fail
		}
	}
	return s
}
