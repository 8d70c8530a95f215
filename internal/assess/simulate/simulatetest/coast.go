// Package simulatetest writes invented coasts for the tests of simulations.
package simulatetest

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
)

// Origin lies on the shore of every coast.
var Origin = geo.Projection{Lon: 60, Lat: 25}

// Grid returns an ESRI ASCII grid in degrees that reaches some metres each way from the origin.
func Grid(reach, cell float64, value func(orb.Point) float64) string {
	step := cell / 111_195
	n := 2 * int(math.Ceil(reach/cell))
	west, south := Origin.Lon-step*float64(n/2), Origin.Lat-step*float64(n/2)
	text := fmt.Appendf(nil, "ncols %d\nnrows %d\nxllcorner %.9f\nyllcorner %.9f\ncellsize %.12f\nNODATA_value -9999\n", n, n, west, south, step)
	for j := n - 1; j >= 0; j-- {
		for i := range n {
			text = fmt.Appendf(text, "%.3f ", value(Origin.Forward(orb.Point{west + (float64(i)+0.5)*step, south + (float64(j)+0.5)*step})))
		}
		text = append(text, '\n')
	}
	return string(text)
}

// Beach returns a plane of slope 1:50 whose sea lies towards a bearing, and is level below a depth.
func Beach(seaward, depth float64) func(orb.Point) float64 {
	east, north := math.Sincos(seaward * math.Pi / 180)
	return func(p orb.Point) float64 { return max(-(p[0]*east+p[1]*north)/50, -depth) }
}

// Load writes a study of a wide grid and a fine one 1.6 km across, with more keys and files, and loads it.
func Load(tb testing.TB, height func(orb.Point) float64, reach float64, keys string, files map[string]string) (*study.Study, error) {
	tb.Helper()
	dir := tb.TempDir()
	all := map[string]string{
		"wide.asc": Grid(reach, reach/50, height), "fine.asc": Grid(800, 20, height),
		"study.yaml": "name: coast\nsea_level_m: 0\nterrain:\n  - {file: wide.asc, crs: EPSG:4326}\n  - {file: fine.asc, crs: EPSG:4326}\n" + keys,
	}
	for _, set := range []map[string]string{all, files} {
		for name, text := range set {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
				tb.Fatal(err)
			}
		}
	}
	return study.Load(tb.Context(), filepath.Join(dir, "study.yaml"))
}
