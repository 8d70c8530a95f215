package flood

import (
	"context"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// DesignCheck names the check that a study has the tsunami that an asset must be checked in.
const DesignCheck = "design_tsunami"

// designYears is the return period of Code 859's design tsunami, and leastYears the shortest that stands for it.
const designYears, leastYears = 2475, 2000

// CheckDesign is a stage. It leaves every asset unknown where the study has tsunamis, but all are far more
// common than the design's. One with no return period is taken as the design's.
func CheckDesign(_ context.Context, s *study.Study, run *result.Run) error {
	rare := func(t study.Tsunami) bool { return t.ReturnPeriod >= leastYears }
	common := slices.IndexFunc(s.Tsunamis, func(t study.Tsunami) bool { return t.ReturnPeriod > 0 })
	if common < 0 || s.Probabilistic != nil || slices.ContainsFunc(s.Tsunamis, rare) {
		return nil
	}
	if i := slices.IndexFunc(s.Tsunamis, func(t study.Tsunami) bool { return t.ReturnPeriod == 0 }); i >= 0 {
		run.Warnf("the tsunami %s is taken as the design's, of %d years, since the others are more common; give its return_period_years", s.Tsunamis[i].Name, designYears)
		return nil
	}
	reason := fmt.Sprintf("the study has no tsunami as rare as the design's; add one of %d years, or a probabilistic one", designYears)
	run.Warnf("ground that is shown dry may not be safe, and the count of the saved is an upper bound: %s", reason)
	c := structures.Check{Name: DesignCheck, Scenario: s.Tsunamis[common].Name, Clause: "Code 859, §2-3-4"}
	for i := range run.Assets {
		run.Assets[i].Checks = append(run.Assets[i].Checks, c.Unassessed(reason))
	}
	return nil
}
