package assess

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/portrisk/portrisk/internal/assess/simulate/simulatetest"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

func placed(g orb.Geometry) string {
	return wkt.MarshalString(simulatetest.Origin.ToDegrees(orb.Clone(g)))
}

// By Code 859, deep and fast water scours 3.7 m (table 5-1), and debris strikes category 4 with
// 1470 × 0.65 × 1.25 = 1194 kN within reach of a yard, and half of that elsewhere (§4-4).
func TestABarrierSheltersOnlyIfItOutlastsScourAndDebris(t *testing.T) {
	const debris = "debris: [{file: yards.csv}]\n"
	yards := fmt.Sprintf("wkt,kind,count\n%q,containers_20ft,80\n", placed(orb.Point{0, 20}))
	for _, c := range []struct{ columns, keys, scenario, warning, failed string }{
		{"3.8,600,", runup, "wave", "", ""},
		{"3.8,1200,", runup + debris, "wave", "", ""},
		{",600,rock", runup, "wave", "", ""},
		{"3.6,600,", runup, "wave", "W fails in the tsunami (scour)", "scour"},
		{"3.8,590,", runup, "wave", "W fails in the tsunami (debris_impact)", "debris_impact"},
		{"3.8,1190,", runup + debris, "wave", "the worst debris", "debris_impact"},
		{",600,", runup, "wave", "no foundation_depth_m", ""},
		{"3.8,,", runup, "wave", "no impact_capacity_kn", ""},
		{"3.8,600000,", runup, "wave", "may be in newtons", ""},
		{"0.2,600,", rated, "probabilistic", "W fails in the tsunami (scour)", "scour"},
	} {
		inventory := fmt.Sprintf("wkt,id,kind,crest_elevation_m,weight_kn,design_base_shear_kn,wall_capacity_kn_m,foundation_depth_m,impact_capacity_kn,foundation_soil\n"+
			"%q,house,building,,,,,,,\n%q,W,barrier,25,1000,1000,9000,%s\n", placed(orb.Point{0, 100}), placed(along(100)), c.columns)
		run := assessed(t, dike(80), "", c.keys+mild, "assets.csv", inventory, "yards.csv", yards)
		if depth := depthAtHouse(run, c.scenario); c.warning == "" && (depth != 0 || warned(run, "barrier W")) || c.warning != "" && (!(depth > 0) || !warned(run, c.warning)) {
			t.Errorf("%+v: the house has %g m; warnings %q", c, depth, run.Warnings)
		}
		var failed []string
		for _, check := range run.Assets[1].Checks {
			if check.Status == structures.Fail {
				failed = append(failed, check.Name)
			}
		}
		if strings.Join(failed, " ") != c.failed {
			t.Errorf("%+v: the barrier fails %q", c, failed)
		}
	}
}

// The oracle is the same breakwater with no column.
func TestTheLowerOfABreakwatersTwoCrestsHoldsTheWater(t *testing.T) {
	low := strings.NewReplacer("[-10, 14], [10, 14]", "[-10, 1], [10, 1]", "allowed_scour_m: 3", "allowed_scour_m: 30, allowed_overtopping_m: 10").Replace(fmt.Sprintf(mound, 100000))
	drawn, stated := assessed(t, beach, "breakwater,mound,C,", simulated+low+mild), assessed(t, beach, "breakwater,mound,C,14", simulated+low+mild)
	if got, want := depthAtHouse(stated, "wave"), depthAtHouse(drawn, "wave"); got != want || !(want > 0) || warned(stated, "breakwater W") {
		t.Errorf("the house has %g m, and %g m with no column; warnings %q", got, want, stated.Warnings)
	}
	if !warned(stated, "W has a crest_elevation_m of 14") || warned(drawn, "crest_elevation_m") {
		t.Errorf("the warnings are %q, and %q with no column", stated.Warnings, drawn.Warnings)
	}
}

// The crest is at 14 m and the study's sea at 0, so degree I ends at 7 m of settlement however low the section's sea lies.
func TestABreakwatersFreeboardIsOverTheHigherSea(t *testing.T) {
	for sea, want := range map[string]float64{"-5": 7, "0": 7, "1": 6.5} {
		section := strings.Replace(fmt.Sprintf(mound, 40000), "sea_level_m: 0", "sea_level_m: "+sea, 1)
		run := assessed(t, ringed, "breakwater,mound,B,", section+mild+"analyses: [{asset: W, scenario: tremor, settlement_m: 8}]\n")
		asset := &run.Assets[slices.IndexFunc(run.Assets, func(a result.Asset) bool { return a.ID == "W" })]
		c := asset.Checks[slices.IndexFunc(asset.Checks, func(c structures.Check) bool { return c.Name == "crest_settlement" && c.Scenario == "tremor" })]
		if c.Status != structures.Fail || math.Abs(*c.Capacity-want) > 1e-9 {
			t.Errorf("with the section's sea at %s m: got %+v, want a limit of %g m", sea, c, want)
		}
	}
}
