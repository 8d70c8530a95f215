package study

import "math"

// Crest returns the elevation that water must pass, and false for a kind of section that holds none back.
func (s Section) Crest() (float64, bool) {
	if section, ok := s.Section.(interface{ Crest() float64 }); ok {
		return section.Crest(), true
	}
	return 0, false
}

// crest warns of an asset whose crest contradicts its section's.
func (l *loader) crest(a Asset) {
	const noticed = 0.1 // m
	stated, given := a.Attributes["crest_elevation_m"].(float64)
	section := l.Sections[a.Section]
	if !given || section.Section == nil || section.Validate() != nil {
		return
	}
	if drawn, ok := section.Crest(); ok && math.Abs(stated-drawn) > noticed {
		l.warnf("%s has a crest_elevation_m of %g, and its section a crest at %.1f m; the lower holds back the water and the checks are of the section, so make them agree", a.ID, stated, drawn)
	}
}
