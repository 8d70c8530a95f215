package study

import (
	"strings"
	"testing"

	"github.com/portrisk/portrisk/structures"
)

func TestAnalysesMustFitTheirAssetAndEarthquake(t *testing.T) {
	moved := structures.Analysis{Displacement: new(0.4)}
	l := &loader{Study: &Study{}}
	l.Earthquakes = []Earthquake{{Name: "level-2"}}
	l.Assets = []Asset{{ID: "Q1", Kind: "quay", Section: "wall"}, {ID: "B1", Kind: "breakwater", Section: "mound"}, {ID: "Q4", Kind: "quay"}}
	l.Analyses = []Analysis{
		{"Q1", "level-2", moved}, {"Q1", "level-2", moved}, {"Q1", "level2", moved},
		{"Q9", "level-2", moved}, {"B1", "level-2", moved}, {"Q4", "level-2", moved},
	}
	l.analyses(t.Context())
	want := []string{"analyses.1: repeats", `did you mean "level-2"`, "analyses.3.asset:", "analyses.4.settlement_m:", "analyses.5.asset:"}
	if len(l.problems) != len(want) {
		t.Fatalf("got %v", l.problems)
	}
	for i, problem := range l.problems {
		if !strings.Contains(problem.String(), want[i]) {
			t.Errorf("got %q, want %q in it", problem, want[i])
		}
	}
	if found := l.Analysis("Q1", "level-2"); found == nil || *found.Displacement != 0.4 || l.Analysis("Q1", "level-1") != nil {
		t.Errorf("Q1's analysis is %+v", found)
	}
}
