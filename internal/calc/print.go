package calc

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/goccy/go-yaml"
)

// Lists longer than these are curves and histories, which are left to --json.
const (
	mostRows   = 60
	mostValues = 8
)

// Print writes a result for a person to read: its single values first, then a table for each list.
func Print(w io.Writer, value any) error {
	encoded, err := json.Marshal(value)
	if err != nil {
		return err
	}
	var tree any
	if err := yaml.UnmarshalWithOptions(encoded, &tree, yaml.UseOrderedMap()); err != nil {
		return err
	}
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	values, tables := flatten("", tree)
	for _, v := range values {
		fmt.Fprintf(out, "%s\t%s\n", v.key, v.text)
	}
	for _, t := range tables {
		t.print(out)
	}
	return out.Flush()
}

type cell struct{ key, text string }

type table struct {
	key  string
	rows []any
}

// flatten splits a tree into single values under dotted keys, and lists of records.
func flatten(key string, node any) (values []cell, tables []table) {
	switch n := node.(type) {
	case yaml.MapSlice:
		for _, item := range n {
			v, t := flatten(strings.TrimPrefix(fmt.Sprintf("%s.%v", key, item.Key), "."), item.Value)
			values, tables = append(values, v...), append(tables, t...)
		}
		return values, tables
	case []any:
		if len(n) > 0 {
			if _, records := n[0].(yaml.MapSlice); records {
				return nil, []table{{key, n}}
			}
		}
	}
	return []cell{{key, text(node)}}, nil
}

func (t table) print(w io.Writer) {
	if t.key != "" {
		fmt.Fprintf(w, "\n%s\n", t.key)
	}
	if len(t.rows) > mostRows {
		fmt.Fprintf(w, "(%d rows; --json gives them)\n", len(t.rows))
		return
	}
	var columns []string
	rows := make([]map[string]string, len(t.rows))
	for i, row := range t.rows {
		rows[i] = map[string]string{}
		cells, _ := flatten("", row)
		for _, c := range cells {
			if c.key == "assumptions" { // sentences, too long for a cell
				continue
			}
			if rows[i][c.key] = c.text; !slices.Contains(columns, c.key) {
				columns = append(columns, c.key)
			}
		}
	}
	fmt.Fprintln(w, strings.Join(columns, "\t"))
	for _, row := range rows {
		line := make([]string, len(columns))
		for i, column := range columns {
			line[i] = row[column]
		}
		fmt.Fprintln(w, strings.Join(line, "\t"))
	}
}

func text(node any) string {
	switch n := node.(type) {
	case nil:
		return "-"
	case float64:
		if math.Abs(n) >= 1000 {
			return strconv.FormatFloat(n, 'f', 0, 64)
		}
		return strconv.FormatFloat(n, 'g', 4, 64)
	case []any:
		if len(n) > mostValues {
			return fmt.Sprintf("(%d values; --json gives them)", len(n))
		}
		parts := make([]string, len(n))
		for i, item := range n {
			parts[i] = text(item)
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return fmt.Sprint(node)
}
