package calc

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/internal/valid"
)

// calculate runs a method on some keys, and decodes its result.
func calculate(t *testing.T, method, keys string, into any) error {
	t.Helper()
	file := filepath.Join(t.TempDir(), "input.yaml")
	if err := os.WriteFile(file, []byte(keys), 0o644); err != nil {
		t.Fatal(err)
	}
	out, err := methods[method].Run(t.Context(), file)
	if err != nil {
		return err
	}
	encoded, err := json.Marshal(out)
	if err != nil {
		t.Fatal(err)
	}
	return json.Unmarshal(encoded, into)
}

const stubbyPile = `pile: { diameter_m: 1, wall_m: 0.008, youngs_modulus_kpa: 200000000, yield_strength_kpa: 355000, free_length_m: 5, embedment_m: 4 }
head: free
positions_m: [[0, 0]]
soil: [{ model: soft_clay, thickness_m: 4, effective_unit_weight_kn_m3: 7, undrained_strength_kpa: 20 }]
`

func TestAnOverloadedPileGivesItsLastLoad(t *testing.T) {
	var out dolphinOutput
	if err := calculate(t, "dolphin", stubbyPile+"head_forces_kn: [10, 5000]", &out); err != nil {
		t.Fatal(err)
	}
	if out.Converged || len(out.Points) != 1 || out.Last.Force < 10 || out.Last.Force > 200 || !strings.Contains(out.Stopped, "did not converge") {
		t.Errorf("got %+v", out)
	}
}

func TestASlenderPilesPushoverIsNotReliable(t *testing.T) {
	var out struct {
		Class    int `json:"section_class"`
		Reliable bool
		Warnings []string
	}
	if err := calculate(t, "pushover", stubbyPile, &out); err != nil || out.Class != 4 || out.Reliable || len(out.Warnings) != 1 {
		t.Errorf("got %+v and %v", out, err)
	}
}

func TestReliabilityOfResistanceLessLoad(t *testing.T) { // β = (200 − 100) / √(30² + 40²)
	var out struct{ Beta float64 }
	if err := calculate(t, "reliability", "resistance: { mean: 200, cv: 0.15 }\nload: { mean: 100, cv: 0.4 }", &out); err != nil || math.Abs(out.Beta-2) > 1e-3 {
		t.Errorf("got %+v and %v", out, err)
	}
}

func TestPileAndReliabilityInputsAreValidated(t *testing.T) {
	const margin = "resistance: { mean: 2, cv: 0.1 }\nload: { mean: 1, cv: 0.1 }\n"
	for _, c := range []struct{ method, keys, says string }{
		{"dolphin", stubbyPile + "head_displacements_m: [0.2, 0.1]", "head_displacements_m.1"},
		{"dolphin", stubbyPile + "head_displacements_m: [0.1]\nhead_forces_kn: [1]", "keep one"},
		{"pushover", strings.Replace(stubbyPile, "yield_strength_kpa: 355000, ", "", 1), "yield_strength_kpa"},
		{"reliability", "load: { mean: 1, cv: 0.1 }", "either a section"},
		{"reliability", margin + "spreads: { lode: { cv: 0.2 } }", `did you mean "load"`},
		{"fragility", "responses: [{ intensity: 1, mean: 1, deviation: 1 }]", "limits"},
	} {
		if err := calculate(t, c.method, c.keys, new(any)); !valid.IsBadInput(err) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s gives %v, want a problem with %s", c.method, err, c.says)
		}
	}
}
