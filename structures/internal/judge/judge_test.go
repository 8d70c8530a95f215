package judge

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/structures"
)

// A deep, slow simulation must not hide a shallower, faster design wave.
func TestScaledTsunamiIsTheWorstInEachRespect(t *testing.T) {
	got := scaled([]structures.Tsunami{
		{Depth: 8, Elevation: 8, Velocity: 2, Trough: new(-2.0)},
		{Depth: 4, Elevation: 5, Velocity: 7},
	}, 4)
	if got.Velocity != 7 || got.Elevation != 5 || *got.Trough != -5 {
		t.Errorf("got %+v, with a trough of %g", got, *got.Trough)
	}
}

// The oracle is the table of the normal distribution: Φ(1) = 0.8413.
func TestExceedanceIsTheMeanOfLognormals(t *testing.T) {
	got := exceedance([]float64{3, 3 * math.E, 0, math.Inf(1)}, 1, structures.DamageLimits{1, 3, 5})[1]
	if want := (0.5 + 0.8413 + 0 + 1) / 4; math.Abs(got-want) > 1e-4 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestAGreaterResponseLowersNoChance(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		responses, limits := rapid.SliceOfN(rapid.Float64Range(0, 20), 1, 10).Draw(t, "responses"), structures.DamageLimits{1, 3, 5}
		before := exceedance(responses, 0.3, limits)
		responses[0] += rapid.Float64Range(0, 20).Draw(t, "more")
		for i, after := range exceedance(responses, 0.3, limits) {
			if after < before[i]-1e-12 {
				t.Fatalf("chance %d fell from %g to %g", i, before[i], after)
			}
		}
	})
}

// The oracle is the model's error: a mass that is just at its limit fails at rest half the time, and one 5 % stronger one time in six.
func TestASampleAtItsLimitIsLostOnlyInPart(t *testing.T) {
	for safety, want := range map[float64]float64{0.8: 1, 0.999: 0.5, 1.001: 0.5, 1.05: 0.16, 1.3: 0} {
		yield := func(_ []float64, strength float64) float64 { return max(0, 0.3*(safety*strength-1)) }
		f := SlidingFragility([][]float64{nil}, yield, 10, structures.DamageLimits{0.15, 0.5, 1}, []structures.Earthquake{{Level: 2, SurfacePGA: 0.3, Magnitude: 7}})
		if got := f.Exceedance[0][2]; math.Abs(got-want) > 0.06 {
			t.Errorf("with a factor of %g, the chance of collapse at rest is %.2f, want %g", safety, got, want)
		}
	}
}
