package example

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/interp"

	"github.com/portrisk/portrisk/hazard/seismic"
)

func init() { generators = append(generators, writeRecords) }

const (
	recordStep    = 0.02
	recordSamples = 1536
	recordPGA     = 0.3
)

// writeRecords writes seven synthetic accelerograms in PEER's layout.
func writeRecords(dir string) error {
	if err := os.MkdirAll(filepath.Join(dir, "records"), 0o755); err != nil {
		return err
	}
	for n := 1; n <= 7; n++ {
		var text bytes.Buffer
		fmt.Fprintf(&text, "SYNTHETIC RECORD: NO REAL EARTHQUAKE\nRandom noise matched to the spectrum of Standard 2800 for rock, H%d\n", n)
		fmt.Fprintf(&text, "ACCELERATION TIME SERIES IN UNITS OF G\nNPTS= %d, DT= %.4f SEC\n", recordSamples, recordStep)
		for i, a := range synthesise(uint64(n)).Acceleration {
			if fmt.Fprintf(&text, "%13.4E", a); i%6 == 5 {
				text.WriteByte('\n')
			}
		}
		if err := os.WriteFile(filepath.Join(dir, "records", fmt.Sprintf("synthetic-%d.at2", n)), text.Bytes(), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// synthesise returns noise that builds up and dies away, filtered again and again towards the design spectrum.
func synthesise(seed uint64) seismic.Record {
	random := rand.New(rand.NewPCG(seed, 2800))
	r := seismic.Record{Step: recordStep, Acceleration: make([]float64, recordSamples)}
	strongEnd := 9 + float64(seed)
	for i := range r.Acceleration {
		t := float64(i) * recordStep
		r.Acceleration[i] = 0.1 * random.NormFloat64() * min(1, t*t/16, math.Exp(-0.3*(t-strongEnd)))
	}
	fft, target := fourier.NewFFT(recordSamples), seismic.SoilI.Spectrum(recordPGA)
	for range 6 {
		var periods, gains []float64
		for i, point := range r.Spectrum() {
			periods, gains = append(periods, point[0]), append(gains, target[i][1]/point[1])
		}
		var gain interp.PiecewiseLinear
		_ = gain.Fit(periods, gains) // it reports no errors
		coefficients := fft.Coefficients(nil, r.Acceleration)
		coefficients[0] = 0
		for k := 1; k < len(coefficients); k++ {
			period := recordSamples * recordStep / float64(k)
			highPass := 1 / math.Sqrt(1+math.Pow(period/4, 8))
			coefficients[k] *= complex(gain.Predict(period)*highPass/recordSamples, 0)
		}
		for i, a := range fft.Sequence(nil, coefficients) {
			fade := min(1, float64(min(i, recordSamples-1-i))*recordStep/1.5)
			r.Acceleration[i] = fade * max(-recordPGA, min(a, recordPGA))
		}
	}
	return r.BaselineCorrected()
}
