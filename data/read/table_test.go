package read

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

var testColumns = []Column{{Name: "id", Required: true}, {Name: "name"}, {Name: "depth_m", Type: Number}, {Name: "value", Type: Number}}

// The oracle of these tests is the values that were typed into each file.
const cleanTable = "id,name,depth_m,value,lon,lat\nQ1,اسکله یک,12.5,1500000,60.6125,25.2875\nQ2,,8,2500,60.625,25.3\n"

func wantCleanTable(t *testing.T, file VectorFile, tolerance float64) *Table {
	t.Helper()
	table, err := Features(t.Context(), file, testColumns)
	if err != nil {
		t.Fatal(err)
	}
	want := []Row{
		{Geometry: orb.Point{60.6125, 25.2875}, Values: map[string]any{"id": "Q1", "name": "اسکله یک", "depth_m": 12.5, "value": 1.5e6}},
		{Geometry: orb.Point{60.625, 25.3}, Values: map[string]any{"id": "Q2", "depth_m": 8.0, "value": 2500.0}},
	}
	if len(table.Rows) != len(want) {
		t.Fatalf("got %d rows, want 2", len(table.Rows))
	}
	for k, row := range table.Rows {
		p, q := row.Geometry.Bound().Min, want[k].Geometry.(orb.Point)
		if !reflect.DeepEqual(row.Values, want[k].Values) || math.Hypot(p[0]-q[0], p[1]-q[1]) > tolerance {
			t.Errorf("row %d is %v %v, want %v %v", k, p, row.Values, q, want[k].Values)
		}
	}
	return table
}

func TestEveryFormOfATableReadsAlike(t *testing.T) {
	arabic := strings.NewReplacer("ی", "ي", "ک", "ك").Replace(cleanTable)
	place := func(header, first, second string) string {
		return strings.NewReplacer("lon,lat", header, "60.6125,25.2875", first, "60.625,25.3", second).Replace(cleanTable)
	}
	for name, text := range map[string]string{
		"clean":                cleanTable,
		"BOM and CRLF":         "\ufeff" + strings.ReplaceAll(cleanTable, "\n", "\r\n"),
		"CR":                   strings.ReplaceAll(cleanTable, "\n", "\r"),
		"UTF-16 with tabs":     encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(cleanTable, ",", "\t")),
		"UTF-16 with no mark":  encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanTable),
		"Windows-1256":         encoded(t, charmap.Windows1256, arabic),
		"Arabic letters":       arabic,
		"decimal commas":       "sep=;\nid;name;depth_m;value;lon;lat\nQ1;اسکله یک;12,5;1.500.000;60,6125;25,2875\nQ2;;8;2.500;60,625;25,3\n",
		"thousands":            strings.NewReplacer("1500000", `"1,500,000"`, "2500,", `"2,500",`).Replace(cleanTable),
		"spaces in thousands":  strings.NewReplacer("1500000", "1\u00a0500\u00a0000", "2500,", "2 500,").Replace(cleanTable),
		"Persian":              "شناسه,نام,عمق (متر),ارزش,طول جغرافيايي,عرض جغرافیایی\nQ1,اسکله یک,۱۲٫۵,۱٬۵۰۰٬۰۰۰,۶۰٫۶۱۲۵,۲۵/۲۸۷۵\nQ2,,٨,٢٥٠٠,٦٠٫٦٢٥,۲۵٫۳\n",
		"headers with units":   strings.NewReplacer("id,name,depth_m,value,lon,lat", " Asset ID ,NAME,Depth (cm),Value (thousand USD),Longitude [deg],Latitude", "12.5,1500000", "1250,1500", "8,2500", "800,2.5").Replace(cleanTable),
		"a row of units":       strings.NewReplacer("depth_m,value,lon,lat", "depth,value,lon,lat\n,,cm,USD,deg,deg", "12.5", "1250", ",8,", ",800,").Replace(cleanTable),
		"titles and blanks":    "Port inventory, 2024\n,,\n\n," + strings.ReplaceAll(cleanTable, "\n", ",,\n,,,\n,"),
		"a price year":         strings.Replace(cleanTable, ",value,", ",Value (USD 2000),", 1),
		"X and Y":              place("X,Y", "60.6125,25.2875", "60.625,25.3"),
		"latitude first":       place("lat,lon", "25.2875,60.6125", "25.3,60.625"),
		"minutes and seconds":  place("lon,lat", `60°36'45"E,25°17′15″ N`, "E 60 37 30,25:18:00"),
		"minutes in columns":   place("Long (deg),Long (min),Long (sec),Lat (deg),Lat (min),Lat (sec)", "60,36,45,25,17,15", "60,37,30,25,18,0"),
		"WKT":                  place("WKT", "POINT Z (60.6125 25.2875 3)", `"multilinestring ((60.625 25.3, 61 26), (62 27,63 28))"`),
		"longitudes past 360°": place("lon,lat", "420.6125,25.2875", "-299.375,25.3"),
	} {
		t.Run(name, func(t *testing.T) { wantCleanTable(t, VectorFile{File: newDesk(t).put("a.csv", text)}, 1e-9) })
	}
}

