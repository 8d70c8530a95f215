package read

import (
	"context"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
)

// pairColumns names the two columns of a table that stands in for a list of pairs, by the list's key.
var pairColumns = map[string][]Column{
	"points_m":    {{Name: "distance_m", Synonyms: []string{"x"}}, {Name: "elevation_m", Synonyms: []string{"z"}}},
	"top":         {{Name: "x_m", Synonyms: []string{"distance", "offset"}}, {Name: "elevation_m", Synonyms: []string{"y", "z"}}},
	"positions_m": {{Name: "x_m"}, {Name: "y_m"}},
}

// A log of a boring gives the depths of each layer's top and bottom, where a study gives its thickness.
var (
	topColumn    = Column{Name: "top_depth_m", Type: Number, Synonyms: []string{"top", "from", "depth from", "از عمق"}}
	bottomColumn = Column{Name: "bottom_depth_m", Type: Number, Synonyms: []string{"bottom", "to", "depth to", "تا عمق"}}
)

const thicknessKey = "thickness_m"

// columnsOf returns the columns of a table whose rows are the items of a list, or nil if there can be none.
func columnsOf(key string, item reflect.Type) (columns []Column) {
	if item.Kind() == reflect.Array && item.Len() == 2 {
		for _, c := range pairColumns[key[strings.LastIndex(key, ".")+1:]] {
			c.Type, c.Required = Number, true
			columns = append(columns, c)
		}
	}
	if item.Kind() != reflect.Struct {
		return columns
	}
	fields := fieldsOf(item)
	if _, namesFiles := fields["file"]; namesFiles {
		return nil
	}
	types := map[reflect.Kind]ColumnType{reflect.String: Text, reflect.Float64: Number, reflect.Int: Integer, reflect.Bool: Flag}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		t := fields[name].Type
		if t.Kind() == reflect.Pointer {
			t = t.Elem()
		}
		if columnType, ok := types[t.Kind()]; ok {
			columns = append(columns, Column{Name: name, Type: columnType})
		}
	}
	return columns
}

// table returns the rows of the table that a mapping names as a list, or nil after a problem.
func (d decoder) table(key string, n *node, item reflect.Type) *node {
	var file VectorFile
	if d.fields(key, n.entries, reflect.ValueOf(&file).Elem()); !d.Sound(key) {
		d.unsound[key] = true
		return nil
	}
	columns := columnsOf(key, item)
	wanted := columns
	layered := slices.ContainsFunc(columns, func(c Column) bool { return c.Name == thicknessKey })
	if layered {
		wanted = slices.Concat(columns, []Column{topColumn, bottomColumn})
	}
	table, err := Rows(context.Background(), file, wanted) // GDAL, if it is needed, has a time limit of its own
	if err == nil && layered {
		err = thicknessFromDepths(table)
	}
	if err != nil {
		d.add(key, err)
		d.unsound[key] = true
		return nil
	}
	d.Tables[key], d.Warnings = table, append(d.Warnings, table.Warnings...)
	if len(table.Ignored) > 0 {
		d.Warnings = append(d.Warnings, fmt.Sprintf("%s: these columns are ignored: %s", file.File.Name, strings.Join(table.Ignored, ", ")))
	}
	rows := &node{shape: list}
	for _, row := range table.Rows {
		at := place{table.File, row.Line}
		cells := &node{shape: mapping}
		if item.Kind() == reflect.Array {
			cells.shape = list
		}
		for _, c := range columns {
			if value, ok := row.Values[c.Name]; ok {
				cells.entries = append(cells.entries, entry{name: c.Name, at: at, value: &node{shape: scalar, text: cellText(value)}})
			}
		}
		rows.entries = append(rows.entries, entry{at: at, value: cells})
	}
	return rows
}

// thicknessFromDepths requires layers that follow each other from the surface down, with no gap.
func thicknessFromDepths(table *Table) error {
	depth := 0.0
	for _, row := range table.Rows {
		top, hasTop := row.Number(topColumn.Name)
		bottom, hasBottom := row.Number(bottomColumn.Name)
		thickness, hasThickness := row.Number(thicknessKey)
		if hasBottom && !hasThickness {
			thickness = significant(bottom-depth, 12)
			row.Values[thicknessKey] = thickness
		}
		if hasTop && math.Abs(top-depth) > 0.005 || hasBottom && math.Abs(bottom-depth-thickness) > 0.005 {
			return Path{Name: table.File}.problemf(row.Line, "does not follow on from the layer above, which ends at %.4g m; give every layer from the surface down", depth)
		}
		depth += thickness
	}
	return nil
}
