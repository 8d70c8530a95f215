package read

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"golang.org/x/text/encoding/charmap"

	"github.com/portrisk/portrisk/internal/gdal"
)

const (
	layerRemedy = "give a whole Shapefile, GeoPackage, GeoJSON, KML, DXF, CSV or XLSX file"
	shapefile   = "ESRI Shapefile"
)

// layerDrivers gives the drivers that may open a file, by its extension.
var layerDrivers = map[string][]string{
	".shp": {shapefile}, ".dbf": {shapefile}, ".zip": {shapefile}, ".gpkg": {"GPKG"}, ".fgb": {"FlatGeobuf"},
	".kml": {"LIBKML", "KML"}, ".kmz": {"LIBKML"}, ".dxf": {"DXF"},
}

// A layer is what ogrinfo says of one.
type layer struct {
	name, report string
	features     int
}

var (
	layerName    = regexp.MustCompile(`(?m)^Layer name: (.*)$`)
	featureCount = regexp.MustCompile(`(?m)^Feature Count: (\d+)`)
	layerWKT     = regexp.MustCompile(`(?m)^Layer SRS WKT:\n(.*(?:\n .*)*)`)
	statedPage   = regexp.MustCompile(`(?m)^  CPG_VALUE=(.*)$`)
	headerPage   = regexp.MustCompile(`(?m)^  ENCODING_FROM_LDID=(CP.*)$`)
)

// An ogrSource is a file that GDAL reads as layers.
type ogrSource struct {
	VectorFile
	name    string
	drivers []string
}

func (o ogrSource) run(ctx context.Context, program string, args ...string) (string, error) {
	// Read as Latin-1, the text of a Shapefile keeps its bytes for recode.
	args = append([]string{"--config", "SHAPE_ENCODING", "ISO-8859-1", "--config", "DXF_FEATURE_LIMIT_PER_BLOCK", "10000"}, args...)
	if o.Encoding != "" {
		args = append([]string{"--config", "DXF_ENCODING", o.Encoding}, args...)
	}
	drivers := o.drivers
	if program == "ogr2ogr" { // for its output; ogrinfo has by now opened the file without it
		drivers = append([]string{"GeoJSON"}, drivers...)
	}
	out, err := o.File.run(ctx, gdal.Command{Program: program, Args: args, Drivers: drivers}, layerRemedy)
	return string(out), err
}

func openLayer(ctx context.Context, file VectorFile, placed bool) (*sheet, error) {
	o := ogrSource{VectorFile: file, name: file.File.absolute(), drivers: layerDrivers[file.File.extension()]}
	if o.drivers == nil {
		return nil, file.File.problemf(0, "has an extension that is not known; %s", layerRemedy)
	}
	if err := o.unzip(); err != nil {
		return nil, err
	}
	layers, err := o.layers(ctx, placed)
	if err != nil {
		return nil, err
	}
	s := &sheet{name: file.File.String(), layer: true}
	for _, l := range layers {
		if l.features > maxRows {
			return nil, tooLarge(file.File)
		}
		text, err := o.run(ctx, "ogr2ogr", "-f", "GeoJSON", "-dim", "XY", "-nlt", "CONVERT_TO_LINEAR", "-lco", "SIGNIFICANT_FIGURES=15", "-unsetFid", "/vsistdout/", o.name, l.name)
		if err != nil {
			return nil, err
		}
		if o.drivers[0] == shapefile {
			text = o.recode(s, l, text)
		}
		if _, err := s.addGeoJSON(file.File, text); err != nil {
			return nil, err
		}
		if wkt := layerWKT.FindStringSubmatch(l.report); wkt != nil {
			s.crs, _ = systemOf(wkt[1])
		}
	}
	for k := range s.records {
		s.records[k].line = k + 1
	}
	if o.drivers[0] == "DXF" {
		err = o.keepDrawingLayer(s)
	}
	if err == nil && placed && s.crs.definition == "" && file.CRS == "" && len(s.records) > 0 && s.records[0].geometry != nil {
		err = keyProblemf("crs", "is missing, and %s names no coordinate system (a Shapefile's is in its .prj); %s", file.File, crsHint(s.records[0].geometry.Bound().Center()))
	}
	return s, err
}

