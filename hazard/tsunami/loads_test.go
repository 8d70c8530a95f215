package tsunami

import (
	"encoding/json"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

type figure struct {
	name      string
	got, want float64
}

func checkFigures(t *testing.T, figures ...figure) {
	t.Helper()
	for _, f := range figures {
		if !(math.Abs(f.got-f.want) <= 0.002*math.Abs(f.want)) {
			t.Errorf("%s = %.5g, want %.5g", f.name, f.got, f.want)
		}
	}
}

func hospital() Structure {
	return Structure{Depth: 6, Velocity: 7, RiskCategory: 3, Width: 40, Closure: new(0.6), Ground: 2.5, StoreyHeight: 3.6}
}

// The figures come from a separate implementation of Code 859.
func TestLoadsMatchASeparateImplementation(t *testing.T) {
	shed := Structure{Depth: 2, Velocity: 3, RiskCategory: 2, Width: 90, Closure: new(0.15), Ground: 1, StoreyHeight: 2.8, Open: true}
	for s, want := range map[*Structure][9]float64{
		new(hospital()): {4834.2, 805.69, 103.125, 34.53, 946.49, 162.5, 812.5, 3.7, 14.65},
		&shed:           {535.6, 80.863, 27.5, 5.0738, 324.51, 130, 608.52, 2.4, 6.9},
	} {
		l := s.Loads()
		checkFigures(t, figure{"drag 2", *l.DragCase2, want[0]}, figure{"drag 3", *l.DragCase3, want[1]},
			figure{"uniform", l.UniformPressure, want[2]}, figure{"stagnation", l.StagnationPressure, want[3]},
			figure{"log", l.Log, want[4]}, figure{"vehicle", l.Vehicle, want[5]}, figure{"container", l.Container20, want[6]},
			figure{"scour", l.Sustained, want[7]}, figure{"refuge floor", l.RefugeFloor, want[8]})
	}
	if cases := shed.Loads().Cases; len(cases) != 2 {
		t.Errorf("an open structure has %d load cases, want no case 1", len(cases))
	}
}

// Each figure is the code's formula written out with ρ I = 1.1275 × 1.25.
func TestTheOtherLoadsFollowTheirFormulas(t *testing.T) {
	const rhoI = 1.409375
	s := hospital()
	s.FloorArea, s.WindowTop, s.GroundSlope, s.BoreDepth, s.BoreFlux, s.Parapet = 800, 2.5, 15, 5, 300, 1
	s.Weights, s.Member = &Weights{Dead: 30000, Live: 8000, Snow: 500, Soil: -1000}, &Member{Width: 0.5, Shape: "round"}
	s.Wall, s.Overflow = &Wall{Length: 12, Height: 8, Openings: 0.25, Angle: new(30.0), SlabGap: 0.9}, &Overflow{Height: 4, Head: 1}
	l := s.Loads()
	first, second := l.Cases[0], l.Cases[1]
	checkFigures(t,
		figure{"buoyancy", *first.Buoyancy, 11 * 800 * 2.5},
		figure{"drag 1", *first.Drag, 0.5 * rhoI * 1.3 * 0.7 * 40 * 2.5 * 49},
		figure{"uplift combination", first.Combinations[0].Vertical, 27000 - 22000},
		figure{"gravity combination", second.Combinations[1].Vertical, 36000 + 4000 + 100},
		figure{"resisting soil", second.Combinations[0].Lateral, 4834.2 - 900},
		figure{"member", *second.MemberDrag, 0.5 * rhoI * 1.2 * 0.5 * 4 * 49},
		figure{"hydrostatic", l.Wall.Hydrostatic, 0.5 * 11 * 12 * 36},
		figure{"wall", l.Wall.Drag, 0.9 * 0.25 * 0.5 * rhoI * 2 * 12 * 4 * 49},
		figure{"bore", l.Wall.Bore, 0.9 * 0.25 * 0.75 * rhoI * 2 * 12 * 300},
		figure{"trapped flow", l.Wall.TrappedFlow[0], 17 * 0.75 * 0.75},
		figure{"slab uplift", l.SlabUplift, 1.5 * rhoI * 1.8756 * 1.8756},
		figure{"residual water", l.ResidualWater, 11},
		figure{"surcharge", l.FoundationSurcharge, 66},
		figure{"boulder", l.Boulder, 45},
		figure{"simplified", l.Simplified, 1470 * 0.65 * 1.25 / 2},
		figure{"softening", l.Softening, 7.2},
		figure{"plunging scour", *l.Plunging, 2.8 * math.Sqrt(1.8633*9.9045*0.96593/9.81)},
	)
	s.Depth, s.Velocity, s.Soil, s.Wall = 1.2, 1, "cohesive", &Wall{Length: 5, Height: 3, Openings: 0.2}
	l = s.Loads()
	checkFigures(t,
		figure{"shallow trapped flow", l.Wall.TrappedFlow[0], 0.8 * 1.25 * (28.25 - 7.66*3)},
		figure{"short, open wall", l.Wall.Hydrostatic, 0},
		figure{"slow scour", l.Extent, 1.44 * 0.29146 / 0.5},
		figure{"no boulder", l.Boulder, 0},
	)
}

func TestImpactsTakeTheMembersResponse(t *testing.T) {
	s := Structure{Depth: 4, Velocity: 2, RiskCategory: 4, StoreyHeight: 3, Member: &Member{Width: 1, Stiffness: 20000, Period: 0.05}}
	nominal := 2 * math.Sqrt(20000*0.454) // lasts 2 × 0.454 × 2 / 190.6 = 9.53 ms, or 0.1906 periods
	checkFigures(t, figure{"log", s.Loads().Log, 0.8125 * nominal}, figure{"a vehicle governs", s.Loads().Design, 162.5})
	s.InDebrisZone = true // an empty 40 ft container lasts 0.552 periods, and a loaded one 1.249: R_max is 1.604
	checkFigures(t, figure{"container", s.Loads().Design, 0.8125 * 2 * math.Sqrt(20000*3.81) * 1.6042})
	s.Ship = &Ship{Lightship: 100, Deadweight: 200, Draught: 2}
	checkFigures(t, figure{"ship", s.Loads().Design, 0.8125 * 2 * math.Sqrt(20000*160) * 1.5})
	if s.Member = nil; !s.Loads().ShipUnknown {
		t.Error("a ship's impact needs the member's stiffness")
	}
}

func TestARefugeNeverTakesLessThanTheDesignFlow(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		sea := rapid.Float64Range(-30, 30).Draw(t, "sea")
		s := Structure{
			Depth: rapid.Float64Range(0.001, 30).Draw(t, "depth"), Velocity: rapid.Float64Range(0, 20).Draw(t, "velocity"),
			SeaLevel: sea, Ground: sea + rapid.Float64Range(0, 20).Draw(t, "ground"), Width: rapid.Float64Range(1, 300).Draw(t, "width"),
			RiskCategory: rapid.IntRange(1, 4).Draw(t, "category"), StoreyHeight: 3, Wall: &Wall{Length: 10, Height: 3},
		}
		raised := s.AsRefuge()
		design, refuge := s.Loads(), raised.Loads()
		if _, err := json.Marshal([]Loads{design, refuge}); err != nil {
			t.Fatal(err)
		}
		if raised.Depth < 1.3*s.Depth-1e-9 || *refuge.DragCase2 < *design.DragCase2 || refuge.Design < design.Design {
			t.Fatalf("%+v is milder than %+v", raised, s)
		}
	})
}
