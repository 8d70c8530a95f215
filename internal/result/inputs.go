package result

import (
	"encoding/json"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

// Inputs is what a run was computed from.
type Inputs struct {
	Study     json.RawMessage // the keys of the study file
	Files     []File          // the study file first, then those that it names
	Terrain   *geo.Grid
	Coastline orb.MultiLineString
	Profiles  []Profile
	Sites     []Site
	Sections  []Section
}

// A File is one of a study's files.
type File struct {
	Name   string `json:"name"` // relative to the study file
	Size   int64  `json:"size_bytes"`
	SHA256 string `json:"sha256"`
	Path   string `json:"-"` // where it was read
}

// A Profile is the sea bed along a line from the shore.
type Profile struct {
	Name    string         `json:"name"`
	Derived bool           `json:"derived"` // from the terrain, not given
	Line    orb.LineString `json:"-"`
	Points  [][2]float64   `json:"points_m"` // distance from the shore, and elevation
}

// A Site is a named ground condition.
type Site struct {
	Name     string
	Geometry orb.Geometry // nil if it has no place
	Keys     json.RawMessage
}

// A Section is a named cross-section.
type Section struct {
	Name string
	Kind string
	Keys json.RawMessage
}
