package emergency_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/building"
)

// The run-up is 6 m, so the rules of chapter 6 reach to 7.8 m.
func TestDryGroundWithinTheCodesMarginIsStillChecked(t *testing.T) {
	t.Parallel()
	o := run(t, write(t, beach, design+"assets: [{ file: assets.csv }]\n", map[string]string{
		"assets.csv": table("id,kind,equipment_elevation_m,crest_elevation_m,ground_m,construction,storeys,refuge", map[string]orb.Geometry{
			"pump,equipment,6.6,,,,,": orb.Point{0, 640}, "raised,equipment,8.5,,,,,": orb.Point{0, 640}, "above,equipment,8,,,,,": orb.Point{0, 795},
			"dyke,barrier,,6.3,,,,": orb.LineString{{-50, 625}, {50, 625}}, "cellar,building,,,4,,,": orb.Point{100, 625},
			"hut,building,,,,W1,1,designated": orb.Point{200, 640}, "house,building,,,,W1,1,": orb.Point{300, 640},
		}),
	}))
	for id, want := range map[string]structures.Risk{
		"pump": structures.High, "raised": structures.Low, "above": structures.Low, "dyke": structures.High,
		"cellar": structures.Unknown, "hut": structures.High, "house": structures.Low,
	} {
		if a := o.asset(id); a.Risk != want {
			t.Errorf("%s is %s by %+v, want %s", id, a.Risk, a.Governing, want)
		}
	}
}

func TestAHollowBehindABankThatJustHoldsIsNoDestination(t *testing.T) {
	t.Parallel()
	hollow := orb.Point{0, 300}
	ring := func(p orb.Point) float64 {
		if r := math.Hypot(p[0]-hollow[0], p[1]-hollow[1]); r > 70 && r < 100 {
			return 6.2
		}
		return beach(p)
	}
	o := run(t, write(t, ring, design, nil))
	walk, err := o.router(t).Route(origin.Inverse(orb.Point{0, 150}), 1)
	if err != nil || walk.Length < 440 {
		t.Errorf("the walk is %g m, %v; the hillside is 450 m away", walk.Length, err)
	}
}

func TestNobodyWadesToARoad(t *testing.T) {
	t.Parallel()
	o := run(t, write(t, island, design+"evacuation: { arrival_s: { design: 3000 }, roads_only: true, roads: [{ file: roads.csv }] }\n", map[string]string{
		"roads.csv": table("id", map[string]orb.Geometry{"north": orb.LineString{{0, 340}, {0, 750}}}),
	}))
	if _, err := o.router(t).Route(origin.Inverse(orb.Point{0, 260}), 1); !errors.Is(err, evacuation.ErrNoRoute) {
		t.Errorf("from across the channel: %v", err)
	}
	if _, err := o.router(t).Route(origin.Inverse(orb.Point{80, 340}), 1); err != nil {
		t.Errorf("from the road's own bank: %v", err)
	}
}

func TestTheWalkToARoadMustBeatTheWaterToo(t *testing.T) {
	t.Parallel()
	o := run(t, write(t, beach, design+"evacuation: { arrival_s: { design: 300 }, roads_only: true, roads: [{ file: roads.csv }] }\n", map[string]string{
		"roads.csv": table("id", map[string]orb.Geometry{"hillside": orb.LineString{{0, 640}, {0, 790}}}),
	}))
	if walk, err := o.router(t).Route(origin.Inverse(orb.Point{0, 540}), 1); err == nil && *walk.InTime {
		t.Errorf("someone who leaves after the wave has %+v", walk)
	}
}

func TestARefugeIsNotVerifiedWhileALoadOrItsGroundIsOpen(t *testing.T) {
	t.Parallel()
	const keys = "tsunami: [{ name: design, runup_m: 6, bore: true }]\nearthquake: [{ name: quake, level: 2, pga_g: 0.4 }]\n" +
		"sites: { rock: { soil_class: I, liquefiable: false, rock: { shear_wave_velocity_m_s: 1500, unit_weight_kn_m3: 24 } }, fill: { soil_class: IV } }\nassets: [{ file: assets.csv }]\n"
	const sound = ",building,RC,9,3,1200000,900000,400000,3,9000,20,designated,"
	o := run(t, write(t, beach, keys, map[string]string{
		"assets.csv": table("id,kind,construction,storeys,storey_height_m,lateral_capacity_kn,weight_kn,design_base_shear_kn,overstrength,impact_capacity_kn,foundation_depth_m,refuge,site,wall_capacity_kn_m", map[string]orb.Geometry{
			"whole" + sound + "rock,5000": box(-80, 40, 60, 20), "bore" + sound + "rock,": box(0, 40, 60, 20), "boring" + sound + "fill,5000": box(80, 40, 60, 20),
		}),
	}))
	for _, r := range o.report.Refuges {
		open := r.Status == building.Unverified && strings.Contains(r.Reasons[0], r.ID)
		if r.ID == "whole" && r.Status != building.Designated || r.ID != "whole" && !open {
			t.Errorf("%s is %s: %q", r.ID, r.Status, r.Reasons)
		}
	}
	if len(o.report.Refuges) != 3 {
		t.Errorf("%d refuges", len(o.report.Refuges))
	}
}

func TestAPolderOnTheTerrainsEdgeKeepsItsDepth(t *testing.T) {
	t.Parallel()
	polder := func(p orb.Point) float64 {
		if p[0] > 200 && p[1] > 150 && p[1] < 300 {
			return -3
		}
		return beach(p)
	}
	o := run(t, write(t, polder, design+"assets: [{ file: assets.csv }]\n", map[string]string{
		"assets.csv": table("id,kind,storeys,refuge", map[string]orb.Geometry{"tower,building,9,candidate": orb.Point{300, 225}}),
	}))
	if r := o.report.Refuges[0]; -3+r.Climb < r.SafeElevation {
		t.Errorf("its safe floor is at %g m, and must reach %g", -3+r.Climb, r.SafeElevation)
	}
}

func TestALostBridgeIsLostEvenIfTheTerrainHoldsItsDeck(t *testing.T) {
	t.Parallel()
	decked := func(p orb.Point) float64 {
		if math.Abs(p[0]-5) < 22 {
			return beach(p)
		}
		return island(p)
	}
	const keys = design + "evacuation: { roads: [{ file: roads.csv }], lost_bridges: [bridge] }\n"
	files := map[string]string{"roads.csv": table("id", map[string]orb.Geometry{"bridge": orb.LineString{{5, 270}, {5, 330}}})}
	if _, err := run(t, write(t, decked, keys, files)).router(t).Route(origin.Inverse(orb.Point{0, 100}), 1); !errors.Is(err, evacuation.ErrNoRoute) {
		t.Errorf("over the deck: %v", err)
	}
	if warnings := run(t, write(t, beach, keys, files)).Warnings; !strings.Contains(strings.Join(warnings, "\n"), "cross no water") {
		t.Errorf("with no river: %q", warnings)
	}
}
