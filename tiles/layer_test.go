package tiles

import (
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/mvt"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

// The oracles are orb's decoder, which tells holes by their winding, and the area of a clipped frame.
func TestAFramesAreaSurvivesClippingAndEncoding(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		corner := orb.Point{float64(rapid.IntRange(-3000, 5000).Draw(t, "x")), float64(rapid.IntRange(-3000, 5000).Draw(t, "y"))}
		outer := corner.Bound().Pad(float64(rapid.IntRange(200, 6000).Draw(t, "radius")))
		inner := outer.Pad(-100)
		frame := orb.Polygon{outer.ToRing(), inner.ToRing()}
		if rapid.Bool().Draw(t, "reversed") {
			frame[0].Reverse()
		}
		inside := func(b orb.Bound) float64 {
			return max(0, min(b.Max[0], 4160)-max(b.Min[0], -64)) * max(0, min(b.Max[1], 4160)-max(b.Min[1], -64))
		}
		w := newLayerWriter("frames", orb.Bound{Max: orb.Point{extent, extent}})
		area := 0.0
		if w.begin(frame) {
			data, _ := w.marshal()
			layers, err := mvt.Unmarshal(data)
			if err != nil {
				t.Fatal(err)
			}
			area = planar.Area(layers[0].Features[0].Geometry)
		}
		if want := inside(outer) - inside(inner); math.Abs(area-want) > 0.5 {
			t.Fatalf("the area is %g, not %g", area, want)
		}
	})
}
