package read

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/internal/valid"
)

// GeoJSON is decoded by orb and not by GDAL, which cannot say on what line a feature stands.

func openGeoJSON(ctx context.Context, file VectorFile) (*sheet, error) {
	text, guessed, err := readText(file.File, file.Encoding, maxTextBytes)
	if err != nil {
		return nil, err
	}
	s := &sheet{name: file.File.String(), layer: true, warnings: guessWarning(file.File, guessed)}
	crs, err := s.addGeoJSON(file.File, text)
	if err != nil || crs == "" || file.CRS != "" {
		return s, err
	}
	if s.crs, err = lookUpCRS(ctx, crs); valid.IsBadInput(err) {
		return nil, keyProblemf("crs", "is missing, and %s names a coordinate system that is not known (%.60s); add it, as in crs: EPSG:32641", file.File, crs)
	}
	return s, err
}

type feature struct {
	Type       string
	ID         property
	Geometry   json.RawMessage
	Properties properties
}

type properties map[string]property

func (p *properties) UnmarshalJSON(encoded []byte) error {
	if len(encoded) > maxDocumentBytes {
		return fmt.Errorf("its properties pass the limit of %d MB", maxDocumentBytes>>20)
	}
	return json.Unmarshal(encoded, (*map[string]property)(p))
}

// A property is a single value. A list or an object is kept as its text.
type property struct{ value any }

func (p *property) UnmarshalJSON(encoded []byte) error {
	if encoded[0] == '[' || encoded[0] == '{' {
		p.value = string(encoded)
		return nil
	}
	return json.Unmarshal(encoded, &p.value)
}

// addGeoJSON adds the features of a collection to the sheet, and returns the name of its legacy CRS, if it has one.
func (s *sheet) addGeoJSON(file Path, text string) (crs string, err error) {
	var top struct {
		feature
		CRS *struct {
			Type       string
			Properties struct{ Name, Code property }
		}
	}
	if strings.Count(text, "[")+strings.Count(text, "{") > maxVertices || strings.Count(text, ",") > 2*maxTableCells {
		return "", file.problemf(0, "passes the limit of %d million vertices or %d million values; cut it to the study's area", maxVertices/1_000_000, maxTableCells/1_000_000)
	}
	line, counted := 1, 0
	lineAt := func(offset int64) int {
		end := len(text) - len(strings.TrimLeft(text[min(int(offset), len(text)):], ", \t\n"))
		line, counted = line+strings.Count(text[counted:max(counted, end)], "\n"), max(counted, end)
		return line
	}
	if err := json.Unmarshal([]byte(text), &top); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return "", file.problemf(lineAt(max(0, syntax.Offset-1)), "is not valid JSON (%v); mend it here or just above", err)
		}
		return "", file.problemf(0, "is not GeoJSON (%v); give a FeatureCollection", err)
	}
	if top.CRS != nil {
		crs = cellText(cmp.Or(top.CRS.Properties.Name.value, top.CRS.Properties.Code.value, any("a "+top.CRS.Type)))
	}
	columns := map[string]int{}
	for k, h := range s.headers {
		columns[h.text] = k
	}
	switch top.Type {
	case "Feature":
		return crs, s.addFeature(file, top.feature, 1, columns)
	case "FeatureCollection":
	default:
		return crs, s.addFeature(file, feature{Geometry: []byte(text)}, 1, columns)
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	for found := seekFeatures(decoder); found && decoder.More(); {
		var f feature
		line := lineAt(decoder.InputOffset())
		if err := decoder.Decode(&f); err != nil {
			return "", file.problemf(line, "has a feature that cannot be read (%v); export it again", err)
		}
		if err := s.addFeature(file, f, line, columns); err != nil {
			return "", err
		}
	}
	return crs, nil
}

// seekFeatures moves a decoder of valid JSON into the list of features, and reports whether there is one.
func seekFeatures(decoder *json.Decoder) bool {
	for _, err := decoder.Token(); err == nil && decoder.More(); {
		if key, _ := decoder.Token(); key == "features" {
			opening, _ := decoder.Token()
			return opening == json.Delim('[')
		}
		err = decoder.Decode(new(json.RawMessage))
	}
	return false
}

func (s *sheet) addFeature(file Path, f feature, line int, columns map[string]int) (err error) {
	r := record{line: line}
	if r.geometry, err = parseGeometry(f.Geometry); err != nil {
		return file.problemf(line, "has a geometry that cannot be read (%v); export it again as GeoJSON", err)
	}
	names := slices.Sorted(maps.Keys(f.Properties))
	if f.ID.value != nil && !slices.ContainsFunc(names, func(name string) bool { return parseHeader(name).is(idNames) }) {
		f.Properties = maps.Collect(maps.All(f.Properties))
		f.Properties["id"], names = f.ID, append(names, "id")
	}
	for _, name := range names {
		k, known := columns[tidy(name)]
		if !known {
			k, columns[tidy(name)], s.headers = len(s.headers), len(s.headers), append(s.headers, parseHeader(name))
		}
		r.cells = append(r.cells, make([]any, max(0, k+1-len(r.cells)))...)
		r.cells[k] = f.Properties[name].value
	}
	if s.records = append(s.records, r); len(s.records) > maxRows || len(s.headers) > maxColumns || len(s.records)*len(s.headers) > maxTableCells {
		return tooLarge(file)
	}
	return nil
}

// idNames are the properties that come before a feature's own id.
var idNames = []string{"id", "assetid", "code", "identifier", "شناسه", "کد"}

var nullMember = regexp.MustCompile(`[\[,]\s*null`)

func parseGeometry(encoded []byte) (orb.Geometry, error) {
	if len(encoded) == 0 || string(encoded) == "null" {
		return nil, nil
	}
	if strings.Count(string(encoded), "GeometryCollection") > maxNesting {
		return nil, fmt.Errorf("more than %d collections in one", maxNesting)
	}
	if nullMember.Match(encoded) { // which would be decoded as 0
		return nil, errors.New("it has a null in a list")
	}
	g, err := geojson.UnmarshalGeometry(encoded)
	if err != nil {
		return nil, err
	}
	return g.Geometry(), nil
}
