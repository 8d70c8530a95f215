package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/portrisk/portrisk/internal/valid"
)

// With returns a valid copy of the section with other values under some of its keys, which are dotted
// paths such as "backfill.friction_deg" or "blocks.0.width_m".
func (s Section) With(values map[string]any) (Section, error) {
	encoded, err := json.Marshal(s.Section)
	if err != nil {
		return Section{}, err
	}
	var problems valid.Problems
	var changed Section
	if err := changed.decode(s.Kind, encoded); err != nil {
		return Section{}, err
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		var tree any
		if err := json.Unmarshal(encoded, &tree); err != nil {
			return Section{}, err
		}
		known, placed := place(tree, strings.Split(key, "."), values[key])
		next, err := json.Marshal(tree)
		var trial Section
		if err == nil {
			err = trial.decode(s.Kind, next)
		}
		_, wrongType := errors.AsType[*json.UnmarshalTypeError](err)
		switch {
		case wrongType || values[key] == nil:
			problems.Addf(key, "cannot be %v; give a value of the sort that it has in a study file", values[key])
		case err != nil || !placed:
			problems.Addf(key, "is not a key of this %s%s", s.Kind, valid.Suggest(key[strings.LastIndex(key, ".")+1:], known))
		default:
			changed, encoded = trial, next
		}
	}
	problems.Nest("", changed.Validate())
	return changed, problems.Err()
}

func (s *Section) decode(kind string, keys []byte) error {
	variant, err := s.Variant(kind)
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(keys))
	decoder.DisallowUnknownFields()
	return decoder.Decode(variant)
}

// place puts a value at a path in a JSON tree, and returns the keys that stood beside it.
func place(tree any, path []string, value any) (beside []string, ok bool) {
	switch node := tree.(type) {
	case map[string]any:
		beside = slices.Sorted(maps.Keys(node))
		if path[0] != strings.ToLower(path[0]) { // the decoder would take it for its lower-case twin
			return beside, false
		}
		if len(path) == 1 {
			node[path[0]] = value
			return beside, true
		}
		if node[path[0]] == nil {
			node[path[0]] = map[string]any{}
		}
		return place(node[path[0]], path[1:], value)
	case []any:
		i, err := strconv.Atoi(path[0])
		if err != nil || i < 0 || i >= len(node) {
			return nil, false
		}
		if len(path) == 1 {
			node[i] = value
			return nil, true
		}
		return place(node[i], path[1:], value)
	}
	return nil, false
}
