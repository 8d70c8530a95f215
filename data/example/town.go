package example

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"
)

func init() { generators = append(generators, writeTown) }

// town is the grid of streets; a village lies beyond the creek.
var town = orb.Bound{Min: orb.Point{-1200, 240}, Max: orb.Point{1350, 1200}}

const blockWidth, blockDepth = 150, 120

// writeTown writes the buildings, the people outside them, the roads, the land cover and the debris.
func writeTown(dir string) error {
	named := landmarks()
	for name, features := range map[string][]*geojson.Feature{
		"buildings": append(named, houses(named)...), "roads": roads(), "visitors": visitors(), "land-cover": landCover(), "debris": debris(),
	} {
		if err := writeFeatures(filepath.Join(dir, name+".geojson"), features); err != nil {
			return err
		}
	}
	return nil
}

func rectangle(x, y, width, depth float64) orb.Polygon {
	return orb.Bound{Min: orb.Point{x - width/2, y - depth/2}, Max: orb.Point{x + width/2, y + depth/2}}.ToPolygon()
}

// landmarks are the buildings of which something is known, with one of each verdict as a refuge.
func landmarks() []*geojson.Feature {
	type keys = geojson.Properties
	engineered := keys{
		"construction": "concrete", "storey_height_m": 3.6, "lateral_capacity_kn": 102000, "weight_kn": 60000,
		"wall_capacity_kn_m": 1800, "impact_capacity_kn": 1600, "foundation_depth_m": 14,
		"hazus_type": "C2", "code_level": "high", "design_base_shear_kn": 34000, "overstrength": 3,
	}
	var features []*geojson.Feature
	add := func(id, name string, place orb.Geometry, sets ...keys) {
		properties := keys{"id": id, "name": name}
		for _, set := range sets {
			maps.Copy(properties, set)
		}
		features = append(features, feature(place, properties))
	}
	add("R1", "Port control tower", rectangle(-400, 212, 24, 24), engineered, keys{"storeys": 6, "refuge": "designated", "refuge_capacity": 350, "people": 30, "value": 6e6})
	add("R2", "Customs house", rectangle(-830, 170, 36, 22), engineered, keys{"storeys": 5, "risk_category": 3, "refuge": "candidate", "refuge_cost": 0.2e6, "people": 60, "value": 7e6})
	add("R3", "Harbour hotel", rectangle(980, 180, 44, 20), keys{
		"construction": "concrete", "storeys": 7, "design_base_shear_kn": 36000, "overstrength": 3, "weight_kn": 62000,
		"refuge": "candidate", "refuge_cost": 0.9e6, "people": 180, "value": 12e6,
	})
	add("R4", "Old market hall", rectangle(-220, 300, 40, 26), keys{"construction": "masonry", "storeys": 2, "risk_category": 2, "refuge": "candidate", "people": 150, "value": 1.5e6})
	add("H1", "Hospital", rectangle(520, 300, 50, 28), keys{
		"construction": "concrete", "storeys": 3, "risk_category": 3, "design_base_shear_kn": 19000, "overstrength": 3, "weight_kn": 56000,
		"impact_capacity_kn": 900, "foundation_depth_m": 5, "equipment_elevation_m": 3.5, "people": 140, "value": 22e6,
	})
	add("H2", "Hillside school", rectangle(230, 1140, 48, 18), keys{
		"construction": "concrete", "storeys": 2, "risk_category": 3, "design_base_shear_kn": 6500, "overstrength": 3, "weight_kn": 17000, "people": 320, "value": 3e6,
	})
	add("H3", "Transit shed", rectangle(-380, 130, 110, 36), keys{"construction": "steel", "storeys": 1, "storey_height_m": 9, "lateral_capacity_kn": 900, "people": 25, "value": 2.5e6})
	add("H4", "Passenger terminal", rectangle(80, 110, 56, 24), engineered, keys{"storeys": 2, "risk_category": 3, "people": 200, "value": 9e6})
	add("H5", "Old brick school", rectangle(-520, 1140, 40, 14), keys{"construction": "URM", "storeys": 2, "risk_category": 3, "people": 120, "value": 0.8e6})
	add("E1", "Port substation", orb.Point{480, 140}, keys{"kind": "equipment", "risk_category": 4, "equipment_elevation_m": 4.2, "value": 4e6})
	add("W1", "Fuel depot wall", orb.LineString{{1080, 140}, {1230, 140}}, keys{"kind": "barrier", "crest_elevation_m": 4.5, "value": 1e6})
	return features
}

