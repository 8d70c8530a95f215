// Package assess is the pipeline: it takes a loaded study through its hazards and checks to a run.
package assess

import (
	"context"
	"fmt"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/emergency"
	"github.com/portrisk/portrisk/internal/assess/flood"
	"github.com/portrisk/portrisk/internal/assess/loss"
	"github.com/portrisk/portrisk/internal/assess/probabilistic"
	"github.com/portrisk/portrisk/internal/assess/quake"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/result"
)

// stages run in order. Each reads the study and what the earlier ones wrote, and adds to the run.
var stages = []struct {
	name string
	run  func(context.Context, *study.Study, *result.Run) error
}{
	{"terrain", verdict.Terrain}, // these two come first, since they may take away a tsunami's shelter
	{"earthquake", quake.Assess},
	{"tsunami", flood.Assess},
	{"probabilistic tsunami", probabilistic.Assess},
	{"design tsunami", flood.CheckDesign},
	{"buildings", emergency.Buildings},
	{"structures", verdict.Structures},
	{"risk", verdict.Risks},
	{"evacuation", emergency.Evacuation},
	{"loss", loss.Assess},
}

// Study assesses a study. It stores nothing.
func Study(ctx context.Context, s *study.Study) (*result.Run, error) {
	run, err := begin(s)
	if err != nil {
		return nil, err
	}
	for _, stage := range stages {
		if err := stage.run(ctx, s, run); err != nil {
			return nil, fmt.Errorf("%s: %w", stage.name, err)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return run, nil
}
