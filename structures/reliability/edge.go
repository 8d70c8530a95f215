package reliability

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// searchBySign finds the design point of a limit state that has a jump or a kink, such as where no wedge
// of backfill stands. It starts in a direction, and asks only on which side of the limit a point lies.
func (s *surface) searchBySign(direction []float64) (p plane, converged bool) {
	const iterations, nudge, tolerance = 20, 0.02, 1e-3
	n := len(direction)
	point, normal, trial := make([]float64, n), make([]float64, n), make([]float64, n)
	safe := s.margin(point) >= 0
	// edge returns the multiple of a point, between two, at which the side changes.
	edge := func(u []float64, low, high float64) float64 {
		beyond := func(multiple float64) bool { return s.margin(floats.ScaleTo(trial, multiple, u)) >= 0 != safe }
		if !beyond(high) {
			return math.Inf(1)
		}
		for high-low > 2e-5*high+1e-9 {
			if middle := (low + high) / 2; beyond(middle) {
				high = middle
			} else {
				low = middle
			}
		}
		return high
	}
	unit := func(u []float64) []float64 { return floats.ScaleTo(u, 1/floats.Norm(u, 2), u) }
	distance := edge(unit(direction), 0, mostBeta+1)
	for axis := 0; axis < 2*n && !(distance < mostBeta/2); axis++ {
		clear(point)
		point[axis/2] = float64(2*(axis%2) - 1)
		if along := edge(point, 0, mostBeta+1); !(along >= distance) {
			distance, direction = along, slices.Clone(point)
		}
	}
	for i := 0; i < iterations && distance <= mostBeta+1; i++ {
		// The edge's normal follows from how much nearer it lies beside the point.
		for k := range normal {
			floats.ScaleTo(point, distance, direction)
			point[k] += nudge * distance
			normal[k] = 1/min(edge(point, 0.8, 1.25), 1.25) - 1
		}
		unit(normal)
		was := distance
		for share := 1.0; share > 0.1 && distance == was; share /= 2 {
			floats.AddScaled(floats.ScaleTo(point, 1-share, direction), share, normal)
			if nearer := edge(unit(point), 0, was); nearer < was {
				distance = nearer
				copy(direction, point)
			}
		}
		if was-distance < tolerance {
			if safe {
				return plane{min(distance, mostBeta), floats.ScaleTo(direction, -1, direction)}, true
			}
			return plane{-min(distance, mostBeta), direction}, true
		}
	}
	return plane{}, false
}
