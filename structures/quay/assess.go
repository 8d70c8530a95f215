package quay

import (
	"fmt"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// Details are the workings behind a quay's checks.
type Details struct {
	Section *Section `json:"section,omitempty"`
	Joints  []Joint  `json:"joints"` // the base first
	// BaseYield is the coefficient at which the base slides. It is nil if it slides with no shaking.
	BaseYield *float64 `json:"base_yield_coefficient"`
	// DeepSlip is the code's circle at rest.
	DeepSlip *slope.Slip `json:"deep_slip,omitempty"`
	Cases    []Case      `json:"cases,omitempty"`
}

// A Joint sums up the checks under one block.
type Joint struct {
	Elevation float64 `json:"elevation_m"`
	Static    Ratios  `json:"static"`
	// Seismic is for the first Level 1 earthquake.
	Seismic *Ratios `json:"seismic,omitempty"`
	// Yield is the coefficient at which the joint slides. It is nil if it slides with no shaking.
	Yield *float64 `json:"yield_coefficient"`
}

// Ratios are factored loads over factored resistances. One is nil where its check fails with no ratio.
type Ratios struct {
	Sliding     *float64 `json:"sliding"`
	Overturning *float64 `json:"overturning"`
}

// A Case is the wall in one scenario.
type Case struct {
	Scenario           string  `json:"scenario"`
	Kh                 float64 `json:"kh"`
	SeaLevel           float64 `json:"sea_level_m"`
	ResidualWaterLevel float64 `json:"residual_water_level_m"`
	Surcharge          float64 `json:"surcharge_kpa"`
	Scour              float64 `json:"scour_m,omitempty"`
	// Forces has an entry for each joint, unless the scenario is judged by movement alone or no wedge stands.
	Forces []Forces `json:"forces,omitempty"`
	// Pressures are those on the whole wall.
	Pressures     []Pressure    `json:"pressures,omitempty"`
	Bearing       *Bearing      `json:"bearing,omitempty"`
	DeepSlip      *slope.Slip   `json:"deep_slip,omitempty"` // by Spencer's method
	PseudoDynamic *earth.Thrust `json:"pseudo_dynamic,omitempty"`
	Movement      *Movement     `json:"movement,omitempty"`
}

// factors are γ_R, γ_S and m.
type factors struct{ resistance, load, adjustment float64 }

func (f factors) compare(c structures.Check, load, resistance float64) structures.Check {
	c.Assumptions = slices.Concat(c.Assumptions, []string{fmt.Sprintf("γR = %g, γS = %g, m = %g", f.resistance, f.load, f.adjustment)})
	return c.Compare(f.adjustment*f.load*load, f.resistance*resistance)
}

// A situation is a column of tables 6-2, 6-4, 6-7 and 6-5.
type situation struct{ sliding, overturning, cellular, bearing factors }

var (
	static  = situation{factors{0.87, 1.06, 1}, factors{0.99, 1.23, 1}, factors{1, 1, 1.2}, factors{1, 1, 1.2}}
	seismic = situation{factors{1, 1, 1}, factors{1, 1, 1.1}, factors{1, 1, 1.1}, factors{1, 1, 1}}
	// At drawdown the factors are those of Level 1, with Code 859's resistance factor on the foundation.
	drawdown = situation{factors{1, 1, 1}, factors{1, 1, 1.1}, factors{1, 1, 1.1}, factors{0.67, 1, 1}}
)

var noWedge = earth.ErrNoWedge.Error()

func (s situation) tipping(b *body) factors {
	if b.cellular {
		return s.cellular
	}
	return s.overturning
}

// An assessment is a section's checks in the making.
type assessment struct {
	*Section
	grade   structures.Grade
	details *Details
	shaken  *wall // on firm ground
	lost    bool  // it fails at rest with no partial factors
}

// Assess checks the base, every joint and the ground at rest, at Level 1 and at each tsunami's drawdown,
// and judges the wall's movement in every earthquake. Its details are *Details.
func (s *Section) Assess(exposure structures.Exposure) structures.Assessment {
	a, checks := s.assessAtRest()
	a.grade = exposure.Grade
	out := structures.Assessment{Checks: checks, Details: a.details}
	for _, e := range exposure.Earthquakes {
		checks, damage := a.checkEarthquake(e)
		out.Checks, out.Damage = append(out.Checks, checks...), append(out.Damage, damage)
	}
	var quake *structures.Earthquake
	var before *structures.Damage
	if i := judge.Preceding(exposure.Earthquakes); i >= 0 {
		quake, before = &exposure.Earthquakes[i], new(out.Damage[i])
	}
	for _, t := range exposure.Tsunamis {
		checks, worst := s.checkTsunami(t, quake, a.details)
		if a.lost {
			judge.Void(checks, judge.FailsAtRest)
		}
		judge.Tsunami(checks, t, before)
		damage := judge.TsunamiDamage(t.Scenario, worst, checks)
		if a.lost {
			damage.Degree = structures.Collapsed
		}
		out.Checks, out.Damage = append(out.Checks, checks...), append(out.Damage, damage)
	}
	s.doubtCrane(out.Checks, exposure.Earthquakes)
	return out
}

// doubtCrane lets nothing pass under a crane of unknown height: in the earthquakes, and at all if it pulls.
func (s *Section) doubtCrane(checks []structures.Check, quakes []structures.Earthquake) {
	if s.Crane == nil || s.Crane.Height > 0 {
		return
	}
	for i, c := range checks {
		if s.Crane.Horizontal > 0 || slices.ContainsFunc(quakes, func(e structures.Earthquake) bool { return e.Scenario == c.Scenario }) {
			judge.Void(checks[i:i+1], "the crane's loads act at a height that is not known; give crane.height_m")
		}
	}
}

func (s *Section) assessAtRest() (*assessment, []structures.Check) {
	a := &assessment{Section: s, details: &Details{Section: s}, shaken: newWall(s, s.shakenBy(nil))}
	w := newWall(s, s.atRest())
	checks, out := w.checkStability(structures.Check{Scenario: structures.Static}, nominal(0), 0, static)
	for i := range w.bodies {
		joint := Joint{Elevation: w.bodies[i].level, Static: ratiosAt(checks, i)}
		if yield := a.shaken.slidingYield(i, 0); yield > 0 {
			joint.Yield = &yield
		}
		a.details.Joints = append(a.details.Joints, joint)
	}
	deep := w.checkDeepSlipAtRest(a.details, &out)
	checks = slices.Concat(checks, []structures.Check{a.checkBed()}, deep)
	a.details.BaseYield, a.details.Cases = a.details.Joints[0].Yield, []Case{out}
	a.lost = out.worstRatio(checks) > 1 || a.details.DeepSlip != nil && a.details.DeepSlip.FactorOfSafety < 1
	for i, c := range checks {
		checks[i].Collapse = a.lost && c.Status == structures.Fail
	}
	return a, checks
}

// worstRatio returns the greatest ratio of load to resistance in a case, with no partial factors. It is
// infinite if one of the case's checks fails with no ratio.
func (in *Case) worstRatio(checks []structures.Check) float64 {
	if slices.ContainsFunc(checks, func(c structures.Check) bool { return c.Status == structures.Fail && c.Ratio == nil }) {
		return math.Inf(1)
	}
	worst := 0.0
	for _, f := range in.Forces {
		worst = max(worst, f.slidingRatio(), f.tippingRatio())
	}
	if in.Bearing != nil {
		worst = max(worst, judge.Ratio(1, in.Bearing.Slip.FactorOfSafety))
	}
	if in.DeepSlip != nil {
		worst = max(worst, judge.Ratio(1, in.DeepSlip.FactorOfSafety))
	}
	return worst
}

// ratiosAt reads a joint's ratios from the checks that checkStability made.
func ratiosAt(checks []structures.Check, joint int) Ratios {
	return Ratios{checks[2*joint].Ratio, checks[2*joint+1].Ratio}
}

func jointName(i int) string {
	if i == 0 {
		return "at the base"
	}
	return fmt.Sprintf("under block %d", i+1)
}

// checkStability returns the checks of sliding and overturning at each joint in turn, and then of bearing.
func (w *wall) checkStability(c structures.Check, l loading, kv float64, in situation) ([]structures.Check, Case) {
	out := w.newCase(c.Scenario, l.k)
	loadings := w.variants(l, kv)
	var checks []structures.Check
	for i := range w.bodies {
		c.Part = jointName(i)
		forces, stands := w.worst(&w.bodies[i], loadings)
		checks = append(checks, w.checkJoint(c, &w.bodies[i], forces, stands, in)...)
		if stands && len(out.Forces) == i {
			out.Forces = append(out.Forces, forces)
		}
	}
	if _, stands := w.thrust(&w.bodies[0], &loadings[0], &out.Pressures); !stands {
		out.Pressures = nil
	}
	c.Part = ""
	bearing, found := w.checkBearing(c, loadings, in.bearing)
	out.Bearing = found
	return append(checks, bearing), out
}

func (w *wall) newCase(scenario string, kh float64) Case {
	return Case{Scenario: scenario, Kh: kh, SeaLevel: w.sea, ResidualWaterLevel: w.residual, Surcharge: w.surcharge, Scour: w.scour}
}

// worst returns the forces of the loading that is worst for sliding, with the moments of the one that is
// worst for overturning.
func (w *wall) worst(b *body, loadings []loading) (Forces, bool) {
	var sliding, tipping Forces
	for i := range loadings {
		f, stands := w.forces(b, &loadings[i])
		if !stands {
			return f, false
		}
		if i == 0 || f.slidingRatio() > sliding.slidingRatio() {
			sliding = f
		}
		if i == 0 || f.tippingRatio() > tipping.tippingRatio() {
			tipping = f
		}
	}
	sliding.OverturningMoment, sliding.ResistingMoment = tipping.OverturningMoment, tipping.ResistingMoment
	return sliding, true
}

func (f *Forces) slidingRatio() float64 { return judge.Ratio(f.SlidingLoad, f.SlidingResistance) }
func (f *Forces) tippingRatio() float64 { return judge.Ratio(f.OverturningMoment, f.ResistingMoment) }

func (w *wall) checkJoint(c structures.Check, b *body, f Forces, stands bool, in situation) []structures.Check {
	sliding, tipping := c, c
	sliding.Name, sliding.Clause, sliding.Unit = c.Name+"sliding", "Code 889, eq. 6-3", "kN/m"
	tipping.Name, tipping.Clause, tipping.Unit = c.Name+"overturning", "Code 889, eq. 6-6", "kN·m/m"
	if b.cellular {
		tipping.Clause = "Code 889, eq. 6-8"
	}
	if !stands {
		return []structures.Check{sliding.Failed(noWedge), tipping.Failed(noWedge)}
	}
	sliding = in.sliding.compare(sliding, f.SlidingLoad, f.SlidingResistance)
	if in == seismic && sliding.Status == structures.Fail && judge.Or(sliding.Ratio, 3) <= 2 {
		sliding.Assumptions = append(sliding.Assumptions, "table 6-2 prints γR = 2, with which this check would pass; that is an erratum, and 1 is used")
	}
	return []structures.Check{sliding, in.tipping(b).compare(tipping, f.OverturningMoment, f.ResistingMoment)}
}
