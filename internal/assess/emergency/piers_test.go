package emergency_test

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/hazard/evacuation"
)

// pier runs from the beach to 100 m offshore.
func pier(lost string) string {
	return table("id,lost", shapes{"pier," + lost: orb.LineString{{3, 40}, {3, -100}}})
}

func TestOnlyAStandingPierLeadsAshore(t *testing.T) {
	t.Parallel()
	head := orb.Point{3, -100}
	for name, c := range map[string]struct {
		from  orb.Point
		roads string
		want  evacuation.Outcome
	}{
		"a sound pier":        {head, pier("false"), saved},
		"a doubtful one":      {head, pier(""), inDoubt},
		"a lost one":          {head, pier("true"), cutOff},
		"none":                {head, "", cutOff},
		"two cells out":       {orb.Point{3, -45}, "", cutOff},
		"on the water's edge": {orb.Point{3, -12}, "", saved},
	} {
		keys, files := "", map[string]string{}
		if c.roads != "" {
			keys, files["roads.csv"] = withRoads, c.roads
		}
		if o := flee(t, c.from, keys, files); o.totals().Outcome != c.want || o.warns("no way ashore") != (c.want == cutOff) {
			t.Errorf("%s: got %+v, want %+v, with %q", name, o.totals().Outcome, c.want, o.Warnings)
		}
	}
}

// Dry ground is 580 m away, or 715 s, and people have 400 s. The refuge is 120 m away.
func TestOnlyAStandingPierLeadsToARefuge(t *testing.T) {
	t.Parallel()
	late := evacuation.Outcome{TooLate: 10}
	unsounded := func(p orb.Point) float64 {
		if p[1] < -20 && p[1] > -80 {
			return math.NaN()
		}
		return beach(p)
	}
	for name, c := range map[string]struct {
		ground func(orb.Point) float64
		roads  string
		want   evacuation.Outcome
	}{
		"a sound pier":   {beach, pier("false"), evacuation.Outcome{Refuge: 10}},
		"a doubtful one": {beach, pier(""), inDoubt},
		"a lost one":     {beach, pier("true"), late},
		"none":           {beach, "", late},
		"no soundings":   {unsounded, "", late},
	} {
		keys := "cell_m: 20\nassets: [{ file: assets.csv }]\nevacuation:\n  arrival_s: { design: 1000 }\n  speeds_m_s: [1.1]\n  people: [{ file: people.csv }]\n"
		if c.roads != "" {
			keys += withRoads
		}
		o := run(t, write(t, c.ground, design+quake+keys, map[string]string{
			"people.csv": table("people", shapes{"10": orb.Point{3, 20}}), "roads.csv": c.roads,
			"assets.csv": table(soundColumns+",refuge,refuge_capacity,width_m,floor_area_m2,ground_m", shapes{"R" + sound + ",designated,80,24,576,2": orb.Point{3, -100}}),
		}))
		if o.totals().Outcome != c.want || o.warns("over the water to the refuge R") != (c.want == late) {
			t.Errorf("%s: got %+v, want %+v, with %q", name, o.totals().Outcome, c.want, o.Warnings)
		}
	}
}

// A terminal runs from 300 m offshore to 50 m inland, so 6 in 7 of its 140 people are over the water.
func TestPeopleOnAPierAreNotMovedAshore(t *testing.T) {
	t.Parallel()
	terminal := orb.Bound{Min: orb.Point{-12, -300}, Max: orb.Point{18, 50}}.ToPolygon()
	const inFile, asAsset = "  people: [{ file: people.csv }]\n", "assets: [{ file: assets.csv }]\n"
	for name, c := range map[string]struct {
		keys, lost  string
		least, most float64 // who cannot make it
		warned      bool
	}{
		"an asset":       {asAsset, "", 100, 120, false},
		"a sound deck":   {inFile + withRoads, "false", 0, 0, false},
		"a lost deck":    {inFile + withRoads, "true", 100, 140, false},
		"no mapped deck": {inFile, "", 0, 0, true},
	} {
		o := run(t, write(t, beach, design+"cell_m: 20\nevacuation:\n  arrival_s: { design: 9000 }\n  speeds_m_s: [1.1]\n"+c.keys, map[string]string{
			"people.csv": table("people", shapes{"140": terminal}),
			"assets.csv": table("id,kind,open_structure,people", shapes{"T,building,true,140": terminal}),
			"roads.csv":  table("id,lost", shapes{"pier," + c.lost: orb.LineString{{3, 40}, {3, -300}}}),
		}))
		if got := o.totals().Stranded; got < c.least || got > c.most || o.warns("mostly water") != c.warned || c.warned && !o.report.UpperBound {
			t.Errorf("%s: got %+v, with %q", name, o.totals(), o.Warnings)
		}
	}
}
