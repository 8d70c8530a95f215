package read

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

const cleanLayer = `{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"id": "Q1", "name": "اسکله یک", "depth_m": 12.5, "value": 1500000},
 "geometry": {"type": "Point", "coordinates": [60.6125, 25.2875, 3]}},
{"type": "Feature", "properties": {"id": "Q2", "name": null, "depth_m": 8, "value": 2500},
 "geometry": {"type": "Point", "coordinates": [60.625, 25.3, 3]}}]}`

func TestGeoJSONRowsKnowTheirLines(t *testing.T) {
	table := wantCleanTable(t, VectorFile{File: newDesk(t).put("a.geojson", "\ufeff"+cleanLayer)}, 0)
	if table.Rows[0].Line != 2 || table.Rows[1].Line != 4 {
		t.Errorf("got lines %d and %d, want 2 and 4", table.Rows[0].Line, table.Rows[1].Line)
	}
	_, err := Features(t.Context(), VectorFile{File: newDesk(t).put("a.geojson", strings.Replace(cleanLayer, `"Q2",`, `"Q2"`, 1))}, testColumns)
	wantRefusal(t, err, "a.geojson:4")
	_, err = Features(t.Context(), VectorFile{File: newDesk(t).put("a.geojson", strings.Replace(cleanLayer, "60.625", "null", 1))}, testColumns)
	wantRefusal(t, err, "a.geojson:4", "null")
}

func TestGeoJSONWithALegacyCRS(t *testing.T) {
	d := newDesk(t)
	d.put("a.geojson", cleanLayer)
	d.gdal("ogr2ogr -t_srs EPSG:32641 utm.geojson a.geojson")
	if table := wantCleanTable(t, VectorFile{File: d.path("utm.geojson")}, 1e-8); !strings.Contains(table.CRS, "41N") {
		t.Errorf("got the CRS %q", table.CRS)
	}
}

func TestShapefiles(t *testing.T) {
	d := newDesk(t)
	d.put("a.geojson", strings.ReplaceAll(cleanLayer, "ی", "ي")) // Windows-1256 has only the Arabic form
	d.gdal("ogr2ogr -t_srs EPSG:32641 -lco ENCODING=CP1256 a.shp a.geojson")
	d.put("a.cpg", "ANSI 1256\r\n")
	zipped := d.zip("a.zip", "survey/", "a.shp", "a.shx", "a.dbf", "a.prj", "a.cpg")
	if table := wantCleanTable(t, VectorFile{File: zipped}, 1e-8); table.Warnings != nil {
		t.Errorf("got the warnings %v", table.Warnings)
	}

	d.put("a.cpg", "UTF-8") // which it is not
	d.must(os.Remove(d.path("a.prj").Resolved))
	_, err := Features(t.Context(), VectorFile{File: d.path("a.shp")}, testColumns)
	wantRefusal(t, err, ".prj", "crs: EPSG:")
	if table := wantCleanTable(t, VectorFile{File: d.path("a.shp"), CRS: "EPSG:32641"}, 1e-8); !strings.Contains(fmt.Sprint(table.Warnings), "windows-1256") {
		t.Errorf("got the warnings %v", table.Warnings)
	}

	d.must(os.Truncate(d.path("a.shp").Resolved, 150))
	_, err = Features(t.Context(), VectorFile{File: d.path("a.shp"), CRS: "EPSG:32641"}, testColumns)
	wantRefusal(t, err, "a.shp", "cannot be read")
}

func TestGeoPackageOfSeveralLayers(t *testing.T) {
	d := newDesk(t)
	d.put("a.geojson", cleanLayer)
	d.gdal("ogr2ogr -nln roads -limit 1 a.gpkg a.geojson")
	d.gdal("ogr2ogr -nln quays -update -nlt MULTIPOINTZ -t_srs EPSG:3857 a.gpkg a.geojson")
	_, err := Features(t.Context(), VectorFile{File: d.path("a.gpkg")}, testColumns)
	wantRefusal(t, err, "layer", "quays", "roads")
	wantCleanTable(t, VectorFile{File: d.path("a.gpkg"), Layer: "Quays"}, 1e-8)
}

func TestKMZFoldersAreReadTogether(t *testing.T) {
	d := newDesk(t)
	d.put("doc.kml", `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
<Folder><name>north</name><Placemark><name>اسکله یک</name><ExtendedData><Data name="id"><value>Q1</value></Data><Data name="depth_m"><value>12.5</value></Data>
<Data name="value"><value>1500000</value></Data></ExtendedData><Point><coordinates>60.6125,25.2875,0</coordinates></Point></Placemark></Folder>
<Folder><name>south</name><Placemark><ExtendedData><Data name="id"><value>Q2</value></Data><Data name="depth_m"><value>8</value></Data>
<Data name="value"><value>2500</value></Data></ExtendedData><LineString><coordinates>60.625,25.3,0 61,26,0</coordinates></LineString></Placemark></Folder>
</Document></kml>`)
	wantCleanTable(t, VectorFile{File: d.path("doc.kml")}, 1e-9)
	wantCleanTable(t, VectorFile{File: d.zip("a.kmz", "", "doc.kml")}, 1e-9)
}

func TestDrawing(t *testing.T) {
	// The first end is 63° E, 25° N, as in TestProjectedColumns.
	entities := "0 SECTION 2 ENTITIES 0 LINE 5 A1 8 QUAYS 10 500000 20 2764947.75 30 2 11 500100 21 2765047.75 31 2 0 POINT 5 A2 8 LAMPS 10 1 20 2 0 ENDSEC 0 EOF "
	file := VectorFile{File: newDesk(t).put("a.dxf", strings.ReplaceAll(entities, " ", "\n")), CRS: "EPSG:32641", Columns: map[string]string{"id": "EntityHandle"}}
	_, err := Features(t.Context(), file, testColumns)
	wantRefusal(t, err, "LAMPS, QUAYS")
	file.Layer = "quays"
	table, err := Features(t.Context(), file, testColumns)
	if err != nil {
		t.Fatal(err)
	}
	if line, _ := table.Rows[0].Geometry.(orb.LineString); len(table.Rows) != 1 || table.Rows[0].Text("id") != "A1" || planar.Distance(line[0], orb.Point{63, 25}) > 1e-6 {
		t.Errorf("got %+v", table.Rows)
	}
}

func TestAnInvalidPolygonIsRepairedAndNamed(t *testing.T) {
	// A bow tie in a square of 2 × 2 is two triangles of area 1. The second polygon's ring is not closed.
	file := newDesk(t).put("a.csv", "id;wkt\nyard;POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))\nshed;POLYGON ((0 0, 2 0, 2 2))\n")
	table, err := Features(t.Context(), VectorFile{File: file}, testColumns)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range table.Rows {
		if area := planar.Area(row.Geometry); math.Abs(area-2) > 1e-9 {
			t.Errorf("%s has the area %g, want 2", row.Text("id"), area)
		}
	}
	if len(table.Warnings) != 1 || !strings.Contains(table.Warnings[0], `a.csv:2: the polygon "yard"`) {
		t.Errorf("got the warnings %v", table.Warnings)
	}
}

func TestALineAcrossThe180thMeridianStaysShort(t *testing.T) {
	table, err := Features(t.Context(), VectorFile{File: newDesk(t).put("a.csv", "id;wkt\nA;LINESTRING (179.5 -17, -179.5 -17)\n")}, testColumns)
	if err != nil || !orb.Equal(table.Rows[0].Geometry, orb.LineString{{179.5, -17}, {180.5, -17}}) {
		t.Errorf("got %+v, %v", table, err)
	}
}
