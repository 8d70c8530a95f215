package emergency_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/assess/emergency"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures/building"
)

// The beach floods to y = 200 in the named tsunami, and to y = 600 in the one that stands for the probabilistic.
func TestNobodyIsSentIntoTheProbabilisticFlood(t *testing.T) {
	t.Parallel()
	const keys = "tsunami: [{ name: small, runup_m: 2 }, { name: rare, runup_m: 6 }]\nevacuation: { arrival_s: { small: 3000, rare: 3000 }, speeds_m_s: [1.1], people: [{ file: people.csv }] }\n"
	low := strings.NewReplacer(",8,3,", ",3,3,", "45000", "30000").Replace(sound)
	file := write(t, beach, keys+quake+inventory, map[string]string{
		"people.csv": table("people", map[string]orb.Geometry{"30": orb.Point{300, 500}, "7": orb.Point{300, 750}}),
		"assets.csv": table(soundColumns+",refuge,refuge_capacity", map[string]orb.Geometry{
			"tall" + sound + ",designated,100": box(-70, 150, 25, 25), "low" + low + ",designated,100": box(70, 150, 25, 25),
		}),
	})
	s, err := study.Load(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	o := run(t, file)
	if o.totals().Outside != 37 || !o.refuge("low").InUse {
		t.Fatalf("alone, the small tsunami gives %+v and %+v", o.totals(), o.refuge("low"))
	}
	for i := range o.Scenarios {
		if o.Scenarios[i].Name == "rare" {
			o.Scenarios[i].Method = result.ByRate
		}
	}
	var reports []emergency.Report
	o.Rasters = slices.DeleteFunc(o.Rasters, func(r result.Raster) bool { return strings.HasPrefix(r.Quantity, "walking") })
	if err := emergency.Evacuation(t.Context(), s, o.Run); err != nil || json.Unmarshal(o.Documents[emergency.Document], &reports) != nil {
		t.Fatal(err)
	}
	small, rare := outcome{o.Run, reports[0]}, outcome{o.Run, reports[1]}
	if got := small.totals().Outcome; got != (evacuation.Outcome{Outside: 7, DryGround: 30}) {
		t.Errorf("got %+v", got)
	}
	if walk, err := small.router(t).Route(origin.Inverse(orb.Point{300, 400}), 1.1); err != nil || math.Abs(walk.Length-200) > 20 {
		t.Errorf("got %+v, %v; the hillside is 200 m away", walk, err)
	}
	if r := small.refuge("low"); r.Status != building.Unfit || r.InUse {
		t.Errorf("the low refuge is %+v", r)
	}
	if got, want := small.refuge("tall"), rare.refuge("tall"); !got.InUse || got.LowestFloor != want.LowestFloor || got.ClimbTime != want.ClimbTime {
		t.Errorf("the tall refuge is %+v, want the floor of %+v", got, want)
	}
}

func TestTheSavedAreAnUpperBoundUnlessEveryBuildingStands(t *testing.T) {
	t.Parallel()
	weak := strings.NewReplacer("RC", "URM", "45000", "").Replace(sound)
	for name, c := range map[string]struct {
		keys, row string
		bound     bool
		trapped   float64
	}{
		"a sound building": {quake, sound, false, 0},
		"a weak one":       {quake, weak, true, 40},
		"no earthquake":    {"", sound, true, 40},
		"a census":         {quake + "evacuation: { people: [{ file: people.csv }] }\n", sound, true, 0},
	} {
		o := run(t, write(t, beach, "tsunami: [{ name: small, runup_m: 1 }]\n"+inventory+c.keys, map[string]string{
			"people.csv": table("people", map[string]orb.Geometry{"5": orb.Point{0, 450}}),
			"assets.csv": table(soundColumns+",people", map[string]orb.Geometry{"a" + c.row + ",40": box(0, 300, 25, 25)}),
		}))
		if r := o.report; r.UpperBound != c.bound || r.MayBeTrapped != c.trapped {
			t.Errorf("%s: the bound is %v, with %g trapped", name, r.UpperBound, r.MayBeTrapped)
		}
	}
}
