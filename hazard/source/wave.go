package source

import "math"

// DesignDepth is the depth of water at which a design wave has its amplitude.
const DesignDepth = 100

// A DesignWave is two pulses half a period apart (Code 859, eq. 2-6).
type DesignWave struct {
	First  float64 `json:"first_m"`
	Second float64 `json:"second_m"`
	Period float64 `json:"period_s"`
}

// DesignWaves returns the four forms whose envelope the code asks for: a trough of half or all the
// amplitude, after or before the crest.
func DesignWaves(amplitude, period float64) [4]DesignWave {
	return [4]DesignWave{
		{amplitude, -amplitude / 2, period}, {amplitude, -amplitude, period},
		{-amplitude / 2, amplitude, period}, {-amplitude, amplitude, period},
	}
}

// Height returns the sea's height at a time. The first pulse peaks after one period.
func (w DesignWave) Height(t float64) float64 {
	omega := 2 * math.Pi / w.Period
	first, second := omega*(t-w.Period), omega*(t-w.Period/2-w.Period)
	return w.First*math.Exp(-first*first) + w.Second*math.Exp(-second*second)
}
