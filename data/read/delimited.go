package read

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
)

// titleRows is how far down a sheet its header may stand.
const titleRows = 50

// parseDelimited reads text by the delimiter under which a row has most of the wanted headers.
func (t *tableReader) parseDelimited(text string) (*sheet, error) {
	file := t.file.File
	delimiters, best, delimiter := ",;\t|،؛ ", -1, ','
	start := text[:min(len(text), 1<<16)]
	for _, d := range delimiters {
		records, _ := splitRecords(start, d, true, titleRows) // the whole is parsed below, with its errors
		if _, score := t.findHeader(records); score > best {
			best, delimiter = score, d
		}
	}
	lines := strings.Count(text, "\n")
	if lines > 2*maxRows || strings.Count(text, string(delimiter)) > maxTableCells {
		return nil, tooLarge(file)
	}
	records, err := splitRecords(text, delimiter, false, lines+1)
	if errors.Is(err, csv.ErrBareQuote) { // as in 25°17'30"
		records, err = splitRecords(text, delimiter, true, lines+1)
	}
	if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, file.problemf(syntax.StartLine, `has a quotation mark that is not closed; close it, and write "" for one inside quotes`)
	} else if err != nil {
		return nil, err
	}
	s, err := t.underHeader(file.String(), records)
	if err != nil {
		return nil, err
	}
	s.semicolons = delimiter == ';'
	for _, r := range s.records {
		if len(r.cells) > len(s.headers) && !blankCells(r.cells[len(s.headers):]) {
			return nil, file.problemf(r.line, "has %d cells under %d headers; put quotation marks around a cell that holds %q", len(r.cells), len(s.headers), delimiter)
		}
	}
	return s, nil
}

func tooLarge(file Path) error {
	return file.problemf(0, "passes the limit of %d rows, %d columns or %d million cells; keep only what the study needs", maxRows, maxColumns, maxTableCells/1_000_000)
}

func splitRecords(text string, delimiter rune, lazy bool, limit int) ([]record, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = delimiter, -1, lazy, delimiter != '\t'
	var records []record
	for len(records) < limit {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return records, err
		}
		r := record{cells: make([]any, len(fields))}
		r.line, _ = reader.FieldPos(0)
		for k, field := range fields {
			if lazy && strings.Contains(field, "\n") { // a stray quotation mark has swallowed the next rows
				return records, &csv.ParseError{StartLine: r.line, Err: csv.ErrQuote}
			}
			r.cells[k] = field
		}
		records = append(records, r)
	}
	return records, nil
}

func blankCells(cells []any) bool {
	return !slices.ContainsFunc(cells, func(cell any) bool { return cell != nil && tidy(cellText(cell)) != "" })
}

func (r record) headers() []header {
	headers := make([]header, min(len(r.cells), maxColumns))
	for k := range headers {
		if r.cells[k] != nil {
			headers[k] = parseHeader(cellText(r.cells[k]))
		}
	}
	return headers
}

// findHeader returns the first of the rows that name most of the wanted columns, or else the first of the widest.
func (t *tableReader) findHeader(records []record) (index, score int) {
	positions := slices.Concat(longitudeNames, latitudeNames, eastingNames, northingNames, geometryNames)
	for _, chosen := range t.file.Columns {
		positions = append(positions, Fold(chosen))
	}
	for k, r := range records[:min(len(records), titleRows)] {
		headers, points := r.headers(), 0
		for _, c := range t.columns {
			points += maxColumns * min(1, len(t.candidates(headers, c)))
		}
		for _, h := range headers {
			if h.is(positions) && t.placed {
				points += maxColumns
			}
		}
		if points == 0 {
			points = len(slices.DeleteFunc(headers, func(h header) bool { return h.text == "" }))
		}
		if points > score {
			index, score = k, points
		}
	}
	return index, score
}

// underHeader makes a sheet of the rows below the header, without blank rows, comments and repeats of the header.
func (t *tableReader) underHeader(name string, records []record) (*sheet, error) {
	s := &sheet{name: name}
	if len(records) == 0 {
		return s, nil
	}
	index, _ := t.findHeader(records)
	top := records[index]
	s.headers, s.headerLine = top.headers(), top.line
	for _, r := range records[index+1:] {
		first, _ := r.cell(0).(string)
		if blankCells(r.cells) || strings.HasPrefix(first, "#") && blankCells(r.cells[1:]) || slices.Equal(r.cells, top.cells) {
			continue
		}
		if s.records != nil || !s.takeUnits(r) {
			s.records = append(s.records, r)
		}
	}
	if len(s.records) > maxRows || len(top.cells) > maxColumns {
		return nil, tooLarge(t.file.File)
	}
	return s, nil
}

// takeUnits adds a row of nothing but units to the headers above it.
func (s *sheet) takeUnits(r record) bool {
	headers := r.headers()
	if !isUnits(headers) {
		return false
	}
	for k, h := range headers[:min(len(headers), len(s.headers))] {
		s.headers[k].unit = cmp.Or(h.whole, s.headers[k].unit)
		s.headers[k].whole = s.headers[k].stem + s.headers[k].unit
	}
	return true
}

// isUnits reports whether a row holds units or currencies, and nothing else.
func isUnits(cells []header) bool {
	found := false
	for _, h := range cells {
		_, known := units[h.whole]
		if known = known || bareCurrency.MatchString(h.whole) || strings.HasPrefix(h.whole, "blow"); !known && h.whole != "" {
			return false
		}
		found = found || known
	}
	return found
}
