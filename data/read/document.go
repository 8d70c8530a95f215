// Package read turns users' files into numbers: study files, tables, vectors and rasters.
// An error that the user can mend names the file, the place and the remedy.
package read

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/parser"

	"github.com/portrisk/portrisk/internal/valid"
)

// A Document remembers where each key of a decoded YAML or JSON file stood.
type Document struct {
	// Paths lists the files that the document names.
	Paths []Path

	file     string
	lines    map[string]int
	problems valid.Problems
}

// Decode reads a YAML or JSON file into the struct that into points to, by its `json` tags. It returns
// an error only if the file cannot be parsed at all. Problems with single keys wait for Report.
//
// A field tagged `required:"true"` must be present. A struct with a method Shorthand() any may be
// written as the one value that the method points to. A struct with a method Variant(kind string)
// (any, error) is decoded into whatever that method returns for its "kind" key.
func Decode(file string, into any) (*Document, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, valid.Problems{{File: file, Message: fmt.Sprintf("cannot be read (%v); check the path", errors.Unwrap(err))}}
	}
	parsed, err := parser.ParseBytes(text, 0)
	if err != nil {
		problem := valid.Problem{File: file, Message: err.Error()}
		if syntax, ok := errors.AsType[yaml.Error](err); ok {
			problem.Line, problem.Message = syntax.GetToken().Position.Line, syntax.GetMessage()
		}
		problem.Message += "; mend the YAML here or just above"
		return nil, valid.Problems{problem}
	}
	if len(parsed.Docs) != 1 || parsed.Docs[0].Body == nil {
		return nil, valid.Problems{{File: file, Message: "must hold one YAML document of keys and values"}}
	}
	d := &Document{file: file, lines: map[string]int{"": 1}}
	newDecoder(d, parsed.Docs[0].Body).decode("", parsed.Docs[0].Body, reflect.ValueOf(into).Elem())
	return d, nil
}

// Sound reports whether the key and all below it were decoded without a problem.
func (d *Document) Sound(key string) bool {
	return !slices.ContainsFunc(d.problems, func(p valid.Problem) bool { return within(p.Key, key) })
}

// Report returns the problems of decoding together with those of a later validation, each with its
// line, or nil if there are none. A key that could not be decoded is reported once.
func (d *Document) Report(validation error) error {
	var later valid.Problems
	later.Nest("", validation)
	all := slices.Clone(d.problems)
	for _, p := range later {
		if p.File != "" || !slices.ContainsFunc(d.problems, func(q valid.Problem) bool { return within(p.Key, q.Key) }) {
			all = append(all, p)
		}
	}
	var here, elsewhere valid.Problems
	for _, p := range all {
		if p.File != "" {
			elsewhere = append(elsewhere, p)
			continue
		}
		p.File, p.Line = d.file, d.line(p.Key)
		here = append(here, p)
	}
	slices.SortStableFunc(here, func(a, b valid.Problem) int { return a.Line - b.Line })
	here = append(here, elsewhere...)
	return here.Err()
}

// line returns the line of a key, or of the nearest key above it that the file has.
func (d *Document) line(key string) int {
	for {
		if line, ok := d.lines[key]; ok {
			return line
		}
		key = key[:max(0, strings.LastIndex(key, "."))]
	}
}

func within(key, parent string) bool {
	return parent == "" || key == parent || strings.HasPrefix(key, parent+".")
}

// Has reports whether the file gives a key.
func (d *Document) Has(key string) bool {
	_, ok := d.lines[key]
	return ok
}

// Keys lists the names directly under a key.
func (d *Document) Keys(parent string) (names []string) {
	for key := range d.lines {
		if name, ok := strings.CutPrefix(key, parent+"."); ok && !strings.Contains(name, ".") {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
