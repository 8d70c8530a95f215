package study

import (
	"context"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/structures"
)

type inventoryKeys struct {
	Inventories []read.VectorFile `json:"assets,omitempty"`

	Assets []Asset `json:"-"`
}

// An Asset is one row of an inventory.
type Asset struct {
	ID, Name, Kind string
	Geometry       orb.Geometry // in longitude and latitude
	Section, Site  string       // "" if not given
	Grade          structures.Grade
	Value          *float64
	// Attributes holds the other columns that the study knows, as float64, string or bool. An empty cell is absent.
	Attributes map[string]any

	File string
	Line int
}

func (l *loader) inventory(context.Context) {}
