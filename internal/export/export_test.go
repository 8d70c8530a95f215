package export

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/xuri/excelize/v2"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
)

func program(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := exec.Command(name, args...).Output()
	if err != nil {
		t.Fatalf("%s %v: %v", name, args, err)
	}
	return string(out)
}

// readBack returns a layer as GDAL reads it.
func readBack(t *testing.T, file string, args ...string) []*geojson.Feature {
	t.Helper()
	var layer geojson.FeatureCollection
	if err := json.Unmarshal([]byte(program(t, "ogr2ogr", append([]string{"-f", "GeoJSON", "/vsistdout/", file}, args...)...)), &layer); err != nil {
		t.Fatal(err)
	}
	return layer.Features
}

const formula, persian = "=1+1", "دلفین \"یک\", <img onerror=x>\nنفتی"

// A port is the invented harbour, stored, with a folder for its exports. It is the oracle of these tests.
type port struct {
	*result.Run
	db  *store.Store
	dir string
}

func newPort(t *testing.T) port {
	p := port{storetest.Harbour("port", 60, 25), storetest.Open(t), t.TempDir()}
	p.Assets[0].Name, p.Assets[1].Name = formula, persian
	p.Assets[0].Tsunami["design"] = result.Flow{Depth: new(5.0), Velocity: new(2.5), Screening: true}
	p.Assets[1].Tsunami["design"] = result.Flow{NotAssessed: "no terrain"}
	if err := p.db.Publish(t.Context(), p.Run); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p port) write(t *testing.T, name string, r Request) string {
	t.Helper()
	order := Order{Request: r, Study: "port", File: filepath.Join(p.dir, name)}
	if _, err := order.Fill(t.Context(), p.db); err != nil {
		t.Fatal(err)
	}
	return order.File
}

func TestGDALReadsTheAssetsBack(t *testing.T) {
	harbour := newPort(t)
	for name, args := range map[string][]string{"a.gpkg": {"assets"}, "a.geojson": nil, "a.xlsx": {"assets"}, "a.csv": {"-oo", "AUTODETECT_TYPE=YES", "-oo", "EMPTY_STRING_AS_NULL=YES"}} {
		t.Run(name, func(t *testing.T) {
			assets := readBack(t, harbour.write(t, name, Request{}), args...)
			quay, dolphin := assets[0].Properties, assets[1].Properties
			if want := map[bool]string{true: "'"}[name == "a.csv"] + formula; len(assets) != 3 || quay["name"] != want || dolphin["name"] != persian {
				t.Errorf("got %d assets, named %q and %q", len(assets), quay["name"], dolphin["name"])
			}
			if quay["risk"] != "high" || quay["governing_ratio"] != 1.2 || quay["design_depth_m"] != 5.0 {
				t.Errorf("the quay is %v", quay)
			}
			if dolphin["risk"] != "unknown" || dolphin["design_depth_m"] != nil || dolphin["design_not_assessed"] != "no terrain" {
				t.Errorf("the dolphin is %v", dolphin)
			}
			place, _ := assets[1].Geometry.(orb.Point)
			if name == "a.xlsx" {
				place = orb.Point{dolphin.MustFloat64("lon"), dolphin.MustFloat64("lat")}
			}
			if at := harbour.Projection.Forward(place); math.Hypot(at[0]+300, at[1]-200) > 0.02 {
				t.Errorf("the dolphin is at %v", at)
			}
		})
	}
}

func TestGDALReadsZonesAndChecksBack(t *testing.T) {
	harbour := newPort(t)
	file := harbour.write(t, "a.gpkg", Request{})
	if info := program(t, "ogrinfo", "-so", "-al", file); !strings.Contains(info, "inundation\nGeometry: Polygon") || !strings.Contains(info, `ID["EPSG",4326]`) ||
		!strings.Contains(info, "design_screening: Integer(Boolean)") || !strings.Contains(info, "Layer name: about") {
		t.Errorf("got %s", info)
	}
	if checks := readBack(t, file, "checks"); len(checks) != 3 || checks[1].Properties["status"] != "not_assessed" || checks[1].Properties["ratio"] != nil {
		t.Errorf("got the checks %v", checks[1])
	}
	zones := readBack(t, harbour.write(t, "z.geojson", Request{Layer: "inundation", Scenario: "design"}))
	if east := harbour.Projection.ToMetres(zones[0].Geometry).Bound().Right(); len(zones) != 2 || math.Abs(east-500) > 0.02 || zones[0].Properties["max"] != 2.0 {
		t.Errorf("got %d zones, to x = %g", len(zones), east)
	}
}

func TestAWorkbookHoldsNoFormula(t *testing.T) {
	harbour := newPort(t)
	book, err := excelize.OpenFile(harbour.write(t, "a.xlsx", Request{}))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	text, _ := book.GetCellValue("assets", "B2")
	if code, _ := book.GetCellFormula("assets", "B2"); text != formula || code != "" {
		t.Errorf("the cell holds %q, with the formula %q", text, code)
	}
}

func TestGDALReadsTheGeoTIFFBack(t *testing.T) {
	harbour := newPort(t)
	file := harbour.write(t, "a.tif", Request{})
	if info := program(t, "gdalinfo", file); !strings.Contains(info, "LAYOUT=COG") || !strings.Contains(info, "NoData Value=nan") {
		t.Errorf("got %s", info)
	}
	for at, want := range map[orb.Point]float64{{205, -1005}: 2.95, {205, 1205}: math.NaN()} {
		p := harbour.Projection.Inverse(at)
		got, err := strconv.ParseFloat(strings.TrimSpace(program(t, "gdallocationinfo", "-valonly", "-wgs84", file, fmt.Sprint(p[0]), fmt.Sprint(p[1]))), 64)
		if err != nil || math.Abs(got-want) > 1e-6 || math.IsNaN(got) != math.IsNaN(want) {
			t.Errorf("the depth at %v is %g, want %g: %v", at, got, want, err)
		}
	}
}

func TestTheReportIsExported(t *testing.T) {
	harbour := newPort(t)
	if page, _ := os.ReadFile(harbour.write(t, "a.html", Request{})); !strings.Contains(string(page), "Invented harbour") || strings.Contains(string(page), "<img onerror") {
		t.Errorf("got %.200s", page)
	}
}

func TestARefusalLeavesTheFileWhole(t *testing.T) {
	harbour := newPort(t)
	file := harbour.write(t, "a.csv", Request{})
	for want, order := range map[string]Order{
		`did you mean "inundation"`: {Study: "port", File: file, Request: Request{Layer: "inundaton"}},
		`did you mean "port"`:       {Study: "prot", File: file},
		"has no run 99":             {Study: "port", File: file, Run: 99},
		"--quantity":                {Study: "port", File: file + ".tif", Request: Request{Quantity: "rain"}},
		"use one of gpkg":           {Study: "port", File: file + ".shp"},
		"cannot be written":         {Study: "port", File: filepath.Join(harbour.dir, "absent", "a.csv")},
	} {
		if _, err := order.Fill(t.Context(), harbour.db); !valid.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if text, _ := os.ReadFile(file); !strings.Contains(string(text), "Q1") {
		t.Errorf("the file now holds %q", text)
	}
}
