package simulate

import (
	"testing"

	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/hazard/source"
)

func TestEachFormOfTheDesignWaveReducesToItsOwnAmplitudeAndPeriod(t *testing.T) {
	for _, form := range source.DesignWaves(2, 1500) {
		var g shallowwater.Gauge
		for time := 0.0; time < 5000; time += 5 {
			level := 0.7 + form.Height(time)
			g.Times, g.Elevations, g.Max = append(g.Times, float32(time)), append(g.Elevations, float32(level)), max(g.Max, level)
		}
		wave := offshoreWave(g, 0.7)
		near(t, "the amplitude", wave.Amplitude, 2, 0.001)
		near(t, "the period", wave.Period, 1500, 0.01)
	}
}
