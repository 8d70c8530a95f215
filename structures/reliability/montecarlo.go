package reliability

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/portrisk/portrisk/structures"
)

const (
	// batch is the number of trials that share a random stream. A batch is the same on any thread.
	batch = 1024
	// stableFailures is the least count for a stable probability (Code 889, ch. 8).
	stableFailures = 50
)

// A Proportion is the share of the trials that failed.
type Proportion struct {
	Failures    int     `json:"failures"`
	Probability float64 `json:"probability"`
	// Beta is nil if no trial failed, or all did.
	Beta *float64 `json:"beta"`
	// Interval holds the probability with 95 % confidence (Clopper and Pearson).
	Interval [2]float64 `json:"interval_95"`
	// Stable is set from 50 failures.
	Stable bool `json:"stable"`
}

func proportion(failures, trials int) Proportion {
	k, n := float64(failures), float64(trials)
	p := Proportion{Failures: failures, Probability: k / n, Interval: [2]float64{0, 1}, Stable: failures >= stableFailures}
	if failures > 0 {
		p.Interval[0] = distuv.Beta{Alpha: k, Beta: n - k + 1}.Quantile(0.025)
	}
	if failures < trials {
		p.Interval[1] = distuv.Beta{Alpha: k + 1, Beta: n - k}.Quantile(0.975)
	}
	if failures > 0 && failures < trials {
		p.Beta = new(betaOf(p.Probability))
	}
	return p
}

// shown returns the probability that the trials show. It runs from the lower end of their interval, where a
// few failures may be chance, to their share at a stable count. It rises with every failure, and hangs on
// nothing else, so that the greater of it and the first-order value never falls as a structure weakens.
func (p Proportion) shown() float64 {
	doubt := max(0, 1-float64(p.Failures)/stableFailures)
	return p.Probability - doubt*(p.Probability-p.Interval[0])
}

// simulate counts the failures in each mode, and last those of the system.
func simulate(ctx context.Context, states structures.LimitStates, j *joint, trials int, seed uint64) ([]int, error) {
	batches := (trials + batch - 1) / batch
	counts := make([][]int, min(batches, runtime.GOMAXPROCS(0)))
	var next atomic.Int64
	var group errgroup.Group
	for thread := range counts {
		counts[thread] = make([]int, len(states.Modes)+1)
		group.Go(func() (err error) {
			defer func() { // the caller cannot recover what happens on this thread
				if fault := recover(); fault != nil {
					err = fmt.Errorf("a trial broke down: %v", fault)
				}
			}()
			for b := int(next.Add(1) - 1); b < batches && ctx.Err() == nil; b = int(next.Add(1) - 1) {
				for mode, count := range try(states, j, stream(seed, b), min(batch, trials-b*batch)) {
					counts[thread][mode] += count
				}
			}
			return ctx.Err()
		})
	}
	err := group.Wait()
	for _, more := range counts[1:] {
		for mode, count := range more {
			counts[0][mode] += count
		}
	}
	return counts[0], err
}

// stream returns a batch's random numbers.
func stream(seed uint64, batch int) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(batch))
	return rand.New(rand.NewChaCha8(key))
}

func try(states structures.LimitStates, j *joint, random *rand.Rand, trials int) []int {
	modes := len(states.Modes)
	u, x := make([]float64, len(j.variables)), make([]float64, len(j.variables))
	resistance, load, failures := make([]float64, modes), make([]float64, modes), make([]int, modes+1)
	for range trials {
		for i := range u {
			u[i] = random.NormFloat64()
		}
		j.values(u, x)
		states.Evaluate(x, resistance, load)
		system := 0
		for mode := range modes {
			if !(resistance[mode] >= load[mode]) { // a result that is no number fails, too
				failures[mode]++
				system = 1
			}
		}
		failures[modes] += system
	}
	return failures
}
