package example

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
)

func init() { generators = append(generators, writePort) }

// writePort writes the inventory of quays, breakwaters and dolphins.
func writePort(dir string) error {
	face := func(west, east float64) orb.LineString {
		return orb.LineString{{west, reclamation.Bottom()}, {east, reclamation.Bottom()}}
	}
	var features []*geojson.Feature
	for _, a := range []struct {
		id, name, kind, section, site, grade string
		value                                float64
		place                                orb.Geometry
	}{
		{"Q1", "Container quay", "quay", "caisson-16m", "harbour", "A", 42e6, face(-550, -290)},
		{"Q2", "Bulk quay", "quay", "broken-back-22m", "harbour", "A", 38e6, face(-280, -50)},
		{"Q3", "General cargo quay", "quay", "block-12m", "reclamation", "B", 18e6, face(-40, 190)},
		{"Q4", "Old quay", "quay", "old-block-10m", "harbour", "B", 9e6, face(200, 380)},
		{"Q5", "Fishing quay", "quay", "block-8m", "harbour", "C", 5e6, face(390, 550)},
		{"Q6", "Service quay (no drawings)", "quay", "", "harbour", "C", 2e6, orb.LineString{{560, -140}, {560, -30}}},
		{"B1", "Main breakwater, root", "breakwater", "main-breakwater", "harbour", "B", 34e6, mainBreakwater[:3]},
		{"B2", "Main breakwater, head", "breakwater", "main-breakwater", "harbour", "C", 27e6, mainBreakwater[2:]},
		{"B3", "Lee breakwater", "breakwater", "lee-breakwater", "harbour", "C", 16e6, leeBreakwater},
		{"D1", "Oil berth, west dolphin", "dolphin", "oil-dolphin", "harbour", "A", 2.4e6, orb.Point{-330, -880}},
		{"D2", "Oil berth, east dolphin", "dolphin", "oil-dolphin", "harbour", "A", 2.4e6, orb.Point{-220, -880}},
		{"D3", "Bunker dolphin", "dolphin", "light-dolphin", "harbour", "B", 0.9e6, orb.Point{480, -480}},
	} {
		f := feature(a.place, geojson.Properties{"id": a.id, "name": a.name, "kind": a.kind, "site": a.site, "grade": a.grade, "value": a.value})
		if a.section != "" {
			f.Properties["section"] = a.section
		}
		features = append(features, f)
	}
	return writeFeatures(filepath.Join(dir, "port.geojson"), features)
}

// feature returns a feature in longitude and latitude, to about 10 cm, from a place in metres.
func feature(place orb.Geometry, properties geojson.Properties) *geojson.Feature {
	f := geojson.NewFeature(orb.Round(origin.ToDegrees(place), 1e6))
	f.Properties = properties
	return f
}

// writeFeatures writes GeoJSON with one feature to a line, to be edited by hand.
func writeFeatures(file string, features []*geojson.Feature) error {
	lines := make([][]byte, len(features))
	for i, f := range features {
		var err error
		if lines[i], err = json.Marshal(f); err != nil {
			return err
		}
	}
	text := `{"type": "FeatureCollection", "features": [` + "\n" + string(bytes.Join(lines, []byte(",\n"))) + "\n]}\n"
	return os.WriteFile(file, []byte(text), 0o644)
}
