package probabilistic

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/assess/simulate"
)

// designReturnPeriod is that of the code's design tsunami, in years.
const designReturnPeriod = 2475

// Offshore is the design wave at 100 m depth (Code 859, §2-3-4).
type Offshore struct {
	Position     orb.Point `json:"position"`
	ReturnPeriod float64   `json:"return_period_years"`
	// The period is the mean, by rate, of the scenarios that reach the amplitude.
	simulate.OffshoreWave
	Curve struct {
		Amplitudes []float64 `json:"amplitude_m"`
		Rates
	} `json:"curve"`
	Drivers []Driver `json:"drivers"`
}

// offshore reduces each scenario's wave to the design wave. Its amplitude is 0 if all together are rarer.
func (t *tree) offshore(position orb.Point, waves []*simulate.OffshoreWave) *Offshore {
	const mostPoints, mostDrivers = 60, 10
	order := make([]int, len(waves))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(waves[b].Amplitude, waves[a].Amplitude) })
	o := &Offshore{Position: position, ReturnPeriod: designReturnPeriod, Drivers: []Driver{}}
	var (
		drivers       []Driver
		total, period float64
		found         bool
	)
	byBranch, next := make([]float64, len(t.branches)), 1.0
	for rank, i := range order {
		s, wave := t.scenarios[i], waves[i]
		for _, r := range s.rates {
			byBranch[r.branch] += r.rate
		}
		if !found {
			drivers, total, period = append(drivers, Driver{Name: s.Name, Rate: s.Rate, OffshoreWave: wave}), total+s.Rate, period+s.Rate*wave.Period
			if found = reaches(total, designReturnPeriod); found {
				o.Amplitude, o.Period, o.Drivers = rounded(wave.Amplitude), math.Round(period/total), ranked(drivers, total, mostDrivers)
			}
		}
		// The curve has every one of the highest waves, and fewer of the lower.
		if float64(rank+1) >= next || rank == len(order)-1 {
			next *= math.Pow(float64(len(order)), 1.0/mostPoints)
			o.Curve.Amplitudes = append(o.Curve.Amplitudes, rounded(wave.Amplitude))
			o.Curve.append(t.spread(func(branch int) float64 { return byBranch[branch] }))
		}
	}
	for _, list := range [][]float64{o.Curve.Amplitudes, o.Curve.Mean, o.Curve.Low, o.Curve.High} {
		slices.Reverse(list)
	}
	return o
}
