package building

import (
	"math"
	"testing"

	"github.com/portrisk/portrisk/structures"
)

// The oracle is the closed form, 2 × strength / 2.5W, up to Hazus's 0.90 × 0.4403.
func TestALateralCapacityCapsHazus(t *testing.T) {
	for lateral, want := range map[float64]float64{100: 0.008, 1000: 0.08, 9000: 0.3963} {
		f := Frame{Type: "C2", Storeys: 3, CodeLevel: "high", FloorArea: 300, Weight: 10000, LateralCapacity: lateral, RiskCategory: 4}
		if got := *f.Assess(shaking(0.1, 7)).Checks[0].Capacity; math.Abs(got/want-1) > 1e-3 {
			t.Errorf("with %g kN: got %g g, want %g", lateral, got, want)
		}
	}
}

func TestATallLightFrameDoesNotPassOnHazus(t *testing.T) {
	for storeys, want := range map[int]structures.Status{2: structures.Pass, 9: structures.NotAssessed} {
		if got := (Frame{Type: "W1", Storeys: storeys, CodeLevel: "high", RiskCategory: 2}).Assess(shaking(0.5, 7)).Checks[0]; got.Status != want {
			t.Errorf("%d storeys: %+v", storeys, got)
		}
	}
}

func TestRoomIsNoMoreThanTheFootprints(t *testing.T) {
	if got := *(Building{FloorArea: 900, Footprint: 93.5, Places: new(5000.0)}).capacity(2); got != 201 {
		t.Errorf("got %g, want 2 × 93.5 / 0.93", got)
	}
}
