package probabilistic

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/assess/flood"
	"github.com/portrisk/portrisk/internal/assess/simulate"
	"github.com/portrisk/portrisk/internal/assess/zones"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// detailsKey names an AssetHazard among an asset's details.
const detailsKey = "tsunami_hazard"

// An AssetHazard is the curve of the greatest depth along an asset, in the sense of result.Flow.
type AssetHazard struct {
	Curve
	ReturnPeriods []returnDepth `json:"return_periods"`
	// Drivers are the commonest scenarios among those that reach the 2,475-year depth.
	Drivers []Driver `json:"drivers"`

	exceedance [][2]float64
}

type returnDepth struct {
	Years float64 `json:"return_period_years"`
	Depth float64 `json:"depth_m"`
}

// DepthCurve returns pairs of a depth, rising, and the mean yearly rate at which an asset meets it or
// more. It is empty if no scenario reaches the asset, and nil if the asset has no curve.
func DepthCurve(asset *result.Asset) [][2]float64 {
	hazard, _ := asset.Details[detailsKey].(AssetHazard)
	return hazard.exceedance
}

// assets gathers the depths at the study's assets, each of which has a run of places.
type assets struct {
	*assessment
	transfer *simulate.Transfer
	bases    []float32 // of each place: the ground, or the still sea
	ends     []int     // of each asset's places; it has none if any lies off the terrain
	tallies  []*tally
}

func (a *assessment) newAssets(site *simulate.Site) *assets {
	s, ground := &assets{assessment: a, tallies: make([]*tally, len(a.run.Assets))}, a.study.Ground
	var places []orb.Point
	for k := range a.run.Assets {
		asset, first, known := &a.run.Assets[k], len(places), true
		add := func(p orb.Point) {
			z, ok := ground.Sample(p)
			if i, j, _ := ground.Cell(p); ok && a.sea[j*ground.NX+i] {
				z = a.seaLevel
			}
			places, s.bases, known = append(places, p), append(s.bases, float32(z)), known && ok
		}
		zones.Visit(a.study.Projection.ToMetres(asset.Geometry), ground.DX, add)
		if flood.SeaBeside(a.study, asset, add); !known {
			places, s.bases = places[:first], s.bases[:first]
		}
		s.ends = append(s.ends, len(places))
	}
	s.transfer = site.Transfer(places)
	return s
}

func (s *assets) count(scenario int, f simulate.Flood) {
	levels, first := s.transfer.Levels(f), 0
	for i, end := range s.ends {
		deepest := math.Inf(-1)
		for k := first; k < end; k++ {
			if !raster.Missing(levels[k]) {
				deepest = max(deepest, float64(levels[k]-s.bases[k]))
			}
		}
		s.tree.count(&s.tallies[i], scenario, deepest)
		first = end
	}
}

func (s *assets) publish() {
	first := 0
	for i, end := range s.ends {
		h, place := AssetHazard{ReturnPeriods: []returnDepth{}, Drivers: []Driver{}}, s.tallies[i]
		switch {
		case end == first:
			h.Curve = unassessed("the terrain has no data at the asset")
		case place == nil && s.lowerBound:
			h.Curve = unassessed(unfinishedReason)
		default:
			h.Curve, h.exceedance = Curve{Depths: depthLevels[:], Rates: s.rates(place), LowerBound: s.lowerBound}, place.exceedance()
			for _, years := range s.study.Probabilistic.ReturnPeriods {
				h.ReturnPeriods = append(h.ReturnPeriods, returnDepth{years, rounded(depthAt(h.exceedance, years))})
			}
			h.Drivers = s.drivers(place, depthAt(h.exceedance, designReturnPeriod))
		}
		s.run.Assets[i].Details[detailsKey], first = h, end
	}
}
