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

// A point is an intensity and the annual rate at which it is exceeded.
type point struct{ intensity, rate float64 }

// A hazard is one asset's curve of intensity against rate. It falls nowhere when a point rises, for the
// slope of its tails is fixed, and is not taken from its points.
type hazard struct {
	points []point // the rates fall, and the intensities do not
	// between returns the intensity a share of the way from one point's to the next's, in ln(rate).
	between func(from, to, share float64) float64
	// slope is k in rate ∝ size^−k beyond the first point and the last. At infinity the tails are level.
	slope float64
	// frequent and rare are the sizes at those points: an earthquake's intensity, or a wave's height above the sea.
	frequent, rare float64
	// mostRate is the rate of all the events that count. At 0 there are none.
	mostRate float64
	source   string
	// caveats says why the true intensities may be greater.
	caveats []string
}

func powerLaw(from, to, share float64) float64 { return from * math.Pow(to/from, share) }
func straight(from, to, share float64) float64 { return from + (to-from)*share }
func stepped(from, _, _ float64) float64       { return from }

// newHazard returns the curve through some pairs of an intensity and its rate.
func newHazard(pairs [][2]float64, between func(from, to, share float64) float64, slope float64) hazard {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(p [2]float64) bool { return !(p[0] >= 0 && p[1] > 0) })
	slices.SortFunc(pairs, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(b[1], a[1]), cmp.Compare(b[0], a[0])) })
	h := hazard{between: between, slope: slope}
	for i, p := range pairs {
		if i == 0 || p[1] < pairs[i-1][1] {
			h.rare = max(h.rare, p[0]) // a rarer event is at least as strong
			h.points = append(h.points, point{h.rare, p[1]})
		}
	}
	if h.rare > 0 {
		h.frequent, h.mostRate = h.points[0].intensity, h.points[0].rate
	}
	return h
}

// intensity returns the one that is exceeded at a rate. It may be negative.
func (h hazard) intensity(rate float64) float64 {
	tail := func(from point, size float64) float64 {
		return from.intensity + size*(math.Pow(from.rate/rate, 1/h.slope)-1)
	}
	next, _ := slices.BinarySearchFunc(h.points, rate, func(p point, rate float64) int { return cmp.Compare(rate, p.rate) })
	switch next {
	case 0:
		return tail(h.points[0], h.frequent)
	case len(h.points):
		return tail(h.points[next-1], h.rare)
	}
	from, to := h.points[next-1], h.points[next]
	return h.between(from.intensity, to.intensity, math.Log(from.rate/rate)/math.Log(from.rate/to.rate))
}

const lowerBound = "the tsunami's flow is only a lower bound"

// hazardOf returns an asset's curve of one hazard, or says why it has none.
func (p *pricer) hazardOf(name string, asset *result.Asset) (h hazard, err error) {
	switch {
	case name == result.Earthquake:
		h, err = p.shaking(asset)
	case p.study.Probabilistic != nil:
		return p.events(asset)
	default:
		h, err = p.flooding(asset)
	}
	if err == nil && len(h.points) == 0 {
		err = errors.New("no scenario has a return_period_years")
	}
	if h.mostRate > 0 {
		h.mostRate = max(h.mostRate, 1/p.shortestReturnPeriod())
	}
	return h, err
}

// events returns the probabilistic tsunami's curve, which counts its scenarios one by one.
func (p *pricer) events(asset *result.Asset) (hazard, error) {
	whole, _ := verdict.Detail[probabilistic.AssetHazard](asset, "tsunami_hazard")
	pairs := probabilistic.DepthCurve(asset)
	if pairs == nil {
		return hazard{}, errors.New(cmp.Or(whole.NotAssessed, "the probabilistic tsunami gives no depth here"))
	}
	h := newHazard(pairs, stepped, math.Inf(1))
	if h.source = "hazard_curve"; whole.LowerBound {
		h.caveats = []string{lowerBound}
	}
	return p.raised(h, result.Tsunami, func(s result.Scenario) float64 { return asset.Tsunami[s.Name].Exposure(s).Depth }), nil
}

