package slope

import (
	"math"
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

// Behind a plane, a crack leaves a block whose statics are Hoek and Bray's, with the water's push in the crack.
func TestACrackedWedge(t *testing.T) {
	s := uniform(Line{{-20, 0}, {0, 0}, {0, 10}, {40, 10}}, 0, Material{50, 0, 20, 0})
	path, search := Line{{0, 0}, {6, 6}, {6, 10}}, Search{Cracks: true}
	weight, strength := 20*6*7.0, 50*6*math.Sqrt2
	near(t, "dry", along(s, path, search).FactorOfSafety, strength/(weight/math.Sqrt2), 1e-3)
	s.WaterTable = Line{{0, 0}, {6, 9}}
	near(t, "with 3 m of water", along(s, path, search).FactorOfSafety, strength/((weight+10*3*3/2)/math.Sqrt2), 1e-3)
}

// The oracle is the best of some slips drawn by hand, each with a crack through most of a stiff bank on soft clay.
func TestACrackIsFound(t *testing.T) {
	s := &Slope{Base: -6, Layers: []Layer{
		{Top: Line{{-40, 0}, {0, 0}, {12, 6}, {50, 6}}, Material: Material{50, 0, 18, 0}},
		{Top: Line{{-40, 0}, {50, 0}}, Material: Material{15, 0, 17, 0}},
	}}
	search, drawn := Search{Method: Spencer, Cracks: true}, math.Inf(1)
	for _, x := range []float64{14, 17, 20} {
		path := Line{{-7, 0}, {-2, -4}, {3, -5.99}, {x - 8, -5.99}, {x - 4, -3.5}, {x, 0.5}, {x, 6}}
		drawn = min(drawn, along(s, path, search).FactorOfSafety)
	}
	slip, whole := critical(t, s, search), critical(t, s, Search{Method: Spencer})
	if slip.FactorOfSafety > drawn || drawn > 0.9*whole.FactorOfSafety || slip.Ends[1][1] != 6 {
		t.Errorf("the search finds %.3f on %v, a drawn slip has %.3f, and uncracked ground %.3f", slip.FactorOfSafety, slip.Points, drawn, whole.FactorOfSafety)
	}
	near(t, "rechecked", s.Recheck(slip, search).FactorOfSafety, slip.FactorOfSafety, 1e-3)
}

// A vertical cut in clay that takes no tension stands to 2c/γ (Drucker and Prager 1952), not to Taylor's 3.83 c/γ.
func TestACrackedCut(t *testing.T) {
	s := uniform(Line{{-20, 0}, {0, 0}, {0, 10}, {30, 10}}, 0, Material{50, 0, 20, 0})
	near(t, "factor", critical(t, s, Search{Method: Spencer, Cracks: true}).FactorOfSafety, 2*50/200.0, 0.02)
}
