package read

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/portrisk/portrisk/internal/valid"
)

const workbookRemedy = "save it again as .xlsx, with no password"

type workbook struct {
	*excelize.File
	path        Path
	percentages map[int]bool // by style
}

func openBook(file Path) (*workbook, error) {
	if _, err := zipMembers(file, maxWorkbookBytes, cellCounter()); err != nil {
		return nil, err
	}
	book, err := excelize.OpenFile(file.Resolved, excelize.Options{RawCellValue: true, UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes})
	if err != nil {
		return nil, file.problemf(0, "cannot be read (%v); %s", err, workbookRemedy)
	}
	return &workbook{book, file, map[int]bool{}}, nil
}

// openWorkbook reads the sheet that the user chose, or else the one that has most of the wanted columns.
func (t *tableReader) openWorkbook() (*sheet, error) {
	book, err := openBook(t.file.File)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	names := book.GetSheetList()
	chosen := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return Fold(name) != Fold(t.file.Layer) })
	if t.file.Layer == "" {
		best := -1
		for _, name := range names {
			top, err := book.records(name, titleRows)
			if err != nil {
				return nil, err
			}
			if _, score := t.findHeader(top); score > best {
				best, chosen = score, []string{name}
			} else if score == best {
				chosen = append(chosen, name)
			}
		}
	}
	if len(chosen) != 1 {
		return nil, layerProblem(t.file, "sheets", names)
	}
	records, err := book.records(chosen[0], maxRows+titleRows+1)
	if err != nil {
		return nil, err
	}
	s, err := t.underHeader(book.label(chosen[0]), records)
	if err == nil && t.file.Layer == "" && len(names) > 1 {
		s.warnings = []string{fmt.Sprintf("%s has %d sheets, and only %q was read: layer chooses the sheet", t.file.File.Name, len(names), chosen[0])}
	}
	return s, err
}

func (b *workbook) label(sheet string) string { return fmt.Sprintf("%s[%s]", b.path, sheet) }

func layerProblem(file VectorFile, what string, names []string) error {
	return keyProblemf("layer", "%s has the %s %s; name one of them as layer%s", file.File, what, strings.Join(names, ", "), valid.Suggest(file.Layer, names))
}

// records returns the first rows of a sheet that are not blank, with what was stored and not what is shown.
func (b *workbook) records(sheet string, limit int) ([]record, error) {
	rows, err := b.Rows(sheet)
	if err != nil {
		return nil, b.path.problemf(0, "cannot be read (%v); %s", err, workbookRemedy)
	}
	defer rows.Close()
	var records []record
	for line := 1; len(records) < limit && line <= excelize.TotalRows && rows.Next(); line++ {
		texts, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, b.path.problemf(line, "cannot be read (%v); %s", err, workbookRemedy)
		}
		r := record{line: line, cells: make([]any, len(texts))}
		for k, text := range texts {
			if r.cells[k], err = b.cell(sheet, k+1, line, text); err != nil {
				return nil, err
			}
		}
		if !blankCells(r.cells) {
			records = append(records, r)
		}
	}
	if err := rows.Error(); err != nil {
		return nil, b.path.problemf(0, "cannot be read (%v); %s", err, workbookRemedy)
	}
	return records, nil
}

// cell returns a stored number as a float64, since its point is a decimal point whatever the typed cells use.
// A number that is shown as a percentage is returned as shown.
func (b *workbook) cell(sheet string, column, row int, text string) (any, error) {
	v, numeric := plainNumber(text)
	if text != "" && (!numeric || !strings.Contains(text, ".") && v != 1) {
		return text, nil
	}
	name, _ := excelize.CoordinatesToCellName(column, row) // the cell has just been read
	kind, err := b.GetCellType(sheet, name)
	switch {
	case err != nil:
		return nil, b.path.problemf(row, "cannot be read (%v); %s", err, workbookRemedy)
	case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		return text, nil
	case numeric && b.isPercentage(sheet, name):
		return decimal(significant(100*v, 12)) + "%", nil
	case numeric:
		return v, nil
	}
	if formula, _ := b.GetCellFormula(sheet, name); formula != "" {
		return nil, Path{Name: b.label(sheet)}.problemf(row, "%s has a formula with no stored result; open the workbook in a spreadsheet program and save it", name)
	}
	return text, nil
}

func (b *workbook) isPercentage(sheet, cell string) bool {
	id, _ := b.GetCellStyle(sheet, cell) // 0, the plain style, on an error
	if _, known := b.percentages[id]; !known {
		style, err := b.GetStyle(id)
		b.percentages[id] = err == nil && (style.NumFmt == 9 || style.NumFmt == 10 || style.CustomNumFmt != nil && percentFormat.MatchString(*style.CustomNumFmt))
	}
	return b.percentages[id]
}

var percentFormat = regexp.MustCompile(`[0#] ?%`)
