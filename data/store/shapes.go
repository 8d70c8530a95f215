package store

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

const (
	assetLayer     = "assets"
	coastlineLayer = "coastline"
	// halfWorld is the distance in EPSG:3857 from Greenwich to the 180th meridian.
	halfWorld = math.Pi * orb.EarthRadius
)

func (r runRows) tileShapes(add addRow) error {
	addShape := func(layer string, position, class int, failing bool, properties map[string]any, g orb.Geometry) error {
		shape, anchor, size, ok := mercator(g)
		if !ok {
			return nil
		}
		return add(r.id, layer, position, class, failing, jsonValue{properties}, size, anchor[0], anchor[1], shapeValue{shape, 3857})
	}
	classes := map[string]int{}
	err := addEach(r.run.Assets, func(i int, a *result.Asset) error {
		properties, risks := assetProperties(a, r.run.Scenarios)
		if _, seen := classes[risks]; !seen {
			classes[risks] = len(classes)
		}
		return addShape(assetLayer, i, classes[risks], a.Risk == structures.High || a.Risk == structures.Severe, properties, a.Geometry)
	})
	if err != nil {
		return err
	}
	return addEach(tileFeatures(r.run), func(i int, f *result.Feature) error {
		return addShape(f.Layer, i, 0, false, featureProperties(f), f.Geometry)
	})
}

// tileFeatures returns the run's features, with its coastline unless a layer has that name.
func tileFeatures(run *result.Run) []result.Feature {
	features := slices.Clip(run.Features)
	if !slices.ContainsFunc(run.Layers, func(l result.Layer) bool { return l.Name == coastlineLayer }) {
		for _, line := range run.Inputs.Coastline {
			features = append(features, result.Feature{Layer: coastlineLayer, Geometry: line})
		}
	}
	return features
}

// assetProperties returns what the tiles say of an asset, and all of its risks as one key.
func assetProperties(a *result.Asset, scenarios []result.Scenario) (map[string]any, string) {
	properties := map[string]any{"id": storable(a.ID), "name": storable(a.Name), "kind": a.Kind, "risk": a.Risk}
	if check := a.Governing; check != nil {
		properties["check"], properties["scenario"] = check.Name, check.Scenario
		if check.Ratio != nil {
			properties["ratio"] = math.Ceil(*check.Ratio*100-1e-9) / 100 // up, so that no failure reads as 1
		}
	}
	var risks strings.Builder
	risks.WriteString(string(a.Risk))
	for _, scenario := range scenarios {
		risk := riskIn(a, scenario.Name)
		properties["risk:"+scenario.Name] = risk
		risks.WriteString(" " + string(risk))
	}
	return properties, risks.String()
}

// riskIn classes an asset by one scenario's checks and the static ones.
func riskIn(a *result.Asset, scenario string) structures.Risk {
	var checks []structures.Check
	checked := false
	for _, c := range a.Checks {
		if c.Scenario == scenario || c.Scenario == structures.Static || c.Scenario == "" {
			checks = append(checks, c)
			checked = checked || c.Scenario == scenario && (c.Status != structures.NotAssessed || !c.Optional)
		}
	}
	if !checked {
		checks = append(checks, structures.Check{Status: structures.NotAssessed})
	}
	risk, _ := structures.Classify(checks, a.Tsunami[scenario].Wet())
	return risk
}

func featureProperties(f *result.Feature) map[string]any {
	properties := finite(f.Properties)
	if f.Scenario != "" {
		properties["scenario"] = f.Scenario
	}
	return properties
}

// finite copies properties without the numbers that JSON cannot hold.
func finite(properties map[string]any) map[string]any {
	kept := make(map[string]any, len(properties)+1)
	for name, value := range properties {
		switch v := value.(type) {
		case float64:
			if math.IsNaN(v) || math.IsInf(v, 0) {
				continue
			}
		case string:
			value = storable(v)
		}
		kept[name] = value
	}
	return kept
}

