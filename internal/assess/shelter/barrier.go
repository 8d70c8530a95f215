package shelter

import (
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/building"
)

// A Barrier is a row of the inventory in 1.3 times the inundation elevation.
type Barrier struct {
	Attributes map[string]any
	// OnSoil is set where its site contradicts a foundation_soil of rock.
	OnSoil bool
	// Depth is that of the water over its foot, and Velocity the flow's.
	Depth, Velocity float64
}

// Check returns the barrier's stability, and its checks of scour and of debris, which is at worst that of some sources.
func (b Barrier) Check(f building.Flood, sources []study.DebrisSource) []structures.Check {
	number := func(column string) float64 {
		v, _ := b.Attributes[column].(float64)
		return v
	}
	s := tsunami.Structure{Depth: b.Depth, Velocity: b.Velocity}.AsBarrier()
	if !b.OnSoil {
		s.Soil, _ = b.Attributes["foundation_soil"].(string)
	}
	if stiffness := number("member_stiffness_kn_m"); stiffness > 0 {
		s.Member = &tsunami.Member{Width: 1, Exterior: true, Stiffness: stiffness}
	}
	loads := s.Loads()
	f.Scour, f.Impact, f.ImpactIncomplete = loads.Sustained, loads.Design, false
	for _, source := range sources { // the heaviest ship may draw too much to strike, so each is tried
		s.InDebrisZone, s.Ship = true, source.Ship
		loads = s.Loads()
		f.Impact, f.ImpactIncomplete = max(f.Impact, loads.Design), f.ImpactIncomplete || loads.ShipUnknown
	}
	var foundation *float64
	if depth, given := b.Attributes["foundation_depth_m"].(float64); given {
		foundation = &depth
	}
	stability := f.BarrierStability(tsunami.BarrierLoad(b.Depth, b.Velocity), number("wall_capacity_kn_m"))
	return append([]structures.Check{stability}, f.BarrierLocal(number("impact_capacity_kn"), foundation)...)
}