// unzip checks the size of an archive, and finds the Shapefile in it.
func (o *ogrSource) unzip() error {
	extension := o.File.extension()
	if size, _ := o.File.size(); size > maxTextBytes && (extension == ".kml" || extension == ".dxf") {
		return o.File.problemf(0, "has more than the limit of %d MB; keep only what the study needs", maxTextBytes>>20)
	}
	if extension == ".kmz" {
		_, err := zipMembers(o.File, maxTextBytes, nil)
		return err
	} else if extension != ".zip" {
		return nil
	}
	members, err := zipMembers(o.File, maxUnzippedBytes, nil)
	if err != nil {
		return err
	}
	var names, chosen []string
	for _, member := range members {
		if name := strings.TrimSuffix(path.Base(member), path.Ext(member)); strings.EqualFold(path.Ext(member), ".shp") && !strings.HasPrefix(name, "._") {
			if names = append(names, name); o.Layer == "" || Fold(o.Layer) == Fold(name) {
				chosen = append(chosen, member)
			}
		}
	}
	if len(names) == 0 {
		return o.File.problemf(0, "holds no Shapefile; unzip it and name the file inside")
	} else if len(chosen) != 1 {
		return layerProblem(o.VectorFile, "Shapefiles", names)
	}
	o.name = "/vsizip/{" + o.name + "}/" + chosen[0]
	return nil
}

// layers returns the layer that the user chose, or the only one with features. The folders of a KML file are read together.
func (o ogrSource) layers(ctx context.Context, placed bool) ([]layer, error) {
	report, err := o.run(ctx, "ogrinfo", "-ro", "-so", "-al", "-mdd", "SHAPEFILE", o.name)
	if err != nil {
		return nil, err
	}
	var names []string
	var chosen []layer
	parts := layerName.Split(report, -1)[1:]
	for k, match := range layerName.FindAllStringSubmatch(report, -1) {
		l := layer{name: match[1], report: parts[k]}
		if count := featureCount.FindStringSubmatch(l.report); count != nil {
			l.features, _ = strconv.Atoi(count[1])
		}
		if l.features == 0 || placed && strings.Contains(l.report, "\nGeometry: None") {
			continue
		}
		if names = append(names, l.name); o.Layer == "" || o.drivers[0] == "DXF" || Fold(o.Layer) == Fold(l.name) {
			chosen = append(chosen, l)
		}
	}
	switch folders := o.drivers[0] == "LIBKML"; {
	case len(names) == 0:
		return nil, o.File.problemf(0, "has no features; add some, or remove the file from the study")
	case len(chosen) == 0, len(chosen) > 1 && !folders, len(chosen) > 100:
		return nil, layerProblem(o.VectorFile, "layers", names)
	}
	return chosen, nil
}

// recode gives a Shapefile's text its true encoding. Valid UTF-8 is believed whatever the .cpg says.
func (o ogrSource) recode(s *sheet, l layer, text string) string {
	data, err := charmap.ISO8859_1.NewEncoder().Bytes([]byte(text[max(0, strings.Index(text, `"features"`)):]))
	if err != nil {
		return text
	}
	declared := codePage(o.Encoding)
	for _, pattern := range []*regexp.Regexp{statedPage, headerPage} {
		if match := pattern.FindStringSubmatch(l.report); match != nil && declared == nil && !strings.Contains(strings.ToUpper(match[1]), "UTF") {
			declared = codePage(match[1])
		}
	}
	text, guessed := decodeText(data, declared)
	s.warnings = append(s.warnings, guessWarning(o.File, guessed)...)
	return `{"type": "FeatureCollection", ` + text
}

// keepDrawingLayer keeps the entities on one of a drawing's layers, and takes a closed polyline for an outline.
func (o ogrSource) keepDrawingLayer(s *sheet) error {
	column := slices.IndexFunc(s.headers, func(h header) bool { return h.text == "Layer" })
	layers := map[string]bool{}
	for k, r := range s.records {
		layers[cellText(r.cell(column))] = true
		if line, ok := r.geometry.(orb.LineString); ok && orb.Ring(line).Closed() {
			s.records[k].geometry = orb.Polygon{orb.Ring(line)}
		}
	}
	if o.Layer == "" && len(layers) == 1 {
		return nil
	}
	wanted := cmp.Or(Fold(o.Layer), "\x00")
	if s.records = slices.DeleteFunc(s.records, func(r record) bool { return Fold(cellText(r.cell(column))) != wanted }); len(s.records) == 0 {
		return layerProblem(o.VectorFile, fmt.Sprintf("%d drawing layers", len(layers)), slices.Sorted(maps.Keys(layers)))
	}
	return nil
}
