package verdict

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/progress"
	"github.com/portrisk/portrisk/structures"
)

// stability stands in for all of a structure's checks where none can be made.
var stability = structures.Check{Name: "stability", Scenario: structures.Static, Clause: "Code 889"}

// A Case is all that a structure's outcome depends on.
type Case struct {
	Section  study.Section       `json:"section"`
	Exposure structures.Exposure `json:"exposure"`
}

// An Outcome is a solved case.
type Outcome struct {
	Checks []structures.Check `json:"checks"`
	// Details holds the workings by the names that they have in an asset.
	Details map[string]json.RawMessage `json:"details,omitempty"`
	// Fault says what went wrong in the calculation, if anything did.
	Fault string `json:"fault,omitempty"`
}

// SolveAll returns an outcome for each case, and solves cases that are alike only once.
func SolveAll(ctx context.Context, task string, cases []Case) ([]Outcome, error) {
	var distinct []Case
	places, seen := make([]int, len(cases)), map[[sha256.Size]byte]int{}
	for i, c := range cases {
		digest, err := c.digest()
		place, known := seen[digest]
		if !known || err != nil {
			place, distinct = len(distinct), append(distinct, c)
			seen[digest] = place
		}
		places[i] = place
	}
	solved, err := solveEach(ctx, task, distinct)
	if err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, len(cases))
	for i, place := range places {
		outcomes[i] = solved[place]
	}
	return outcomes, nil
}

func solveEach(ctx context.Context, task string, cases []Case) ([]Outcome, error) {
	bar := progress.Start(ctx, task)
	defer bar.Done()
	var done atomic.Int64
	outcomes := make([]Outcome, len(cases))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, c := range cases {
		group.Go(func() error {
			if ctx.Err() == nil {
				outcomes[i] = c.Solve()
				bar.Set(float64(done.Add(1)) / float64(len(cases)))
			}
			return ctx.Err()
		})
	}
	return outcomes, group.Wait()
}

// digest identifies the case. Motions are long, so they are hashed as they are, not as text.
func (c Case) digest() (digest [sha256.Size]byte, err error) {
	hash := sha256.New()
	c.Exposure.Earthquakes = slices.Clone(c.Exposure.Earthquakes)
	for i := range c.Exposure.Earthquakes {
		e := &c.Exposure.Earthquakes[i]
		e.Motions = slices.Clone(e.Motions)
		for j, motion := range e.Motions {
			if err := binary.Write(hash, binary.LittleEndian, motion.Acceleration); err != nil {
				return digest, err
			}
			e.Motions[j].Acceleration = []float64{float64(len(motion.Acceleration))}
		}
	}
	if err := json.NewEncoder(hash).Encode(c); err != nil {
		return digest, err
	}
	return [sha256.Size]byte(hash.Sum(nil)), nil
}

// Solve checks the structure. If its calculation breaks down, the structure is not assessed.
func (c Case) Solve() Outcome {
	o := Outcome{Details: map[string]json.RawMessage{}}
	o.attempt(stability, func() {
		assessment := c.Section.Assess(c.Exposure)
		o.Checks = assessment.Checks
		o.keep("structure", assessment.Details)
		o.keep("damage", assessment.Damage)
	})
	return o
}

// attempt runs one part of the work. If that panics, it leaves a check not assessed.
func (o *Outcome) attempt(check structures.Check, work func()) {
	defer func() {
		if fault := recover(); fault != nil {
			o.Fault = fmt.Sprint(fault)
			o.Checks = append(o.Checks, check.Unassessed(fmt.Sprintf("the calculation broke down (%v); check the section's values", fault)))
		}
	}()
	work()
}

// keep adds workings. It panics on a number that is not finite, which casts doubt on the checks too.
func (o *Outcome) keep(name string, workings any) {
	encoded, err := json.Marshal(workings)
	if err != nil {
		panic(fmt.Errorf("its %s has a number that is not finite: %w", name, err))
	}
	if string(encoded) != "null" {
		o.Details[name] = encoded
	}
}
