package export

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/portrisk/portrisk/internal/valid"
)

// workbook has a sheet for the assets, the checks, each layer of points, and the run itself.
func (j job) workbook(ctx context.Context, w io.Writer) error {
	book := excelize.NewFile(excelize.Options{TmpDir: j.scratch})
	defer book.Close()
	if err := book.SetSheetName(book.GetSheetName(0), assetLayer); err != nil {
		return err
	}
	for _, name := range tableNames(j.run) {
		t, err := j.table(ctx, name)
		if err != nil {
			return err
		}
		shaped := slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Geometry != nil && row.Geometry.Dimensions() > 0 })
		if name != assetLayer && name != checkLayer && (shaped || len(t.Rows) == 0) {
			continue
		} else if name != checkLayer {
			t.addPositions()
		}
		if err := t.writeSheet(book); err != nil {
			return err
		}
	}
	if err := j.about().writeSheet(book); err != nil {
		return err
	}
	return book.Write(w)
}

// writeSheet stores text as text, so that "=1+1" is never a formula.
func (t *Table) writeSheet(book *excelize.File) error {
	if len(t.Rows) >= excelize.TotalRows {
		return valid.Problems{{Message: "the " + t.Name + " have more rows than a sheet can hold; export a .gpkg or .csv file"}}
	}
	name := t.Name[:min(len(t.Name), excelize.MaxSheetNameLength)]
	bold, styleErr := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	_, sheetErr := book.NewSheet(name)
	sheet, err := book.NewStreamWriter(name)
	if err := cmp.Or(styleErr, sheetErr, err); err != nil {
		return err
	}
	cells := make([]any, len(t.Columns))
	for k, column := range t.Columns {
		cells[k] = column
		err = cmp.Or(err, sheet.SetColWidth(k+1, k+1, t.width(column)))
	}
	err = cmp.Or(err,
		sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		sheet.SetRow("A1", cells, excelize.RowOpts{StyleID: bold}))
	for n, row := range t.Rows {
		for k, column := range t.Columns {
			cells[k] = row.Values[column]
		}
		first, _ := excelize.CoordinatesToCellName(1, n+2) // within the limit checked above
		err = cmp.Or(err, sheet.SetRow(first, cells))
	}
	return cmp.Or(err, sheet.Flush())
}

// width fits a column to its header and its first rows, in characters.
func (t *Table) width(column string) float64 {
	longest := max(len(column), 10)
	for _, row := range t.Rows[:min(len(t.Rows), 200)] {
		text, _ := row.Values[column].(string)
		longest = max(longest, len([]rune(text)))
	}
	return float64(min(longest, 60) + 2)
}
