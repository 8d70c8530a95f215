package breakwater

import (
	"cmp"
	"fmt"
	"math"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/sliding"
	"github.com/portrisk/portrisk/structures/slope"
)

// A Slip is how far an earthquake moves one face.
type Slip struct {
	Scenario string `json:"scenario"`
	Face     string `json:"face"`
	// Yield is nil for a face that fails with no shaking.
	Yield *float64 `json:"yield_coefficient"`
	// ResidualSafety is the factor of safety on the liquefied sea bed, with no shaking. Under 1, the face flows.
	ResidualSafety *float64 `json:"residual_factor_of_safety,omitempty"`
	sliding.Result
	Circle slope.Slip `json:"circle"` // the first surface to yield, of any shape
}

// slipOf returns a face's movement, by the lesser of its yields on firm and on liquefied ground.
func (s *Section) slipOf(f face, e structures.Earthquake) (Slip, error) {
	slip, yield := Slip{Scenario: e.Scenario, Face: f.name}, math.Inf(1)
	for _, search := range s.searchesIn(e) {
		ground := s.groundFor(search)
		first := lookUp(ground, search, f, true)
		if first.err != nil {
			return Slip{}, first.err
		}
		if first.yield < yield {
			yield, slip.Circle = first.yield, first.slip
		}
		if search.Kh, search.Kv = 0, 0; search.Liquefied == nil {
			continue
		}
		if still := lookUp(ground, search, f, false); still.err == nil {
			if slip.ResidualSafety = &still.slip.FactorOfSafety; *slip.ResidualSafety < 1 {
				yield, slip.Circle = 0, still.slip
			}
		}
	}
	if yield > 0 {
		slip.Yield = &yield
	}
	slip.Result = judge.Movement(sliding.Mass{Yield: yield, Height: s.height()}, e)
	return slip, nil
}

// worstSlip returns that of the face that yields first, which moves most. A face that fails unshaken
// stands even if the other could not be searched.
func (a assessment) worstSlip(e structures.Earthquake) (worst Slip, err error) {
	least := math.Inf(1)
	for _, f := range faces {
		slip, failed := a.slipOf(f, e)
		if err = cmp.Or(err, failed); failed != nil {
			continue
		}
		if a.details.Slips = append(a.details.Slips, slip); judge.Or(slip.Yield, 0) < least {
			worst, least = slip, judge.Or(slip.Yield, 0)
		}
	}
	if least == 0 {
		return worst, nil
	}
	return worst, err
}

// checkSettlement judges the crest's settlement against the grade. The user's own analysis governs, unless
// the mound fails at rest.
func (a assessment) checkSettlement(e structures.Earthquake, grade structures.Grade) (structures.Check, structures.Damage) {
	c := structures.Check{Name: "crest_settlement", Scenario: e.Scenario, Clause: "Code 889, table 7-2 and §7-5", Unit: "m"}
	damage := structures.Damage{Scenario: e.Scenario, Allowed: grade.AllowedDamage(e.Level)}
	limits := a.settlementLimits().Scaled(a.details.Freeboard)
	var slip Slip
	var err error
	if e.Missing == "" {
		slip, err = a.worstSlip(e)
	}
	lost := func(reason string) (structures.Check, structures.Damage) {
		c.Collapse, damage.Degree = true, structures.Collapsed
		return c.Failed(reason), damage
	}
	switch given := judge.Or(e.Analysis, structures.Analysis{}).Settlement; {
	case a.fallen:
		c.Part = slip.Face
		return lost(judge.FailsAtRest)
	case given != nil:
		c.Assumptions = []string{judge.Analysed}
		damage.Degree, damage.Settlement, damage.Method = limits.Degree(*given), given, judge.UserAnalysis
		return limits.Judge(c, *given, grade, e.Level), damage
	case e.Missing != "":
		return c.Unassessed(e.Missing), damage
	case err != nil:
		return c.Unassessed(err.Error()), damage
	}
	c.Part, c.Screening = slip.Face, e.Liquefies
	if slip.ResidualSafety != nil {
		c.Assumptions = []string{fmt.Sprintf("with the liquefied layers at their residual strength, the factor of safety with no shaking is %.2f", *slip.ResidualSafety)}
	}
	if a.entersBase(slip.Circle) {
		c.Assumptions = append(c.Assumptions, belowBase)
	}
	switch {
	case slip.Yield == nil && e.Liquefies:
		return lost("the mound flows on the liquefied sea bed")
	case slip.Yield == nil:
		return lost(judge.NoYield)
	case slip.Governing.Displacement == nil:
		return c.Unassessed(slip.Governing.Reason), damage
	}
	settlement := *slip.Governing.Displacement + e.Settlement
	c.Assumptions = append(append(c.Assumptions, judge.Scatter(slip.Governing)...),
		fmt.Sprintf("the yield coefficient is %.3f; the crest drops by the whole slip, and by %.2f m as the sea bed settles", *slip.Yield, e.Settlement))
	damage.Degree, damage.Settlement, damage.Method = limits.Degree(settlement), &settlement, slip.Governing.Method
	if c = limits.Judge(c, settlement, grade, e.Level); e.Liquefies && c.Status != structures.Fail {
		// The number is only screening, so it can condemn the mound but cannot clear it.
		if c = c.Unassessed(judge.Liquefied); damage.Degree < structures.NearCollapse {
			damage.Degree = 0
		}
	}
	return c, damage
}