func TestProjectedColumns(t *testing.T) {
	// On a UTM zone's central meridian the easting is 500 km, and 25° of the WGS 84 meridian is 2,766,054.17 m, at a scale of 0.9996.
	file := VectorFile{File: newDesk(t).put("a.csv", "id,Easting,Northing\nA,500000,2764947.75\n")}
	_, err := Features(t.Context(), file, testColumns)
	wantRefusal(t, err, "crs", "not degrees")
	file.CRS = "epsg:32641"
	table, err := Features(t.Context(), file, testColumns)
	if err != nil {
		t.Fatal(err)
	}
	if p := table.Rows[0].Geometry.(orb.Point); math.Hypot(p[0]-63, p[1]-25) > 1e-6 {
		t.Errorf("got %v, want 63, 25", p)
	}
}

func TestWindows1252IsNamedInAWarning(t *testing.T) {
	file := newDesk(t).put("a.csv", encoded(t, charmap.Windows1252, "id;name\n1;Môle de Sète\n"))
	table, err := Rows(t.Context(), VectorFile{File: file}, testColumns)
	if err != nil || table.Rows[0].Text("name") != "Môle de Sète" || !strings.Contains(fmt.Sprint(table.Warnings), "windows-1252") {
		t.Errorf("got %+v, %v", table, err)
	}
	file = newDesk(t).put("a.csv", encoded(t, charmap.Windows1251, "id;name\n1;Причал\n"))
	if table, err = Rows(t.Context(), VectorFile{File: file, Encoding: "cp1251"}, testColumns); err != nil || table.Rows[0].Text("name") != "Причал" {
		t.Errorf("got %+v, %v", table, err)
	}
}

func TestWorkbookTable(t *testing.T) {
	d := newDesk(t)
	rows := [][]any{
		{"Inventory"}, {}, {nil, "ID", "Name", "Depth (m)", "Value", "Longitude", "Latitude", "Owner"},
		{nil, "Q1", "اسکله یک", "12,5", 1.5e6, 60.6125, 25.2875}, {}, {nil, "Q2", nil, 8, 2500, 60.625, 25.3},
	}
	table := wantCleanTable(t, VectorFile{File: d.book("a.xlsx", map[string][][]any{"notes": {{"hello"}}, "quays": rows})}, 1e-9)
	if table.Rows[1].Line != 6 || !strings.HasSuffix(table.File, "a.xlsx[quays]") || !reflect.DeepEqual(table.Ignored, []string{"Owner"}) {
		t.Errorf("got row %d of %s, ignoring %v", table.Rows[1].Line, table.File, table.Ignored)
	}
	twins := VectorFile{File: d.book("b.xlsx", map[string][][]any{"north": rows, "south": rows})}
	_, err := Features(t.Context(), twins, testColumns)
	wantRefusal(t, err, "layer", "north", "south")
	twins.Layer = "South"
	wantCleanTable(t, twins, 1e-9)
}

