package emergency

import (
	"math"
	"slices"

	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/flood"
	"github.com/portrisk/portrisk/internal/assess/quake"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/building"
)

// frameOf returns an asset's frame, with its footprint's area if it states none.
func frameOf(s *study.Study, asset *result.Asset) building.Frame {
	frame := s.Frame(asset.Kind, asset.Attributes)
	if frame.FloorArea == 0 {
		frame.FloorArea = math.Abs(planar.Area(s.Projection.ToMetres(asset.Geometry)))
	}
	return frame
}

// warnOfDoubts names the first few values that are not credited, and counts the rest.
func warnOfDoubts(s *study.Study, run *result.Run, sites []*site) {
	const few = 10
	count := 0
	for _, site := range sites {
		var doubts []string
		if site.Kind == "building" {
			doubts = site.building.Doubts()
		} else if checked[site.Kind] {
			doubts = []string{frameOf(s, site.Asset).Doubt(), building.BarrierDoubt(site.building.WallCapacity)}
		}
		for _, doubt := range slices.DeleteFunc(doubts, func(doubt string) bool { return doubt == "" }) {
			if count++; count <= few {
				run.Warnf("a value of %s is not credited: %s", site.ID, doubt)
			}
		}
	}
	if count > few {
		run.Warnf("%d more values are not credited; check the inventory's units", count-few)
	}
}

// shake checks a site in every earthquake, both as it is used and as a refuge.
func (s *site) shake(in *study.Study, scenarios []result.Scenario) {
	frame, c := frameOf(in, s.Asset), verdict.CaseOf(in, scenarios, s.Asset)
	s.shaken = c.Shaken(s.Asset, func(e structures.Exposure) []structures.Check { return frame.Assess(e).Checks })
	s.Checks = append(s.Checks, s.shaken...)
	s.asRefuge, s.building.MayLiquefy = c.Shaken(s.Asset, frame.AsRefuge), quake.MayLiquefy(s.Asset)
	for _, c := range s.Checks {
		if c.Name == result.LevelsCheck || c.Name == flood.DesignCheck {
			s.asRefuge = append(s.asRefuge, c)
		}
	}
	if len(scenarios) == 0 {
		s.Checks = append(s.Checks, s.asRefuge...)
	}
}

// stands reports whether a building is known to outlast the earthquakes and the drag of a tsunami.
func (s *site) stands(ground *geo.Grid, scenario result.Scenario) bool {
	flow, f := s.flood(scenario)
	if f.Missing == "" && flow.Wet() {
		f, _ = loaded(f, flow, s.structure(ground, scenario, flow, threat{}))
	}
	return !slices.ContainsFunc(append(s.building.Check(f)[:1], s.shaken...), func(c structures.Check) bool {
		return c.Status != structures.Pass && c.Status != structures.NotApplicable
	})
}

// ShakingFragility returns the curves of a building, a barrier or equipment against the surface PGA, with
// its ground's liquefaction. It reports false for any other asset, and where there is no earthquake.
func ShakingFragility(s *study.Study, scenarios []result.Scenario, asset *result.Asset) (structures.Fragility, bool) {
	if !checked[asset.Kind] {
		return structures.Fragility{}, false
	}
	c := verdict.CaseOf(s, scenarios, asset)
	c.Section.Section = allEarthquakes{frameOf(s, asset), c.Exposure}
	for _, f := range c.Fragility() {
		if f.Intensity == structures.SurfacePGA {
			return f, true
		}
	}
	return structures.Fragility{}, false
}

// allEarthquakes shapes a section's curves by every earthquake, since the strongest may not be the longest.
type allEarthquakes struct {
	structures.Fragile
	exposure structures.Exposure
}

func (a allEarthquakes) Fragility(_ structures.Exposure, sample structures.Sampler) []structures.Fragility {
	return a.Fragile.Fragility(a.exposure, sample)
}
