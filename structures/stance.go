package structures

import "fmt"

// A Stance says how a section stands in the sea, by its own elevations.
type Stance struct {
	SeaLevel float64
	// Top is the elevation of its crest or deck, or +Inf if it does not say.
	Top float64
	// Head is the elevation of its piles' heads, if it gives one.
	Head *float64
	// Bed is the lowest that it allows the sea bed to lie, within Reach of its place on the map, or of its face.
	Bed, Reach float64
	// BedKey names the keys that set Bed.
	BedKey string
	// Retained is the height of the land that it holds back, or 0. Rise is the gradient of that land from Top.
	Retained, Rise float64
	// Mound returns the mean elevation of its surface over a width about its crest. It is nil if it is no mound.
	Mound func(width float64) float64
}

// Surroundings are what a study's terrain and sea surely show at a structure. What they do not show is nil.
type Surroundings struct {
	SeaLevel float64 `json:"level_m"`
	// Bed is the elevation of the sea bed.
	Bed *float64 `json:"bed_m,omitempty"`
	// Land is the elevation of the ground at the distance Behind from a wall's face.
	Land   *float64 `json:"land_m,omitempty"`
	Behind float64  `json:"behind_m,omitempty"`
	// Ridge is the elevation of a mound's top, in cells of the size Cell.
	Ridge *float64 `json:"ridge_m,omitempty"`
	Cell  float64  `json:"cell_m,omitempty"`
}

// Misfit says how the stance contradicts its surroundings, or that they show no sea to hold it against. It is ""
// if they agree. A section that is drawn in deeper water than it stands in is on the safe side, and agrees.
// So does a wall above its land, and a mound under its ridge.
func (s Stance) Misfit(at Surroundings) string {
	const (
		drying = 3 // m: a harbour may dry at low water
		tide   = 2 // m: between two of a port's datums
		survey = 1 // m
		// A grid that was resampled blurs a ridge over this many cells. A crown wall may not show at all.
		blur = 3
	)
	switch {
	case s.Bed > s.SeaLevel+drying:
		return fmt.Sprintf("the section stands %.3g m above its sea_level_m; check the sign and the datum of its elevations", s.Bed-s.SeaLevel)
	case s.SeaLevel > at.SeaLevel+tide:
		return fmt.Sprintf("the section's sea_level_m is %.3g m above the study's, which is high water; give both on the terrain's datum", s.SeaLevel-at.SeaLevel)
	case s.Top < at.SeaLevel:
		return fmt.Sprintf("the section's top is %.3g m under the study's sea_level_m; give both on the terrain's datum", at.SeaLevel-s.Top)
	case s.Head != nil && *s.Head < at.SeaLevel-tide: // a deep cap may dip into high water
		return fmt.Sprintf("the section's head_elevation_m is %.3g m under the study's sea_level_m; give both on the terrain's datum", at.SeaLevel-*s.Head)
	case at.Bed == nil:
		return "the terrain shows no sea at the structure; draw it where it meets the water (a quay along its face), or add a survey of the bed to the terrain"
	case s.Bed > *at.Bed+min(max((at.SeaLevel-*at.Bed)/4, tide), tide+survey): // a survey errs more in deep water
		return fmt.Sprintf("the terrain's sea bed is at %.1f m, and the section's at %.1f m; mend the section's %s, or add a survey of the bed to the terrain", *at.Bed, s.Bed, s.BedKey)
	case at.Land != nil && *at.Land > s.Top+s.Rise*at.Behind+tide:
		return fmt.Sprintf("the terrain is at %.1f m behind the wall, and the section's ground at %.1f m; mend the section's blocks or ground_slope_deg, or add a survey of the apron to the terrain", *at.Land, s.Top+s.Rise*at.Behind)
	case at.Ridge != nil && s.Mound != nil && *at.Ridge < s.Mound(blur*at.Cell)-survey:
		return fmt.Sprintf("the terrain's ridge is at %.1f m, and the section's crest at %.1f m; mend the section's layers, or add a survey of the crest to the terrain", *at.Ridge, s.Top)
	}
	return ""
}
