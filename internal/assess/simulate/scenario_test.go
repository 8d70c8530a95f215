package simulate

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/internal/assess/simulate/simulatetest"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

func load(t *testing.T, height func(orb.Point) float64, reach float64, keys string, files map[string]string) *study.Study {
	t.Helper()
	s, err := simulatetest.Load(t, height, reach, keys, files)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

type assessed struct {
	*result.Run
	fields map[string]*geo.Grid
	doc    Document
}

func assess(t *testing.T, s *study.Study, scenario int) assessed {
	t.Helper()
	a := assessed{Run: &result.Run{}}
	a.Scenarios = []result.Scenario{{Name: "mild", Hazard: result.Earthquake, Level: 2}}
	for _, asset := range s.Assets {
		a.Assets = append(a.Assets, result.Asset{ID: asset.ID, Earthquake: map[string]result.Shaking{"mild": {SurfacePGA: new(0.1), Kh: new(0.1)}}})
	}
	var err error
	if a.fields, err = Scenario(t.Context(), s, s.Tsunamis[scenario], a.Run, nil); err != nil {
		t.Fatal(err)
	}
	if text := a.Documents["simulation/"+s.Tsunamis[scenario].Name]; text != nil {
		if err := json.Unmarshal(text, &a.doc); err != nil {
			t.Fatal(err)
		}
	}
	return a
}

func (a assessed) at(quantity string, x, y float64) float64 {
	if v, ok := a.fields[quantity].Sample(orb.Point{x, y}); ok {
		return v
	}
	return math.NaN()
}

func (a assessed) warned(text string) bool {
	return slices.ContainsFunc(a.Warnings, func(w string) bool { return strings.Contains(w, text) })
}

func near(t *testing.T, name string, got, want, share float64) {
	t.Helper()
	t.Logf("%s is %.4g, want %.4g", name, got, want)
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %.4g, want %.4g within %g %%", name, got, want, 100*share)
	}
}

// Keller & Keller 1964: a sine wave of amplitude a runs up a plane beach to 2a / √(J₀² + J₁²) at 2ωL/√(g d).
func TestASeriesRunsUpAPlaneBeachAtAnyBearing(t *testing.T) {
	const period = 900
	var series strings.Builder
	for s := 0.0; s <= 3*period; s += 10 {
		fmt.Fprintf(&series, "%g %.4f\n", s, math.Sin(2*math.Pi*s/period)*min(s/period, 1, 3-s/period))
	}
	argument := 2 * (2 * math.Pi / period) * 5000 / math.Sqrt(gravity*100)
	want := 2 / math.Hypot(math.J0(argument), math.J1(argument))
	for _, seaward := range []float64{90, 217} {
		a := assess(t, load(t, simulatetest.Beach(seaward, 130), 12000,
			"manning: 0.005\ntsunami: [{name: s, simulation: {series: {file: wave.txt}, cell_m: 30, duration_s: 3300}}]", map[string]string{"wave.txt": series.String()}), 0)
		east, north := math.Sincos(seaward * math.Pi / 180)
		near(t, "the level 100 m inland", a.at(result.Elevation, -100*east, -100*north), want, 0.05)
		near(t, "the depth there", a.at(result.Depth, -100*east, -100*north), want-2, 0.1)
		near(t, "the trough at sea", a.at(result.Trough, 300*east, 300*north), -want, 0.1)
		if depth := a.at(result.Depth, -260*east, -260*north); depth != 0 || len(a.doc.Grids) < 2 || a.doc.Runs[0].Unfinished() {
			t.Errorf("at 5.2 m the depth is %g, with %+v and %+v", depth, a.doc.Grids, a.doc.Runs)
		}
		g := a.doc.Gauges[0]
		fastest := slices.Index(g.East, slices.Max(g.East))
		near(t, "the current along the beach's normal", math.Abs(float64(g.East[fastest])*east+float64(g.North[fastest])*north), g.MaxSpeed, 0.15)
	}
}

func TestTheDesignWaveIsEnvelopedAndABarrierShelters(t *testing.T) {
	at := func(x, y float64) string {
		p := simulatetest.Origin.Inverse(orb.Point{x, y})
		return fmt.Sprintf("[%.7f,%.7f]", p[0], p[1])
	}
	wall := `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"id":"W","kind":"barrier","crest_elevation_m":12,"wall_capacity_kn_m":5000,"foundation_depth_m":5,"impact_capacity_kn":2000,"weight_kn":1000,"design_base_shear_kn":1000},
		"geometry":{"type":"LineString","coordinates":[` + strings.Join([]string{at(200, 700), at(200, 10), at(600, 10), at(600, 700)}, ",") + `]}}]}`
	s := load(t, simulatetest.Beach(180, 130), 12000, `assets: [{file: wall.geojson}]
tsunami: [{name: d, amplitude_m: 1.5, period_s: 600, simulation: {cell_m: 45, duration_s: 1800}}]`, map[string]string{"wall.geojson": wall})
	a := assess(t, s, 0)
	if open, behind := a.at(result.Depth, -300, 100), a.at(result.Depth, 400, 100); open < 2 || behind != 0 {
		t.Errorf("the depth is %g m in the open and %g m behind the barrier", open, behind)
	}
	g := a.doc.Gauges[0]
	if high, _ := a.fields[result.Elevation].Sample(s.Projection.Forward(g.Position)); len(a.doc.Runs) != 4 || high < g.Max-0.05 {
		t.Errorf("%d runs, whose envelope of %g m should hold the gauge's %g m", len(a.doc.Runs), high, g.Max)
	}
	if !a.warned("its cells are 45 m over the area") || !(a.at(result.Arrival, -300, 100) > a.at(result.Arrival, -300, -500)) {
		t.Errorf("warnings %q; the wave should reach the land after the sea", a.Warnings)
	}
	var frames [][]byte
	if err := json.Unmarshal(a.Documents[FramesName("d", "area")], &frames); err != nil || len(frames) != len(a.doc.Films[0].Times) {
		t.Fatalf("%d frames: %v", len(frames), err)
	}
	picture, err := png.Decode(bytes.NewReader(frames[0]))
	if err != nil {
		t.Fatal(err)
	}
	_, _, _, land := picture.At(20, 2).RGBA()
	if _, _, _, sea := picture.At(20, a.doc.Films[0].Height-2).RGBA(); land != 0 || sea == 0 {
		t.Errorf("the land in the north has opacity %d, and the sea %d", land, sea)
	}
}

func TestABarrierWithTooLittleFreeboardSheltersNothing(t *testing.T) {
	wall := wkt.MarshalString(simulatetest.Origin.ToDegrees(orb.LineString{{200, 700}, {200, 10}, {600, 10}, {600, 700}}))
	depth := func(crest float64) (behind, water float64, warned bool) {
		a := assess(t, load(t, simulatetest.Beach(180, 130), 12000, `assets: [{file: wall.csv}]
tsunami: [{name: d, amplitude_m: 1.5, period_s: 600, simulation: {cell_m: 60, duration_s: 1800}}]`,
			map[string]string{"wall.csv": fmt.Sprintf("id,kind,weight_kn,design_base_shear_kn,wall_capacity_kn_m,foundation_depth_m,impact_capacity_kn,crest_elevation_m,wkt\nW,barrier,1000,1000,5000,5,2000,%g,%q\n", crest, wall)}), 0)
		return a.at(result.Depth, 400, 150), a.at(result.Elevation, 400, -10), a.warned("the barrier W does not clear")
	}
	behind, water, warned := depth(20)
	if behind != 0 || warned {
		t.Fatalf("behind a high barrier the depth is %g m; warned: %v", behind, warned)
	}
	if behind, _, warned = depth(1.2 * water); !(behind > 0) || !warned {
		t.Errorf("behind a barrier of 1.2 times the water the depth is %g m; warned: %v", behind, warned)
	}
}

