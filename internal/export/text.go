package export

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"
)

// A Feature is a row as GeoJSON.
type Feature struct {
	Type       string            `json:"type"`
	ID         any               `json:"id"`
	Geometry   *geojson.Geometry `json:"geometry"`
	Properties properties        `json:"properties"`
}

// properties has every column, in the table's order.
type properties struct {
	columns []string
	values  map[string]any
}

func (p properties) MarshalJSON() ([]byte, error) {
	members := make([]string, len(p.columns))
	for k, column := range p.columns {
		value, err := json.Marshal(p.values[column])
		if err != nil {
			return nil, err
		}
		// GDAL types a column by its first rows, so a whole number must not pass for an integer.
		if _, number := p.values[column].(float64); number && !strings.ContainsAny(string(value), ".e") {
			value = append(value, ".0"...)
		}
		name, _ := json.Marshal(column) // a string always encodes
		members[k] = string(name) + ":" + string(value)
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// Feature returns a row of the table as GeoJSON, with outer rings anticlockwise (RFC 7946, §3.1.6).
func (t *Table) Feature(row Row) Feature {
	f := Feature{Type: "Feature", ID: row.ID, Properties: properties{t.Columns, row.Values}}
	if row.Geometry == nil {
		return f
	}
	polygons, _ := row.Geometry.(orb.MultiPolygon)
	if polygon, ok := row.Geometry.(orb.Polygon); ok {
		polygons = orb.MultiPolygon{polygon}
	}
	for _, polygon := range polygons {
		for k, ring := range polygon {
			if (ring.Orientation() == orb.CW) == (k == 0) {
				ring.Reverse()
			}
		}
	}
	f.Geometry = geojson.NewGeometry(row.Geometry)
	return f
}

func (j job) geoJSON(ctx context.Context, w io.Writer) error {
	t, err := j.table(ctx, j.Layer)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, `{"type":"FeatureCollection","name":%q,"study":%q,"run":%d,"features":[`+"\n", t.Name, j.run.Study, j.run.ID)
	encoder := json.NewEncoder(w)
	for k, row := range t.Rows {
		if k > 0 {
			fmt.Fprint(w, ",")
		}
		if err := encoder.Encode(t.Feature(row)); err != nil {
			return err
		}
	}
	_, err = fmt.Fprintln(w, "]}")
	return err
}

func (j job) csv(ctx context.Context, w io.Writer) error {
	t, err := j.table(ctx, j.Layer)
	if err != nil {
		return err
	}
	if t.Name != checkLayer {
		t.addPositions()
		t.addWKT()
	}
	fmt.Fprint(w, "\ufeff") // by which a spreadsheet knows UTF-8
	return t.writeCSV(w, t.Columns, defused)
}

// defused puts an apostrophe before text that a spreadsheet would run as a formula.
func defused(text string) string {
	if start := strings.TrimLeft(text, " "); start != "" && strings.ContainsRune("=+-@\t\r\n", rune(start[0])) {
		return "'" + text
	}
	return text
}

func (t *Table) writeCSV(w io.Writer, header []string, text func(string) string) error {
	out := csv.NewWriter(w)
	cells := slices.Clone(header)
	_ = out.Write(cells) // the writer keeps its first error
	for _, row := range t.Rows {
		for k, column := range t.Columns {
			switch value := row.Values[column].(type) {
			case nil:
				cells[k] = ""
			case float64:
				cells[k] = strconv.FormatFloat(value, 'f', -1, 64)
			default:
				cells[k] = text(fmt.Sprint(value))
			}
		}
		_ = out.Write(cells)
	}
	out.Flush()
	return out.Error()
}

// addPositions adds the columns lon and lat, of each row's centroid.
func (t *Table) addPositions() {
	t.Columns = append(slices.DeleteFunc(t.Columns, func(c string) bool { return c == "lon" || c == "lat" }), "lon", "lat")
	for _, row := range t.Rows {
		if row.Geometry != nil {
			centre, _ := planar.CentroidArea(row.Geometry)
			row.Values["lon"], row.Values["lat"] = math.Round(math.Remainder(centre[0], 360)*1e7)/1e7, math.Round(centre[1]*1e7)/1e7
		}
	}
}

func (t *Table) addWKT() {
	t.Columns = append(t.Columns, "WKT")
	for _, row := range t.Rows {
		if row.Geometry != nil {
			row.Values["WKT"] = wkt.MarshalString(row.Geometry)
		}
	}
}
