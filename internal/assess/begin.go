package assess

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/version"
	"github.com/portrisk/portrisk/structures"
)

// begin returns a run that holds a study's inputs and its assets, as yet unchecked.
func begin(s *study.Study) (*result.Run, error) {
	area := s.Projection.ToDegrees(s.Ground.Bound().ToRing()).(orb.Ring).Bound()
	run := &result.Run{Summary: result.Summary{
		Study: s.Name, Title: s.Title, Description: s.Description, VerticalDatum: s.VerticalDatum,
		SeaLevel: s.SeaLevel, Version: version.Number, Projection: s.Projection,
		Bounds:    [4]float64{area.Min[0], area.Min[1], area.Max[0], area.Max[1]},
		Scenarios: []result.Scenario{}, Layers: []result.Layer{}, Warnings: append([]string{}, s.Warnings...),
	}}
	run.Assets = make([]result.Asset, len(s.Assets))
	for i, a := range s.Assets {
		run.Assets[i] = result.Asset{
			ID: a.ID, Name: a.Name, Kind: a.Kind, Geometry: a.Geometry,
			Section: a.Section, Site: a.Site, Grade: a.Grade, Value: a.Value, Attributes: a.Attributes,
			Tsunami: map[string]result.Flow{}, Earthquake: map[string]result.Shaking{},
			Risk: structures.Unknown, Checks: []structures.Check{}, Details: map[string]any{},
		}
	}
	var err error
	run.Inputs, err = inputs(s)
	return run, err
}

func inputs(s *study.Study) (result.Inputs, error) {
	in := result.Inputs{Terrain: s.Ground}
	var err error
	if in.Study, err = json.Marshal(s); err != nil {
		return in, err
	}
	for _, name := range slices.Sorted(maps.Keys(s.Sections)) {
		keys, err := json.Marshal(s.Sections[name])
		if err != nil {
			return in, err
		}
		in.Sections = append(in.Sections, result.Section{Name: name, Kind: s.Sections[name].Kind, Keys: keys})
	}
	for _, path := range s.Files {
		if slices.ContainsFunc(in.Files, func(f result.File) bool { return f.Path == path.Resolved }) {
			continue
		}
		file, err := checksum(path)
		if err != nil {
			return in, err
		}
		in.Files = append(in.Files, file)
	}
	return in, nil
}

func checksum(path read.Path) (result.File, error) {
	file, err := os.Open(path.Resolved)
	if err != nil {
		return result.File{}, err
	}
	defer file.Close()
	hash := sha256.New()
	size, err := io.Copy(hash, file)
	return result.File{Name: path.Name, Path: path.Resolved, Size: size, SHA256: hex.EncodeToString(hash.Sum(nil))}, err
}
