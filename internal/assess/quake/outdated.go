package quake

import (
	"maps"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// Outdated returns the checks that are not assessed because an asset's ground was worked out for another section. It is for a
// stored run, which keeps the study's sites but not its records.
func Outdated(sites map[string]study.Site, asset *result.Asset, was, is structures.Section) (checks []structures.Check) {
	s := &Shaker{study: &study.Study{}}
	s.study.Sites = sites
	for _, name := range slices.Sorted(maps.Keys(sites)) {
		on := []placement{{site: name}}
		if checks == nil && (asset.Site == "" || asset.Site == name) && s.checkAgreement(&footing{section: was, places: on}) == nil {
			checks = s.checkAgreement(&footing{section: is, places: on})
		}
	}
	before, after := (&footing{Asset: asset, section: was}).loading(0, 0), (&footing{Asset: asset, section: is}).loading(0, 0)
	asksMore := after.Reach() > before.Reach() || *after.WaterTable < *before.WaterTable || after.Fill != before.Fill
	for _, scenario := range slices.Sorted(maps.Keys(asset.Earthquake)) {
		if shaking := asset.Earthquake[scenario]; asksMore && (shaking.Method == result.BySiteResponse || shaking.Kh2009 != nil) {
			checks = append(checks, structures.Check{Name: result.ResponseCheck, Scenario: scenario, Clause: "Code 889, §2-2"}.Unassessed(
				"the shaking and liquefaction were found for another height, depth or water level; give the new values in the study, and run it"))
		}
	}
	return checks
}
