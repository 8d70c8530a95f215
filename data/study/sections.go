package study

import (
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/breakwater"
	"github.com/portrisk/portrisk/structures/dolphin"
	"github.com/portrisk/portrisk/structures/quay"
)

// sectionKinds has a line for each kind of structure that a section describes.
var sectionKinds = map[string]func() structures.Section{
	"quay":       func() structures.Section { return new(quay.Section) },
	"breakwater": func() structures.Section { return new(breakwater.Section) },
	"dolphin":    func() structures.Section { return new(dolphin.Section) },
}

// TakesSection reports whether a section describes a kind of asset, as it does a quay and not a building.
func TakesSection(kind string) bool { return sectionKinds[kind] != nil }

type sectionKeys struct {
	Sections map[string]Section `json:"sections,omitempty"`
	Analyses []Analysis         `json:"analyses,omitempty"`
}

// A Section is a structure's description with the name of its kind.
type Section struct {
	Kind string
	structures.Section
}

// Variant makes the section an empty one of a kind, and returns it to be filled.
func (s *Section) Variant(kind string) (any, error) {
	var problems valid.Problems
	if problems.OneOf("kind", kind, slices.Sorted(maps.Keys(sectionKinds))...); len(problems) > 0 {
		return nil, problems
	}
	s.Kind, s.Section = kind, sectionKinds[kind]()
	return s.Section, nil
}

// MarshalJSON writes the section with the keys of the study file.
func (s Section) MarshalJSON() ([]byte, error) {
	encoded, err := json.Marshal(s.Section)
	if err != nil {
		return nil, err
	}
	keys := map[string]any{"kind": s.Kind}
	if err := json.Unmarshal(encoded, &keys); err != nil {
		return nil, err
	}
	return json.Marshal(keys)
}

// UnmarshalJSON undoes MarshalJSON.
func (s *Section) UnmarshalJSON(encoded []byte) error {
	var head struct{ Kind string }
	if err := json.Unmarshal(encoded, &head); err != nil {
		return err
	}
	variant, err := s.Variant(head.Kind)
	if err != nil {
		return err
	}
	return json.Unmarshal(encoded, variant)
}

func (l *loader) sections(context.Context) {
	for _, name := range slices.Sorted(maps.Keys(l.Sections)) {
		if s := l.Sections[name]; s.Section != nil {
			l.problems.Nest(valid.Key("sections", name), s.Validate())
		}
	}
}
