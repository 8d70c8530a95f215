package seismic

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %.6g, want %.6g within %g %%", what, got, want, 100*share)
	}
}

func sampled(duration, step float64, a func(t float64) float64) Record {
	r := Record{Step: step}
	for i := range int(math.Round(duration/step)) + 1 {
		r.Acceleration = append(r.Acceleration, a(float64(i)*step))
	}
	return r
}

func sine(amplitude, frequency, duration float64) Record {
	return sampled(duration, 0.005, func(t float64) float64 { return amplitude * math.Sin(2*math.Pi*frequency*t) })
}

// swell is a sine that grows and fades so slowly that the response to it is steady.
func swell(amplitude, frequency float64) Record {
	return sampled(60, 0.005, func(t float64) float64 {
		return amplitude * math.Cos(2*math.Pi*frequency*(t-30)) * math.Pow(math.Sin(math.Pi*t/60), 2)
	})
}

func TestKhFromPGA(t *testing.T) {
	near(t, "Pars Petrochemical Port (Alielahi & Khalili 2022, table 5)", KhFromPGA(0.23, "A"), 0.163, 0.004)
	near(t, "kh under 200 gal", KhFromPGA(0.15, "S1"), 0.15, 0)
	near(t, "kh with no grade", KhFromPGA(0.343, ""), 0.7/3, 1e-12)
}

func TestKhFromCorrected(t *testing.T) {
	near(t, "the example of Code 889, §9-1-2", KhFromCorrected(0.3, 0.1), 0.57, 0.01)
	near(t, "the floor", KhFromCorrected(0.001, 0.1), 0.05, 0)
	near(t, "Level 2's cap", KhAtLevel2(0.4, 0.2), 0.25, 0)
	near(t, "Level 2's floor", KhAtLevel2(0.1, 0.2), 0.2, 0)
}

// The oracle is the filter's modulus, and the sum of squares of the swell, 3/16 a² a sample.
func TestKhFromASteadyMotion(t *testing.T) {
	wall := Wall{Height: 15, BackfillPeriod: 0.8, SeabedPeriod: 0.4}
	low := KhFromRecord(swell(0.1, 0.5), wall, 0.1)
	near(t, "b", low.Gain, 0.9, 1e-12)
	near(t, "the filtered peak at 0.5 Hz", low.Filtered, 0.09, 0.001)
	near(t, "p", low.Reduction, 0.36*math.Log(math.Sqrt(6000*3.0/16))-0.29, 0.001)
	near(t, "the filtered peak at 3 Hz", KhFromRecord(swell(0.1, 3), wall, 0.1).Filtered, 0.09/math.Hypot(1-0.68*0.68, 6.8*0.68), 0.003)
	near(t, "b at its upper limit", Wall{Height: 10, SeabedPeriod: 1}.gain(), 0.84, 1e-12)
	near(t, "b at its lower limit", Wall{Height: 10, BackfillPeriod: 2}.gain(), 0.48, 1e-12)
}

// Worked by hand from Standard 2800's table.
func TestDesignSpectrum(t *testing.T) {
	near(t, "soft soil's PGA at 0.23 g", SoilIV.SurfacePGA(0.23), 0.299, 1e-12)
	near(t, "soft soil's PGA at 0.42 g", SoilIV.SurfacePGA(0.42), 0.462, 1e-12)
	near(t, "class III's plateau", SoilIII.Spectral(0.3, 0.5), 0.825, 1e-12)
	near(t, "class II at 2 s", SoilII.Spectral(0.35, 2), 0.35*2.5*0.25*1.3, 1e-12)
	near(t, "class I at 5 s", SoilI.Spectral(0.2, 5), 0.2*2.5*0.08*1.4, 1e-12)
	if got := []SoilClass{ClassOf(751), ClassOf(750), ClassOf(300), ClassOf(174)}; !slices.Equal(got, []SoilClass{SoilI, SoilII, SoilIII, SoilIV}) {
		t.Errorf("classes are %v", got)
	}
}