func TestAFaultFloodsAndAShortRunNeverReadsAsDry(t *testing.T) {
	const fault = "faults: [{top_centre: [60, 24.4], top_depth_m: 5000, strike_deg: 270, dip_deg: 15, length_m: 60000, width_m: 45000, slip_m: 8}], cell_m: 80, ocean_cell_m: 2500"
	s := load(t, simulatetest.Beach(180, 1500), 120e3, "tsunami:\n  - {name: whole, simulation: {"+fault+", duration_s: 3000}}\n  - {name: short, simulation: {"+fault+", duration_s: 300}}", nil)
	whole, short := assess(t, s, 0), assess(t, s, 1)
	r := whole.doc.Runs[0]
	if r.Uplift > -0.05 || whole.at(result.Depth, 0, 100) < 1 || whole.at(result.Depth, 0, 750) != 0 || r.Unfinished() || math.Abs(r.VolumeChange) > 1e-7 {
		t.Errorf("the depth is %g m after %+v", whole.at(result.Depth, 0, 100), r)
	}
	near(t, "the level less the depth, on the sunken ground", whole.at(result.Elevation, 0, 100)-whole.at(result.Depth, 0, 100), 2, 0.02)
	near(t, "the crest's time", whole.doc.Gauges[0].MaxTime, r.CrestDue, 0.3)
	if slices.ContainsFunc(short.fields[result.Depth].Values, func(h float32) bool { return !raster.Missing(h) }) || !short.warned("gives no result") {
		t.Errorf("a run that ends before the wave has a result; warnings %q", short.Warnings)
	}
}

func TestAShortDurationDoesNotMissALaterWave(t *testing.T) {
	// A brief crest of 1.1 m leads. An hour and a half later the sea stands 1 m high for long enough to flood the beach to that level.
	a := assess(t, load(t, simulatetest.Beach(180, 130), 12000, "tsunami: [{name: s, simulation: {series: {file: wave.txt, measured: true}, cell_m: 80, duration_s: 1800}}]",
		map[string]string{"wave.txt": "0 0\n1 1.1\n2 0\n4000 0\n5000 1\n6000 1\n7000 0\n"}), 0)
	if level := a.at(result.Elevation, 0, -100); !(level > 0.95) || !a.warned("past its duration_s") || a.doc.Runs[0].Unfinished() {
		t.Errorf("the sea rose by %g m in %+v; warnings %q", level, a.doc.Runs[0], a.Warnings)
	}
}

func TestASeaStillRisingLeavesDryGroundUnassessed(t *testing.T) {
	// The series' highest point is a blip at the start; a tide then rises to the end.
	a := assess(t, load(t, simulatetest.Beach(180, 130), 12000, "tsunami: [{name: s, simulation: {series: {file: wave.txt}, cell_m: 80, duration_s: 4800}}]",
		map[string]string{"wave.txt": "0 0\n1 1.1\n2 0\n6000 0.25\n"}), 0)
	if !a.warned("still rising") || !math.IsNaN(a.at(result.Depth, 0, 500)) || a.at(result.LowerBound, 0, -300) != 1 {
		t.Errorf("the depth inland is %g; warnings %q", a.at(result.Depth, 0, 500), a.Warnings)
	}
}

