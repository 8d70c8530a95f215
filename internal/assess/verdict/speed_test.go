package verdict_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"syscall"
	"testing"
	"time"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/example"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/loss"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/reliability"
)

func exampleStudy(b *testing.B) *study.Study {
	file, err := example.Write(b.TempDir())
	if err != nil {
		b.Fatal(err)
	}
	s, err := study.Load(b.Context(), file)
	if err != nil {
		b.Fatal(err)
	}
	return s
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkQuayTrials runs 500,000 trials of a four-block quay with its foundation, in an earthquake.
func BenchmarkQuayTrials(b *testing.B) {
	section := exampleStudy(b).Sections["block-12m"].Section.(structures.Uncertain)
	start := processorTime()
	for b.Loop() {
		states, err := section.LimitStates(&structures.Earthquake{Level: 1, Kh: 0.1})
		if err == nil {
			_, err = reliability.Settings{Trials: 500_000}.Analyze(b.Context(), states, 0)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric((processorTime()-start).Seconds()/float64(b.N), "cpu-s/op")
}

// thousand returns the example's structures over and over, each with hazards and a section of its own.
func thousand(b *testing.B, s *study.Study) *result.Run {
	random, run := rand.New(rand.NewPCG(1, 1)), &result.Run{}
	run.Scenarios = []result.Scenario{
		{Name: "level-1", Hazard: result.Earthquake, Level: 1, ReturnPeriod: 75}, {Name: "level-2", Hazard: result.Earthquake, Level: 2, ReturnPeriod: 475},
		{Name: "design", Hazard: result.Tsunami, ReturnPeriod: 2475},
	}
	shaking := func(pga float64) result.Shaking {
		return result.Shaking{SurfacePGA: &pga, Kh: new(0.6 * pga), Spectrum: [][2]float64{{0, pga}, {0.1, 2.5 * pga}, {0.5, 2.5 * pga}, {1, 1.4 * pga}, {4, 0.5 * pga}}}
	}
	for i := 0; len(run.Assets) < 1000; i++ {
		like := s.Assets[i%len(s.Assets)]
		if like.Section == "" {
			continue
		}
		name, depth, pga := fmt.Sprint(i), 2+3*random.Float64(), 0.12+0.08*random.Float64()
		key := map[string]string{"quay": "sea_level_m", "breakwater": "sea_level_m", "dolphin": "axial_load_kn"}[like.Kind]
		section, err := s.Sections[like.Section].With(map[string]any{key: map[string]float64{"sea_level_m": -1.5}[key] + 0.3*random.Float64()})
		if err != nil {
			b.Fatal(err)
		}
		s.Sections[name] = section
		run.Assets = append(run.Assets, result.Asset{
			ID: name, Kind: like.Kind, Section: name, Grade: like.Grade, Value: like.Value, Geometry: orb.Point{}, Details: map[string]any{},
			Earthquake: map[string]result.Shaking{"level-1": shaking(pga), "level-2": shaking(1.8 * pga)},
			Tsunami:    map[string]result.Flow{"design": {Depth: &depth, Elevation: &depth, Velocity: new(1.4 * depth)}},
		})
	}
	return run
}

// BenchmarkThousandStructures checks 1,000 structures, no two alike, with their reliability and
// fragility; then prices them, with the retrofits of those that fail.
func BenchmarkThousandStructures(b *testing.B) {
	s := exampleStudy(b)
	s.BedrockCurve, s.Loss.Options = nil, nil
	for b.Loop() {
		run := thousand(b, s)
		for _, stage := range []struct {
			name string
			run  func(context.Context, *study.Study, *result.Run) error
		}{{"checks", verdict.Structures}, {"", verdict.Risks}, {"retrofits", loss.Assess}} {
			began, used := time.Now(), processorTime()
			if err := stage.run(b.Context(), s, run); err != nil {
				b.Fatal(err)
			}
			if stage.name != "" {
				b.ReportMetric(time.Since(began).Seconds(), stage.name+"-s")
				b.ReportMetric((processorTime() - used).Seconds(), stage.name+"-cpu-s")
			}
		}
	}
}
