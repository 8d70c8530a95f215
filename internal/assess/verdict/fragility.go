package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/portrisk/portrisk/structures"
)

const (
	// liquefactionSpread is the logarithmic deviation of the acceleration at which a boring liquefies.
	liquefactionSpread = 0.3
	// earliestTrigger, in g, stands in for that acceleration on ground that liquefies and has no boring.
	earliestTrigger = 0.1
)

// Fragility returns the structure's curves for each hazard of its exposure.
func (c Case) Fragility() []structures.Fragility { return c.FragilityAfter(c.assess()) }

// FragilityAfter is Fragility for a case that is already checked.
func (c Case) FragilityAfter(checked Outcome) []structures.Fragility {
	curves, _ := c.fragility(checked)
	return curves
}

func (c Case) fragility(checked Outcome) (curves []structures.Fragility, variables []string) {
	exposure := c.shaping()
	sample := func(vs []structures.Variable, correlations []structures.Correlation, n int) ([][]float64, error) {
		variables = append(variables, names(vs)...)
		return c.Reliability.Sample(vs, correlations, n)
	}
	missing := "this kind of structure has no fragility curves"
	if fragile, ok := c.Section.Section.(structures.Fragile); ok {
		err := guard(func() { curves = fragile.Fragility(exposure, sample) })
		if missing = ""; err != nil {
			missing = err.Error()
		}
	}
	if missing != "" && len(exposure.Earthquakes) > 0 {
		curves = append(curves, structures.Fragility{Intensity: structures.SurfacePGA, Missing: missing})
	}
	if missing != "" && len(exposure.Tsunamis) > 0 {
		curves = append(curves, structures.Fragility{Intensity: structures.TsunamiDepth, Missing: missing})
	}
	for i, f := range curves {
		switch {
		case f.Missing != "" && checked.collapses(structures.Static):
			curves[i] = structures.Fragility{
				Intensity: f.Intensity, Levels: []float64{0, 1}, Exceedance: [][3]float64{{1, 1, 1}, {1, 1, 1}},
				Assumptions: []string{"The structure collapses at rest."},
			}
		case f.Missing == "" && f.Intensity == structures.SurfacePGA:
			curves[i] = c.withAnalyses(c.withLiquefaction(f, checked), checked)
		}
	}
	return curves, variables
}

// shaping returns the scenarios that give the curves their shape: one earthquake for them all, and every tsunami.
func (c Case) shaping() structures.Exposure {
	exposure := structures.Exposure{Grade: c.Exposure.Grade, Tsunamis: c.Exposure.Tsunamis, HighWater: c.Exposure.HighWater}
	if len(c.Exposure.Earthquakes) > 0 {
		exposure.Earthquakes = []structures.Earthquake{envelope(c.Exposure.Earthquakes)}
	}
	return exposure
}

// envelope returns the earthquake of the highest level, with the worst magnitude, source, vertical
// coefficient and spectral shape of them all. The choice does not hang on their strength, so that none
// can hand the curves a milder shape by growing. Its ground is firm; withLiquefaction puts that right.
func envelope(all []structures.Earthquake) structures.Earthquake {
	known := slices.DeleteFunc(slices.Clone(all), func(e structures.Earthquake) bool { return e.Missing != "" })
	if len(known) == 0 {
		return all[0]
	}
	worst := onFirmGround(slices.MaxFunc(known, func(a, b structures.Earthquake) int {
		return cmp.Or(cmp.Compare(a.Level, b.Level), cmp.Compare(len(a.Motions), len(b.Motions)))
	}))
	worst.Analysis, worst.Spectrum = nil, slices.Clone(worst.Spectrum)
	for _, e := range known {
		if worst.Kv = max(worst.Kv, e.Kv); e.Source != worst.Source {
			worst.Source = ""
		}
		if e.Magnitude == 0 || worst.Magnitude != 0 && e.Magnitude > worst.Magnitude { // not known is the worst
			worst.Magnitude = e.Magnitude
		}
		for i, at := range worst.Spectrum {
			if j := slices.IndexFunc(e.Spectrum, func(p [2]float64) bool { return p[0] == at[0] }); j >= 0 && e.SurfacePGA > 0 {
				worst.Spectrum[i][1] = max(at[1], e.Spectrum[j][1]*(worst.SurfacePGA/e.SurfacePGA))
			}
		}
	}
	return worst
}

func onFirmGround(e structures.Earthquake) structures.Earthquake {
	e.Liquefies, e.Settlement, e.LiquefiedDepths, e.ResidualStrengths, e.SpreadIndex = false, 0, nil, nil, 0
	return e
}

// withLiquefaction adds liquefaction to seismic curves, as a cause of damage that is independent of the
// rest. The damage is at least the worst that the checks found on liquefied ground.
func (c Case) withLiquefaction(f structures.Fragility, checked Outcome) structures.Fragility {
	trigger, degree := c.LiquefactionPGA, cmp.Or(c.Reliability.LiquefiedDegree, structures.NearCollapse)
	for _, e := range c.Exposure.Earthquakes {
		if e.Liquefies {
			trigger, degree = new(min(*cmp.Or(trigger, new(earliestTrigger)), e.SurfacePGA)), max(degree, checked.degree(e.Scenario))
		}
	}
	if trigger == nil || *trigger <= 0 {
		return f
	}
	f.Exceedance = slices.Clone(f.Exceedance)
	for level, pga := range f.Levels {
		liquefied := distuv.UnitNormal.CDF(math.Log(pga / *trigger) / liquefactionSpread)
		for i := range degree - 1 {
			f.Exceedance[level][i] += liquefied * (1 - f.Exceedance[level][i])
		}
	}
	f.Assumptions = append(slices.Clip(f.Assumptions),
		fmt.Sprintf("The ground liquefies at a median of %.2f g, which is taken to cause damage of degree %s at least.", *trigger, degree))
	return f
}

// withAnalyses makes the damage that each of the user's dynamic analyses found certain, from its
// earthquake's acceleration on. An analysis lowers no curve.
func (c Case) withAnalyses(f structures.Fragility, checked Outcome) structures.Fragility {
	const riser = 0.999 // the curves step up between this share of the acceleration and the whole
	for _, e := range c.Exposure.Earthquakes {
		degree := checked.degree(e.Scenario)
		if e.Analysis == nil || e.Missing != "" || e.SurfacePGA <= 0 || degree <= structures.Serviceable {
			continue
		}
		levels := slices.Compact(slices.Sorted(slices.Values(append(slices.Clip(f.Levels), riser*e.SurfacePGA, e.SurfacePGA))))
		chances := make([][3]float64, len(levels))
		for level, pga := range levels {
			if chances[level] = Chances(f, pga); pga >= e.SurfacePGA {
				for i := range degree - 1 {
					chances[level][i] = 1
				}
			}
		}
		f.Levels, f.Exceedance, f.Assumptions = levels, chances, append(slices.Clip(f.Assumptions),
			fmt.Sprintf("By the study's dynamic analysis, the damage is of degree %s at least from %.2f g on.", degree, e.SurfacePGA))
	}
	return f
}

// Chances reads a structure's curves at an intensity.
func Chances(f structures.Fragility, intensity float64) (chances [3]float64) {
	next, _ := slices.BinarySearch(f.Levels, intensity)
	if next == 0 || next == len(f.Levels) {
		return f.Exceedance[max(next-1, 0)]
	}
	share := (intensity - f.Levels[next-1]) / (f.Levels[next] - f.Levels[next-1])
	for degree := range chances {
		chances[degree] = f.Exceedance[next-1][degree]*(1-share) + f.Exceedance[next][degree]*share
	}
	return chances
}
