package emergency

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// A rareFlood is the probabilistic tsunami, which every named one's destinations must also outlast: those
// who set out do not know which wave is coming. A nil one reaches nothing.
type rareFlood struct {
	scenario result.Scenario
	depth    []float32
	margin   margin
}

// rareFloodOf returns nil if the run has no probabilistic tsunami.
func rareFloodOf(ground *geo.Grid, run *result.Run) *rareFlood {
	i := slices.IndexFunc(run.Scenarios, result.Scenario.ByRate)
	if i < 0 {
		return nil
	}
	scenario := run.Scenarios[i]
	return &rareFlood{scenario, onFrame(run.Grid(scenario.Name, result.Depth), ground.Frame).Values, marginOf(ground, run, scenario)}
}

// reaches reports whether a cell is flooded, or lies below the water beside it.
func (f *rareFlood) reaches(k int) bool { return f != nil && (f.depth[k] > 0 || f.margin.submerged(k)) }

// unknown reports whether a cell is not assessed.
func (f *rareFlood) unknown(k int) bool { return f != nil && raster.Missing(f.depth[k]) }

// refugeElevation returns 1.3 times the water's elevation at a cell, or −∞ where that does not reach the ground.
func (f *rareFlood) refugeElevation(k int) float64 {
	if f == nil || !f.margin.within[k] {
		return math.Inf(-1)
	}
	return tsunami.RefugeElevation(f.margin.level(k), f.scenario.SeaLevel)
}