func TestAWorkbookOfTooManyCellsIsRefused(t *testing.T) {
	d := newDesk(t)
	d.put("sheet1.xml", "<worksheet>"+strings.Repeat(`<row><c r="XFD1"/></row>`, 200)+"</worksheet>")
	_, err := Rows(t.Context(), VectorFile{File: d.zip("a.xlsx", "xl/worksheets/", "sheet1.xml")}, testColumns)
	wantRefusal(t, err, "2 million cells")
}

func TestWorkbookPercentages(t *testing.T) {
	d := newDesk(t)
	file := d.book("a.xlsx", map[string][][]any{"log": {{"fines (%)", "closure ratio"}, {0.125, "70 %"}, {35, 0.5}}})
	book, err := excelize.OpenFile(file.Resolved)
	d.must(err)
	percent, err := book.NewStyle(&excelize.Style{NumFmt: 10})
	d.must(errors.Join(err, book.SetCellStyle("log", "A2", "A2", percent), book.Save()))
	columns := []Column{{Name: "fines_percent", Type: Number}, {Name: "closure_ratio", Type: Number}}
	table, err := Rows(t.Context(), VectorFile{File: file}, columns)
	d.must(err)
	if got, want := fmt.Sprintf("%.4v %.4v", table.Rows[0].Values["fines_percent"], table.Rows[0].Values["closure_ratio"]), "12.5 0.7"; got != want || table.Rows[1].Values["fines_percent"] != 35.0 {
		t.Errorf("got %v, want %s", table.Rows, want)
	}
}

func TestAmbiguousOrFaultyTablesAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		text  string
		words []string
	}{
		"a comma that may mark thousands": {"id\tvalue\tlon\tlat\nA\t1,500\t60\t25\n", []string{"a.csv:2", "1500 with decimal: point", "1.5 with decimal: comma"}},
		"a point among semicolons":        {"id;value;lon;lat\nA;1.500;60;25\n", []string{"decimal: comma"}},
		"an unquoted decimal comma":       {"id,lon,lat,depth_m\nA,60,25,12,5\n", []string{"a.csv:2", "5 cells under 4 headers"}},
		"an open quotation mark":          {"id,name,lon,lat\nA,\"East,60,25\nB,West,60,25\n", []string{"a.csv:2", "not closed"}},
		"two columns of one name":         {"id,Depth,depth (ft),lon,lat\nA,1,2,60,25\n", []string{"both", "columns:"}},
		"a unit of another quantity":      {"id,depth (kPa),lon,lat\nA,1,60,25\n", []string{"depth (kPa)", "depth_m"}},
		"an unknown unit":                 {"id,depth (cubits),lon,lat\nA,1,60,25\n", []string{"cubits"}},
		"millions in short":               {"id,Value (MUSD),lon,lat\nA,42,60,25\n", []string{"Value (MUSD)", "convert the column"}},
		"millions as mln":                 {"id,Value (mln USD),lon,lat\nA,42,60,25\n", []string{"convert the column"}},
		"thousands in short":              {"id,Value (x1000),lon,lat\nA,42,60,25\n", []string{"convert the column"}},
		"a slash that may mark thousands": {"id,value,lon,lat\nA,۵۰۰/۰۰۰,60,25\n", []string{"a.csv:2"}},
		"no id":                           {"ref,lon,lat\nA,60,25\n", []string{"no column id", `"ref"`}},
		"no position":                     {"id,name\nA,B\n", []string{"no positions"}},
		"a latitude past the pole":        {"id,lon,lat\nA,19.7,-155\n", []string{"a.csv:2", "swapped"}},
		"hemispheres exchanged":           {"id,lon,lat\nA,25°17'N,60°36'E\n", []string{"swapped"}},
		"a minus sign at the end":         {"id,lon,lat\nA,155.05-,25\n", []string{"a.csv:2", "155.05-"}},
		"61 minutes":                      {"id,lon,lat\nA,60°61',25\n", []string{"a.csv:2", "degrees"}},
		"every bad row":                   {"id,depth_m,lon,lat\n,1,60,25\nB,deep,60,25\n\nC,1,,25\n", []string{"a.csv:2: id is empty", `a.csv:3: depth_m is "deep"`, "a.csv:5: lon is empty"}},
		"no rows":                         {"id,lon,lat\n", []string{"no rows"}},
		"too many rows":                   {"id,lon,lat" + strings.Repeat("\n", 2*maxRows+1), []string{"limit"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := Features(t.Context(), VectorFile{File: newDesk(t).put("a.csv", c.text)}, testColumns)
			wantRefusal(t, err, c.words...)
		})
	}
}

