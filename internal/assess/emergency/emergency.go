// Package emergency checks buildings and refuges, and plans the evacuation.
package emergency

import (
	"context"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
)

// Evacuation is a stage of the assessment.
func Evacuation(context.Context, *study.Study, *result.Run) error { return nil }

func tsunamis(run *result.Run) []result.Scenario {
	var scenarios []result.Scenario
	for _, scenario := range run.Scenarios {
		if scenario.Hazard == result.Tsunami {
			scenarios = append(scenarios, scenario)
		}
	}
	return scenarios
}
