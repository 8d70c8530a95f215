package structures

import "fmt"

// A Stance says how a section stands in the sea, by its own elevations.
type Stance struct {
	SeaLevel float64
	// Top is the elevation of its crest or deck, or +Inf if it does not say.
	Top float64
	// Bed is the lowest that it allows the sea bed to lie, within Reach of its place on the map.
	Bed, Reach float64
	// BedKey names the keys that set Bed.
	BedKey string
}

// Misfit says how the stance contradicts a study's sea level, or the elevation of the terrain's sea bed. It is ""
// if they agree. A section that is drawn in deeper water than it stands in is on the safe side, and agrees.
func (s Stance) Misfit(seaLevel, bed float64) string {
	const (
		drying = 3 // m: a harbour may dry at low water
		tide   = 2 // m: between two of a port's datums
	)
	// The bed may differ by the tide, and in deeper water by a metre more for the survey.
	allowed := min(max((seaLevel-bed)/4, tide), tide+1)
	switch {
	case s.Bed > s.SeaLevel+drying:
		return fmt.Sprintf("the section stands %.3g m above its sea_level_m; check the sign and the datum of its elevations", s.Bed-s.SeaLevel)
	case s.SeaLevel > seaLevel+tide:
		return fmt.Sprintf("the section's sea_level_m is %.3g m above the study's, which is high water; give both on the terrain's datum", s.SeaLevel-seaLevel)
	case s.Top < seaLevel:
		return fmt.Sprintf("the section's top is %.3g m under the study's sea_level_m; give both on the terrain's datum", seaLevel-s.Top)
	case s.Bed > bed+allowed:
		return fmt.Sprintf("the terrain's sea bed is at %.1f m, and the section's at %.1f m; mend the section's %s, or add a survey of the bed to the terrain", bed, s.Bed, s.BedKey)
	}
	return ""
}
