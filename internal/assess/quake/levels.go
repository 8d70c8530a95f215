package quake

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A design earthquake must reach these shares of its level's return period, and of the hazard curve's PGA at that period.
const leastOfPeriod, leastOfCurve = 0.8, 0.9

// levelYears holds the return periods that Code 889, §3-8 designs for.
var levelYears = map[int]float64{1: 75, 2: 475}

// checkLevels leaves an asset unknown where the study has earthquakes, but not those that it must be checked in.
// A structure needs Levels 1 and 2, which have different checks (Code 889, table 7-2). Anything else needs Level 2 or 3.
func checkLevels(s *study.Study, asset *result.Asset) {
	reason := lacking(s, asset, 2, 3)
	if study.TakesSection(asset.Kind) {
		reason = cmp.Or(lacking(s, asset, 2, 2), lacking(s, asset, 1, 1))
	}
	if reason != "" {
		c := structures.Check{Name: result.LevelsCheck, Scenario: s.Earthquakes[0].Name, Clause: "Code 889, §3-8"}
		asset.Checks = append(asset.Checks, c.Unassessed(reason))
	}
}

// lacking says why no earthquake from a level up to the highest stands for that level at an asset, or is "" if one does.
func lacking(s *study.Study, asset *result.Asset, level, highest int) string {
	years, onCurve := levelYears[level], 0.0
	if curve := s.BedrockCurve; len(curve) > 0 { // one that ends too soon still bounds the PGA from below
		onCurve, _ = curve.PGA(min(years, curve[len(curve)-1].ReturnPeriod))
	}
	reason, points := fmt.Sprintf("the study has no earthquake of Level %d; add one", level), pointsOf(s.Projection.ToMetres(asset.Geometry))
	for _, e := range s.Earthquakes {
		if e.Level < level || e.Level > highest {
			continue
		}
		// Where a raster is blank, the earthquake's own checks are not assessed.
		switch pga, known := bedrockAt(&e, points); {
		case e.ReturnPeriod < leastOfPeriod*years:
			reason = fmt.Sprintf("the earthquake %s comes once in %.0f years, too often for Level %d; add one of %.0f years", e.Name, e.ReturnPeriod, level, years)
		case known && pga < leastOfCurve*onCurve:
			reason = fmt.Sprintf("the earthquake %s has %.2f g here, and bedrock_hazard_curve asks %.2f g of Level %d; check its pga_g, or add one that reads the curve",
				e.Name, pga, onCurve, level)
		case known && level > 1 && slices.ContainsFunc(s.Earthquakes, func(lesser study.Earthquake) bool {
			other, _ := bedrockAt(&lesser, points)
			return lesser.Level == 1 && pga < leastOfCurve*other
		}):
			reason = fmt.Sprintf("the earthquake %s has %.2f g here, which is less than Level 1 has; check its pga_g", e.Name, pga)
		default:
			return ""
		}
	}
	return reason
}
