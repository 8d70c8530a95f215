// Package zones turns a grid into the polygons of a tile layer.
package zones

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/geo/overlay"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// AddWithin declares a layer and adds smooth, valid polygons for each class between its breaks, which
// meet with no gap. A value on a break is in the class above, and one below the first is in no zone.
// The zones keep inside an outline, which strays no more than two cells from the grid's data.
func AddWithin(run *result.Run, layer result.Layer, scenario string, grid *geo.Grid, outline orb.MultiPolygon) error {
	// Values run on past the outline, so that it alone draws the edge.
	padded := &geo.Grid{Frame: grid.Frame, Values: slices.Clone(grid.Values)}
	raster.Shape{NX: grid.NX, NY: grid.NY}.Spread(padded.Values, nil, 3)
	from := func(class int) orb.MultiPolygon {
		if class == len(layer.Breaks) {
			return nil
		}
		level := layer.Breaks[class]
		return Degrees(run, padded.Above(level-1e-6*math.Abs(level)-1e-30))
	}
	run.DeclareLayer(layer, scenario)
	lower := from(0)
	for class := range layer.Breaks {
		upper := from(class + 1)
		band, err := overlay.Intersection(lower, outline)
		if err == nil {
			band, err = overlay.Difference(band, upper)
		}
		if err != nil {
			return fmt.Errorf("zoning %s: %w", layer.Name, err)
		}
		for _, polygon := range band {
			properties := map[string]any{"class": class, "min": layer.Breaks[class]}
			if class+1 < len(layer.Breaks) {
				properties["max"] = layer.Breaks[class+1]
			}
			run.AddFeatures(layer, result.Feature{Scenario: scenario, Geometry: polygon, Properties: properties})
		}
		lower = upper
	}
	return nil
}

// Outline returns smooth polygons, in degrees, that hold the centre of each cell that is in and of no other.
func Outline(run *result.Run, frame geo.Frame, in func(k int) bool) orb.MultiPolygon {
	const margin = 0.08 // keeps a lone cell visible
	mask := geo.NewGrid(frame, 0)
	for k := range mask.Values {
		if in(k) {
			mask.Values[k] = 1
		}
	}
	for k, share := range (raster.Shape{NX: frame.NX, NY: frame.NY}).Blur(mask.Values, 1) {
		if mask.Values[k] == 1 {
			mask.Values[k] = max(share, 0.5+margin)
		} else {
			mask.Values[k] = min(share, 0.5-margin/8)
		}
	}
	return Degrees(run, mask.Above(0.5))
}

// Land returns the polygons, in degrees, that lie landward of a terrain's shoreline.
func Land(run *result.Run, ground *geo.Grid, seaLevel float64) orb.MultiPolygon {
	return Degrees(run, ground.Freeboard(seaLevel, ground.Sea(seaLevel)).Above(0))
}

// Degrees returns polygons of the run's projection in longitude and latitude.
func Degrees(run *result.Run, polygons orb.MultiPolygon) orb.MultiPolygon {
	if len(polygons) == 0 {
		return nil
	}
	return run.Projection.ToDegrees(polygons).(orb.MultiPolygon)
}
