package flood_test

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/planar"
	"github.com/twpayne/go-geos"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/assess/flood"
	"github.com/portrisk/portrisk/internal/result"
)

var origin = geo.Projection{Lon: 10, Lat: -30}

func lonLat(x, y float64) string {
	p := origin.Inverse(orb.Point{x, y})
	return fmt.Sprintf("[%.8f, %.8f]", p[0], p[1])
}

// load writes a study of an invented beach that rises 1 in 50 to the north, over a shelf of 1 in 20.
func load(t *testing.T, keys string, files map[string]string) (*study.Study, error) {
	t.Helper()
	grid := []byte("ncols 100\nnrows 180\nxllcorner -1000\nyllcorner -2600\ncellsize 20\n")
	for j := 179; j >= 0; j-- {
		y := -2600 + 20*(float64(j)+0.5)
		grid = append(grid, strings.Repeat(fmt.Sprintf("%g ", min(y/50, y/20)), 100)+"\n"...)
	}
	all := map[string]string{
		"beach.asc":  string(grid),
		"study.yaml": fmt.Sprintf("name: beach\nterrain: [{file: beach.asc, crs: %q}]\n%s\n", origin.Proj4(), keys),
	}
	maps.Copy(all, files)
	dir := t.TempDir()
	for name, text := range all {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return study.Load(t.Context(), filepath.Join(dir, "study.yaml"))
}

// assess returns the run of a study of the beach, with an asset at each place.
func assess(t *testing.T, keys string, files map[string]string, places ...orb.Geometry) (*study.Study, *result.Run) {
	t.Helper()
	s, err := load(t, keys, files)
	if err != nil {
		t.Fatal(err)
	}
	run := &result.Run{Summary: result.Summary{Projection: s.Projection}}
	for _, place := range places {
		run.Assets = append(run.Assets, result.Asset{Geometry: origin.ToDegrees(place), Tsunami: map[string]result.Flow{}})
	}
	if err := flood.Assess(t.Context(), s, run); err != nil {
		t.Fatal(err)
	}
	return s, run
}

// profileDepth is the one-profile calculation for the beach.
func profileDepth(t *testing.T, runup, manning, x float64) float64 {
	flow, err := tsunami.EnergyLine{
		Runup: runup, Stations: []float64{x}, Profile: []tsunami.ProfilePoint{{Manning: manning}, {X: 1000, Z: 20, Manning: manning}},
	}.Solve()
	if err != nil {
		t.Fatal(err)
	}
	return flow.Stations[0].Depth
}

func wantNear(t *testing.T, what string, got *float64, want float64) {
	t.Helper()
	if got == nil {
		t.Errorf("%s is not known, want %.3f", what, want)
	} else if math.Abs(*got-want) > 0.04*want {
		t.Errorf("%s = %.3f, want %.3f", what, *got, want)
	}
}

func lineFile(points ...string) string {
	return `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {},
		"geometry": {"type": "LineString", "coordinates": [` + strings.Join(points, ",") + `]}}]}`
}

func TestEachWayToGiveTheRunupFloodsAlike(t *testing.T) {
	files := map[string]string{
		"limit.geojson": lineFile(lonLat(-2000, 400), lonLat(2000, 400)),
		"area.csv":      `wkt` + "\n" + `"` + wkt.MarshalString(origin.ToDegrees(orb.Polygon{{{-2000, 15}, {-2000, 400}, {2000, 400}, {2000, 15}, {-2000, 15}}})) + `"`,
		"ring.geojson":  lineFile(lonLat(-2000, 400), lonLat(2000, 400), lonLat(2000, 15), lonLat(0, 15), lonLat(-2000, 15), lonLat(-2000, 400)),
		"shore.geojson": lineFile(lonLat(3000, 0), lonLat(-3000, 0)),
		"points.csv":    "lon,lat,runup_m\n" + strings.Trim(lonLat(0, 400), "[]") + ",8\n",
		"bed.csv":       "distance_m,depth_m\n0,0\n24000,200\n",
	}
	// ξ is 8.8 on the given profiles and 13.3 on the terrain's own, so R = 4H (eq. 2-5).
	given := "tsunami: [{name: t, amplitude_m: 2, period_s: 1200}]\nbathymetry_profiles: [{name: p, at: " + lonLat(0, 0)
	for name, keys := range map[string]string{
		"one value":          "tsunami: [{name: t, runup_m: 8}]",
		"points":             "tsunami: [{name: t, runup_points: {file: points.csv}}]",
		"limit":              "tsunami: [{name: t, inundation_limit: {file: limit.geojson}}]",
		"points and limit":   "tsunami: [{name: t, runup_points: {file: points.csv}, inundation_limit: {file: limit.geojson}}]",
		"flooded area":       "tsunami: [{name: t, inundation_limit: {file: area.csv}}]",
		"its closed outline": "tsunami: [{name: t, runup_m: 8, inundation_limit: {file: ring.geojson}}]",
		"coastline":          "tsunami: [{name: t, runup_m: 8}]\ncoastline: {file: shore.geojson}",
		"derived profile":    "tsunami: [{name: t, amplitude_m: 2, period_s: 300}]",
		"given profile":      given + ", points_m: [[0, 0], [12000, -100]]}]",
		"profile table":      given + ", table: {file: bed.csv}}]",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, run := assess(t, keys, files, orb.Point{0, 200}, orb.Point{0, 450})
			wantNear(t, "depth", run.Assets[0].Tsunami["t"].Depth, profileDepth(t, 8, 0.03, 200))
			wantNear(t, "depth past the limit", run.Assets[1].Tsunami["t"].Depth, 0)
			if bore := run.Assets[0].Tsunami["t"].BoreDepth != nil; bore != strings.HasPrefix(keys, given) {
				t.Errorf("a bore is expected: %v", bore)
			}
		})
	}
}

