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
	return earth.SustainedScour(t.Depth, t.Velocity)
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
	checks = append(checks, w.checkScour(t))
	if quake != nil && quake.Liquefies {
		judge.Void(checks, judge.Liquefied)
	}
	details.Cases = append(details.Cases, out)

	worst := 0.0
	for _, f := range out.Forces {
		worst = max(worst, f.slidingRatio(), f.tippingRatio())
	}
	if out.Bearing != nil {
		worst = max(worst, judge.Ratio(1, out.Bearing.Slip.FactorOfSafety))
	}
	if slices.ContainsFunc(checks[:len(checks)-1], func(c structures.Check) bool { return c.Status == structures.Fail && c.Ratio == nil }) {
		worst = math.Inf(1)
	}
	return checks, worst
}

func (w *wall) checkScour(t structures.Tsunami) structures.Check {
	c := structures.Check{Name: "toe_scour", Scenario: t.Scenario, Clause: "Code 859, table 5-1", Unit: "m"}
	if armour := w.ToeProtection; armour != nil {
		stable := armour.StableMass(t.Velocity, upright)
		if stable <= armour.Mass {
			c.Clause, c.Unit, c.Assumptions = "Isbash", "kg", []string{"the toe's protection stays, so nothing scours"}
			return c.Compare(stable, armour.Mass)
		}
		c.Assumptions = []string{fmt.Sprintf("the toe's protection is swept away: by Isbash it needs units of %.0f kg", stable)}
	}
	switch {
	case w.Foundation != nil && w.Foundation.Rock:
		return c.Inapplicable("rock does not scour")
	case w.scour == 0:
		return c.Inapplicable("the water does not flow here")
	case w.Foundation == nil:
		return c.Unassessed(noFoundation)
	case w.cover() == 0:
		return c.Failed(fmt.Sprintf("%.2f m of scour undermines a toe that has no cover", w.scour))
	}
	c.Assumptions = append(c.Assumptions, "scour may reach the bottom of the rubble bed")
	return c.Compare(w.scour, w.cover())
}
