package seismic

import (
	"math"

	"github.com/portrisk/portrisk/internal/valid"
)

// A HazardCurve gives the bedrock's PGA at rising return periods.
type HazardCurve []HazardPoint

// A HazardPoint is the PGA that is exceeded once in a return period, on average.
type HazardPoint struct {
	ReturnPeriod float64 `json:"return_period_years" required:"true"`
	PGA          float64 `json:"pga_g" required:"true"`
}

// Validate requires two or more points that rise in both return period and PGA.
func (h HazardCurve) Validate() error {
	var problems valid.Problems
	if len(h) < 2 {
		problems.Addf("", "has %d points; give at least 2", len(h))
	}
	for i, p := range h {
		problems.Positive(valid.Key(i, "return_period_years"), p.ReturnPeriod)
		problems.Nest(valid.Key(i, "pga_g"), ValidatePGA(p.PGA))
		if i > 0 && (p.ReturnPeriod <= h[i-1].ReturnPeriod || p.PGA <= h[i-1].PGA) {
			problems.Addf(valid.Key(i), "does not rise from the point before; give both return periods and PGAs in rising order")
		}
	}
	return problems.Err()
}

// PGA interpolates a valid curve in the logarithms of both axes. It reports false beyond the ends.
func (h HazardCurve) PGA(returnPeriod float64) (float64, bool) {
	for i := 1; i < len(h); i++ {
		if from, to := h[i-1], h[i]; returnPeriod >= from.ReturnPeriod && returnPeriod <= to.ReturnPeriod {
			share := math.Log(returnPeriod/from.ReturnPeriod) / math.Log(to.ReturnPeriod/from.ReturnPeriod)
			return from.PGA * math.Pow(to.PGA/from.PGA, share), true
		}
	}
	return 0, false
}