func TestEachStretchHasItsOwnRunup(t *testing.T) {
	_, run := assess(t, "tsunami: [{name: t, amplitude_m: 2, period_s: 1200}]\nbathymetry_profiles:\n"+
		"- {name: west, at: "+lonLat(-700, 0)+", points_m: [[0, 0], [12000, -100]]}\n"+
		"- {name: east, at: "+lonLat(700, 0)+", points_m: [[0, 0], [300000, -100]]}", nil, orb.Point{-700, 50}, orb.Point{700, 50})
	wantNear(t, "run-up in the west", run.Assets[0].Tsunami["t"].Runup, 4*2)
	wantNear(t, "run-up in the east", run.Assets[1].Tsunami["t"].Runup, 1.5*2)
}

func TestAssetsTakeTheWorstOfTheirPlaceAboveARisenSea(t *testing.T) {
	s, run := assess(t, "tsunami: [{name: t, runup_m: 8, sea_level_rise_mm_per_year: 10, design_life_years: 100}]", nil,
		orb.LineString{{0, 600}, {0, 250}}, orb.Point{0, -500}, orb.LineString{{0, 900}, {0, 1200}},
		orb.Polygon{{{0, 250}, {100, 250}, {100, 600}, {0, 250}}})
	// A metre of rise moves the shore 50 m inland.
	flow := func(i int) result.Flow { return run.Assets[i].Tsunami["t"] }
	wantNear(t, "depth along a line", flow(0).Depth, profileDepth(t, 8, 0.03, 200))
	wantNear(t, "depth over a polygon", flow(3).Depth, profileDepth(t, 8, 0.03, 200))
	wantNear(t, "level at sea", flow(1).Elevation, 1+profileDepth(t, 8, 0.03, 0))
	if flow(0).Screening || !flow(1).Screening || math.Abs(math.Remainder(*flow(0).Direction, 360)) > 1 {
		t.Errorf("on land %+v, at sea %+v", flow(0), flow(1))
	}
	if flow(2).Depth != nil || flow(2).NotAssessed == "" {
		t.Errorf("an asset partly off the terrain has %+v", flow(2))
	}
	if err := flood.BuiltUp(t.Context(), s, run, "t", []*result.Asset{&run.Assets[0]}); err != nil {
		t.Fatal(err)
	}
	wantNear(t, "depth in a town", flow(0).Depth, profileDepth(t, 8, 0.04, 200))
}

