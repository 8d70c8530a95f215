package report

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// A member is one name of a JSON object. Its value is a []member, a []any, a number, a string, a bool or nil.
type member struct {
	name  string
	value any
}

// ordered returns a value as its JSON, with each object's members in their order.
func ordered(value any) any {
	encoded, err := json.Marshal(value)
	if err != nil {
		return nil
	}
	return readValue(json.NewDecoder(bytes.NewReader(encoded)))
}

// readValue reads JSON that was just encoded, and so cannot fail.
func readValue(in *json.Decoder) any {
	token, _ := in.Token()
	var object []member
	var list []any
	switch token {
	case json.Delim('{'):
		for in.More() {
			name, _ := readValue(in).(string)
			object = append(object, member{name, readValue(in)})
		}
		_, _ = in.Token()
		return object
	case json.Delim('['):
		for in.More() {
			list = append(list, readValue(in))
		}
		_, _ = in.Token()
		return list
	}
	return token
}

// A lister lays out a tree: its single values as pairs, and each list of records as a table.
type lister struct {
	words
	skip   []string
	label  func(path []string) string
	figure func(float64) string
	phrase func(string) string
}

// keys lists a user's input, under its own names and to all its figures.
func (d *document) keys(value any) {
	d.list(value, lister{d.words, []string{"kind"}, func(path []string) string { return strings.Join(path, ".") }, d.exact, func(s string) string { return s }})
}

// fields lists results in words, but for the members named.
func (d *document) fields(value any, skip ...string) {
	d.list(value, lister{d.words, skip, d.fieldName, func(v float64) string {
		if v == float64(int(v)) {
			return d.Number(v, 0)
		}
		return d.figure(v)
	}, d.method})
}

func (d *document) list(value any, l lister) {
	pairs, tables := l.flatten(nil, ordered(value))
	d.add(block{Pairs: pairs})
	for _, t := range tables {
		d.add(block{Note: t.name})
		l.tabulate(d, t.value.([]any))
	}
}

func (l lister) flatten(path []string, node any) (pairs []pair, tables []member) {
	switch n := node.(type) {
	case nil:
		return nil, nil
	case []member:
		for _, m := range n {
			if !slices.Contains(l.skip, m.name) {
				p, t := l.flatten(append(slices.Clip(path), m.name), m.value)
				pairs, tables = append(pairs, p...), append(tables, t...)
			}
		}
		return pairs, tables
	case []any:
		if len(n) == 0 {
			return nil, nil
		}
		if _, records := n[0].([]member); records {
			return nil, []member{{l.label(path), n}}
		}
	}
	return []pair{{l.label(path), l.value(node)}}, nil
}

func (l lister) tabulate(d *document, records []any) {
	t := &table{}
	rows := make([][]pair, len(records))
	for i, record := range records {
		var inner []member
		rows[i], inner = l.flatten(nil, record)
		for _, list := range inner {
			rows[i] = append(rows[i], pair{list.name, l.value(list.value)})
		}
		for _, p := range rows[i] {
			// A dotted name may break after each dot and underscore.
			if head := text(breakable(p.Name)); !slices.Contains(t.Head, head) {
				t.Head = append(t.Head, head)
			}
		}
	}
	for _, row := range rows {
		cells := make([]cell, len(t.Head))
		for _, p := range row {
			cells[slices.Index(t.Head, text(breakable(p.Name)))] = text(p.Value)
		}
		t.Rows = append(t.Rows, cells)
	}
	d.add(block{Table: t})
}

var breakable = strings.NewReplacer(".", ".\u200b", "_", "_\u200b").Replace

func (l lister) value(node any) string {
	var parts []string
	switch n := node.(type) {
	case float64:
		return l.figure(n)
	case bool:
		return l.say(map[bool]string{true: "yes", false: "no"}[n])
	case string:
		return l.phrase(n)
	case []member:
		for _, m := range n {
			parts = append(parts, l.label([]string{m.name})+" "+l.value(m.value))
		}
	case []any:
		for _, item := range n {
			part := isolate(l.value(item))
			if _, inner := item.([]any); inner {
				part = "(" + part + ")"
			}
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, l.say("comma"))
}

// units are the endings of fields' names, each before any that it ends with.
var units = [][2]string{
	{"_m3_s2", "m³/s²"}, {"_knm_m", "kN·m/m"}, {"_kn_m", "kN/m"}, {"_knm2", "kN·m²"}, {"_knm", "kN·m"}, {"_m_s", "m/s"}, {"_kpa", "kPa"},
	{"_deg", "°"}, {"_kn", "kN"}, {"_kg", "kg"}, {"_m2", "m²"}, {"_m", "m"}, {"_s", "s"}, {"_g", "g"}, {"_t", "t"},
}

// fieldName says a field's path in words, with its unit.
func (w words) fieldName(path []string) string {
	names := make([]string, len(path))
	for i, name := range path {
		unit := ""
		if at := slices.IndexFunc(units, func(u [2]string) bool { return strings.HasSuffix(name, u[0]) }); at >= 0 {
			name, unit = strings.TrimSuffix(name, units[at][0]), " ("+isolate(units[at][1])+")"
		}
		names[i] = w.name("field", name) + unit
	}
	return strings.Join(names, ": ")
}
