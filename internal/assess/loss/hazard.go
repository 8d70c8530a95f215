package loss

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/assess/probabilistic"
	"github.com/portrisk/portrisk/internal/assess/quake"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/result"
)

// Loss is summed over bands of the annual rate of exceedance, from 1 down to 1e-7, each with the
// intensity at its middle. The last band takes all that is rarer.
const (
	bandsPerDecade = 30
	bands          = 7 * bandsPerDecade
)

func rateAt(band float64) float64 { return math.Pow(10, -band/bandsPerDecade) }

// bandEdges holds the rate at which each band begins, and last 0.
var bandEdges = func() (edges [bands + 1]float64) {
	for i := range bands {
		edges[i] = rateAt(float64(i))
	}
	return edges
}()

// A hazard is one asset's intensity against the annual rate at which it is exceeded.
type hazard struct {
	// points holds ln(rate), falling, and ln(intensity + ground), which does not fall. Between them the
	// curve is a power law.
	points [][2]float64
	rates  []float64 // of the points
	// stepped is set for a curve that counts events one by one. Its intensity stays level after each point.
	stepped bool
	// ground is the height above the sea from which a tsunami's depth is measured.
	ground float64
	// frequent and rare are k in rate ∝ intensity^−k beyond the first point and the last.
	frequent, rare float64
	// mostRate is the rate of all the events that count. At 0 there are none.
	mostRate float64
	source   string
	// truncated is set if the true intensities may be greater.
	truncated bool
}

// newHazard returns the curve through some intensities and their rates. Its tails go on at the slope
// of its ends, kept from least to most; a curve of one point takes the mean of the two.
func newHazard(points [][2]float64, least, most float64) hazard {
	points = slices.DeleteFunc(slices.Clone(points), func(p [2]float64) bool { return !(p[0] > 0 && p[1] > 0) })
	slices.SortFunc(points, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(b[1], a[1]), cmp.Compare(b[0], a[0])) })
	var h hazard
	for i, p := range points {
		if i == 0 {
			h.points, h.rates, h.mostRate = [][2]float64{{math.Log(p[1]), math.Log(p[0])}}, []float64{p[1]}, p[1]
		} else if p[1] < points[i-1][1] { // a rarer event is at least as strong
			h.points = append(h.points, [2]float64{math.Log(p[1]), max(math.Log(p[0]), h.points[len(h.points)-1][1])})
			h.rates = append(h.rates, p[1])
		}
	}
	slope := func(a, b [2]float64) float64 { return min(max((a[0]-b[0])/(b[1]-a[1]), least), most) }
	h.frequent, h.rare = math.Sqrt(least*most), math.Sqrt(least*most)
	if n := len(h.points); n > 1 {
		h.frequent, h.rare = slope(h.points[0], h.points[1]), slope(h.points[n-2], h.points[n-1])
	}
	return h
}

// intensity returns the one that is exceeded at a rate, given by its logarithm. It may be negative.
func (h hazard) intensity(logRate float64) float64 {
	next, _ := slices.BinarySearchFunc(h.points, logRate, func(p [2]float64, r float64) int { return cmp.Compare(r, p[0]) })
	from, perRate := h.points[max(next-1, 0)], 1/h.rare
	switch {
	case h.stepped:
		perRate = 0
	case next == 0:
		perRate = 1 / h.frequent
	case next < len(h.points):
		perRate = (h.points[next][1] - from[1]) / (from[0] - h.points[next][0])
	}
	return math.Exp(from[1]+(from[0]-logRate)*perRate) - h.ground
}

// hazardOf returns an asset's curve of one hazard, or says why it has none.
func (p *pricer) hazardOf(name string, asset *result.Asset) (hazard, error) {
	const flattest, steepest = 0.5, 20
	if name == result.Tsunami {
		if points := probabilistic.DepthCurve(asset); points != nil {
			h := newHazard(points, flattest, steepest)
			whole, _ := verdict.Detail[probabilistic.AssetHazard](asset, "tsunami_hazard")
			h.source, h.stepped, h.truncated = "hazard_curve", true, whole.LowerBound
			return h, nil
		}
	} else if points := quake.HazardCurve(p.study, asset); points != nil {
		h := newHazard(points, flattest, steepest)
		if h.source = "hazard_curve"; len(h.points) > 0 {
			h.mostRate = max(h.mostRate, 1/p.shortestReturnPeriod())
		}
		return h, nil
	}
	return p.fromScenarios(name, asset)
}

// fromScenarios draws a curve through the scenarios that have a return period. A tsunami's power law
// is in the height of the water above the sea, which the depth on land is only the top of.
func (p *pricer) fromScenarios(name string, asset *result.Asset) (hazard, error) {
	var points [][2]float64
	var ground, deepest float64
	var dryRates []float64
	truncated := false
	for _, scenario := range p.run.Scenarios {
		if scenario.Hazard != name || scenario.ReturnPeriod <= 0 {
			continue
		}
		rate := 1 / scenario.ReturnPeriod
		if name == result.Earthquake {
			e := asset.Earthquake[scenario.Name].Exposure(scenario)
			if e.Missing != "" {
				return hazard{}, fmt.Errorf("%s: %s", scenario.Name, e.Missing)
			}
			points = append(points, [2]float64{e.SurfacePGA, rate})
			continue
		}
		switch t := asset.Tsunami[scenario.Name].Exposure(scenario); {
		case t.Missing != "":
			return hazard{}, fmt.Errorf("%s: %s", scenario.Name, t.Missing)
		case t.Depth == 0:
			dryRates = append(dryRates, rate)
		default:
			points, truncated = append(points, [2]float64{t.Depth, rate}), truncated || asset.Tsunami[scenario.Name].LowerBound
			if t.Depth > deepest {
				deepest, ground = t.Depth, max(0, t.Elevation-t.Depth-t.SeaLevel)
			}
		}
	}
	if len(points)+len(dryRates) == 0 {
		return hazard{}, errors.New("no scenario has a return_period_years")
	}
	for i := range points {
		points[i][0] += ground
	}
	h := newHazard(points, p.slope(name)/2, p.slope(name)*2)
	h.ground, h.source, h.truncated = ground, "scenarios", truncated
	if len(h.points) == 0 {
		return h, nil
	}
	wetRate := h.mostRate
	h.mostRate = max(wetRate, 1/p.shortestReturnPeriod())
	for _, rate := range dryRates {
		if rate > wetRate { // nothing more frequent than a dry scenario floods the asset
			h.mostRate = min(h.mostRate, rate)
		}
	}
	return h, nil
}
