package flood

import (
	"fmt"
	"math"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// velocityShare is the least part of the energy grade line's velocity that a simulation may give (§2-1-4).
func velocityShare(t study.Tsunami) float32 {
	if t.Urban != nil && !*t.Urban {
		return 0.75
	}
	return 0.9
}

// shortfall returns a warning if, on the land where both have a depth, the energy grade line floods over twice
// as much as the model that overrides it, or over twice as deep. Otherwise it returns "".
func shortfall(line, model *geo.Grid, sea []bool) string {
	const times, noticed = 2, 0.5 // the latter in m
	var wet, deepest [2]float64
	for k, h := range model.Values {
		if sea[k] || raster.Missing(h+line.Values[k]) {
			continue
		}
		for by, depth := range [2]float32{line.Values[k], h} {
			if depth > 0 {
				wet[by], deepest[by] = wet[by]+1, max(deepest[by], float64(depth))
			}
		}
	}
	if deepest[0] < noticed || wet[0] <= times*wet[1] && deepest[0] <= times*deepest[1] {
		return ""
	}
	hectares := model.DX * model.DY / 1e4
	return fmt.Sprintf("the energy grade line floods %.1f ha, up to %.1f m deep, but the model, whose depths govern, only %.1f ha, up to %.1f m; check its source, or give the run-up a scenario of its own",
		wet[0]*hectares, deepest[0], wet[1]*hectares, deepest[1])
}

// combine joins a simulation with the energy grade line as Code 859 §2-1-4 says: the depth is the
// simulation's, and on land the velocity is at least a share of the line's. Where the simulation has no
// result, the line's stands, but only as a lower bound if the simulation's is one. Where it has no
// velocity, the code's upper limit for its depth stands in. line may be nil.
func combine(line, simulated water.Fields, share float32) water.Fields {
	depth := simulated[result.Depth]
	modelled := shapeOf(depth).Mask(func(k int) bool { return !raster.Missing(depth.Values[k]) })
	out := water.Fields{result.Simulated: flags(depth.Frame, modelled)}
	for quantity, grid := range line {
		out[quantity] = &geo.Grid{Frame: grid.Frame, Values: slices.Clone(grid.Values)}
	}
	for quantity, grid := range simulated {
		if out[quantity] == nil {
			out[quantity] = geo.NewGrid(depth.Frame, math.NaN())
		}
		for k, v := range grid.Values {
			if modelled[k] && quantity != result.Simulated {
				out[quantity].Values[k] = v
			}
		}
	}
	if line == nil {
		return out
	}
	velocity := out[result.Velocity].Values
	for k, h := range depth.Values {
		if !modelled[k] {
			continue
		}
		atSea, lineWet := line[result.Screening].Values[k] > 0, line[result.Depth].Values[k] > 0
		own := simulated[result.Velocity] != nil && !raster.Missing(velocity[k])
		switch least := line[result.Velocity].Values[k]; {
		case h == 0:
			velocity[k] = 0
		case !own && lineWet:
			velocity[k] = max(least, float32(tsunami.DesignVelocity(math.Inf(1), float64(h))))
		case !own:
			velocity[k] = raster.NoData
		case lineWet && !atSea:
			velocity[k] = max(velocity[k], share*least)
		}
		if own || h == 0 {
			out[result.Screening].Values[k] = 0
		}
		if simulated[result.LowerBound] == nil {
			out[result.LowerBound].Values[k] = 0
		}
		if simulated[result.MomentumFlux] == nil {
			out[result.MomentumFlux].Values[k] = h * velocity[k] * velocity[k]
		}
	}
	if simulated[result.LowerBound] != nil {
		out.Withhold(func(k int) bool { return !modelled[k] && !(line[result.Depth].Values[k] > 0) })
	}
	out[result.EnergyLineDepth] = line[result.Depth]
	return out
}
