package quake

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/structures"
)

func warned(warnings []string, words string) bool {
	return strings.Contains(strings.Join(warnings, "\n"), words)
}

// The sand liquefies on the way up, and later its response is in doubt.
func TestMoreShakingNeverGivesAQuayLess(t *testing.T) {
	keys := "earthquake:\n"
	pgas := []float64{0.05, 0.12, 0.2, 0.21, 0.27, 0.3, 0.4, 0.6}
	for _, pga := range pgas {
		keys += fmt.Sprintf("  - {name: e%.0f, level: 2, pga_g: %g, magnitude: 7, source: crustal}\n", 100*pga, pga)
	}
	s, run := port{
		keys: keys + "bedrock_hazard_curve: [{return_period_years: 50, pga_g: 0.12}, {return_period_years: 5000, pga_g: 0.6}]\n" +
			"sites: {sand: {water_table_depth_m: 2, layers: [{thickness_m: 14, unit_weight_kn_m3: 19, shear_wave_velocity_m_s: 220, spt_n: 20}], " + rock + "}}",
		assets: []string{"Q,quay,high,sand,POINT(60.02 25.02)"}, records: 3,
	}.assess(t)
	var all []structures.Earthquake
	for i, scenario := range run.Scenarios {
		e := run.Assets[0].Earthquake[scenario.Name].Exposure(scenario)
		if all = append(all, e); len(e.Motions) != 3 || e.Magnitude != 7 || e.Source != structures.Crustal {
			t.Fatalf("%s has %d motions, magnitude %g and source %q", e.Scenario, len(e.Motions), e.Magnitude, e.Source)
		}
		if less := all[max(0, i-1)]; e.SurfacePGA < less.SurfacePGA || e.SurfacePGV < less.SurfacePGV || e.Kh < less.Kh || e.SpreadIndex < less.SpreadIndex {
			t.Errorf("%s gives %g g and kh %g, after %g g and %g", e.Scenario, e.SurfacePGA, e.Kh, less.SurfacePGA, less.Kh)
		}
	}
	first, last := all[0], all[len(all)-1]
	if first.Liquefies || first.MotionsDoubt != "" || last.MotionsDoubt == "" || len(last.ResidualStrengths) != len(last.LiquefiedDepths) || !last.Liquefies {
		t.Errorf("the doubts are %q and %q, and the strengths %v", first.MotionsDoubt, last.MotionsDoubt, last.ResidualStrengths)
	}
	if curve := HazardCurve(s, &run.Assets[0]); curve[0][0] != all[1].SurfacePGA || curve[1][0] != last.SurfacePGA {
		t.Errorf("the hazard curve %v disagrees with the scenarios", curve)
	}
}

func TestOneRecordUnderThreeNamesIsOne(t *testing.T) {
	loaded, run := port{
		keys: levels + "sites: {yard: {" + dense + "}}", assets: []string{"Q,quay,high,yard,POINT(60.02 25.02)"},
		records: 3, record: func(uint64) string { return matched(0) },
	}.assess(t)
	if s := run.Assets[0].Earthquake["L1"]; len(s.Motions) != 1 || s.MotionsDoubt == "" || *s.Kh < *s.Kh2002 || !warned(loaded.Warnings, "record 2 repeats record 0") {
		t.Errorf("%d motions, in doubt as %q; %q", len(s.Motions), s.MotionsDoubt, loaded.Warnings)
	}
}

func TestALostCountOrBoringNeverReadsAsLow(t *testing.T) {
	const top = "water_table_depth_m: 2, layers: [{thickness_m: 22, unit_weight_kn_m3: 20, shear_wave_velocity_m_s: 420, spt_n: 70}"
	const deep = ", {thickness_m: 6, unit_weight_kn_m3: 19, shear_wave_velocity_m_s: 300"
	p := port{keys: levels + "sites:\n  full: {" + top + deep + ", spt_n: 6}], " + rock + "}\n  uncounted: {" + top + deep + "}], " + rock + "}\n" +
		"  short: {" + strings.Replace(top, "22", "15", 1) + "]}\n  sound: {" + top + "], " + rock + "}\n  soft: {soil_class: III}"}
	want := map[string][2]string{
		"full": {"high", "liquefies between 22.0 and 28.0 m"}, "uncounted": {"unknown", "layer 2"}, "short": {"unknown", "ends at 15 m"},
		"sound": {"low", ""}, "soft": {"unknown", "no boring"},
	}
	for site := range want {
		p.assets = append(p.assets, site+"-quay,quay,high,"+site+",POINT(60.02 25.02)", site+"-house,building,,"+site+",POINT(60.02 25.03)")
	}
	_, run := p.assess(t)
	for _, a := range run.Assets {
		if a.ID == "full-house" || a.ID == "uncounted-house" { // only the top 20 m count under it
			if notes := a.Earthquake["L2"].Notes; riskBeside(a) != structures.Low || !warned(notes, "may liquefy below 20 m") && a.Site == "full" {
				t.Errorf("%s is %s, with the notes %q", a.ID, riskBeside(a), notes)
			}
			continue
		}
		if risk, reason := riskBeside(a), a.Checks[1].Reason; string(risk) != want[a.Site][0] || !strings.Contains(reason, want[a.Site][1]) ||
			MayLiquefy(&a) != (risk == structures.Unknown) {
			t.Errorf("%s is %s: %s", a.ID, risk, reason)
		}
		if short := a.Earthquake["L2"].Liquefaction.Short; short != (a.Site == "short") {
			t.Errorf("%s: the boring is too short: %t", a.ID, short)
		}
	}
}