// tileProperties names the type of each property of each layer, as TileJSON does.
func tileProperties(run *result.Run) map[string]map[string]string {
	layers := map[string]map[string]string{assetLayer: {
		"id": "String", "name": "String", "kind": "String", "risk": "String",
		"check": "String", "scenario": "String", "ratio": "Number", "count": "Number",
	}}
	for _, scenario := range run.Scenarios {
		layers[assetLayer]["risk:"+scenario.Name] = "String"
	}
	for _, layer := range run.Layers {
		layers[layer.Name] = map[string]string{}
	}
	for _, f := range tileFeatures(run) {
		types := map[string]string{}
		for name, value := range featureProperties(&f) {
			switch value.(type) {
			case bool:
				types[name] = "Boolean"
			case float64, float32, int, int64, *float64:
				types[name] = "Number"
			default:
				types[name] = "String"
			}
		}
		if layers[f.Layer] == nil {
			layers[f.Layer] = types
		}
		maps.Copy(layers[f.Layer], types)
	}
	return layers
}

func tileBounds(run *result.Run) [4]float64 {
	all := run.Bounds
	extend := func(g orb.Geometry) {
		if g == nil {
			return
		}
		if b := g.Bound(); !b.IsEmpty() {
			all = [4]float64{min(all[0], b.Min[0]), min(all[1], b.Min[1]), max(all[2], b.Max[0]), max(all[3], b.Max[1])}
		}
	}
	for i := range run.Assets {
		extend(run.Assets[i].Geometry)
	}
	for i := range run.Features {
		extend(run.Features[i].Geometry)
	}
	return all
}

// mercator projects a geometry to EPSG:3857, and returns it with the vertex nearest its middle and its
// size. It reports false for one with no vertex. A shape across the 180th meridian stays in one piece,
// and appears at both edges of the world.
func mercator(g orb.Geometry) (shape orb.Geometry, anchor orb.Point, size float64, ok bool) {
	if g == nil {
		return nil, anchor, 0, false
	}
	if bound, isBound := g.(orb.Bound); isBound {
		g = bound.ToPolygon()
	}
	var vertices orb.MultiPoint
	lon := 0.0
	shape = project.Geometry(orb.Clone(g), func(p orb.Point) orb.Point {
		lon = p[0] - 360*math.Round((p[0]-lon)/360)
		p = project.WGS84.ToMercator(orb.Point{lon, p[1]})
		vertices = append(vertices, p)
		return p
	})
	if len(vertices) == 0 {
		return nil, anchor, 0, false
	}
	bound := vertices.Bound()
	_, nearest := planar.DistanceFromWithIndex(vertices, bound.Center())
	anchor = vertices[max(nearest, 0)]
	anchor[0] = math.Remainder(anchor[0], 2*halfWorld)
	if bound.Max[0] > halfWorld {
		shape = withCopy(shape, -2*halfWorld)
	} else if bound.Min[0] < -halfWorld {
		shape = withCopy(shape, 2*halfWorld)
	}
	return shape, anchor, max(bound.Max[0]-bound.Min[0], bound.Max[1]-bound.Min[1]), true
}

// withCopy returns a geometry together with a copy of it that lies further east.
func withCopy(g orb.Geometry, east float64) orb.Geometry {
	moved := project.Geometry(orb.Clone(g), func(p orb.Point) orb.Point { return orb.Point{p[0] + east, p[1]} })
	switch g := g.(type) {
	case orb.MultiPoint:
		return append(g, moved.(orb.MultiPoint)...)
	case orb.LineString:
		return orb.MultiLineString{g, moved.(orb.LineString)}
	case orb.MultiLineString:
		return append(g, moved.(orb.MultiLineString)...)
	case orb.Polygon:
		return orb.MultiPolygon{g, moved.(orb.Polygon)}
	case orb.MultiPolygon:
		return append(g, moved.(orb.MultiPolygon)...)
	}
	return orb.Collection{g, moved}
}
