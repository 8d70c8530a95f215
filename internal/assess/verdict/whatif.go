package verdict

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/quake"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
)

// mostChanges bounds the work of one question.
const mostChanges = 200

// A Stored is a structure of a stored run, ready to be checked again.
type Stored struct {
	asset  result.Asset
	solved Case
	sites  map[string]study.Site
}

// Restore gathers an asset's case from the keys of its study and its run's documents. The asset must have a section.
func Restore(keys json.RawMessage, scenarios []result.Scenario, asset result.Asset, document func(name string) (json.RawMessage, error)) (*Stored, error) {
	var kept struct {
		Sections    map[string]json.RawMessage `json:"sections"`
		Sites       map[string]study.Site      `json:"sites"`
		Analyses    []study.Analysis           `json:"analyses"`
		Reliability study.Reliability          `json:"reliability"`
	}
	var section study.Section
	err := json.Unmarshal(keys, &kept)
	if err == nil {
		err = json.Unmarshal(kept.Sections[asset.Section], &section)
	}
	if err != nil {
		return nil, fmt.Errorf("reading the stored section %s: %w", asset.Section, err)
	}
	if err := quake.RestoreMotions(&asset, document); err != nil {
		return nil, err
	}
	var s study.Study
	s.Sections, s.Analyses, s.Reliability = map[string]study.Section{asset.Section: section}, kept.Analyses, kept.Reliability
	return &Stored{asset, CaseOf(&s, scenarios, &asset), kept.Sites}, nil
}

// A Form lists what can be changed.
type Form struct {
	Name string         `json:"section"`
	Keys map[string]any `json:"keys"` // as in the study file
	// Values holds each number of the section by its dotted key. Any other key of its kind may be set, too.
	Values []Value `json:"values"`
}

// A Value is one number of a section.
type Value struct {
	Key   string  `json:"key"`
	Value float64 `json:"value"`
}

// Form returns the structure's section.
func (s *Stored) Form() (Form, error) {
	keys, err := keysOf(s.solved.Section)
	return Form{s.asset.Section, keys, numbers(keys)}, err
}

func keysOf(section study.Section) (keys map[string]any, err error) {
	encoded, err := json.Marshal(section)
	if err == nil {
		err = json.Unmarshal(encoded, &keys)
	}
	return keys, err
}

func numbers(tree any, path ...any) (values []Value) {
	switch node := tree.(type) {
	case float64:
		return []Value{{valid.Key(path...), node}}
	case []any:
		for i, item := range node {
			values = append(values, numbers(item, append(path, i)...)...)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(node)) {
			values = append(values, numbers(node[key], append(path, key)...)...)
		}
	}
	return values
}

// An Answer is how a structure would stand.
type Answer struct {
	Risk      structures.Risk    `json:"risk"`
	Governing *structures.Check  `json:"governing_check"`
	Checks    []structures.Check `json:"checks"`
	Keys      map[string]any     `json:"keys"`
	Details   map[string]any     `json:"details"`
	Notes     []string           `json:"notes,omitempty"`
}

// WhatIf checks the structure with other values under some of its section's keys, in the same hazards.
func (s *Stored) WhatIf(ctx context.Context, values map[string]any) (*Answer, error) {
	if len(values) > mostChanges {
		return nil, valid.Problems{{Key: "set", Message: fmt.Sprintf("has %d values; change at most %d at once", len(values), mostChanges)}}
	}
	c := s.solved
	if len(values) > 0 {
		section, err := c.Section.With(values)
		if err != nil {
			return nil, err
		}
		if !reflect.DeepEqual(section, c.Section) {
			c = c.Changed(section)
		}
	}
	asset := Unchecked(s.asset)
	Refit(&asset, c.Section.Section)
	asset.Details = map[string]any{} // the rest are of the structure as it stands
	c.Check(ctx).AddTo(&asset)
	delete(asset.Details, sectionChecks)
	asset.Checks = append(asset.Checks, quake.Outdated(s.sites, &asset, s.solved.Section.Section, c.Section.Section)...)
	keys, err := keysOf(c.Section)
	if err != nil {
		return nil, err
	}
	answer := &Answer{Checks: asset.Checks, Keys: keys, Details: asset.Details}
	answer.Risk, answer.Governing = structures.Classify(asset.Checks, asset.Flooded())
	if len(values) > 0 && len(s.asset.Tsunami) > 0 {
		answer.Notes = []string{"The tsunami's flow is the stored one. A change that would alter the shelter needs a new run."}
	}
	return answer, ctx.Err()
}
