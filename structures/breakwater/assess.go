package breakwater

import (
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// Details are the workings behind a breakwater's checks.
type Details struct {
	Section   *Section   `json:"section,omitempty"`
	Freeboard float64    `json:"freeboard_m"`
	Circles   []Circle   `json:"circles"`
	Slips     []Slip     `json:"slips,omitempty"`
	Overflows []Overflow `json:"overflows,omitempty"`
}

// A Circle is the critical slip of a face, by one method in one scenario. Spencer's may have any shape.
type Circle struct {
	Scenario string       `json:"scenario"`
	Face     string       `json:"face"`
	Method   slope.Method `json:"method"`
	Kh       float64      `json:"kh"`
	slope.Slip
}

// An assessment gathers one section's details.
type assessment struct {
	*Section
	details *Details
	fallen  bool // it fails at rest
}

// Assess checks both faces at rest and at Level 1, judges the crest's settlement in every earthquake, and
// screens the mound against each tsunami. Its details are *Details.
func (s *Section) Assess(exposure structures.Exposure) structures.Assessment {
	a := assessment{s, &Details{Section: s, Freeboard: s.freeboard(exposure)}, s.failsAtRest()}
	out := structures.Assessment{Details: a.details, Checks: a.checkSlopes(structures.Static, []slope.Search{atRest}, s.staticSafety())}
	for _, e := range exposure.Earthquakes {
		checks, damage := a.checkEarthquake(e, exposure.Grade)
		out.Checks, out.Damage = append(out.Checks, checks...), append(out.Damage, damage)
	}
	checks, damage := a.checkTsunamis(exposure, out.Damage)
	out.Checks, out.Damage = append(out.Checks, checks...), append(out.Damage, damage...)
	return out
}

// AssessTsunamis makes the checks of the exposure's tsunamis alone, at little cost. Shaken is the damage
// that Assess gives for the exposure's earthquakes, in their order.
func (s *Section) AssessTsunamis(exposure structures.Exposure, shaken []structures.Damage) structures.Assessment {
	shaken = shaken[:min(len(shaken), len(exposure.Earthquakes))]
	a := assessment{s, &Details{Section: s, Freeboard: s.freeboard(exposure)}, len(shaken) == 0 && s.failsAtRest()}
	checks, damage := a.checkTsunamis(exposure, shaken)
	return structures.Assessment{Checks: checks, Damage: damage, Details: a.details}
}

var clauses = map[slope.Method]string{slope.Ordinary: "Code 889, eq. 5-6", slope.Bishop: "Code 889, eq. 5-9", slope.Spencer: "Spencer 1967"}

// critical returns a face's worst slip by a method in any of some searches.
func (s *Section) critical(f face, method slope.Method, searches []slope.Search) (worst slope.Slip, err error) {
	for i, search := range searches {
		if method == slope.Ordinary {
			search.Method = method
		}
		least := lookUp(s.groundFor(search), search, f, false)
		if least.err != nil {
			return worst, least.err
		}
		slip, fits := least.slip, true
		if method == slope.Bishop {
			slip, fits = slip.Circle()
		}
		if !fits {
			return worst, slope.ErrNoCircle
		}
		if i == 0 || slip.FactorOfSafety < worst.FactorOfSafety {
			worst = slip
		}
	}
	return worst, nil
}

const belowBase = "the slip runs below base_m, where the section's last layer is taken to go on; if the ground there is firm, draw it as a layer with its strength"

// entersBase reports whether a slip runs through ground that the section calls firm.
func (s *Section) entersBase(slip slope.Slip) bool {
	lowest, _ := slices.Concat(slip.Points, slip.Ends[:]).Range()
	if x := slip.Centre[0]; slip.Radius > 0 && slip.Ends[0][0] < x && x < slip.Ends[1][0] {
		lowest = slip.Centre[1] - slip.Radius
	}
	return lowest < s.Base-0.01
}

// checkSlopes holds each face to a factor of safety by each method.
func (a assessment) checkSlopes(scenario string, searches []slope.Search, required float64) []structures.Check {
	var checks []structures.Check
	kh := searches[0].Kh
	for _, f := range faces {
		for _, method := range []slope.Method{slope.Bishop, slope.Ordinary, slope.Spencer} {
			c := structures.Check{Name: "slope_" + string(method), Part: f.name, Scenario: scenario, Clause: clauses[method], Unit: "kN/m"}
			slip, err := a.critical(f, method, searches)
			if err != nil {
				checks = append(checks, c.Unassessed(err.Error()))
				continue
			}
			c.Assumptions = []string{
				fmt.Sprintf("the factor of safety is %.2f, and must reach %g, at kh = %.3f on slips at least %.3g m deep", slip.FactorOfSafety, required, kh, a.leastDepth()),
				fmt.Sprintf("the ground below %.1f m is taken as firm", a.groundFor(searches[len(searches)-1]).Base),
			}
			if a.entersBase(slip) {
				c.Assumptions = append(c.Assumptions, belowBase)
			}
			if slip.Unbalanced {
				c.Assumptions = append(c.Assumptions, "no admissible forces between slices balance this surface's moments, so it is judged by the balance of forces")
			}
			checks = append(checks, c.Compare(required*slip.Driving, slip.Resisting))
			a.details.Circles = append(a.details.Circles, Circle{scenario, f.name, method, kh, slip})
		}
	}
	return checks
}

func (a assessment) checkEarthquake(e structures.Earthquake, grade structures.Grade) ([]structures.Check, structures.Damage) {
	var checks []structures.Check
	if e.Level == 1 && e.Missing != "" {
		checks = append(checks, structures.Check{Name: "stability", Scenario: e.Scenario, Clause: clauses[slope.Bishop]}.Unassessed(e.Missing))
	} else if e.Level == 1 {
		checks = a.checkSlopes(e.Scenario, a.searchesIn(e), 1)
	}
	if e.Liquefies {
		judge.Void(checks, judge.Liquefied)
		for i := range checks {
			checks[i].Screening = true
		}
	}
	settlement, damage := a.checkSettlement(e, grade)
	return slices.Concat(checks, []structures.Check{settlement}, judge.DynamicAnalysis(grade, e)), damage
}
