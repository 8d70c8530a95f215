package quay

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/internal/judge"
)

// caisson is 12 m high, and strong enough to hold a fluid.
func caisson() *Section {
	return founded(&Section{BaseElevation: -9, Blocks: []Block{{12, 0, 16, nil}}, Backfill: sand(35, 15)})
}

func liquefying(top, bottom, strength float64) structures.Exposure {
	return levelTwo(func(e *structures.Earthquake) {
		e.Kh, e.SurfacePGA, e.SpreadIndex = 0.1, 0.15, 1
		e.Liquefies, e.LiquefiedDepths, e.ResidualStrengths = true, [][2]float64{{top, bottom}}, []float64{strength}
	})
}

// PIANC's range for loose backfill ends at 10 % of the height, and Zhang's spreading is 6 × 4^−0.8 times the index.
func TestLiquefiedGroundGetsANumberAndNoPass(t *testing.T) {
	exposure := liquefying(3, 12, 0.1)
	for grade, want := range map[structures.Grade]structures.Status{"A": structures.Fail, "C": structures.NotAssessed} {
		exposure.Grade = grade
		a, d := assess(t, caisson(), exposure)
		if c := find(t, a, "quake", "displacement"); c.Status != want || !c.Screening || a.Damage[0].Degree != structures.NearCollapse {
			t.Fatalf("grade %s: %+v, with %+v", grade, c, a.Damage)
		}
		near(t, "displacement", *a.Damage[0].Displacement, 1.2, 1e-9)
		near(t, "spreading", d.Cases[1].Movement.Spreading, 1.979, 1e-3)
	}
	a, _ := assess(t, caisson(), liquefying(3, 25, 0.05))
	if c := find(t, a, "quake", "displacement"); !c.Collapse || c.Status != structures.Fail || *a.Damage[0].Displacement < 0.2*12 || *a.Damage[0].Displacement > 0.4*12+1e-9 { // PIANC's range
		t.Errorf("on a loose foundation: %+v", c)
	}
}

// Under water, Rankine's thrust of an undrained soil with S = r σ′ is (1 − 2r) γ′ H²/2.
func TestLiquefiedBackfillKeepsItsResidualStrength(t *testing.T) {
	s := dry()
	s.SeaLevel, s.ResidualWaterLevel = 6, 6
	in := s.shakenBy(&liquefying(0, 6, 0.15).Earthquakes[0])
	in.remoulded = true
	w := newWall(s, in)
	f, _ := w.forces(&w.bodies[0], new(nominal(0)))
	near(t, "thrust", f.EarthHorizontal, 0.7*10*36/2, 1e-9)
}

func TestMoreLiquefactionNeverMovesAWallLess(t *testing.T) {
	moved := func(exposure structures.Exposure) float64 {
		a, _ := assess(t, caisson(), exposure)
		return *a.Damage[0].Displacement
	}
	firm := liquefying(3, 4, 0.3)
	firm.Earthquakes[0].Liquefies, firm.Earthquakes[0].LiquefiedDepths = false, nil
	var all []float64
	for _, exposure := range []structures.Exposure{
		firm, liquefying(3, 4, 0.3), liquefying(3, 12, 0.3), liquefying(3, 16, 0.3), liquefying(3, 25, 0.3), liquefying(3, 25, 0.1), liquefying(3, 25, 0),
	} {
		all = append(all, moved(exposure))
	}
	if !slices.IsSorted(all) || all[1] == all[0] {
		t.Errorf("it moves by %v", all)
	}
}

func TestNothingPassesForWantOfAFoundationOrATilt(t *testing.T) {
	exposure := levelOne(0.05)
	a, _ := assess(t, stepped(), exposure)
	if c := find(t, a, "quake", "displacement"); c.Reason != noFoundation || a.Damage[0].Degree != 0 {
		t.Errorf("with no foundation: %+v, and %+v", c, a.Damage)
	}
	if curve := stepped().Fragility(exposure, sampler(1))[0]; !slices.ContainsFunc(curve.Assumptions, func(note string) bool { return strings.Contains(note, "may be greater") }) {
		t.Errorf("with no foundation the curve is %+v", curve)
	}
	exposure.Earthquakes[0].Analysis = &structures.Analysis{Displacement: new(0.01)}
	a, _ = assess(t, founded(stepped()), exposure)
	if risk, c := structures.Classify(a.Checks, false); risk != structures.Unknown || c.Name != "tilt" {
		t.Errorf("with no tilt the risk is %s, by %+v", risk, c)
	}
}

func TestAStrongerFlowNeverImprovesTheToe(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		s := founded(stepped())
		s.ToeProtection, s.Foundation.Bed.Thickness = &earth.Armour{Mass: rapid.Float64Range(10, 1e4).Draw(t, "mass")}, rapid.Float64Range(1, 8).Draw(t, "bed")
		flow := structures.Tsunami{Depth: rapid.Float64Range(0.1, 12).Draw(t, "depth"), Velocity: rapid.Float64Range(0.1, 10).Draw(t, "velocity")}
		before := s.checkScour(flow)
		flow.Depth, flow.Velocity = flow.Depth*rapid.Float64Range(1, 3).Draw(t, "deeper"), flow.Velocity*rapid.Float64Range(1, 1.5).Draw(t, "faster")
		if after := s.checkScour(flow); judge.Or(after.Ratio, math.Inf(1)) < *before.Ratio*(1-1e-9) || (after.Status == structures.Fail) != (s.scourBy(flow) > s.cover()) {
			t.Fatalf("from %+v to %+v", before, after)
		}
	})
}

func TestANarrowerWallAsksNoLessOfABoring(t *testing.T) {
	s := caisson()
	var section structures.Founded = s
	s.Blocks[0].Width = 4
	near(t, "depth", section.LoadedDepth(), 18, 1e-9)
	s.Foundation.Bed.Thickness = 9
	near(t, "depth under a thick bed", section.LoadedDepth(), 23, 1e-9)
}

func TestNothingPassesUnderACraneOfUnknownHeight(t *testing.T) {
	exposure := structures.Exposure{Grade: "B", Earthquakes: []structures.Earthquake{{Scenario: "weak", Level: 1, SurfacePGA: 0.03, Kh: 0.03}}}
	for _, c := range []struct {
		crane        Crane
		rest, shaken structures.Status
	}{
		{Crane{Weight: 50, Rail: 1, Height: 2}, structures.Pass, structures.Pass},
		{Crane{Weight: 50, Rail: 1}, structures.Pass, structures.NotAssessed},
		{Crane{Weight: 50, Rail: 1, Horizontal: 5}, structures.NotAssessed, structures.NotAssessed},
	} {
		s := founded(dry())
		s.Crane = &c.crane
		a, _ := assess(t, s, exposure)
		if rest, shaken := find(t, a, structures.Static, "overturning"), find(t, a, "weak", "overturning"); rest.Status != c.rest || shaken.Status != c.shaken {
			t.Errorf("%+v: it is %s at rest, and %s shaken", c.crane, rest.Status, shaken.Status)
		}
	}
}
