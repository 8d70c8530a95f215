package structures

import "testing"

// The oracle is Code 889, tables 7-2 and 7-4, for a wall 10 m high.
func TestJudge(t *testing.T) {
	limits := DamageLimits{0.015, 0.05, 0.10}.Scaled(10)
	for _, c := range []struct {
		grade    Grade
		level    int
		response float64
		want     Risk
	}{
		{"S2", 2, 0.16, High},
		{"A", 1, 0.16, High},
		{"A", 2, 0.16, Low},
		{"A", 2, 0.6, High},
		{"B", 2, 0.6, Low},
		{"B", 2, 1.1, Severe},
		{"C", 1, 0.16, Low},
		{"C", 2, 1.1, Moderate}, // allowed, but never low
		{"S1", 3, 0.16, High},
		{"S2", 3, 0.6, Low},
		{"S2", 3, 1.1, Moderate}, // the table sets no limit, but a collapse is never low
		{"", 1, 0, Unknown},
	} {
		check := limits.Judge(Check{Scenario: "quake"}, c.response, c.grade, c.level)
		if got, _ := Classify([]Check{check}, false); got != c.want {
			t.Errorf("%g m at grade %q and Level %d: the risk is %s, want %s", c.response, c.grade, c.level, got, c.want)
		}
	}
}
