package quay

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/slope"
)

// oddSection is valid more often than not, and seldom sensible.
func oddSection(r *rand.Rand) *Section {
	between := func(low, high float64) float64 { return low * math.Pow(high/low, r.Float64()) }
	maybe := func() bool { return r.IntN(3) == 0 }
	soil := func() Soil {
		if weights := (Weights{between(2, 12), between(12, 30)}); maybe() {
			return Soil{Weights: weights, Cohesion: between(1, 500)}
		}
		return sand(between(15, 55), between(1, 15))
	}
	material := func() slope.Material {
		return slope.Material{Cohesion: between(0.1, 300), Friction: float64(r.IntN(2)) * between(5, 55), UnitWeight: between(11, 25)}
	}
	s := &Section{Backfill: soil(), Surcharge: between(0.1, 300), BaseFriction: new(between(0.05, 1))}
	for range 1 + r.IntN(4) {
		b := Block{Height: between(0.2, 20), Front: 2*r.Float64() - 1, Width: between(2, 40)}
		if maybe() {
			b.Cells = &Cells{Share: between(0.1, 0.9), Length: b.Width / 2}
			if b.Cells.Open = maybe(); b.Cells.Open {
				b.Cells.Fill = &Weights{18, 20}
			}
		}
		s.Blocks = append(s.Blocks, b)
	}
	s.SeaLevel = s.Height() * (1.2*r.Float64() - 0.2)
	s.ResidualWaterLevel = s.SeaLevel + (s.Height()-s.SeaLevel)*float64(r.IntN(3))/2
	s.Foundation = &Foundation{Layers: []Stratum{{between(0.1, 20), material(), nil}, {Material: material()}}}
	if !maybe() {
		s.Foundation.Bed = &Bed{between(0.1, 20), 0.2, float64(r.IntN(3)), maybe(), material()}
	}
	if maybe() {
		s.GroundSlope, s.PseudoDynamic = between(1, 40), &earth.Wave{Frequency: 2}
	}
	if maybe() {
		s.Embedment, s.Rubble = &Layer{s.Height() / 4, soil()}, &Rubble{Width: s.Height() / 2, Soil: soil()}
	}
	if maybe() {
		s.Crane, s.BackfillLayers = &Crane{between(1, 5000), 1, between(1, 500), 10}, []Layer{{between(0.1, 30), soil()}}
	}
	return s
}

func TestOddSectionsGiveFiniteVerdicts(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 12))
	exposure := structures.Exposure{Grade: "B", Tsunamis: []structures.Tsunami{{Scenario: "wave", Depth: 9, Elevation: 9, Velocity: 9}}}
	exposure.Earthquakes = []structures.Earthquake{
		{Scenario: "one", Level: 1, Kh: 0.1, Kv: 0.05, SurfacePGA: 0.9, Motions: []structures.Motion{{Step: 0.1, Acceleration: []float64{0, 0.9, -0.9, 0.5}}}},
		{Scenario: "two", Level: 2, Kh: 0.3, SurfacePGA: 1, Liquefies: true, LiquefiedDepths: [][2]float64{{2, 9}}},
	}
	for i := range 30 {
		s := oddSection(r)
		if s.Validate() != nil {
			continue
		}
		a := s.Assess(exposure)
		if _, err := json.Marshal([]any{a, s.Fragility(exposure, sampler(1))}); err != nil {
			t.Errorf("section %d: %v", i, err)
		}
		for _, c := range a.Checks {
			if c.Status == "" || c.Reason == slope.ErrNoCircle.Error() || c.Status == structures.Pass && c.Ratio == nil {
				t.Errorf("section %d: %+v", i, c)
			}
		}
		for _, m := range s.Measures() {
			if changed, _ := m.Apply(m.Sizes[len(m.Sizes)-1]); changed.Validate() != nil {
				t.Errorf("section %d after %s: %v", i, m.Name, changed.Validate())
			}
		}
	}
}
