package quake

import (
	"fmt"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// checkBorings holds each section against its borings in a study with no earthquake, for weak ground fails at rest too.
func checkBorings(s *study.Study, run *result.Run) {
	shaker := NewShaker(s)
	for i := range run.Assets {
		if asset := &run.Assets[i]; asset.Section != "" {
			f := &footing{section: s.Sections[asset.Section].Section}
			f.places = shaker.sites.of(asset, s.Projection.ToMetres(asset.Geometry), f.section)
			asset.Checks = append(asset.Checks, shaker.checkAgreement(f)...)
		}
	}
}

// checkAgreement returns a check that is not assessed if a boring under an asset contradicts its section's ground.
func (s *Shaker) checkAgreement(f *footing) []structures.Check {
	section, ok := f.section.(structures.Grounded)
	if !ok {
		return nil
	}
	c := structures.Check{Name: result.AgreementCheck, Scenario: structures.Static, Clause: "Terzaghi & Peck 1967; Dickenson 1994", Screening: true}
	ground := section.Subsoil()
	for _, p := range f.places {
		site := s.study.Sites[p.site]
		if layer := site.WeakerThan(ground.Strength, max(section.LoadedDepth(), ground.Depth)); layer > 0 {
			return []structures.Check{c.Unassessed(fmt.Sprintf(
				"layer %d of site %s has under half the section's strength at its depth; add it to the section's %s with its undrained strength", layer, p.site, ground.Key))}
		}
		const dip = 2 // m: of the rock's surface, between the boring and the structure
		if ground.RockDepth > 0 && site.SoilAt(ground.RockDepth+dip) {
			return []structures.Check{c.Unassessed(fmt.Sprintf(
				"site %s has soil at %.3g m, where the section stands on rock; mend the site's layers, or leave out foundation.rock", p.site, ground.RockDepth+dip))}
		}
		if site.RockFarAbove(ground.SoilDepth) {
			return []structures.Check{c.Unassessed(fmt.Sprintf(
				"site %s has rock at %.3g m, where the section has soil down to %.3g m; mend the site's layers or the section's %s", p.site, site.Depth(), ground.SoilDepth, ground.Key))}
		}
	}
	return nil
}
