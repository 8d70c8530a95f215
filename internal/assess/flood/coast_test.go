package flood

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

// The shore at the origin has a shelf of 1 in 50 to its south, with one bad sounding in it, and deep
// water behind a ridge to its north.
func TestAProfileRunsToOpenDeepWater(t *testing.T) {
	ground := geo.NewGrid(geo.Frame{X0: -2000, Y0: -6000, DX: 50, DY: 50, NX: 80, NY: 160}, 0)
	for k := range ground.Values {
		y := ground.Centre(k%80, k/80)[1]
		ground.Values[k] = float32(min(y/50, (1000-y)/2))
	}
	i, j, _ := ground.Cell(orb.Point{0, -500})
	ground.Values[j*80+i] = -120
	grids := []*geo.Grid{ground}
	to, _, atSea := seaward(grids, deepEdge(grids), orb.Point{}, 0)
	if !atSea || math.Hypot(to[0], to[1]+5000) > 100 {
		t.Errorf("the profile ends at %v, at sea: %v; want 5 km south", to, atSea)
	}
}
