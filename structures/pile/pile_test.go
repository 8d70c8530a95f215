package pile

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.6g, want %.6g within %g %%", what, got, want, 100*tolerance)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var square = func(side float64) [][2]float64 { return [][2]float64{{side, 0}, {side, side}, {0, 0}, {0, side}} }

func longPile(head Head, free, modulus float64) Group {
	return Group{
		Pile: Pile{Diameter: 1, Wall: 0.02, Modulus: 2e8, FreeLength: free, Embedment: 40},
		Head: head, Positions: [][2]float64{{0, 0}}, Soil: []Layer{{Model: Linear, Thickness: 45, Modulus: modulus}},
	}
}

// cantilever stands in ground so stiff that it is nearly built in.
func cantilever(head Head) Group {
	g := longPile(head, 30, 1e8)
	g.Pile.Embedment, g.Pile.YieldStrength = 5, 235e3
	return g
}

// builtIn returns the length of the cantilever that is as stiff, to first order.
func builtIn(g Group) float64 {
	return g.Pile.FreeLength + math.Pow(4*g.Pile.TubeAt(0).Stiffness/g.Soil[0].Modulus, 0.25)
}

// kharg is the dolphin of Abedian 2018, ch. 5. The soil's strengths and weights are assumed.
func kharg() Group {
	return Group{
		Pile: Pile{Diameter: 1.8289, Wall: 0.0254, Modulus: 2e8, YieldStrength: 420e3, FreeLength: 37, Embedment: 31.4},
		Head: Free, Positions: square(4.57),
		Soil: []Layer{
			{Model: Sand, Thickness: 4.6, UnitWeight: 8, Friction: 30},
			{Model: StiffClayFreeWater, Thickness: 6.1, UnitWeight: 8, Strength: 100},
			{Model: StiffClayFreeWater, Thickness: 4.57, UnitWeight: 8, Strength: 100},
			{Model: Sand, Thickness: 3.05, UnitWeight: 9, Friction: 34},
			{Model: StiffClay, Thickness: 4.57, UnitWeight: 9, Strength: 100},
			{Model: StiffClay, Thickness: 19.81, UnitWeight: 9, Strength: 150},
		},
	}
}

// The oracle is Hetényi's closed form for a long beam on an elastic foundation.
func TestLongPileInLinearSoil(t *testing.T) {
	const force, k = 200, 20000
	ei := longPile(Free, 0, k).Pile.TubeAt(0).Stiffness
	beta := math.Pow(k/(4*ei), 0.25)

	free := must(longPile(Free, 0, k).Load([]float64{force}))[0]
	near(t, "free head's deflection", free.Displacement, 2*force*beta/k, 0.001)
	near(t, "free head's moment", free.MaxMoment, force/beta*math.Exp(-math.Pi/4)*math.Sin(math.Pi/4), 0.001)
	near(t, "depth of that moment", free.MomentDepth, math.Pi/4/beta, 0.01)
	near(t, "energy", free.Energy, force*free.Displacement/2, 1e-6)

	fixed := must(longPile(Fixed, 0, k).Load([]float64{force}))[0]
	near(t, "fixed head's deflection", fixed.Displacement, force*beta/k, 0.001)
	near(t, "fixed head's moment", fixed.MaxMoment, force/(2*beta), 0.001)

	// A spring as stiff as the pile's own head takes half of the fixing moment.
	sprung := longPile(Spring, 0, k)
	sprung.HeadStiffness = k / (4 * beta * beta * beta)
	near(t, "sprung head's deflection", must(sprung.Load([]float64{force}))[0].Displacement, 1.5*force*beta/k, 0.001)
}

// The oracle is the beam-column of Timoshenko and Gere: δ = δ₀ · 3 (tan u − u)/u³, u = L √(P/EI).
func TestAxialLoadMagnifiesDeflectionAndBuckles(t *testing.T) {
	g := cantilever(Free)
	plain := must(g.Load([]float64{10}))[0].Displacement
	euler := math.Pi * math.Pi * g.Pile.TubeAt(0).Stiffness / (4 * builtIn(g) * builtIn(g))
	g.AxialLoad = euler / 2
	u := math.Pi / 2 / math.Sqrt2
	near(t, "deflection", must(g.Load([]float64{10}))[0].Displacement, plain*3*(math.Tan(u)-u)/(u*u*u), 0.005)

	g.AxialLoad = 1.03 * euler
	if _, err := g.Push(Conditions{}, 1); !errors.Is(err, ErrUnstable) {
		t.Errorf("above Euler's load the error is %v", err)
	}
}

