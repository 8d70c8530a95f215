// Package calc runs one method on one input file, with no database. Each method has a file here that
// registers it, and an input to start from in examples/.
package calc

import (
	"context"
	"embed"
	"maps"
	"slices"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/internal/valid"
)

//go:embed examples
var examples embed.FS

// A Method is one calculation.
type Method struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// Run reads an input file and returns the result, which encodes as JSON.
	Run func(ctx context.Context, file string) (any, error) `json:"-"`
}

var methods = map[string]Method{}

// register adds a method whose file decodes into In. An In with a method Validate() error is validated first.
func register[In any](name, summary string, run func(context.Context, *In) (any, error)) {
	methods[name] = Method{name, summary, func(ctx context.Context, file string) (any, error) {
		in := new(In)
		doc, err := read.Decode(file, in)
		if err != nil {
			return nil, err
		}
		if v, ok := any(in).(interface{ Validate() error }); ok {
			err = v.Validate()
		}
		if err := doc.Report(err); err != nil {
			return nil, err
		}
		out, err := run(ctx, in)
		if valid.IsBadInput(err) {
			err = doc.Report(err)
		}
		return out, err
	}}
}

// Methods returns all methods, by name.
func Methods() []Method {
	var all []Method
	for _, name := range slices.Sorted(maps.Keys(methods)) {
		all = append(all, methods[name])
	}
	return all
}

// Find returns the method of a name.
func Find(name string) (Method, error) {
	var problems valid.Problems
	problems.OneOf("the method", name, slices.Sorted(maps.Keys(methods))...)
	return methods[name], problems.Err()
}

// Example returns an input file for the method.
func (m Method) Example() ([]byte, error) { return examples.ReadFile("examples/" + m.Name + ".yaml") }
