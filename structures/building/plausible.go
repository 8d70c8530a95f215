package building

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/structures"
)

// The limits beyond which a value is more likely a slip of unit than true.
const (
	mostShear      = 0.75 // of the weight
	mostPlantShear = 3    // likewise, for a barrier or equipment
	mostLateral    = 5    // of the weight
	mostImpact     = 2    // of the weight
	mostMember     = 1e5  // kN
	mostWall       = 2e4  // kN/m
	mostBarrier    = 5e4  // kN/m
	mostFloorLoad  = 100  // kPa on each storey
	tallestStorey  = 6    // m, in a refuge
	deepestFooting = 60   // m
)

// doubts say why each value is not credited, or are "" where it is.
type doubts struct{ weight, shear, lateral, impact, wall, footing string }

// Doubts names each value that no building has, with its likely unit. No check passes on such a value.
func (b Building) Doubts() []string {
	d := b.doubts()
	all := []string{d.weight, d.shear, d.lateral, d.impact, d.wall, d.footing}
	if b.Designated {
		all = append(all, b.storeyDoubt())
	}
	return slices.DeleteFunc(all, func(doubt string) bool { return doubt == "" })
}

// doubts sets the weight against the floors, and the capacities against the weight. Where that is not credited
// they are set against the least that would be, so that no datum taken away lifts a doubt.
func (b Building) doubts() (d doubts) {
	floors := b.FloorArea * float64(max(b.Storeys, 1))
	weight, lacking := b.leastFloorLoad()*floors, b.lacking()
	shear := mostShear
	switch {
	case b.plant:
		weight, shear = b.Weight, mostPlantShear
	case b.Weight == 0:
	case b.FloorArea == 0 || b.Storeys == 0:
		d.weight = untested("weight_kn", b.Weight, lacking)
	case b.Weight < weight:
		d.weight = fmt.Sprintf("its weight_kn of %.0f is too little for its floors, and may be in tonnes", b.Weight)
	case b.Weight > mostFloorLoad*floors:
		d.weight = tooGreat("weight_kn", b.Weight)
	default:
		weight = b.Weight
	}
	if !b.plant && b.Construction == "" && (b.Weight == 0 || d.weight != "") {
		weight = Building{Construction: Wood}.leastFloorLoad() * floors
	}
	doubt := func(column string, value, share float64) string {
		switch {
		case value <= share*weight:
			return ""
		case lacking != "":
			return untested(column, value, lacking)
		}
		return outweighs(column, value)
	}
	d.shear = doubt("design_base_shear_kn", b.DesignBaseShear, shear)
	d.lateral = doubt("lateral_capacity_kn", b.LateralCapacity, mostLateral)
	if d.impact = doubt("impact_capacity_kn", b.ImpactCapacity, mostImpact); b.ImpactCapacity > mostMember {
		d.impact = tooGreat("impact_capacity_kn", b.ImpactCapacity)
	}
	if b.WallCapacity > mostWall {
		d.wall = tooGreat("wall_capacity_kn_m", b.WallCapacity)
	}
	if b.FoundationDepth != nil && *b.FoundationDepth > deepestFooting {
		d.footing = fmt.Sprintf("its foundation_depth_m of %g is too great to be true, and may be in centimetres", *b.FoundationDepth)
	}
	return d
}

// lacking names the first column that the test of a weight needs and the inventory does not give.
func (b Building) lacking() string {
	switch {
	case !b.plant && b.FloorArea == 0:
		return "floor_area_m2"
	case !b.plant && b.Storeys == 0:
		return "storeys"
	case b.Weight == 0:
		return "weight_kn"
	}
	return ""
}

// leastFloorLoad returns a dead load, in kPa on each storey, well below any of the building's construction.
func (b Building) leastFloorLoad() float64 {
	switch {
	case b.Construction == Wood || b.Construction == Steel && b.Storeys <= 1:
		return 0.3
	case b.Construction == Steel:
		return 1
	}
	return 2.5
}

func (b Building) storeyDoubt() string {
	if b.StoreyHeight <= tallestStorey {
		return ""
	}
	return fmt.Sprintf("its storey_height_m of %g is too great for a refuge, and may be in feet", b.StoreyHeight)
}

// Doubt says why the design base shear is not credited in shaking, or is "" if it is, or is not given.
func (f Frame) Doubt() string {
	switch {
	case f.DesignBaseShear == 0 || f.Weight == 0:
		return ""
	case !f.Plant:
		d := f.doubts()
		return cmp.Or(d.weight, d.shear)
	case f.DesignBaseShear > mostPlantShear*f.Weight:
		return outweighs("design_base_shear_kn", f.DesignBaseShear)
	}
	return ""
}

func (f Frame) doubts() doubts {
	return Building{Construction: f.Construction, Storeys: f.Storeys, FloorArea: f.FloorArea, Weight: f.Weight, DesignBaseShear: f.DesignBaseShear}.doubts()
}

// capDoubt says why it is not known how far a lateral capacity caps Hazus's curves, or is "" if it is.
func (f Frame) capDoubt() string {
	switch {
	case f.LateralCapacity == 0 || f.Plant || f.Curves != nil:
		return ""
	case f.Weight == 0:
		return "its lateral_capacity_kn may be too little for its weight, and the inventory gives no weight_kn"
	}
	return f.doubts().weight
}

// BarrierDoubt says why a barrier's capacity is not credited, or is "" if it is.
func BarrierDoubt(capacity float64) string {
	if capacity <= mostBarrier {
		return ""
	}
	return tooGreat("wall_capacity_kn_m", capacity)
}

func tooGreat(column string, value float64) string {
	return fmt.Sprintf("its %s of %.0f is too great to be true, and may be in newtons", column, value)
}

func untested(column string, value float64, lacking string) string {
	return fmt.Sprintf("its %s of %.0f cannot be tested for a slip of unit, as the inventory gives no %s", column, value, lacking)
}

func outweighs(column string, value float64) string {
	return fmt.Sprintf("its %s of %.0f is too great for its weight or size, and may be in newtons, or its weight_kn in tonnes", column, value)
}

// doubted lets a check fail on a value that is in doubt, but not pass. Short of a failure, it keeps no numbers.
func doubted(c structures.Check, doubt string) structures.Check {
	if doubt == "" || c.Status == structures.Fail || c.Demand == nil {
		return c
	}
	c.Demand, c.Capacity, c.Ratio = nil, nil, nil
	return c.Unassessed(doubt)
}