func TestAnAreaTakesTheWorstSiteWithinIt(t *testing.T) {
	_, run := port{
		keys: levels + "sites:\n  yard: {outline: [[60.01, 25.02], [60.03, 25.02], [60.03, 25.04], [60.01, 25.04]], " + dense + "}\n" +
			"  pit: {outline: [[60.02, 25.03], [60.0201, 25.03], [60.0201, 25.0301]], " + loose + "}",
		assets: []string{
			`shed,building,,,"POLYGON((60.019 25.029, 60.021 25.029, 60.021 25.031, 60.019 25.031, 60.019 25.029))"`,
			"on-yard,building,,yard,POINT(60.02 25.03)", "on-pit,building,,pit,POINT(60.02 25.03)",
		},
	}.assess(t)
	shed := run.Assets[0].Earthquake["L2"]
	if shed.Site != "pit" || shed.Liquefaction.Spread == nil || !strings.Contains(run.Assets[0].Checks[1].Reason, "by screening it spreads") {
		t.Errorf("the shed takes site %s: %s", shed.Site, run.Assets[0].Checks[1].Reason)
	}
	for i, point := range shed.Spectrum {
		if point[1] != max(run.Assets[1].Earthquake["L2"].Spectrum[i][1], run.Assets[2].Earthquake["L2"].Spectrum[i][1]) {
			t.Errorf("the spectrum at %g s is not the greater of the two sites'", point[0])
		}
	}
}

func TestAMissingMagnitudeOrWaterTableIsTheWorst(t *testing.T) {
	s, run := port{
		keys: "earthquake: [{name: given, level: 2, pga_g: 0.2, magnitude: 9}, {name: missing, level: 2, pga_g: 0.2}]\n" +
			"sites: {given: {" + dense + "}, missing: {" + strings.TrimPrefix(dense, "water_table_depth_m: 0, ") + "}}",
		assets: []string{"A,building,,given,POINT(60.02 25.03)", "B,building,,missing,POINT(60.02 25.03)"},
	}.assess(t)
	given, missing := run.Assets[0].Checks, run.Assets[1].Checks
	if *given[1].Ratio <= *given[0].Ratio || *missing[0].Ratio <= *given[0].Ratio {
		t.Errorf("the ratio is %g, %g with no magnitude and %g with no water table", *given[0].Ratio, *given[1].Ratio, *missing[0].Ratio)
	}
	for _, words := range []string{"earthquake missing gives no magnitude", "site missing gives no water_table_depth_m"} {
		if !warned(s.Warnings, words) {
			t.Errorf("no %q in %q", words, s.Warnings)
		}
	}
}

func TestTheLieOfTheLand(t *testing.T) {
	frame := geo.Frame{DX: 5, DY: 5, NX: 60, NY: 60}
	quay, hill := geo.NewGrid(frame, 3), geo.NewGrid(frame, 0)
	for k := range quay.Values {
		x := frame.Centre(k%frame.NX, k/frame.NX)[0]
		if hill.Values[k] = float32(0.02 * x); x < 100 {
			quay.Values[k] = -7
		}
	}
	at := []orb.Point{{147.5, 150}}
	if got := terrainAt(quay, at); math.Abs(got.Face-10.0/50) > 1e-6 || got.Slope != 0 {
		t.Errorf("50 m behind a face of 10 m: %+v", got)
	}
	if got := terrainAt(hill, at); math.Abs(got.Slope-2) > 1e-4 {
		t.Errorf("on a slope of 2 %%: %+v", got)
	}
}

func TestNoLookupPassesOverLooseGround(t *testing.T) {
	const town = "outline: [[60.01, 25.01], [60.03, 25.01], [60.03, 25.04], [60.01, 25.04]], "
	const house, quay = "A,building,,,POINT(60.02 25.03)", `A,quay,high,,"LINESTRING(60.019 25.02, 60.021 25.02)"`
	strip := func(south float64) string {
		return fmt.Sprintf("outline: [[60.018, %g], [60.022, %[1]g], [60.022, 25.021], [60.018, 25.021]], ", south)
	}
	for name, c := range map[string]struct {
		firm, loose, asset string
		want               structures.Risk
	}{
		"a boring at the asset":   {town, "location: [60.02, 25.03], ", house, structures.High},
		"a boring 200 m off":      {town, "location: [60.022, 25.03], ", house, structures.Low},
		"the same outline":        {town, town, house, structures.High},
		"the same location":       {"location: [60.021, 25.03], ", "location: [60.021, 25.03], ", house, structures.High},
		"fill 1 m behind a quay":  {town, strip(25.02001), quay, structures.High},
		"fill 50 m behind a quay": {town, strip(25.02045), quay, structures.Low},
	} {
		_, run := port{keys: levels + "sites: {a: {" + c.firm + dense + "}, b: {" + c.loose + loose + "}}", assets: []string{c.asset}}.assess(t)
		if risk := riskBeside(run.Assets[0]); risk != c.want {
			t.Errorf("with %s the risk is %s", name, risk)
		}
	}
}

func TestALevel2UnderLevel1IsNotBelieved(t *testing.T) {
	_, run := port{keys: strings.Replace(levels, "0.25", "0.025", 1) + "sites: {a: {" + dense + "}}", assets: []string{"A,building,,a,POINT(60.02 25.03)"}}.assess(t)
	if risk := riskBeside(run.Assets[0]); risk != structures.Unknown {
		t.Errorf("the risk is %s", risk)
	}
}
