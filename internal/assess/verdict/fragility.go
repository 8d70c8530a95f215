package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/portrisk/portrisk/structures"
)

// liquefactionSpread is the logarithmic deviation of the acceleration at which a boring liquefies.
const liquefactionSpread = 0.3

// Fragility returns the structure's curves for each hazard of its exposure.
func (c Case) Fragility() []structures.Fragility {
	curves, _ := c.fragility()
	return curves
}

func (c Case) fragility() (curves []structures.Fragility, variables []string) {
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
		if f.Intensity == structures.SurfacePGA && f.Missing == "" {
			curves[i] = c.withLiquefaction(f)
			if slices.ContainsFunc(c.Exposure.Earthquakes, func(e structures.Earthquake) bool { return e.Analysis != nil }) {
				curves[i].Assumptions = append(slices.Clip(curves[i].Assumptions), "The study's dynamic analysis does not enter the curves.")
			}
		}
	}
	return curves, variables
}

// shaping returns the scenarios that give the curves their shape: the strongest earthquake, and every
// tsunami. The ground is taken as firm; withLiquefaction puts that right.
func (c Case) shaping() structures.Exposure {
	exposure := structures.Exposure{Grade: c.Exposure.Grade, Tsunamis: c.Exposure.Tsunamis}
	strength := func(e structures.Earthquake) float64 {
		if e.Missing != "" {
			return -1
		}
		return e.SurfacePGA
	}
	if len(c.Exposure.Earthquakes) > 0 {
		e := slices.MaxFunc(c.Exposure.Earthquakes, func(a, b structures.Earthquake) int { return cmp.Compare(strength(a), strength(b)) })
		e.Liquefies, e.Settlement, e.LiquefiedDepths, e.Analysis = false, 0, nil, nil
		exposure.Earthquakes = []structures.Earthquake{e}
	}
	if c.SeaLevel != nil {
		exposure.Tsunamis = []structures.Tsunami{{Scenario: "probabilistic", SeaLevel: *c.SeaLevel}}
	}
	return exposure
}

// withLiquefaction adds liquefaction to seismic curves, as a cause of damage that is independent of the rest.
func (c Case) withLiquefaction(f structures.Fragility) structures.Fragility {
	trigger := math.Inf(1)
	if c.LiquefactionPGA != nil {
		trigger = *c.LiquefactionPGA
	}
	for _, e := range c.Exposure.Earthquakes {
		if e.Liquefies {
			trigger = min(trigger, e.SurfacePGA)
		}
	}
	if math.IsInf(trigger, 1) || trigger <= 0 {
		return f
	}
	degree := cmp.Or(c.Reliability.LiquefiedDegree, structures.NearCollapse)
	f.Exceedance = slices.Clone(f.Exceedance)
	for level, pga := range f.Levels {
		liquefied := distuv.UnitNormal.CDF(math.Log(pga/trigger) / liquefactionSpread)
		for i := range degree - 1 {
			f.Exceedance[level][i] += liquefied * (1 - f.Exceedance[level][i])
		}
	}
	f.Assumptions = append(slices.Clip(f.Assumptions),
		fmt.Sprintf("The ground liquefies at a median of %.2f g, which is taken to cause damage of degree %s at least.", trigger, degree))
	return f
}
