package earth_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/portrisk/portrisk/structures/earth"
)

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.6g, want %.6g", name, got, want)
	}
}

func wedge(phi, delta, psi, beta float64) *earth.Wedge {
	return &earth.Wedge{Friction: earth.Degrees(phi), WallFriction: earth.Degrees(delta), Back: earth.Degrees(psi), Ground: earth.Degrees(beta)}
}

func TestSmoothWallGivesRankine(t *testing.T) {
	active, _ := wedge(30, 0, 0, 0).Active(0)
	passive, _ := wedge(30, 0, 0, 0).Passive(0)
	near(t, "K_a", active, 1.0/3, 1e-12)
	near(t, "K_p", passive, 3, 1e-12)
}

// trialWedges balances rigid wedges on many planes, and returns the extreme coefficient. The sign is 1
// for active pressure and −1 for passive.
func trialWedges(phi, delta, psi, beta, k, sign float64) float64 {
	const degree = math.Pi / 180
	phi, delta, psi, beta = sign*phi*degree, delta*degree, psi*degree, beta*degree
	best := math.Inf(-1)
	for plane := beta + 1e-4; plane < math.Pi/2+psi; plane += 2e-4 {
		topX := -math.Tan(psi) // the back runs from the origin to (topX, 1)
		length := (math.Cos(beta) - topX*math.Sin(beta)) / math.Sin(plane-beta)
		weight := length * (math.Cos(plane) - topX*math.Sin(plane)) / 2
		if divisor := math.Cos(plane - phi - delta - psi); divisor > 0 {
			best = max(best, sign*2*weight*(math.Sin(plane-phi)+sign*k*math.Cos(plane-phi))/divisor)
		}
	}
	return sign * best
}

func TestCoefficientsMatchTrialWedges(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		phi, delta, psi, beta, k := 30+12*random.Float64(), 15*random.Float64(), 40*random.Float64()-25, 10*random.Float64(), 0.3*random.Float64()
		active, _ := wedge(phi, delta, psi, beta).Active(k)
		near(t, "K_a", active, trialWedges(phi, delta, psi, beta, k, 1), 1e-4)
		passive, _ := wedge(phi, -delta, psi/2, beta).Passive(k)
		near(t, "K_p", passive, trialWedges(phi, -delta, psi/2, beta, k, -1), 1e-4)
	}
}

func TestNoWedgeStandsPastTheFrictionAngle(t *testing.T) {
	limit := math.Tan(20 * math.Pi / 180)
	if _, ok := wedge(30, 15, 0, 10).Active(limit - 1e-6); !ok {
		t.Error("a wedge should stand just below φ − β")
	}
	if _, ok := wedge(30, 15, 0, 10).Active(limit + 1e-6); ok {
		t.Error("no wedge should stand just above φ − β")
	}
}

// The oracle is eq. 3-11, 3-19 and 3-20 as printed, with their trigonometry.
func TestClay(t *testing.T) {
	static, _ := earth.ClayActive(100, 20, 30, 0)
	near(t, "static", static, 60, 1e-12)
	theta, zeta := math.Atan(0.2), math.Atan(math.Sqrt(1-(100+2*20)/60.0*0.2))
	shaken, _ := earth.ClayActive(100, 20, 30, 0.2)
	near(t, "shaken", shaken, 120*math.Sin(zeta+theta)/(math.Cos(theta)*math.Sin(zeta))-30/(math.Cos(zeta)*math.Sin(zeta)), 1e-12)
	if _, ok := earth.ClayActive(100, 20, 10, 0.2); ok {
		t.Error("clay this soft cannot carry its inertia")
	}
}

func TestWestergaardIsTheIntegralOfItsPressure(t *testing.T) {
	var force, moment float64
	for y := 0.0005; y < 6; y += 0.001 {
		p := 7.0 / 8 * 0.2 * 10 * math.Sqrt(10*y) * 0.001
		force, moment = force+p, moment+p*(6-y)
	}
	got, height := earth.Westergaard(0.2, 10, 10, 6)
	near(t, "force", got, force, 1e-5)
	near(t, "height", height, moment/force, 1e-5)
}

// The figures are worked from the printed formulas, term by term.
func TestScourAndArmour(t *testing.T) {
	near(t, "shallow, fast", earth.SustainedScour(2, 5), 2.4, 1e-12)
	near(t, "deep, at a Froude number of 0.25", earth.SustainedScour(4, 0.25*math.Sqrt(9.81*4)), 1.85, 1e-12)
	// C = 0.627, q = 5.2369 m²/s, U = 15.344 m/s.
	near(t, "plunging", earth.PlungingScour(2, 10, 12, earth.Degrees(30)), 5.6665, 1e-4)
	// π 2650 × 5⁶ / (48 × 9.81³ × 0.86⁶ × 1.58537³ × 0.44721³)
	near(t, "Isbash", earth.Armour{}.StableMass(5, earth.Atan(0.5)), 19909, 1e-3)
}

func pseudoDynamic(height float64, velocity *float64) earth.PseudoDynamic {
	return earth.PseudoDynamic{Height: height, Kh: 0.2, Friction: 30, UnitWeight: 20, Wave: earth.Wave{Frequency: 5, Velocity: velocity}}
}

func solve(t *testing.T, p earth.PseudoDynamic) earth.Thrust {
	t.Helper()
	thrust, err := p.Solve()
	if err != nil {
		t.Fatal(err)
	}
	return thrust
}

func TestRigidBackfillGivesMononobeOkabe(t *testing.T) {
	p := pseudoDynamic(10, nil)
	p.WallFriction = 15
	thrust := solve(t, p)
	near(t, "peak", thrust.PeakCoefficient, trialWedges(30, 15, 0, 0, 0.2, 1), 1e-5)
	near(t, "at rest", thrust.History[0].Coefficient, trialWedges(30, 15, 0, 0, 0, 1), 1e-5)
	near(t, "base shear", thrust.Envelope[len(thrust.Envelope)-1].Shear, thrust.Peak*math.Cos(15*math.Pi/180), 1e-9)
}

// The figures are those of a separate implementation of the paper.
func TestPseudoDynamic(t *testing.T) {
	near(t, "15 m", solve(t, pseudoDynamic(15, new(150.0))).Peak, 978.08, 0.005)
	near(t, "3 m", solve(t, pseudoDynamic(3, new(150.0))).Peak, 42.427, 0.005)
	rigid := pseudoDynamic(10, nil)
	near(t, "resultant", solve(t, rigid).ResultantHeight, 0.50, 0.02)
	near(t, "Seed and Whitman's", *solve(t, rigid).SeedWhitmanHeight, 0.41, 0.02)
	rigid.Alpha = new(0.55)
	near(t, "resultant at α = 0.55", solve(t, rigid).ResultantHeight, 0.42, 0.02)
	strong := pseudoDynamic(15, new(150.0))
	strong.Kh = 0.6
	if got := solve(t, strong); got.ResultantHeight < 2.0/3 || got.Warning == "" || solve(t, rigid).Warning != "" {
		t.Errorf("a resultant at %g of the wall's height has the warning %q", got.ResultantHeight, got.Warning)
	}
	rigid.Kh = 0.6
	if _, err := rigid.Solve(); !errors.Is(err, earth.ErrNoWedge) {
		t.Errorf("at kh = 0.6 the error is %v", err)
	}
}
