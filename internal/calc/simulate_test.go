package calc

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/internal/valid"
)

// simulateIn runs an input beside two grids in metres of a sea 10 m deep that ends at a cliff, 20 km
// east: wide.asc of 100 m cells, and fine.asc of 25 m over the cliff.
func simulateIn(t *testing.T, input string) (*simulationOutput, error) {
	t.Helper()
	grid := func(west, south, cell float64, nx, ny int) string {
		text := fmt.Appendf(nil, "ncols %d\nnrows %d\nxllcorner %g\nyllcorner %g\ncellsize %g\n", nx, ny, west, south, cell)
		for k := range nx * ny {
			text = fmt.Appendf(text, "%g\n", 10+math.Copysign(20, west+(float64(k%nx)+0.5)*cell-20000))
		}
		return string(text)
	}
	dir := t.TempDir()
	for name, text := range map[string]string{"wide.asc": grid(0, 0, 100, 220, 20), "fine.asc": grid(19500, 800, 25, 40, 16), "in.yaml": input} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	out, err := methods["simulate"].Run(t.Context(), filepath.Join(dir, "in.yaml"))
	simulated, _ := out.(*simulationOutput)
	return simulated, err
}

// Green's law takes 0.05 m at 100 m depth to 0.05 × 10^¼ at 10 m, and a cliff doubles that.
func TestSimulateNestsFilesAndEnvelopsTheDesignWave(t *testing.T) {
	out, err := simulateIn(t, `{terrain: [{file: wide.asc, crs: local}, {file: fine.asc, crs: local}], manning: 0, duration_s: 3600,
  wave: {edge: west, amplitude_m: 0.05, period_s: 900}, gauges: [[19950, 1000]]}`)
	if err != nil {
		t.Fatal(err)
	}
	want := 2 * 0.05 * math.Pow(10, 0.25)
	if math.Abs(out.Gauges[0].Max/want-1) > 0.03 || math.Abs(out.MinElevation/want+1) > 0.03 || out.MaxRunup != 0 || out.Cells <= 220*20 {
		t.Errorf("want ±%.4f m; got %.4f and %.4f on %d cells", want, out.Gauges[0].Max, out.MinElevation, out.Cells)
	}
}

func TestSimulateRefusesWhatWouldGiveNoWave(t *testing.T) {
	for want, keys := range map[string]string{
		"away from the terrain": "faults: [{top_centre: [900000, 25], top_depth_m: 5000, strike_deg: 0, dip_deg: 10, magnitude: 7}]",
		"has no sea":            "wave: {edge: east, amplitude_m: 1}",
		"holds no water":        "sea_level_m: -11",
		"in.yaml:1: gauges.0":   "gauges: [[5, -5]]",
		"either file":           "wave: {edge: west}",
	} {
		if _, err := simulateIn(t, "{terrain: [{file: wide.asc, crs: local}], duration_s: 10, "+keys+"}"); !valid.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want a problem with %q, got %v", want, err)
		}
	}
}

// The buoy DART 32412 peaked at 0.235 m after 11,760 s. The grid and the one patch are coarse.
func TestSimulateReachesABuoyOffChile(t *testing.T) {
	out, err := methods["simulate"].Run(t.Context(), testenv.Reference(t, "cases/simulate/chile-2010.json"))
	if err != nil {
		t.Fatal(err)
	}
	if g := out.(*simulationOutput).Gauges[0]; g.Max < 0.14 || g.Max > 0.3 || math.Abs(g.MaxTime/11760-1) > 0.04 {
		t.Errorf("the crest is %.3f m at %.0f s", g.Max, g.MaxTime)
	}
}
