package loss_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess"
	"github.com/portrisk/portrisk/internal/assess/loss"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
)

// beach has a quay 111 m long on each of firm ground, loose fill, and ground that shakes like the fill but cannot liquefy.
// WIDTH and MORE are to be replaced.
const beach = `name: beach
terrain: [{ file: grids/beach.asc, crs: "EPSG:4326" }]
earthquake:
  - { name: level-1, level: 1, pga_g: 0.25, return_period_years: 75, magnitude: 7 }
  - { name: level-2, level: 2, pga_g: 0.26, return_period_years: 475, magnitude: 7 }
sites:
  rock: { layers: [{ thickness_m: 6, unit_weight_kn_m3: 22, shear_wave_velocity_m_s: 1400 }], rock: { shear_wave_velocity_m_s: 1500, unit_weight_kn_m3: 24 } }
  fill: { soil_class: II, water_table_depth_m: 0, layers: [{ thickness_m: 30, unit_weight_kn_m3: 18, shear_wave_velocity_m_s: 450, spt_n: 4 }] }
  dense: { soil_class: II, water_table_depth_m: 0, layers: [{ thickness_m: 30, unit_weight_kn_m3: 18, shear_wave_velocity_m_s: 450, liquefiable: false }] }
assets: [{ file: assets.csv }]
sections:
  wall:
    kind: quay
    base_elevation_m: -4
    blocks: [{ height_m: 6, front_m: 0, width_m: WIDTH }]
    backfill: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20, friction_deg: 35, wall_friction_deg: 15 }
    sea_level_m: 0
    residual_water_level_m: 0
    surcharge_kpa: 10
    foundation:
      bed: { thickness_m: 2, stone_diameter_m: 0.3, shoulder_m: 6, unit_weight_kn_m3: 20, friction_deg: 40, cohesion_kpa: 20 }
      layers: [{ unit_weight_kn_m3: 21, friction_deg: 38, cohesion_kpa: 80 }]
MORE
`

func load(t *testing.T, width, more string) (*study.Study, error) {
	files := testenv.BeachFiles()
	files["study.yaml"] = strings.NewReplacer("WIDTH", width, "MORE", more).Replace(beach)
	files["assets.csv"] = `id,kind,section,site,grade,value,wkt
firm,quay,wall,rock,A,3000000,"LINESTRING(60.0052 25.002, 60.0052 25.003)"
loose,quay,wall,fill,A,3000000,"LINESTRING(60.0052 25.006, 60.0052 25.007)"
dense,quay,wall,dense,A,3000000,"LINESTRING(60.0052 25.004, 60.0052 25.005)"
`
	return study.Load(t.Context(), testenv.WriteStudy(t, files))
}

