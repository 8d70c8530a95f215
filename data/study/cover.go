package study

import (
	"context"
	"math"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/raster"
)

// mostCoverSamples bounds the reading of a land-cover raster, at 4 bytes a sample.
const mostCoverSamples = 48e6

// coverSamples returns how many samples along a cell's side find every pixel of a raster, within the bound.
func coverSamples(r *read.Raster, f geo.Frame) (n int, enough bool) {
	if r.Cell >= 3*f.DX {
		return 1, true
	}
	need := math.Ceil(2 * f.DX / r.Cell)
	most := max(math.Floor(math.Sqrt(mostCoverSamples/float64(f.NX*f.NY))), 1)
	return int(min(max(need, raster.Parts), most)), most >= need
}

// sampleCover returns a raster's codes on a frame that divides the terrain's.
func (l *loader) sampleCover(ctx context.Context, r *read.Raster) (*geo.Grid, error) {
	f := l.Ground.Frame
	n, enough := coverSamples(r, f)
	if !enough {
		l.warnf("%s is too fine to be read whole over this area, so cover narrower than %.0f m may be missed; give narrow rivers as polygons",
			r.File.Name, math.Ceil(2*f.DX/float64(n)))
	}
	f.DX, f.DY, f.NX, f.NY = f.DX/float64(n), f.DY/float64(n), f.NX*n, f.NY*n
	return r.Classes(ctx, f, l.Projection.Proj4())
}

// overlay lays samples of the share of the speed over the cover before them. A cell takes the slowest that
// can be walked, or is impassable if its centre is.
func (e *Evacuation) overlay(samples *geo.Grid) {
	shape, n := raster.Shape{NX: e.Share.NX, NY: e.Share.NY}, samples.NX/e.Share.NX
	for k := range e.Share.Values {
		i, j := k%shape.NX*n, k/shape.NX*n
		slowest, whole := float32(1), true
		for m := range n * n {
			if share := samples.Values[(j+m/n)*samples.NX+i+m%n]; raster.Missing(share) {
				whole = false
			} else if share > 0 || m == n/2*n+n/2 {
				slowest = min(slowest, share)
			}
		}
		if e.Share.Values[k] = min(e.Share.Values[k], slowest); whole {
			e.Share.Values[k], e.Impassable[k] = slowest, 0
		}
	}
	// Each impassable sample takes in the next, so that pixels which meet at a corner leave no gap.
	span := min(n, 2)
	for s, share := range samples.Values {
		if share != 0 {
			continue
		}
		i, j := s%samples.NX, s/samples.NX
		for y := j * raster.Parts / n; y*n < (j+span)*raster.Parts; y++ {
			for x := i * raster.Parts / n; x*n < (i+span)*raster.Parts; x++ {
				k, bit := shape.Bit(raster.Part{I: x, J: y})
				e.Impassable[k] |= bit
			}
		}
	}
}
