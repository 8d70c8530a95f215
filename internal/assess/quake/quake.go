// Package quake finds each earthquake's shaking over the study area and at every asset.
package quake

import (
	"context"
	"encoding/json"
	"maps"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/progress"
	"github.com/portrisk/portrisk/internal/result"
)

// Assess is a stage of the assessment.
func Assess(ctx context.Context, s *study.Study, run *result.Run) error {
	if err := addSites(s, run); err != nil {
		return err
	}
	if len(s.Earthquakes) == 0 {
		checkBorings(s, run)
		if len(run.Assets) > 0 {
			run.Warnf("the study has no earthquake, so no risk class speaks of shaking")
		}
		return nil
	}
	for _, e := range s.Earthquakes {
		run.Scenarios = append(run.Scenarios, result.Scenario{Name: e.Name, Hazard: result.Earthquake, ReturnPeriod: e.ReturnPeriod, Level: e.Level})
	}
	shaker := NewShaker(s)
	err := inParallel(ctx, "shaking the assets", len(run.Assets), func(i int) {
		shaker.shake(&run.Assets[i], s.Sections[run.Assets[i].Section].Section, false)
		checkLevels(s, &run.Assets[i])
	})
	if err != nil {
		return err
	}
	if err := shaker.addMaps(ctx, run); err != nil {
		return err
	}
	if err := shaker.addWorkings(ctx, run); err != nil {
		return err
	}
	return shaker.addAtlas(run)
}

// addSites records the sites among the run's inputs, and those with a place in the layer "sites".
func addSites(s *study.Study, run *result.Run) error {
	for _, name := range slices.Sorted(maps.Keys(s.Sites)) {
		site := s.Sites[name]
		keys, err := json.Marshal(site)
		if err != nil {
			return err
		}
		run.Inputs.Sites = append(run.Inputs.Sites, result.Site{Name: name, Geometry: site.Geometry(), Keys: keys})
		if site.Geometry() != nil {
			class, _ := classOf(site)
			properties := map[string]any{"name": name, "soil_class": string(class), "boring": len(site.Layers) > 0}
			run.AddFeatures(result.Layer{Name: "sites"}, result.Feature{Geometry: site.Geometry(), Properties: properties})
		}
	}
	return nil
}

// inParallel does n pieces of work on all cores, and reports its progress under a name.
func inParallel(ctx context.Context, name string, n int, work func(i int)) error {
	task := progress.Start(ctx, name)
	defer task.Done()
	var group errgroup.Group
	var done atomic.Int64
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < n && ctx.Err() == nil; i++ {
		group.Go(func() error {
			work(i)
			task.Set(float64(done.Add(1)) / float64(n))
			return nil
		})
	}
	_ = group.Wait() // the work returns no errors
	return ctx.Err()
}
