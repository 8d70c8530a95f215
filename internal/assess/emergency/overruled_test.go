package emergency

import (
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/result"
)

func TestTheWiderFaceGoverns(t *testing.T) {
	for stated, want := range map[float64]float64{8: 80, 120: 120} {
		s := site{Asset: &result.Asset{}, shape: orb.Bound{Max: orb.Point{80, 8}}.ToPolygon()}
		s.Attributes = map[string]any{"width_m": stated}
		if got := s.width(new(0.0)); got < want || got > want+1 {
			t.Errorf("stated as %g m: got %g, want %g", stated, got, want)
		}
	}
}
