package structures

import "math"

// Risk is an asset's class on the map.
type Risk string

// The risk classes. Unknown is not a level between the others: it says that the data give no verdict.
const (
	Low      Risk = "low"
	Moderate Risk = "moderate"
	High     Risk = "high"
	Severe   Risk = "severe"
	Unknown  Risk = "unknown"
)

// narrowMargin is the ratio from which a passing check makes the risk moderate.
const narrowMargin = 0.8

// Classify returns the risk class of an asset and the check that governs it, by the first line that holds:
//
//	severe    a static check fails, or one whose failure means collapse
//	high      any other check fails
//	unknown   a required check is not assessed, or no check gives a verdict
//	moderate  the greatest ratio is 0.8 or more, or a tsunami floods the asset
//	low       otherwise
//
// Within a class, a check that the codes prescribe governs before a screening one, and then the
// greatest ratio. The check is nil only if none gives a verdict.
func Classify(checks []Check, flooded bool) (Risk, *Check) {
	classes := []Risk{Unknown, Low, Moderate, Unknown, High, Severe}
	var governing *Check
	worst := 0
	for _, c := range checks {
		if r := c.rank(); r > worst || r == worst && r > 0 && c.outranks(*governing) {
			worst, governing = r, &c
		}
	}
	if flooded && classes[worst] == Low {
		return Moderate, governing
	}
	return classes[worst], governing
}

// rank indexes the classes of Classify; 0 is a check that says nothing.
func (c Check) rank() int {
	switch {
	case c.Status == Fail && (c.Collapse || c.Scenario == Static):
		return 5
	case c.Status == Fail:
		return 4
	case c.Status == Pass && c.severity() >= narrowMargin:
		return 2
	case c.Status == Pass || c.Status == NotApplicable:
		return 1
	case c.Optional:
		return 0
	}
	return 3
}

func (c Check) outranks(other Check) bool {
	if c.Screening != other.Screening {
		return other.Screening
	}
	return c.severity() > other.severity()
}

func (c Check) severity() float64 {
	switch {
	case c.Ratio != nil:
		return *c.Ratio
	case c.Status == Fail:
		return math.Inf(1)
	}
	return 0
}
