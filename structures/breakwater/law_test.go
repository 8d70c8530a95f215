package breakwater

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/reliability"
	"github.com/portrisk/portrisk/structures/slope"
)

// armoured is a mound that describes all its parts.
func armoured() *Section {
	s := mound()
	s.Armour, s.AllowedScour = &earth.Armour{Mass: 20000, Embedded: true}, new(6.0)
	return s
}

// onSeam puts 0.2 m of clay under the mound, at a depth below the sea bed.
func onSeam(s *Section, depth, cohesion float64) *Section {
	level := func(y float64) slope.Line { return slope.Line{{-60, y}, {60, y}} }
	s.Layers = append(s.Layers,
		slope.Layer{Top: level(-8 - depth), Material: slope.Material{Cohesion: cohesion, UnitWeight: 16}},
		slope.Layer{Top: level(-8.2 - depth), Material: s.Layers[1].Material})
	return s
}

func TestAThinSeamGovernsThoughTheCirclesPass(t *testing.T) {
	a, d := assess(t, onSeam(armoured(), 0, 11), exposure())
	if circle, free := find(t, a, structures.Static, "slope_bishop"), find(t, a, structures.Static, "slope_spencer"); circle.Status != structures.Pass || free.Status != structures.Fail {
		t.Errorf("the circle has a ratio of %.2f, and the free surface %.2f", *circle.Ratio, *free.Ratio)
	}
	if first := d.Slips[len(d.Slips)-1].Circle; first.Radius != 0 || math.Abs(first.Points.At(15)+8.1) > 0.1 {
		t.Errorf("the first surface to yield is not in the seam: %+v", first.Points)
	}
}

func TestNoSettingHidesASeam(t *testing.T) {
	for name, hide := range map[string]func(*Section){
		"a great least depth": func(s *Section) { s.LeastSlipDepth = 20 },
		"a shallow base":      func(s *Section) { s.Base = -8 },
	} {
		s := onSeam(armoured(), 0.2, 6)
		hide(s)
		if a, _ := assess(t, s, structures.Exposure{}); find(t, a, structures.Static, "slope_spencer").Status != structures.Fail {
			t.Errorf("%s hides the seam", name)
		}
	}
}

func TestAShallowBaseDoesNotHideTheLastLayer(t *testing.T) {
	s := onSeam(armoured(), 0.2, 6)
	s.Layers, s.Base = s.Layers[:len(s.Layers)-1], -8
	if a, _ := assess(t, s, structures.Exposure{}); find(t, a, structures.Static, "slope_spencer").Status != structures.Fail {
		t.Error("a mound stands on deep clay of 6 kPa")
	}
}

// The oracle is the same mound with its base far down. Rock that is drawn as a layer does hold it up.
func TestRaisingTheBaseIntoClayHidesNothing(t *testing.T) {
	onClay := func(base float64, more ...slope.Layer) structures.Check {
		s := mound()
		s.Base, s.Layers[1].Material = base, slope.Material{Cohesion: 26, UnitWeight: 17}
		s.Layers = append(s.Layers, more...)
		a, _ := assess(t, s, structures.Exposure{})
		return find(t, a, structures.Static, "slope_bishop")
	}
	deep, raised := onClay(-60), onClay(-8.3)
	near(t, "ratio", *raised.Ratio, *deep.Ratio, 0.02)
	if raised.Status != structures.Fail || !slices.Contains(raised.Assumptions, belowBase) || slices.Contains(deep.Assumptions, belowBase) {
		t.Errorf("with its base raised the mound has %+v", raised)
	}
	rock := slope.Layer{Top: slope.Line{{-60, -8.3}, {60, -8.3}}, Material: slope.Material{Cohesion: 500, Friction: 40, UnitWeight: 23}}
	if c := onClay(-8.3, rock); c.Status != structures.Pass {
		t.Errorf("on rock the ratio is %.2f", *c.Ratio)
	}
}

// The oracle is a fresh search on clay twice as strong: at its yield coefficient, the factor is 1.
func TestAWeakSeamDoesNotHideTheStonesOwnSlip(t *testing.T) {
	on := func(cohesion float64) *Section {
		s := onSeam(armoured(), 0, cohesion)
		s.Layers[1].Cohesion, s.Layers[3].Cohesion = 0, 0
		return s
	}
	fresh, err := on(44).slipOf(faces[1], structures.Earthquake{})
	if err != nil {
		t.Fatal(err)
	}
	states, err := on(22).LimitStates(&structures.Earthquake{Level: 1, Kh: *fresh.Yield})
	if err != nil {
		t.Fatal(err)
	}
	resistance, load := make([]float64, 2), make([]float64, 2)
	states.Evaluate([]float64{1, 2, 1}, resistance, load)
	near(t, "factor of safety", resistance[1]/load[1], 1, 0.01)
}

func TestAMoundThatFailsAtRestIsLostEverywhere(t *testing.T) {
	s, e := onSeam(armoured(), 0, 5), exposure()
	e.Earthquakes[0].Missing, e.Earthquakes[1].Analysis = "no map", &structures.Analysis{Settlement: new(0.0)}
	e.Tsunamis[0] = structures.Tsunami{Scenario: "wave", Depth: 0.5, Elevation: 0.5}
	a, _ := assess(t, s, e)
	alone := s.AssessTsunamis(structures.Exposure{Tsunamis: e.Tsunamis}, nil)
	for _, d := range slices.Concat(a.Damage, alone.Damage) {
		if d.Degree != structures.Collapsed {
			t.Errorf("got %+v", d)
		}
	}
	for _, curve := range s.Fragility(e, sampler) {
		if curve.Exceedance[0] != [3]float64{1, 1, 1} {
			t.Errorf("the curves of %s start at %v", curve.Intensity, curve.Exceedance[0])
		}
	}
	states, err := s.LimitStates(nil)
	if err != nil {
		t.Fatal(err)
	}
	if r, err := (reliability.Settings{Trials: 200}).Analyze(t.Context(), states, 0); err != nil || r.Beta >= 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}

// The oracle is Spencer's method itself, on the same surface.
func TestTheTabledLimitFollowsSpencer(t *testing.T) {
	const kh = 0.06
	slips, err := onSeam(armoured(), 1, 25).freeze(slope.Search{Method: slope.Spencer, Kh: kh}, false)
	if err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 2))
	for _, c := range slips[1] {
		tabled := c.limit(kh)
		for range 50 {
			friction, cohesion, shaking := math.Exp(0.15*r.NormFloat64()), math.Exp(0.4*r.NormFloat64()), math.Exp(0.4*r.NormFloat64())
			resisting, driving := tabled(friction, cohesion, shaking)
			exact, by := c.Limit(friction, cohesion/c.cohesion, kh*shaking)
			near(t, "factor of safety", resisting/driving, exact/by, 0.005)
		}
	}
}

func TestResidualStrengthGivesANumberButNoPass(t *testing.T) {
	e := exposure()
	e.Earthquakes[1].SurfacePGA = 0.15
	firm, _ := assess(t, armoured(), e)
	last := *firm.Damage[1].Settlement
	quake := &e.Earthquakes[1]
	quake.Liquefies, quake.LiquefiedDepths = true, [][2]float64{{1, 4}}
	for _, ratio := range []float64{1, 0.4, 0.3} {
		quake.ResidualStrengths = []float64{ratio}
		a, d := assess(t, armoured(), e)
		c := find(t, a, "two", "crest_settlement")
		if c.Status == structures.Pass || !c.Screening || c.Demand == nil || *c.Demand < last || *d.Slips[len(d.Slips)-1].ResidualSafety < 1 {
			t.Fatalf("with a ratio of %g, after %.3f m: %+v", ratio, last, c)
		}
		last = *c.Demand
	}
	// Ground that liquefies is searched even where the section calls it firm.
	s := armoured()
	s.Base, quake.ResidualStrengths = -8.5, []float64{0.05}
	a, _ := assess(t, s, e)
	if c := find(t, a, "two", "crest_settlement"); !c.Collapse || !strings.Contains(c.Reason, "flows") {
		t.Errorf("with a ratio of 0.05: %+v", c)
	}
	if c := find(t, a, "wave", "armour"); c.Status != structures.Fail || a.Damage[2].Degree != structures.Collapsed {
		t.Errorf("after the flow, the damage is %+v, by %+v", a.Damage[2], c)
	}
}

func TestTsunamiMeetsTheWorstOfTheEarthquakes(t *testing.T) {
	s, e := armoured(), exposure()
	e.Earthquakes[0].Analysis, e.Earthquakes[1].Analysis = &structures.Analysis{Settlement: new(2.0)}, &structures.Analysis{Settlement: new(0.5)}
	a, d := assess(t, s, e)
	near(t, "top", d.Overflows[0].Top, 1, 1e-9)
	if alone := s.AssessTsunamis(e, a.Damage[:2]); !reflect.DeepEqual(alone.Checks, a.Checks[len(a.Checks)-3:]) || !reflect.DeepEqual(alone.Damage, a.Damage[2:]) {
		t.Errorf("alone, the tsunami gives %+v", alone)
	}
}

func TestNoArmourHoldsOnAFaceOf45Degrees(t *testing.T) {
	s := armoured()
	s.Layers[0].Top[4][0], s.Layers[0].Cohesion = 14, 30
	if a, _ := assess(t, s, exposure()); find(t, a, "wave", "armour").Status != structures.Fail {
		t.Errorf("got %+v", find(t, a, "wave", "armour"))
	}
}

func TestAMissingPartLeavesTheDamageUnknown(t *testing.T) {
	s := armoured()
	s.Armour = nil
	a, _ := assess(t, s, exposure())
	if curve := s.Fragility(exposure(), sampler)[1]; a.Damage[2].Degree != 0 || !strings.Contains(curve.Missing, "armour.mass_kg") {
		t.Errorf("the damage is %+v, and the curves %+v", a.Damage[2], curve)
	}
}

// changesForTheWorse each make a hazard stronger or the mound weaker by a factor, or take a datum away.
var changesForTheWorse = []struct {
	name    string
	deletes bool
	apply   func(s *Section, e *structures.Exposure, by float64)
}{
	{"shaking", false, func(_ *Section, e *structures.Exposure, by float64) {
		for i := range e.Earthquakes {
			e.Earthquakes[i].Kh, e.Earthquakes[i].SurfacePGA = e.Earthquakes[i].Kh*by, e.Earthquakes[i].SurfacePGA*by
		}
	}},
	{"liquefaction", false, func(_ *Section, e *structures.Exposure, by float64) {
		for i := range e.Earthquakes {
			quake := &e.Earthquakes[i]
			quake.Liquefies, quake.LiquefiedDepths, quake.ResidualStrengths = true, [][2]float64{{1, 3}}, []float64{0.5 / by / by}
		}
	}},
	{"wave", false, func(_ *Section, e *structures.Exposure, by float64) {
		wave := &e.Tsunamis[0]
		wave.Depth, wave.Elevation, wave.Velocity = wave.Depth*by, wave.Elevation*by, wave.Velocity*by
	}},
	{"stone", false, func(s *Section, _ *structures.Exposure, by float64) { s.Layers[0].Friction /= by }},
	{"seam", false, func(s *Section, _ *structures.Exposure, by float64) { s.Layers[2].Cohesion /= by }},
	{"armour", false, func(s *Section, _ *structures.Exposure, by float64) { s.Armour.Mass /= by * by }},
	{"no armour", true, func(s *Section, _ *structures.Exposure, _ float64) { s.Armour = nil }},
	{"no scour", true, func(s *Section, _ *structures.Exposure, _ float64) { s.AllowedScour = nil }},
	{"no shaking", true, func(_ *Section, e *structures.Exposure, _ float64) { e.Earthquakes[1].Missing = "no map" }},
}

func TestWorseNeverReadsBetter(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		// Few mounds are drawn, so that most searches are remembered.
		s, e := onSeam(armoured(), 1, rapid.SampledFrom([]float64{8, 20, 60}).Draw(rt, "seam")), exposure()
		e.Grade, s.Armour.Mass = rapid.SampledFrom([]structures.Grade{"A", "B", "C"}).Draw(rt, "grade"), rapid.Float64Range(300, 3e4).Draw(rt, "armour")
		e.Earthquakes[1].SurfacePGA = rapid.Float64Range(0.2, 0.9).Draw(rt, "pga")
		depth := rapid.Float64Range(0.5, 6).Draw(rt, "depth")
		e.Tsunamis[0] = structures.Tsunami{Scenario: "wave", Depth: depth, Elevation: depth, Velocity: depth}
		before := s.Assess(e)
		change := changesForTheWorse[rapid.IntRange(0, len(changesForTheWorse)-1).Draw(rt, "change")]
		change.apply(s, &e, rapid.SampledFrom([]float64{1.1, 1.6}).Draw(rt, "by"))
		after := s.Assess(e)
		for i, was := range before.Checks {
			is := after.Checks[i]
			eased := was.Status == structures.Fail && (is.Status != structures.Fail || was.Collapse && !is.Collapse)
			fell := judge.Or(is.Ratio, math.Inf(1)) < 0.99*judge.Or(was.Ratio, 0)
			// With a datum gone, a failure may be a lesser one or not assessed, but may not pass.
			if (eased || fell) && (!change.deletes || is.Status == structures.Pass) {
				rt.Errorf("%s: %+v becomes %+v", change.name, was, is)
			}
		}
		for i, was := range before.Damage {
			if is := after.Damage[i]; is.Degree != 0 && is.Degree < was.Degree || is.Degree == 0 && was.Degree == structures.Collapsed && !change.deletes {
				rt.Errorf("%s: %+v becomes %+v", change.name, was, is)
			}
		}
	})
}