func assessed(t *testing.T, width, more string) *result.Run {
	t.Helper()
	s, err := load(t, width, more)
	if err != nil {
		t.Fatal(err)
	}
	run, err := assess.Study(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func option(t *testing.T, asset result.Asset, name string) loss.Option {
	t.Helper()
	options, _ := asset.Details["retrofits"].([]loss.Option)
	i := slices.IndexFunc(options, func(o loss.Option) bool { return o.Option == name })
	if i < 0 {
		t.Fatalf("%s, which is %s, has no option %s", asset.ID, asset.Risk, name)
	}
	return options[i]
}

func annual(asset result.Asset) float64 { return *asset.Details["loss"].(loss.AssetLoss).Loss }

const widen = `loss:
  life_years: 30
  discount_rate: 0
  unit_costs: { ground_improvement: 10 }
  options:
    - name: widen
      sections: [wall]
      sizes:
        - { size: 2.8, set: { blocks.0.width_m: 2.8 }, cost_per_m: 1000 }
        - { size: 7, set: { blocks.0.width_m: 7 }, cost: 5000, cost_per_m: 4000 }
        - { size: 9, set: { blocks.0.width_m: 9 }, cost_per_m: 6000 }
        - { size: 12, set: { blocks.0.width_m: 12 }, cost_per_m: 9000 }
    - { name: replace_fill, sections: [wall], site: rock, cost: 700000 }
`

// The oracle is a whole run of the study with the work done in its file.
func TestARetrofitIsTheSameAsANewStudy(t *testing.T) {
	run, widened := assessed(t, "2.6", widen), assessed(t, "7", "loss: { retrofit: none }")
	firm, loose := run.Assets[0], run.Assets[1]

	o := option(t, firm, "widen")
	if o.Size != 7 || !o.MeetsGrade || !o.GainsGrade || o.Risk != widened.Assets[0].Risk || *o.Governing.Ratio != *widened.Assets[0].Governing.Ratio {
		t.Errorf("got %+v, want the least width that passes, as in %+v", o, widened.Assets[0].Governing)
	}
	avoided := annual(firm) - annual(widened.Assets[0])
	if *o.LossAvoided != avoided || math.Abs(*o.Cost-(5000+4000*110.8)) > 500 || math.Abs(*o.BenefitCost - 30*avoided / *o.Cost) > 1e-9 {
		t.Errorf("widening costs %g and avoids %g, for a ratio of %g; want it to avoid %g", *o.Cost, *o.LossAvoided, *o.BenefitCost, avoided)
	}
	if option(t, loose, "widen").MeetsGrade {
		t.Error("a wider wall meets the grade on ground that liquefies")
	}
	squat := assessed(t, "9", widen).Assets // every check of this wall is assessed on firm ground
	for name, like := range map[string]result.Asset{"ground_improvement": squat[2], "replace_fill": squat[0]} {
		o := option(t, squat[1], name)
		if want := annual(squat[1]) - annual(like); math.Abs(*o.LossAvoided-want) > 1e-6*want {
			t.Errorf("%s avoids %g, want %g", name, *o.LossAvoided, want)
		}
	}
	if o := option(t, loose, "ground_improvement"); o.CostBasis != "unit_cost" || math.Abs(*o.Cost/o.Quantity-10) > 0.05 {
		t.Errorf("%g m³ cost %g by %s", o.Quantity, *o.Cost, o.CostBasis)
	}

	var catalogue loss.Catalogue
	if err := json.Unmarshal(run.Documents["retrofits"], &catalogue); err != nil {
		t.Fatal(err)
	}
	if !slices.IsSortedFunc(catalogue.Curve, func(a, b loss.CurvePoint) int { return int(a.LossAvoided - b.LossAvoided) }) ||
		catalogue.Curve[len(catalogue.Curve)-1] != catalogue.Plan(nil, false).CurvePoint {
		t.Errorf("the curve is %v", catalogue.Curve)
	}
	if widened.Assets[1].Details["retrofits"] != nil {
		t.Error("retrofit: none analysed some")
	}
}

func TestAnEarthquakeAboveTheHazardCurveRaisesTheLoss(t *testing.T) {
	const curve = "loss: { retrofit: none }\nbedrock_hazard_curve: [{ return_period_years: 75, pga_g: %g }, { return_period_years: 475, pga_g: %g }]"
	agreed, under := assessed(t, "7", fmt.Sprintf(curve, 0.25, 0.26)).Assets[0], assessed(t, "7", fmt.Sprintf(curve, 0.05, 0.1)).Assets[0]
	caveats := under.Details["loss"].(loss.AssetLoss).Hazards[result.Earthquake].Caveats
	if math.Abs(annual(under)/annual(agreed)-1) > 0.01 || !strings.Contains(strings.Join(caveats, " "), "level-2 is worse") {
		t.Errorf("the loss is %g for %g, with the caveats %q", annual(under), annual(agreed), caveats)
	}
}

func TestAnOptionIsHeldAgainstItsGroundAsANewStudyIs(t *testing.T) {
	const options = `loss:
  retrofit: all
  options:
    - { name: deeper, sections: [wall], set: { base_elevation_m: -20, blocks.0.height_m: 22, blocks.0.width_m: 40 }, cost: 1 }
    - { name: aloft, sections: [wall], set: { base_elevation_m: 4, sea_level_m: 5, residual_water_level_m: 5 }, cost: 1 }`
	dense := assessed(t, "9", options).Assets[2]
	for name, check := range map[string]string{"deeper": "liquefaction", "aloft": "terrain_agreement"} {
		open := func(c structures.Check) bool { return c.Name == check && c.Open() }
		if o := option(t, dense, name); o.MeetsGrade || !slices.ContainsFunc(o.Checks, open) || slices.ContainsFunc(dense.Checks, open) {
			t.Errorf("%s leaves the risk %s, by %+v", name, o.Risk, o.Governing)
		}
	}
}

func TestASimplerMethodCannotOverruleTheUsersAnalysis(t *testing.T) {
	run := assessed(t, "9", "analyses: [{ asset: firm, scenario: level-1, displacement_m: 0.4 }]")
	if o := option(t, run.Assets[0], "less_surcharge"); o.MeetsGrade || o.Risk != structures.Unknown {
		t.Errorf("less surcharge makes the risk %s", o.Risk)
	}
}

func TestEveryProblemWithTheKeysIsReported(t *testing.T) {
	_, err := load(t, "9", `reliability: { target_beta: { level-9: 2 }, spreads: { surcharge: { cv: 15 } } }
loss:
  discount_rate: 4
  life_years: 0
  repair_ratios: { quay: [0.5, 0.2, 1], pier: [0, 0, 0] }
  unit_costs: { rubble: 3 }
  options:
    - { name: berm, sections: [wal], cost: 1, site: rock }
    - { name: mine, sections: [wall], set: { surcharge: 5, backfill.friction_deg: 99 } }`)
	for _, key := range []string{
		"target_beta.level-9", "surcharge.cv", "discount_rate", "life_years", "repair_ratios.quay.1", "repair_ratios.pier", "unit_costs.rubble",
		"options.0.name", "options.0.sections.0", "options.1.cost", "set.surcharge", "set.backfill.friction_deg",
	} {
		if err == nil || !strings.Contains(err.Error(), key+":") {
			t.Errorf("no problem with %s in:\n%v", key, err)
		}
	}
}
