package emergency_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/assess"
	"github.com/portrisk/portrisk/internal/assess/emergency"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
)

var origin = geo.Projection{Lon: 60, Lat: 25}

// beach rises 1 in 100 from a shore along y = 0, so that 6 m of run-up flood it to y = 600.
func beach(p orb.Point) float64 { return p[1] / 100 }

// island is the beach with a channel across it.
func island(p orb.Point) float64 {
	if math.Abs(p[1]-300) < 20 {
		return -2
	}
	return beach(p)
}

// table writes rows that each start with a place in metres.
func table(header string, rows map[string]orb.Geometry) string {
	lines := []string{}
	for row, place := range rows {
		lines = append(lines, fmt.Sprintf("%q,%s", wkt.MarshalString(origin.ToDegrees(place)), row))
	}
	slices.Sort(lines)
	return "wkt," + header + "\n" + strings.Join(lines, "\n") + "\n"
}

func box(x, y, width, depth float64) orb.Polygon {
	return orb.Bound{Min: orb.Point{x - width/2, y - depth/2}, Max: orb.Point{x + width/2, y + depth/2}}.ToPolygon()
}

// write makes a study of a coast 800 m long. A NaN height is no data.
func write(t *testing.T, ground func(orb.Point) float64, keys string, files map[string]string) string {
	t.Helper()
	var grid strings.Builder
	grid.WriteString("ncols 80\nnrows 110\nxllcorner -400\nyllcorner -300\ncellsize 10\nNODATA_value -9999\n")
	for y := 795.0; y > -300; y -= 10 {
		for x := -395.0; x < 400; x += 10 {
			grid.WriteString(strings.Replace(fmt.Sprintf("%.3f ", ground(orb.Point{x, y})), "NaN", "-9999", 1))
		}
		grid.WriteString("\n")
	}
	dir := t.TempDir()
	all := map[string]string{"ground.asc": grid.String(), "study.yaml": fmt.Sprintf("name: coast\nterrain: [{ file: ground.asc, crs: %q }]\n%s", origin.Proj4(), keys)}
	for _, set := range []map[string]string{all, files} {
		for name, text := range set {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
	return filepath.Join(dir, "study.yaml")
}

const design = "tsunami: [{ name: design, runup_m: 6 }]\n"

// quake shakes firm ground at 0.2 g.
const quake = "earthquake: [{ name: quake, level: 2, return_period_years: 475, pga_g: 0.2, magnitude: 7 }]\n" +
	"sites: { rock: { soil_class: I, liquefiable: false, rock: { shear_wave_velocity_m_s: 1500, unit_weight_kn_m3: 24 }, outline: [[59.9, 24.9], [60.1, 24.9], [60.1, 25.1], [59.9, 25.1]] } }\n"

// sound follows an id, for a building that resists both hazards.
const (
	soundColumns = "id,kind,construction,risk_category,storeys,storey_height_m,lateral_capacity_kn,weight_kn,design_base_shear_kn,overstrength," +
		"impact_capacity_kn,wall_capacity_kn_m,foundation_depth_m"
	sound = ",building,RC,3,8,3,135000,90000,45000,3,2000,2000,20"
)

type outcome struct {
	*result.Run
	report emergency.Report
}

func run(tb testing.TB, file string) outcome {
	tb.Helper()
	s, err := study.Load(tb.Context(), file)
	if err != nil {
		tb.Fatal(err)
	}
	r, err := assess.Study(tb.Context(), s)
	if err != nil {
		tb.Fatal(err)
	}
	var reports []emergency.Report
	if _, err := json.Marshal(r); err != nil || json.Unmarshal(r.Documents[emergency.Document], &reports) != nil {
		tb.Fatal("the run cannot be stored: ", err)
	}
	return outcome{r, append(reports, emergency.Report{})[0]}
}

func (o outcome) asset(id string) result.Asset {
	return o.Assets[slices.IndexFunc(o.Assets, func(a result.Asset) bool { return a.ID == id })]
}

func (o outcome) router(tb testing.TB) *emergency.Router {
	tb.Helper()
	router, err := emergency.NewRouter(o.Projection, o.report, func(quantity string) (*geo.Grid, error) { return o.Grid(o.report.Scenario, quantity), nil })
	if err != nil {
		tb.Fatal(err)
	}
	return router
}

func (o outcome) totals() emergency.Totals {
	return o.report.Totals[slices.IndexFunc(o.report.Totals, func(t emergency.Totals) bool { return t.Speed == o.report.Speed })]
}

func (o outcome) requireLayers(t *testing.T, names ...string) {
	t.Helper()
	for _, name := range names {
		if !slices.ContainsFunc(o.Features, func(f result.Feature) bool { return f.Layer == name }) {
			t.Errorf("the layer %s is empty", name)
		}
	}
}

func TestEveryBuildingGetsAVerdict(t *testing.T) {
	t.Parallel()
	files := map[string]string{"assets.csv": table("id,kind,construction,storeys,lateral_capacity_kn,equipment_elevation_m,crest_elevation_m", map[string]orb.Geometry{
		"bare,building,,,,,": orb.Point{-300, 100}, "hut,building,W1,1,,,": orb.Point{-200, 100}, "dry,building,W1,1,,,": orb.Point{0, 750},
		"strong,building,RC,2,9000,,": box(0, 100, 20, 20), "weak,building,RC,2,100,,": box(200, 100, 20, 20), "away,building,RC,2,90000,,": orb.Point{0, 2000},
		"pump,equipment,,,,2,": orb.Point{300, 100}, "wall,barrier,,,,,3": orb.LineString{{300, 50}, {350, 50}},
	}), "sound.csv": table(soundColumns, map[string]orb.Geometry{"whole" + sound: box(-100, 100, 20, 20)})}
	const assets = "assets: [{ file: assets.csv }, { file: sound.csv }]\n"
	o := run(t, write(t, beach, design+assets, files))
	for id, want := range map[string]structures.Risk{
		"bare": structures.Unknown, "hut": structures.Severe, "dry": structures.Low, "strong": structures.Unknown, "whole": structures.Moderate,
		"weak": structures.Severe, "away": structures.Unknown, "pump": structures.High, "wall": structures.High,
	} {
		if a := o.asset(id); a.Risk != want {
			t.Errorf("%s is %s by %+v, want %s", id, a.Risk, a.Governing, want)
		}
	}
	if notes := o.asset("wall").Checks[0].Assumptions; !strings.Contains(strings.Join(notes, " "), "scours") {
		t.Errorf("the overtopped wall states no scour: %q", notes)
	}
	for _, a := range run(t, write(t, beach, quake+assets, files)).Assets {
		// At 0.2 g, one pre-code concrete frame in ten is lost (0.35 × 0.44 = 0.15 g), but not a timber one (0.34 g).
		want := map[string]structures.Risk{"strong": structures.High, "weak": structures.High, "away": structures.High, "whole": structures.Low, "hut": structures.Moderate, "dry": structures.Moderate}
		if a.Risk != cmp.Or(want[a.ID], structures.Unknown) {
			t.Errorf("with no tsunami, %s is %s by %+v", a.ID, a.Risk, a.Governing)
		}
	}
}

func TestDebrisAndAmplificationReachTheAssets(t *testing.T) {
	t.Parallel()
	o := run(t, write(t, beach, design+"assets: [{ file: assets.csv }]\ndebris: [{ file: yards.csv }]\n", map[string]string{
		"yards.csv": table("kind,count", map[string]orb.Geometry{"containers_20ft,80": box(0, 50, 40, 40)}), // 388 m
		"assets.csv": table("id,kind,construction,storeys", map[string]orb.Geometry{
			"block,building,RC,9": box(-30, 200, 40, 10), "behind,building,,": orb.Point{-50, 300}, "struck,building,,": orb.Point{60, 300},
			"aside,building,,": orb.Point{370, 300}, "dolphin,dolphin,,": orb.Point{-380, -280}, "near,dolphin,,": orb.Point{100, 80},
		}),
	}))
	o.requireLayers(t, "debris")
	for id, want := range map[string]int{"block": 3, "struck": 3, "near": 3, "aside": 1, "dolphin": 1} {
		if got := o.asset(id).Tsunami["design"].Debris; len(got) != want {
			t.Errorf("%s meets %+v, want %d kinds of debris", id, got, want)
		}
	}
	struck, aside := o.asset("struck").Tsunami["design"], o.asset("aside").Tsunami["design"]
	if !struck.Amplified || aside.Amplified || *struck.Depth <= *aside.Depth {
		t.Errorf("amplified: %v at %.2f m; beside it: %v at %.2f m", struck.Amplified, *struck.Depth, aside.Amplified, *aside.Depth)
	}
}

func TestOnlyABuildingThatStandsStopsDebris(t *testing.T) {
	t.Parallel()
	for block, want := range map[string]int{sound: 1, strings.Replace(sound, ",90000,", ",900,", 1): 3, strings.Replace(sound, "45000", "", 1): 3} {
		o := run(t, write(t, beach, design+quake+inventory+"debris: [{ file: yards.csv }]\n", map[string]string{
			"yards.csv":  table("kind,count", map[string]orb.Geometry{"containers_20ft,80": box(0, 50, 40, 40)}),
			"assets.csv": table(soundColumns, map[string]orb.Geometry{"block" + block: box(0, 120, 100, 10), "behind" + sound: orb.Point{100, 380}}),
		}))
		if got := o.asset("behind").Tsunami["design"].Debris; len(got) != want {
			t.Errorf("behind %s: got %+v, want %d kinds of debris", block, got, want)
		}
	}
}

func TestWalkUpAPlaneMatchesTheClosedForm(t *testing.T) {
	t.Parallel()
	o := run(t, write(t, beach, "tsunami: [{ name: design, runup_m: 6 }, { name: small, runup_m: 2 }]\n", nil))
	if !slices.ContainsFunc(o.Layers, func(l result.Layer) bool { return l.Name == "walking_time" && len(l.Scenarios) == 2 }) {
		t.Errorf("the walking time is not listed for both tsunamis: %+v", o.Layers)
	}
	walk, err := o.router(t).Route(origin.Inverse(orb.Point{0, 25}), 1.52)
	if want := 575 / (1.52 * 0.91 * math.Exp(-3.5*0.06)) / 60; err != nil || math.Abs(walk.Minutes/want-1) > 0.03 {
		t.Errorf("got %+v, %v; want %.2f minutes", walk, err, want)
	}
	if walk.InTime != nil || walk.Margin != nil {
		t.Errorf("with no arrival, the walk has a verdict: %+v", walk)
	}
}

func TestGroundThatIsNotAssessedIsNoDestination(t *testing.T) {
	t.Parallel()
	o := run(t, write(t, func(p orb.Point) float64 {
		if p[1] > 500 {
			return math.NaN()
		}
		return beach(p)
	}, design+"evacuation: { arrival_s: { design: 9000 }, people: [{ file: people.csv }] }\n", map[string]string{
		"people.csv": table("people", map[string]orb.Geometry{"5": orb.Point{0, 450}, "7": orb.Point{0, 700}}),
	}))
	if got := o.totals().Outcome; got != (evacuation.Outcome{NoRoute: 5, NotAssessed: 7}) {
		t.Errorf("got %+v", got)
	}
	if _, err := o.router(t).Route(origin.Inverse(orb.Point{0, 450}), 1.1); !errors.Is(err, evacuation.ErrNoRoute) {
		t.Errorf("got %v", err)
	}
}

func TestAMoundsCrestIsNoDestination(t *testing.T) {
	t.Parallel()
	for width, files := range map[float64]map[string]string{
		30: {"assets.csv": table("id,kind", map[string]orb.Geometry{"hut,building": orb.Point{0, 750}})},
		70: {"assets.csv": table("id,kind", map[string]orb.Geometry{"mole,breakwater": orb.LineString{{0, -250}, {0, 100}}})},
	} {
		o := run(t, write(t, func(p orb.Point) float64 {
			if math.Abs(p[0]) < width/2 && p[1] > -250 && p[1] < 100 {
				return 20
			}
			return beach(p)
		}, design+"assets: [{ file: assets.csv }]\nevacuation: { speeds_m_s: [1.1] }\n", files))
		if walk, err := o.router(t).Route(origin.Inverse(orb.Point{5, 50}), 1.1); err != nil || walk.Length < 500 {
			t.Errorf("from a crest %g m wide: got %+v, %v; want a walk inland", width, walk, err)
		}
	}
}

func TestBridgesRefugesAndSiting(t *testing.T) {
	t.Parallel()
	files := map[string]string{
		"roads.csv":  table("id,lost", map[string]orb.Geometry{"bridge,false": orb.LineString{{-20, 250}, {20, 350}}}),
		"people.csv": table("Population", map[string]orb.Geometry{"300": box(0, 50, 300, 300)}), // a third of it is sea
		"census.csv": "id,residents\nhouse,40\n",
		"assets.csv": table(soundColumns+",refuge,refuge_capacity,people", map[string]orb.Geometry{
			"tower" + sound + ",designated,100,": box(-70, 150, 25, 25), "hotel" + sound + ",candidate,150,": box(70, 150, 25, 25),
			"low,building,RC,,2,,,,,,,,,designated,500,": orb.Point{0, 150}, "house,building,,,,,,,,,,,,,,9": orb.Point{0, 200}, "farm,building,,,,,,,,,,,,,,6": orb.Point{0, 750},
		}),
	}
	keys := quake + `tsunami: [{ name: design, runup_m: 6, bore: false }]
assets: [{ file: assets.csv }]
evacuation:
  arrival_s: { design: 3000 }
  speeds_m_s: [1.1]
  roads: [{ file: roads.csv }]
  people: [{ file: people.csv }, { file: census.csv, join: true }]
  siting: { budget: 5, building_cost: 2, tower_cost: 3, tower_capacity: 80 }
`
	if got := run(t, write(t, island, keys, files)).totals(); got.Stranded != 0 || got.Outside != 6 || got.Refuge != 100 || got.DryGround != 240 {
		t.Errorf("with the bridge: got %+v", got)
	}
	o := run(t, write(t, island, keys+"  lost_bridges: [bridge]\n", files))
	o.requireLayers(t, "walking_time", "evacuation_margin", "catchments", "stranded", "refuges", "unfit_refuges", "new_refuges")
	if got := o.totals().Outcome; got != (evacuation.Outcome{Outside: 6, Refuge: 100, Full: 240}) {
		t.Errorf("without it: got %+v", got)
	}
	if s := o.report.Siting; len(s.Sites) != 2 || s.Sites[0].ID != "hotel" || s.Sites[1].Kind != "open_ground" || s.Saved != 230 || s.Cost != 5 {
		t.Errorf("got %+v, want the hotel and one tower", s)
	}
	nearest, err := o.router(t).Nearest(origin.Inverse(orb.Point{40, 150}), 1.1, 10)
	if err != nil || len(nearest.Features) != 2 || nearest.Features[0].Properties["status"] != "verified" || nearest.Features[1].Properties["status"] != "designated" {
		t.Errorf("got %+v, %v; want the hotel, then the tower, and not the unfit building", nearest, err)
	}
}

func TestLandCoverSlowsTheWalk(t *testing.T) {
	t.Parallel()
	keys := fmt.Sprintf(design+`evacuation:
  speeds_m_s: [1.1]
  default_cover: road
  land_cover: [{ file: cover.asc, crs: %q, codes: { 7: heavy_brush } }, { file: cover.csv }]
`, origin.Proj4())
	o := run(t, write(t, beach, keys, map[string]string{
		"cover.asc": "ncols 6\nnrows 1\nxllcorner -600\nyllcorner 200\ncellsize 200\n7 7 7 7 7 7\n",
		"cover.csv": table("cover", map[string]orb.Geometry{"sand": box(0, 100, 2000, 200)}),
	}))
	walk, err := o.router(t).Route(origin.Inverse(orb.Point{0, 25}), 1)
	if want := (175/0.56 + 200/0.67 + 200) / math.Exp(-3.5*0.06) / 60; err != nil || math.Abs(walk.Minutes/want-1) > 0.03 {
		t.Errorf("got %+v, %v; want %.2f minutes", walk, err, want)
	}
}

func TestBadInputIsReportedAtOnce(t *testing.T) {
	t.Parallel()
	_, err := study.Load(t.Context(), write(t, beach, design+`debris: [{ file: berths.csv }]
evacuation:
  arrival_s: { desing: 25 }
  speed_m_s: 40
  roads: [{ file: roads.csv }]
  lost_bridges: [brigde]
  siting: { budget: 5 }
`, map[string]string{
		"berths.csv": table("kind,count", map[string]orb.Geometry{"ships,2": orb.Point{0, -100}}),
		"roads.csv":  table("id", map[string]orb.Geometry{"bridge": orb.Point{0, 100}}),
	}))
	for _, want := range []string{`did you mean "design"`, "is 25", "speed_m_s: is 40", `did you mean "bridge"`, "roads.csv:2: is not a line", "tower_cost", "berths.csv:2: ships need"} {
		if !valid.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q in:\n%v", want, err)
		}
	}
	_, err = study.Load(t.Context(), write(t, beach, design+"evacuation: { people: [{ file: census.csv, join: true }] }\n", map[string]string{"census.csv": "id,people\nH9,4\n"}))
	if !valid.IsBadInput(err) || !strings.Contains(err.Error(), "census.csv:2: no asset has the id H9") {
		t.Errorf("got %v", err)
	}
}
