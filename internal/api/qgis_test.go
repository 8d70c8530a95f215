package api

import (
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store/storetest"
)

// The oracle is the invented harbour: flooded from x = 0 to 500 m, with a failing quay at the origin.
// Dry land has the style's background.
func TestQGISDrawsTheTilesAndReadsTheFeatures(t *testing.T) {
	file := os.Getenv("PORTRISK_QGIS_PICTURE")
	if file == "" {
		t.Skip("skipped: 'make qgis' runs this, with Debian's python3-qgis")
	}
	harbour := storetest.Harbour("port", 60, 25)
	s := newSite(t, Options{}, harbour)
	from, to := harbour.Projection.Inverse(orb.Point{-900, -900}), harbour.Projection.Inverse(orb.Point{900, 900})
	cmd := exec.Command("/usr/bin/python3", strings.Fields(fmt.Sprintln("testdata/qgis_draw.py", s.url, "port", from[0], from[1], to[0], to[1]))...)
	cmd.Args, cmd.Env = append(cmd.Args, file), append(os.Environ(), "QT_QPA_PLATFORM=offscreen", "HOME="+t.TempDir())
	out, err := cmd.CombinedOutput()
	if err != nil || !strings.Contains(string(out), "[('B1', 'low'), ('D1', 'unknown'), ('Q1', 'high')]") {
		t.Fatalf("%v: %s", err, out)
	}
	encoded, err := os.Open(file)
	s.must(err)
	defer encoded.Close()
	picture, err := png.Decode(encoded)
	s.must(err)
	redOverBlue := func(x, y int) int { // at metres from the origin
		red, _, blue, _ := picture.At(300+x/3, 300-y/3).RGBA()
		return int(red>>8) - int(blue>>8)
	}
	if deep, shallow, dry, quay := redOverBlue(150, 400), redOverBlue(400, 400), redOverBlue(700, 400), redOverBlue(-50, 0); deep >= shallow || shallow >= 0 || dry != 0xf4-0xea || quay < 100 {
		t.Errorf("red less blue is %d in deep water, %d in shallow, %d on dry land and %d on the quay", deep, shallow, dry, quay)
	}
}
