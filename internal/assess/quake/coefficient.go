package quake

import (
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

// wallOf returns nil for an asset that is no wall.
func (s *Shaker) wallOf(asset *result.Asset, p placement) *wall {
	section, ok := s.study.Sections[asset.Section].Section.(structures.Wall)
	if !ok {
		return nil
	}
	w := &wall{Wall: seismic.Wall{Height: section.Height()}, Scenarios: map[string][]seismic.Coefficient{}}
	if site := s.study.Sites[p.site]; site.HasVelocities() {
		w.Wall = site.Behind(w.Height)
	}
	return w
}

// coefficient finds kh by OCDI 2002 and, for a wall within the limits of Code 889 §6-3, by OCDI 2009.
// The second governs, but on soft ground or fewer than three records only where it is the greater.
func coefficient(out *result.Shaking, e *study.Earthquake, g *ground, grade structures.Grade, w *wall) {
	out.Kh2002 = new(seismic.KhFromPGA(g.SurfacePGA, string(grade)))
	out.Kh, out.KhMethod = out.Kh2002, fromPGA
	if w == nil {
		return
	}
	if reason := w.outside(e, g, out.Liquefaction); reason != "" {
		out.Notes = append(out.Notes, "kh is from the PGA, since "+reason)
	} else {
		out.Kh2009 = new(w.suiteKh(e, g))
		soft := g.SoilClass == seismic.SoilIV
		if soft {
			out.Notes = append(out.Notes, "on soft ground a seismic coefficient understates the movement (Code 889, §6-3-1), so the greater kh governs")
		}
		if *out.Kh2009 > *out.Kh2002 || !soft && len(g.motions) >= seismic.LeastSuite {
			out.Kh, out.KhMethod = out.Kh2009, fromRecords
		}
	}
	if e.Level == 1 {
		w.levelOne = max(w.levelOne, *out.Kh)
		if *out.Kh > seismic.GreatestKh {
			out.Notes = append(out.Notes, seismic.AboveGreatestKh)
		}
	}
}

// outside says why eq. 6-1 does not hold, or is "" if it does.
func (w *wall) outside(e *study.Earthquake, g *ground, l *result.Liquefaction) string {
	switch {
	case e.Level == 3:
		return "Code 889 eq. 6-1 covers only Levels 1 and 2"
	case w.Height < seismic.LeastWallHeight:
		return "the wall is lower than the 7.5 m from which Code 889 eq. 6-1 holds"
	case l.Status == result.Liquefies:
		return "Code 889 eq. 6-1 does not hold on ground that liquefies"
	case g.doubt != "":
		return "the site response is in doubt"
	case len(g.motions) == 0:
		return "Code 889 eq. 6-1 needs records, and a boring down to the rock"
	}
	return ""
}

func (w *wall) suiteKh(e *study.Earthquake, g *ground) float64 {
	records := g.coefficients(w.Wall, e.AllowableDisplacement)
	w.Scenarios[e.Name] = records
	values := make([]float64, len(records))
	for i, c := range records {
		values[i] = c.Kh
	}
	kh := seismic.OfSuite(values)
	if e.Level == 2 {
		kh = seismic.KhAtLevel2(kh, w.levelOne)
	}
	return kh
}

// coefficients filters the ground's motions for a wall, once for all walls of that height.
func (g *ground) coefficients(w seismic.Wall, allowableDisplacement float64) []seismic.Coefficient {
	if known, ok := g.walls.Load(w); ok {
		return known.([]seismic.Coefficient)
	}
	records := make([]seismic.Coefficient, len(g.motions))
	for i, motion := range g.motions {
		records[i] = seismic.KhFromRecord(motion, w, allowableDisplacement)
	}
	g.walls.Store(w, records)
	return records
}
