package simulate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/shelter"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// imported returns another model's rasters by quantity. At sea its depths may be measured from the
// still water or from the bed.
func imported(s *study.Study, t study.Tsunami, in *study.Imported, warnf func(string, ...any)) water.Fields {
	frame, level := s.Ground.Frame, float32(t.SeaLevel())
	f := water.Fields{result.Depth: geo.NewGrid(frame, math.NaN()), result.Elevation: geo.NewGrid(frame, math.NaN())}
	given := map[string]*geo.Grid{result.Velocity: in.VelocityGrid, result.Arrival: believedArrivals(in, warnf)}
	for quantity, grid := range given {
		if grid != nil {
			f[quantity] = geo.NewGrid(frame, math.NaN())
		}
	}
	if !slices.ContainsFunc(in.DepthGrid.Values, func(h float32) bool { return h > 0 }) {
		warnf("the imported depths have no water anywhere in the area, so they give no result; check the file, its band and its crs, and keep the sea in it")
		return f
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
	withholdHoles(s, f, sea, warnf)
	warnOfImport(s, t, float64(unknown)/float64(land), still, warnf)
	return f
}

// believedArrivals returns the imported arrivals without the numbers that stand for a blank: a day or more,
// and beyond an hour, a stored number that is all nines or the greatest of its integer type.
func believedArrivals(in *study.Imported, warnf func(string, ...any)) *geo.Grid {
	const hour, day = 3600, 86400
	if in.ArrivalGrid == nil {
		return nil
	}
	markers := []float64{99, 255, 999, 9999, 32767, 65535, 99999}
	scale := 1.0
	if in.Arrival != nil && in.Arrival.Scale != nil {
		scale = *in.Arrival.Scale
	}
	g, blanks := &geo.Grid{Frame: in.ArrivalGrid.Frame, Values: slices.Clone(in.ArrivalGrid.Values)}, 0
	for k, t := range g.Values {
		if t >= day || t > hour && slices.ContainsFunc(markers, func(m float64) bool { return math.Abs(float64(t)-m*scale) < 0.01 }) {
			if g.Values[k] = raster.NoData; in.DepthGrid.Values[k] > 0 {
				blanks++
			}
		}
	}
	if blanks > 0 {
		warnf("the imported arrival is a day or more, or a marker such as 9999, in %d flooded cells, where it is taken as not known", blanks)
	}
	return g
}

// warnOfImport takes the share of the land with no depth, and the number of flooded cells with no speed.
func warnOfImport(s *study.Study, t study.Tsunami, unknown float64, still int, warnf func(string, ...any)) {
	if unknown > 0 {
		warnf("the imported depths leave out %.2g %% of the land, which is not taken for dry; if gaps within the raster are dry, add no_data_is_dry: true", 100*unknown)
	}
	if cell := t.Import.DepthCell; cell > 2.5*s.Ground.DX {
		warnf("the imported depths have cells of %.0f m, far coarser than the study's %.0f m, and may miss the flood's edge and its peaks; import a finer run for a design", cell, s.Ground.DX)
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

// doubtShelter withholds what an import may owe to a work that is not known to stand, since the other model
// cannot be run without it.
func doubtShelter(ctx context.Context, s *study.Study, t study.Tsunami, run *result.Run, f water.Fields, join func(water.Fields) water.Fields) error {
	if t.Import.Unsheltered {
		return nil
	}
	works, flow := shelter.OfImport(s), f
	if join != nil {
		flow = join(f)
	}
	lost, err := works.Judge(ctx, run, flow, t.SeaLevel(), nil)
	if len(lost) == 0 {
		return err
	}
	for _, loss := range lost {
		run.Warnf("tsunami %s: %s, so the imported depths are lower bounds, and low ground that they leave dry is not assessed; import a run without it, and add unsheltered: true",
			t.Name, works.Describe(loss))
	}
	works.Lost(lost).Doubt(f, t.SeaLevel())
	return nil
}

// reachesBed reports whether a raster's depths at sea are measured from the bed: they then exceed the
// still water's nearly everywhere, and grow with it.
func reachesBed(depths, ground *geo.Grid, sea []bool, level float32) bool {
	var still, given []float64
	var short int
	for k, h := range depths.Values {
		if calm := level - ground.Values[k]; sea[k] && h > 0 && calm > 1 {
			if still, given = append(still, float64(calm)), append(given, float64(h)); h < calm {
				short++
			}
		}
	}
	_, slope := stat.LinearRegression(still, given, nil, false)
	return short < len(still)/10 && slope > 0.5
}
