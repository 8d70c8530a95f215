package quake

import (
	"cmp"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// The methods of kh.
const (
	fromPGA     = "ocdi_2002"
	fromRecords = "ocdi_2009"
)

// A wall is a quay on its site, with the workings of its coefficient by OCDI 2009.
type wall struct {
	seismic.Wall
	// Scenarios holds each record's coefficient, by scenario.
	Scenarios map[string][]seismic.Coefficient `json:"records"`

	levelOne float64 // the greatest coefficient at Level 1
}

// wallOf returns nil for a section that is no wall.
func wallOf(s structures.Section) *wall {
	section, ok := s.(structures.Wall)
	if !ok {
		return nil
	}
	return &wall{Wall: seismic.Wall{Height: section.Height()}, Scenarios: map[string][]seismic.Coefficient{}}
}

// coefficient finds kh by OCDI 2002 and, for a wall on a boring, by OCDI 2009. The second governs within the
// limits of Code 889 §6-3. Past them the greater does, so that passing a limit never lowers kh.
func (s *Shaker) coefficient(out *result.Shaking, e *study.Earthquake, grounds []*ground, f *footing) {
	out.Kh2002 = new(seismic.KhFromPGA(*out.SurfacePGA, string(f.Grade)))
	out.Kh, out.KhMethod = out.Kh2002, fromPGA
	w := f.wall
	if w == nil {
		return
	}
	var kh float64
	var outside string
	for _, g := range grounds {
		own, records := g.surface.Kh(w.Height, cmp.Or(e.AllowableDisplacement, seismic.AllowableDisplacement(e.Level)))
		if own > kh && records != nil {
			w.Wall, w.Scenarios[e.Name] = s.study.Sites[g.Site].Behind(w.Height), records
		}
		kh, outside = max(kh, own), cmp.Or(outside, w.outside(e, g, out.Liquefaction))
	}
	if kh == 0 {
		out.Notes = append(out.Notes, "kh is from the PGA, since Code 889 eq. 6-1 needs records, and a boring down to the rock")
	} else {
		if e.Level > 1 {
			if kh = seismic.KhAtLevel2(kh, w.levelOne); kh == w.levelOne || w.levelOne == 0 {
				out.Notes = append(out.Notes, "kh is at least that of the study's Level 1 earthquake (Code 889, §6-3-1)")
			}
		}
		if out.Kh2009 = &kh; outside == "" || kh > *out.Kh2002 {
			out.Kh, out.KhMethod = out.Kh2009, fromRecords
		}
		if outside != "" {
			out.Notes = append(out.Notes, "the greater kh governs, since "+outside)
		}
	}
	if e.Level == 1 {
		w.levelOne = max(w.levelOne, *out.Kh)
		if *out.Kh > seismic.GreatestKh {
			out.Notes = append(out.Notes, seismic.AboveGreatestKh)
		}
	}
}

// outside says why eq. 6-1 cannot stand alone, or is "" if it can.
func (w *wall) outside(e *study.Earthquake, g *ground, l *result.Liquefaction) string {
	switch {
	case e.Level == 3:
		return "Code 889 eq. 6-1 covers only Levels 1 and 2"
	case w.Height < seismic.LeastWallHeight:
		return "the wall is lower than the 7.5 m from which Code 889 eq. 6-1 holds"
	case l.Status == result.Liquefies:
		return "Code 889 eq. 6-1 does not hold on ground that liquefies"
	case g.surface.Doubt != "":
		return "the shaking is an upper bound"
	case l.Status == result.LiquefactionNotAssessed || g.Liquefaction == nil:
		return "the ground may liquefy"
	case g.SoilClass == seismic.SoilIV:
		return "on soft ground a seismic coefficient understates the movement (Code 889, §6-3-1)"
	}
	return ""
}
