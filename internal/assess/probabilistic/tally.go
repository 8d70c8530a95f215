package probabilistic

import (
	"cmp"
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/assess/simulate"
)

// depthLevels are the depths at which a curve has its spread.
var depthLevels = [...]float64{simulate.LeastDepth, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30}

// The mean curve is kept in finer bins, each binGrowth times as deep as the last from firstBin up.
const (
	binCount  = 72
	firstBin  = 0.1
	binGrowth = 1.1
)

// A tally gathers the depths at one place as the scenarios come, in memory that does not grow with their number.
type tally struct {
	bins   [binCount]bin
	levels [][len(depthLevels)]float32 // for each branch, the rate of reaching each level and not the next
}

// A bin stands for its scenarios by the deepest, so that no depth is understated.
type bin struct {
	rate, deepest float32
	commonest     int32 // the scenario with the highest rate
}

// count adds a scenario's depth. A tally is made when the first one wets its place.
func (t *tree) count(into **tally, index int, depth float64) {
	if !(depth >= simulate.LeastDepth) {
		return
	}
	if *into == nil {
		*into = &tally{levels: make([][len(depthLevels)]float32, len(t.branches))}
	}
	s, place := t.scenarios[index], *into
	b := &place.bins[min(max(int(math.Ceil(math.Log(depth/firstBin)/math.Log(binGrowth))), 0), binCount-1)]
	if b.rate == 0 || s.Rate > t.scenarios[b.commonest].Rate {
		b.commonest = int32(index)
	}
	b.rate, b.deepest = b.rate+float32(s.Rate), max(b.deepest, float32(depth))
	level, exact := slices.BinarySearch(depthLevels[:], depth)
	if !exact {
		level--
	}
	for _, r := range s.rates {
		place.levels[r.branch][level] += float32(r.rate)
	}
}

// exceedance returns each depth that was met, rising, with the mean rate of reaching it.
func (t *tally) exceedance() [][2]float64 {
	points := [][2]float64{}
	if t == nil {
		return points
	}
	var rate float64
	for _, b := range slices.Backward(t.bins[:]) {
		if b.rate > 0 {
			rate += float64(b.rate)
			points = append(points, [2]float64{float64(b.deepest), rate})
		}
	}
	slices.Reverse(points)
	return points
}

// reaches reports whether a sum of rates comes to one in so many years, but for its rounding.
func reaches(rate, years float64) bool { return rate*years >= 1-1e-5 }

// depthAt returns the greatest depth that is reached once in so many years, or 0.
func depthAt(exceedance [][2]float64, years float64) float64 {
	for _, point := range slices.Backward(exceedance) {
		if reaches(point[1], years) {
			return point[0]
		}
	}
	return 0
}

// A Curve gives the yearly rate at which each depth is reached: the mean, and the 16th and 84th percentiles.
type Curve struct {
	// NotAssessed says why there is no curve.
	NotAssessed string    `json:"not_assessed,omitempty"`
	Depths      []float64 `json:"depth_m"`
	Rates
	// LowerBound is set where simulations that matter ended before their worst.
	LowerBound bool `json:"lower_bound,omitempty"`
}

// Rates are a curve's.
type Rates struct {
	Mean []float64 `json:"annual_rate"`
	Low  []float64 `json:"annual_rate_low"`
	High []float64 `json:"annual_rate_high"`
}

func (r *Rates) append(mean, low, high float64) {
	r.Mean, r.Low, r.High = append(r.Mean, rounded(mean)), append(r.Low, rounded(low)), append(r.High, rounded(high))
}

// rounded keeps five significant figures.
func rounded(x float64) float64 {
	if x == 0 {
		return 0
	}
	scale := math.Pow10(4 - int(math.Floor(math.Log10(math.Abs(x)))))
	return math.Round(x*scale) / scale
}

func unassessed(reason string) Curve {
	return Curve{NotAssessed: reason, Depths: []float64{}, Rates: Rates{[]float64{}, []float64{}, []float64{}}}
}

// rates returns a place's rates at depthLevels.
func (t *tree) rates(place *tally) (r Rates) {
	for level := range depthLevels {
		if place == nil || level > 0 && r.Mean[level-1] == 0 {
			r.append(0, 0, 0)
			continue
		}
		r.append(t.spread(func(branch int) (rate float64) {
			for _, part := range place.levels[branch][level:] {
				rate += float64(part)
			}
			return rate
		}))
	}
	return r
}

// A Driver is a scenario's share of the rate at which the design depth or amplitude is reached.
type Driver struct {
	Name  string  `json:"name"`
	Rate  float64 `json:"annual_rate"`
	Share float64 `json:"share"`
	*simulate.OffshoreWave
}

// drivers returns the commonest scenarios that reach a depth.
func (t *tree) drivers(place *tally, depth float64) []Driver {
	const most = 3
	found := []Driver{}
	if place == nil {
		return found
	}
	var total float64
	for _, b := range place.bins {
		if b.rate > 0 && float64(b.deepest) >= depth {
			s := t.scenarios[b.commonest]
			found, total = append(found, Driver{Name: s.Name, Rate: s.Rate}), total+float64(b.rate)
		}
	}
	return ranked(found, total, most)
}

func ranked(drivers []Driver, total float64, most int) []Driver {
	slices.SortStableFunc(drivers, func(a, b Driver) int { return cmp.Compare(b.Rate, a.Rate) })
	for k, d := range drivers {
		drivers[k].Rate, drivers[k].Share = rounded(d.Rate), min(rounded(d.Rate/total), 1)
	}
	return drivers[:min(len(drivers), most)]
}
