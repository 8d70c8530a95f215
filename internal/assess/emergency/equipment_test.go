package emergency_test

import (
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/structures"
)

// Metres of water scour deeper than 0.2 m (Code 859, table 5-1), and drag and strike with far more than 5 kN.
func TestFloodedEquipmentTakesTheLoads(t *testing.T) {
	t.Parallel()
	wet := orb.Point{0, 300}
	o := run(t, write(t, beach, design+"cell_m: 20\nassets: [{ file: assets.csv }]\n", map[string]string{
		"assets.csv": table("id,kind,risk_category,equipment_elevation_m,width_m,foundation_depth_m,impact_capacity_kn,lateral_capacity_kn,weight_kn", shapes{
			"weak,equipment,3,12,4,0.2,5,5,2000": wet, "sound,equipment,3,12,4,6,3000,5000,2000": wet,
			"bare,equipment,4,12,,,,,": wet, "dry,equipment,3,12,,,,,": orb.Point{0, 795},
		}),
	}))
	for id, want := range map[string]structures.Status{"weak": structures.Fail, "sound": structures.Pass, "bare": structures.NotAssessed, "dry": ""} {
		checks := o.asset(id).Checks
		for _, name := range []string{"tsunami_drag", "debris_impact", "scour"} {
			var got structures.Status
			if i := slices.IndexFunc(checks, func(c structures.Check) bool { return c.Name == name }); i >= 0 {
				got = checks[i].Status
			}
			if got != want {
				t.Errorf("%s: %s is %q, want %q", id, name, got, want)
			}
		}
	}
}
