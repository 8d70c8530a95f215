package export

import (
	"bytes"
	"context"
	"fmt"
	"html"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/gdal"
)

// geoPackage stages each table as CSV, and has GDAL copy them all in one run through a virtual source
// that gives their types.
func (j job) geoPackage(ctx context.Context, w io.Writer) error {
	var layers strings.Builder
	for k, name := range append(tableNames(j.run), "") {
		t, err := j.about(), error(nil)
		if name != "" {
			t, err = j.table(ctx, name)
		}
		if err != nil {
			return err
		}
		if err := t.stage(&layers, j.scratch, fmt.Sprintf("table%d", k), name != "" && name != checkLayer); err != nil {
			return err
		}
	}
	source, out := filepath.Join(j.scratch, "tables.vrt"), filepath.Join(j.scratch, "out.gpkg")
	if err := os.WriteFile(source, []byte("<OGRVRTDataSource>"+layers.String()+"</OGRVRTDataSource>"), 0o600); err != nil {
		return err
	}
	return convert(ctx, w, out, "ogr2ogr", "--config", "OGR_CSV_MAX_LINE_SIZE", "-1", "--config", "OGR_SQLITE_SYNCHRONOUS", "OFF", "-f", "GPKG", out, source)
}

// stage writes the table as stem.csv, and describes it as a virtual layer.
func (t *Table) stage(layers io.Writer, folder, stem string, spatial bool) error {
	fmt.Fprintf(layers, `<OGRVRTLayer name="%s"><SrcDataSource relativeToVRT="1">%s.csv</SrcDataSource><SrcLayer>%[2]s</SrcLayer>`+
		`<OpenOptions><OOI key="EMPTY_STRING_AS_NULL">YES</OOI><OOI key="HEADERS">YES</OOI></OpenOptions>`, html.EscapeString(t.Name), stem)
	taken := map[string]bool{"fid": true, "geom": true}
	for _, column := range t.Columns {
		name := column
		for taken[strings.ToLower(name)] { // SQLite's names have no case
			name += "_"
		}
		taken[strings.ToLower(name)] = true
		fmt.Fprintf(layers, `<Field name="%s" src="c%d" %s/>`, html.EscapeString(name), len(taken)-3, t.fieldType(column))
	}
	if spatial {
		fmt.Fprintf(layers, `<GeometryType>wkb%s</GeometryType><LayerSRS>EPSG:4326</LayerSRS>`, t.unify())
		t.addWKT()
		fmt.Fprintf(layers, `<GeometryField encoding="WKT" field="c%d"/>`, len(t.Columns)-1)
	} else {
		fmt.Fprint(layers, `<GeometryType>wkbNone</GeometryType>`)
	}
	fmt.Fprint(layers, `</OGRVRTLayer>`)

	header := make([]string, len(t.Columns))
	for k := range header {
		header[k] = fmt.Sprintf("c%d", k)
	}
	var staged bytes.Buffer
	if err := t.writeCSV(&staged, header, func(text string) string { return text }); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, stem+".csv"), staged.Bytes(), 0o600)
}

// fieldType returns the attributes that type a virtual field. It turns a column of bools into 0 and 1.
func (t *Table) fieldType(column string) string {
	var texts, flags int
	for _, row := range t.Rows {
		switch value := row.Values[column].(type) {
		case string:
			texts++
		case bool:
			flags, row.Values[column] = flags+1, map[bool]float64{true: 1}[value]
		}
	}
	switch {
	case texts > 0:
		return `type="String"`
	case flags > 0:
		return `type="Integer" subtype="Boolean"`
	case t.empty(column) && !numericName.MatchString(column):
		return `type="String"`
	}
	return `type="Real"`
}

func (t *Table) empty(column string) bool {
	return !slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Values[column] != nil })
}

// numericName types a column that has no values.
var numericName = regexp.MustCompile(`(_m|_s|_g|kh|ratio|value|demand|capacity)$`)

// unify makes all geometries multi-parts if some are, and returns their common type, or "Unknown".
func (t *Table) unify() string {
	types := map[string]bool{}
	for _, row := range t.Rows {
		if row.Geometry != nil {
			types[row.Geometry.GeoJSONType()] = true
		}
	}
	names := slices.Sorted(maps.Keys(types))
	if len(names) == 1 && names[0] != "GeometryCollection" {
		return names[0]
	} else if len(names) != 2 || strings.TrimPrefix(names[0], "Multi") != strings.TrimPrefix(names[1], "Multi") {
		return "Unknown"
	}
	for k, row := range t.Rows {
		switch g := row.Geometry.(type) {
		case orb.Point:
			t.Rows[k].Geometry = orb.MultiPoint{g}
		case orb.LineString:
			t.Rows[k].Geometry = orb.MultiLineString{g}
		case orb.Polygon:
			t.Rows[k].Geometry = orb.MultiPolygon{g}
		}
	}
	return "Multi" + strings.TrimPrefix(names[0], "Multi")
}

// geoTIFF keeps the run's own cells and projection, so that no value is resampled.
func (j job) geoTIFF(ctx context.Context, w io.Writer) error {
	grid, err := j.store.Grid(ctx, j.run, j.Scenario, j.Quantity)
	if err != nil {
		return err
	}
	source, err := gdal.WriteGrid(filepath.Join(j.scratch, "grid"), grid)
	if err != nil {
		return err
	}
	out := filepath.Join(j.scratch, "out.tif")
	return convert(ctx, w, out, "gdal_translate", "-q", "-of", "COG", "-co", "COMPRESS=DEFLATE", "-co", "PREDICTOR=YES", "-co", "RESAMPLING=NEAREST",
		"-a_srs", j.run.Projection.Proj4(), "-a_nodata", "nan",
		"-mo", "STUDY="+j.run.Study, "-mo", fmt.Sprintf("RUN=%d", j.run.ID), "-mo", "SCENARIO="+j.Scenario, "-mo", "QUANTITY="+j.Quantity, source, out)
}

// convert runs a GDAL program, and copies the file that it writes.
func convert(ctx context.Context, w io.Writer, out, program string, args ...string) error {
	if _, err := (gdal.Command{Program: program, Args: args}).Run(ctx); err != nil {
		return fmt.Errorf("writing %s: %w", filepath.Ext(out), err)
	}
	file, err := os.Open(out)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}
