package tsunami

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// PoolDebris joins the neighbours among sources of one kind, which are one yard or berth in the sense of
// §4-4-5. Two are neighbours within 100 m, or within the radius of either's sector, which grows as they join.
// It returns the first source of each one's pool, and that pool's plan area.
func PoolDebris(bounds []orb.Bound, areas []float64) (pools []int, pooled []float64) {
	const near = 100 // m
	pools, pooled = make([]int, len(bounds)), slices.Clone(areas)
	for i := range pools {
		pools[i] = i
	}
	for joined := true; joined; {
		joined = false
		for i, a := range bounds {
			for j, b := range bounds[:i] {
				gap := math.Hypot(max(a.Left()-b.Right(), b.Left()-a.Right(), 0), max(a.Bottom()-b.Top(), b.Bottom()-a.Top(), 0))
				if pools[i] == pools[j] || gap > max(near, sectorRadius(max(pooled[i], pooled[j]))) {
					continue
				}
				kept, gone, area := min(pools[i], pools[j]), max(pools[i], pools[j]), pooled[i]+pooled[j]
				for k, pool := range pools {
					if pool == kept || pool == gone {
						pools[k], pooled[k], joined = kept, area, true
					}
				}
			}
		}
	}
	return pools, pooled
}
