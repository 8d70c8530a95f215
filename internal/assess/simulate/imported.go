package simulate

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// imported returns another model's rasters by quantity. At sea its depths may be measured from the
// still water or from the bed.
func imported(s *study.Study, t study.Tsunami, in *study.Imported, warnf func(string, ...any)) map[string]*geo.Grid {
	frame, level := s.Ground.Frame, float32(t.SeaLevel())
	f := map[string]*geo.Grid{result.Depth: geo.NewGrid(frame, math.NaN()), result.Elevation: geo.NewGrid(frame, math.NaN())}
	given := map[string]*geo.Grid{result.Velocity: in.VelocityGrid, result.Arrival: in.ArrivalGrid}
	for quantity, grid := range given {
		if grid != nil {
			f[quantity] = geo.NewGrid(frame, math.NaN())
		}
	}
	sea := s.Ground.Sea(t.SeaLevel())
	toBed, land, unknown, still := reachesBed(in.DepthGrid, s.Ground, sea, level), 0, 0, 0
	for k, h := range in.DepthGrid.Values {
		z := s.Ground.Values[k]
		if sea[k] && toBed && h > 0 {
			h = max(h+z-level, LeastDepth)
		}
		if !sea[k] {
			land++
		}
		// No model leaves the sea dry, so a zero there is a mask.
		if raster.Missing(h+z) || sea[k] && h == 0 {
			if !sea[k] {
				unknown++
			}
			continue
		}
		if f[result.Depth].Values[k] = h; h == 0 {
			if f[result.Velocity] != nil {
				f[result.Velocity].Values[k] = 0
			}
			continue
		}
		if f[result.Elevation].Values[k] = z + h; sea[k] {
			f[result.Elevation].Values[k] = level + h
		}
		for quantity, grid := range given {
			if grid != nil {
				f[quantity].Values[k] = grid.Values[k]
			}
		}
		if in.VelocityGrid != nil && in.VelocityGrid.Values[k] <= 0 { // water that came had a speed, so this is a mask too
			f[result.Velocity].Values[k], still = raster.NoData, still+1
		}
	}
	warnOfImport(s, t, float64(unknown)/float64(land), still, warnf)
	return f
}

// warnOfImport takes the share of the land with no depth, and the number of flooded cells with no speed.
func warnOfImport(s *study.Study, t study.Tsunami, unknown float64, still int, warnf func(string, ...any)) {
	if unknown > 0 {
		warnf("the imported depths leave out %.2g %% of the land, which is not taken for dry; if gaps within the raster are dry, add no_data_is_dry: true", 100*unknown)
	}
	if still > 0 {
		warnf("the imported velocity is 0 in %d flooded cells, where it is taken as not known", still)
	}
	if t.SeaLevel() != s.SeaLevel {
		warnf("the sea-level rise is not added to imported depths; the other model must have included it")
	}
	if t.Import.VelocityGrid == nil && !t.HasRunup() {
		warnf("the import has no velocity_m_s, so no loads can be assessed; add it, or a run-up for the energy grade line")
	}
}

// reachesBed reports whether a raster's depths at sea are measured from the bed: they then exceed the
// still water's nearly everywhere, and grow with it.
func reachesBed(depths, ground *geo.Grid, sea []bool, level float32) bool {
	var still, given []float64
	var short int
	for k, h := range depths.Values {
		if water := level - ground.Values[k]; sea[k] && h > 0 && water > 1 {
			if still, given = append(still, float64(water)), append(given, float64(h)); h < water {
				short++
			}
		}
	}
	_, slope := stat.LinearRegression(still, given, nil, false)
	return short < len(still)/10 && slope > 0.5
}
