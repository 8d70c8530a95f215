package result

import (
	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/structures"
)

// LevelsCheck names the check that a study has the earthquakes that an asset must be checked in.
const LevelsCheck = "earthquake_levels"

// An Asset is one mapped structure, with the hazards that it meets and its verdicts.
type Asset struct {
	ID       string       `json:"id"`
	Name     string       `json:"name"`
	Kind     string       `json:"kind"`
	Geometry orb.Geometry `json:"-"`

	Section string           `json:"section,omitempty"`
	Site    string           `json:"site,omitempty"`
	Grade   structures.Grade `json:"grade,omitempty"`
	Value   *float64         `json:"value,omitempty"`
	// Attributes holds the other columns of the inventory that the study knows.
	Attributes map[string]any `json:"attributes,omitempty"`

	Tsunami    map[string]Flow    `json:"tsunami"`    // by scenario
	Earthquake map[string]Shaking `json:"earthquake"` // by scenario

	Risk      structures.Risk    `json:"risk"`
	Governing *structures.Check  `json:"governing_check"`
	Checks    []structures.Check `json:"checks"`
	// Details holds the workings of each stage of the assessment, by a name such as "structure".
	// Read from the store, its values are json.RawMessage.
	Details map[string]any `json:"details,omitempty"`
}

// Flooded reports whether any tsunami is known to reach the asset, however rare it is.
func (a *Asset) Flooded() bool {
	for _, flow := range a.Tsunami {
		if flow.Reached() {
			return true
		}
	}
	return false
}
