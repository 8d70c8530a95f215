// Package read turns users' files into numbers: study files, tables, vectors and rasters.
// An error that the user can mend names the file, the place and the remedy.
package read

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/valid"
)

// A Document remembers where each key of a decoded YAML or JSON file stood.
type Document struct {
	// Paths lists the files that the document names, and those that belong with them, such as a Shapefile's .dbf.
	Paths []Path
	// Tables describes the tables that stood in for lists, by key.
	Tables   map[string]*Table
	Warnings []string

	file     Path
	places   map[string]place
	problems valid.Problems
	unsound  map[string]bool // true for a key that could not be decoded, and false for those above it
}

// A place is a line of a file, or a row of a sheet.
type place struct {
	file string
	line int
}

// Decode reads a YAML or JSON file into the struct that into points to, by its `json` tags. It returns
// an error only if the file cannot be parsed at all. Problems with single keys wait for Report.
//
// A field tagged `required:"true"` must be present. A struct with a method Shorthand() any may be
// written as the one value that the method points to. A struct with a method Variant(kind string)
// (any, error) is decoded into whatever that method returns for its "kind" key.
//
// A list of records or of pairs may be given as a table, by the keys of a VectorFile. A map of records
// may take some from the sheets of a workbook, by the key "file".
func Decode(file string, into any) (*Document, error) { return DecodeWithin("", file, into) }

// DecodeWithin is Decode for a file from someone who may not read outside a folder. A path that leads
// out of it is a problem, and the paths that it returns stay confined when they are read. The folder ""
// confines nothing.
func DecodeWithin(folder, file string, into any) (*Document, error) {
	path := Path{Name: file, Resolved: file}
	if folder != "" {
		var err error
		if path.folder, err = realPath(folder); err != nil {
			return nil, err
		}
		if path.Name = filepath.Base(file); !path.confined() {
			return nil, path.problemf(0, "lies outside the study's folder")
		}
	}
	if info, err := os.Stat(file); err == nil && info.IsDir() {
		return nil, path.problemf(0, "is a folder; name the file in it, such as %s", filepath.Join(path.Name, "study.yaml"))
	} else if err != nil {
		return nil, path.problemf(0, "is not a file%s; check the path", path.suggestion())
	}
	text, guessed, err := readText(path, "", maxDocumentBytes)
	if err != nil {
		return nil, err
	}
	root, err := parseYAML(path, text)
	if err != nil {
		return nil, err
	}
	d := &Document{file: path, places: map[string]place{"": {path.String(), 1}}, unsound: map[string]bool{}, Tables: map[string]*Table{}}
	d.Warnings = guessWarning(path, guessed)
	decoder{d}.decode("", root, reflect.ValueOf(into).Elem())
	return d, nil
}

// Sound reports whether the key and all below it were decoded without a problem.
func (d *Document) Sound(key string) bool {
	_, marked := d.unsound[key]
	return !marked
}

// Has reports whether the file gives a key.
func (d *Document) Has(key string) bool {
	_, ok := d.places[key]
	return ok
}

func (d *Document) addf(key, format string, args ...any) {
	d.add(key, valid.Problems{{Message: fmt.Sprintf(format, args...)}})
}

// add records the problems of a key.
func (d *Document) add(key string, err error) {
	var problems valid.Problems
	problems.Nest(key, err)
	for _, p := range problems {
		at := key
		if p.File == "" {
			at = p.Key
		}
		d.unsound[at] = true
		for at != "" {
			if at = parent(at); d.Sound(at) {
				d.unsound[at] = false
			}
		}
		if len(d.problems) < maxDocumentProblems {
			d.problems = append(d.problems, p)
		}
	}
}

// Report returns the problems of decoding together with those of a later validation, each with its
// line, or nil if there are none. A key that could not be decoded is reported once.
func (d *Document) Report(validation error) error {
	var later valid.Problems
	later.Nest("", validation)
	all := slices.Clone(d.problems)
	for _, p := range later {
		if p.File != "" || !d.failed(p.Key) {
			all = append(all, p)
		}
	}
	for k, p := range all {
		if p.File == "" {
			at := d.place(p.Key)
			all[k].File, all[k].Line = at.file, at.line
		}
	}
	order := map[string]int{d.places[""].file: 0}
	for _, p := range all {
		if _, seen := order[p.File]; !seen {
			order[p.File] = len(order)
		}
	}
	slices.SortStableFunc(all, func(a, b valid.Problem) int { return cmp.Or(order[a.File]-order[b.File], a.Line-b.Line) })
	all = slices.Compact(all)
	return all.Err()
}

// failed reports whether the key, or one above it, could not be decoded.
func (d *Document) failed(key string) bool {
	for key != "" && !d.unsound[key] {
		key = parent(key)
	}
	return d.unsound[key]
}

// place returns the place of a key, or of the nearest key above it that the file has.
func (d *Document) place(key string) place {
	for key != "" && !d.Has(key) {
		key = parent(key)
	}
	return d.places[key]
}

func parent(key string) string { return key[:max(0, strings.LastIndex(key, "."))] }
