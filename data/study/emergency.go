package study

import (
	"context"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/hazard/tsunami"
)

type emergencyKeys struct {
	Buildings  buildingKeys `json:"buildings,omitzero"`
	Evacuation Evacuation   `json:"evacuation,omitzero"`

	DebrisSources []DebrisSource `json:"-"`
}

type buildingKeys struct {
	// DesignCategory2 is set where the authority asks for the design of category 2 (Code 859, §1-1).
	DesignCategory2 bool `json:"design_category_2,omitempty"`
}

// A DebrisSource is a container yard or a berth.
type DebrisSource struct {
	Name     string
	Kind     string       // containers_20ft, containers_40ft, barges or ships
	Geometry orb.Geometry // in longitude and latitude
	Area     float64      // m², the plan area of all that it holds
	Ship     *tsunami.Ship
	Bearing  *float64 // of the inflow, if stated
}

func (l *loader) emergency(ctx context.Context) { l.evacuation(ctx) }
