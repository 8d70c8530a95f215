package reliability

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/portrisk/portrisk/structures"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.6g, want %.6g ± %g", what, got, want, tolerance)
	}
}

func tail(beta float64) float64 { return math.Erfc(beta/math.Sqrt2) / 2 }

func rMinusS(distribution string, r, vr, s, vs, correlation float64) structures.LimitStates {
	return structures.LimitStates{
		Variables: []structures.Variable{
			{Name: "R", Distribution: distribution, Mean: r, CV: vr}, {Name: "S", Distribution: distribution, Mean: s, CV: vs},
		},
		Correlations: []structures.Correlation{{Between: [2]string{"R", "S"}, Coefficient: correlation}},
		Modes:        []string{"margin"},
		Evaluate:     func(x, resistance, load []float64) { resistance[0], load[0] = x[0], x[1] },
	}
}

func analyze(t *testing.T, s Settings, states structures.LimitStates, target float64) *Result {
	t.Helper()
	r, err := s.Analyze(t.Context(), states, target)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// The oracles are the closed forms for R − S with both normal, and with both lognormal.
func TestClosedForms(t *testing.T) {
	const trials = 40000
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 40 {
		r, vr, vs, rho := 0.6+2*random.Float64(), 0.05+0.2*random.Float64(), 0.1+0.4*random.Float64(), random.Float64()-0.5
		distribution, want := structures.Normal, (r-1)/math.Sqrt(r*r*vr*vr+vs*vs-2*rho*r*vr*vs)
		if i%2 == 1 {
			distribution = structures.Lognormal
			want = math.Log(r*math.Sqrt((1+vs*vs)/(1+vr*vr))) / math.Sqrt(math.Log((1+vr*vr)*(1+vs*vs))-2*math.Log(1+rho*vr*vs))
		}
		got, p := analyze(t, Settings{Trials: trials, Seed: int64(i)}, rMinusS(distribution, r, vr, 1, vs, rho), 0), tail(want)
		near(t, distribution+" β", got.FORM.Beta, min(want, mostBeta), 0.002)
		near(t, distribution+" share of failures", got.MonteCarlo.Probability, p, 4*math.Sqrt(p*(1-p)/trials)+1.0/trials)
	}
}

// For normal R and S the design-value method and (8-12) to (8-14) have the same closed form.
func TestPartialFactors(t *testing.T) {
	mode := analyze(t, Settings{}, rMinusS(structures.Normal, 200, 0.15, 100, 0.4, 0), 3).Modes[0]
	for _, factors := range []*Factors{mode.Factors, mode.Simplified} {
		near(t, "γ_R", factors.Resistance, 1-3*0.6*0.15, 1e-4)
		near(t, "γ_S", factors.Load, 1+3*0.8*0.4, 1e-4)
	}
	near(t, "α_S", mode.DesignPoint[1].Sensitivity, -0.8, 1e-4)
	near(t, "R at the design point", mode.DesignPoint[0].Value, 200-2*0.6*30, 0.01)
}

// Two independent modes fail with 1 − (1 − p)(1 − q); a copy of one adds nothing, nor does a sure mode.
func TestSeriesSystem(t *testing.T) {
	states := rMinusS(structures.Normal, 10, 0.1, 10, 0.1, 0)
	states.Modes = []string{"a", "b", "a again", "far", "constant"}
	states.Evaluate = func(x, resistance, load []float64) {
		copy(resistance, []float64{x[0], 11.5, 2 * x[0], 100, 2})
		copy(load, []float64{9, x[1], 18, x[1], 1})
	}
	got, want := analyze(t, Settings{Trials: 100000}, states, 0), 1-(1-tail(1))*(1-tail(1.5))
	near(t, "FORM", got.FORM.Probability, want, 1e-4)
	near(t, "Monte Carlo", got.MonteCarlo.Probability, want, 0.004)
	near(t, "a far mode's β", got.Modes[3].FORM.Beta, mostBeta, 0)
}

func TestMonteCarloGovernsWhereFORMCannotSee(t *testing.T) {
	for name, load := range map[string]func(s float64) float64{
		"a step":      func(s float64) float64 { return math.Floor(s/12) * 100 },
		"no number":   func(s float64) float64 { return math.Sqrt(12-s) / 1000 },
		"a far shelf": func(s float64) float64 { return math.Floor(s/12)*100 + s/10 },
	} {
		states := rMinusS(structures.Normal, 10, 0.1, 10, 0.1, 0)
		states.Evaluate = func(x, r, s []float64) { r[0], s[0] = 2, load(x[1]) }
		near(t, name, analyze(t, Settings{Trials: 20000}, states, 0).Probability, tail(2), 0.004)
	}
}

// The margin jumps across the plane u₁ + u₂ = 3, which lies 3/√2 from the origin.
func TestFORMFindsAJump(t *testing.T) {
	states := rMinusS(structures.Normal, 10, 0.1, 10, 0.1, 0)
	states.Evaluate = func(x, r, s []float64) {
		if r[0], s[0] = 16, x[1]; x[0]+x[1] > 23 {
			s[0] = 100
		}
	}
	near(t, "β", analyze(t, Settings{}, states, 0).Modes[0].FORM.Beta, 3/math.Sqrt2, 0.002)
}

// The oracle is Clopper and Pearson's table: 0 to 0.0362 for none of 100, and 0.0490 to 0.1762 for 10.
func TestConfidenceInterval(t *testing.T) {
	near(t, "upper end with no failure", proportion(0, 100).Interval[1], 0.0362, 1e-4)
	near(t, "lower end", proportion(10, 100).Interval[0], 0.0490, 1e-4)
	near(t, "upper end", proportion(10, 100).Interval[1], 0.1762, 1e-4)
}

func TestResultsDoNotDependOnThreads(t *testing.T) {
	states := rMinusS(structures.Lognormal, 1.5, 0.2, 1, 0.3, 0.2)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := analyze(t, Settings{Trials: 30001, Seed: 7}, states, 0)
	runtime.GOMAXPROCS(7)
	if seven := analyze(t, Settings{Trials: 30001, Seed: 7}, states, 0); !reflect.DeepEqual(one, seven) {
		t.Errorf("one thread gives %+v, and seven %+v", one.MonteCarlo, seven.MonteCarlo)
	}
	if other := analyze(t, Settings{Trials: 30001, Seed: 8}, states, 0); other.MonteCarlo == one.MonteCarlo {
		t.Error("the seed changes nothing")
	}
}

func TestSampleHasTheUsersMomentsAndCorrelation(t *testing.T) {
	states := rMinusS(structures.Normal, 10, 0.1, 5, 0.2, 0.1)
	s := Settings{
		Spreads:      map[string]Spread{"R": {Distribution: structures.Lognormal, CV: new(0.5), Bias: 1.2}},
		Correlations: []structures.Correlation{{Between: [2]string{"S", "R"}, Coefficient: -0.6}},
	}
	sample, err := s.Sample(states.Variables, states.Correlations, 20000)
	if err != nil {
		t.Fatal(err)
	}
	var r, load []float64
	for _, x := range sample {
		r, load = append(r, x[0]), append(load, x[1])
	}
	near(t, "mean", stat.Mean(r, nil), 12, 0.02)
	near(t, "deviation", stat.StdDev(r, nil), 6, 0.05)
	near(t, "correlation", stat.Correlation(r, load, nil), -0.6, 0.015)
}

func TestImpossibleCorrelationsAreRefused(t *testing.T) {
	tie := func(a, b string, c float64) structures.Correlation {
		return structures.Correlation{Between: [2]string{a, b}, Coefficient: c}
	}
	err := Settings{Correlations: []structures.Correlation{tie("a", "b", 0.9), tie("b", "c", 0.9), tie("a", "c", -0.9)}}.Validate()
	if err == nil || !strings.Contains(err.Error(), "correlations") {
		t.Errorf("got %v", err)
	}
}

func TestAFaultOrACancellationIsAnError(t *testing.T) {
	states := rMinusS(structures.Normal, 2, 0.1, 1, 0.1, 0)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (Settings{}).Analyze(ctx, states, 0); err == nil {
		t.Error("a cancelled analysis gave a result")
	}
	states.Evaluate = func(_, _, _ []float64) { panic("broken") }
	if _, err := (Settings{}).Analyze(t.Context(), states, 0); err == nil {
		t.Error("a broken model gave a result")
	}
}

// A lognormal of median 1 and logarithmic deviation 0.5 has these moments.
func TestExceedance(t *testing.T) {
	mean := math.Exp(0.125)
	near(t, "P(X > e)", Exceedance(mean, mean*math.Sqrt(math.Exp(0.25)-1), math.E), tail(2), 1e-12)
}

// The same trials meet a resistance that falls in small steps, through every count of failures.
func TestBetaFallsWithTheResistance(t *testing.T) {
	for seed := range int64(6) {
		last := math.Inf(1)
		for r := 15.0; r > 10.5; r -= 0.05 {
			got := analyze(t, Settings{Trials: 400, Seed: seed}, rMinusS(structures.Normal, r, 0, 10, 0.1, 0), 0)
			if got.Beta > last || got.Beta > r-10+0.002 {
				t.Fatalf("with seed %d, β goes from %.3f to %.3f where it is truly %.3f", seed, last, got.Beta, r-10)
			}
			last = got.Beta
		}
	}
}

// Each limit is a plane that no gradient points to, too far out for the trials. The oracle is its distance.
func TestFORMFindsAJumpThatTheGradientsMiss(t *testing.T) {
	for name, c := range map[string]struct {
		load func(a, b float64) float64
		want float64
	}{
		"nearer than the smooth limit": {func(a, b float64) float64 { return a + 100*math.Floor(max(0, b)/4) }, 4},
		"between the axes":             {func(a, b float64) float64 { return 100 * math.Floor(max(0, a-b)/10) }, 10 / math.Sqrt2},
		"nowhere":                      {func(a, _ float64) float64 { return math.Abs(math.Sin(a)) }, mostBeta},
	} {
		states := rMinusS(structures.Normal, 10, 0.1, 10, 0.1, 0)
		states.Evaluate = func(x, r, s []float64) { r[0], s[0] = 6, c.load(x[0]-10, x[1]-10) }
		near(t, name, analyze(t, Settings{Trials: 400}, states, 0).Beta, c.want, 0.005)
	}
}
