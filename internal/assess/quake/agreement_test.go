package quake

import (
	"math"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

func TestABoringMayContradictASection(t *testing.T) {
	const keys = `  sand: {<<: *wall, foundation: {layers: [{unit_weight_kn_m3: 20, friction_deg: 38}]}}
  clay: {<<: *wall, foundation: {layers: [{unit_weight_kn_m3: 17, cohesion_kpa: 20}]}}
  rock: {<<: *wall, foundation: {rock: true, layers: [{unit_weight_kn_m3: 22, friction_deg: 38}]}}
  seam: {<<: *wall, foundation: {layers: [{thickness_m: 25, unit_weight_kn_m3: 20, friction_deg: 38}, {unit_weight_kn_m3: 17, cohesion_kpa: 20}]}}
  piles:
    kind: dolphin
    head: free
    positions_m: [[0, 0]]
    pile: {diameter_m: 1.5, wall_m: 0.03, youngs_modulus_kpa: 2.0e8, free_length_m: 15, embedment_m: 24}
    soil: [{model: sand, thickness_m: 30, effective_unit_weight_kn_m3: 10, friction_deg: 36}]
  mound:
    kind: breakwater
    sea_level_m: 0
    base_m: -30
    least_slip_depth_m: 2
    layers: [{top: [[-60, -8], [-28, -8], [-4, 4], [4, 4], [28, -8], [60, -8]], unit_weight_kn_m3: 20, friction_deg: 42}]
` + levels + `sites:
  soft: {layers: [{thickness_m: 13, unit_weight_kn_m3: 20, spt_n: 70}, {thickness_m: 6, unit_weight_kn_m3: 16, spt_n: 2, plasticity_index: 35}], ` + rock + `}
  firm: {layers: [{thickness_m: 13, unit_weight_kn_m3: 20, spt_n: 70}, {thickness_m: 6, unit_weight_kn_m3: 17, spt_n: 6, plasticity_index: 35}], ` + rock + `}
  mud: {layers: [{thickness_m: 8, unit_weight_kn_m3: 15, spt_n: 1, plasticity_index: 40}, {thickness_m: 20, unit_weight_kn_m3: 20, spt_n: 70}], ` + rock + `}
  shallow: {layers: [{thickness_m: 3, unit_weight_kn_m3: 20, spt_n: 70}], ` + rock + `}
  sound: {` + dense + `}`
	want := map[string]string{
		"quay,sand,soft": "layer 2 of site soft", "quay,clay,soft": "", "quay,sand,sound": "",
		"quay,seam,soft": "layer 2 of site soft", "quay,sand,firm": "layer 2 of site firm", "quay,clay,firm": "",
		"quay,rock,sound": "has soil at 14 m", "quay,rock,shallow": "", "quay,sand,mud": "layer 1 of site mud", "breakwater,mound,firm": "layer 2 of site firm",
		"breakwater,mound,soft": "layer 2 of site soft", "breakwater,mound,shallow": "",
		"dolphin,piles,soft": "layer 2 of site soft", "dolphin,piles,shallow": "rock at 3 m", "dolphin,piles,sound": "",
	}
	p := port{keys: keys}
	for row := range want {
		p.assets = append(p.assets, strings.ReplaceAll(row, ",", "-")+","+row+",POINT(60.02 25.02)")
	}
	s, run := p.assess(t)
	for _, a := range run.Assets {
		words, last := want[strings.ReplaceAll(a.ID, "-", ",")], a.Checks[len(a.Checks)-1]
		if found := last.Name == result.AgreementCheck; found != (words != "") || found && (!strings.Contains(last.Reason, words) || riskBeside(a) != structures.Unknown) {
			t.Errorf("%s is %s, and its last check is %+v", a.ID, riskBeside(a), last)
		}
		if a.Section == "rock" {
			continue
		}
		if moved, err := NewShaker(s).Reshake(a, s.Sections[a.Section].Section, "sound", false); err != nil || len(moved.Checks) != len(s.Earthquakes) {
			t.Errorf("%s on sound ground has the checks %+v: %v", a.ID, moved.Checks, err)
		}
	}
}

// The clay lies below both its base and the 20 m that a boring must reach.
func TestABoringShowsSoftGroundUnderABaseWithNoEarthquake(t *testing.T) {
	const keys = `  mound:
    kind: breakwater
    sea_level_m: 0
    base_m: -20
    least_slip_depth_m: 2
    layers: [{top: [[-90, -20], [-60, -20], [-4, 8], [4, 8], [60, -20], [90, -20]], unit_weight_kn_m3: 20, friction_deg: 42}]
tsunami: [{name: wave, runup_m: 2}]
sites:
  soft: {layers: [{thickness_m: 22, unit_weight_kn_m3: 20, spt_n: 70}, {thickness_m: 9, unit_weight_kn_m3: 16, spt_n: 4, plasticity_index: 35}]}
  stiff: {layers: [{thickness_m: 22, unit_weight_kn_m3: 20, spt_n: 70}, {thickness_m: 9, unit_weight_kn_m3: 20, spt_n: 35, plasticity_index: 35}]}`
	_, run := port{keys: keys, assets: []string{"soft,breakwater,mound,soft,POINT(60.02 25.02)", "stiff,breakwater,mound,stiff,POINT(60.02 25.02)"}}.assess(t)
	if soft, stiff := riskBeside(run.Assets[0]), riskBeside(run.Assets[1]); soft != structures.Unknown || stiff != structures.Low {
		t.Errorf("the mound is %s over soft clay, and %s over stiff", soft, stiff)
	}
}

func TestACountThatIsContradictedGetsAWarning(t *testing.T) {
	s, run := port{
		keys: levels + "sites: {yard: {" + strings.Replace(loose, "260", "850", 1) + "}}", assets: []string{"A,building,,yard,POINT(60.02 25.03)"},
	}.assess(t)
	if risk := riskBeside(run.Assets[0]); risk != structures.High || !warned(s.Warnings, "layer 1 of site yard is judged by its count of 5, though 850 m/s") {
		t.Errorf("the risk is %s, with the warnings %q", risk, s.Warnings)
	}
}

func TestTheWaterIsNoDeeperThanTheSea(t *testing.T) {
	_, run := port{
		keys:   levels + "sites: {yard: {" + strings.Replace(loose, "depth_m: 0", "depth_m: 13", 1) + "}}",
		assets: []string{"shore,building,,yard,POINT(60.02 25.025)", "polder,building,,yard,POINT(60.02 25.015)"},
	}.assess(t)
	for _, a := range run.Assets {
		shaking, aboveSea := a.Earthquake["L2"], map[string]float64{"shore": 3, "polder": 0}[a.ID]
		if l := shaking.Liquefaction; l.Status != result.Liquefies || !warned(shaking.Notes, "level of the sea") || math.Abs(l.Depths[0][0]-aboveSea) > 0.3 {
			t.Errorf("%s has %+v, with the notes %q", a.ID, l, shaking.Notes)
		}
	}
}

func TestRockIsAtTheSurfaceOnlyWhereTheSiteSaysSo(t *testing.T) {
	for site, want := range map[string]structures.Risk{
		"soil_class: IV": structures.Unknown, "water_table_depth_m: 1": structures.Unknown, "soil_class: I, liquefiable: false": structures.Low,
	} {
		s, run := port{keys: levels + "sites: {yard: {" + site + ", " + rock + "}}", assets: []string{"A,building,,yard,POINT(60.02 25.03)"}}.assess(t)
		a, bare := run.Assets[0], want == structures.Low
		if warned := strings.Contains(strings.Join(s.Warnings, " "), "no layers"); riskBeside(a) != want || warned == bare || (a.Earthquake["L2"].UpperPGA == 0) != bare {
			t.Errorf("with %s the risk is %s, after the warnings %q", site, riskBeside(a), s.Warnings)
		}
	}
}
