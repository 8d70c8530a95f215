// Package pile analyses a group of steel pipe piles under lateral load, as beam-columns on p-y springs
// joined by a rigid cap (Abedian 2018, ch. 3 and 5).
//
// Units are metres, kilonewtons, kilopascals and degrees. The load acts towards +x. Depths are measured
// down from the sea bed, and lengths along a pile vertically, whatever its rake.
package pile

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/valid"
)

// A Head is how the piles are joined to their cap.
type Head string

// The joints between a pile and its cap.
const (
	Free   Head = "free"
	Fixed  Head = "fixed"
	Spring Head = "spring"
)

// mostPiles bounds the work of one analysis.
const mostPiles = 100

// A Group is one or more like piles in level ground. Where the piles stand in several rows, the cap
// tilts and settles on them; over a single row it is held level.
type Group struct {
	Pile Pile `json:"pile" required:"true"`
	Head Head `json:"head" required:"true"`
	// HeadStiffness is that of each pile's rotational spring, where Head is Spring.
	HeadStiffness float64 `json:"head_stiffness_knm_rad,omitempty"`
	// Positions holds x and y of each pile's head.
	Positions [][2]float64 `json:"positions_m" required:"true"`
	// Rakes holds each pile's angle from the vertical, positive where its toe lies towards +x.
	Rakes []float64 `json:"rakes_deg,omitempty"`
	// Multipliers holds a measured p-multiplier for each pile, in place of the computed ones.
	Multipliers []float64 `json:"p_multipliers,omitempty"`
	// Soil runs down from the sea bed.
	Soil []Layer `json:"soil" required:"true"`
	// Cycles is the number of load cycles. Above 1, the cyclic p-y curves are used.
	Cycles int `json:"cycles,omitempty"`
	// AxialLoad presses down on the cap, at the centre of the piles.
	AxialLoad float64 `json:"axial_load_kn,omitempty"`
}

// Validate returns every problem with the group.
func (g Group) Validate() error {
	var problems valid.Problems
	problems.Nest("pile", g.Pile.validate())
	problems.OneOf("head", string(g.Head), string(Free), string(Fixed), string(Spring))
	if g.Head == Spring {
		problems.Positive("head_stiffness_knm_rad", g.HeadStiffness)
	} else if g.HeadStiffness != 0 {
		problems.Addf("head_stiffness_knm_rad", "belongs to head: spring; change the head, or remove this key")
	}
	problems.Within("cycles", float64(g.Cycles), 0, 1e7)
	problems.Within("axial_load_kn", g.AxialLoad, 0, 1e7)
	g.validateLayout(&problems)

	depth := 0.0
	for i, layer := range g.Soil {
		problems.Nest(valid.Key("soil", i), layer.validate())
		depth += layer.Thickness
	}
	if depth < g.Pile.Embedment-1e-6 {
		problems.Addf("soil", "ends %g m below the sea bed, above the toe at %g m; describe it down to the toe", depth, g.Pile.Embedment)
	}
	return problems.Err()
}

func (g Group) validateLayout(problems *valid.Problems) {
	count := len(g.Positions)
	if count == 0 || count > mostPiles {
		problems.Addf("positions_m", "has %d piles; give [x, y] for each of 1 to %d", count, mostPiles)
		return
	}
	for i, at := range g.Positions {
		near := func(other [2]float64) bool { return math.Hypot(at[0]-other[0], at[1]-other[1]) < g.Pile.Diameter }
		if j := slices.IndexFunc(g.Positions[:i], near); j >= 0 {
			problems.Addf(valid.Key("positions_m", i), "overlaps the pile at %v; set the centres at least a diameter apart", g.Positions[j])
		}
	}
	each := func(key string, values []float64, low, high float64) {
		if len(values) > 0 && len(values) != count {
			problems.Addf(key, "has %d values; give one for each of the %d piles", len(values), count)
		}
		for i, value := range values {
			problems.Within(valid.Key(key, i), value, low, high)
		}
	}
	each("rakes_deg", g.Rakes, -30, 30)
	each("p_multipliers", g.Multipliers, 0.01, 1)
}

// rake returns a pile's rake in radians.
func (g Group) rake(pile int) float64 {
	if len(g.Rakes) == 0 {
		return 0
	}
	return radians(g.Rakes[pile])
}

func (g Group) singleRow() bool {
	return !slices.ContainsFunc(g.Positions, func(at [2]float64) bool { return math.Abs(at[0]-g.Positions[0][0]) > 1e-3 })
}

