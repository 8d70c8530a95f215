package read

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
	"unicode/utf8"

	"github.com/portrisk/portrisk/internal/valid"
)

// fuzz adds seeds and seeded mutations of them, so that a plain test run is a short fuzzing too.
// Whatever the text, the parser must give a sound result or blame the input.
func fuzz(f *testing.F, parse func(*testing.T, string) error, seeds ...string) {
	random := rand.New(rand.NewPCG(859, 889))
	const marks = "\"',;\t\n .-e0[]{}()&*:#<!\xff\x00"
	for _, seed := range seeds {
		f.Add(seed)
		for range 100 {
			text := seed
			for range 1 + random.IntN(3) {
				at := random.IntN(len(text) + 1)
				text = text[:at] + string([]byte{marks[random.IntN(len(marks))]}) + text[min(len(text), at+random.IntN(4)):]
			}
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, data string) {
		text, _ := decodeText([]byte(data), nil)
		if !utf8.ValidString(text) {
			t.Fatalf("decoded to %q", text)
		}
		if err := parse(t, text); err != nil && !valid.IsBadInput(err) {
			t.Fatal(err)
		}
	})
}

var fuzzed = Path{Name: "fuzzed"}

func wantSoundRows(t *testing.T, reader *tableReader) error {
	reader.crs = system{} // no GDAL
	table, err := reader.read(t.Context())
	if table == nil {
		return err
	}
	for _, row := range table.Rows {
		depth, _ := row.Number("depth_m")
		if b := row.Geometry.Bound(); row.Text("id") == "" || !finite(depth+b.Min[0]+b.Max[0]) || !(b.Min[1] >= -90 && b.Max[1] <= 90) {
			t.Fatalf("got the row %+v", row)
		}
	}
	return err
}

func FuzzTable(f *testing.F) {
	fuzz(f, func(t *testing.T, text string) (err error) {
		reader := &tableReader{file: VectorFile{File: fuzzed}, columns: testColumns, placed: true}
		if reader.sheet, err = reader.parseDelimited(text); err != nil {
			return err
		}
		return wantSoundRows(t, reader)
	}, cleanTable, "id;depth (ft);lon;lat\n;m\nA;۱٫۵;60°36'45\"E;25 17,5\n", "id;wkt\nA;POLYGON Z ((0 0 1, 2 2 1, 2 0 1, 0 2 1))\nB;GEOMETRYCOLLECTION (POINT (1 2), MULTIPOINT (1 2, 3 4))\n")
}

func FuzzGeoJSON(f *testing.F) {
	fuzz(f, func(t *testing.T, text string) error {
		reader := &tableReader{sheet: &sheet{layer: true}, file: VectorFile{File: fuzzed}, columns: testColumns, placed: true}
		if _, err := reader.addGeoJSON(fuzzed, text); err != nil {
			return err
		}
		return wantSoundRows(t, reader)
	}, cleanLayer, `{"type":"Feature","id":1,"geometry":{"type":"GeometryCollection","geometries":[null,{"type":"MultiPolygon","coordinates":[[[[0,0],[1,1],[1,0],[0,1]],[]],[]]}]}}`)
}

func FuzzSeries(f *testing.F) {
	fuzz(f, func(t *testing.T, text string) error {
		names, rows, err := parseSeries(fuzzed, text, "")
		if err != nil {
			return err
		}
		for _, row := range rows {
			if len(row) != len(rows[0]) || math.IsInf(row[0], 0) {
				t.Fatalf("got the row %v after %v", row, rows[0])
			}
		}
		r := &Raster{File: fuzzed, keys: RasterFile{Positive: "up"}}
		columns, headers, err := r.soundingColumns(names, len(rows[0]))
		if err != nil {
			return err
		}
		points, bound, err := r.soundings(rows, columns, headers[2])
		if err == nil {
			onLattice(points, bound)
		}
		return err
	}, "t;z\n0;0,125\n30;-1,5\n", "x y z (m)\n0 0 1\n0 1 2\n1 0 NaN\n1 1 4e0\n2 1 -3\n", "0,012\n-0,031\n")
}

func FuzzDocument(f *testing.F) {
	fuzz(f, func(t *testing.T, text string) error {
		root, err := parseYAML(fuzzed, text)
		if err != nil {
			return err
		}
		empty := Path{Name: "fuzzed", Resolved: "/absent/fuzzed", folder: "/absent"} // so that no file is opened
		d := &Document{file: empty, places: map[string]place{"": {"fuzzed", 1}}, unsound: map[string]bool{}}
		decoder{d}.decode("", root, reflect.ValueOf(new(testDocument)).Elem())
		if err = d.Report(nil); d.Sound("") != (err == nil) {
			t.Fatalf("sound: %v, but reported %v", d.Sound(""), err)
		}
		return err
	}, cleanDocument, "sites:\n\ta: &a\n\t\tlayers: { file: a.csv }\n\tb: { <<: *a }\n\t? c\n\t: !!map {}\nterrain:\n- file: |\n   a\n")
}

func FuzzSheet(f *testing.F) {
	fuzz(f, func(_ *testing.T, text string) error {
		records, _ := splitRecords(text, ';', true, 100)
		s := formSheet{fuzzed, withoutRemarks(records)}
		if !s.startsWith("site") {
			return nil
		}
		e, err := s.entry("sheet")
		if err != nil {
			return err
		}
		d := &Document{file: Path{Resolved: "/absent/fuzzed", folder: "/absent"}, places: map[string]place{}, unsound: map[string]bool{}}
		decoder{d}.decode("site", e.value, reflect.ValueOf(new(testSite)).Elem())
		return d.Report(nil)
	}, "site;a;# b\npile.diameter (mm);1220\npositions_m;[[0, 0]]\n\nlayers\nname;thickness (cm)\nsand;2,5\n;4\n\npositions_m\nx;y\n1;2\n")
}
