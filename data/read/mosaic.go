package read

import (
	"context"
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/raster"
)

// Mosaic lays rasters on a frame in a CRS, later ones over earlier. A cell that none covers is NaN.
func Mosaic(ctx context.Context, rasters []*Raster, frame geo.Frame, crs string) (*geo.Grid, error) {
	mosaic := geo.NewGrid(frame, math.NaN())
	err := eachLayer(ctx, rasters, frame, crs, func(index int, layer *geo.Grid) error {
		for k, v := range layer.Values {
			if v == unknownDepth {
				mosaic.Values[k] = rasters[index].seaBed(mosaic.Values[k])
			} else if !raster.Missing(v) {
				mosaic.Values[k] = v
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return mosaic, nil
}

// MosaicTerrain is Mosaic for heights. It also warns of a step between two files, a sea with no
// depths and a gap that a far coarser file fills, and refuses a file that is upside down against the one under it.
func MosaicTerrain(ctx context.Context, rasters []*Raster, frame geo.Frame, crs string) (*geo.Grid, []string, error) {
	var warnings []string
	mosaic, owners := geo.NewGrid(frame, math.NaN()), make([]int32, frame.NX*frame.NY)
	err := eachLayer(ctx, rasters, frame, crs, func(index int, layer *geo.Grid) error {
		overlaps := make([][][2]float32, index) // pairs of the lower and the upper height, by the lower file
		stride := 1 + len(layer.Values)/500_000
		for k, v := range layer.Values {
			if v == unknownDepth {
				if raster.Missing(mosaic.Values[k]) {
					owners[k] = int32(index)
				}
				mosaic.Values[k] = rasters[index].seaBed(mosaic.Values[k])
			}
			if raster.Missing(v) || v == unknownDepth {
				continue
			}
			if !raster.Missing(mosaic.Values[k]) && k%stride == 0 {
				overlaps[owners[k]] = append(overlaps[owners[k]], [2]float32{mosaic.Values[k], v})
			}
			mosaic.Values[k], owners[k] = v, int32(index)
		}
		for lower, pairs := range overlaps {
			warning, err := compareOverlap(rasters[lower], rasters[index], pairs)
			if err != nil {
				return err
			} else if warning != "" {
				warnings = append(warnings, warning)
			}
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	return mosaic, slices.Concat(warnings, flatSeas(rasters, mosaic, owners), coarseFills(rasters, mosaic, owners)), nil
}

// unknownDepth marks, in a layer, the sea of a file with FlatSea.
var unknownDepth = float32(math.Inf(-1))

// leastDepth is the depth of such a sea where a coarser file under it has land or shallows, in metres.
const leastDepth = 1

// seaBed returns the bed of the raster's flat sea over a height of the files under it. With none, it stays flat.
func (r *Raster) seaBed(under float32) float32 {
	if raster.Missing(under) {
		return float32(r.shift)
	}
	return min(under, float32(r.shift-leastDepth))
}

func (r *Raster) layer(ctx context.Context, frame geo.Frame, crs string) (*geo.Grid, error) {
	whole, err := r.resample(ctx, frame, crs)
	if err != nil || !r.keys.FlatSea {
		return whole, err
	}
	land := *r
	land.keys.NoData, land.noData = "0", "0"
	layer, err := land.resample(ctx, frame, crs)
	if err != nil {
		return nil, err
	}
	for k, v := range layer.Values {
		if raster.Missing(v) && !raster.Missing(whole.Values[k]) {
			layer.Values[k] = unknownDepth
		}
	}
	return layer, nil
}

// eachLayer resamples a few rasters at a time, and hands them on in order.
func eachLayer(ctx context.Context, rasters []*Raster, frame geo.Frame, crs string, use func(int, *geo.Grid) error) error {
	for first := 0; first < len(rasters); first += concurrency {
		layers := make([]*geo.Grid, min(concurrency, len(rasters)-first))
		group, ctx := errgroup.WithContext(ctx)
		for i := range layers {
			group.Go(func() (err error) {
				layers[i], err = rasters[first+i].layer(ctx, frame, crs)
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
		for i, layer := range layers {
			if err := use(first+i, layer); err != nil {
				return err
			}
		}
	}
	return nil
}

// leastStep is the least difference between two files, in metres, that draws a warning.
const leastStep = 0.2

func compareOverlap(lower, upper *Raster, pairs [][2]float32) (string, error) {
	if len(pairs) < 9 {
		return "", nil
	}
	median := func(of func(below, above float64) float64) float64 {
		values := make([]float64, len(pairs))
		for k, pair := range pairs {
			values[k] = of(float64(pair[0]), float64(pair[1]))
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	step := median(func(below, above float64) float64 { return above - below })
	scatter := median(func(below, above float64) float64 { return math.Abs(above - below - step) })
	apart := median(func(below, above float64) float64 { return math.Abs(above - below) })
	mirrored := median(func(below, above float64) float64 { return math.Abs(above + below) })
	ratio := median(func(below, above float64) float64 { return math.Abs(above) / max(math.Abs(below), 1e-6) })
	inFeet := median(func(below, above float64) float64 { return min(math.Abs(above*foot-below), math.Abs(below*foot-above)) })
	switch {
	case apart > 2 && mirrored < apart/3 && upper.keys.Positive == "" && lower.keys.Positive == "":
		return "", upper.File.problemf(0, "has the opposite sign to %s where they overlap; add positive: down to the one that holds depths, or positive: up if both are right", lower.File)
	case apart > 2 && inFeet < apart/10:
		return fmt.Sprintf("%s has %.2f times the heights of %s where they overlap: if one is in feet, give it unit: ft", upper.File.Name, ratio, lower.File.Name), nil
	case math.Abs(step) >= leastStep && math.Abs(step) > scatter:
		return fmt.Sprintf("%s steps by %+.2f m from %s where they overlap: if their datums differ, give one a datum_offset_m", upper.File.Name, step, lower.File.Name), nil
	}
	return "", nil
}

// flatSeas warns of each file that shows in the mosaic with a wide level at its zero and next to nothing below.
func flatSeas(rasters []*Raster, mosaic *geo.Grid, owners []int32) (warnings []string) {
	counts := make([]struct{ all, level, deep int }, len(rasters))
	for k, v := range mosaic.Values {
		if raster.Missing(v) {
			continue
		}
		count, height := &counts[owners[k]], float64(v)-rasters[owners[k]].keys.DatumOffset
		count.all++
		if math.Abs(height) < 1e-5 {
			count.level++
		} else if height < -2 {
			count.deep++
		}
	}
	for i, count := range counts {
		if count.level > count.all/50 && count.deep < count.level/10 {
			warnings = append(warnings, fmt.Sprintf("%s has no bathymetry: its sea is all 0. Give it flat_sea: true, and list a grid of the sea bed before it", rasters[i].File.Name))
		}
	}
	return warnings
}

// coarseFills warns of each file that shows where one with cells under a tenth the size has no data.
func coarseFills(rasters []*Raster, mosaic *geo.Grid, owners []int32) (warnings []string) {
	counts, finest := make([]int, len(rasters)), math.Inf(1)
	for k, v := range mosaic.Values {
		if !raster.Missing(v) {
			counts[owners[k]]++
			finest = min(finest, rasters[owners[k]].Cell)
		}
	}
	for i, r := range rasters {
		if counts[i] > 0 && r.Cell > 10*max(finest, mosaic.DX) {
			warnings = append(warnings, fmt.Sprintf("%d cells (%.2g %% of the area) have no finer data than the %.0f m cells of %s: check that its land and sea are right there",
				counts[i], 100*float64(counts[i])/float64(len(owners)), r.Cell, r.File.Name))
		}
	}
	return warnings
}