// Framed reports whether a lateral load pushes and pulls the piles along their axes, as it does where
// they are raked, or held by the cap in several rows.
func (g Group) Framed() bool {
	return slices.ContainsFunc(g.Rakes, func(rake float64) bool { return rake != 0 }) || g.Head != Free && !g.singleRow()
}

// PMultipliers returns the share of a lone pile's soil resistance that each pile keeps (3-60, 3-61),
// from the piles' spacing at the sea bed.
func (g Group) PMultipliers() []float64 {
	if len(g.Multipliers) > 0 {
		return slices.Clone(g.Multipliers)
	}
	multipliers := make([]float64, len(g.Positions))
	for i, at := range g.Positions {
		multipliers[i] = 1
		for j, other := range g.Positions {
			if i != j {
				ahead := at[0] - other[0] + g.Pile.FreeLength*(math.Tan(g.rake(i))-math.Tan(g.rake(j)))
				multipliers[i] *= interaction(ahead/g.Pile.Diameter, (at[1]-other[1])/g.Pile.Diameter)
			}
		}
	}
	return multipliers
}

// interaction returns β for a pile that stands so many diameters ahead of another, and aside of it.
func interaction(ahead, aside float64) float64 {
	spacing, psi := max(1, math.Hypot(ahead, aside)), math.Atan2(aside, ahead)
	side := min(1, 0.64*math.Pow(spacing, 0.34))
	line := min(1, 0.48*math.Pow(spacing, 0.38))
	if ahead > 0 {
		line = min(1, 0.70*math.Pow(spacing, 0.26))
	}
	return math.Hypot(line*math.Cos(psi), side*math.Sin(psi))
}

// Directions returns the group as loads towards +x, −x, +y and −y meet it, leaving out any that would
// behave like an earlier one. Across the rake the piles count as vertical. Measured multipliers hold
// towards +x only.
func (g Group) Directions() []Group {
	distinct := []Group{g}
	for _, towards := range [][2]float64{{-1, 0}, {0, 1}, {0, -1}} {
		turned := g
		turned.Positions, turned.Rakes, turned.Multipliers = nil, nil, nil
		for _, at := range g.Positions {
			turned.Positions = append(turned.Positions,
				[2]float64{at[0]*towards[0] + at[1]*towards[1], at[1]*towards[0] - at[0]*towards[1]})
		}
		for _, rake := range g.Rakes {
			turned.Rakes = append(turned.Rakes, rake*towards[0])
		}
		if turned.singleRow() && len(g.Positions) > 1 { // nothing holds the cap level across a line of piles
			turned.Head, turned.HeadStiffness = Free, 0
		}
		if !slices.ContainsFunc(distinct, turned.behavesLike) {
			distinct = append(distinct, turned)
		}
	}
	return distinct
}

func (g Group) behavesLike(other Group) bool {
	return g.Head == other.Head && slices.EqualFunc(g.rows(), other.rows(), func(a, b row) bool {
		return a.like(b) && len(a.piles) == len(b.piles)
	})
}

// A row is the piles that move alike, which are solved as one.
type row struct {
	piles               []int
	x, rake, multiplier float64 // x is from the centre of the piles
}

func (r row) like(other row) bool {
	return math.Abs(r.x-other.x)+math.Abs(r.rake-other.rake)+math.Abs(r.multiplier-other.multiplier) < 1e-9
}

// rows returns the group's rows, the leading one first.
func (g Group) rows() []row {
	centre := 0.0
	for _, at := range g.Positions {
		centre += at[0] / float64(len(g.Positions))
	}
	var rows []row
	for i, multiplier := range g.PMultipliers() {
		r := row{piles: []int{i}, rake: g.rake(i), multiplier: multiplier}
		if g.Framed() {
			r.x = g.Positions[i][0] - centre
		}
		if j := slices.IndexFunc(rows, r.like); j >= 0 {
			rows[j].piles = append(rows[j].piles, i)
		} else {
			rows = append(rows, r)
		}
	}
	slices.SortFunc(rows, func(a, b row) int {
		for _, difference := range []float64{b.x - a.x, b.rake - a.rake, b.multiplier - a.multiplier} {
			if math.Abs(difference) > 1e-9 {
				return int(math.Copysign(1, difference))
			}
		}
		return 0
	})
	return rows
}

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }
