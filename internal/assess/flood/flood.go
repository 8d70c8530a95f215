// Package flood maps each tsunami over the study area and at every asset.
package flood

import (
	"context"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
)

// Assess is a stage of the assessment.
func Assess(context.Context, *study.Study, *result.Run) error { return nil }