// The oracle is the unit-load integral for a cantilever of two sections.
func TestSteppedAndCorrodedWall(t *testing.T) {
	g := cantilever(Free)
	g.Pile.Segments = []Segment{{Length: 18, Wall: 0.012, Corrosion: new(0.002)}}
	upper := 2e8 * math.Pi / 64 * (math.Pow(0.996, 4) - math.Pow(0.976, 4))
	lower := 2e8 * math.Pi / 64 * (1 - math.Pow(0.96, 4))
	cube := func(x float64) float64 { return x * x * x }
	want := 10 * (cube(18)/upper + (cube(builtIn(g))-cube(18))/lower) / 3
	near(t, "deflection", must(g.Load([]float64{10}))[0].Displacement, want, 0.005)
}

// The oracle is statics: each of two pinned piles takes H / (2 sin α) along its axis.
func TestRakedPairActsAsATruss(t *testing.T) {
	g := cantilever(Free)
	g.Positions, g.Rakes, g.Pile.AxialStiffness = [][2]float64{{0, 0}, {0, 2}}, []float64{20, -20}, 1e6
	s := must(g.Load([]float64{100}))[0]
	sin, cos := math.Sincos(radians(20))
	near(t, "compression", s.Compression, 50/sin, 0.005)
	near(t, "tension", s.Tension, 50/sin, 0.005)
	near(t, "sway", s.Displacement, 50/(sin*sin)/(1e6*cos), 0.005)
}

// The oracles are statics: w L²/2 under a spread load, and the portal frame's couple of H L/2.
func TestSpreadLoadAndPortal(t *testing.T) {
	g := cantilever(Free)
	spread := must(g.Push(Conditions{Spread: 1, SpreadHeight: 20}, 1)).Limit
	near(t, "moment under a spread load", spread.MaxMoment, spread.Force*10, 0.005)

	g = cantilever(Fixed)
	g.Positions, g.Pile.AxialStiffness = [][2]float64{{0, 0}, {10, 0}}, 1e9
	portal := must(g.Load([]float64{20}))[0]
	near(t, "portal's tension", portal.Tension, 20*builtIn(g)/2/10, 0.005)
}

// The oracle is limit analysis: one hinge at the foot, or a second at a fixed head.
func TestCollapseLoad(t *testing.T) {
	for head, hinges := range map[Head]float64{Free: 1, Fixed: 2} {
		g := cantilever(head)
		push := must(g.Push(Conditions{}, 4))
		near(t, string(head)+" head's collapse load", push.Strength(99), hinges*g.Pile.TubeAt(0).PlasticMoment/30, 0.02)
		if push.FirstHinge == nil || push.FirstHinge.Displacement <= push.FirstYield.Displacement || push.FirstHinge.YieldedLength <= 0 {
			t.Errorf("%s head: first yield %+v, first hinge %+v", head, push.FirstYield, push.FirstHinge)
		}
	}
}

// The oracle is a sum over fibres of elastic-perfectly-plastic steel.
func TestMomentCurvatureMatchesFibres(t *testing.T) {
	p := cantilever(Free).Pile
	tube, radius := p.TubeAt(0), 0.49
	for _, strain := range []float64{0.5, 1.2, 2, 5, 20} {
		curvature, want := strain*p.YieldStrength/p.Modulus/radius, 0.0
		for i := range 720 {
			y := radius * math.Sin(2*math.Pi*(float64(i)+0.5)/720)
			want += min(max(p.Modulus*curvature*y, -p.YieldStrength), p.YieldStrength) * y * tube.Area / 720
		}
		got, _ := tube.flexure(0, false).bend(curvature)
		near(t, "moment", got, want, 0.01)
	}
}

