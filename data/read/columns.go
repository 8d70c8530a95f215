package read

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/portrisk/portrisk/internal/valid"
)

// A binding joins one of our columns to one of the file's.
type binding struct {
	Column
	index  int // -1 if the file has none
	factor float64
	shown  mark
}

// validate checks the keys that go with the file's name.
func (t *tableReader) validate() error {
	var problems valid.Problems
	_, err := t.file.File.size()
	problems.Nest("", err)
	problems.Nest("", validateDecimal(t.file.Decimal))
	if t.file.Encoding != "" && codePage(t.file.Encoding) == nil {
		problems.Addf("encoding", "is %q; name one such as utf-8, windows-1256 or windows-1252", t.file.Encoding)
	}
	var names []string
	for _, c := range t.columns {
		names = append(names, c.Name)
	}
	known := func(key string, given, names []string) {
		for _, name := range given {
			if !slices.Contains(names, name) {
				problems.Addf(valid.Key(key, name), "is not a column that is read here%s", cmp.Or(valid.Suggest(name, names), "; they are "+strings.Join(names, ", ")))
			}
		}
	}
	known("columns", slices.Sorted(maps.Keys(t.file.Columns)), slices.Concat(names, []string{"lon", "lat", "x", "y", "wkt"}))
	known("defaults", slices.Sorted(maps.Keys(t.file.Defaults)), names)
	known("values", slices.Sorted(maps.Keys(t.file.Values)), names)
	return problems.Err()
}

