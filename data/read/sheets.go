package read

import (
	"fmt"
	"slices"
	"strings"
)

// A sheet of a workbook can hold one section or site:
//
//	section                block-12m
//	kind                   quay
//	backfill.friction_deg  40
//
//	blocks
//	height_m  front_m  width_m
//	3         0        10
//
// A name alone starts a table, which a blank row ends. A cell that starts with [ or { is YAML, and one
// that starts with # is a remark.

var persianSheetKinds = map[string]string{"section": "مقطع", "site": "ساختگاه"}

// sheets returns an entry for each sheet of a workbook that starts with the singular of key.
func (d decoder) sheets(key string, file entry) (entries []entry) {
	var path Path
	fileKey := d.enter(key, "file", file.at)
	if d.path(fileKey, file.value, &path); !d.Sound(fileKey) {
		return nil
	}
	_, err := path.size()
	var book *workbook
	if err == nil {
		book, err = openBook(path)
	}
	if err != nil {
		d.add(key, err)
		return nil
	}
	defer book.Close()
	kind := strings.TrimSuffix(key, "s")
	for _, name := range book.GetSheetList() {
		records, err := book.records(name, maxKeys+1)
		s := formSheet{Path{Name: book.label(name)}, withoutRemarks(records)}
		if err == nil && !s.startsWith(kind) {
			continue
		} else if err == nil && len(records) > maxKeys {
			err = s.file.problemf(0, "has more than the limit of %d rows; keep only what the study needs", maxKeys)
		}
		var e entry
		if err == nil {
			e, err = s.entry(name)
		}
		if d.add(key, err); err == nil {
			entries = append(entries, e)
		}
	}
	if entries == nil && d.Sound(key) {
		d.addf(fileKey, "%s has no sheet whose first cell is %q; 'portrisk init --template' writes one to copy", path, kind)
	}
	return entries
}

// withoutRemarks also drops the blank columns on the left.
func withoutRemarks(records []record) []record {
	margin := maxColumns
	for k, r := range records {
		if remark := slices.IndexFunc(r.cells, func(cell any) bool { text, _ := cell.(string); return strings.HasPrefix(text, "# ") }); remark >= 0 {
			r.cells = r.cells[:remark]
		}
		for len(r.cells) > 0 && blankCells(r.cells[len(r.cells)-1:]) {
			r.cells = r.cells[:len(r.cells)-1]
		}
		if records[k] = r; len(r.cells) > 0 {
			margin = min(margin, slices.IndexFunc(r.cells, func(cell any) bool { return !blankCells([]any{cell}) }))
		}
	}
	records = slices.DeleteFunc(records, func(r record) bool { return len(r.cells) == 0 })
	for k := range records {
		records[k].cells = records[k].cells[margin:]
	}
	return records
}

type formSheet struct {
	file    Path
	records []record
}

func (s formSheet) startsWith(kind string) bool {
	return len(s.records) > 0 && s.records[0].headers()[0].is([]string{kind, persianSheetKinds[kind]})
}

func (s formSheet) at(r record) place { return place{s.file.Name, r.line} }

func (s formSheet) entry(sheetName string) (entry, error) {
	e := entry{name: sheetName, at: s.at(s.records[0]), value: &node{shape: mapping}}
	if name := s.records[0].cell(1); name != nil {
		e.name = tidy(cellText(name))
	}
	for rest := s.records[1:]; len(rest) > 0; {
		r, used := rest[0], 1
		var value *node
		var err error
		switch {
		case blankCells(r.cells[:1]) || len(r.cells) > 2:
			return e, s.file.problemf(r.line, "is neither a key with one value nor a table's name; leave no blank row inside a table, and start a remark with \"# \"")
		case len(r.cells) == 2:
			value, err = s.cell(r, 1)
		case len(rest) > 2 && rest[1].line == r.line+1 && isHeaderRow(rest[1]):
			for used < len(rest) && rest[used].line == r.line+used {
				used++
			}
			value, err = s.table(rest[1], rest[2:used])
		default: // a key with no value is one that is not given
		}
		if err != nil {
			return e, err
		} else if value != nil {
			e.value.set(cellText(r.cells[0]), s.at(r), value)
		}
		rest = rest[used:]
	}
	return e, nil
}

