package quay

import (
	"fmt"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/internal/judge"
)

// drawnDown returns the setting when a tsunami has drawn the sea down to its trough. The backfill is
// still saturated as high as the water came, the toe is scoured, and sand that the earthquake before it
// liquefied is still a fluid. With no simulation, the trough is as far below the still sea as the crest
// of the wave is above it.
func (s *Section) drawnDown(t structures.Tsunami, quake *structures.Earthquake) setting {
	in := s.shakenBy(quake)
	in.shaken, in.scour = false, s.scourBy(t)
	in.sea = min(s.SeaLevel, judge.Or(t.Trough, 2*t.SeaLevel-t.Elevation))
	if t.Depth > 0 {
		in.residual = max(in.residual, min(s.crest(), t.Elevation))
	}
	return in
}

// scourBy is the depth that the flow takes from in front of the wall (Code 859, table 5-1).
func (s *Section) scourBy(t structures.Tsunami) float64 {
	if s.Foundation != nil && s.Foundation.Rock || s.ToeProtection != nil && s.ToeProtection.StableMass(t.Velocity, upright) <= s.ToeProtection.Mass {
		return 0
	}
	return bareScour(t)
}

// bareScour is that of an unprotected sea bed. The table's Froude number would let water deeper than 3 m
// scour less at the same velocity, so the depth is held there.
func bareScour(t structures.Tsunami) float64 {
	return earth.SustainedScour(min(t.Depth, 3), t.Velocity)
}

// cover is how deep the sea bed can scour before it undermines the bed.
func (s *Section) cover() float64 {
	if bed := s.Foundation.Bed; bed != nil && !bed.Raised {
		return s.embedded() + bed.Thickness
	}
	return s.embedded()
}

// checkTsunami returns the checks at drawdown, and the worst ratio of load to resistance among them.
func (s *Section) checkTsunami(t structures.Tsunami, quake *structures.Earthquake, details *Details) ([]structures.Check, float64) {
	c := structures.Check{Name: "drawdown", Scenario: t.Scenario, Clause: "Code 889, §6-4-2"}
	if t.Missing != "" {
		return []structures.Check{c.Unassessed(t.Missing)}, math.NaN()
	}
	if t.Depth == 0 && t.Trough == nil {
		return []structures.Check{c.Unassessed("the quay is mapped on dry land, so the sea's drawdown at it is not known; draw it along its face")}, math.NaN()
	}
	w := newWall(s, s.drawnDown(t, quake))
	c.Name, c.Assumptions = "drawdown_", []string{
		fmt.Sprintf("the sea is at %.2f m and the water behind at %.2f m, with half the surcharge and %.2f m of scour", w.sea, w.residual, w.scour),
	}
	if t.Trough == nil {
		c.Assumptions = append(c.Assumptions, "with no simulation, the trough is as far below the still sea as the wave is above it")
	}
	checks, out := w.checkStability(c, nominal(0), 0, drawdown)
	checks[len(checks)-1].Name = "drawdown_bearing"
	checks = append(checks, w.checkDeepSlip(c, 0, 0, drawdown.bearing, &out))
	checks[len(checks)-1].Name = "drawdown_deep_slip"
	worst := out.worstRatio(checks)
	scour := s.checkScour(t)
	if scour.Ratio != nil {
		scour.Assumptions = append(scour.Assumptions, "the current is that at this scenario's sea level, and may be faster in a lower sea")
	}
	checks = append(checks, scour)
	if quake != nil && quake.Liquefies {
		judge.Void(checks, judge.Liquefied)
	}
	details.Cases = append(details.Cases, out)
	return checks, worst
}

// checkScour fails a toe whose protection is swept away and whose cover is scoured through. Either one
// holds it, so the lesser ratio governs.
func (s *Section) checkScour(t structures.Tsunami) structures.Check {
	c := structures.Check{Name: "toe_scour", Scenario: t.Scenario, Clause: "Code 859, table 5-1", Unit: "m"}
	var cover structures.Check
	switch scour := bareScour(t); {
	case s.Foundation != nil && s.Foundation.Rock:
		return c.Inapplicable("rock does not scour")
	case scour == 0:
		return c.Inapplicable("the water does not flow here")
	case s.Foundation == nil:
		cover = c.Unassessed(noFoundation)
	case s.cover() == 0:
		cover = c.Failed(fmt.Sprintf("%.2f m of scour undermines a toe that has no cover", scour))
	default:
		cover = c.Compare(scour, s.cover())
		cover.Assumptions = []string{"scour may reach the bottom of the rubble bed"}
	}
	if s.ToeProtection == nil {
		return cover
	}
	stable := s.ToeProtection.StableMass(t.Velocity, upright)
	c.Clause, c.Unit, c.Assumptions = "Isbash", "kg", []string{"the toe's protection stays, so nothing scours"}
	if c = c.Compare(stable, s.ToeProtection.Mass); c.Status == structures.Fail {
		c.Assumptions = []string{fmt.Sprintf("the toe's protection is swept away: by Isbash it needs units of %.0f kg", stable)}
		if cover.Assumptions = slices.Concat(c.Assumptions, cover.Assumptions); cover.Status == structures.NotAssessed {
			return cover
		}
	}
	if judge.Or(cover.Ratio, math.Inf(1)) < judge.Or(c.Ratio, math.Inf(1)) {
		return cover
	}
	return c
}
