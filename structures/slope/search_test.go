package slope

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/internal/testenv"
)

// A low step in long, jagged ground is as weak as it is in a section of its own.
func TestASmallStepIsFound(t *testing.T) {
	testenv.Property(t, func(rt *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(rt, "seed"), 2))
		surface, at := Line{{0, 0}}, 1+r.IntN(8)
		var own Line
		for i := range 10 {
			last := surface[len(surface)-1]
			run, rise := 15+15*r.Float64(), 5*r.Float64()
			if i != at {
				surface = append(surface, [2]float64{last[0] + run, last[1] + rise})
				continue
			}
			width, height := 0.5*r.Float64(), 0.7+r.Float64()
			own = Line{last, {last[0] + 3, last[1]}, {last[0] + 3 + width, last[1] + height}, {last[0] + 7, last[1] + height}}
			surface = append(surface, own[1:]...)
		}
		soil := Material{1 + 3*r.Float64(), 25 + 10*r.Float64(), 19, 0}
		for _, method := range []Method{Bishop, Spencer} {
			alone := critical(t, uniform(own, own[0][1]-3, soil), Search{Method: method}).FactorOfSafety
			if got := critical(t, uniform(surface, -10, soil), Search{Method: method}).FactorOfSafety; got > 1.02*alone {
				rt.Errorf("by %s, the whole ground has %.3f and its step %.3f", method, got, alone)
			}
		}
	})
}
