package quay

import (
	"math"

	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// mostYield bounds the search for a yield coefficient. No backfill stands so long.
const mostYield = 1.6

// firstFailure returns the coefficient at which a rising ratio reaches 1, or 0 if it starts there. The
// ratio is infinite where no wedge stands.
func firstFailure(tolerance float64, ratio func(k float64) float64) float64 {
	low, atLow := 0.0, ratio(0)-1
	if atLow >= 0 {
		return 0
	}
	high, atHigh := 0.2, ratio(0.2)-1
	for ; atHigh < 0; atHigh = ratio(high) - 1 {
		if high >= mostYield {
			return mostYield
		}
		low, atLow, high = high, atHigh, 2*high
	}
	return falsePosition(tolerance, ratio, low, atLow, high, atHigh)
}

// falsePosition closes in on the coefficient between two at which a ratio less 1 is known, halving the end
// that stays put so that both ends move.
func falsePosition(tolerance float64, ratio func(k float64) float64, low, atLow, high, atHigh float64) float64 {
	for high-low > tolerance {
		k := low + (high-low)*max(0.02, atLow/(atLow-atHigh))
		if atHigh > 10 {
			k = (low + high) / 2
		}
		switch at := ratio(k) - 1; {
		case math.Abs(at) < tolerance:
			return k
		case at < 0:
			low, atLow, atHigh = k, at, atHigh/2
		default:
			high, atHigh, atLow = k, at, atLow/2
		}
	}
	return low
}

// under returns the worst that a ratio of a body's forces is at a seismic coefficient.
func (w *wall) under(joint int, kv float64, ratio func(*Forces) float64) func(k float64) float64 {
	loadings := w.variants(nominal(0), kv)
	return func(k float64) float64 {
		worst := 0.0
		for _, l := range loadings {
			l.k = k
			f, stands := w.forces(&w.bodies[joint], &l)
			if !stands {
				return math.Inf(1)
			}
			worst = max(worst, ratio(&f))
		}
		return worst
	}
}

// slidingYield returns the coefficient at which a joint slides (eq. 4-1).
func (w *wall) slidingYield(joint int, kv float64) float64 {
	return firstFailure(1e-7, w.under(joint, kv, (*Forces).slidingRatio))
}

// bearingYield returns the coefficient at which the ground loses bearing, or a limit if it holds so long.
// Where a search finds no circle, it goes by the others and returns the error too.
func (w *wall) bearingYield(kv, limit float64) (yield float64, failure error) {
	ratio := w.under(0, kv, func(f *Forces) float64 {
		load := w.footing(f)
		if load.width < leastWidth*w.bodies[0].width {
			return math.Inf(1)
		}
		bearing, err := w.bearing(load)
		if err != nil {
			failure = err
			return 0
		}
		return judge.Ratio(1, bearing.Slip.FactorOfSafety)
	})
	if atLimit := ratio(limit) - 1; atLimit < 0 {
		yield = limit
	} else if atRest := ratio(0) - 1; atRest < 0 {
		yield = falsePosition(1e-3, ratio, 0, atRest, limit, atLimit)
	}
	return yield, failure
}

// A yielding is the first way in which a wall gives way as the shaking grows.
type yielding struct {
	coefficient float64
	mode, part  string
	tipping     float64 // the least coefficient at which a joint tips, even if another mode comes first
	deep        slope.Slip
	// gap says why a mode is left out, so that the wall may yield sooner.
	gap string
}

func (w *wall) yielding(kv float64) yielding {
	y := yielding{coefficient: math.Inf(1), tipping: math.Inf(1)}
	consider := func(mode, part string, yield float64, err error) {
		if err != nil {
			y.gap = err.Error()
		}
		if yield < y.coefficient-1e-6 {
			y.coefficient, y.mode, y.part = yield, mode, part
		}
	}
	for i := range w.bodies {
		consider("sliding", jointName(i), w.slidingYield(i, kv), nil)
	}
	for i := range w.bodies {
		yield := firstFailure(1e-7, w.under(i, kv, (*Forces).tippingRatio))
		y.tipping = min(y.tipping, yield)
		consider("overturning", jointName(i), yield, nil)
	}
	if w.Foundation == nil {
		y.gap = noFoundation
		return y
	}
	least := math.Inf(1)
	for i, state := range w.craneStates() {
		yield, slip, err := state.deepYield(kv)
		if err != nil {
			yield = math.Inf(1)
		}
		if i == 0 || yield < least {
			y.deep, least = slip, yield
		}
		consider("deep_slip", "", yield, err)
	}
	yield, err := w.bearingYield(kv, y.coefficient)
	consider("bearing", "", yield, err)
	return y
}
