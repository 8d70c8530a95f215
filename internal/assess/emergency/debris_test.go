package emergency

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

func TestLandwardIsTheNormalOfAStraightShore(t *testing.T) {
	ground := geo.NewGrid(geo.Frame{X0: -1500, Y0: -1500, DX: 20, DY: 20, NX: 150, NY: 150}, 5)
	if _, ok := landward(ground, 0, orb.Point{}); ok {
		t.Error("land with no sea has a landward direction")
	}
	for _, want := range []float64{0, 37, -120} {
		sin, cos := math.Sincos(want * math.Pi / 180)
		for k := range ground.Values {
			p := ground.Centre(k%ground.NX, k/ground.NX)
			ground.Values[k] = float32((p[0]*sin + p[1]*cos) / 100)
		}
		if got, ok := landward(ground, 0, orb.Point{100, -200}); !ok || math.Abs(got-want) > 2 {
			t.Errorf("got %.1f°, %v; want %g°", got, ok, want)
		}
	}
}
