package simulate

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/assess/zones"
)

// A wall is one line of a tsunami barrier of the inventory.
type wall struct {
	id    string
	index int          // in the setup's barriers
	line  orb.Geometry // on the study's projection
	crest float64
}

// withoutLowWalls returns the setup less the barriers that do not clear 1.3 times the water beside them,
// which Code 859 §6-2 gives no credit, and whether there are any.
func (s *Site) withoutLowWalls(elevation *geo.Grid, seaLevel float64) (setup, bool) {
	const beside = 50 // m
	reach := max(int(beside/elevation.DX), 2)
	bare := s.setup
	bare.Barriers = slices.Clone(bare.Barriers)
	for _, w := range slices.Backward(s.walls) {
		water := math.Inf(-1)
		zones.Visit(w.line, elevation.DX*float64(reach), func(p orb.Point) {
			i, j, _ := elevation.Cell(p)
			for y := j - reach; y <= j+reach; y++ {
				for x := i - reach; x <= i+reach; x++ {
					if z := elevation.At(x, y); z > water {
						water = z
					}
				}
			}
		})
		if water > seaLevel && w.crest < tsunami.RefugeElevation(water, seaLevel) {
			bare.Barriers = slices.Delete(bare.Barriers, w.index, w.index+1)
			s.warnf("the barrier %s does not clear 1.3 times the water's elevation, so the result is the worse of that with it and without it", w.id)
		}
	}
	return bare, len(bare.Barriers) < len(s.setup.Barriers)
}
