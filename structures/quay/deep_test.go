package quay

import (
	"math"
	"slices"
	"testing"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/slope"
)

// overClay is a broad wall on 7 m of sand over 11 m of clay.
func overClay(cohesion float64) *Section {
	s := &Section{BaseElevation: -8, Blocks: []Block{{11, 0, 15, nil}}, Backfill: sand(38, 15), SeaLevel: -1, ResidualWaterLevel: -1}
	s.Foundation = &Foundation{Bed: &Bed{Thickness: 1, StoneDiameter: 0.1, Material: slope.Material{Friction: 38, UnitWeight: 20}}, Layers: []Stratum{
		{Thickness: 6, Material: slope.Material{Friction: 38, UnitWeight: 18, SaturatedUnitWeight: 20}},
		{Thickness: 11, Material: slope.Material{Cohesion: cohesion, UnitWeight: 17}},
		{Material: slope.Material{Cohesion: 500, Friction: 40, UnitWeight: 21}},
	}}
	return s
}

// The oracle is the same ground drawn as a slope, with the wall as a layer of concrete.
func TestDeepSlipSetsTheYield(t *testing.T) {
	s, level := overClay(48), func(y float64) slope.Line { return slope.Line{{-60, y}, {75, y}} }
	fill := slope.Material{Friction: 38, UnitWeight: 18, SaturatedUnitWeight: 20}
	want, _, err := (&slope.Slope{Base: -40, SeaLevel: new(-1.0), Layers: []slope.Layer{
		{Top: slope.Line{{-60, -8}, {0, -8}, {0, 3}, {75, 3}}, Material: fill},
		{Top: slope.Line{{-60, -8}, {0, -8}, {0, 3}, {15, 3}, {15, -8}, {75, -8}}, Material: slope.Material{Cohesion: 5000, UnitWeight: 22.6}},
		{Top: level(-8), Material: fill},
		{Top: level(-15), Material: s.Foundation.Layers[1].Material},
		{Top: level(-26), Material: s.Foundation.Layers[2].Material},
	}, LeastSlipDepth: 12}).Yield(slope.Search{Method: slope.Spencer, Towards: slope.Left})
	if err != nil {
		t.Fatal(err)
	}
	a, d := assess(t, s, levelOne(want+0.02))
	if m := d.Cases[1].Movement; m.Mode != "deep_slip" || math.Abs(m.Yield-want) > 0.008 || *d.BaseYield < 1.5*want {
		t.Errorf("it yields at %.3f in %s, want %.3f", m.Yield, m.Mode, want)
	}
	if c := find(t, a, "quake", "deep_slip"); c.Status != structures.Fail {
		t.Errorf("past the yield: %+v", c)
	}
}

// A wall of weight W on a seam of strength c slides as it would with a base friction of c B/W, by Mononobe
// and Okabe. Stiff clay behind does not hold it back, and a bed that is as weak as the seam does the same.
func TestAThinWeakLayerIsFound(t *testing.T) {
	weak, firm := slope.Material{Cohesion: 25, UnitWeight: 20}, slope.Material{Cohesion: 2000, Friction: 40, UnitWeight: 20}
	for name, foundation := range map[string]*Foundation{
		"under the base": {Layers: []Stratum{{Thickness: 0.05, Material: weak}, {Material: firm}}},
		"the bed":        {Bed: &Bed{Thickness: 0.05, StoneDiameter: 0.01, Shoulder: 2, Material: weak}, Layers: []Stratum{{Material: firm}}},
	} {
		s := dry()
		s.Blocks, s.Backfill, s.Bollard, s.Foundation = []Block{{4, 0, 20, nil}}, sand(30, 0), &Bollard{Pull: 100}, foundation
		yield := func() float64 { return newWall(s, s.shakenBy(nil)).yielding(0).coefficient }
		onSeam := yield()
		s.Backfill = Soil{Weights: Weights{18, 20}, Cohesion: 500}
		if got, most := yield(), (25*20-100)/(24*80.0); got > 1.05*most {
			t.Errorf("%s, with clay behind: it yields at %.3f, not by %.3f", name, got, most)
		}
		s.Backfill, s.Foundation, s.BaseFriction = sand(30, 0), nil, new(25*20/(24*80.0))
		near(t, name, onSeam, yield(), 0.06)
	}
}

func TestASeamUnderTheBedIsWorseThanAnyCircle(t *testing.T) {
	s := founded(stepped())
	_, sound := assess(t, s, structures.Exposure{})
	s.Foundation.Layers = slices.Insert(s.Foundation.Layers, 0, Stratum{Thickness: 0.2, Material: slope.Material{Cohesion: 20, UnitWeight: 17}})
	_, d := assess(t, s, structures.Exposure{})
	slip := d.Cases[0].DeepSlip
	along := slices.DeleteFunc(slices.Clone(slip.Points), func(p [2]float64) bool { return p[1] > -12.499 || p[1] < -12.701 })
	if len(along) < 2 || along[len(along)-1][0]-along[0][0] < 8 || slip.FactorOfSafety > 0.8*sound.Cases[0].DeepSlip.FactorOfSafety {
		t.Errorf("the factor is %.2f on %v, and %.2f with no seam", slip.FactorOfSafety, slip.Points, sound.Cases[0].DeepSlip.FactorOfSafety)
	}
}

