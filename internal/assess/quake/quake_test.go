package quake

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

func near(got *float64, want float64) bool { return got != nil && math.Abs(*got-want) < 0.001 }

func noted(s result.Shaking, words string) bool {
	return strings.Contains(strings.Join(s.Notes, "\n"), words)
}

// at answers as the hazard route does.
func at(t *testing.T, run *result.Run, scenario string, lonLat orb.Point) result.Shaking {
	t.Helper()
	atlas, err := ReadAtlas(run.Documents[AtlasDocument], run.Projection)
	if err != nil {
		t.Fatal(err)
	}
	point, samples := run.Projection.Forward(lonLat), map[string]float64{}
	for _, quantity := range mappedQuantities {
		if v, ok := run.Grid(scenario, quantity).Sample(point); ok {
			samples[quantity] = v
		}
	}
	return atlas.At(scenario, point, samples)
}

// zonesAt returns the class of each zone that holds a point, by layer.
func zonesAt(run *result.Run, scenario string, lonLat orb.Point) map[string]any {
	classes := map[string]any{}
	for _, f := range run.Features {
		if polygon, ok := f.Geometry.(orb.Polygon); ok && f.Scenario == scenario && planar.PolygonContains(polygon, lonLat) {
			classes[f.Layer] = f.Properties["class"]
		}
	}
	return classes
}

// Pars Petrochemical Port (Alielahi & Khalili 2022, table 5), and Standard 2800's S₀.
func TestSoilClassesAlone(t *testing.T) {
	_, run := port{
		keys: "earthquake: [{name: L1, level: 1, pga_g: 0.23}, {name: L2, level: 2, pga_g: 0.3}]\nsites: {firm: {soil_class: II}, fill: {soil_class: IV}, treated: {soil_class: IV, liquefiable: false}}",
		assets: []string{
			"A,quay,high,firm,POINT(60.02 25.02)", "B,quay,high,fill,POINT(60.02 25.02)", "C,quay,high,,POINT(60.02 25.02)",
			"D,quay,high,treated,POINT(60.02 25.02)", "E,building,,fill,POINT(60.02 25.03)", "F,building,,firm,POINT(60.02 25.03)",
		},
	}.assess(t)
	for i, want := range []struct {
		pga, kh float64
		risk    structures.Risk
	}{{0.23, 0.163, "unknown"}, {0.299, 0.178, "unknown"}, {0.299, 0.178, "unknown"}, {0.299, 0.178, "low"}, {0.299, 0.178, "unknown"}, {0.23, 0.163, "low"}} {
		a := run.Assets[i]
		s := a.Earthquake["L1"]
		if !near(s.SurfacePGA, want.pga) || !near(s.Kh, want.kh) || s.Liquefaction.Status != result.LiquefactionNotAssessed || riskBeside(a) != want.risk {
			t.Errorf("%s: %g g, kh %g, %+v, risk %s", a.ID, *s.SurfacePGA, *s.Kh, s.Liquefaction, riskBeside(a))
		}
	}
	for _, s := range []result.Shaking{run.Assets[2].Earthquake["L1"], at(t, run, "L1", orb.Point{60.01, 25.01})} {
		if s.SiteBy != assumed || !noted(s, "softest") || !near(s.SurfacePGA, 0.299) {
			t.Errorf("a place with no site gets %+v", s)
		}
	}
	if outside := at(t, run, "L1", orb.Point{61, 25}); outside.NotAssessed == "" {
		t.Errorf("a point outside the study gets %+v", outside)
	}
}

