package study

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
)

const (
	// Past usualCells the terrain's own cell is coarsened; cell_m may ask for up to maxCells.
	usualCells = 4_000_000
	maxCells   = 25_000_000
	// maxSide is the longest side of an area, in degrees of a great circle. The projection's scale errs by 0.4 % at its edge.
	maxSide = 10
)

// frame sets the projection and returns the cells of Ground.
func (l *loader) frame() (geo.Frame, bool) {
	box, round, ok := l.extentOfStudy()
	if !ok {
		return geo.Frame{}, false
	}
	finest := math.Inf(1)
	for _, r := range l.rastersOver(frameOver(box, max(box.Right()-box.Left(), box.Top()-box.Bottom())/64, math.Ceil)) {
		finest = min(finest, r.Cell)
	}
	if math.IsInf(finest, 0) {
		l.problems.Addf("area", "no terrain file reaches it; give west, south, east, north in degrees, and check each file's crs")
		return geo.Frame{}, false
	}
	cell, least := l.Cell, math.Sqrt(areaOf(box)/maxCells)
	switch {
	case cell == 0:
		cell = twoFigures(finest, math.Round)
		if coarser := math.Sqrt(areaOf(box) / usualCells); coarser > cell {
			cell = twoFigures(coarser, math.Ceil)
			l.warnf("the terrain's cells of %.3g m were coarsened to %g m, to keep to %d million: set a smaller area, or cell_m", finest, cell, usualCells/1_000_000)
		}
	case cell < least:
		l.problems.Addf("cell_m", "is %g, which passes the limit of %d million cells; give at least %g, or a smaller area", cell, maxCells/1_000_000, twoFigures(least, math.Ceil))
		return geo.Frame{}, false
	}
	frame := frameOver(box, cell, round)
	if frame.NX < 2 || frame.NY < 2 {
		l.problems.Addf("cell_m", "cells of %g m leave the area only %d × %d; give a smaller cell_m, or a larger area", cell, frame.NX, frame.NY)
		return frame, false
	}
	if finest > 100 {
		l.warnf("the finest terrain has cells of %.0f m, too coarse to show quays, dunes or streets: the zones are a first look only", finest)
	}
	return frame, true
}

// extentOfStudy sets the projection, and returns the area on it and how to round that to whole cells.
// Without the area key it is that of the finest files, less the slivers that they leave empty.
func (l *loader) extentOfStudy() (box orb.Bound, round func(float64) float64, ok bool) {
	finest := slices.MinFunc(l.Rasters, func(a, b *read.Raster) int { return cmp.Compare(a.Cell, b.Cell) })
	outlines := orb.Polygon{}
	if l.Area != nil {
		west, south, east, north := l.Area[0], l.Area[1], l.Area[2], l.Area[3]
		if east < west && west-east > 180 {
			east += 360
		}
		if !(west < east && south < north && south >= -89 && north <= 89 && west >= -360 && east <= 540) {
			l.problems.Addf("area", "is %v; give west, south, east and north in degrees, as in [60.55, 25.25, 60.65, 25.35]", *l.Area)
			return box, nil, false
		}
		outlines = append(outlines, outline(orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}}))
	}
	for _, r := range l.Rasters {
		if l.Area == nil && r.Cell < 1.5*finest.Cell {
			ring := r.Outline.Clone()
			for k := range ring {
				ring[k][0] += 360 * math.Round((finest.Bounds.Center()[0]-r.Bounds.Center()[0])/360)
			}
			outlines = append(outlines, ring)
		}
	}
	degrees := orb.MultiPoint(slices.Concat(outlines...)).Bound()
	centre := degrees.Center()
	if max((degrees.Right()-degrees.Left())*math.Cos(centre[1]*math.Pi/180), degrees.Top()-degrees.Bottom()) > maxSide || degrees.Right()-degrees.Left() > 30 {
		l.problems.Addf("area", "the study would span %.0f° by %.0f°, and the limit is %d°; set area to the port's west, south, east and north",
			degrees.Right()-degrees.Left(), degrees.Top()-degrees.Bottom(), maxSide)
		return box, nil, false
	}
	l.Projection = geo.Projection{Lon: math.Round(math.Remainder(centre[0], 360)*1e6) / 1e6, Lat: math.Round(centre[1]*1e6) / 1e6}
	outlines = l.Projection.ToMetres(outlines).(orb.Polygon)
	outer, inner := outlines[0].Bound(), inscribed(outlines[0])
	for _, ring := range outlines[1:] {
		outer, inner = outer.Union(ring.Bound()), inner.Union(inscribed(ring))
	}
	if !inner.IsEmpty() && areaOf(inner) > 0.8*areaOf(outer) {
		// Rounding moves an edge by a quarter of a cell at most, so each centre stays on the terrain.
		return inner, math.Round, true
	}
	return outer, math.Ceil, true
}

// outline follows the edge of a box anticlockwise from the south-west, as read.Raster.Outline does.
func outline(box orb.Bound) orb.Ring {
	const steps = 8
	corners := box.ToRing()
	var ring orb.Ring
	for k := range 4*steps + 1 {
		from, to, part := corners[k/steps], corners[(k/steps+1)%4], float64(k%steps)/steps
		ring = append(ring, orb.Point{from[0] + part*(to[0]-from[0]), from[1] + part*(to[1]-from[1])})
	}
	return ring
}

// inscribed returns the upright box inside the four sides of an outline.
func inscribed(ring orb.Ring) orb.Bound {
	steps := len(ring) / 4
	side := func(k int) orb.Bound { return ring[k*steps : (k+1)*steps+1].Bound() }
	return orb.Bound{Min: orb.Point{side(3).Right(), side(0).Top()}, Max: orb.Point{side(1).Left(), side(2).Bottom()}}
}

// frameOver centres square cells on a box.
func frameOver(box orb.Bound, cell float64, round func(float64) float64) geo.Frame {
	nx, ny := round((box.Right()-box.Left())/cell), round((box.Top()-box.Bottom())/cell)
	return geo.Frame{X0: box.Center()[0] - nx*cell/2, Y0: box.Center()[1] - ny*cell/2, DX: cell, DY: cell, NX: int(nx), NY: int(ny)}
}

func areaOf(box orb.Bound) float64 { return (box.Right() - box.Left()) * (box.Top() - box.Bottom()) }

func intersection(a, b orb.Bound) orb.Bound {
	return orb.Bound{
		Min: orb.Point{max(a.Min[0], b.Min[0]), max(a.Min[1], b.Min[1])},
		Max: orb.Point{min(a.Max[0], b.Max[0]), min(a.Max[1], b.Max[1])},
	}
}

func twoFigures(v float64, round func(float64) float64) float64 {
	step := math.Pow(10, math.Floor(math.Log10(v))-1)
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(round(v/step)*step, 'g', 3, 64), 64) // drops the product's rounding error
	return tidy
}
