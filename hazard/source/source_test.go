package source

import (
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

// Okada 1985, table 2: u_z for unit slip on a fault 3 long and 2 wide, whose bottom lies 4 deep.
func TestOkadasTable(t *testing.T) {
	for _, c := range []struct{ x, y, dip, strike, thrust, tensile float64 }{
		{2, 3, 70, -2.747e-3, -3.564e-2, 3.214e-3},
		{0, 0, 90, 0, 0, -1.606e-2},
		{0, 0, -90, 0, 0, -7.740e-3},
	} {
		for k, want := range []float64{c.strike, c.thrust, c.tensile} {
			o := okada{length: 3, width: 2, depth: 4}
			o.sin, o.cos = sinCosDip(c.dip)
			*[]*float64{&o.strike, &o.dip, &o.tensile}[k] = 1
			if got := o.uplift(c.x, c.y); !(math.Abs(got-want) <= 4e-4*math.Abs(want)+1e-12) {
				t.Errorf("dip %g, slip %d: got %.4g, want %.4g", c.dip, k, got, want)
			}
		}
	}
}

// Case 2 of the same table, in kilometres, turned to each strike and laid on the sphere.
func TestAFaultIsPlacedByItsTopCentreAndStrike(t *testing.T) {
	for _, geographic := range []bool{false, true} {
		for _, strike := range []float64{0, 37, 200, 270} {
			f := Fault{TopCentre: orb.Point{179.99, -50}, TopDepth: 4000 - 2000*math.Sin(70*degree), Strike: strike, Dip: 70, Length: 3000, Width: 2000, Slip: 1}
			p := f.place(500, 2000*math.Cos(70*degree)-3000, geographic)
			got := Uplift([]Fault{f}, geo.Frame{X0: p[0] - 500, Y0: p[1] - 500, DX: 1000, DY: 1000, NX: 1, NY: 1}, geographic).At(0, 0)
			if math.Abs(got+3.564e-2) > 2e-5 {
				t.Errorf("strike %g, geographic %v: got %.5g", strike, geographic, got)
			}
		}
	}
}

func TestPatchesAddUpToTheirFault(t *testing.T) {
	f := Fault{TopCentre: orb.Point{60, 24}, TopDepth: 20000, Strike: 280, Dip: 10, Rake: new(70.0), Magnitude: 8.5}
	frame := geo.Frame{X0: 58, Y0: 23.5, DX: 0.02, DY: 0.02, NX: 200, NY: 100}
	whole, parts := exactUplift([]Fault{f}, frame, true), Uplift(f.Split([][]float64{{2, 2, 2}, {2, 2}}, true), frame, true)
	for k, want := range whole.Values {
		if math.Abs(float64(parts.Values[k]-want)) > 0.03 {
			t.Fatalf("cell %d: the patches lift %g m, and the whole %g m", k, parts.Values[k], want)
		}
	}
	if trench, coast := whole.At(100, 30), whole.At(105, 85); trench < 1 || coast > -0.3 {
		t.Errorf("a thrust should lift the trench (%g m) and drop the coast (%g m)", trench, coast)
	}
}

// Strasser 2010 at M 8: 159.6 by 84.3 km. M₀ is 1.259e21 N·m.
func TestAMagnitudeGivesSizeAndSlip(t *testing.T) {
	f := Fault{Magnitude: 8}.Sized()
	if math.Abs(f.Length-159.6e3) > 100 || math.Abs(f.Width-84.3e3) > 100 || math.Abs(f.Slip*f.Length*f.Width*30e9/1.259e21-1) > 1e-3 {
		t.Errorf("got %+v", f)
	}
}

func TestBadFaultsAreRefused(t *testing.T) {
	for want, f := range map[string]Fault{
		"kilometres":   {TopDepth: 5, Dip: 10, Magnitude: 8},
		"has no size":  {Dip: 10, Slip: 3},
		"missing or 0": {Dip: 10, Length: 40e3, Width: 20e3},
		"keep one":     {Dip: 10, Slip: 3, Magnitude: 8},
		"length_m":     {Dip: 10, Slip: 3, Length: 400, Width: 100e3},
		"so small":     {Dip: 10, Magnitude: 9, Length: 4000, Width: 1000},
	} {
		if err := f.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

// Eq. 2-6: at each pulse's peak, the other adds exp(−π²) of itself.
func TestDesignWavesPeakAtOneAndAtOneAndAHalfPeriods(t *testing.T) {
	for k, want := range [4][2]float64{{2, -1}, {2, -2}, {-1, 2}, {-2, 2}} {
		w := DesignWaves(2, 1200)[k]
		if math.Abs(w.Height(1200)-want[0]) > 2e-4 || math.Abs(w.Height(1800)-want[1]) > 2e-4 || math.Abs(w.Height(1200-600/math.Pi)-want[0]/math.E) > 1e-4 {
			t.Errorf("form %d has %g m and then %g m", k, w.Height(1200), w.Height(1800))
		}
	}
}
