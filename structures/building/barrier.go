package building

import "github.com/portrisk/portrisk/structures"

// CheckBarrier requires a barrier's crest to exceed the water (§6-2). The flood is that at 1.3 times the
// inundation elevation. The barrier's own stability is not checked, and a second check says so.
func CheckBarrier(f Flood, crest *float64) []structures.Check {
	height := f.clears("barrier_height", "Code 859, §6-2", "crest_elevation_m", crest)
	if f.Missing != "" || f.Depth == 0 {
		return []structures.Check{height}
	}
	return []structures.Check{height, f.check("stability", "Code 859, §6-2").Unassessed("a barrier's stability needs its own design")}
}

// CheckEquipment requires vital equipment to stand above the water (§6-3, §6-4). For category 4, the flood
// is that at 1.3 times the inundation elevation.
func CheckEquipment(f Flood, elevation *float64) []structures.Check {
	return []structures.Check{f.clears("vital_equipment", "Code 859, §6-3 and §6-4", "equipment_elevation_m", elevation)}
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