// houses are points with a Hazus type, a code level, storeys and residents, as a town's register might have them.
// A quarter are of old brick, and the concrete ones have their seismic design on record.
func houses(landmarks []*geojson.Feature) []*geojson.Feature {
	random := rand.New(rand.NewPCG(859, 889))
	var features []*geojson.Feature
	add := func(p orb.Point) {
		p = orb.Point{p[0] + 24*random.Float64() - 12, p[1] + 24*random.Float64() - 12}
		for _, f := range landmarks {
			if origin.ToMetres(f.Geometry).Bound().Pad(15).Contains(p) {
				return
			}
		}
		if elevation(p) < 1.5 {
			return
		}
		storeys := 1 + random.IntN(2)
		kind := [][2]string{{"URM", "pre"}, {"RM1", "high"}, {"C2", "high"}, {"S2", "high"}}[random.IntN(4)]
		house := feature(p, geojson.Properties{
			"id": fmt.Sprintf("T%03d", len(features)+1), "name": fmt.Sprintf("House %d", len(features)+1), "storeys": storeys,
			"construction": kind[0], "code_level": kind[1], "risk_category": 2, "people": storeys * (4 + random.IntN(9)), "value": 80000 * storeys,
		})
		if kind[0] == "C2" {
			maps.Copy(house.Properties, geojson.Properties{"floor_area_m2": 150, "weight_kn": 1500 * storeys, "design_base_shear_kn": 550 * storeys, "overstrength": 3})
		}
		features = append(features, house)
	}
	for y := town.Bottom() + blockDepth/2; y < town.Top(); y += blockDepth {
		for x := town.Left() + blockWidth/4.0; x < town.Right(); x += blockWidth / 2 {
			add(orb.Point{x, y})
		}
	}
	for y := 130.0; y < 330; y += 60 {
		for x := -2050.0; x < -1650; x += 70 {
			add(orb.Point{x, y})
		}
	}
	return features
}

func roads() []*geojson.Feature {
	var features []*geojson.Feature
	add := func(id string, line orb.LineString) {
		features = append(features, feature(line, geojson.Properties{"id": id}))
	}
	for y := town.Bottom(); y <= town.Top(); y += blockDepth {
		add(fmt.Sprintf("street-%d", len(features)+1), orb.LineString{{town.Left(), y}, {town.Right(), y}})
	}
	for x := town.Left(); x <= town.Right(); x += blockWidth {
		start := orb.Point{x, town.Bottom()}
		if planar.DistanceFrom(reclamation, start) < 70 {
			start[1] = reclamation.Bottom() + 20
		}
		add(fmt.Sprintf("street-%d", len(features)+1), orb.LineString{start, {x, town.Top() + 200}})
	}
	add("coast-road", orb.LineString{{town.Left(), town.Bottom()}, {-1440, town.Bottom()}})
	add("creek-bridge", orb.LineString{{-1440, town.Bottom()}, {-1590, town.Bottom()}})
	add("village-road", orb.LineString{{-1590, town.Bottom()}, {-2200, town.Bottom()}})
	add("breakwater-road", append(orb.LineString{{-800, 100}}, mainBreakwater...))
	return features
}

func visitors() []*geojson.Feature {
	return []*geojson.Feature{
		feature(rectangle(0, -90, 1080, 90), geojson.Properties{"name": "Dock workers", "people": 520}),
		feature(rectangle(-1120, 0, 420, 110), geojson.Properties{"name": "Beach", "people": 400}),
		feature(orb.Point{-450, -1050}, geojson.Properties{"name": "Oil berth crew", "people": 18}),
	}
}

func landCover() []*geojson.Feature {
	return []*geojson.Feature{
		feature(rectangle(-1950, 850, 900, 1000), geojson.Properties{"cover": "light_brush"}),
		feature(rectangle(-1540, 680, 220, 720), geojson.Properties{"cover": "wetland"}),
		feature(rectangle(-1620, -20, 1560, 140), geojson.Properties{"cover": "sand"}),
		feature(reclamation.ToPolygon(), geojson.Properties{"cover": "road"}),
	}
}

func debris() []*geojson.Feature {
	return []*geojson.Feature{
		feature(rectangle(-380, -60, 260, 110), geojson.Properties{"name": "Container yard", "kind": "containers_20ft", "count": 420}),
		feature(orb.Point{470, -190}, geojson.Properties{
			"name": "Fishing berth", "kind": "ships", "count": 14, "deck_area_m2": 130, "draught_m": 1.2, "lightship_t": 70, "deadweight_t": 90,
		}),
	}
}
