package seismic

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

const (
	// knownDepth is how deep the ground must be known before it is said not to liquefy.
	knownDepth = 20
	// structureDepth takes its place under a structure whose section is checked.
	structureDepth = 30
	// testReach is how far above and below its stated depth a count stands by itself.
	testReach = 2
	// deepestTest is how deep a test is evaluated unless a structure loads deeper ground. The equation for r_d ends there.
	deepestTest = 34
	// clayPlasticity is the index from which a soil behaves as clay (Boulanger & Idriss 2006).
	clayPlasticity = 7
	// rockVelocity is the shear-wave velocity above which a layer is rock.
	rockVelocity = 750
)

// Liquefaction is what one earthquake does to a boring.
type Liquefaction struct {
	// SafetyFactor is the least of any slice. It is nil if no slice was evaluated.
	SafetyFactor *float64 `json:"safety_factor"`
	// Index is Iwasaki's liquefaction potential, from 0 to 100.
	Index      float64 `json:"index"`
	Settlement float64 `json:"settlement_m"`
	// Depths holds the top and bottom of each stretch that liquefies.
	Depths [][2]float64 `json:"liquefied_depths_m,omitempty"`
	// ResidualStrengths holds the least in each of those stretches.
	ResidualStrengths []float64 `json:"residual_strength_ratios,omitempty"`
	// SpreadIndex sums the slices' shear strains times their thicknesses (Zhang et al. 2004).
	SpreadIndex float64 `json:"lateral_displacement_index_m"`
	// Gap names the first datum that the boring lacks. If it is set, more may liquefy than is shown.
	Gap string `json:"gap,omitempty"`
	// Short is set where the boring ends above both the rock and the depth that must be known.
	Short  bool    `json:"-"`
	Slices []Slice `json:"slices"`

	untested []Slice // the gaps, as sand of no blows
}

// A Slice is a layer, or part of one, with its triggering calculation or the reason why it has none.
type Slice struct {
	Layer  int     `json:"layer"` // from 1
	Top    float64 `json:"top_m"`
	Bottom float64 `json:"bottom_m"`
	Reason string  `json:"reason,omitempty"`
	*Triggering
}

// Liquefies reports whether any slice has a safety factor under 1.
func (l Liquefaction) Liquefies() bool { return len(l.Depths) > 0 }

// Severity names the class of a liquefaction potential index (Iwasaki et al. 1982).
func Severity(index float64) string {
	switch {
	case index > 15:
		return "very_high"
	case index > 5:
		return "high"
	case index > 0:
		return "low"
	}
	return "very_low"
}

// A Loading is what a boring is asked to bear.
type Loading struct {
	// PGA is at the surface, and above 0.
	PGA, Magnitude float64
	// Depth is how deep a structure loads the ground. The top 20 m must be known whatever it is.
	Depth float64
	// Fill is the height of a wall, down to which the boring must go even if it meets rock.
	Fill float64
	// WaterTable is the depth of the water at a structure, if that may be above the boring's own.
	WaterTable *float64

	bounded bool // nothing counts below the depth that must be known
}

// ForVerdict returns the loading as an asset's verdict takes it. Liquefaction then counts down to the very depth that
// a boring must reach, so that none gains by ending sooner.
func (load Loading) ForVerdict(hasSection bool) Loading {
	if load.bounded = true; hasSection {
		load.Depth = max(load.Depth, structureDepth)
	}
	return load
}

// Reach returns the depth to which a boring must go unless it meets rock.
func (load Loading) Reach() float64 { return max(knownDepth, load.Depth, load.Fill) }

// Liquefaction evaluates a valid column under a surface PGA above 0 and a moment magnitude.
func (c Column) Liquefaction(surfacePGA, magnitude float64) Liquefaction {
	return c.LiquefactionUnder(Loading{PGA: surfacePGA, Magnitude: magnitude})
}

