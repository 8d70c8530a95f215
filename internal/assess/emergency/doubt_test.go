package emergency_test

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/building"
)

// marooned puts 300 people on the island, with a bridge whose lost column is given, and some refuges.
func marooned(t *testing.T, lost string, refuges map[string]orb.Geometry) outcome {
	t.Helper()
	const keys = "evacuation: { arrival_s: { design: 3000 }, speeds_m_s: [1.1], roads: [{ file: roads.csv }], people: [{ file: people.csv }] }\n"
	return run(t, write(t, island, design+quake+inventory+keys, map[string]string{
		"roads.csv":  table("id,lost", map[string]orb.Geometry{"bridge," + lost: orb.LineString{{0, 250}, {0, 350}}}),
		"people.csv": table("people", map[string]orb.Geometry{"300": orb.Point{50, 100}}),
		"assets.csv": table(soundColumns+",refuge,refuge_capacity,width_m,floor_area_m2", refuges),
	}))
}

func TestOneBuildingGivesRoomOnce(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		b, c orb.Geometry
		want float64
	}{
		"two points within it": {orb.Point{-12, 160}, orb.Point{12, 140}, 60},
		"a shifted footprint":  {box(8, 150, 30, 30), box(-100, 150, 30, 30), 120},
		"two points 5 m apart": {orb.Point{-100, 150}, orb.Point{-95, 150}, 140},
		"two points abreast":   {orb.Point{-100, 150}, orb.Point{-70, 150}, 200},
		"its neighbours":       {box(28, 150, 30, 30), orb.Point{-25, 150}, 200},
	} {
		const row = sound + ",designated,"
		o := marooned(t, "true", map[string]orb.Geometry{"a" + row + "80,30,900": box(0, 150, 30, 30), "b" + row + "60,30,900": c.b, "c" + row + "60,30,900": c.c})
		if got := o.totals().Refuge; got != c.want || o.warns("same place") != (c.want < 200) {
			t.Errorf("%s: %g are saved, want %g, with %q", name, got, c.want, o.Warnings)
		}
	}
}

func TestWhatIsInDoubtIsMappedAndNeverInTime(t *testing.T) {
	t.Parallel()
	for want, c := range map[string]struct {
		lost, refuge string
		doubted      float64
	}{"bridge": {"", "no,", 300}, "refuge": {"true", "designated,", 300}, "": {"false", "designated,", 0}} {
		o := marooned(t, c.lost, map[string]orb.Geometry{"a" + sound + "," + c.refuge + ",,": box(0, 150, 25, 25)})
		mapped, spare := 0.0, false
		for _, f := range o.Features {
			if f.Layer == "stranded" {
				mapped += f.Properties["not_assessed"].(float64)
			}
			if from, _ := f.Properties["min"].(float64); f.Layer == "evacuation_margin" && from > 0 {
				spare = spare || f.Geometry.Bound().Contains(origin.Inverse(orb.Point{50, 100}))
			}
		}
		if mapped != c.doubted || o.totals().NotAssessed != c.doubted || spare != (want == "") {
			t.Errorf("%q: %g are mapped, of %+v; time to spare: %v", want, mapped, o.totals(), spare)
		}
		router, from := o.router(t), origin.Inverse(orb.Point{50, 100})
		if walk, err := router.Route(from, 1.1); err != nil || walk.Doubt != want || (walk.InTime != nil) != (want == "") {
			t.Errorf("%q: the walk is %+v, %v", want, walk, err)
		}
		nearest, err := router.Nearest(from, 1.1, 5)
		if err != nil {
			t.Fatal(err)
		}
		if last := nearest.Features[len(nearest.Features)-1].Properties; last.MustString("doubt", "") != want {
			t.Errorf("%q: the last destination is %v", want, last)
		}
	}
}

func TestAWeightInTonnesIsToldByTheFootprint(t *testing.T) {
	t.Parallel()
	o := run(t, write(t, beach, design+quake+inventory, map[string]string{
		"assets.csv": table(soundColumns+",refuge", map[string]orb.Geometry{"a,building,RC,3,8,3,9000,4000,2000,3,2000,2000,20,designated": box(0, 795, 20, 20)}),
	}))
	if r := o.refuge("a"); r.Status != building.Unfit || !o.warns("may be in tonnes") {
		t.Errorf("it is %s (%q), with %q", r.Status, r.Reasons, o.Warnings)
	}
}

// The ground within 50 m of the walls falls to 2.55 m, so a foot said to be above the water counts as there.
func TestABarriersFootIsNoHigherThanTheGroundBesideIt(t *testing.T) {
	t.Parallel()
	wall := orb.LineString{{0, 305}, {50, 305}}
	o := run(t, write(t, beach, design+inventory, map[string]string{
		"assets.csv": table("id,kind,crest_elevation_m,wall_capacity_kn_m,ground_m", map[string]orb.Geometry{"aloft,barrier,12,100,11": wall, "true,barrier,12,100,2.55": wall}),
	}))
	got, want := o.asset("aloft"), o.asset("true")
	if got.Risk != structures.Severe || math.Abs(*got.Governing.Demand-*want.Governing.Demand) > 0.1 {
		t.Errorf("got %+v, want %+v", got.Governing, want.Governing)
	}
}