func TestKharg(t *testing.T) { // Abedian 2018, ch. 5, by GROUP and SAP2000
	g := kharg()
	multipliers, tube := g.PMultipliers(), g.Pile.TubeAt(0)
	near(t, "leading multiplier", multipliers[0], 0.76, 0.015)
	near(t, "trailing multiplier", multipliers[2], 0.53, 0.015)
	near(t, "yield moment", tube.YieldMoment, 26867, 0.001)
	near(t, "plastic moment", tube.PlasticMoment, 34701, 0.001)

	push := must(g.Push(Conditions{}, 1, 3.66))
	for _, point := range [][2]float64{{1.12, 1563}, {1.5, 2000}, {1.97, 2554}, {2.26, 2800}, {2.49, 2995}, {3.02, 3200}, {3.66, 3317}} {
		near(t, "force", push.At(point[0]).Force, point[1], 0.025)
	}
	near(t, "first yield", push.FirstYield.Displacement, 2.02, 0.02)
	if push.Class != 4 || push.Cause != "local_buckling" || push.Limit.Force >= push.FirstYield.Force {
		t.Errorf("class %d ends its elastic range by %s at %.0f kN", push.Class, push.Cause, push.Limit.Force)
	}
}

func TestRollinsFieldTest(t *testing.T) { // measured by Rollins et al. 2003, as in Abedian 2018, ch. 4
	sand := func(thickness, friction float64) Layer {
		return Layer{Model: Sand, Thickness: thickness, UnitWeight: 5.12, Friction: friction, Subgrade: 61000}
	}
	clay := func(thickness, weight, strength float64) Layer {
		return Layer{Model: StiffClay, Thickness: thickness, UnitWeight: weight, Strength: strength, Strain: 0.005}
	}
	g := Group{
		Pile: Pile{Diameter: 0.61, Wall: 0.0127, Modulus: 2e8, FreeLength: 0.495, Embedment: 11.2, Inertia: 0.00115},
		Head: Free, Positions: [][2]float64{{0, 0}},
		Soil: []Layer{
			clay(1.34, 14.93, 70), sand(0.28, 36), clay(1.37, 5.12, 105), sand(0.48, 36), clay(0.61, 5.12, 105), sand(1.07, 38),
			{Model: SoftClay, Thickness: 7.1, UnitWeight: 5.12, Strength: 35},
		},
	}
	s := must(g.Displace([]float64{0.0488}))[0]
	near(t, "force", s.Force, 414.3, 0.12)
	near(t, "moment", s.MaxMoment, 812.6, 0.12)
}

// The figures are from a separate implementation of the same curves.
func TestSandGroupAndSoftClay(t *testing.T) {
	g := Group{
		Pile: Pile{Diameter: 1.22, Wall: 0.025, Modulus: 2e8, FreeLength: 14, Embedment: 25}, Head: Free, Positions: square(3.6),
		Soil: []Layer{{Model: Sand, Thickness: 30, UnitWeight: 9.5, Friction: 35}},
	}
	s := must(g.Displace([]float64{0.1, 0.4}))[1]
	near(t, "force in sand", s.Force, 1691.3, 0.01)
	near(t, "moment in sand", s.MaxMoment, 6945, 0.01)

	g.Pile.FreeLength, g.Pile.Embedment, g.Positions = 12, 30, g.Positions[:1]
	g.Soil = []Layer{{Model: SoftClay, Thickness: 35, UnitWeight: 7, Strength: 35}}
	s = must(g.Displace([]float64{0.5}))[0]
	near(t, "force in clay", s.Force, 508.5, 0.01)
	near(t, "moment in clay", s.MaxMoment, 7163, 0.01)
}

