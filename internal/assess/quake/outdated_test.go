package quake

import (
	"strings"
	"testing"
)

func TestTheGroundOfOneSectionDoesNotVouchForAnother(t *testing.T) {
	const keys = `  clay: {<<: *wall, foundation: {layers: [{unit_weight_kn_m3: 17, cohesion_kpa: 20}]}}
` + levels + `sites:
  class: {soil_class: II}
  soft: {water_table_depth_m: 0, layers: [{thickness_m: 12, unit_weight_kn_m3: 20, spt_n: 55}, {thickness_m: 20, unit_weight_kn_m3: 17, spt_n: 3, plasticity_index: 30}]}`
	s, run := port{keys: keys, assets: []string{"A,quay,clay,soft,POINT(60.02 25.02)", "B,quay,clay,class,POINT(60.02 25.02)"}}.assess(t)
	was := s.Sections["clay"]
	for want, changes := range map[string][]map[string]any{
		"":                {{"surcharge_kpa": 5}, {"blocks.0.width_m": 14}, {"foundation.layers.0.cohesion_kpa": 25}},
		"another height":  {{"blocks.0.height_m": 13}, {"blocks.0.height_m": 11}, {"residual_water_level_m": 1}},
		"layer 2 of site": {{"foundation.layers.0.cohesion_kpa": 200}},
	} {
		for _, set := range changes {
			is, err := was.With(set)
			if err != nil {
				t.Fatal(err)
			}
			checks := Outdated(s.Sites, &run.Assets[0], was.Section, is.Section)
			if (checks == nil) != (want == "") || checks != nil && (!checks[0].Open() || !strings.Contains(checks[0].Reason, want)) {
				t.Errorf("%v gives %+v", set, checks)
			}
			if checks = Outdated(s.Sites, &run.Assets[1], was.Section, is.Section); checks != nil {
				t.Errorf("%v, with no boring, gives %+v", set, checks)
			}
		}
	}
}
