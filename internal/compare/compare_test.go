package compare

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

func quay(id string, risk structures.Risk, ratio, depth float64) result.Asset {
	return result.Asset{
		ID: id, Name: "Quay", Kind: "quay", Section: "wall-" + id, Risk: risk,
		Tsunami: map[string]result.Flow{"design": {Depth: &depth}},
		Checks:  []structures.Check{structures.Check{Name: "sliding", Scenario: "static"}.Compare(ratio, 1)},
	}
}

func port(id int64, surcharge string, assets ...result.Asset) *result.Run {
	return &result.Run{Summary: result.Summary{Study: "port", ID: id}, Assets: assets, Inputs: result.Inputs{
		Study: json.RawMessage(`{"sections": {"wall-Q3": {"surcharge_kpa": ` + surcharge + `}}}`),
		Files: []result.File{{Name: "study.yaml", SHA256: surcharge}, {Name: "terrain.tif", SHA256: "same"}},
	}}
}

func TestWhatChangedForWhichAsset(t *testing.T) {
	before := port(1, "10", quay("Q1", "low", 0.5, 2), quay("Q2", "low", 0.5, 0), quay("Q3", "moderate", 0.9999, 2), quay("Q4", "low", 0.5, 2))
	after := port(2, "10.01", quay("Q1", "low", 0.5001, 2.001), quay("Q2", "low", 0.5, 0.001), quay("Q3", "severe", 1.0001, 2), quay("Q5", "unknown", 0.5, 2))
	var text strings.Builder
	if err := Runs(before, after).Print(&text); err != nil {
		t.Fatal(err)
	}
	const want = `port, from run 1 to run 2. Assets that differ: 4 of 5.
		Inputs
			sections.wall-Q3.surcharge_kpa 10 → 10.01
			files.study.yaml changed
		Q3 "Quay": risk moderate → severe
			sections.wall-Q3.surcharge_kpa 10 → 10.01
			sliding, static pass (1.000) → fail (1.000)
		Q5 "Quay": added, with risk unknown
		Q4 "Quay": removed, with risk low
		Q2 "Quay": risk stays low
			tsunami.design.depth_m 0 → 0.001`
	if strings.Join(strings.Fields(text.String()), " ") != strings.Join(strings.Fields(want), " ") {
		t.Errorf("got\n%s", &text)
	}
	if c := Runs(after, after); len(c.Inputs)+len(c.Assets) != 0 || c.Unchanged != 4 {
		t.Errorf("a run differs from itself: %+v", c)
	}
}

func TestACheckThatGoesOrLosesItsVerdictIsAChange(t *testing.T) {
	sliding, bearing := structures.Check{Name: "sliding"}, structures.Check{Name: "bearing"}
	got := checkChanges([]structures.Check{sliding.Compare(1, 2), bearing.Compare(1, 2)}, []structures.Check{sliding.Unassessed("no data")})
	if len(got) != 2 || got[0].After.Status != structures.NotAssessed || got[1].Name != "bearing" || got[1].After != nil {
		t.Errorf("got %+v", got)
	}
}