// raised returns a study's own curve, lifted to each named scenario that lies above it at its return period.
func (p *pricer) raised(h hazard, name string, intensity func(result.Scenario) float64) hazard {
	const noticed = 1.05
	var pairs [][2]float64
	for _, scenario := range p.run.Scenarios {
		if scenario.Hazard != name || scenario.ReturnPeriod <= 0 || scenario.ByRate() {
			continue
		}
		var onCurve float64
		rate, own := 1/scenario.ReturnPeriod, intensity(scenario)
		if len(h.points) > 0 && (!math.IsInf(h.slope, 1) || rate <= h.points[0].rate*(1+1e-9)) {
			onCurve = h.intensity(rate * (1 - 1e-9))
		}
		if own > onCurve*(1+1e-6) {
			pairs = append(pairs, [2]float64{own, rate})
		}
		if own > noticed*onCurve {
			h.caveats = append(h.caveats, fmt.Sprintf("%s is worse than the hazard curve at its return period, and raises it there; mend the one or the other", scenario.Name))
		}
	}
	if pairs == nil {
		return h
	}
	for _, point := range h.points {
		pairs = append(pairs, [2]float64{point.intensity, point.rate})
	}
	lifted := newHazard(pairs, h.between, h.slope)
	lifted.source, lifted.caveats = h.source, h.caveats
	return lifted
}

// shaking returns the bedrock's curve brought to the surface, or else one through the earthquakes.
func (p *pricer) shaking(asset *result.Asset) (hazard, error) {
	const still = 1e-6 // g; a power law cannot start from 0
	pairs, source := quake.HazardCurve(p.study, asset), "hazard_curve"
	var caveats []string
	if pairs == nil {
		if source = "scenarios"; p.HazardSlopes[result.Earthquake] == 0 {
			caveats = []string{"beyond the earthquakes, the hazard's slope is assumed; give bedrock_hazard_curve or loss.hazard_slopes"}
		}
		for _, scenario := range p.run.Scenarios {
			if scenario.Hazard != result.Earthquake || scenario.ReturnPeriod <= 0 {
				continue
			}
			e := asset.Earthquake[scenario.Name].Exposure(scenario)
			if e.Missing != "" {
				return hazard{}, fmt.Errorf("%s: %s", scenario.Name, e.Missing)
			}
			pairs = append(pairs, [2]float64{max(e.SurfacePGA, still), 1 / scenario.ReturnPeriod})
		}
	}
	h := newHazard(pairs, powerLaw, p.slope(result.Earthquake))
	h.source, h.caveats = source, caveats
	return p.raised(h, result.Earthquake, func(s result.Scenario) float64 { return asset.Earthquake[s.Name].Exposure(s).SurfacePGA }), nil
}

// flooding draws a curve through the tsunamis that have a return period, dry or wet. Its tails are in
// the height of the water above the sea, which the depth on land is only the top of.
func (p *pricer) flooding(asset *result.Asset) (hazard, error) {
	var pairs [][2]float64
	var caveats []string
	ground, height := math.Inf(1), 0.0
	for _, scenario := range p.run.Scenarios {
		if scenario.Hazard != result.Tsunami {
			continue
		}
		flow := asset.Tsunami[scenario.Name]
		t := flow.Exposure(scenario)
		switch {
		case scenario.ReturnPeriod <= 0:
			if t.Missing != "" || t.Depth > 0 || flow.LowerBound {
				caveats = append(caveats, fmt.Sprintf("the tsunami %s is not counted; give its return_period_years", scenario.Name))
			}
			continue
		case t.Missing != "":
			return hazard{}, fmt.Errorf("%s: %s", scenario.Name, t.Missing)
		case t.Depth > 0:
			above := max(t.Depth, t.Elevation-t.SeaLevel)
			ground, height = min(ground, above-t.Depth), max(height, above)
		}
		if pairs = append(pairs, [2]float64{t.Depth, 1 / scenario.ReturnPeriod}); flow.LowerBound && !slices.Contains(caveats, lowerBound) {
			caveats = append(caveats, lowerBound)
		}
	}
	h := newHazard(pairs, straight, p.slope(result.Tsunami))
	if h.source, h.caveats = "scenarios", caveats; height > 0 {
		h.frequent, h.rare = h.frequent+ground, height
		if p.HazardSlopes[result.Tsunami] == 0 {
			h.caveats = append(h.caveats, "beyond the tsunamis, the hazard's slope is assumed; give probabilistic or loss.hazard_slopes")
		}
	}
	return h, nil
}
