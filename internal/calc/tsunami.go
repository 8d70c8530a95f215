package calc

import (
	"context"

	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/valid"
)

func init() {
	register("runup", "run-up from the wave at 100 m depth (Code 859, §2-2-4)", runup)
	register("egl", "depth and velocity along one profile, by the energy grade line (Code 859, §2-2-1)",
		func(_ context.Context, in *tsunami.EnergyLine) (any, error) { return in.Solve() })
}

type runupInput struct {
	Amplitude float64 `json:"amplitude_m" required:"true"`
	Period    float64 `json:"period_s"`
	Distance  float64 `json:"distance_to_100m_depth_m" required:"true"`
}

func (in *runupInput) Validate() error {
	var problems valid.Problems
	problems.Within("amplitude_m", in.Amplitude, 0.001, 50)
	problems.Within("distance_to_100m_depth_m", in.Distance, 100, 2e6)
	if in.Period != 0 {
		problems.Within("period_s", in.Period, 120, 4*3600)
	}
	return problems.Err()
}

func runup(_ context.Context, in *runupInput) (any, error) {
	slope := tsunami.OffshoreDepth / in.Distance
	height, period := tsunami.Runup(tsunami.Wave{Amplitude: in.Amplitude, Period: in.Period}, slope)
	return struct {
		Period         float64 `json:"period_s"`
		SurfSimilarity float64 `json:"surf_similarity"`
		Runup          float64 `json:"runup_m"`
	}{period, tsunami.SurfSimilarity(tsunami.Wave{Amplitude: in.Amplitude, Period: period}, slope), height}, nil
}
