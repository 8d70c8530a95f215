package verdict

import (
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// harder returns an asset's earthquakes at the upper fractile of what a boring might show, where its site has none.
func harder(exposure structures.Exposure, asset *result.Asset) (earthquakes []structures.Earthquake) {
	for _, e := range exposure.Earthquakes {
		upper := asset.Earthquake[e.Scenario].UpperPGA
		if e.Missing != "" || upper <= e.SurfacePGA {
			continue
		}
		e.Spectrum = slices.Clone(e.Spectrum)
		for i := range e.Spectrum {
			e.Spectrum[i][1] *= upper / e.SurfacePGA
		}
		e.SurfacePGA, e.Kh = upper, max(e.Kh, seismic.KhFromPGA(upper, string(exposure.Grade)))
		e.SurfacePGV, e.Motions = 0, nil
		earthquakes = append(earthquakes, e)
	}
	return earthquakes
}

// unproven returns a check that is not assessed for each earthquake in which a pass would not hold under the harder shaking.
func (c Case) unproven(checks []structures.Check, check func(structures.Exposure) []structures.Check) (open []structures.Check) {
	if len(c.Harder) == 0 {
		return nil
	}
	again := check(structures.Exposure{Grade: c.Exposure.Grade, Earthquakes: c.Harder, HighWater: c.Exposure.HighWater})
	for _, e := range c.Harder {
		lost := func(after structures.Check) bool {
			return after.Scenario == e.Scenario && (after.Status == structures.Fail || after.Open()) && !slices.ContainsFunc(checks, func(before structures.Check) bool {
				return before.Scenario == e.Scenario && before.Name == after.Name && (before.Status == structures.Fail || before.Open())
			})
		}
		if slices.ContainsFunc(again, lost) {
			open = append(open, structures.Check{Name: result.ResponseCheck, Scenario: e.Scenario, Clause: "Code 889, §2-2", Screening: true}.Unassessed(fmt.Sprintf(
				"a boring may show %.2f g here, under which it would not pass; give its site layers with shear_wave_velocity_m_s, and the rock", e.SurfacePGA)))
		}
	}
	return open
}
