package emergency_test

import (
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/building"
)

func TestNothingIsSafeWithoutTheDesignEvents(t *testing.T) {
	t.Parallel()
	files := map[string]string{"assets.csv": table(soundColumns+",refuge,people", map[string]orb.Geometry{
		"tower" + sound + ",designated,50": box(100, 100, 20, 20), "dry" + sound + ",,": box(0, 780, 20, 20),
		"hut,building,RC,3,1,3,10,90000,45000,3,2000,2000,20,,": box(-200, 100, 20, 20),
	})}
	const common, missing, taken = "{ name: a, runup_m: 4, return_period_years: 100 }", "add one of 2475 years", "is taken as the design's"
	for _, c := range []struct {
		tsunamis, earthquake, warning string
		designed                      bool
	}{
		{common, quake, missing, false},
		{"{ name: a, runup_m: 4 }", quake, "", true},
		{common + ", { name: b, runup_m: 5, return_period_years: 2000 }", quake, "", true},
		{common + ", { name: b, runup_m: 5 }", quake, taken, true},
		{"{ name: a, runup_m: 4 }", strings.Replace(quake, "475", "50", 1), "", false},
	} {
		o := run(t, write(t, beach, "tsunami: ["+c.tsunamis+"]\n"+c.earthquake+inventory, files))
		risk, status := structures.Unknown, building.Unverified
		if c.designed {
			risk, status = structures.Low, building.Designated
		}
		if dry, tower := o.asset("dry"), o.refuge("tower"); dry.Risk != risk || tower.Status != status || o.report.UpperBound == c.designed {
			t.Errorf("%+v: the dry building is %s, the tower %s (%q), and the bound %v", c, dry.Risk, tower.Status, tower.Reasons, o.report.UpperBound)
		}
		if hut := o.asset("hut"); hut.Risk != structures.Severe {
			t.Errorf("%+v: the hut that the wave destroys is %s", c, hut.Risk)
		}
		if o.warns(missing) != (c.warning == missing) || o.warns(taken) != (c.warning == taken) {
			t.Errorf("%+v: the warnings are %q", c, o.Warnings)
		}
	}
}
