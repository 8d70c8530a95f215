package simulate

import (
	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// LeastDepth is the depth below which ground counts as dry. A place in the water has at least this,
// so that it keeps its currents.
const LeastDepth = 0.01

// fields returns an outcome on the study's ground, by quantity.
func (s *Site) fields(o outcome, seaLevel float64) map[string]*geo.Grid {
	ground := s.study.Ground
	places := make([]orb.Point, len(ground.Values))
	for k := range places {
		places[k] = centre(ground.Frame, k)
	}
	t, depth := s.Transfer(places), geo.NewGrid(ground.Frame, 0)
	f := map[string]*geo.Grid{result.Depth: depth}
	for quantity, grid := range map[string]*jobs.Grid{
		result.Elevation: o.Elevation, result.Trough: o.Trough, result.Arrival: o.Arrival, result.Velocity: o.Speed, result.MomentumFlux: o.MomentumFlux,
	} {
		f[quantity] = &geo.Grid{Frame: ground.Frame, Values: t.carry(grid.Values, o.Elevation.Values)}
	}
	for k, sea := range ground.Sea(seaLevel) {
		level, z := f[result.Elevation].Values[k], ground.Values[k]
		var none float32
		switch {
		case sea && !raster.Missing(level):
			depth.Values[k] = max(level-float32(seaLevel), LeastDepth)
			continue
		case level > z+LeastDepth:
			depth.Values[k], f[result.Trough].Values[k] = level-z, raster.NoData
			continue
		case sea || raster.Missing(z): // a creek too narrow for the model has no result
			none = raster.NoData
		}
		for _, grid := range f {
			grid.Values[k] = raster.NoData
		}
		depth.Values[k], f[result.Velocity].Values[k], f[result.MomentumFlux].Values[k] = none, none, none
	}
	return f
}

// withhold takes back what an unfinished simulation cannot vouch for. If the wave has not come, that is
// all; if it is still rising, the dry ground, and the rest is a lower bound.
func withhold(f map[string]*geo.Grid, all bool) {
	depth := f[result.Depth]
	f[result.LowerBound] = geo.NewGrid(depth.Frame, 1)
	for k, h := range depth.Values {
		if all || !(h > 0) {
			for _, grid := range f {
				grid.Values[k] = raster.NoData
			}
		}
	}
}
