// Package structures defines the verdict that every kind of port structure reports, the hazards that
// a structure is checked against, and the rule that turns verdicts into a risk class.
//
// Units here and in the packages below are metres, seconds, kilonewtons, kilopascals and degrees.
// Accelerations are in g. Elevations share the study's vertical datum.
package structures

import "math"

// Status is the outcome of a check.
type Status string

// The outcomes of a check. Only Pass and NotApplicable count as safe.
const (
	Pass          Status = "pass"
	Fail          Status = "fail"
	NotApplicable Status = "not_applicable"
	NotAssessed   Status = "not_assessed"
)

// Static is the scenario of a check with no earthquake and no tsunami.
const Static = "static"

// A Check is one verdict on one structure in one scenario. Fill in what it is about, then close it
// with Compare, Failed, Unassessed or Inapplicable.
type Check struct {
	Name     string `json:"name"`           // the failure mode, a stable key such as "sliding"
	Part     string `json:"part,omitempty"` // where on the structure, such as "under block 2"
	Scenario string `json:"scenario"`
	Clause   string `json:"clause"`
	Status   Status `json:"status"`
	Reason   string `json:"reason,omitempty"`

	// Demand and Capacity include their partial factors; Ratio is the first over the second.
	// Each is nil where there is no such number.
	Demand   *float64 `json:"demand"`
	Capacity *float64 `json:"capacity"`
	Unit     string   `json:"unit,omitempty"`
	Ratio    *float64 `json:"ratio"`

	Assumptions []string `json:"assumptions,omitempty"`
	Screening   bool     `json:"screening,omitempty"` // the codes do not prescribe the method
	Optional    bool     `json:"optional,omitempty"`  // left unassessed, it does not make the risk unknown
	Collapse    bool     `json:"collapse,omitempty"`  // failing it means that the structure is lost
}

// Open reports whether the check is required and not assessed.
func (c Check) Open() bool { return c.Status == NotAssessed && !c.Optional }

// Compare closes the check: it passes if demand does not exceed capacity. A structure with no
// capacity fails, and a number that is not finite leaves the check not assessed.
func (c Check) Compare(demand, capacity float64) Check {
	if sum := demand + capacity; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return c.Unassessed("the calculation gave no finite result")
	}
	c.Demand, c.Capacity, c.Ratio = &demand, &capacity, nil
	ratio := max(demand, 0) / capacity
	if capacity <= 0 || math.IsInf(ratio, 0) {
		return c.Failed("nothing resists the load")
	}
	c.Ratio, c.Status = &ratio, Pass
	if ratio > 1 {
		c.Status = Fail
	}
	return c
}

// Failed closes the check as a failure that no ratio describes.
func (c Check) Failed(reason string) Check { return c.closed(Fail, reason) }

// Unassessed closes a check that lacks data, did not converge, or is outside its method's range.
func (c Check) Unassessed(reason string) Check { return c.closed(NotAssessed, reason) }

// Inapplicable closes a check whose load cannot arise.
func (c Check) Inapplicable(reason string) Check { return c.closed(NotApplicable, reason) }

func (c Check) closed(status Status, reason string) Check {
	c.Status, c.Reason, c.Ratio = status, reason, nil
	return c
}
