package submit

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/goccy/go-yaml"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/store"
)

const editsKey = "asset_edits"

// An overlay is a study's file of edits.
type overlay struct {
	path     string
	features []*geojson.Feature
}

// openOverlay reads the edits of a study in a folder. If its study file names none, it now does.
func openOverlay(dir, studyFile string) (*overlay, error) {
	decoded, err := read.TextFile(read.Path{Name: filepath.Base(studyFile), Resolved: studyFile})
	if err != nil {
		return nil, err
	}
	text := []byte(decoded)
	name, err := editsName(text)
	if err != nil {
		return nil, refuse(studyFile, "cannot be edited here; indent it with spaces and upload it again")
	}
	if name == "" {
		if text, err = withEdits(text); err != nil {
			return nil, err
		}
		return &overlay{path: filepath.Join(filepath.Dir(studyFile), store.EditsFile)}, os.WriteFile(studyFile, text, 0o644)
	}
	o := &overlay{path: filepath.Join(filepath.Dir(studyFile), name)}
	if within, err := filepath.Rel(dir, o.path); err != nil || !filepath.IsLocal(within) {
		return nil, refuse(studyFile, "%s lies outside the study's folder; put it beside the study file", editsKey)
	}
	if text, err = os.ReadFile(o.path); err != nil {
		return nil, err
	}
	collection, err := geojson.UnmarshalFeatureCollection(text)
	if err != nil {
		return nil, refuse(name, "cannot take more edits (%v); save it as a GeoJSON feature collection", err)
	}
	o.features = collection.Features
	return o, nil
}

func editsName(studyText []byte) (string, error) {
	var keys struct {
		Name string `yaml:"asset_edits"`
	}
	err := yaml.Unmarshal(bytes.ReplaceAll(studyText, []byte("\t"), []byte("    ")), &keys)
	return keys.Name, err
}

// withEdits adds the key at the end, which keeps the author's comments and layout. A file that cannot
// be added to, such as one in JSON, is written anew.
func withEdits(text []byte) ([]byte, error) {
	longer := fmt.Appendf(slices.Clone(text), "\n%s: %s # made on the map; it lies over the inventories\n", editsKey, store.EditsFile)
	if name, err := editsName(longer); err == nil && name == store.EditsFile {
		return longer, nil
	}
	var keys yaml.MapSlice
	if err := yaml.UnmarshalWithOptions(text, &keys, yaml.UseOrderedMap()); err != nil {
		return nil, err
	}
	keys = slices.DeleteFunc(keys, func(item yaml.MapItem) bool { return item.Key == editsKey })
	return yaml.Marshal(append(keys, yaml.MapItem{Key: editsKey, Value: store.EditsFile}))
}

// find returns the edit that holds for an asset, which is its last, or nil.
func (o *overlay) find(id string) *geojson.Feature {
	for _, f := range slices.Backward(o.features) {
		if IDText(f.Properties["id"]) == id {
			return f
		}
	}
	return nil
}

// put records an asset in place of any earlier edit of it, and writes the file with a line for each.
func (o *overlay) put(geometry orb.Geometry, columns map[string]any) error {
	feature := geojson.NewFeature(geometry)
	feature.Properties = columns
	if earlier := o.find(IDText(columns["id"])); earlier != nil {
		*earlier = *feature
	} else {
		o.features = append(o.features, feature)
	}
	lines := make([][]byte, len(o.features))
	for i, f := range o.features {
		var err error
		if lines[i], err = json.Marshal(f); err != nil {
			return err
		}
	}
	return os.WriteFile(o.path, fmt.Appendf(nil, "{\"type\":\"FeatureCollection\",\"features\":[\n%s\n]}\n", bytes.Join(lines, []byte(",\n"))), 0o644)
}
