package tiles

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/png"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/raster"
)

const terrainPixels = 256

// Terrain returns the run's terrain as a PNG in the Terrarium encoding: the elevation in metres is
// 256·red + green + blue/256 − 32768. A pixel with no data is transparent black, which reads as
// −32768 m. With fill it repeats the nearest that has data instead, so that shading finds no cliff.
func (s *Source) Terrain(ctx context.Context, run *store.Run, tile maptile.Tile, fill bool) (Tile, error) {
	return s.cached(ctx, key{run.Tag, tile, fmt.Sprint("terrain ", fill)}, func(ctx context.Context) ([]byte, error) {
		terrain, ok := run.Raster("", store.Terrain)
		if !ok {
			return nil, fmt.Errorf("the terrain of run %d: %w", run.ID, store.ErrNotFound)
		}
		samples, err := s.store.Sample(ctx, run, []store.Raster{terrain}, pixelCentres(run, tile))
		if err != nil {
			return nil, err
		}
		if fill {
			fillGaps(samples[0])
		}
		return terrarium(samples[0])
	})
}

// pixelCentres returns where each pixel lies in the run's projection, row by row from the north. One
// far from the study, where the projection does not hold, is NaN.
func pixelCentres(run *store.Run, tile maptile.Tile) []orb.Point {
	pixels := float64(int64(terrainPixels) << tile.Z)
	// Projecting one pixel in 16 and interpolating errs by less than a hundredth of a pixel from zoom 10.
	stride := 1
	if tile.Z >= 10 {
		stride = 16
	}
	near := orb.Bound{Min: orb.Point{run.Bounds[0], run.Bounds[1]}, Max: orb.Point{run.Bounds[2], run.Bounds[3]}}.Pad(0.5)
	place := func(column int, lat float64) orb.Point {
		lon := (float64(tile.X)*terrainPixels+float64(column)+0.5)/pixels*360 - 180
		p := orb.Point{run.Projection.Lon + math.Remainder(lon-run.Projection.Lon, 360), lat}
		if !near.Contains(p) {
			return orb.Point{math.NaN(), math.NaN()}
		}
		return run.Projection.Forward(p)
	}
	centres := make([]orb.Point, 0, terrainPixels*terrainPixels)
	for row := range terrainPixels {
		y := (float64(tile.Y)*terrainPixels + float64(row) + 0.5) / pixels
		lat := math.Atan(math.Sinh(math.Pi*(1-2*y))) * 180 / math.Pi
		from := place(0, lat)
		for column := 0; column < terrainPixels; column += stride {
			to := place(column+stride, lat)
			centres = append(centres, from)
			for k := 1; k < stride; k++ {
				t := float64(k) / float64(stride)
				centres = append(centres, orb.Point{from[0] + t*(to[0]-from[0]), from[1] + t*(to[1]-from[1])})
			}
			from = to
		}
	}
	return centres
}

func fillGaps(elevations []float64) {
	shape := raster.Shape{NX: terrainPixels, NY: terrainPixels}
	for k, nearest := range shape.Nearest(shape.Mask(func(k int) bool { return !math.IsNaN(elevations[k]) })) {
		if nearest < 0 {
			elevations[k] = 0
		} else {
			elevations[k] = elevations[nearest]
		}
	}
}

func terrarium(elevations []float64) ([]byte, error) {
	picture := image.NewNRGBA(image.Rect(0, 0, terrainPixels, terrainPixels))
	for k, elevation := range elevations {
		if !math.IsNaN(elevation) {
			code := uint32(math.Round((min(max(elevation, -12000), 12000) + 32768) * 256))
			copy(picture.Pix[4*k:], []byte{byte(code >> 16), byte(code >> 8), byte(code), 255})
		}
	}
	var encoded bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, picture)
	return bytes.Clone(encoded.Bytes()), err
}
