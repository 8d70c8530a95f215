package compare

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
)

// resultTolerance is the share by which two results may differ and count as the same.
const resultTolerance = 0.001

// A Change is a number, text or flag that differs, under a dotted key. It is nil where a run lacks it.
type Change struct {
	Key    string `json:"key"`
	Before any    `json:"before"`
	After  any    `json:"after"`
}

// changes compares two values as JSON, leaf by leaf.
func changes(before, after any, tolerance float64) []Change {
	then, now := leaves(before), leaves(after)
	keys := maps.Clone(then)
	maps.Copy(keys, now)
	changed := []Change{}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		a, aIsNumber := then[key].(float64)
		b, bIsNumber := now[key].(float64)
		if then[key] != now[key] && (!aIsNumber || !bIsNumber || !within(a, b, tolerance)) {
			changed = append(changed, Change{key, then[key], now[key]})
		}
	}
	return changed
}

func within(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b))
}

func leaves(value any) map[string]any {
	var tree any
	if encoded, err := json.Marshal(value); err == nil { // what a run holds was JSON before
		_ = json.Unmarshal(encoded, &tree)
	}
	found := map[string]any{}
	var walk func(key string, node any)
	walk = func(key string, node any) {
		switch node := node.(type) {
		case map[string]any:
			for name, child := range node {
				walk(valid.Key(key, name), child)
			}
		case []any:
			for i, child := range node {
				walk(valid.Key(key, i), child)
			}
		case nil:
		default:
			found[strings.TrimPrefix(key, ".")] = node
		}
	}
	walk("", tree)
	return found
}

func inputChanges(before, after *result.Run) []Change {
	others := func(run *result.Run) map[string]any {
		checksums := map[string]string{}
		for _, file := range run.Inputs.Files {
			checksums[file.Name] = file.SHA256
		}
		return map[string]any{"program_version": run.Version, "files": checksums}
	}
	return append(changes(before.Inputs.Study, after.Inputs.Study, 0), changes(others(before), others(after), 0)...)
}

// changesUnder picks the changes to an asset's section and its sites.
func changesUnder(inputs []Change, a *result.Asset) []Change {
	prefixes := []string{"sections." + a.Section + ".", "sites." + a.Site + "."}
	for _, shaking := range a.Earthquake {
		prefixes = append(prefixes, "sites."+shaking.Site+".")
	}
	var picked []Change
	for _, c := range inputs {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(c.Key, prefix) }) {
			picked = append(picked, c)
		}
	}
	return picked
}

func inventoryRow(a *result.Asset) map[string]any {
	row := map[string]any{"name": a.Name, "kind": a.Kind, "section": a.Section, "site": a.Site, "grade": a.Grade, "value": a.Value}
	maps.Copy(row, a.Attributes)
	if a.Geometry != nil {
		row["geometry"] = wkt.MarshalString(orb.Round(orb.Clone(a.Geometry), 1e7))
	}
	return row
}

// hazards leaves out the spectra and the remarks, which follow from the rest.
func hazards(a *result.Asset) map[string]any {
	earthquakes := map[string]result.Shaking{}
	for scenario, shaking := range a.Earthquake {
		shaking.Spectrum, shaking.Notes, shaking.MotionsDocument = nil, nil, ""
		earthquakes[scenario] = shaking
	}
	return map[string]any{result.Tsunami: a.Tsunami, result.Earthquake: earthquakes}
}
