package flood

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// A shelf is the bathymetry profile off one stretch of coast.
type shelf struct {
	shore orb.Point // in metres
	tsunami.Shelf
}

// addCoast adds the coastline and the bathymetry profiles, as given or derived, and returns the profiles.
func addCoast(s *study.Study, run *result.Run) []shelf {
	var coastline orb.MultiLineString
	if s.Coastline != nil {
		coastline = s.Local(s.Coastline)
	} else {
		coastline = s.Ground.Freeboard(s.SeaLevel, s.Ground.Sea(s.SeaLevel)).Contours(0)
	}
	layer := result.Layer{Name: "coastline"}
	run.AddFeatures(layer)
	for _, line := range coastline {
		line = s.Projection.ToDegrees(line).(orb.LineString)
		run.Inputs.Coastline = append(run.Inputs.Coastline, line)
		run.AddFeatures(layer, result.Feature{Geometry: line})
	}
	if len(s.Profiles) == 0 {
		return deriveShelves(s, coastline, run)
	}
	var shelves []shelf
	for _, p := range s.Profiles {
		shelves = append(shelves, shelf{s.Projection.Forward(p.Shore), p.Points})
		// A given profile has a place but no bearing.
		run.Inputs.Profiles = append(run.Inputs.Profiles, result.Profile{Name: p.Name, Line: orb.LineString{p.Shore, p.Shore}, Points: p.Points})
	}
	return shelves
}

// deriveShelves draws a profile from each stretch of coast to the nearest place that is 100 m deep, or
// else nearly as deep as the terrain goes.
func deriveShelves(s *study.Study, coastline orb.MultiLineString, run *result.Run) []shelf {
	const stretch, mostStretches = 500.0, 400
	grids := slices.DeleteFunc([]*geo.Grid{s.Ground, s.Offshore}, func(g *geo.Grid) bool { return g == nil })
	deep := deepEdge(grids)
	if len(deep) == 0 {
		return nil
	}
	spacing := max(stretch, planar.Length(coastline)/mostStretches)
	longest := 0.0
	for _, line := range coastline {
		longest = max(longest, planar.Length(line))
	}
	var shelves []shelf
	for _, line := range coastline {
		if planar.Length(line) < min(spacing, longest) {
			continue // an islet takes the run-up of the coast around it
		}
		for _, normal := range geo.Normals(line, spacing, spacing) {
			from := normal.Origin
			to, points, atSea := seaward(grids, deep, from, s.SeaLevel)
			if !atSea && slices.ContainsFunc(s.Tsunamis, func(t study.Tsunami) bool { return t.Amplitude > 0 }) {
				run.Warnf("from some of the coast every straight line to deep water crosses land, so its run-up from an amplitude is doubtful; give bathymetry_profiles")
			}
			shelves = append(shelves, shelf{from, points})
			run.Inputs.Profiles = append(run.Inputs.Profiles, result.Profile{
				Name: fmt.Sprintf("stretch-%d", len(shelves)), Derived: true, Points: points,
				Line: s.Projection.ToDegrees(orb.LineString{from, to}).(orb.LineString),
			})
		}
	}
	return shelves
}

// seaward returns the nearest deep place that is not behind land, and the profile to it. A breakwater or
// a spit hides nothing. If all are hidden, it returns the nearest, and false.
func seaward(grids []*geo.Grid, deep []orb.Point, from orb.Point, seaLevel float64) (orb.Point, tsunami.Shelf, bool) {
	const widestSpit, tries = 200.0, 200
	nearer := func(a, b orb.Point) int {
		return cmp.Compare(planar.DistanceSquared(from, a), planar.DistanceSquared(from, b))
	}
	open := func(points tsunami.Shelf) bool {
		land := 0.0
		for i := 1; i < len(points); i++ {
			if points[i][1] > seaLevel {
				land += points[i][0] - points[i-1][0]
			}
		}
		return land <= widestSpit
	}
	nearest := slices.MinFunc(deep, nearer)
	direct := sound(grids, from, nearest)
	if open(direct) {
		return nearest, direct, true
	}
	sorted := slices.SortedFunc(slices.Values(deep), nearer)
	for i := 0; i < len(sorted); i += len(sorted)/tries + 1 {
		if points := sound(grids, from, sorted[i]); open(points) {
			return sorted[i], points, true
		}
	}
	return nearest, direct, false
}

// deepEdge returns the centres of the cells along the edge of deep water. A small pit in the shelf, or
// a bad sounding, is none.
func deepEdge(grids []*geo.Grid) []orb.Point {
	var deepest float32
	for _, g := range grids {
		for _, z := range g.Values {
			if z < deepest {
				deepest = z
			}
		}
	}
	if deepest > -1 { // no bathymetry
		return nil
	}
	level := float32(-tsunami.OffshoreDepth)
	if deepest > level {
		level = 0.9 * deepest
	}
	var edge []orb.Point
	for _, g := range grids {
		edge = append(edge, edgeBelow(g, level)...)
	}
	return edge
}

func edgeBelow(g *geo.Grid, level float32) (edge []orb.Point) {
	const leastArea = 1e6 // m², unless it runs off the terrain
	shape := shapeOf(g)
	labels, count := shape.Regions(shape.Mask(func(k int) bool { return g.Values[k] <= level }))
	areas := make([]float64, count+1)
	for k, label := range labels {
		if areas[label] += g.DX * g.DY; label != 0 && shape.AtLimit(g.Values, k) {
			areas[label] += leastArea
		}
	}
	for k, label := range labels {
		if label == 0 || areas[label] < leastArea {
			continue
		}
		for n := range shape.Around(k) {
			if labels[n] == 0 {
				edge = append(edge, g.Centre(k%g.NX, k/g.NX))
				break
			}
		}
	}
	return edge
}

// sound samples the finest grid that has data along a line, more closely near its start.
func sound(grids []*geo.Grid, from, to orb.Point) tsunami.Shelf {
	const samples = 200
	length := planar.Distance(from, to)
	points := tsunami.Shelf{{0, 0}}
	for n := 1.0; n <= samples && length > 0; n++ {
		share := math.Pow(n/samples, 1.5)
		p := orb.Point{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1])}
		for _, g := range grids {
			if z, ok := g.Sample(p); ok {
				points = append(points, [2]float64{share * length, math.Round(z*100) / 100})
				break
			}
		}
	}
	return points
}

func shapeOf(g *geo.Grid) raster.Shape { return raster.Shape{NX: g.NX, NY: g.NY} }
