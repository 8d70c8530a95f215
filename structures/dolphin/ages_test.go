package dolphin

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
)

// portal is two piles under a cap that holds their heads.
func portal(tension float64) *Section {
	s := fourPile()
	s.Head, s.Positions, s.AbnormalFactor = pile.Fixed, [][2]float64{{-2, 0}, {2, 0}}, 1.5
	s.Pile.CompressionCapacity, s.Pile.TensionCapacity = 12000, tension
	return s
}

// By beam theory, a cantilever that yields at its foot holds F² L³/6EI. Corrosion of its upper half would add to that.
func TestCorrosionAboveTheHingeAddsNoEnergy(t *testing.T) {
	s, _, stiffness := post()
	s.Pile.Segments = []pile.Segment{{Length: 10, Corrosion: new(0.012)}}
	c := find(t, s.Assess(structures.Exposure{}), "berthing_energy")
	near(t, "energy", *c.Capacity, math.Pow(s.Pile.TubeAt(0).YieldMoment/20, 2)/stiffness/2, 0.01)
	if !says(c, beforeCorrosion) {
		t.Errorf("it says %q", c.Assumptions)
	}
}

// The oracle is the same dolphin with no corrosion.
func TestCorrosionNeverHelps(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		s, e := portal(rapid.Float64Range(1500, 6000).Draw(r, "tension")), quake(2, rapid.Float64Range(0.2, 0.9).Draw(r, "pga"))
		if rapid.Bool().Draw(r, "analysed") {
			e.Analysis = &structures.Analysis{Displacement: new(0.02)}
		}
		exposure := structures.Exposure{Grade: "B", Earthquakes: []structures.Earthquake{e}}
		whole := s.Assess(exposure)
		s.Pile.Segments = []pile.Segment{{Length: rapid.Float64Range(3, 20).Draw(r, "length"), Corrosion: new(rapid.Float64Range(0.001, 0.006).Draw(r, "corrosion"))}}
		rusty := s.Assess(exposure)
		for _, was := range whole.Checks {
			if c := find(t, rusty, was.Name); was.Status == structures.Fail && c.Status != structures.Fail || was.Ratio != nil && c.Ratio != nil && *c.Ratio < 0.995**was.Ratio {
				r.Errorf("corrosion takes %+v to %+v", was, c)
			}
		}
		if e.Analysis == nil && rusty.Damage[0].Degree < whole.Damage[0].Degree {
			r.Errorf("corrosion takes degree %s to %s", whole.Damage[0].Degree, rusty.Damage[0].Degree)
		}
	})
}

func TestNothingPassesWithoutTheAxialCapacity(t *testing.T) {
	exposure := both(quake(2, 0.1), wave(1, 1))
	if c := find(t, portal(4000).Assess(exposure), "seismic_displacement"); c.Status != structures.Pass {
		t.Fatalf("with its capacity the dolphin has %+v", c)
	}
	a := portal(0).Assess(exposure)
	for _, c := range a.Checks {
		if c.Status == structures.Pass {
			t.Errorf("%s passes", c.Name)
		}
	}
	for _, d := range a.Damage {
		if d.Degree != 0 {
			t.Errorf("%s leaves degree %s", d.Scenario, d.Degree)
		}
	}
}
