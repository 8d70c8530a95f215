package loss

import (
	"cmp"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
)

// byDegree holds a value for each of damage degrees II, III and IV.
type byDegree = [3]float64

// The defaults are assumptions, not data. docs/loss.md lists them.
const (
	defaultLife                 = 50
	defaultDiscountRate         = 0.04
	defaultShortestReturnPeriod = 10
)

var (
	defaultRepairRatios = byDegree{0.15, 0.5, 1}
	defaultDowntime     = map[string]byDegree{
		"quay": {30, 180, 540}, "breakwater": {0, 90, 365}, "dolphin": {14, 120, 270}, "building": {30, 180, 450},
	}
	defaultSlopes = map[string]float64{result.Earthquake: 3, result.Tsunami: 1.5}

	// valueShares holds the cost of each built-in option at its greatest size, over the asset's value.
	valueShares = map[string]float64{
		"rubble_backfill": 0.15, "light_backfill": 0.25, "drainage": 0.03, "less_surcharge": 0.05, "shear_keys": 0.1,
		"berm": 0.15, "flatter_slope": 0.35, "heavier_armour": 0.3, "raised_crest": 0.3,
		"more_piles": 1.2, "better_fender": 0.2, "scour_protection": 0.1,
		study.GroundImprovement: 0.2,
	}
)

type settings struct{ study.Loss }

func (s settings) repairRatios(kind string) byDegree {
	if ratios, ok := s.RepairRatios[kind]; ok {
		return ratios
	}
	return defaultRepairRatios
}

func (s settings) downtime(kind string) byDegree {
	if days, ok := s.Downtime[kind]; ok {
		return days
	}
	return defaultDowntime[kind]
}

func (s settings) slope(hazard string) float64 {
	return cmp.Or(s.HazardSlopes[hazard], defaultSlopes[hazard])
}

func (s settings) shortestReturnPeriod() float64 {
	return cmp.Or(s.ShortestReturnPeriod, defaultShortestReturnPeriod)
}

func (s settings) life() float64 { return cmp.Or(s.Life, defaultLife) }

func (s settings) discountRate() float64 {
	if s.DiscountRate != nil {
		return *s.DiscountRate
	}
	return defaultDiscountRate
}