// LiquefactionUnder evaluates a valid column under a structure.
func (c Column) LiquefactionUnder(load Loading) Liquefaction {
	l, end := Liquefaction{Slices: []Slice{}}, c.Depth()
	needed, gap := load.Reach(), "the boring ends at %.3g m; extend it to the rock or to %.3g m"
	if c.Rock != nil && c.Rock.Velocity < softRock {
		gap = "the boring ends at %.3g m, on ground too soft to be rock; extend it to rock of 500 m/s or to %.3g m"
	} else if c.Rock != nil {
		needed, gap = load.Fill, "the boring ends at %.3g m; extend its layers through the fill behind the wall, down to %.3g m"
	}
	bored := len(c.Layers)
	if end < needed-1e-6 {
		c.Layers = append(slices.Clone(c.Layers), Layer{Thickness: needed - end, UnitWeight: 18})
	}
	t := trial{Loading: load, tested: c, shaken: c}
	if c.WaterUnknown {
		t.tested.WaterTable = math.Inf(1)
	}
	if load.WaterTable != nil {
		t.shaken.WaterTable = min(c.WaterTable, *load.WaterTable)
	}
	var top float64
	for i, layer := range c.Layers {
		switch known := t.addLayer(&l, i+1, layer, top); {
		case known:
		case i == bored:
			l.Gap, l.Short = cmp.Or(l.Gap, fmt.Sprintf(gap, end, needed)), c.Rock == nil && bored > 0
		case l.Gap == "":
			l.Gap = fmt.Sprintf("layer %d lies under water and has no SPT count; give its spt_n", i+1)
		}
		top += layer.Thickness
	}
	l.Slices = slices.DeleteFunc(l.Slices, func(s Slice) bool { return s.Layer > bored })
	return l
}

// A trial is a loading on a column as it was when its blows were counted, and as it is in the earthquake.
type trial struct {
	Loading
	tested, shaken Column
}

// addLayer adds a layer's slices, and reports whether all that matters of it is known.
func (t trial) addLayer(l *Liquefaction, number int, layer Layer, top float64) (known bool) {
	bottom, deepest := top+layer.Thickness, t.Reach()
	if !t.bounded {
		deepest = max(deepest, deepestTest)
	}
	wet := min(max(top, t.shaken.WaterTable), bottom)
	if wet > top {
		l.Slices = append(l.Slices, Slice{Layer: number, Top: top, Bottom: wet, Reason: "above the water table"})
	}
	reason := layer.exempt()
	switch {
	case bottom-wet < 1e-6:
		return true
	case reason != "":
	case wet > deepest-1e-6:
		reason = "deeper than the method reaches"
	case layer.Blows == nil:
		layer.Blows, layer.TestDepth = new(0.0), nil
		l.untested = append(l.untested, t.slices(number, layer, top, min(bottom, deepest))...)
		l.Slices = append(l.Slices, Slice{Layer: number, Top: wet, Bottom: bottom, Reason: "no SPT count"})
		return false
	default:
		for _, slice := range t.slices(number, layer, top, min(bottom, deepest)) {
			l.add(slice)
		}
		return true
	}
	l.Slices = append(l.Slices, Slice{Layer: number, Top: wet, Bottom: bottom, Reason: reason})
	return true
}

// exempt says why a layer cannot liquefy, or is "" if it may.
func (l Layer) exempt() string {
	stated := l.Liquefiable != nil
	switch {
	case stated && !*l.Liquefiable:
		return "stated not to liquefy"
	case !stated && l.isClay():
		return "behaves as clay"
	case !stated && l.isRock():
		return "rock"
	}
	return ""
}

// slices evaluates the wet part of a layer. The depths that are tried do not move with the water, or a rise could step past the worst.
func (t trial) slices(number int, layer Layer, top, bottom float64) (wet []Slice) {
	for _, s := range t.cut(number, layer, top, bottom) {
		if s.Top = max(s.Top, t.shaken.WaterTable); s.Bottom-s.Top > 1e-6 {
			wet = append(wet, s)
		}
	}
	return wet
}

