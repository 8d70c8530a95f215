package emergency_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/assess/emergency"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/building"
)

const inventory = "assets: [{ file: assets.csv }]\n"

func (o outcome) refuge(id string) emergency.Refuge {
	return o.report.Refuges[slices.IndexFunc(o.report.Refuges, func(r emergency.Refuge) bool { return r.ID == id })]
}

func (o outcome) warns(text string) bool {
	return strings.Contains(strings.Join(o.Warnings, "\n"), text)
}

func TestTheEarthquakeComesFirst(t *testing.T) {
	t.Parallel()
	const bare, brick = ",,,,,,,,", ",building,masonry,3,8,3,90000,90000,,,2000,2000,20"
	files := map[string]string{"assets.csv": table(soundColumns+",refuge,people", map[string]orb.Geometry{
		"school,building,masonry,3,2" + bare + ",,320": orb.Point{-200, 795}, "hall,building,masonry,3,2" + bare + ",designated,": orb.Point{200, 795},
		"tower" + brick + ",designated,": box(-100, 100, 20, 20), "sound" + sound + ",designated,": box(100, 100, 20, 20),
		"beside" + sound + ",designated,": box(0, 650, 20, 20), "nameless,building,,3,8,3,90000,90000,,,2000,2000,20,designated,": box(300, 100, 20, 20),
	})}
	o := run(t, write(t, beach, design+strings.Replace(quake, "0.2", "0.5", 1)+inventory, files))
	for id, want := range map[string]building.RefugeStatus{
		"tower": building.Unfit, "hall": building.Unfit, "sound": building.Designated, "beside": building.Designated, "nameless": building.Unverified,
	} {
		if r := o.refuge(id); r.Status != want || r.InUse != (want == building.Designated) {
			t.Errorf("%s is %s (%q), want %s", id, r.Status, r.Reasons, want)
		}
	}
	if a := o.asset("school"); a.Risk != structures.Severe || !o.warns("320 people are in buildings") {
		t.Errorf("the dry school is %s by %+v, with the warnings %q", a.Risk, a.Governing, o.Warnings)
	}
	if r := run(t, write(t, beach, design+inventory, files)).refuge("tower"); r.Status != building.Unverified || !strings.Contains(r.Reasons[0], "no earthquake") {
		t.Errorf("with no earthquake, the tower is %s: %q", r.Status, r.Reasons)
	}
}

func TestABarrierCanBeShownToStand(t *testing.T) {
	t.Parallel()
	wall := func(x float64) orb.LineString { return orb.LineString{{x, 300}, {x + 50, 300}} }
	const curves = "buildings: { shaking_curves: { stout: { moderate_g: 0.6, extensive_g: 1, complete_g: 2, beta: 0.5 } } }\n"
	o := run(t, write(t, beach, design+quake+inventory+curves, map[string]string{
		"assets.csv": table("id,kind,foundation_depth_m,impact_capacity_kn,crest_elevation_m,wall_capacity_kn_m,shaking_curves,weight_kn,design_base_shear_kn", map[string]orb.Geometry{
			"whole,barrier,5,2000,12,5000,stout,,": wall(-25), "thin,barrier,5,2000,12,500,stout,,": wall(-100),
			"unshaken,barrier,5,2000,12,5000,,,": wall(100), "brittle,barrier,5,2000,12,5000,,1000,100": wall(300),
		}),
	}))
	for id, want := range map[string]structures.Risk{"whole": structures.Moderate, "thin": structures.Severe, "unshaken": structures.Unknown, "brittle": structures.Severe} {
		if a := o.asset(id); a.Risk != want {
			t.Errorf("%s is %s by %+v, want %s", id, a.Risk, a.Governing, want)
		}
	}
}

