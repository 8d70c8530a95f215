package structures

import (
	"github.com/portrisk/portrisk/internal/valid"
)

// Validate returns every problem with an exposure that a user has written.
func (e Exposure) Validate() error {
	var problems valid.Problems
	if e.Grade != "" {
		problems.OneOf("grade", string(e.Grade), "S1", "S2", "A", "B", "C")
	}
	if e.HighWater != nil {
		problems.Within("high_water_m", *e.HighWater, -500, 9000)
	}
	taken := map[string]bool{"": true, Static: true}
	claim := func(key, scenario string) {
		if taken[scenario] {
			problems.Addf(key+".scenario", "is %q; give each scenario a name of its own", scenario)
		}
		taken[scenario] = true
	}
	for i, quake := range e.Earthquakes {
		claim(valid.Key("earthquakes", i), quake.Scenario)
		problems.Nest(valid.Key("earthquakes", i), quake.validate())
	}
	for i, t := range e.Tsunamis {
		key := valid.Key("tsunamis", i)
		claim(key, t.Scenario)
		problems.Within(key+".depth_m", t.Depth, 0, 100)
		problems.Within(key+".velocity_m_s", t.Velocity, 0, 50)
		if t.Depth > 0 {
			problems.Within(key+".elevation_m", t.Elevation, t.SeaLevel+t.Depth-0.01, t.SeaLevel+200)
		}
		if t.Trough != nil {
			problems.Within(key+".trough_m", *t.Trough, t.SeaLevel-200, t.SeaLevel)
		}
	}
	return problems.Err()
}

func (e Earthquake) validate() error {
	var problems valid.Problems
	problems.Within("level", float64(e.Level), 1, 3)
	if e.Magnitude != 0 {
		problems.Within("magnitude", e.Magnitude, 4, 10)
	}
	if e.Source != "" {
		problems.OneOf("source", e.Source, Crustal, Subduction)
	}
	problems.Within("surface_pga_g", e.SurfacePGA, 0, 3)
	problems.Within("surface_pgv_m_s", e.SurfacePGV, 0, 5)
	problems.Within("kh", e.Kh, 0, 1.5)
	problems.Within("kv", e.Kv, 0, 0.5)
	problems.Within("settlement_m", e.Settlement, 0, 20)
	for i, motion := range e.Motions {
		problems.Within(valid.Key("motions", i, "dt_s"), motion.Step, 1e-4, 0.1)
		if len(motion.Acceleration) < 2 {
			problems.Addf(valid.Key("motions", i, "acceleration_g"), "has no history; list the accelerations")
		}
	}
	for i, depths := range e.LiquefiedDepths {
		if !(depths[0] >= 0 && depths[1] > depths[0]) || !e.Liquefies {
			problems.Addf(valid.Key("liquefied_depths_m", i), "give the layer's top and then its bottom, and set liquefies: true")
		}
	}
	if len(e.ResidualStrengths) > len(e.LiquefiedDepths) {
		problems.Addf("residual_strength_ratios", "has more entries than liquefied_depths_m; give one for each liquefied layer")
	}
	for i, ratio := range e.ResidualStrengths {
		problems.Within(valid.Key("residual_strength_ratios", i), ratio, 0, 1)
	}
	problems.Within("lateral_displacement_index_m", e.SpreadIndex, 0, 50)
	if e.Analysis != nil {
		problems.Nest("analysis", e.Analysis.Validate())
	}
	return problems.Err()
}

// Validate returns every problem with the analysis.
func (a Analysis) Validate() error {
	var problems valid.Problems
	if a == (Analysis{}) {
		problems.Addf("", "has no result; give displacement_m, tilt_deg or settlement_m")
	}
	if a.Displacement != nil {
		problems.Within("displacement_m", *a.Displacement, 0, 50)
	}
	if a.Tilt != nil {
		problems.Within("tilt_deg", *a.Tilt, 0, 90)
	}
	if a.Settlement != nil {
		problems.Within("settlement_m", *a.Settlement, 0, 50)
	}
	return problems.Err()
}
