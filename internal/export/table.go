package export

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/tiles"
)

const (
	assetLayer = "assets"
	checkLayer = "checks"
)

// A Table is a layer with flat columns. Its values are strings, float64s and bools, and nil where not known.
type Table struct {
	Name    string
	Columns []string
	Rows    []Row
}

// A Row has a value for some of its table's columns.
type Row struct {
	ID       any
	Geometry orb.Geometry
	Values   map[string]any
}

// set gives the last row a value, and the table the column if it is new.
func (t *Table) set(column string, value any) {
	if !slices.Contains(t.Columns, column) {
		t.Columns = append(t.Columns, column)
	}
	if value != nil && value != "" {
		t.Rows[len(t.Rows)-1].Values[column] = value
	}
}

func (t *Table) add(id any, geometry orb.Geometry) {
	t.Rows = append(t.Rows, Row{id, geometry, map[string]any{}})
}

// setFields sets a struct's single values, and those of the structs in it, under their JSON names.
// An empty field that JSON would leave out makes no column, unless it is a flag.
func (t *Table) setFields(prefix string, v reflect.Value) {
	for _, field := range reflect.VisibleFields(v.Type()) {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		value := v.FieldByIndex(field.Index)
		if name == "" || name == "-" || options != "" && value.IsZero() && value.Kind() != reflect.Bool {
			continue
		}
		switch value = reflect.Indirect(value); value.Kind() {
		case reflect.Invalid:
			if field.Type.Elem().Kind() != reflect.Struct {
				t.set(prefix+name, nil)
			}
		case reflect.String:
			t.set(prefix+name, value.String())
		case reflect.Float64:
			t.set(prefix+name, value.Float())
		case reflect.Int:
			t.set(prefix+name, float64(value.Int()))
		case reflect.Bool:
			t.set(prefix+name, value.Bool())
		case reflect.Struct:
			t.setFields(prefix+name+"_", value)
		case reflect.Slice:
			if texts, ok := value.Interface().([]string); ok {
				t.set(prefix+name, strings.Join(texts, "; "))
			}
		}
	}
}

// Layers lists the layers of a run that have geometries.
func Layers(run *store.Run) []string { return tiles.Layers(run) }

func tableNames(run *store.Run) []string {
	others := slices.DeleteFunc(Layers(run), func(name string) bool { return name == assetLayer })
	return append([]string{assetLayer, checkLayer}, others...)
}

// Scenarios lists the scenarios that a layer can be limited to.
func Scenarios(run *store.Run, layer string) (names []string) {
	for _, scenario := range run.Scenarios {
		names = append(names, scenario.Name)
	}
	if layer == checkLayer {
		names = append(names, structures.Static)
	}
	return names
}

// Read returns a page of one of the Layers, and how many rows match in all. An id, if given, picks one row.
func Read(ctx context.Context, s *store.Store, run *store.Run, query store.FeatureQuery, id string) (*Table, int, error) {
	if query.Layer == assetLayer {
		wanted := store.AssetQuery{Bound: query.Bound, Page: query.Page}
		if id != "" {
			wanted.IDs = []string{id}
		}
		assets, total, err := s.Assets(ctx, run, wanted)
		return assetTable(run, assets, query.Scenario), total, err
	}
	var number *int
	if id != "" {
		parsed, err := strconv.Atoi(id)
		if err != nil {
			return &Table{Name: query.Layer}, 0, nil //nolint:nilerr // no feature has such an id
		}
		number = &parsed
	}
	features, total, err := s.NumberedFeatures(ctx, run, query, number)
	t := &Table{Name: query.Layer, Columns: []string{"scenario"}}
	for _, name := range slices.Sorted(maps.Keys(run.Properties[query.Layer])) {
		if name != "scenario" {
			t.Columns = append(t.Columns, name)
		}
	}
	for _, f := range features {
		t.add(f.Number, f.Geometry)
		t.set("scenario", f.Scenario)
		for _, name := range slices.Sorted(maps.Keys(f.Properties)) {
			t.set(name, f.Properties[name])
		}
	}
	return t, total, err
}

