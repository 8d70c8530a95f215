package emergency

import (
	"slices"

	"github.com/portrisk/portrisk/internal/assess/flood"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/building"
)

// bound marks the count of the saved as an upper bound, unless everyone is known to be outdoors or in a
// building that stands, the study has the design tsunami, and every destination is known to stay dry in the probabilistic one.
func (e *exodus) bound(sites []*site) {
	placed, undesigned := 0.0, false
	for _, s := range sites {
		people := number(s.Asset, "people")
		has := func(name string) bool {
			return slices.ContainsFunc(s.Checks, func(c structures.Check) bool { return c.Name == name })
		}
		undesigned = undesigned || has(flood.DesignCheck)
		unproven := has(result.ResponseCheck) || has(result.LevelsCheck)
		if placed += people; s.Kind == "building" && (!building.Outlasts(s.Checks) || unproven || s.building.Liquefies) {
			e.MayBeTrapped += people
		}
	}
	e.MayBeTrapped = rounded(e.MayBeTrapped)
	e.UpperBound = undesigned || e.MayBeTrapped > 0 || e.People-placed > 0.01 // the buildings of a people file are not known
	for k, safe := range e.land.Safe {
		if safe && e.land.rare.unknown(k) {
			e.UpperBound = true
			e.run.Warnf("%s: some of its dry ground is not assessed in the probabilistic tsunami, and may not be safe from that", e.Scenario)
			return
		}
	}
}

// warnOfTheTrapped counts the people in buildings that collapse in an earthquake, whom the totals let walk out.
func warnOfTheTrapped(run *result.Run, sites []*site) {
	people := 0.0
	for _, s := range sites {
		if slices.ContainsFunc(s.Checks, building.Wrecked) {
			people += number(s.Asset, "people")
		}
	}
	if people > 0 {
		run.Warnf("%.0f people are in buildings that an earthquake is likely to wreck; the evacuation's totals take them as able to walk out", people)
	}
}
