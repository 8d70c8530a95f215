package quay

import (
	"errors"
	"fmt"
	"math"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// shakenBy returns the setting in an earthquake, which has half the surcharge (§3-4). The top of a boring
// is taken to be the crest.
func (s *Section) shakenBy(e *structures.Earthquake) setting {
	in := s.atRest()
	in.shaken, in.surcharge = true, s.Surcharge/2
	if e != nil && e.Missing == "" && e.Liquefies {
		for _, depths := range e.LiquefiedDepths {
			in.liquefied = append(in.liquefied, slope.Band{Top: s.crest() - depths[0], Bottom: s.crest() - depths[1]})
		}
	}
	return in
}

// checkEarthquake makes the pseudo-static checks at Level 1, and judges the movement at every level.
func (s *Section) checkEarthquake(e structures.Earthquake, grade structures.Grade, details *Details) ([]structures.Check, structures.Damage) {
	w := newWall(s, s.shakenBy(&e))
	out := w.newCase(e.Scenario, e.Kh)
	c := structures.Check{Scenario: e.Scenario, Assumptions: []string{fmt.Sprintf("kh = %.3f, kv = %.3f, and half the surcharge", e.Kh, e.Kv)}}
	if len(w.liquefied) > 0 {
		c.Assumptions = append(c.Assumptions, "liquefied sand presses as a heavy fluid, and has no strength")
	}
	var checks []structures.Check
	switch {
	case e.Missing != "" && e.Level == 1:
		checks = append(checks, structures.Check{Name: "stability", Scenario: e.Scenario, Clause: "Code 889, §6-4-2"}.Unassessed(e.Missing))
	case e.Missing != "":
	case e.Level == 1:
		checks, out = w.checkStability(c, nominal(e.Kh), e.Kv, seismic)
		for i := range details.Joints {
			if details.Joints[i].Seismic == nil {
				details.Joints[i].Seismic = new(ratiosAt(checks, i))
			}
		}
		if s.PseudoDynamic != nil {
			checks = append(checks, w.checkPseudoDynamic(c, e.Kh, &out)...)
		}
	default:
		if _, stands := w.worst(&w.bodies[0], w.variants(nominal(e.Kh), e.Kv)); !stands {
			c.Name, c.Clause = "backfill_stability", "Code 889, eq. 3-15"
			checks = append(checks, c.Failed(noWedge))
		}
	}
	if e.Liquefies {
		judge.Void(checks, judge.Liquefied)
	}
	performance, damage := w.checkMovement(e, grade, &out)
	if e.Missing == "" {
		details.Cases = append(details.Cases, out)
	}
	return append(append(checks, performance...), judge.DynamicAnalysis(grade, e)...), damage
}

// checkPseudoDynamic checks the base again, under the peak of the pseudo-dynamic thrust.
func (w *wall) checkPseudoDynamic(c structures.Check, kh float64, out *Case) []structures.Check {
	c.Name, c.Part, c.Screening = "pseudo_dynamic_", jointName(0), true
	c.Assumptions = append(c.Assumptions[:len(c.Assumptions):len(c.Assumptions)],
		"the thrust is Haddad & Haji Mirsmaeil's, on a vertical back, from uniform sand with the backfill's least friction and its mean stresses")
	base := &w.bodies[0]
	problem, uniform := w.uniformSand(kh)
	var found earth.Thrust
	err := errors.New("the pseudo-dynamic method is for level sand that does not liquefy")
	if uniform {
		found, err = problem.Solve()
	}
	if err != nil {
		checks := w.checkJoint(c, base, Forces{}, false, seismic)
		for i := 0; i < len(checks) && !errors.Is(err, earth.ErrNoWedge); i++ {
			checks[i] = checks[i].Unassessed(err.Error())
		}
		return checks
	}
	out.PseudoDynamic = &found
	delta := earth.Degrees(problem.WallFriction)
	t := thrust{horizontal: found.Peak * delta.Cos, vertical: found.Peak * delta.Sin}
	t.overturning, t.steadying = t.horizontal*found.ResultantHeight*problem.Height, t.vertical*(base.heel-base.toe)
	var checks []structures.Check
	for _, l := range w.variants(nominal(kh), 0) {
		pair := w.checkJoint(c, base, w.balance(base, &l, t), true, seismic)
		for i := range checks {
			if judge.Or(checks[i].Ratio, math.Inf(1)) > judge.Or(pair[i].Ratio, math.Inf(1)) {
				pair[i] = checks[i]
			}
		}
		checks = pair
	}
	return checks
}

// uniformSand returns the dry sand whose vertical stress has the same mean as the backfill's effective
// stress, with an apparent coefficient for the whole height. It is false unless the backfill is level sand.
func (w *wall) uniformSand(kh float64) (earth.PseudoDynamic, bool) {
	p := earth.PseudoDynamic{Height: w.Height(), Friction: 90, WallFriction: 90, Wave: *w.PseudoDynamic}
	var totalArea, effectiveArea float64
	for _, f := range w.fills {
		total, effective := w.surcharge, w.surcharge
		for _, s := range f.strata {
			if s.cohesion > 0 || s.isFluid {
				return p, false
			}
			thickness, buoyant := max(0, min(s.top, w.crest())-s.bottom), s.weight
			if s.submerged {
				buoyant -= w.water()
			}
			totalArea += f.share * (total + s.weight*thickness/2) * thickness
			effectiveArea += f.share * (effective + buoyant*thickness/2) * thickness
			total, effective = total+s.weight*thickness, effective+buoyant*thickness
			p.Friction = min(p.Friction, math.Atan(s.tanPhi)*180/math.Pi)
			p.WallFriction = min(p.WallFriction, math.Asin(s.wallFriction.Sin)*180/math.Pi)
		}
	}
	p.UnitWeight, p.Kh = 2*effectiveArea/(p.Height*p.Height), kh*totalArea/effectiveArea
	return p, w.GroundSlope == 0
}