// isHeaderRow tells a table's header from the next key and its number.
func isHeaderRow(r record) bool {
	return !slices.ContainsFunc(r.cells, func(cell any) bool {
		text, isText := cell.(string)
		_, err := parseNumber(text, pointMark, false)
		return !isText || err == nil
	})
}

// table returns rows as a list of mappings. Under the headers x and y they are pairs.
func (s formSheet) table(top record, rows []record) (*node, error) {
	headers := top.headers()
	pairs := len(headers) == 2 && headers[0].is([]string{"x"}) && headers[1].is([]string{"y"})
	table := &node{shape: list}
	for _, r := range rows {
		if len(r.cells) > len(headers) {
			return nil, s.file.problemf(r.line, "has a cell under no header; add the header, or start a remark with \"# \"")
		}
		item := &node{shape: mapping}
		for k := range r.cells {
			value, err := s.cell(r, k)
			if err != nil {
				return nil, err
			} else if value != nil {
				item.set(headers[k].text, s.at(r), value)
			}
		}
		if pairs {
			item.shape = list
			if slices.ContainsFunc(headers, func(h header) bool { return h.unit != "" && h.unit != "m" }) {
				return nil, s.file.problemf(top.line, "gives x and y in a unit other than m; convert them")
			}
		}
		table.entries = append(table.entries, entry{at: s.at(r), value: item})
	}
	return table, nil
}

// cell returns nil for a blank.
func (s formSheet) cell(r record, k int) (*node, error) {
	text := tidy(cellText(r.cells[k]))
	_, typed := r.cells[k].(string)
	if text == "" {
		return nil, nil
	} else if text[0] != '[' && text[0] != '{' {
		return &node{shape: scalar, at: s.at(r), text: text, typed: typed}, nil
	}
	// The blank lines put the value's problems on its own row.
	return parseSpaced(s.file, strings.Repeat("\n", r.line-1)+strings.Join(strings.Fields(text), " "))
}

// set adds a value under a name such as "backfill.friction_deg".
func (n *node) set(name string, at place, value *node) {
	first, rest, nested := strings.Cut(name, ".")
	if !nested || Fold(rest) == "" {
		n.entries = append(n.entries, entry{name: tidy(name), at: at, value: value, loose: true})
		return
	}
	k := slices.IndexFunc(n.entries, func(e entry) bool { return Fold(e.name) == Fold(first) && e.value.shape == mapping })
	if k < 0 {
		k, n.entries = len(n.entries), append(n.entries, entry{name: tidy(first), at: at, value: &node{shape: mapping}, loose: true})
	}
	n.entries[k].value.set(rest, at, value)
}

// matched gives a workbook's entry the key that its name means, and its value that key's unit.
func (e entry) matched(keys []string) (entry, error) {
	h := parseHeader(e.name)
	t := tableReader{}
	for _, key := range keys {
		t.columns = append(t.columns, Column{Name: key})
	}
	found := slices.DeleteFunc(slices.Clone(t.columns), func(c Column) bool { return t.candidates([]header{h}, c) == nil })
	if len(found) != 1 {
		return e, nil
	}
	e.name = found[0].Name
	factor, err := h.factorTo(e.name)
	if rest, scale, ok := withoutPercent(e.value.text, e.name); ok && e.name != "name" {
		e.value, factor = &node{shape: scalar, text: rest, typed: true}, scale
	}
	if err != nil || factor == 1 {
		return e, err
	}
	number, err := e.value.number()
	if err != nil {
		return e, fmt.Errorf("is %.60q; %w", e.value.text, err)
	}
	e.value = &node{shape: scalar, text: decimal(significant(number*factor, 12))}
	return e, nil
}
