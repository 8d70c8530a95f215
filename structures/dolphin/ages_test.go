package dolphin

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/pile"
	"github.com/portrisk/portrisk/structures/reliability"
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

// drawn returns an invented dolphin, a length of it or all of it to corrode, and its hazards.
func drawn(r *rapid.T) (s *Section, corrosion *float64, exposure structures.Exposure) {
	between := func(name string, low, high float64) float64 { return rapid.Float64Range(low, high).Draw(r, name) }
	s = portal(between("tension", 1500, 6000))
	s.Pile.Wall, s.MooringForce = between("wall", 0.024, 0.04), 500
	s.Head = rapid.SampledFrom([]pile.Head{pile.Fixed, pile.Free}).Draw(r, "head")
	s.Positions = s.Positions[rapid.IntRange(0, 1).Draw(r, "alone"):]
	corrosion = &s.Pile.Corrosion
	if rapid.Bool().Draw(r, "segmented") {
		s.Pile.Segments = []pile.Segment{{Length: between("length", 3, 20), Corrosion: new(between("other", 0, 0.003))}}
		if rapid.Bool().Draw(r, "in the segment") {
			s.Pile.Corrosion, corrosion = *s.Pile.Segments[0].Corrosion, s.Pile.Segments[0].Corrosion
		}
	}
	e := quake(2, between("pga", 0.2, 0.9))
	if rapid.Bool().Draw(r, "analysed") {
		e.Analysis = &structures.Analysis{Displacement: new(0.02)}
	}
	exposure = structures.Exposure{Grade: "B", Earthquakes: []structures.Earthquake{e}}
	if rapid.IntRange(0, 3).Draw(r, "flooded") == 1 { // not every time, for its curves are slow
		exposure.Tsunamis = []structures.Tsunami{wave(3, between("velocity", 2, 7))}
	}
	return s, corrosion, exposure
}

// readings returns a dolphin's results by name, each of them greater where it is worse.
func readings(s *Section, exposure structures.Exposure) map[string]float64 {
	all, r := map[string]float64{}, s.review(exposure)
	for _, c := range r.Checks {
		if c.Ratio != nil {
			all[c.Name] = *c.Ratio
		}
		if all[c.Name+" fails"] = 0; c.Status == structures.Fail {
			all[c.Name+" fails"] = 1
		}
	}
	for _, d := range r.Damage {
		if d.Degree != 0 {
			all["degree in "+d.Scenario] = float64(d.Degree)
		}
	}
	few := func(v []structures.Variable, c []structures.Correlation, _ int) ([][]float64, error) {
		return reliability.Settings{}.Sample(v, c, 100)
	}
	for _, f := range s.Fragility(exposure, few) {
		for degree := range 3 {
			area := 0.0 // under the curve on a logarithmic axis, so that its exponential goes as 1 over the median
			for i := 2; i < len(f.Levels); i++ {
				area += f.Exceedance[i][degree] * math.Log(f.Levels[i]/f.Levels[i-1])
			}
			all[fmt.Sprint("curve ", degree, " of ", f.Intensity)] = math.Exp(area)
		}
	}
	for _, e := range []*structures.Earthquake{nil, &exposure.Earthquakes[0]} {
		if states, err := s.LimitStates(e); err == nil {
			resistance, load := make([]float64, len(states.Modes)), make([]float64, len(states.Modes))
			states.Evaluate([]float64{0.95, 0.98, 0.9, 1.5, 1}, resistance, load) // near a usual design point
			for i, mode := range states.Modes {
				all["limit state of "+mode] = load[i] / resistance[i]
			}
		}
	}
	return all
}

// worsens reports each result that is over 2 % better with more corrosion than with any less.
func worsens(t rapid.TB, s *Section, corrosion *float64, exposure structures.Exposure, amounts ...float64) {
	worst := map[string]float64{}
	for _, *corrosion = range amounts {
		for name, value := range readings(s, exposure) {
			if value < 0.98*worst[name] {
				t.Errorf("%g m of corrosion takes %s from %.4g to %.4g", *corrosion, name, worst[name], value)
			}
			worst[name] = max(worst[name], value)
		}
	}
}

