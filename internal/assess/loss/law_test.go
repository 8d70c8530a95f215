package loss

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
)

var bothCurves = []structures.Fragility{
	lognormal(structures.SurfacePGA, byDegree{0.3, 0.5, 0.9}, 0.4), lognormal(structures.TsunamiDepth, byDegree{1, 2, 4}, 0.5),
}

// The scenarios are in any order of strength, some are dry, and some share a return period.
func TestAStrongerScenarioNeverLowersALoss(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		const count = 6 // earthquakes and tsunamis in turn
		periods := rapid.SliceOfN(rapid.SampledFrom([]float64{5, 75, 100, 475, 2475}), count, count).Draw(rt, "periods")
		sizes := rapid.SliceOfN(rapid.Float64Range(0, 1), count, count).Draw(rt, "sizes")
		ground := rapid.Float64Range(0, 4).Draw(rt, "ground")
		price := func() *Report {
			p := newPort(new(1.0))
			for i := 0; i < count; i += 2 {
				p.earthquake(periods[i], sizes[i])
				p.tsunami(periods[i+1], max(0, 8*sizes[i+1]-ground), ground)
			}
			return p.report(t, stated, bothCurves...)
		}
		before := price()
		sizes[rapid.IntRange(0, count-1).Draw(rt, "which")] += rapid.Float64Range(0, 0.5).Draw(rt, "more")
		after := price()
		if *after.Loss < *before.Loss-1e-12 || *after.Downtime < *before.Downtime-1e-9 {
			rt.Errorf("the loss falls from %g to %g", *before.Loss, *after.Loss)
		}
		for i, point := range after.Exceedance {
			if was := before.Exceedance[i].Loss; point.Loss < was-1e-9 {
				rt.Errorf("the loss at %g years falls from %g to %g", point.ReturnPeriod, was, point.Loss)
			}
		}
	})
}

func TestANamedScenarioLiftsACurveThatLiesBelowIt(t *testing.T) {
	p := newPort(new(1.0))
	p.tsunami(100, 2, 1)
	pricer, depth := newPricer(&study.Study{}, p.Run), func(result.Scenario) float64 { return 2 }
	for name, c := range map[string]struct {
		events  [][2]float64
		caveats int
	}{"none": {nil, 1}, "rarer": {[][2]float64{{3, 0.001}}, 1}, "shallower": {[][2]float64{{1, 0.02}}, 1}, "the same": {[][2]float64{{2, 0.01}}, 0}} {
		h := pricer.raised(newHazard(c.events, stepped, math.Inf(1)), result.Tsunami, depth)
		if got := h.intensity(0.009); got != 2 || h.mostRate < 0.01 || len(h.caveats) != c.caveats {
			t.Errorf("%s: %g m comes once in 111 years, with the caveats %q", name, got, h.caveats)
		}
	}
}

func TestALossThatAMissingDatumCouldRaiseIsPartial(t *testing.T) {
	ground := func(status string) func(port, *study.Loss) {
		return func(p port, _ *study.Loss) {
			shaking := p.Assets[0].Earthquake["a"]
			shaking.Liquefaction = &result.Liquefaction{Status: status}
			p.Assets[0].Earthquake["a"] = shaking
		}
	}
	for _, c := range []struct {
		name, want string
		change     func(port, *study.Loss)
	}{
		{"a sound boring", assessed, ground(result.DoesNotLiquefy)},
		{"a dry tsunami with no return period", assessed, func(p port, _ *study.Loss) { p.tsunami(0, 0, 2) }},
		{"no boring", "partial", ground(result.LiquefactionNotAssessed)},
		{"a shallow tsunami with no return period", "partial", func(p port, _ *study.Loss) { p.tsunami(0, 0.5, 2) }},
		{"no slope for earthquakes", "partial", func(_ port, l *study.Loss) { l.HazardSlopes = map[string]float64{result.Tsunami: 2} }},
		{"no slope for tsunamis", "partial", func(_ port, l *study.Loss) { l.HazardSlopes = map[string]float64{result.Earthquake: 2} }},
		{"a building that floats", "partial", func(p port, _ *study.Loss) {
			p.Assets[0].Kind, p.Assets[0].Section, p.Assets[0].Attributes = "building", "", map[string]any{"construction": "masonry"}
			p.Assets[0].Checks = []structures.Check{structures.Check{Name: "buoyancy", Scenario: "b"}.Compare(2, 1)}
		}},
		{"a building that stands", assessed, func(p port, _ *study.Loss) {
			p.Assets[0].Kind, p.Assets[0].Section, p.Assets[0].Attributes = "building", "", map[string]any{"construction": "masonry"}
		}},
		{"a check at rest", "partial", func(p port, _ *study.Loss) {
			p.Assets[0].Checks = []structures.Check{structures.Check{Name: "bearing", Scenario: structures.Static}.Unassessed("no foundation")}
		}},
	} {
		p, settings := newPort(new(1.0)), stated
		p.earthquake(475, 0.4)
		p.tsunami(2475, 3, 2)
		c.change(p, &settings)
		if got := p.report(t, settings, bothCurves...).Assets[0].Status; got != c.want {
			t.Errorf("with %s the loss is %s", c.name, got)
		}
	}
}

// Every event that counts destroys a structure that has no strength, so its rate is theirs.
func TestACertainCollapseLosesAtMostTheValueEachYear(t *testing.T) {
	certain := func(intensity string) structures.Fragility {
		return structures.Fragility{Intensity: intensity, Levels: []float64{0}, Exceedance: []byDegree{{1, 1, 1}}}
	}
	p := newPort(new(5e6))
	p.earthquake(475, 0.3)
	near(t, "loss", *p.report(t, study.Loss{}, certain(structures.SurfacePGA)).Loss, 5e6/10, 1e-9)

	p.tsunami(475, 2, 0)
	dear := study.Loss{ShortestReturnPeriod: 1, RepairRatios: map[string]byDegree{"quay": {1, 1, 2}}}
	report := p.report(t, dear, certain(structures.SurfacePGA), certain(structures.TsunamiDepth))
	near(t, "loss in yearly events", *report.Loss, 5e6, 0)
	near(t, "downtime", *report.Downtime, 365, 0)
}

func TestWorkThatLeavesACheckNotAssessedAvoidsNoLoss(t *testing.T) {
	p := newPort()
	p.earthquake(475, 0.3)
	costing := func(loss float64) AssetLoss {
		return AssetLoss{Hazards: map[string]HazardLoss{result.Earthquake: {Loss: &loss, Downtime: &loss}}}
	}
	pricer := newPricer(&study.Study{}, p.Run)
	doubted := []structures.Check{structures.Check{Name: "displacement", Scenario: "a"}.Unassessed("repeat the analysis")}
	if loss, days := pricer.avoided(costing(9), costing(2), doubted); loss != nil || days != nil {
		t.Errorf("a fall to a lower bound avoids %g", *loss)
	}
	harm, _ := pricer.avoided(costing(9), costing(12), doubted)
	near(t, "a rise", *harm, -3, 0)
	gain, _ := pricer.avoided(costing(9), costing(2), nil)
	near(t, "a fall", *gain, 7, 0)
}
