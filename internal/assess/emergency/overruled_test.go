package emergency

import (
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/result"
)

func TestAShipThatRunsAgroundHidesNoLighterOne(t *testing.T) {
	boat, tanker := &tsunami.Ship{Draught: 2, Lightship: 150}, &tsunami.Ship{Draught: 9, Lightship: 20000}
	for depth, want := range map[float64]*tsunami.Ship{1: nil, 5: boat, 10: tanker} {
		if got := (threat{ships: []*tsunami.Ship{tanker, boat}}).ship(depth); got != want {
			t.Errorf("in %g m of water it meets %+v", depth, got)
		}
	}
}

func TestTheWiderFaceGoverns(t *testing.T) {
	for stated, want := range map[float64]float64{8: 80, 120: 120} {
		s := site{Asset: &result.Asset{}, shape: orb.Bound{Max: orb.Point{80, 8}}.ToPolygon()}
		s.Attributes = map[string]any{"width_m": stated}
		if got := s.width(new(0.0)); got < want || got > want+1 {
			t.Errorf("stated as %g m: got %g, want %g", stated, got, want)
		}
	}
}
