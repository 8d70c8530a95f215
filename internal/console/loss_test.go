package console

import (
	"strings"
	"testing"

	"github.com/portrisk/portrisk/internal/assess/loss"
)

func says(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

func TestLossSaysWhatIsNotKnown(t *testing.T) {
	var out strings.Builder
	known := loss.Total{Loss: new(1234567.4), Downtime: new(0.5)}
	err := Loss(&out, &loss.Report{
		Currency: "IRR", Total: known, Incomplete: 1, Hazards: map[string]*loss.Total{"tsunami": &known, "earthquake": {}},
		Assets:  []loss.AssetLoss{{Asset: "Q4", Status: "not_assessed"}, {Asset: "Q1", Total: known, Status: "partial"}},
		Missing: []loss.Gap{{Asset: "Q4", Reasons: []string{"no section"}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	says(t, out.String(), "1,234,567 IRR", "by earthquake: not known", "1 of the 2 assets", "Q4 not known no section")
}

func TestAPlanMarksAssumedCosts(t *testing.T) {
	var out strings.Builder
	catalogue := loss.Catalogue{Life: 10, Curve: []loss.CurvePoint{{Budget: 900}}, Options: []loss.Option{
		{Asset: "Q1", Option: "berm", Size: 4, SizeUnit: "m", Cost: new(900.0), CostBasis: "share_of_value", LossAvoided: new(180.0)},
		{Asset: "Q2", Option: "berm"},
	}}
	if err := Plan(&out, catalogue.Plan(new(1000.0), false)); err != nil {
		t.Fatal(err)
	}
	says(t, out.String(), "spends 900", "saves 2 in repairs", "Q1 berm, 4 m 900* 180", "an assumed share", "unit_costs: Q2")
}