func TestStrongerBedrockAndSofterSoilNeverLowerKh(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		pga, more := rapid.Float64Range(0.1, 0.35).Draw(t, "pga"), rapid.Float64Range(0, 0.03).Draw(t, "more")
		class := rapid.SampledFrom([]SoilClass{SoilI, SoilII, SoilIII, SoilIV}).Draw(t, "class")
		kh := func(c SoilClass, pga float64) float64 { return KhFromPGA(c.SurfacePGA(pga), "A") }
		if base := kh(class, pga) - 1e-12; kh(class, pga+more) < base || kh(SoilIV, pga) < base {
			t.Fatal("kh fell")
		}
	})
}

// Closed forms for a = A sin ωt over whole cycles.
func TestMeasuresOfASine(t *testing.T) {
	r := sine(0.2, 2, 20)
	near(t, "PGA", r.PGA(), 0.2, 1e-9)
	near(t, "PGV", r.PGV(), 2*0.2*gravity/(4*math.Pi), 0.001)
	near(t, "the Arias intensity", r.Arias(), math.Pi/2*gravity*0.04*10, 0.001)
	near(t, "the significant duration", r.SignificantDuration(), 18, 0.005)
	near(t, "the scaled PGA", r.ScaledTo(0.5).PGA(), 0.5, 1e-12)
	top := slices.MaxFunc(r.FourierSpectrum(), func(a, b [2]float64) int { return int(math.Copysign(1, a[1]-b[1])) })
	near(t, "the Fourier peak's frequency", top[0], 2, 0.005)
	near(t, "the Fourier peak", top[1], 0.2*20/2, 0.01)
	near(t, "resonance at 5 %", r.Spectral(0.5, 5), 0.2/(2*0.05), 0.003)
	near(t, "a stiff oscillator", r.Spectral(0.01, 5), 0.2, 0.02)
}

// A load applied at once overshoots by exp(−πζ/√(1 − ζ²)).
func TestSpectrumOfAStep(t *testing.T) {
	step := sampled(10, 0.002, func(float64) float64 { return 0.1 })
	near(t, "the peak", step.Spectral(1, 10), 0.1*(1+math.Exp(-math.Pi*0.1/math.Sqrt(0.99))), 0.001)
}

func TestBaselineCorrectionRemovesADrift(t *testing.T) {
	clean := swell(0.2, 2)
	drifting := Record{Step: clean.Step, Acceleration: slices.Clone(clean.Acceleration)}
	for i := range drifting.Acceleration {
		drifting.Acceleration[i] += 0.002 + 1e-7*float64(i)
	}
	corrected := drifting.BaselineCorrected()
	if !drifting.Drifts() || corrected.Drifts() {
		t.Error("the drift is not told apart")
	}
	near(t, "the corrected PGV", corrected.PGV(), 0.2*gravity/(4*math.Pi), 0.002)
}

func TestASuiteBesideTheStandard(t *testing.T) {
	weak, strong := sine(0.01, 2, 20), sine(0.08, 2, 20)
	at := slices.Index(spectralPeriods, 0.5)
	near(t, "the greatest of two", SoilII.Compare([]Record{weak, strong}, 0.3).Suite[at][1], 0.8, 0.003)
	seven := SoilII.Compare(append(slices.Repeat([]Record{weak}, 6), strong), 0.3)
	near(t, "the mean of seven", seven.Suite[at][1], 0.2, 0.003)
	if seven.LeastRatio > 0.05 {
		t.Errorf("one frequency covers %g of a broad spectrum", seven.LeastRatio)
	}
}

// A power law is straight in the logarithms.
func TestHazardCurve(t *testing.T) {
	curve := HazardCurve{{10, 0.1}, {1000, 0.4}, {2000, 0.5}}
	pga, _ := curve.PGA(100)
	near(t, "the PGA at 100 years", pga, 0.2, 1e-12)
	if _, ok := curve.PGA(2475); ok || curve.Validate() != nil || (HazardCurve{{10, 0.4}, {100, 0.1}}).Validate() == nil {
		t.Error("the curve is extrapolated, or a falling one accepted")
	}
}