// Eq. 4-12 needs a Froude number above 1, which 2 m of water at 3 m/s lacks, though its front may not.
func TestAModelledFloodCarriesABoreWhereOneIsExpected(t *testing.T) {
	grid := func(value string) string {
		return "ncols 2\nnrows 2\nxllcorner -3000\nyllcorner -3000\ncellsize 3000\n" + strings.Repeat(value+" "+value+"\n", 2)
	}
	for keys, expected := range map[string]bool{"bore: true,": true, "bore: false,": false, "": false} { // the shelf is steep
		_, run := assess(t, fmt.Sprintf("tsunami: [{name: a, %s import: {depth_m: {file: h.asc, crs: %q}, velocity_m_s: {file: u.asc, crs: %[2]q}}}]", keys, origin.Proj4()),
			map[string]string{"h.asc": grid("2"), "u.asc": grid("3")}, orb.Point{0, 100})
		f := run.Assets[0].Tsunami["a"]
		if (f.BoreFlux != nil) != expected || expected && (math.Abs(*f.BoreFlux-18) > 0.01 || math.Abs(*f.BoreDepth-math.Sqrt(18/9.81)) > 0.01) {
			t.Errorf("with %q the flow is %+v", keys, f)
		}
	}
}

func TestAQuayMeetsTheSeaBesideIt(t *testing.T) {
	s, run := assess(t, "tsunami: [{name: t, runup_m: 0.3}]", nil, orb.Point{0, 35})
	if run.Assets[0].Tsunami["t"].Wet() {
		t.Fatal("a place above the run-up is wet")
	}
	run.Assets[0].Kind = "quay"
	if err := flood.Assess(t.Context(), s, run); err != nil || !run.Assets[0].Tsunami["t"].Wet() {
		t.Errorf("a quay there has %+v, %v", run.Assets[0].Tsunami["t"], err)
	}
}

func TestZonesAreValidAndFillTheDesignZone(t *testing.T) {
	s, run := assess(t, "tsunami: [{name: t, runup_m: 8}]", nil)
	areas := map[string]float64{}
	for _, f := range run.Features {
		if g, err := geos.NewGeomFromWKB(wkb.MustMarshal(f.Geometry)); err != nil || !g.IsValid() {
			t.Errorf("a feature of %s is not valid: %v", f.Layer, err)
		}
		areas[f.Layer] += planar.Area(s.Projection.ToMetres(f.Geometry))
		if f.Layer == "inundation" && planar.PolygonContains(f.Geometry.(orb.Polygon), origin.Inverse(orb.Point{0, 250})) {
			if depth := profileDepth(t, 8, 0.03, 250); f.Properties["min"].(float64) > depth || f.Properties["max"].(float64) < depth {
				t.Errorf("%.2f m lies in the zone %v", depth, f.Properties)
			}
		}
	}
	zone := areas["design_zone"]
	wantNear(t, "the design zone's area", &zone, 2000*400)
	if math.Abs(areas["inundation"]/zone-1) > 1e-3 || math.Abs(areas["velocity"]/zone-1) > 1e-3 {
		t.Errorf("the zones do not fill the design zone: %v", areas)
	}
}

func TestBadScenariosAreAllReportedWithTheirLines(t *testing.T) {
	_, err := load(t, `tsunami:
  - {name: a, runup_m: 8, amplitude_m: 2}
  - {name: a, runup: 8}
  - {name: c}
  - {name: d, runup_m: 5, period_s: 20}
bathymetry_profiles:
  - {name: p, at: [-30, 10], points_m: [[0, 0], [9000, 100]]}`, nil)
	for _, want := range []string{
		":4: tsunami.0: gives the run-up twice", `:5: tsunami.1.name: the name "a" is taken`, `did you mean "runup_m"`,
		":6: tsunami.2: says nothing of the wave", ":7: tsunami.3.period_s", ":9: bathymetry_profiles.0.at", "negative under water",
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q in:\n%v", want, err)
		}
	}
}
