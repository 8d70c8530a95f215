package read

import "encoding/json"

// A Path is a file that a document names.
type Path struct {
	Name     string // as written, relative to the document
	Resolved string // to open
}

// MarshalJSON writes the path as the user did.
func (p Path) MarshalJSON() ([]byte, error) { return json.Marshal(p.Name) }

// A RasterFile names a grid and says what the file itself does not.
type RasterFile struct {
	File Path   `json:"file" required:"true"`
	CRS  string `json:"crs,omitempty"`
}

// A VectorFile names a table or a layer of features and says what the file itself does not.
type VectorFile struct {
	File  Path   `json:"file" required:"true"`
	CRS   string `json:"crs,omitempty"`
	Layer string `json:"layer,omitempty"`
	// Columns maps our column names to the file's.
	Columns map[string]string `json:"columns,omitempty"`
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
