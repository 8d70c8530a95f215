package jobs

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/portrisk/portrisk/internal/progress"
)

// inProcess does every task here, and keeps nothing.
type inProcess struct{}

func (inProcess) Run(ctx context.Context, batch Batch, take func(int, []byte) error) error {
	work, err := Prepare(batch.Kind, batch.Common)
	if err != nil {
		return err
	}
	var mutex sync.Mutex
	var total float64
	shares, waiting, next := make([]float64, len(batch.Inputs)), map[int][]byte{}, 0
	advance := func(i int, share float64) {
		mutex.Lock()
		defer mutex.Unlock()
		if share > shares[i] {
			total, shares[i] = total+share-shares[i], share
			batch.Progress.Set(total / float64(len(shares)))
		}
	}
	var taking sync.Mutex
	deliver := func(i int, output []byte) error {
		taking.Lock()
		defer taking.Unlock()
		for waiting[i] = output; waiting[next] != nil; next++ {
			output := waiting[next]
			delete(waiting, next)
			if err := take(next, output); err != nil {
				return err
			}
		}
		return nil
	}

	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < len(batch.Inputs) && running.Err() == nil; i++ {
		group.Go(func() error {
			output, err := work(progress.With(running, func(s progress.Status) { advance(i, s.Fraction) }), batch.Inputs[i])
			if err != nil {
				return err
			}
			advance(i, 1)
			return deliver(i, output)
		})
	}
	return cmp.Or(group.Wait(), ctx.Err())
}
