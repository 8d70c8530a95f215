package calc

import (
	"strings"
	"testing"

	"github.com/portrisk/portrisk/structures"
)

// With its thrust and its inertia, the block slides under the kh of 0.246 that OCDI 2002 gives for 0.4 g.
func TestAnEarthquakeWithNoCoefficientTakesItFromThePGA(t *testing.T) {
	const wall = `base_elevation_m: 0
blocks: [{ height_m: 6, width_m: 3 }]
backfill: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20, friction_deg: 30 }
sea_level_m: 0
residual_water_level_m: 0
surcharge_kpa: 0
grade: S2
`
	var out struct{ Checks []structures.Check }
	if err := calculate(t, "quay", wall+"earthquakes: [{ scenario: one, level: 1, surface_pga_g: 0.4 }]", &out); err != nil {
		t.Fatal(err)
	}
	statuses := map[string]structures.Status{}
	for _, c := range out.Checks {
		statuses[c.Name+" "+c.Scenario] = c.Status
	}
	if statuses["sliding static"] != structures.Pass || statuses["sliding one"] != structures.Fail {
		t.Errorf("got %v", statuses)
	}
	if err := calculate(t, "quay", wall+"earthquakes: [{ scenario: one, level: 1 }]", &out); err == nil || !strings.Contains(err.Error(), "has no shaking") {
		t.Errorf("an earthquake with no shaking gives %v", err)
	}
}
