package read

import (
	"context"
	"math"

	"github.com/paulmach/orb"
	orbgeo "github.com/paulmach/orb/geo"
)

// place finds the raster's outline on Earth and the size of its cells.
func (r *Raster) place(ctx context.Context, crs system) error {
	r.CRS, r.CRSName, r.Geographic = crs.definition, crs.name, crs.geographic
	f, box := r.Frame, r.Frame.Bound()
	if r.Cell = math.Sqrt(f.DX * f.DY); r.CRS == Local {
		return nil
	}
	if r.Geographic && (max(-box.Min[1], box.Max[1]) > 90+f.DY || max(-box.Min[0], box.Max[0]) > 540) {
		return keyProblemf("crs", "%s is in degrees, but %s reaches %g, %g; give the system that the file is in", crs.name, r.File, box.Max[0], box.Max[1])
	}
	centre := box.Center()
	points := []orb.Point{centre, {centre[0] + f.DX, centre[1]}, {centre[0], centre[1] + f.DY}}
	corners := box.ToRing()
	for k := range 4*outlineSteps + 1 {
		from, to, part := corners[k/outlineSteps], corners[(k/outlineSteps+1)%4], float64(k%outlineSteps)/outlineSteps
		points = append(points, orb.Point{from[0] + part*(to[0]-from[0]), from[1] + part*(to[1]-from[1])})
	}
	if !r.Geographic { // another datum's degrees are near enough for an outline
		if err := crs.toLonLat(ctx, r.File, points); err != nil {
			return err
		}
		for k := range points {
			points[k][0] = nearLongitude(points[k][0], points[0][0])
		}
	}
	r.Cell = math.Sqrt(orbgeo.DistanceHaversine(points[0], points[1]) * orbgeo.DistanceHaversine(points[0], points[2]))
	r.Outline = points[3:]
	turns := nearLongitude(points[0][0], 0) - points[0][0]
	if west := r.Outline.Bound().Min[0]; points[0][0]-west > 170 || math.Abs(points[0][0]) <= 180 {
		turns = 0 // a grid of the whole world stays as it is
	}
	for k := range r.Outline {
		r.Outline[k][0] += turns
	}
	if r.Bounds = r.Outline.Bound(); r.Geographic {
		r.turns, r.Frame.X0 = turns, f.X0+turns
	}
	if !(r.Cell > 0) {
		return r.File.problemf(0, "has cells of no size; check its header and crs")
	}
	return nil
}
