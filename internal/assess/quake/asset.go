package quake

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// Reshake returns a copy of an asset with its Earthquake and the checks of its ground done again, for a section: on
// another of the study's sites unless site is "", and if improved is set, on ground that is treated
// so that it cannot liquefy. Treated ground keeps its stiffness. Other checks are left as they were.
func (s *Shaker) Reshake(asset result.Asset, section structures.Section, site string, improved bool) (result.Asset, error) {
	if site != "" {
		if _, ok := s.study.Sites[site]; !ok {
			return asset, fmt.Errorf("the study has no site %q", site)
		}
		asset.Site = site
	}
	asset.Earthquake, asset.Details = map[string]result.Shaking{}, maps.Clone(asset.Details)
	if asset.Details == nil {
		asset.Details = map[string]any{}
	}
	delete(asset.Details, "earthquake")
	asset.Checks = slices.DeleteFunc(slices.Clone(asset.Checks), func(c structures.Check) bool {
		return c.Name == result.LiquefactionCheck || c.Name == result.AgreementCheck
	})
	s.shake(&asset, section, improved)
	return asset, nil
}

// MayLiquefy reports whether an asset that has been shaken stands on ground that is not known to be firm, and
// whose liquefaction is not assessed in some earthquake.
func MayLiquefy(asset *result.Asset) bool {
	return slices.ContainsFunc(asset.Checks, func(c structures.Check) bool {
		return c.Name == result.LiquefactionCheck && c.Open()
	})
}

// A footing is an asset on the ground.
type footing struct {
	*result.Asset
	points   []orb.Point // in metres
	places   []placement
	section  structures.Section // nil if it has none
	wall     *wall
	improved bool
	aboveSea float64 // the height of its lowest ground; +Inf if the terrain has none
	terrain  func() seismic.Terrain
}

// shake gives an asset its shaking and its liquefaction check in every earthquake.
func (s *Shaker) shake(asset *result.Asset, section structures.Section, improved bool) {
	geometry := s.study.Projection.ToMetres(asset.Geometry)
	f := &footing{Asset: asset, points: pointsOf(geometry), section: section, improved: improved}
	f.places = s.sites.of(asset, geometry, section)
	f.wall, f.aboveSea = wallOf(f.section), heightAbove(s.study.SeaLevel, s.study.Ground, f.points)
	f.terrain = sync.OnceValue(func() seismic.Terrain {
		if f.wall != nil {
			return seismic.Terrain{Face: 1} // it is itself the face, which a grid would blur into a slope
		}
		return terrainAt(s.study.Ground, f.points)
	})
	// Level 2's coefficient is at least Level 1's, so that comes first.
	for level := 1; level <= 3; level++ {
		for i := range s.study.Earthquakes {
			if e := &s.study.Earthquakes[i]; e.Level == level {
				asset.Earthquake[e.Name] = s.shaking(f, e)
			}
		}
	}
	if f.wall != nil && len(f.wall.Scenarios) > 0 {
		asset.Details["earthquake"] = f.wall
	}
	for _, e := range s.study.Earthquakes {
		asset.Checks = append(asset.Checks, s.checkLiquefaction(f, &e))
	}
	asset.Checks = append(asset.Checks, s.checkAgreement(f)...)
}

// shaking returns an asset's, which in each respect is the worst of the sites that it stands on.
func (s *Shaker) shaking(f *footing, e *study.Earthquake) result.Shaking {
	bedrock, ok := bedrockAt(e, f.points)
	if !ok {
		return result.Shaking{NotAssessed: "the raster of bedrock PGA has no value here", Site: f.places[0].site, SiteBy: f.places[0].by}
	}
	grounds := make([]*ground, len(f.places))
	var pga, pgv, upper float64
	for i, p := range f.places {
		grounds[i] = s.ground(s.trial(p.site, e, bedrock))
		pga, pgv, upper = max(pga, grounds[i].SurfacePGA), max(pgv, grounds[i].SurfacePGV), max(upper, grounds[i].surface.UpperPGA)
	}
	liquefaction, worst := s.liquefaction(f, e, grounds, pga)
	out := f.places[worst].take(grounds[worst].shaking())
	out.SurfacePGA, out.SurfacePGV, out.UpperPGA, out.Liquefaction = &pga, pgv, upper, liquefaction
	out.Spectrum, out.CurvePGAs = slices.Clone(grounds[0].Spectrum), make([]float64, len(s.study.BedrockCurve))
	for _, g := range grounds {
		for i, point := range g.Spectrum {
			out.Spectrum[i][1] = max(out.Spectrum[i][1], point[1])
		}
		for i, onCurve := range s.curves[trial{site: g.Site, earthquake: e}]() {
			out.CurvePGAs[i] = max(out.CurvePGAs[i], onCurve)
		}
		if f.section != nil && out.Motions == nil && g.motions() != nil {
			out.Motions, out.MotionsDocument, out.MotionsDoubt = g.motions(), s.motionsDocument(g), g.surface.Doubt
		}
	}
	out.Notes = slices.Concat(out.Notes, f.noteDeeper(grounds), s.noteWater(f))
	if len(grounds) > 1 {
		const several = "the asset stands on several sites, and takes the worst of them"
		if out.Notes = append(out.Notes, several); out.Motions != nil {
			out.MotionsDoubt = cmp.Or(out.MotionsDoubt, several)
		}
	}
	s.coefficient(&out, e, grounds, f)
	return out
}
