package store

import (
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/tilepack"
)

const (
	assetLayer     = "assets"
	coastlineLayer = "coastline"
)

func (r runRows) assetPacks(add addRow) error {
	packs, err := tilepack.Packs(r.run)
	if err != nil {
		return err
	}
	return addEach(packs, func(_ int, pack *tilepack.Pack) error { return add(r.id, diagonal(pack.Bound), pack.Data) })
}

// diagonal is the shortest way to write a box in EPSG:3857.
func diagonal(b orb.Bound) shapeValue { return shapeValue{orb.LineString{b.Min, b.Max}, 3857} }

func (r runRows) tileShapes(add addRow) error {
	return addEach(tileFeatures(r.run), func(i int, f *result.Feature) error {
		shape, ok := tilepack.Project(f.Geometry)
		if !ok {
			return nil
		}
		return add(r.id, f.Layer, i, jsonValue{featureProperties(f)}, shape.Size, shape.Anchor[0], shape.Anchor[1], shapeValue{shape.Geometry, 3857})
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