// Three hundred people on an island have a bridge, or else refuges for a hundred each.
func TestOnlyWhatIsKnownToServeSavesPeople(t *testing.T) {
	t.Parallel()
	tower, unshaken := box(0, 150, 25, 25), ",building,,3,8,3,90000,90000,,,2000,2000,20"
	for name, c := range map[string]struct {
		lost    string
		refuges map[string]orb.Geometry
		want    evacuation.Outcome
		warning string
	}{
		"a bridge in doubt": {"", map[string]orb.Geometry{"a" + sound + ",designated,100": tower}, evacuation.Outcome{Refuge: 100, NotAssessed: 200}, "lost column"},
		"a repeated row": {
			"true", map[string]orb.Geometry{"a" + sound + ",designated,100": tower, "b" + sound + ",designated,100": tower},
			evacuation.Outcome{Refuge: 100, Full: 200}, "200 of 300",
		},
		"no stated room": {"true", map[string]orb.Geometry{"a" + sound + ",designated,": tower}, evacuation.Outcome{NotAssessed: 300}, "no refuge_capacity"},
		"not verified":   {"true", map[string]orb.Geometry{"a" + unshaken + ",designated,100": tower}, evacuation.Outcome{NotAssessed: 100, Full: 200}, "no construction"},
	} {
		const keys = "evacuation: { arrival_s: { design: 3000 }, speeds_m_s: [1.1], use_unverified_refuges: true, roads: [{ file: roads.csv }], people: [{ file: people.csv }] }\n"
		o := run(t, write(t, island, design+quake+inventory+keys, map[string]string{
			"roads.csv":  table("id,lost", map[string]orb.Geometry{"bridge," + c.lost: orb.LineString{{0, 250}, {0, 350}}}),
			"people.csv": table("people", map[string]orb.Geometry{"300": orb.Point{50, 100}}),
			"assets.csv": table(soundColumns+",refuge,refuge_capacity", c.refuges),
		}))
		if got := o.totals().Outcome; got != c.want || !o.warns(c.warning) {
			t.Errorf("%s: got %+v and %q, want %+v", name, got, o.Warnings, c.want)
		}
	}
}

func TestARefugeOnAKnollSavesItsPeopleBeforeTheWaveReachesIt(t *testing.T) {
	t.Parallel()
	knoll := func(p orb.Point) float64 {
		if math.Hypot(p[0], p[1]-150) < 25 {
			return 9
		}
		return island(p)
	}
	o := run(t, write(t, knoll, design+quake+inventory+"evacuation: { arrival_s: { design: 3000 }, speeds_m_s: [1.1], people: [{ file: people.csv }] }\n", map[string]string{
		"people.csv": table("people", map[string]orb.Geometry{"80": orb.Point{60, 150}}),
		"assets.csv": table(soundColumns+",refuge,refuge_capacity", map[string]orb.Geometry{"a" + sound + ",designated,100": box(0, 150, 12, 12)}),
	}))
	if r := o.refuge("a"); r.Status != building.DryGround || o.totals().Refuge != 80 {
		t.Errorf("it is %s (%q), with %+v", r.Status, r.Reasons, o.totals())
	}
}

// The oracle is the medians: Hazus's 0.26 g for extensive damage to low unreinforced masonry, and Suppasri's
// exp(0.1059) m for major damage.
func TestABuildingHasCurvesForItsLoss(t *testing.T) {
	t.Parallel()
	file := write(t, beach, quake+inventory, map[string]string{
		"assets.csv": table("id,kind,construction,storeys", map[string]orb.Geometry{"brick,building,urm,2": orb.Point{0, 100}, "bare,building,,": orb.Point{50, 100}}),
	})
	s, err := study.Load(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	o := run(t, file)
	shaken, _ := emergency.ShakingFragility(s, o.Scenarios, new(o.asset("brick")))
	flooded, _ := emergency.FloodFragility(new(o.asset("brick")))
	for median, f := range map[float64]structures.Fragility{0.26: shaken, math.Exp(0.1059): flooded} {
		if above, _ := slices.BinarySearch(f.Levels, median); above == 0 || f.Exceedance[above-1][1] > 0.5 || f.Exceedance[above][1] < 0.5 {
			t.Errorf("degree III does not pass a half at %g in %+v", median, f)
		}
	}
	if f, ok := emergency.ShakingFragility(s, o.Scenarios, new(o.asset("bare"))); !ok || !strings.Contains(f.Missing, "construction") {
		t.Errorf("with no construction: %+v", f)
	}
}

func TestBadCurvesAndTypesAreReported(t *testing.T) {
	t.Parallel()
	const curves = "buildings: { shaking_curves: { adobe: { moderate_g: 0.1, extensive_g: 0.2, complete_g: 30, beta: 0.6 } } }\n"
	_, err := study.Load(t.Context(), write(t, beach, quake+inventory+curves, map[string]string{
		"assets.csv": table("id,kind,construction,code_level,shaking_curves", map[string]orb.Geometry{"a,building,,,adobi": orb.Point{}, "b,building,URM,high,": orb.Point{}}),
	}))
	for _, want := range []string{"shaking_curves.adobe.complete_g: is 30", `assets.csv:2: building "a" uses`, `did you mean "adobe"`, `assets.csv:3: building "b" has a hazus_type of URM`} {
		if !valid.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q in:\n%v", want, err)
		}
	}
}