func TestAFloodThatStillGainsGroundIsUnfinished(t *testing.T) {
	cell := func(v float64) *geo.Grid { return geo.NewGrid(geo.Frame{NX: 1, NY: 1}, v) }
	land := shallowwater.Grid{Bed: cell(2), Surface: cell(math.NaN()), Uplift: cell(-1)}
	for _, c := range []struct {
		arrival, elevation float64
		want               bool
	}{{990, 1.5, true}, {900, 1.5, false}, {990, 1.05, false}, {math.NaN(), math.NaN(), false}} {
		if got := stillAdvancing(land, shallowwater.Extremes{Arrival: cell(c.arrival), Elevation: cell(c.elevation)}, 1000); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestARasterOfTheFirstSurfaceStartsAWave(t *testing.T) {
	hump := simulatetest.Grid(8000, 200, func(p orb.Point) float64 { return 2 * math.Exp(-(p[1]+5000)*(p[1]+5000)/1e6) })
	s := load(t, func(p orb.Point) float64 { return max(p[1]/10, -100) }, 12000, `tsunami:
  - {name: s, simulation: {initial_surface: {file: hump.asc, crs: EPSG:4326}, cell_m: 80, duration_s: 900, gauges: [{name: g, position: [60, 24.978]}]}}`,
		map[string]string{"hump.asc": hump})
	g := assess(t, s, 0).doc.Gauges[0]
	// d'Alembert: half the ridge runs each way at √(g h).
	crest, _ := slices.BinarySearch(g.Times, float32((5000-2437)/math.Sqrt(gravity*100)))
	near(t, "the crest", float64(g.Elevations[crest]), 1, 0.05)
}

func TestImportedRastersKeepGapsUnknown(t *testing.T) {
	beach := simulatetest.Beach(180, 130)
	depths := func(fromBed bool) string {
		return simulatetest.Grid(500, 10, func(p orb.Point) float64 {
			switch z := beach(p); {
			case z > 4:
				return -9999
			case z < 0 && !fromBed:
				return 4
			default:
				return 4 - z
			}
		})
	}
	s := load(t, beach, 12000, `tsunami:
  - {name: a, import: {depth_m: {file: h.asc, crs: EPSG:4326}, velocity_m_s: {file: u.asc, crs: EPSG:4326}, no_data_is_dry: true}}
  - {name: b, import: {depth_m: {file: bed.asc, crs: EPSG:4326}}}`,
		map[string]string{"h.asc": depths(false), "bed.asc": depths(true), "u.asc": simulatetest.Grid(500, 50, func(p orb.Point) float64 { return min(2.5, max(0, p[0]+200)) })})
	a, b := assess(t, s, 0), assess(t, s, 1)
	for _, got := range []assessed{a, b} {
		near(t, "the depth on land", got.at(result.Depth, 0, 100), 2, 0.06)
		near(t, "the depth at sea", got.at(result.Depth, 0, -300), 4, 0.03)
		if !math.IsNaN(got.at(result.Depth, 0, 700)) {
			t.Error("land beyond the raster has a depth")
		}
	}
	near(t, "the velocity", a.at(result.Velocity, 0, 100), 2.5, 1e-6)
	if !math.IsNaN(a.at(result.Velocity, -350, 100)) || !a.warned("velocity is 0") {
		t.Errorf("a velocity of 0 under water reads %g", a.at(result.Velocity, -350, 100))
	}
	if a.at(result.Depth, 0, 350) != 0 || !math.IsNaN(b.at(result.Depth, 0, 350)) || !b.warned("no velocity") || !b.warned("not taken for dry") {
		t.Errorf("a gap reads %g where it is dry and %g where unknown; warnings %q", a.at(result.Depth, 0, 350), b.at(result.Depth, 0, 350), b.Warnings)
	}
}

func TestBadSimulationsAreAllReported(t *testing.T) {
	_, err := simulatetest.Load(t, simulatetest.Beach(180, 130), 12000, `tsunami:
  - {name: a, simulation: {}}
  - {name: b, simulation: {faults: [{top_centre: [25, 60], top_depth_m: 5000, strike_deg: 0, dip_deg: 10, magnitude: 8}], from_deg: 90}}
  - {name: c, simulation: {series: {file: back.txt}, cell_m: 0.01}}
  - {name: d, import: {depth_m: {file: cm.asc, crs: EPSG:4326}}}`,
		map[string]string{"back.txt": "0 0\n5 1\n4 0\n", "cm.asc": simulatetest.Grid(500, 100, func(orb.Point) float64 { return 450 })})
	for _, want := range []string{"has no source", "outside the terrain", "from_deg", "sort the rows", "cell_m", "metres above the ground"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want a problem with %q in %v", want, err)
		}
	}
}

func TestAnyNestingIsValidAndCoversItsBoxes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 5))
	for range 60 {
		n := Nesting{Geographic: random.IntN(2) == 0, Cell: 10 + 90*random.Float64(), OceanCell: 3000}
		unit, middle := 1.0, orb.Point{360*random.Float64() - 180, 120*random.Float64() - 60}
		if n.Geographic {
			unit = 1.0 / metresPerDegree
		}
		box := func(reach float64) orb.Bound {
			side := func() float64 { return unit * reach * (0.02 + random.Float64()) }
			return orb.Bound{Min: orb.Point{middle[0] - side(), middle[1] - side()}, Max: orb.Point{middle[0] + side(), middle[1] + side()}}
		}
		n.Focus, n.Outer = box(1500), box(math.Pow(10, 3+2.3*random.Float64()))
		n.needs = []need{{box(5000).Min, largestNearshoreCell}}
		m, frames := shallowwater.Model{Duration: 1}, n.Frames()
		for _, f := range frames {
			m.Grids = append(m.Grids, shallowwater.Grid{Bed: geo.NewGrid(f, 0)})
		}
		covers := func(f geo.Frame, b orb.Bound) bool {
			return f.Bound().Pad(f.DY/100).Union(b) == f.Bound().Pad(f.DY/100)
		}
		if err := m.Validate(); err != nil || !covers(frames[0], n.Outer) || !covers(frames[len(frames)-1], n.Focus) {
			t.Fatalf("%+v gives %+v: %v", n, frames, err)
		}
	}
}