func TestAnAssetOrAPointTakesItsSite(t *testing.T) {
	_, run := port{
		keys: levels + "sites:\n  yard: {outline: [[60.01, 25.01], [60.02, 25.01], [60.02, 25.02], [60.01, 25.02]], " + dense + "}\n" +
			"  fill: {outline: [[60.017, 25.017], [60.019, 25.017], [60.019, 25.019], [60.017, 25.019]], " + loose + "}\n" +
			"  pit: {outline: [[60.012, 25.012], [60.0121, 25.012], [60.0121, 25.0121], [60.012, 25.0121]], " + loose + "}\n" +
			"  hill: {location: [60.035, 25.035], soil_class: I}",
		assets: []string{
			"named,quay,high,yard,POINT(60.018 25.018)", "within,quay,high,,POINT(60.014 25.014)", `across,quay,high,,"LINESTRING(60.011 25.018, 60.0195 25.018)"`,
			"beside,quay,high,,POINT(60.015 25.009)", "far,quay,high,,POINT(60.015 25.002)",
		},
	}.assess(t)
	for i, want := range [][4]string{
		{"yard", named, result.DoesNotLiquefy, "low"}, {"yard", inside, result.DoesNotLiquefy, "low"}, {"fill", inside, result.Liquefies, "high"},
		{"yard", nearest, result.DoesNotLiquefy, "low"}, {"yard", nearest, result.LiquefactionNotAssessed, "unknown"},
	} {
		a := run.Assets[i]
		s := a.Earthquake["L2"]
		if got := [4]string{s.Site, s.SiteBy, s.Liquefaction.Status, string(riskBeside(a))}; got != want {
			t.Errorf("%s: %v, want %v", a.ID, got, want)
		}
		if s.Exposure(run.Scenarios[1]).Liquefies != (want[2] == result.Liquefies) {
			t.Errorf("%s: its structure is not told of the liquefaction", a.ID)
		}
	}
	if d := run.Assets[3].Earthquake["L1"].SiteDistance; d != 111 {
		t.Errorf("0.001° of latitude is %g m", d)
	}
	if s := at(t, run, "L2", orb.Point{60.01205, 25.01205}); s.Site != "pit" || s.Liquefaction.Status != result.Liquefies {
		t.Errorf("a site smaller than a cell reads as %+v", s)
	}
	for point, want := range map[orb.Point]map[string]any{ // with no records, a boring about doubles the bedrock's PGA
		{60.014, 25.016}: {"surface_pga": 6, "kh": 5, "liquefaction": 0},
		{60.018, 25.018}: {"surface_pga": 6, "kh": 5, "liquefaction": 3},
		{60.034, 25.034}: {"surface_pga": 3, "kh": 3, "liquefaction_unknown": nil},
		{60.015, 25.002}: {"surface_pga": 6, "kh": 5, "liquefaction_unknown": nil},
	} {
		if got := zonesAt(run, "L2", point); !reflect.DeepEqual(got, want) {
			t.Errorf("the zones at %v are %v, want %v", point, got, want)
		}
	}
}

func TestBedrockFromARasterOrAHazardCurve(t *testing.T) {
	s, run := port{
		keys: "bedrock_hazard_curve: [{return_period_years: 25, pga_g: 0.1}, {return_period_years: 2500, pga_g: 0.4}]\n" +
			"earthquake: [{name: L2, level: 2, pga_g: {file: pga.asc, crs: 'EPSG:4326'}}, {name: L3, level: 3, return_period_years: 250}]\n" +
			"sites: {all: {location: [60.02, 25.02], soil_class: III}}",
		assets: []string{"west,quay,high,,POINT(60.007 25.02)", "east,quay,high,,POINT(60.028 25.02)", "blank,quay,high,,POINT(60.036 25.02)"},
	}.assess(t)
	west, east, blank := run.Assets[0], run.Assets[1], run.Assets[2]
	if !near(west.Earthquake["L2"].SurfacePGA, 0.22) || !near(east.Earthquake["L2"].SurfacePGA, 0.44) || !near(blank.Earthquake["L3"].BedrockPGA, 0.2) {
		t.Errorf("got %+v", run.Assets)
	}
	if blank.Earthquake["L2"].Exposure(run.Scenarios[0]).Missing == "" || at(t, run, "L2", orb.Point{60.036, 25.02}).NotAssessed == "" {
		t.Error("a blank in the raster has shaking")
	}
	if !near(at(t, run, "L2", orb.Point{60.007, 25.03}).SurfacePGA, 0.22) || !near(at(t, run, "L2", orb.Point{60.028, 25.03}).SurfacePGA, 0.44) {
		t.Error("points do not follow the raster")
	}
	if curve := HazardCurve(s, &west); len(curve) != 2 || !near(&curve[1][0], 0.44) || curve[1][1] != 1.0/2500 {
		t.Errorf("the surface's hazard curve is %v", curve)
	}
}