// The oracles are the points that define each published curve.
func TestCurvesPassThroughTheirDefiningPoints(t *testing.T) {
	clay := Layer{UnitWeight: 8, Strength: 100, Strain: 0.01, Subgrade: 1e6}
	for _, c := range []struct {
		model      Model
		cycles     int
		z, y, want float64
	}{
		{SoftClay, 0, 20, 0.025, 450},
		{SoftClay, 0, 20, 1, 900},
		{SoftClay, 10, 20, 1, 0.72 * 900},
		{SoftClay, 10, 1, 1, 0.72 * 358 * 58 / 600},
		{StiffClay, 0, 20, 16 * 0.025, 900},
		{StiffClay, 100, 20, 0.025 * (1 + 2*9.6/16), 450},
		{StiffClayFreeWater, 0, 20, 1, 1100 * (1.225*math.Sqrt(0.6) - 0.75*0.6 - 0.411)},
		{StiffClayFreeWater, 10, 20, 0.45 * 4.1 * 0.3 * 0.01, 0.3 * 1100},
		{StiffClayFreeWater, 10, 20, 1, 1100 * (0.936*0.3 - 0.102*4.1*0.3)},
	} {
		clay.Model = c.model
		near(t, string(c.model), clay.curve(c.z, 1, c.cycles)(c.y), c.want, 0.01)
	}
	// API RP 2A charts C₁ = 1.9, C₂ = 2.7 and C₃ = 28.5 at 30° for the same wedge and flow.
	sand := Layer{Model: Sand, UnitWeight: 10, Friction: 30, Subgrade: 1e6}
	near(t, "shallow sand", sand.curve(2, 1, 0)(1), 1.48*(1.9*2+2.7)*20, 0.02)
	near(t, "deep sand under cycles", sand.curve(30, 1, 10)(1.0/60), 0.55*28.5*300, 0.02)
}

func TestSplittingALayerChangesNothing(t *testing.T) {
	g := kharg()
	sand := Layer{Model: Sand, Thickness: 40, UnitWeight: 9, Friction: 33}
	g.Soil = []Layer{sand}
	whole := must(g.Displace([]float64{1}))[0]
	g.Soil = []Layer{sand, sand}
	g.Soil[0].Thickness = 2.3
	near(t, "force", must(g.Displace([]float64{1}))[0].Force, whole.Force, 0.002)
}

// The oracle is the short rigid pile in soil of constant resistance p: H = (√2 − 1) p L.
func TestAnOverloadSaysTheLastLoadThatConverged(t *testing.T) {
	g := longPile(Free, 0, 0)
	g.Pile.Embedment = 3
	g.Soil = []Layer{{Model: SoftClay, Thickness: 3, UnitWeight: 25, Strength: 1, Strain: 0.005}}
	states, err := g.Load([]float64{5, 50})
	stuck, ok := errors.AsType[*ConvergenceError](err)
	if !ok || len(states) != 1 {
		t.Fatalf("got %d states and %v", len(states), err)
	}
	near(t, "last load", stuck.Last.Force, (math.Sqrt2-1)*9*3, 0.07)
}

func TestDirections(t *testing.T) {
	g := kharg()
	if n := len(g.Directions()); n != 1 {
		t.Errorf("a square has %d directions", n)
	}
	g.Head, g.Positions = Fixed, [][2]float64{{0, 0}, {5, 0}}
	if all := g.Directions(); len(all) != 2 || all[1].Head != Free {
		t.Errorf("a line of piles has the directions %+v", all)
	}
	g.Positions = [][2]float64{{0, 0}, {0, 5}}
	if all := g.Directions(); len(all) != 3 || all[1].Head != Free {
		t.Errorf("the same line, drawn across the load, has the directions %+v", all)
	}
}

func TestValidateNamesEveryProblem(t *testing.T) {
	g := kharg()
	g.Head, g.Rakes, g.Pile.Corrosion, g.Soil = "pinned", []float64{45}, 0.03, g.Soil[:2]
	g.Positions[1], g.Soil[1].Strength = [2]float64{4, 0}, 0
	err := g.Validate()
	for _, key := range []string{"head:", "rakes_deg:", "rakes_deg.0", "pile.corrosion_m", "soil: ends", "positions_m.1", "soil.1.undrained_strength_kpa"} {
		if err == nil || !strings.Contains(err.Error(), key) {
			t.Errorf("no problem with %s in: %v", key, err)
		}
	}
	if err := kharg().Validate(); err != nil {
		t.Error(err)
	}
}

func BenchmarkKhargPushover(b *testing.B) {
	for b.Loop() {
		must(kharg().Push(Conditions{}, 2, 2.26, 2.49, 3.02, 3.66))
	}
}
