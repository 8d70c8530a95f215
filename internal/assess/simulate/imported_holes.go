package simulate

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/shelter"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/assess/zones"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// withholdHoles takes back the dry patches that a model with solid buildings leaves in a flood: those that
// lie well below the lowest water around them, with no rim or work to keep it out.
func withholdHoles(s *study.Study, f water.Fields, sea []bool, warnf func(string, ...any)) {
	const wellBelow = 1 // m
	shape, ground, depth := raster.Shape{NX: s.Ground.NX, NY: s.Ground.NY}, s.Ground.Values, f[result.Depth].Values
	patches, count := shape.Regions(shape.Mask(func(k int) bool { return !sea[k] && !(depth[k] > 0) }))
	levels, shore := make([]float64, count+1), make([]bool, len(depth))
	for patch := range levels {
		levels[patch] = math.Inf(1)
	}
	for k, patch := range patches {
		if patch == 0 {
			continue
		}
		if shape.OnEdge(k) { // the flood does not enclose it
			levels[patch] = math.Inf(-1)
		}
		for n := range shape.Around(k) {
			if depth[n] > 0 {
				shore[k], levels[patch] = true, min(levels[patch], float64(f[result.Elevation].Values[n]))
			}
		}
	}
	under := func(k int) float64 { return levels[patches[k]] - float64(ground[k]) }
	walls := besideWorks(s, shape)
	low := shape.Mask(func(k int) bool { return patches[k] > 0 && under(k) > 0 && !walls[k] })
	open := shape.Connected(low, func(k int) bool { return shore[k] })
	holes := 0
	for k, hole := range shape.Connected(open, func(k int) bool { return under(k) > wellBelow }) {
		if hole && depth[k] == 0 {
			holes++
			for _, grid := range f {
				grid.Values[k] = raster.NoData
			}
		}
	}
	if holes > 0 {
		warnf("the imported flood encloses %d dry cells that lie well below its water, which are not taken for dry; fill the holes that the model's buildings leave, or list the barrier that keeps the water out", holes)
	}
}

// besideWorks marks the cells that a breakwater or barrier crosses, and those that touch them.
func besideWorks(s *study.Study, shape raster.Shape) []bool {
	walls := make([]bool, len(s.Ground.Values))
	for _, w := range shelter.OfImport(s) {
		for _, line := range w.Lines {
			zones.Visit(s.Projection.ToMetres(line), s.Ground.DX/2, func(p orb.Point) {
				if i, j, ok := s.Ground.Cell(p); ok {
					walls[j*shape.NX+i] = true
					for n := range shape.Around(j*shape.NX + i) {
						walls[n] = true
					}
				}
			})
		}
	}
	return walls
}