// The oracle is the same dolphin with less corrosion.
func TestCorrosionNeverHelps(t *testing.T) {
	testenv.Property(t, func(r *rapid.T) {
		s, corrosion, exposure := drawn(r)
		less := rapid.Float64Range(0, 0.006).Draw(r, "less")
		worsens(r, s, corrosion, exposure, less, less+rapid.Float64Range(0.001, 0.005).Draw(r, "more"))
	})
}

// tripod is three held piles that pull out soon after they yield, unless they are a little weaker.
func tripod() *Section {
	s := fourPile()
	s.Pile = pile.Pile{Diameter: 0.76, Wall: 0.026, Modulus: 2e8, YieldStrength: 355e3, FreeLength: 14, Embedment: 22, CompressionCapacity: 5000, TensionCapacity: 3000}
	s.Head, s.Positions = pile.Fixed, [][2]float64{{2.3, 0}, {0, -1.3}, {0, 1.3}}
	s.Soil = append([]pile.Layer{{Model: pile.SoftClay, Thickness: 4, UnitWeight: 7, Strength: 25}}, s.Soil...)
	s.DeckWeight, s.BerthingEnergy, s.AbnormalFactor, s.MooringForce = new(250.0), 50, 2, 300
	return s
}

func TestCorrosionEarnsNoMilderRule(t *testing.T) {
	s, exposure := tripod(), both(quake(2, 0.3), wave(3, 4))
	worsens(t, s, &s.Pile.Corrosion, exposure, 0, 0.002, 0.004, 0.006, 0.008)
	if c := find(t, s.Assess(exposure), "abnormal_berthing"); c.Status != structures.Fail || !says(c, ductileByCorrosion) {
		t.Errorf("with 8 mm gone it is %s, and says %q", c.Status, c.Assumptions)
	}
	s.Pile.Corrosion, s.Pile.Segments = 0, []pile.Segment{{Length: 5, Corrosion: new(0.0)}}
	worsens(t, s, s.Pile.Segments[0].Corrosion, exposure, 0, 0.002, 0.004, 0.006, 0.01)
}

// Cyclic stiff clay lets go all at once, at a force that must not depend on where the steps fall.
func TestCorrosionNeverHelpsInSofteningClay(t *testing.T) {
	s := portal(4000)
	s.Head, s.Positions, s.Pile.Embedment = pile.Free, s.Positions[:1], 13
	s.Soil = []pile.Layer{{Model: pile.StiffClayFreeWater, Thickness: 30, UnitWeight: 9, Strength: 110}}
	worsens(t, s, &s.Pile.Corrosion, both(quake(2, 0.3), wave(3, 4)), 0, 0.001, 0.002, 0.003, 0.004, 0.005)
	if c := find(t, s.Assess(structures.Exposure{}), "berthing_energy"); !says(c, softeningClay) {
		t.Errorf("it says only %q", c.Assumptions)
	}
}

func TestAThinnerWallThatEarnsTheMilderRuleIsAnnounced(t *testing.T) {
	s := tripod()
	s.BerthingEnergy = 70
	if c := find(t, s.Assess(structures.Exposure{}), "abnormal_berthing"); c.Status != structures.Fail {
		t.Fatalf("the thicker wall gives %s", c.Status)
	}
	s.Pile.Wall = 0.02
	a := s.Assess(structures.Exposure{})
	if c := find(t, a, "abnormal_berthing"); c.Status != structures.Pass || !says(c, needsDuctility) || !slices.Contains(a.Details.(Details).Warnings, passesByDuctility) {
		t.Errorf("the thinner wall gives %s, and says %q", c.Status, c.Assumptions)
	}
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
