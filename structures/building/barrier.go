package building

import (
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/structures"
)

// CheckBarrier requires a barrier's crest to exceed the water (§6-2). The flood is that at 1.3 times the
// inundation elevation. A second check says that its stability is open, which BarrierStability settles.
func CheckBarrier(f Flood, crest *float64) []structures.Check {
	height := f.clears("barrier_height", "Code 859, §6-2", "crest_elevation_m", crest)
	if f.Missing != "" || f.Depth == 0 {
		return []structures.Check{height}
	}
	return []structures.Check{height, f.BarrierStability(0, 0)}
}

// BarrierStability compares the load on one metre of a barrier with what it resists there before it slides,
// overturns or breaks. A capacity of 0 is not known.
func (f Flood) BarrierStability(load, capacity float64) structures.Check {
	c := f.check("stability", "Code 859, §6-2, eqs. 4-4 and 4-12")
	c.Unit, c.Screening, c.Collapse = "kN/m", true, true
	if capacity == 0 {
		return c.Unassessed("it is flooded, and the inventory gives no wall_capacity_kn_m")
	}
	return doubted(f.needsVelocity(f.compare(c, load, capacity)), BarrierDoubt(capacity))
}

// BarrierLocal holds a barrier to the flood's debris and scour, as a building is held. An impact capacity
// of 0, or a nil depth of foundation, is not known.
func (f Flood) BarrierLocal(impactCapacity float64, foundationDepth *float64) (checks []structures.Check) {
	b := Building{ImpactCapacity: impactCapacity, FoundationDepth: foundationDepth}
	if f.Impact > 0 {
		c := f.needsVelocity(b.impact(f))
		if impactCapacity > mostMember {
			c = doubted(c, tooGreat("impact_capacity_kn", impactCapacity))
		}
		checks = append(checks, c)
	}
	if f.Scour > 0 {
		checks = append(checks, b.scour(f))
	}
	return checks
}

// needsVelocity lets a check fail on the least velocity, where the flood has none, but not pass.
func (f Flood) needsVelocity(c structures.Check) structures.Check {
	if f.NoVelocity && c.Status == structures.Pass {
		return c.Unassessed(fmt.Sprintf("flooded %.1f m deep, and the scenario gives no velocity for its loads", f.Depth))
	}
	return c
}

// CheckEquipment requires vital equipment to stand above the water (§6-3, §6-4). For category 4, the flood
// is that at 1.3 times the inundation elevation.
func CheckEquipment(f Flood, elevation *float64) []structures.Check {
	return []structures.Check{f.clears("vital_equipment", "Code 859, §6-3 and §6-4", "equipment_elevation_m", elevation)}
}

// CheckSupport holds what carries equipment to the drag, the debris and the scour, where its base is flooded.
func (b Building) CheckSupport(f Flood) []structures.Check {
	if f.Missing != "" || f.Depth == 0 {
		return nil
	}
	b.plant = true
	return slices.DeleteFunc(b.loadChecks(f, false), func(c structures.Check) bool { return c.Name == "buoyancy" || c.Name == "bore" })
}

func (f Flood) clears(name, clause, column string, elevation *float64) structures.Check {
	c, closed := f.unloaded(name, clause)
	switch {
	case closed:
		return c
	case elevation == nil:
		return c.Unassessed("it is flooded, and the inventory gives no " + column)
	}
	return f.above(name, clause, f.Elevation, *elevation)
}