// candidates returns the headers that match a column best: by the user's choice, or else by our name,
// our name in another unit, or a synonym.
func (t *tableReader) candidates(headers []header, c Column) []int {
	ours := parseHeader(c.Name)
	var others []string
	for _, synonym := range slices.Concat(c.Synonyms, synonyms[ours.stem]) {
		others = append(others, Fold(synonym))
	}
	tests := []func(header) bool{
		func(h header) bool { return h.whole == ours.whole },
		func(h header) bool { return h.stem == ours.stem || h.whole == ours.stem },
		func(h header) bool { return slices.Equal(t.cutFrom(h), []string{c.Name}) },
		func(h header) bool { return h.is(others) },
	}
	if chosen, ok := t.file.Columns[c.Name]; ok {
		folded := Fold(chosen)
		tests = []func(header) bool{
			func(h header) bool { return h.text == tidy(chosen) },
			func(h header) bool { return h.is([]string{folded}) },
		}
	}
	for rank, test := range tests {
		var found []int
		for k, h := range headers {
			if test(h) && (len(tests) == 2 || !t.claimed(h, rank)) {
				found = append(found, k)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// cutFrom returns the columns that a header may be, as a Shapefile cuts names at ten characters.
func (t *tableReader) cutFrom(h header) (names []string) {
	for _, c := range t.columns {
		if len(h.text) == 10 && strings.HasPrefix(c.Name, strings.ToLower(h.text)) && !slices.Contains(names, c.Name) {
			names = append(names, c.Name)
		}
	}
	return names
}

// claimed reports whether the user gave a header to a column, or, for a loose match, whether it is another's exact name.
func (t *tableReader) claimed(h header, rank int) bool {
	if rank == 0 {
		return false
	}
	for _, chosen := range t.file.Columns {
		if Fold(chosen) == h.whole {
			return true
		}
	}
	return slices.ContainsFunc(t.columns, func(c Column) bool { return strings.ReplaceAll(c.Name, "_", "") == h.whole })
}

func (t *tableReader) headerList() string {
	var names []string
	for _, h := range t.headers[:min(len(t.headers), 40)] {
		if h.text != "" {
			names = append(names, fmt.Sprintf("%.40q", h.text))
		}
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}

// bind finds each column in the file, and the decimal mark that it shows.
func (t *tableReader) bind(table *Table) {
	used := map[int]bool{}
	for _, c := range t.columns {
		b, found := binding{Column: c, index: -1, factor: 1}, t.candidates(t.headers, c)
		chosen, mapped := t.file.Columns[c.Name]
		switch {
		case len(found) > 1:
			t.problemf(t.headerLine, "both %q and %q could be the column %s; rename one, or choose with columns: { %[3]s: … }", t.headers[found[0]].text, t.headers[found[1]].text, c.Name)
		case len(found) == 1:
			b.index, used[found[0]], table.Used[c.Name] = found[0], true, t.headers[found[0]].text
		case mapped:
			t.problems.Addf(valid.Key("columns", c.Name), "%s has no column %q; it has %s", t.name, chosen, t.headerList())
		case c.Required && t.file.Defaults[c.Name] == "":
			t.problemf(t.headerLine, "has no column %s; add it, or name the file's own with columns: { %[1]s: … }. Its columns are %s", c.Name, t.headerList())
		}
		if b.index >= 0 && (c.Type == Number || c.Type == Integer) {
			var err error
			if b.factor, err = t.headers[b.index].factorTo(c.Name); err != nil {
				t.problemf(t.headerLine, "%v", err)
			}
			b.shown = t.marksIn(b.index)
		}
		t.bindings = append(t.bindings, b)
	}
	if t.placed && !t.layer {
		t.bindPosition(table, used)
	}
	for k, h := range t.headers {
		if !used[k] && h.text != "" {
			table.Ignored = append(table.Ignored, h.text)
			t.warnOfMisspelling(h, table)
		}
	}
}

func (t *tableReader) warnOfMisspelling(h header, table *Table) {
	if names := t.cutFrom(h); len(names) > 1 {
		t.warnings = append(t.warnings, fmt.Sprintf("%s: the column %q is ignored, as it could be %s; say which of the file's columns is which under columns",
			t.file.File.Name, h.text, strings.Join(names, " or ")))
	}
	for _, c := range t.columns {
		if _, found := table.Used[c.Name]; !found && len(c.Name) > 4 && levenshtein.ComputeDistance(h.whole, strings.ReplaceAll(c.Name, "_", "")) <= 1+len(c.Name)/8 {
			t.warnings = append(t.warnings, fmt.Sprintf("%s: the column %q is ignored; if it is %s, rename it", t.file.File.Name, h.text, c.Name))
		}
	}
}

// marksIn returns the decimal marks that a column shows, and adds them to the table's.
func (t *tableReader) marksIn(index int) (shown mark) {
	for _, r := range t.records {
		if text, ok := r.cell(index).(string); ok {
			shown |= evidence(strings.TrimSpace(text))
		}
	}
	t.shown |= shown
	return shown
}

// number reads a cell by the user's decimal mark, or else its column's, or else the table's.
func (t *tableReader) number(cell any, shown mark) (float64, error) {
	switch v := cell.(type) {
	case float64:
		return v, nil
	case string:
		return parseNumber(v, cmp.Or(marks[t.file.Decimal], shown, t.shown), t.semicolons)
	}
	return 0, errNotNumber
}

func (t *tableReader) values(r record) map[string]any {
	values := map[string]any{}
	for _, b := range t.bindings {
		cell := r.cell(b.index)
		if text, ok := cell.(string); ok {
			cell = tidy(text)
		}
		if len(t.file.Values[b.Name]) > 0 && cell != nil {
			for from, to := range t.file.Values[b.Name] {
				if tidy(from) == cellText(cell) {
					cell, b.factor = to, 1
					break
				}
			}
		}
		if b.empty(cell) {
			cell, b.factor = t.file.Defaults[b.Name], 1
		}
		if b.empty(cell) {
			if b.Required {
				t.problemf(r.line, "%s is empty; give it a value", b.Name)
			}
			continue
		}
		value, err := t.value(b, cell)
		if err != nil {
			t.problemf(r.line, "%s is %.60q; %v", b.Name, cellText(cell), err)
		}
		values[b.Name] = value
	}
	return values
}

func (b binding) empty(cell any) bool {
	text, isText := cell.(string)
	return cell == nil || isText && (text == "" || b.Type != Text && isBlank(text))
}

var flags = map[string]bool{
	"true": true, "t": true, "yes": true, "y": true, "1": true, "بله": true, "بلی": true, "اری": true, "دارد": true,
	"false": false, "f": false, "no": false, "n": false, "0": false, "خیر": false, "نه": false,
}

func (t *tableReader) value(b binding, cell any) (any, error) {
	switch b.Type {
	case Flag:
		if flag, ok := flags[Fold(cellText(cell))]; ok {
			return flag, nil
		}
		return nil, errors.New("write yes or no")
	case Text:
		text := cellText(cell)
		if b.Choices == nil {
			return text, nil
		}
		folded := Fold(text)
		if k := slices.IndexFunc(b.Choices, func(choice string) bool { return Fold(choice) == folded }); k >= 0 {
			return b.Choices[k], nil
		}
		return nil, fmt.Errorf("use one of %s%s", strings.Join(b.Choices, ", "), valid.Suggest(text, b.Choices))
	}
	if text, typed := cell.(string); typed {
		if rest, factor, ok := withoutPercent(text, b.Name); ok {
			cell, b.factor = rest, factor
		}
	}
	v, err := t.number(cell, b.shown)
	switch v *= b.factor; {
	case err != nil:
		return nil, err
	case !finite(v):
		return nil, errNotNumber
	case b.Type == Integer && v != math.Trunc(v):
		return nil, errors.New("give a whole number")
	case b.Max > b.Min && (v < b.Min || v > b.Max):
		return nil, fmt.Errorf("give a number from %g to %g", b.Min, b.Max)
	}
	return v, nil
}

func cellText(cell any) string {
	if v, ok := cell.(float64); ok {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return fmt.Sprint(cell)
}
