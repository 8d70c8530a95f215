package structures

import (
	"math"
	"slices"
	"testing"
)

func TestCompareNeverPassesWhatItCannotJudge(t *testing.T) {
	for _, c := range []struct {
		demand, capacity float64
		want             Status
	}{
		{1, 1, Pass}, {1.001, 1, Fail}, {1, 0, Fail}, {-1, -2, Fail}, {1, 1e-320, Fail},
		{math.NaN(), 1, NotAssessed}, {1, math.NaN(), NotAssessed}, {1, math.Inf(1), NotAssessed},
	} {
		if got := (Check{}).Compare(c.demand, c.capacity); got.Status != c.want {
			t.Errorf("%g against %g is %s, want %s", c.demand, c.capacity, got.Status, c.want)
		}
	}
}

func TestClassifyFollowsItsRuleInAnyOrder(t *testing.T) {
	at := func(name string, ratio float64) Check { return Check{Name: name, Scenario: "quake"}.Compare(ratio, 1) }
	gap := Check{Name: "gap"}.Unassessed("no data")
	aside := Check{Name: "aside", Optional: true}.Unassessed("no data")
	for name, c := range map[string]struct {
		checks    []Check
		flooded   bool
		want      Risk
		governing string
	}{
		"no checks":           {nil, false, Unknown, ""},
		"only optional":       {[]Check{aside}, false, Unknown, ""},
		"never closed":        {[]Check{at("a", 0.1), {Name: "open"}}, false, Unknown, "open"},
		"wide margin":         {[]Check{at("a", 0.2), at("b", 0.7), aside}, false, Low, "b"},
		"flooded":             {[]Check{at("a", 0.2)}, true, Moderate, "a"},
		"narrow margin":       {[]Check{at("a", 0.2), at("b", 0.8)}, false, Moderate, "b"},
		"gap over pass":       {[]Check{at("a", 0.99), gap}, true, Unknown, "gap"},
		"fail over gap":       {[]Check{at("a", 1.1), at("b", 3), gap}, false, High, "b"},
		"fail with no ratio":  {[]Check{at("a", 9), Check{Name: "wedge"}.Failed("none stands")}, false, High, "wedge"},
		"code over screening": {[]Check{at("a", 1.1), Check{Name: "b", Screening: true}.Compare(3, 1)}, false, High, "a"},
		"static":              {[]Check{at("a", 3), Check{Name: "rest", Scenario: Static}.Compare(1.1, 1)}, false, Severe, "rest"},
		"collapse":            {[]Check{at("a", 3), Check{Name: "lost", Collapse: true}.Compare(2, 1)}, false, Severe, "lost"},
	} {
		for range 2 {
			got, governing := Classify(c.checks, c.flooded)
			if governing == nil {
				governing = &Check{}
			}
			if got != c.want || governing.Name != c.governing {
				t.Errorf("%s: %s by %q, want %s by %q", name, got, governing.Name, c.want, c.governing)
			}
			slices.Reverse(c.checks)
		}
	}
}
