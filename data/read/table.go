package read

import (
	"context"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/internal/valid"
)

// A ColumnType is the kind of value that a column holds.
type ColumnType int

// The types of column, and the Go types of their values.
const (
	Text    ColumnType = iota // string
	Number                    // float64
	Integer                   // float64 with no fraction
	Flag                      // bool
)

// A Column is one that a reader wants from a table. A name that ends in a unit, such as depth_m, also
// matches a header in another unit, such as "Depth (ft)", whose values are converted.
type Column struct {
	Name     string
	Type     ColumnType
	Required bool // in every row
	Synonyms []string
	// Choices, if there are any, are the only values of a Text column.
	Choices []string
	// Min and Max limit a number, if Max is the greater.
	Min, Max float64
}

// A Table is the rows of a file, and how its columns were understood.
type Table struct {
	File string `json:"file"`
	CRS  string `json:"crs,omitempty"`
	Rows []Row  `json:"-"`
	// Used maps our column names to the file's, and Ignored lists the file's other columns.
	Used     map[string]string `json:"columns_used"`
	Ignored  []string          `json:"columns_ignored"`
	Warnings []string          `json:"-"`
}

// A Row is one line of a table or one feature of a layer.
type Row struct {
	// Line is the line of a text file, the row of a sheet, or else the feature's number from 1.
	Line     int
	Geometry orb.Geometry // in longitude and latitude; nil from Rows
	// Values is keyed by our column names. An empty cell is absent.
	Values map[string]any
}

// Number returns the value of a Number or Integer column, and whether the row has one.
func (r Row) Number(column string) (float64, bool) {
	v, ok := r.Values[column].(float64)
	return v, ok
}

// Text returns the value of a Text column, or "".
func (r Row) Text(column string) string {
	text, _ := r.Values[column].(string)
	return text
}

// Problem returns a problem placed at a row.
func (t *Table) Problem(row Row, format string, args ...any) valid.Problem {
	return valid.Problem{File: t.File, Line: row.Line, Message: fmt.Sprintf(format, args...)}
}

// Features reads a layer, or a table with positions. Every row has a valid geometry.
// If only some rows are at fault, it returns the others along with the error.
func Features(ctx context.Context, file VectorFile, columns []Column) (*Table, error) {
	return readTable(ctx, file, columns, true)
}

// Rows reads a table, or a layer's attributes, as Features does but without positions.
func Rows(ctx context.Context, file VectorFile, columns []Column) (*Table, error) {
	return readTable(ctx, file, columns, false)
}

// A sheet is a file's table before its columns are understood.
type sheet struct {
	name       string // the file's, with the sheet's if it has several
	headers    []header
	headerLine int
	records    []record
	layer      bool   // the format has geometries of its own
	crs        system // zero if the file names none
	semicolons bool
	warnings   []string
}

type record struct {
	line     int
	cells    []any // each a string, float64, bool or nil; there may be fewer than headers
	geometry orb.Geometry
}

func (r record) cell(k int) any {
	if k < 0 || k >= len(r.cells) {
		return nil
	}
	return r.cells[k]
}

// A tableReader turns a sheet into a Table, and goes on past a bad row.
type tableReader struct {
	*sheet
	file     VectorFile
	columns  []Column
	placed   bool
	bindings []binding
	position position
	shown    mark // the decimal marks that the table shows
	problems valid.Problems
	dropped  int // problems past maxProblems
}

func readTable(ctx context.Context, file VectorFile, columns []Column, placed bool) (*Table, error) {
	t := &tableReader{file: file, placed: placed}
	for _, c := range columns {
		if !slices.ContainsFunc(t.columns, func(other Column) bool { return other.Name == c.Name }) {
			t.columns = append(t.columns, c)
		}
	}
	if err := t.validate(); err != nil {
		return nil, err
	}
	var err error
	if t.sheet, err = t.open(ctx); err != nil {
		return nil, err
	}
	return t.read(ctx)
}

func (t *tableReader) open(ctx context.Context) (*sheet, error) {
	switch t.file.File.extension() {
	case ".csv", ".tsv", ".txt", ".tab", ".dat", ".xyz", "":
		text, guessed, err := readText(t.file.File, t.file.Encoding, maxTextBytes)
		if err != nil {
			return nil, err
		}
		s, err := t.parseDelimited(text)
		if err == nil {
			s.warnings = guessWarning(t.file.File, guessed)
		}
		return s, err
	case ".xlsx", ".xlsm":
		return t.openWorkbook()
	case ".geojson", ".json":
		return openGeoJSON(ctx, t.file)
	case ".xls", ".ods":
		return nil, t.file.File.problemf(0, "is a kind of workbook that is not read; save it as .xlsx or .csv")
	}
	return openLayer(ctx, t.file, t.placed)
}

func (t *tableReader) read(ctx context.Context) (*Table, error) {
	table := &Table{File: t.name, Used: map[string]string{}, Ignored: []string{}}
	if len(t.records) == 0 {
		return nil, valid.Problems{{File: t.name, Message: "has no rows; add some, or remove the file from the study"}}
	}
	if t.bind(table); len(t.problems) > 0 {
		return nil, t.problems
	}
	for _, r := range t.records {
		before := len(t.problems) + t.dropped
		row := Row{Line: r.line, Values: t.values(r)}
		if t.placed {
			row.Geometry = t.geometry(r)
		}
		if len(t.problems)+t.dropped == before {
			table.Rows = append(table.Rows, row)
		}
	}
	if t.placed {
		if err := t.place(ctx, table); err != nil {
			return nil, err
		}
	}
	if t.dropped > 0 {
		t.problems = append(t.problems, valid.Problem{File: t.name, Message: fmt.Sprintf("has %d more problems; mend those above and check again", t.dropped)})
	}
	table.Warnings = t.warnings
	return table, t.problems.Err()
}

func (t *tableReader) problemf(line int, format string, args ...any) {
	if len(t.problems) >= maxProblems {
		t.dropped++
		return
	}
	t.problems = append(t.problems, valid.Problem{File: t.name, Line: line, Message: fmt.Sprintf(format, args...)})
}
