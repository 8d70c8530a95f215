// Package jobs lets a stage of the assessment hand out work that depends on nothing but its inputs.
// The work is done in this process unless the context has a Runner, which may give it to any worker,
// or answer from results that it has kept.
//
// Inputs and results travel as JSON, even within one process, so that both ways behave alike.
package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"

	"github.com/portrisk/portrisk/internal/progress"
)

// A Kind is one sort of task. Common is what all tasks of a batch share, such as the terrain: it is
// stored and decoded once, and a task must not change it. Use struct{} where they share nothing.
type Kind[Common, In, Out any] struct{ name string }

// A Work does tasks of one kind that have the same common input.
type Work func(ctx context.Context, input []byte) ([]byte, error)

var kinds = map[string]func(common []byte) (Work, error){}

// Define declares a kind of task, in a package-level variable. The function must give the same result
// for the same inputs, read no file, and return soon after its context ends. It may report its progress.
func Define[Common, In, Out any](name string, do func(context.Context, Common, In) (Out, error)) Kind[Common, In, Out] {
	if kinds[name] != nil {
		panic("jobs: two kinds are named " + name)
	}
	kinds[name] = func(encoded []byte) (Work, error) {
		var common Common
		err := json.Unmarshal(encoded, &common)
		return func(ctx context.Context, input []byte) (_ []byte, err error) {
			defer func() {
				if fault := recover(); fault != nil {
					err = fmt.Errorf("a task of %s broke down: %v\n%s", name, fault, debug.Stack())
				}
			}()
			var in In
			if err := json.Unmarshal(input, &in); err != nil {
				return nil, err
			}
			out, err := do(With(ctx, nil), common, in)
			if err = cmp.Or(ctx.Err(), err); err != nil { // what an interrupted task returns is not its result
				return nil, err
			}
			return json.Marshal(out)
		}, err
	}
	return Kind[Common, In, Out]{name}
}

// Prepare decodes the common input of a kind's tasks, for a Runner.
func Prepare(kind string, common []byte) (Work, error) {
	if kinds[kind] == nil {
		return nil, fmt.Errorf("this program has no task %q", kind)
	}
	return kinds[kind](common)
}

// A Batch is a list of tasks of one kind, encoded.
type Batch struct {
	Kind   string
	Common []byte
	Inputs [][]byte
	// Progress takes the share of the batch that is done.
	Progress *progress.Task
}

// A Runner gets a batch done, and gives each result to take in the order of the inputs.
type Runner interface {
	Run(ctx context.Context, batch Batch, take func(i int, output []byte) error) error
}

type runnerKey struct{}

// With returns a context whose tasks go to a runner, or stay in this process if it is nil.
func With(ctx context.Context, runner Runner) context.Context {
	return context.WithValue(ctx, runnerKey{}, runner)
}

// Each does one task for each input, several at once, and reports their progress under a label such as
// "simulating makran". It calls take with one result at a time, in order, and stops at the first error.
func (k Kind[Common, In, Out]) Each(ctx context.Context, label string, common Common, inputs []In, take func(i int, out Out) error) error {
	if len(inputs) == 0 {
		return nil
	}
	batch := Batch{Kind: k.name, Inputs: make([][]byte, len(inputs)), Progress: progress.Start(ctx, label)}
	defer batch.Progress.Done()
	var err error
	batch.Common, err = json.Marshal(common)
	for i := 0; i < len(inputs) && err == nil; i++ {
		batch.Inputs[i], err = json.Marshal(inputs[i])
	}
	if err != nil {
		return fmt.Errorf("encoding a task of %s: %w", k.name, err)
	}
	runner, ok := ctx.Value(runnerKey{}).(Runner)
	if !ok {
		runner = inProcess{}
	}
	return runner.Run(ctx, batch, func(i int, output []byte) error {
		var out Out
		if err := json.Unmarshal(output, &out); err != nil {
			return fmt.Errorf("decoding a result of %s: %w", k.name, err)
		}
		return take(i, out)
	})
}

// Map is Each that returns all the results.
func (k Kind[Common, In, Out]) Map(ctx context.Context, label string, common Common, inputs []In) ([]Out, error) {
	outputs := make([]Out, len(inputs))
	return outputs, k.Each(ctx, label, common, inputs, func(i int, out Out) error {
		outputs[i] = out
		return nil
	})
}
