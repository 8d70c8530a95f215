// Package probabilistic turns many weighted tsunamis into hazard curves.
package probabilistic

import (
	"context"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
)

// Assess is a stage of the assessment.
func Assess(context.Context, *study.Study, *result.Run) error { return nil }
