package building

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
)

// RefugeStatus is the verdict on a building as a vertical refuge.
type RefugeStatus string

// The verdicts on a refuge. Only Designated and Verified have passed every check.
const (
	Designated RefugeStatus = "designated" // and the authority has named it
	Verified   RefugeStatus = "verified"   // but the authority has not named it
	Unverified RefugeStatus = "unverified" // tall enough, but its structure is not verified
	Unfit      RefugeStatus = "unfit"
	DryGround  RefugeStatus = "dry"          // the tsunami does not reach it, and it fails in no earthquake
	Unassessed RefugeStatus = "not_assessed" // the flow or its height is not known
)

// Standing reports whether a refuge is tall enough and has failed no check.
func (s RefugeStatus) Standing() bool { return s == Designated || s == Verified || s == Unverified }

const (
	areaPerPerson = 0.93 // m², FEMA P-646
	usableShare   = 0.5  // of a furnished floor
	refugeLoad    = 4.8  // kPa, §6-1-2
)

// A Refuge is the verdict on a building as a vertical refuge from one tsunami (§6-1).
type Refuge struct {
	Status  RefugeStatus `json:"status"`
	Reasons []string     `json:"reasons"`
	// Provisional is set where the flow is not a simulation's, which the code demands.
	Provisional bool `json:"provisional"`

	// SafeElevation is the least elevation of a refuge floor, and LowestFloor the first floor that reaches
	// it, the ground floor being 0. Climb is that floor's height. The roof does not count.
	SafeElevation float64 `json:"safe_elevation_m,omitempty"`
	LowestFloor   int     `json:"lowest_safe_floor,omitempty"`
	Climb         float64 `json:"climb_m,omitempty"`
	Floors        int     `json:"safe_floors"`
	// Capacity is the people that those floors hold, or nil if their area is not known. A dry refuge has
	// one only if it is known to stay usable.
	Capacity *float64 `json:"capacity"`
	LiveLoad float64  `json:"live_load_kpa,omitempty"`

	Checks []structures.Check `json:"checks,omitempty"`
}

// Refuge judges the building as a refuge. The flood and its loads are those at 1.3 times the inundation elevation.
func (b Building) Refuge(f Flood) Refuge {
	r := Refuge{Provisional: !f.Simulated}
	height, closed := f.unloaded("refuge_height", "Code 859, §6-1-1")
	if closed {
		return b.unflooded(f, r, height).noted(f)
	}
	storey, doubt := b.Storey(), b.storeyDoubt()
	if doubt != "" {
		storey = Building{}.Storey()
	}
	clearance := max(3, storey)
	r.SafeElevation, r.LiveLoad = f.Elevation+clearance, refugeLoad
	r.LowestFloor = int(math.Ceil((f.Depth+clearance)/storey - 1e-9))
	r.Climb, r.Floors = float64(r.LowestFloor)*storey, max(0, b.Storeys-r.LowestFloor)
	switch {
	case b.Storeys == 0:
		height = height.Unassessed("the inventory gives no storeys")
	case r.Floors == 0:
		r.Capacity = new(0.0)
		height = height.Failed(fmt.Sprintf("it has %d storeys, and needs %d", b.Storeys, r.LowestFloor+1))
	default:
		r.Capacity = b.capacity(r.Floors)
		height.Unit = "storeys"
		height = doubted(f.compare(height, float64(r.LowestFloor+1), float64(b.Storeys)), doubt)
		if b.StoreyHeight == 0 {
			height = height.Unassessed("it is tall enough if its storeys are 3 m high, but the inventory gives no storey_height_m")
		}
	}
	r.Checks = append([]structures.Check{height}, b.loadChecks(f, true)...)
	for i := range r.Checks {
		r.Checks[i].Part = "as a refuge"
	}
	checks := slices.Concat(r.Checks, f.Earthquakes)
	if b.Equipment != nil { // §3-1-2 binds a refuge as it does all of category 4
		checks = append(checks, b.equipment(*cmp.Or(f.Design, &f)))
	}
	if r.Status, r.Reasons = b.verdict(checks); r.Status.Standing() && b.Equipment == nil {
		r.Reasons = append(r.Reasons, "it is taken to have no vital equipment, as the inventory gives no equipment_elevation_m")
	}
	if b.Footprint > 0 && b.FloorArea > 1.05*b.Footprint {
		r.Reasons = append(r.Reasons, "its floor_area_m2 exceeds its footprint, so its room is the footprint's")
	}
	if doubt != "" && r.Floors == 0 {
		r.Reasons = append(r.Reasons, doubt)
	}
	return r.noted(f)
}