// cut evaluates a layer once near its test's depth, and elsewhere every 2 m.
func (t trial) cut(number int, layer Layer, top, bottom float64) []Slice {
	if layer.TestDepth == nil {
		return t.throughout(number, layer, top, bottom)
	}
	depth := *layer.TestDepth
	from, to := max(top, depth-testReach), min(bottom, depth+testReach)
	if to-from < 1e-6 {
		return t.throughout(number, layer, top, bottom)
	}
	if depth < from || depth > to {
		depth = (from + to) / 2
	}
	near := Slice{Layer: number, Top: from, Bottom: to, Triggering: t.trigger(layer, *layer.TestDepth, depth)}
	return slices.Concat(t.throughout(number, layer, top, from), []Slice{near}, t.throughout(number, layer, to, bottom))
}

// throughout evaluates every 2 m, as if the blows were counted there. Where their own depth is stated and makes
// the sand looser, that governs.
func (t trial) throughout(number int, layer Layer, top, bottom float64) []Slice {
	parts := math.Ceil((bottom - top - 1e-9) / 2)
	slices := make([]Slice, int(parts))
	for i := range slices {
		from, to := lerp(top, bottom, float64(i)/parts), lerp(top, bottom, float64(i+1)/parts)
		found := t.trigger(layer, (from+to)/2, (from+to)/2)
		if layer.TestDepth != nil {
			if stated := t.trigger(layer, *layer.TestDepth, found.Depth); stated.CleanSandBlows < found.CleanSandBlows {
				found = stated
			}
		}
		slices[i] = Slice{Layer: number, Top: from, Bottom: to, Triggering: found}
	}
	return slices
}

// WorstOf bounds the liquefaction under an asset that stands on one or more borings. If any liquefies, so does
// all that they leave untested, as sand of no blows: a count that is lost then never lessens the result.
func WorstOf(borings ...Liquefaction) Liquefaction {
	var worst Liquefaction
	var all []Slice
	liquefies := slices.ContainsFunc(borings, Liquefaction.Liquefies)
	for _, l := range borings {
		worst.Short = worst.Short || l.Short
		if liquefies && l.untested != nil {
			l = sum(slices.Concat(l.Slices, l.untested), l.Gap)
		}
		all, worst.Gap = append(all, l.Slices...), cmp.Or(worst.Gap, l.Gap)
		worst.Index, worst.Settlement, worst.SpreadIndex = max(worst.Index, l.Index), max(worst.Settlement, l.Settlement), max(worst.SpreadIndex, l.SpreadIndex)
		if worst.Slices == nil || l.SpreadIndex == worst.SpreadIndex {
			worst.Slices = l.Slices
		}
	}
	together := sum(all, "")
	worst.SafetyFactor, worst.Depths, worst.ResidualStrengths = together.SafetyFactor, together.Depths, together.ResidualStrengths
	return worst
}

// sum adds up the evaluated slices of a list, from the top down. It sorts the list.
func sum(all []Slice, gap string) Liquefaction {
	l := Liquefaction{Gap: gap}
	slices.SortStableFunc(all, func(a, b Slice) int { return cmp.Compare(a.Top, b.Top) })
	for _, s := range all {
		if s.Triggering != nil {
			l.add(s)
		}
	}
	return l
}

func (l *Liquefaction) add(s Slice) {
	l.Slices = append(l.Slices, s)
	if l.SafetyFactor == nil || s.SafetyFactor < *l.SafetyFactor {
		l.SafetyFactor = new(s.SafetyFactor)
	}
	l.Settlement += s.Strain / 100 * (s.Bottom - s.Top)
	l.SpreadIndex += s.ShearStrain / 100 * (s.Bottom - s.Top)
	if s.SafetyFactor >= 1 {
		return
	}
	top, bottom := min(s.Top, 20), min(s.Bottom, 20)
	l.Index += (1 - s.SafetyFactor) * (10 - 0.5*(top+bottom)/2) * (bottom - top)
	if last := len(l.Depths) - 1; last >= 0 && s.Top-l.Depths[last][1] < 1e-6 {
		l.Depths[last][1], l.ResidualStrengths[last] = max(l.Depths[last][1], s.Bottom), min(l.ResidualStrengths[last], s.ResidualStrength)
	} else {
		l.Depths, l.ResidualStrengths = append(l.Depths, [2]float64{s.Top, s.Bottom}), append(l.ResidualStrengths, s.ResidualStrength)
	}
}
