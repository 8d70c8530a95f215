package verdict

import (
	"context"
	"math"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A beam is a section whose one mode has a normal resistance of 10 ± 1 and a load of 7.
type beam struct{ before func(*structures.Assessment) }

func (beam) Validate() error { return nil }

func (b beam) Assess(e structures.Exposure) structures.Assessment {
	a := structures.Assessment{Checks: []structures.Check{structures.Check{Name: "bending", Scenario: structures.Static}.Compare(7, 10)}}
	for _, t := range e.Tsunamis {
		a.Checks = append(a.Checks, structures.Check{Name: "drag", Scenario: t.Scenario}.Compare(t.Depth, 10))
	}
	if b.before != nil {
		b.before(&a)
	}
	return a
}

func (beam) LimitStates(*structures.Earthquake) (structures.LimitStates, error) {
	return structures.LimitStates{
		Variables: []structures.Variable{{Name: "strength", Mean: 10, CV: 0.1}}, Modes: []string{"bending"},
		Evaluate: func(values, resistance, load []float64) { resistance[0], load[0] = values[0], 7 },
	}, nil
}

func (beam) Fragility(structures.Exposure, structures.Sampler) []structures.Fragility {
	return []structures.Fragility{{Intensity: structures.SurfacePGA, Levels: []float64{0, 0.2}, Exceedance: [][3]float64{{}, {0.2, 0.1, 0.05}}}}
}

func caseOf(b beam) Case { return Case{Section: study.Section{Section: b}} }

func TestACalculationThatBreaksDownIsNotAssessed(t *testing.T) {
	for name, fault := range map[string]func(*structures.Assessment){
		"a panic":   func(*structures.Assessment) { panic("no wedge") },
		"no number": func(a *structures.Assessment) { a.Details = math.NaN() },
	} {
		o := caseOf(beam{fault}).Solve(t.Context())
		if risk, _ := structures.Classify(o.Checks, false); risk != structures.Unknown || o.Fault == "" {
			t.Errorf("%s leaves the risk %s, with the fault %q", name, risk, o.Fault)
		}
	}
}

func TestALowerBoundLetsNothingPass(t *testing.T) {
	c := caseOf(beam{})
	c.Exposure.Tsunamis = []structures.Tsunami{{Scenario: "small", Depth: 1}, {Scenario: "large", Depth: 20}, {Scenario: "whole", Depth: 1}}
	c.Doubts = doubtsOf(c.Exposure, &result.Asset{Tsunami: map[string]result.Flow{"small": {LowerBound: true}, "large": {LowerBound: true}}})
	for i, check := range c.Check(t.Context()).Checks[1:] {
		if want := []structures.Status{structures.NotAssessed, structures.Fail, structures.Pass}[i]; check.Status != want || len(check.Assumptions) != i%2 {
			t.Errorf("%s is %s, assuming %q", check.Scenario, check.Status, check.Assumptions)
		}
	}
}

func TestAPassOnASoilClassMustHoldUnderWhatABoringMayShow(t *testing.T) {
	scenarios := []result.Scenario{{Name: "quake", Hazard: result.Earthquake}}
	for _, c := range []struct {
		capacity, upper float64
		want            structures.Risk
	}{{0.1, 0.44, structures.High}, {0.3, 0.44, structures.Unknown}, {0.5, 0.44, structures.Low}, {0.3, 0, structures.Low}} {
		asset := &result.Asset{Earthquake: map[string]result.Shaking{"quake": {SurfacePGA: new(0.2), Kh: new(0.2), UpperPGA: c.upper}}}
		checks := CaseOf(&study.Study{}, scenarios, asset).Shaken(asset, func(e structures.Exposure) []structures.Check {
			return []structures.Check{structures.Check{Name: "sway", Scenario: "quake"}.Compare(e.Earthquakes[0].SurfacePGA, c.capacity)}
		})
		if risk, _ := structures.Classify(checks, false); risk != c.want {
			t.Errorf("%+v: the risk is %s", c, risk)
		}
	}
}

func TestGroundThatMayLiquefyLetsNothingPass(t *testing.T) {
	const pass, fail, open = structures.Pass, structures.Fail, structures.NotAssessed
	for name, c := range map[string]struct {
		shaking result.Shaking
		want    []structures.Status // of a pass and a failure in the earthquake, a pass in the tsunami, and a failure at rest
	}{
		"a layer with no count": {result.Shaking{Site: "a", Method: result.BySiteResponse, Liquefaction: &result.Liquefaction{}}, []structures.Status{open, fail, open, fail}},
		"a short boring":        {result.Shaking{Site: "a", Method: result.BySiteResponse, Liquefaction: &result.Liquefaction{Short: true}}, []structures.Status{open, open, open, fail}},
		"no site":               {result.Shaking{Method: result.BySoilClass, Liquefaction: &result.Liquefaction{}}, []structures.Status{open, fail, open, fail}},
		"a stated soil class":   {result.Shaking{Site: "a", Method: result.BySoilClass, Liquefaction: &result.Liquefaction{}}, []structures.Status{pass, fail, pass, fail}},
	} {
		shaken := structures.Check{Name: result.LiquefactionCheck, Scenario: "quake"}
		asset := &result.Asset{Earthquake: map[string]result.Shaking{"quake": c.shaking}, Checks: []structures.Check{shaken.Unassessed("no boring")}}
		doubts := doubtsOf(structures.Exposure{Tsunamis: []structures.Tsunami{{Scenario: "wave"}}}, asset)
		for i, check := range (Case{Doubts: doubts}).doubted(shaken.Compare(1, 2), shaken.Compare(2, 1),
			structures.Check{Scenario: "wave"}.Compare(1, 2), structures.Check{Scenario: structures.Static}.Compare(2, 1)) {
			if check.Status != c.want[i] || check.Status == pass && len(check.Assumptions) == 0 {
				t.Errorf("with %s, check %d is %s, assuming %q", name, i, check.Status, check.Assumptions)
			}
		}
	}
}

func TestATargetMakesACheck(t *testing.T) { // β = (10 − 7) / 1
	c := caseOf(beam{})
	c.Exposure.Earthquakes = []structures.Earthquake{{Scenario: "firm"}, {Scenario: "loose", Liquefies: true}, {Scenario: "no target"}}
	c.Reliability.Targets = map[string]float64{structures.Static: 2.4, "firm": 3.3, "loose": 1}
	var got []structures.Status
	checks := c.Solve(t.Context()).Checks[1:]
	for _, check := range checks {
		got = append(got, check.Status)
	}
	if !slices.Equal(got, []structures.Status{structures.Pass, structures.Fail, structures.NotAssessed}) || math.Abs(*checks[0].Ratio-0.8) > 1e-4 {
		t.Errorf("got %+v", checks)
	}
}

// At its median, liquefaction takes half of what would have stood.
func TestLiquefactionJoinsTheFragility(t *testing.T) {
	c := caseOf(beam{})
	c.LiquefactionPGA = new(0.2)
	got := c.Fragility()[0].Exceedance
	if got[0] != [3]float64{} || math.Abs(got[1][0]-0.6) > 1e-12 || math.Abs(got[1][1]-0.55) > 1e-12 || got[1][2] != 0.05 {
		t.Errorf("got %v", got)
	}
}

var (
	doubled     atomic.Int64
	doublingJob = jobs.Define("doubling", func(_ context.Context, _ Library, n int) (int, error) {
		doubled.Add(1)
		return 2 * n, nil
	})
)

func TestLikeInputsAreSolvedOnce(t *testing.T) {
	before := doubled.Load()
	got, err := MapDistinct(t.Context(), doublingJob, "doubling", nil, []int{1, 2, 1, 3, 2})
	if solved := doubled.Load() - before; err != nil || !slices.Equal(got, []int{2, 4, 2, 6, 4}) || solved != 3 {
		t.Errorf("got %v and %v from %d jobs", got, err, solved)
	}
}

func TestLikeMotionsArePackedOnceAndExactly(t *testing.T) {
	shaken := func(last float64) Case {
		motions := []structures.Motion{{Name: "a", Step: 0.01, Acceleration: []float64{math.Pi, last}}}
		return Case{Exposure: structures.Exposure{Earthquakes: []structures.Earthquake{{}, {Motions: motions}}}}
	}
	p := NewPacker()
	for _, last := range []float64{0.1, 0.1, 0.2} {
		if got := p.Library.Unpack(p.Pack(shaken(last))); !reflect.DeepEqual(got, shaken(last)) {
			t.Errorf("got %+v", got)
		}
	}
	if len(p.Library) != 2 {
		t.Errorf("the library has %d sets", len(p.Library))
	}
}
