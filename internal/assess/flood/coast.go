package flood

import (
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
			to := slices.MinFunc(deep, func(a, b orb.Point) int {
				return int(planar.DistanceSquared(from, a) - planar.DistanceSquared(from, b))
			})
			points := sound(grids, from, to)
			shelves = append(shelves, shelf{from, points})
			run.Inputs.Profiles = append(run.Inputs.Profiles, result.Profile{
				Name: fmt.Sprintf("stretch-%d", len(shelves)), Derived: true, Points: points,
				Line: s.Projection.ToDegrees(orb.LineString{from, to}).(orb.LineString),
			})
		}
	}
	return shelves
}

// deepEdge returns the centres of the cells along the edge of deep water.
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
		shape := shapeOf(g)
		for k, z := range g.Values {
			if !(z <= level) {
				continue
			}
			for n := range shape.Around(k) {
				if !(g.Values[n] <= level) {
					edge = append(edge, g.Centre(k%g.NX, k/g.NX))
					break
				}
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