// assetTable has a column such as design_depth_m for each scenario, or for the one that is named.
func assetTable(run *store.Run, assets []result.Asset, only string) *Table {
	t := &Table{Name: assetLayer, Columns: []string{
		"id", "name", "kind", "risk", "governing_check", "governing_part", "governing_scenario", "governing_status", "governing_ratio", "governing_reason",
		"section", "site", "grade", "value",
	}}
	for _, a := range assets {
		t.add(a.ID, a.Geometry)
		governing := cmp.Or(a.Governing, &structures.Check{})
		for k, value := range []any{
			a.ID, a.Name, a.Kind, string(a.Risk), governing.Name, governing.Part, governing.Scenario, string(governing.Status), known(governing.Ratio), governing.Reason,
			a.Section, a.Site, string(a.Grade), known(a.Value),
		} {
			t.set(t.Columns[k], value)
		}
	}
	rows := t.Rows
	eachRow := func(set func(a result.Asset)) { // part by part, so that like columns stand together
		for k, a := range assets {
			t.Rows = rows[:k+1]
			set(a)
		}
	}
	for _, scenario := range run.Scenarios {
		if only == "" || only == scenario.Name {
			eachRow(func(a result.Asset) { t.setHazard(scenario, a) })
		}
	}
	eachRow(func(a result.Asset) {
		for _, name := range slices.Sorted(maps.Keys(a.Attributes)) {
			t.set(name, a.Attributes[name])
		}
	})
	return t
}

func (t *Table) setHazard(scenario result.Scenario, a result.Asset) {
	prefix := scenario.Name + "_"
	if scenario.Hazard == result.Tsunami {
		t.setFields(prefix, reflect.ValueOf(a.Tsunami[scenario.Name]))
	} else {
		t.setFields(prefix, reflect.ValueOf(a.Earthquake[scenario.Name]))
	}
	t.set(prefix+"not_assessed", nil)
}

func known(number *float64) any {
	if number == nil {
		return nil
	}
	return *number
}

// table returns a whole layer, or the checks.
func (j job) table(ctx context.Context, name string) (*Table, error) {
	if name != checkLayer {
		t, _, err := Read(ctx, j.store, j.run, store.FeatureQuery{Layer: name, Scenario: j.Scenario}, "")
		return t, err
	}
	t := &Table{Name: checkLayer, Columns: []string{"asset", "name", "part", "scenario", "status", "ratio", "demand", "capacity", "unit", "reason", "clause"}}
	for page := (store.Page{Limit: 5000}); page.Offset < j.run.AssetCount; page.Offset += page.Limit {
		assets, _, err := j.store.Assets(ctx, j.run, store.AssetQuery{Checks: true, Page: page})
		if err != nil {
			return nil, err
		}
		for _, a := range assets {
			for _, check := range a.Checks {
				if j.Scenario == "" || j.Scenario == check.Scenario {
					t.add(len(t.Rows)+1, nil)
					t.set("asset", a.ID)
					t.setFields("", reflect.ValueOf(check))
				}
			}
		}
	}
	return t, nil
}

// about says where a file came from, and carries the run's warnings with it.
func (j job) about() *Table {
	t := &Table{Name: "about"}
	say := func(item string, text any) {
		t.add(len(t.Rows)+1, nil)
		t.set("item", item)
		t.set("text", fmt.Sprint(text))
	}
	say("study", j.run.Study)
	say("title", j.run.Title)
	say("description", j.run.Description)
	say("run", j.run.ID)
	say("assessed", j.run.CreatedAt.UTC().Format(time.RFC3339))
	say("program_version", j.run.Version)
	say("vertical_datum", j.run.VerticalDatum)
	say("use", "These results screen and prioritise, and do not replace an engineer's design. An empty cell is not known: it does not mean zero, dry or safe.")
	for _, warning := range j.run.Warnings {
		say("warning", warning)
	}
	return t
}