func TestWhichCoefficientGoverns(t *testing.T) {
	p := port{
		keys: levels + "  - {name: L3, level: 3, pga_g: 0.3}\n  - {name: few, level: 1, pga_g: 0.02, magnitude: 6, records: ['0']}\n" +
			"sites:\n  dense: {" + dense + "}\n  loose: {" + loose + "}\n" +
			"  mud: {layers: [{thickness_m: 3, unit_weight_kn_m3: 15, shear_wave_velocity_m_s: 50, liquefiable: false}], " + rock + "}",
		assets: []string{
			"A,quay,high,dense,POINT(60.02 25.02)", "B,quay,low,dense,POINT(60.02 25.02)",
			"C,quay,high,loose,POINT(60.02 25.02)", "D,quay,high,mud,POINT(60.02 25.02)",
		},
		records: 3,
	}
	s, run := p.assess(t)
	high := run.Assets[0]
	one, two := high.Earthquake["L1"], high.Earthquake["L2"]
	var greatest float64
	for _, c := range high.Details["earthquake"].(*wall).Scenarios["L1"] {
		greatest = max(greatest, c.Kh)
	}
	if one.Method != "site_response" || one.KhMethod != fromRecords || *one.Kh != greatest || one.Kh2002 == nil || len(one.Motions) != 3 {
		t.Errorf("Level 1: %+v", one)
	}
	if *two.Kh < *one.Kh || *two.Kh > 0.25 || two.KhMethod != fromRecords {
		t.Errorf("Level 2 has kh %g, after Level 1's %g", *two.Kh, *one.Kh)
	}
	if few := high.Earthquake["few"]; *few.Kh != max(*few.Kh2002, *few.Kh2009) || *few.SurfacePGA < 0.022 || !noted(few, "fewer than three") {
		t.Errorf("one record: %+v", few)
	}
	for why, shaking := range map[string]result.Shaking{
		"only Levels 1 and 2": high.Earthquake["L3"], "lower than the 7.5 m": run.Assets[1].Earthquake["L1"],
		"ground that liquefies": run.Assets[2].Earthquake["L1"], "upper bound": run.Assets[3].Earthquake["L2"],
	} {
		if *shaking.Kh != max(*shaking.Kh2002, *shaking.Kh2009) || !noted(shaking, why) {
			t.Errorf("%s: kh by %s, with the notes %q", why, shaking.KhMethod, shaking.Notes)
		}
	}
	mud := run.Assets[3].Earthquake["L2"]
	if *mud.SurfacePGA < 0.275 || mud.MotionsDoubt == "" || !slices.ContainsFunc(run.Warnings, func(w string) bool { return strings.Contains(w, "site mud in L2") }) {
		t.Errorf("a response past 1 %% strain stands alone: %g g, %q", *mud.SurfacePGA, run.Warnings)
	}

	t.Run("improved ground", func(t *testing.T) {
		improved, err := NewShaker(s).Reshake(run.Assets[2], s.Sections[run.Assets[2].Section].Section, "", true)
		if err != nil || riskBeside(improved) != structures.Low || improved.Earthquake["L1"].KhMethod != fromRecords || riskBeside(run.Assets[2]) != structures.High {
			t.Errorf("risk %s, from %s: %v", riskBeside(improved), riskBeside(run.Assets[2]), err)
		}
	})
	t.Run("from the store", func(t *testing.T) {
		var stored result.Asset
		encoded, _ := json.Marshal(high)
		if err := json.Unmarshal(encoded, &stored); err != nil {
			t.Fatal(err)
		}
		err := RestoreMotions(&stored, func(name string) (json.RawMessage, error) { return run.Documents[name], nil })
		if scenario := run.Scenarios[1]; err != nil || !reflect.DeepEqual(stored.Earthquake["L2"].Exposure(scenario), two.Exposure(scenario)) {
			t.Errorf("the earthquake differs once stored: %v", err)
		}
	})
}

func TestEveryProblemIsReportedAtOnce(t *testing.T) {
	_, err := port{records: 1, keys: `earthquake:
  - {name: a, level: 4, pga_g: 230}
  - {name: b, level: 1, allowable_displacement_m: 0.5, records: [tabas]}
sites:
  empty: {}
  swapped: {location: [25, 60], soil_class: V}
  line: {outline: [[60, 25], [60.01, 25]], soil_class: I}
  light: {layers: [{thickness_m: 5, unit_weight_kn_m3: 9, curves: darendelli, spt_depth_m: 7}]}`}.load(t)
	for _, want := range []string{
		"0.level: is 4", "0.pga_g: is 230", "1.pga_g: is missing", "1.allowable_displacement_m", `is "tabas"`, "empty.soil_class", "over 20 km",
		"swapped.soil_class", "encloses nothing", "not the buoyant", `did you mean "darendeli"`, "spt_depth_m",
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in:\n%v", want, err)
		}
	}
}

func TestALooseLayerIsFoundUnderWaterAndAtOneEnd(t *testing.T) {
	s, run := port{
		keys: levels + "sites:\n  good: {location: [60.01, 25.01], " + dense + "}\n  bad: {location: [60.014, 25.01], " + loose + "}\n" +
			"  hill: {" + strings.NewReplacer("depth_m: 0", "depth_m: 8", "thickness_m: 12", "thickness_m: 8").Replace(loose) + "}\n" +
			"  land: {" + strings.Replace(loose, "depth_m: 0", "depth_m: 12", 1) + "}\n  short: {" + strings.TrimSuffix(loose, ", "+rock) + "}",
		assets: []string{
			`long,quay,high,,"LINESTRING(60.01 25.01, 60.0139 25.01)"`, "wet,quay,high,land,POINT(60.02 25.02)",
			"shallow,quay,high,short,POINT(60.02 25.02)", "dry,building,,hill,POINT(60.02 25.039)",
		},
	}.assess(t)
	for _, a := range run.Assets {
		if got := a.Earthquake["L2"].Liquefaction.Status; (got == result.Liquefies) != (a.ID != "dry") {
			t.Errorf("%s: %s", a.ID, got)
		}
	}
	for i, want := range map[int]string{1: result.DoesNotLiquefy, 2: result.LiquefactionNotAssessed} {
		improved, err := NewShaker(s).Reshake(run.Assets[i], s.Sections[run.Assets[i].Section].Section, "", true)
		if got := improved.Earthquake["L2"].Liquefaction.Status; err != nil || got != want {
			t.Errorf("%s on improved ground: %s, %v", improved.ID, got, err)
		}
	}
}
