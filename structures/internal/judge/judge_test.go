package judge

import (
	"math"
	"testing"

	"github.com/portrisk/portrisk/structures"
)

// A deep, slow simulation must not hide a shallower, faster design wave.
func TestScaledTsunamiIsTheWorstInEachRespect(t *testing.T) {
	got := scaled([]structures.Tsunami{
		{Depth: 8, Elevation: 8, Velocity: 2, Trough: new(-2.0)},
		{Depth: 4, Elevation: 5, Velocity: 6},
	}, 4)
	if got.Velocity != 6 || got.Elevation != 5 || *got.Trough != -5 {
		t.Errorf("got %+v, with a trough of %g", got, *got.Trough)
	}
}

// The oracle is Code 889, eq. 7-2 to 7-4, for responses with a mean of 2 and a deviation of 1.
func TestExceedanceFitsALognormal(t *testing.T) {
	beta := math.Sqrt(math.Log(1.25))
	want := math.Erfc((math.Log(3)-math.Log(2)+beta*beta/2)/beta/math.Sqrt2) / 2
	limits := structures.DamageLimits{1, 3, 5}
	if got := exceedance([]float64{1, 3}, 0, limits)[1]; math.Abs(got-want) > 1e-12 {
		t.Errorf("got %g, want %g", got, want)
	}
	if got := exceedance([]float64{1, 3, 0, math.Inf(1)}, 0, limits)[1]; math.Abs(got-(0.25+want/2)) > 1e-12 {
		t.Errorf("with one still and one lost: got %g", got)
	}
}
