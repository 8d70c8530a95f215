package calc

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/slope"
)

// With its thrust and its inertia, the block slides under the kh of 0.246 that OCDI 2002 gives for 0.4 g.
func TestAnEarthquakeWithNoCoefficientTakesItFromThePGA(t *testing.T) {
	const wall = `base_elevation_m: 0
blocks: [{ height_m: 6, width_m: 3 }]
backfill: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20, friction_deg: 30 }
sea_level_m: 0
residual_water_level_m: 0
surcharge_kpa: 0
grade: S2
`
	var out struct{ Checks []structures.Check }
	if err := calculate(t, "quay", wall+"earthquakes: [{ scenario: one, level: 1, surface_pga_g: 0.4 }]", &out); err != nil {
		t.Fatal(err)
	}
	statuses := map[string]structures.Status{}
	for _, c := range out.Checks {
		statuses[c.Name+" "+c.Scenario] = c.Status
	}
	if statuses["sliding static"] != structures.Pass || statuses["sliding one"] != structures.Fail {
		t.Errorf("got %v", statuses)
	}
	if err := calculate(t, "quay", wall+"earthquakes: [{ scenario: one, level: 1 }]", &out); err == nil || !strings.Contains(err.Error(), "has no shaking") {
		t.Errorf("an earthquake with no shaking gives %v", err)
	}
}

// The referees of ACADS 3a give 1.26, where the best circle has 1.51.
func TestSlopeFindsAWeakSeam(t *testing.T) {
	var out struct{ Bishop, Spencer slope.Slip }
	if err := calculate(t, "slope", `base_m: 20
layers:
  - { top: [[20, 27.75], [43, 27.75], [67.5, 40], [84, 40]], cohesion_kpa: 28.5, friction_deg: 20, unit_weight_kn_m3: 18.84 }
  - { top: [[20, 27], [84, 27]], friction_deg: 10, unit_weight_kn_m3: 18.84 }
  - { top: [[20, 26.5], [84, 26.5]], cohesion_kpa: 28.5, friction_deg: 20, unit_weight_kn_m3: 18.84 }
`, &out); err != nil {
		t.Fatal(err)
	}
	if got := out.Spencer.FactorOfSafety; got < 1.21 || got > 1.26 || len(out.Spencer.Points) < 4 || out.Bishop.FactorOfSafety < 1.5 {
		t.Errorf("got %+v", out)
	}
}

// Three records of a crustal earthquake's length say nothing of a megathrust, so they cannot lower its movement.
func TestShortRecordsDoNotSpeakForAGreatEarthquake(t *testing.T) {
	keys := `base_m: -20
sea_level_m: 0
least_slip_depth_m: 2
layers: [{ top: [[-60, -8], [-26, -8], [-4, 3], [4, 3], [26, -8], [60, -8]], friction_deg: 42, unit_weight_kn_m3: 20 }]
grade: B
earthquakes: [{ scenario: great, level: 2, surface_pga_g: 0.4, magnitude: 9.2, source: subduction }]
`
	settlement := func() float64 {
		var out struct{ Damage []structures.Damage }
		if err := calculate(t, "breakwater", keys, &out); err != nil {
			t.Fatal(err)
		}
		return *out.Damage[0].Settlement
	}
	without := settlement()
	keys += "records:\n"
	for seed := range uint64(3) {
		file := filepath.Join(t.TempDir(), "record.txt")
		column := strings.Join(strings.Fields(strings.Trim(fmt.Sprint(seismic.Synthetic(seed, 1024, 6).Acceleration), "[]")), "\n")
		if err := os.WriteFile(file, []byte(column), 0o644); err != nil {
			t.Fatal(err)
		}
		keys += fmt.Sprintf("  - { file: %q, dt_s: 0.02, unit: g }\n", file)
	}
	if with := settlement(); with < without {
		t.Errorf("the records lower the settlement from %.2f m to %.2f m", without, with)
	}
}

// A vertical cut in clay stands to γH/c = 3.83 by Taylor's circle, and to 2 once it cracks (Drucker and Prager).
func TestASlopeIsAlsoGivenWithItsCrack(t *testing.T) {
	var out struct {
		Spencer slope.Slip
		Cracked slope.Slip `json:"spencer_with_crack"`
	}
	if err := calculate(t, "slope", `base_m: -10
layers: [{ top: [[0, 0], [20, 0], [20.01, 5], [45, 5]], cohesion_kpa: 50, unit_weight_kn_m3: 20 }]`, &out); err != nil {
		t.Fatal(err)
	}
	if whole, cracked := out.Spencer.FactorOfSafety, out.Cracked.FactorOfSafety; math.Abs(whole/1.915-1) > 0.1 || math.Abs(cracked-1) > 0.1 {
		t.Errorf("the factor is %g, and %g with a crack", whole, cracked)
	}
}
