// Package emergency checks buildings and refuges, and plans the evacuation.
package emergency

import "github.com/portrisk/portrisk/internal/result"

func tsunamis(run *result.Run) []result.Scenario {
	var scenarios []result.Scenario
	for _, scenario := range run.Scenarios {
		if scenario.Hazard == result.Tsunami {
			scenarios = append(scenarios, scenario)
		}
	}
	return scenarios
}
