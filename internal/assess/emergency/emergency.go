// Package emergency checks buildings and refuges, and plans the evacuation.
package emergency

import (
	"context"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
)

// Buildings is a stage of the assessment.
func Buildings(context.Context, *study.Study, *result.Run) error { return nil }

// Evacuation is a stage of the assessment.
func Evacuation(context.Context, *study.Study, *result.Run) error { return nil }
