package structures

import "fmt"

// A Degree of damage (Code 889, table 7-1). The zero value is not known.
type Degree int

// The degrees of damage, I to IV.
const (
	Serviceable Degree = iota + 1
	Repairable
	NearCollapse
	Collapsed
)

// String returns the degree's Roman numeral.
func (d Degree) String() string {
	if d < Serviceable || d > Collapsed {
		return "unknown"
	}
	return [...]string{"I", "II", "III", "IV"}[d-1]
}

// allowedDamage is table 7-2, by grade and then by level from 1.
var allowedDamage = map[Grade][]Degree{
	"S1": {Serviceable, Serviceable, Serviceable},
	"S2": {Serviceable, Serviceable},
	"A":  {Serviceable, Repairable},
	"B":  {Serviceable, NearCollapse},
	"C":  {Repairable, Collapsed},
}

// AllowedDamage returns the worst damage that the grade allows at a level of earthquake (table 7-2).
// It is 0 where the table sets none: at Level 3 for all but S1, and for a grade that it does not know.
func (g Grade) AllowedDamage(level int) Degree {
	if row := allowedDamage[g]; level >= 1 && level <= len(row) {
		return row[level-1]
	}
	return 0
}

// NeedsDynamicAnalysis reports whether final design at this grade calls for a nonlinear dynamic
// analysis (table 7-5, §9-3).
func (g Grade) NeedsDynamicAnalysis() bool { return g == "S1" || g == "S2" || g == "A" }

// DamageLimits holds the responses at which degrees I, II and III end, in rising order.
type DamageLimits [3]float64

// Scaled returns the limits times a length, such as a wall's height.
func (l DamageLimits) Scaled(by float64) DamageLimits {
	return DamageLimits{l[0] * by, l[1] * by, l[2] * by}
}

// Degree returns the damage that a response means.
func (l DamageLimits) Degree(response float64) Degree {
	for i, limit := range l {
		if response <= limit {
			return Degree(i + 1)
		}
	}
	return Collapsed
}

// Judge closes a check of a response against the damage that a grade allows at a level. A failure at
// degree IV is a collapse. Where the grade allows collapse the check always passes, with a ratio of 1
// from the end of degree III on, so that a structure that is lost never ranks as low risk.
func (l DamageLimits) Judge(c Check, response float64, grade Grade, level int) Check {
	degree, allowed := l.Degree(response), grade.AllowedDamage(level)
	switch {
	case grade.AllowedDamage(1) == 0:
		return c.Unassessed("the structure has no performance grade; give it one of S1, S2, A, B or C")
	case allowed == 0 && degree == Collapsed:
		allowed = Collapsed
	case allowed == 0:
		return c.Inapplicable(fmt.Sprintf("table 7-2 sets no limit for grade %s at Level %d", grade, level))
	}
	c.Collapse = degree == Collapsed
	c = c.Compare(response, l[min(allowed, NearCollapse)-1])
	if c.Status == NotAssessed {
		return c
	}
	c.Reason = fmt.Sprintf("damage of degree %s, where grade %s allows %s at Level %d", degree, grade, allowed, level)
	if c.Status == Fail && allowed == Collapsed {
		c = c.Compare(response, response)
		c.Reason = fmt.Sprintf("the structure collapses, which grade %s allows at Level %d", grade, level)
	}
	return c
}

// Damage is what one scenario does to a structure.
type Damage struct {
	Scenario string `json:"scenario"`
	Degree   Degree `json:"degree"`            // 1 to 4; 0 if not assessed
	Allowed  Degree `json:"allowed,omitempty"` // 0 if the grade sets no limit
	// The residual movement behind the degree, where there is such a number.
	Displacement *float64 `json:"displacement_m,omitempty"`
	Tilt         *float64 `json:"tilt_deg,omitempty"`
	Settlement   *float64 `json:"settlement_m,omitempty"`
	// Method says how the movement was found, or why it was not.
	Method string `json:"method,omitempty"`
}