func TestAWallThatFailsAtRestIsLostEverywhere(t *testing.T) {
	slides := founded(stepped())
	slides.BaseFriction = new(0.15)
	for name, s := range map[string]*Section{"deep slip": overClay(15), "sliding": slides} {
		exposure := levelOne(0.01)
		exposure.Earthquakes[0].Analysis = &structures.Analysis{Displacement: new(0.0), Tilt: new(0.0)}
		exposure.Earthquakes = append(exposure.Earthquakes, structures.Earthquake{Scenario: "unknown", Level: 2, Missing: "no data"})
		exposure.Tsunamis = []structures.Tsunami{wave()}
		a, _ := assess(t, s, exposure)
		if slices.ContainsFunc(a.Damage, func(d structures.Damage) bool { return d.Degree != structures.Collapsed }) {
			t.Errorf("%s: the damage is %+v", name, a.Damage)
		}
		for _, curve := range s.Fragility(exposure, sampler(1)) {
			if len(curve.Exceedance) == 0 || curve.Exceedance[0] != [3]float64{1, 1, 1} {
				t.Errorf("%s: the curve is %+v", name, curve)
			}
		}
		states, _ := s.LimitStates(nil)
		resistance, load := make([]float64, len(states.Modes)), make([]float64, len(states.Modes))
		states.Evaluate(slices.Repeat([]float64{1}, len(states.Variables)), resistance, load)
		fails := false
		for i := range load {
			fails = fails || load[i] > resistance[i]
		}
		if !fails {
			t.Errorf("%s: no limit state fails at the mean: %v against %v", name, load, resistance)
		}
	}
}

func TestSofterClayRaisesBothCurves(t *testing.T) {
	exposure := levelOne(0.1)
	exposure.Tsunamis = []structures.Tsunami{wave()}
	curves := func(cohesion float64) []structures.Fragility {
		s := overClay(cohesion)
		s.ToeProtection = &earth.Armour{Mass: 1e6}
		return s.Fragility(exposure, sampler(1))
	}
	stiff, soft := curves(200), curves(40)
	for i, curve := range soft {
		gain := 0.0
		for level, chance := range curve.Exceedance {
			gain = max(gain, chance[0]-stiff[i].Exceedance[level][0])
			if chance[0] < stiff[i].Exceedance[level][0]-0.01 {
				t.Errorf("%s: the chance at %g falls from %g to %g", curve.Intensity, curve.Levels[level], stiff[i].Exceedance[level][0], chance[0])
			}
		}
		if gain < 0.2 {
			t.Errorf("%s: the chances rise by at most %g", curve.Intensity, gain)
		}
	}
}

// Clay behind a wall cracks down to 2c/γ, and Rankine's pressure below that is all its thrust. A wall on a
// seam that holds just that thrust is at the point of sliding, whether the clay is thick or only a crust.
// The shear between slices acts as a little wall friction, which sand with no crust shows too.
func TestClayBehindTheWallCracks(t *testing.T) {
	const height, width, weight = 8, 10, 18
	clay := func(cohesion float64) Soil { return Soil{Weights: Weights{weight, 20}, Cohesion: cohesion} }
	for name, c := range map[string]struct {
		crust        []Layer
		backfill     Soil
		thrust, most float64
	}{
		"clay":            {nil, clay(36), weight * 4 * 4 / 2, 1.01},
		"sand":            {nil, sand(30, 0), weight * height * height / 2 / 3.0, 1.1},
		"a crust on sand": {[]Layer{{Thickness: 3, Soil: clay(40)}}, sand(30, 0), weight * (height*height - 3*3) / 2 / 3.0, 1.1},
	} {
		s := dry()
		s.Blocks, s.BackfillLayers, s.Backfill = []Block{{height, 0, width, nil}}, c.crust, c.backfill
		s.Foundation = &Foundation{Layers: []Stratum{
			{Thickness: 0.02, Material: slope.Material{Cohesion: c.thrust / width, UnitWeight: 20}},
			{Material: slope.Material{Cohesion: 2000, Friction: 40, UnitWeight: 20}},
		}}
		slip, err := newWall(s, s.atRest()).deepSlip(0, 0)
		if got := slip.FactorOfSafety; err != nil || got < 0.98 || got > c.most {
			t.Errorf("%s: the factor is %.3f (%v), want 1", name, got, err)
		}
	}
}

// A crane over the toe holds a deep slip back, but it may be elsewhere.
func TestACraneDoesNotHelpADeepSlip(t *testing.T) {
	s := founded(dry())
	bare, _ := assess(t, s, structures.Exposure{})
	slip, err := newWall(s, s.atRest()).deepSlip(0, 0)
	if err != nil {
		t.Fatal(err)
	}
	before := newWall(s, s.atRest()).fitDeepSlips([]slope.Slip{slip}, 0.1, 0)[0]
	s.Crane = &Crane{Weight: 150, Rail: 0.1}
	if after := newWall(s, s.atRest()).fitDeepSlips([]slope.Slip{slip}, 0.1, 0)[0]; after.atRest < before.atRest {
		t.Errorf("in the trials, the crane takes the mobilised share from %.3f to %.3f", before.atRest, after.atRest)
	}
	loaded, _ := assess(t, s, structures.Exposure{})
	for _, name := range []string{"deep_slip", "deep_slip_spencer"} {
		if with, without := *find(t, loaded, structures.Static, name).Ratio, *find(t, bare, structures.Static, name).Ratio; with < without-1e-9 {
			t.Errorf("%s: the crane takes the ratio from %.3f to %.3f", name, without, with)
		}
	}
}
