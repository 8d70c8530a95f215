package read

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/portrisk/portrisk/internal/gdal"
	"github.com/portrisk/portrisk/internal/valid"
)

// A Path is a file that a document names.
type Path struct {
	Name     string // as written, relative to the document
	Resolved string // to open

	folder string // if set, the file may lead to none outside it
}

// MarshalJSON writes the path as the user did.
func (p Path) MarshalJSON() ([]byte, error) { return json.Marshal(p.Name) }

// UnmarshalJSON undoes MarshalJSON. The path that it gives has a name only, and cannot be opened.
func (p *Path) UnmarshalJSON(encoded []byte) error { return json.Unmarshal(encoded, &p.Name) }

// String returns the path as messages show it.
func (p Path) String() string {
	if p.folder != "" || p.Resolved == "" {
		return p.Name
	}
	return p.Resolved
}

func (p Path) extension() string { return strings.ToLower(filepath.Ext(p.Resolved)) }

// absolute returns a path that GDAL cannot take for an option or a connection string.
func (p Path) absolute() string {
	if path, err := filepath.Abs(p.Resolved); err == nil {
		return path
	}
	return p.Resolved
}

func (p Path) problemf(line int, format string, args ...any) error {
	return valid.Problems{{File: p.String(), Line: line, Message: fmt.Sprintf(format, args...)}}
}

// keyProblemf is a problem with a key beside the file's name, which the document then places.
func keyProblemf(key, format string, args ...any) error {
	return valid.Problems{{Key: key, Message: fmt.Sprintf(format, args...)}}
}

// size requires an ordinary file with something in it.
func (p Path) size() (int64, error) {
	info, err := os.Stat(p.Resolved)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return 0, keyProblemf("file", "%s does not exist%s; paths are relative to the file that names them", p, p.suggestion())
	case err != nil:
		return 0, keyProblemf("file", "%s cannot be read (%v); check the path", p, errors.Unwrap(err))
	case !info.Mode().IsRegular():
		return 0, keyProblemf("file", "%s is not an ordinary file; name a file, not a folder", p)
	case info.Size() == 0:
		return 0, p.problemf(0, "is empty; copy or save it again")
	}
	return info.Size(), nil
}

func (p Path) suggestion() string {
	if p.Resolved == "" {
		return ""
	}
	entries, _ := os.ReadDir(filepath.Dir(p.Resolved)) // no folder, no suggestion
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return valid.Suggest(filepath.Base(p.Resolved), names)
}

// run runs a GDAL program on the file, and blames the file if the program fails.
func (p Path) run(ctx context.Context, command gdal.Command, remedy string) ([]byte, error) {
	command.Folder = p.folder
	out, err := command.Run(ctx)
	if failure, ok := errors.AsType[gdal.Failure](err); ok {
		return nil, p.problemf(0, "cannot be read (%s); %s", strings.ReplaceAll(failure.Message, p.absolute(), p.Name), remedy)
	}
	return out, err
}

// A RasterFile names a grid and says what the file itself does not.
type RasterFile struct {
	File Path   `json:"file" required:"true"`
	CRS  string `json:"crs,omitempty"`
	// Variable chooses among the grids of a NetCDF file, and Band among those of any other.
	Variable string `json:"variable,omitempty"`
	Band     int    `json:"band,omitempty"`
	// NoData is the stored number that marks a missing cell, beside any that the file declares, or "none".
	NoData string `json:"no_data,omitempty"`
	// FlatSea says that a stored 0 is sea of unknown depth, which a mosaic takes from the files under this one.
	FlatSea bool `json:"flat_sea,omitempty"`

	// A stored number times Scale, plus Offset, is a length in Unit, positive "up" or "down".
	// DatumOffset is then added: it is the height of the file's zero above the study's.
	Scale       *float64 `json:"scale,omitempty"`
	Offset      *float64 `json:"offset,omitempty"`
	Unit        string   `json:"unit,omitempty"`
	Positive    string   `json:"positive,omitempty"`
	DatumOffset float64  `json:"datum_offset_m,omitempty"`

	// Cell and MaxGap grid scattered soundings: cells further than MaxGap from any have no data.
	Cell   float64 `json:"cell_m,omitempty"`
	MaxGap float64 `json:"max_gap_m,omitempty"`
	// Decimal is the decimal mark of soundings: "point" or "comma".
	Decimal string `json:"decimal,omitempty"`
}

// A VectorFile names a table or a layer of features and says what the file itself does not.
type VectorFile struct {
	File Path   `json:"file" required:"true"`
	CRS  string `json:"crs,omitempty"`
	// Layer is the layer of a GIS file or a drawing, or the sheet of a workbook.
	Layer string `json:"layer,omitempty"`
	// Columns maps our column names to the file's.
	Columns map[string]string `json:"columns,omitempty"`
	// Defaults fills a column, by our name, where a row has no value.
	Defaults map[string]string `json:"defaults,omitempty"`
	// Values replaces the file's words in a column, by our name.
	Values map[string]map[string]string `json:"values,omitempty"`

	Encoding string `json:"encoding,omitempty"`
	Decimal  string `json:"decimal,omitempty"` // "point" or "comma"
	SwapXY   bool   `json:"swap_xy,omitempty"`
}

// A Field is a quantity given as one number or as a raster.
type Field struct {
	RasterFile
	Value *float64 `json:"-"`
}

// Shorthand lets a document give the field as a number.
func (f *Field) Shorthand() any { return &f.Value }

// MarshalJSON writes the field as the user did.
func (f Field) MarshalJSON() ([]byte, error) {
	if f.Value != nil {
		return json.Marshal(*f.Value)
	}
	return json.Marshal(f.RasterFile)
}

// UnmarshalJSON undoes MarshalJSON.
func (f *Field) UnmarshalJSON(encoded []byte) error {
	if strings.HasPrefix(string(encoded), "{") {
		return json.Unmarshal(encoded, &f.RasterFile)
	}
	return json.Unmarshal(encoded, &f.Value)
}