// Worse returns the verdict that holds in this tsunami and in another: the worse status, with the higher
// floor. It reports whether the other has changed it. Another that is dry or not assessed changes nothing.
func (r Refuge) Worse(other Refuge) (Refuge, bool) {
	order := []RefugeStatus{DryGround, Designated, Verified, Unverified, Unassessed, Unfit}
	worse, higher := slices.Index(order, other.Status) > slices.Index(order, r.Status), other.SafeElevation > r.SafeElevation
	if other.Status == Unassessed || !worse && (!higher || !r.Status.Standing()) {
		return r, false
	}
	both := r
	if higher {
		both = other
	}
	if worse {
		r = other
	}
	both.Status, both.Reasons, both.Provisional = r.Status, r.Reasons, r.Provisional
	return both, true
}

// unflooded judges a refuge that is dry, or whose flow is not known. The earthquake may still wreck it.
func (b Building) unflooded(f Flood, r Refuge, height structures.Check) Refuge {
	r.Status, r.Reasons, r.Checks = DryGround, []string{height.Reason}, []structures.Check{height}
	switch failed, open := b.findings(f.Earthquakes); {
	case len(failed) > 0:
		r.Status, r.Reasons = Unfit, failed
	case f.Missing != "":
		r.Status = Unassessed
	case len(open) > 0:
		r.Reasons = append(r.Reasons, open...)
	case b.Storeys > 0:
		r.Floors, r.Capacity = b.Storeys, b.capacity(b.Storeys)
	}
	return r
}

// capacity returns the stated places, but no more than the safe floors hold when cleared.
func (b Building) capacity(floors int) *float64 {
	cleared := float64(floors) * min(b.FloorArea, cmp.Or(b.Footprint, b.FloorArea)) / areaPerPerson
	switch {
	case b.FloorArea == 0:
		return b.Places
	case b.Places != nil:
		return new(math.Floor(min(*b.Places, cleared)))
	}
	return new(math.Floor(usableShare * cleared))
}

// findings words the checks that fail, and what is left open by the others and by the ground.
func (b Building) findings(checks []structures.Check) (failed, open []string) {
	for _, c := range checks {
		switch {
		case c.Status == structures.Fail && c.Ratio != nil && c.Name == shakingCheck:
			failed = append(failed, fmt.Sprintf("the earthquake %s shakes it at %.2f g, and it stays usable to %.2f g", c.Scenario, *c.Demand, *c.Capacity))
			if c.Reason != "" && !slices.Contains(failed, c.Reason) {
				failed = append(failed, c.Reason)
			}
		case c.Status == structures.Fail && c.Name == "vital_equipment":
			failed = append(failed, "its vital equipment is flooded, and must stand above the water (§3-1-2)")
		case c.Status == structures.Fail && c.Ratio != nil:
			failed = append(failed, fmt.Sprintf("%s is %.1f %s, against a capacity of %.1f", loadNames[c.Name], *c.Demand, c.Unit, *c.Capacity))
		case c.Status == structures.Fail:
			failed = append(failed, c.Reason)
		case c.Status == structures.NotAssessed && !slices.Contains(open, c.Reason):
			open = append(open, c.Reason)
		}
	}
	if b.Liquefies {
		open = append(open, "its ground liquefies in the earthquake that comes first (§3-8), which its foundation is not checked for")
	} else if b.MayLiquefy {
		open = append(open, "no boring rules out liquefaction in the earthquake that comes first (§3-8)")
	}
	return failed, open
}

func (b Building) verdict(checks []structures.Check) (RefugeStatus, []string) {
	failed, open := b.findings(checks)
	if (b.Construction == Wood || b.Construction == Masonry) && checks[1].Status != structures.Pass {
		failed = append(failed, fmt.Sprintf("it is built of %s, with no verified capacity", b.Construction))
	}
	switch {
	case len(failed) > 0:
		return Unfit, failed
	case b.Storeys == 0:
		return Unassessed, open[:1]
	case len(open) > 0:
		return Unverified, open
	case b.Designated:
		return Designated, []string{"it is tall enough and passes every check"}
	}
	return Verified, []string{"it is tall enough and passes every check, but the inventory does not mark it designated"}
}

var loadNames = map[string]string{
	"tsunami_drag": "the drag", "buoyancy": "the buoyancy", "debris_impact": "the impact of debris", "scour": "the scour", "bore": "the bore",
}

// noted adds what the reader of a verdict must also know.
func (r Refuge) noted(f Flood) Refuge {
	if r.Status.Standing() && f.Depth > 1.8 {
		r.Reasons = append(r.Reasons, "poles and masts that could fall on the refuge floors must be surveyed (§6-1-3)")
	}
	if r.Provisional && r.Status != Unassessed {
		r.Reasons = append(r.Reasons, "provisional: the code demands a site simulation for a refuge, and this scenario has none here")
	}
	return r
}
