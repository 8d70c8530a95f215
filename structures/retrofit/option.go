// Package retrofit describes the ways to strengthen a structure, and chooses among them for a budget.
// Money is in any one currency.
package retrofit

import "github.com/portrisk/portrisk/structures"

// Improvable is a section that knows how it can be strengthened.
type Improvable interface {
	// Retrofits returns the options that would change this section. It does not change the section.
	Retrofits() []Option
}

// An Option is one kind of work.
type Option struct {
	Name string // a stable key, such as "rubble_backfill"
	// SizeUnit is the unit of its designs' sizes, or "" if it comes in one size.
	SizeUnit string
	// QuantityUnit is the unit that the work is priced in, such as "m3".
	QuantityUnit string
	// PerLength is set where a design's quantity is for one metre of the structure, not for all of it.
	PerLength bool
	// Designs runs from the least work to the most.
	Designs []Design
}

// A Design is an option at one size.
type Design struct {
	Size     float64
	Section  structures.Section // as it would be after the work
	Quantity float64
	// ValueShare is the assumed cost, as a share of the structure's value, where no unit cost is known.
	ValueShare float64
}
