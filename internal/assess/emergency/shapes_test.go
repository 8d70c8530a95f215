package emergency_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// struckBy returns the buildings that a debris file's ships or containers may strike.
func struckBy(t *testing.T, sources, buildings shapes) (ids []string) {
	t.Helper()
	o := run(t, write(t, beach, design+inventory+"cell_m: 40\nevacuation: { speeds_m_s: [1.1] }\ndebris: [{ file: yards.csv }]\n", map[string]string{
		"yards.csv": table("name,kind,count,deck_area_m2,draught_m,lightship_t,deadweight_t", sources), "assets.csv": table("id,kind", buildings),
	}))
	for _, a := range o.Assets {
		if len(a.Tsunami["design"].Debris) > 1 { // a log strikes anywhere
			ids = append(ids, a.ID)
		}
	}
	slices.Sort(ids)
	return ids
}

func boats(name string, count int) string {
	return fmt.Sprintf("%s,ships,%d,130,1.2,200,300", name, count)
}

// One boat's sector has a radius of 129 m, and that of 14 has 481 m.
func TestDebrisStartsAnywhereInItsSource(t *testing.T) {
	t.Parallel()
	buildings := shapes{"end,building": orb.Point{340, 40}, "far,building": orb.Point{0, 560}, "wing,building": box(-340, 300, 10, 520)}
	for name, berth := range (shapes{
		"a polygon": box(0, -35, 700, 50), "a line": orb.LineString{{-350, -35}, {350, -35}}, "points": orb.MultiPoint{{-340, -35}, {340, -35}},
	}) {
		if got := struckBy(t, shapes{boats("a", 1): berth}, buildings); !slices.Equal(got, []string{"end", "wing"}) {
			t.Errorf("%s strikes %v", name, got)
		}
	}
	if got := struckBy(t, shapes{"a,containers_40ft,1,,,,": box(0, 150, 760, 280)}, buildings); !slices.Equal(got, []string{"end", "wing"}) {
		t.Errorf("a yard strikes %v", got)
	}
	if got := struckBy(t, shapes{"a,containers_40ft,1,,,,": orb.Point{0, 200}}, shapes{"shed,building": box(0, 200, 300, 300)}); got == nil {
		t.Error("containers do not strike the shed that holds their whole zone")
	}
}

func TestSplittingARowKeepsItsZone(t *testing.T) {
	t.Parallel()
	buildings := shapes{"behind,building": orb.Point{0, 200}}
	for _, apart := range []float64{0, 20} {
		rows := shapes{}
		for n := range 14 {
			rows[boats(fmt.Sprint(n), 1)] = orb.Point{float64(n-7) * apart, -35}
		}
		if struckBy(t, rows, buildings) == nil {
			t.Errorf("14 boats %g m apart miss it", apart)
		}
	}
	if got := struckBy(t, shapes{boats("a", 1): orb.Point{0, -35}, "b,containers_20ft,20,,,,": orb.Point{0, -35}, boats("c", 2): orb.Point{380, -35}}, buildings); got != nil {
		t.Errorf("another kind or a far berth adds to a boat's zone: %v", got)
	}
}

func TestARingWallHoldsPeopleHoweverItIsDrawn(t *testing.T) {
	t.Parallel()
	ring := box(0, 150, 200, 200)
	for name, c := range map[string]struct {
		wall orb.Geometry
		from orb.Point
		gate bool
	}{
		"a line": {wall: orb.LineString(ring[0]), from: home}, "a polygon": {wall: ring, from: home}, "near its edge": {wall: ring, from: orb.Point{3, 244}},
		"a polygon with a hole": {wall: orb.Polygon{ring[0], box(0, 150, 196, 196)[0]}, from: home}, "a gate": {ring, home, true},
	} {
		keys, want, files := "", cutOff, map[string]string{"assets.csv": table("id,kind", shapes{"W,barrier": c.wall})}
		if c.gate {
			keys, want, files["roads.csv"] = withRoads, saved, table("id", shapes{"a": street(3)})
		}
		if got := flee(t, c.from, keys, files).totals().Outcome; got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
	dike := map[string]string{"assets.csv": table("id,kind", shapes{"W,barrier": band(16, 0)})}
	if got := flee(t, orb.Point{3, 304}, "", dike).totals().Outcome; got != saved {
		t.Errorf("on a dike: got %+v", got)
	}
}

func TestEquipmentBlocksTheWayUnlessItIsOpen(t *testing.T) {
	t.Parallel()
	for open, want := range map[bool]any{false: cutOff, true: saved} {
		files := map[string]string{"assets.csv": table("id,kind,open_structure", shapes{fmt.Sprint("T,equipment,", open): band(40, 0)})}
		if got := flee(t, home, "", files).totals().Outcome; got != want {
			t.Errorf("open: %v; got %+v", open, got)
		}
	}
}

// The oracle is the share of each shape that lies seaward of a wall along y = 300.
func TestPeopleAreSpreadOverTheirWholeShape(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		shape orb.Geometry
		want  float64
	}{
		"a line":     {orb.LineString{{0, 200}, {0, 210}, {0, 600}}, 25},
		"a narrow L": {orb.Polygon{{{0, 100}, {6, 100}, {6, 494}, {206, 494}, {206, 500}, {0, 500}, {0, 100}}}, 33},
		"a mixture":  {orb.Collection{orb.Point{0, 250}, orb.Point{0, 500}}, 50},
	} {
		o := run(t, write(t, beach, design+inventory+"cell_m: 20\nevacuation: { arrival_s: { design: 9000 }, speeds_m_s: [1.1], people: [{ file: people.csv }] }\n", map[string]string{
			"people.csv": table("people", shapes{"100": c.shape}), "assets.csv": table("id,kind", shapes{"W,barrier": orb.LineString{{-500, 301}, {500, 301}}}),
		}))
		if got := o.totals().NoRoute; math.Abs(got-c.want) > 4 {
			t.Errorf("%s: %g are cut off, want %g", name, got, c.want)
		}
	}
}

func TestARefugeIsEnteredOnItsFootprint(t *testing.T) {
	t.Parallel()
	footprint := orb.Polygon{{{0, 100}, {90, 100}, {90, 112}, {12, 112}, {12, 190}, {0, 190}, {0, 100}}}
	o := run(t, write(t, beach, design+inventory, map[string]string{"assets.csv": table(soundColumns, shapes{"L" + sound: footprint})}))
	if r := o.report.Refuges[0]; !planar.PolygonContains(footprint, origin.Forward(orb.Point{r.Lon, r.Lat})) {
		t.Errorf("it is entered at %v", origin.Forward(orb.Point{r.Lon, r.Lat}))
	}
}
