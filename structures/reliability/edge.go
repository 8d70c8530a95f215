package reliability

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// compass returns the unit vectors along each of n axes, both ways, and on request those between every two.
func compass(n int, diagonals bool) [][]float64 {
	var all [][]float64
	for i := range 2 * n {
		axis := make([]float64, n)
		axis[i/2] = float64(2*(i%2) - 1)
		all = append(all, axis)
	}
	for i := 0; i < 2*n && diagonals; i++ {
		for _, other := range all[:i-i%2] {
			all = append(all, unit(floats.AddTo(make([]float64, n), all[i], other)))
		}
	}
	return all
}

func unit(u []float64) []float64 { return floats.ScaleTo(u, 1/floats.Norm(u, 2), u) }

// searchBySign finds the design point of a limit state that has a jump or a kink, such as where no wedge
// of backfill stands. It asks only on which side of the limit a point lies, and starts in the direction,
// among some, in which the limit is nearest. A margin that is no number fails.
func (s *surface) searchBySign(directions [][]float64) plane {
	const iterations, nudge, tolerance = 50, 0.02, 1e-3
	n := len(s.x)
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
	var direction []float64
	distance := mostBeta + 1.0
	for _, d := range slices.Backward(directions) {
		if floats.Norm(d, 2) > 0 {
			if along := edge(unit(d), 0, distance); along < distance {
				distance, direction = along, d
			}
		}
	}
	for i := 0; i < iterations && direction != nil; i++ {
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
			break
		}
	}
	if safe {
		floats.Scale(-1, direction)
		return plane{min(distance, mostBeta), direction}
	}
	return plane{-min(distance, mostBeta), direction}
}
