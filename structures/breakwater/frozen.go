package breakwater

import (
	"slices"

	"github.com/portrisk/portrisk/structures/slope"
)

// A frozen slip was critical with the cohesion scaled by a factor, and is tried again with other strengths.
type frozen struct {
	slope.Slip
	cohesion float64
}

// freeze returns each face's critical slips, or those that yield first: as the section is given, and with
// half and twice its cohesion if it has any, since a weak clay fails on a deeper surface, and over a strong one the stone slips.
func (s *Section) freeze(search slope.Search, yield bool) (slips [2][]frozen, err error) {
	for _, cohesion := range []float64{1, 0.5, 2} {
		ground := s.ground()
		for i := range ground.Layers {
			ground.Layers[i].Cohesion *= cohesion
		}
		for i, f := range faces {
			least := lookUp(ground, search, f, yield)
			if least.err != nil {
				return slips, least.err
			}
			slips[i] = append(slips[i], frozen{least.slip, cohesion})
		}
		if !slices.ContainsFunc(s.Layers, func(l slope.Layer) bool { return l.Cohesion > 0 }) {
			break
		}
	}
	return slips, nil
}

// A limit gives what resists and what drives a slip, from the factors on tan φ, on the cohesion and on kh.
type limit func(friction, cohesion, shaking float64) (resisting, driving float64)

// The cohesion's shares of the two factors on strength, and the factors on kh, at which a slip is solved.
var (
	tabledShares  = [...]float64{0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95}
	tabledShaking = [...]float64{0, 0.6, 1, 1.4, 1.8, 2.4, 3.5, 6, 100}
)

// limit returns the slip's limit under a coefficient. Spencer's method is too slow for thousands of trials, so
// it is tabled. Its factor of safety grows in proportion with both strengths together, is nearly straight in
// the cohesion's share of them, and has a reciprocal that is nearly straight in kh.
func (c *frozen) limit(kh float64) limit {
	if c.Radius > 0 {
		return func(friction, cohesion, shaking float64) (float64, float64) {
			return c.Limit(friction, cohesion/c.cohesion, kh*shaking)
		}
	}
	var table [len(tabledShares)][len(tabledShaking)]float64
	for i, share := range tabledShares {
		for j, shaking := range tabledShaking {
			resisting, driving := c.Limit(2*(1-share), 2*share/c.cohesion, kh*shaking)
			if table[i][j] = driving / resisting; j > 0 {
				table[i][j] = max(table[i][j], table[i][j-1])
			}
		}
	}
	return func(friction, cohesion, shaking float64) (float64, float64) {
		i, across := between(tabledShares[:], cohesion/(friction+cohesion))
		j, along := between(tabledShaking[:], shaking)
		safety := func(row *[len(tabledShaking)]float64) float64 { return 1 / (row[j] + along*(row[j+1]-row[j])) }
		return c.Driving * (friction + cohesion) / 2 * max(0, (1-across)*safety(&table[i])+across*safety(&table[i+1])), c.Driving
	}
}

// between returns the interval of some rising values that holds or is nearest to x, and x's share of it.
func between(values []float64, x float64) (int, float64) {
	i := 0
	for i+2 < len(values) && values[i+1] < x {
		i++
	}
	return i, (x - values[i]) / (values[i+1] - values[i])
}
