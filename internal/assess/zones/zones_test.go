package zones_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/planar"
	"github.com/twpayne/go-geos"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/zones"
	"github.com/portrisk/portrisk/internal/result"
)

func TestEveryCellLiesInTheOneValidZoneOfItsClass(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		run := &result.Run{Summary: result.Summary{Projection: geo.Projection{Lon: 179.9995, Lat: 50}}}
		grid := geo.NewGrid(geo.Frame{DX: 10, DY: 10, NX: 14, NY: 11}, 0)
		for k := range grid.Values {
			grid.Values[k] = []float32{-1, 0, 0.5, 1, 1.5, 2, 2.5, float32(math.NaN())}[r.IntN(8)]
		}
		known := zones.Outline(run, grid.Frame, func(k int) bool { return !math.IsNaN(float64(grid.Values[k])) })
		if err := zones.AddWithin(run, result.Layer{Name: "noise", Breaks: []float64{0, 1, 2}}, "s", grid, known); err != nil {
			t.Fatal(err)
		}
		for _, f := range run.Features {
			if g, err := geos.NewGeomFromWKB(wkb.MustMarshal(f.Geometry)); err != nil || !g.IsValid() {
				t.Fatalf("a zone is not valid: %v", err)
			}
		}
		for k, v := range grid.Values {
			var classes []int
			for _, f := range run.Features {
				if planar.PolygonContains(f.Geometry.(orb.Polygon), run.Projection.Inverse(grid.Centre(k%grid.NX, k/grid.NX))) {
					classes = append(classes, f.Properties["class"].(int))
				}
			}
			if zoned := v >= 0; zoned && (len(classes) != 1 || classes[0] != int(v)) || !zoned && len(classes) != 0 {
				t.Fatalf("cell %d of value %g lies in the classes %v", k, v, classes)
			}
		}
	}
}