func TestKeysSettleWhatATableLeavesOpen(t *testing.T) {
	file := VectorFile{
		File: newDesk(t).put("a.csv", "ref;cost;name;a;b\n7;1,500;W1;19;-155\n"), Decimal: "point", SwapXY: true,
		Columns:  map[string]string{"id": "Ref", "value": "cost", "lon": "a", "lat": "b"},
		Defaults: map[string]string{"depth_m": "3"}, Values: map[string]map[string]string{"name": {"W1": "wood"}},
	}
	table, err := Features(t.Context(), file, testColumns)
	want := []Row{{2, orb.Point{-155, 19}, map[string]any{"id": "7", "value": 1500.0, "name": "wood", "depth_m": 3.0}}}
	if err != nil || !reflect.DeepEqual(table.Rows, want) {
		t.Errorf("got %+v, %v", table, err)
	}
}

func TestANumberSurvivesAnyWayOfWritingIt(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		cents := rapid.Int64Range(-1e12, 1e12).Draw(t, "cents")
		style := rapid.SampledFrom([][2]string{{"", "."}, {",", "."}, {".", ","}, {" ", ","}, {"", ","}, {"'", "."}, {"٬", "٫"}}).Draw(t, "marks")
		zero := rapid.SampledFrom([]rune{'0', '۰', '٠'}).Draw(t, "zero")
		whole, fraction, _ := strings.Cut(fmt.Sprintf("%.2f", math.Abs(float64(cents))/100), ".")
		for k := len(whole) - 3; k > 0; k -= 3 {
			whole = whole[:k] + style[0] + whole[k:]
		}
		text := strings.Map(func(r rune) rune {
			if r >= '0' && r <= '9' {
				return zero + r - '0'
			}
			return r
		}, whole+style[1]+fraction)
		if cents < 0 {
			text = "−" + text
		}
		if got, err := parseNumber(text, 0, false); err != nil || got != float64(cents)/100 {
			t.Fatalf("%q read as %v, %v", text, got, err)
		}
	})
}

func TestSeries(t *testing.T) {
	two, one := [][]float64{{0, 0.125}, {30, -1.5}}, [][]float64{{0.012}, {-0.031}, {0.002}}
	for text, want := range map[string][][]float64{
		"time,stage\n0,0.125\n30,-1.5\n":                     two,
		"Wave at gauge 3\n# t  z\n 0  .125\n30 -15e-1\n":     two,
		"t;z\n0;0,125\n30;-1,5\n":                            two,
		"0\t0,125\n30\t-1,5\n":                               two,
		"\"0\",\"0,125\"\n\"30\",\"-1,5\"\n":                 two,
		"۰ ۰٫۱۲۵\n۳۰ -۱٫۵\n":                                 two,
		"id,t,z,note,\nP1,0,0.125,calm sea,\nP2,30,-1.5,,\n": two,
		"0,012\n-0,031\n0,002\n":                             one,
		"0,0\n30,1\n":                                        {{0, 0}, {30, 1}},
	} {
		if got, err := Series(newDesk(t).put("a.txt", text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q read as %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"0 1\n1 2\n3\n", "0 1\n1 2\n3 x\n", "0 1\n1 2\nthe end\n"} {
		_, err := Series(newDesk(t).put("a.txt", text))
		wantRefusal(t, err, "a.txt:3")
	}
}
