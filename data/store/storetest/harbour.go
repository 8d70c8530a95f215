package storetest

import (
	"encoding/json"
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// Harbour returns an invented run with one of everything, centred on a longitude and latitude.
//
// Its ground is a plane, 3 km square, that rises eastward by 1 in 100 from the shore at x = 0, and has
// no data north of y = 1000 m. The tsunami "design" stands 5 m above the datum, and so reaches
// x = 500 m. The quay Q1 fails, the dolphin D1 is unknown, and the building B1 passes.
func Harbour(name string, lon, lat float64) *result.Run {
	projection := geo.Projection{Lon: lon, Lat: lat}
	frame := geo.Frame{X0: -1500, Y0: -1500, DX: 10, DY: 10, NX: 300, NY: 300}
	grid := func(value func(ground float64) float64) *geo.Grid {
		g := geo.NewGrid(frame, math.NaN())
		for k := range 250 * frame.NX {
			g.Values[k] = float32(value(frame.Centre(k%frame.NX, 0)[0] / 100))
		}
		return g
	}
	box := func(west, south, east, north float64) orb.Geometry {
		return projection.ToDegrees(orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}}.ToPolygon())
	}
	line := func(points ...orb.Point) orb.LineString {
		return projection.ToDegrees(orb.LineString(points)).(orb.LineString)
	}
	area := box(-1500, -1500, 1500, 1500).Bound()
	run := &result.Run{
		Summary: result.Summary{
			Study: name, Title: "Invented harbour", Projection: projection, Warnings: []string{"Q1 is invented"},
			Bounds: [4]float64{area.Min[0], area.Min[1], area.Max[0], area.Max[1]},
			Scenarios: []result.Scenario{
				{Name: "design", Hazard: result.Tsunami}, {Name: "level-1", Hazard: result.Earthquake, Level: 1},
			},
		},
		Inputs: result.Inputs{
			Study:     json.RawMessage(`{"name":"` + name + `"}`),
			Terrain:   grid(func(ground float64) float64 { return ground }),
			Coastline: orb.MultiLineString{line(orb.Point{0, -1500}, orb.Point{0, 1000})},
			Profiles:  []result.Profile{{Name: "west", Line: line(orb.Point{}, orb.Point{-1500, 0}), Points: [][2]float64{{0, 0}, {1500, -15}}}},
			Sites:     []result.Site{{Name: "fill", Geometry: box(0, -200, 200, 200), Keys: json.RawMessage(`{"soil_class":"IV"}`)}},
			Sections:  []result.Section{{Name: "block", Kind: "quay", Keys: json.RawMessage(`{"kind":"quay"}`)}},
		},
		Rasters: []result.Raster{
			{Hazard: result.Tsunami, Scenario: "design", Quantity: result.Depth, Grid: grid(func(ground float64) float64 { return max(0, 5-max(ground, 0)) })},
			{Hazard: result.Tsunami, Scenario: "design", Quantity: result.Velocity, Grid: grid(func(ground float64) float64 { return max(0, 5-ground) / 2 })},
			{Hazard: result.Earthquake, Scenario: "level-1", Quantity: result.SurfacePGA, Grid: grid(func(float64) float64 { return 0.25 })},
			{Hazard: result.Earthquake, Scenario: "level-1", Quantity: result.Kh, Grid: grid(func(float64) float64 { return 0.125 })},
		},
		Documents: map[string]json.RawMessage{"notes/first": json.RawMessage(`{"text":"invented"}`)},
	}
	run.AddFeatures(result.Layer{Name: "inundation", Unit: "m", Breaks: []float64{0, 2}},
		result.Feature{Scenario: "design", Geometry: box(300, -1500, 500, 1000), Properties: map[string]any{"class": 0.0, "min": 0.0, "max": 2.0}},
		result.Feature{Scenario: "design", Geometry: box(0, -1500, 300, 1000), Properties: map[string]any{"class": 1.0, "min": 2.0}})
	sliding := structures.Check{Name: "sliding", Scenario: "level-1", Clause: "invented"}
	run.Assets = []result.Asset{
		Asset("Q1", "quay", line(orb.Point{-100, 0}, orb.Point{100, 0}), sliding.Compare(1.2, 1)),
		Asset("D1", "dolphin", projection.Inverse(orb.Point{-300, 200}), sliding.Unassessed("no section")),
		Asset("B1", "building", box(800, 0, 820, 20), sliding.Compare(0.5, 1)),
	}
	run.Assets[0].Details["structure"] = json.RawMessage(`{"weight_kn":900}`)
	return run
}

// Asset returns an invented asset with the risk that its checks give.
func Asset(id, kind string, geometry orb.Geometry, checks ...structures.Check) result.Asset {
	a := result.Asset{
		ID: id, Name: "The " + kind + " " + id, Kind: kind, Geometry: geometry, Checks: checks,
		Tsunami: map[string]result.Flow{}, Earthquake: map[string]result.Shaking{}, Details: map[string]any{},
	}
	a.Risk, a.Governing = structures.Classify(checks, false)
	return a
}
