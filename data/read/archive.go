package read

import (
	"archive/zip"
	"encoding/xml"
	"fmt"

	"github.com/xuri/excelize/v2"
)

// zipMembers lists an archive, and refuses one that would unpack past a limit. It hands each member to inspect, if that is not nil.
func zipMembers(file Path, limit uint64, inspect func(*zip.File) error) ([]string, error) {
	archive, err := zip.OpenReader(file.Resolved)
	if err != nil {
		return nil, file.problemf(0, "is damaged, has a password, or is not what its extension says; save it again")
	}
	defer archive.Close()
	var names []string
	var total uint64
	for _, member := range archive.File {
		if total += min(member.UncompressedSize64, limit+1); total > limit {
			return nil, file.problemf(0, "unpacks to more than the limit of %d MB; keep only what the study needs", limit>>20)
		}
		if inspect != nil {
			if err := inspect(member); err != nil {
				return nil, file.problemf(0, "%v", err)
			}
		}
		names = append(names, member.Name)
	}
	return names, nil
}

// cellCounter refuses a workbook of too many cells. The blanks before a row's last cell count, since
// they take memory once the sheet is opened.
func cellCounter() func(*zip.File) error {
	cells := 0
	return func(member *zip.File) error {
		content, err := member.Open()
		if err != nil {
			return fmt.Errorf("is damaged (%w); %s", err, workbookRemedy)
		}
		defer content.Close()
		decoder, column := xml.NewDecoder(content), 0
		for token, err := decoder.RawToken(); err == nil && cells <= maxWorkbookCells; token, err = decoder.RawToken() {
			switch element, _ := token.(xml.StartElement); element.Name.Local {
			case "row":
				cells, column = cells+1, 0
			case "c":
				next := max(column+1, columnOf(element))
				cells, column = cells+next-column, next
			}
		}
		if cells > maxWorkbookCells {
			return fmt.Errorf("has more than the limit of %d million cells, blanks included; delete the unused rows and columns, or save the sheet as CSV", maxWorkbookCells/1_000_000)
		}
		return nil
	}
}

// columnOf returns the column that a cell's element names, or less than 1.
func columnOf(cell xml.StartElement) (column int) {
	for _, attribute := range cell.Attr {
		if attribute.Name.Local == "r" {
			column, _, _ = excelize.CellNameToCoordinates(attribute.Value)
		}
	}
	return column
}
