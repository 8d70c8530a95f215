// Package loss prices each asset's risk and its retrofits.
package loss

import (
	"context"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
)

// Assess is a stage of the assessment.
func Assess(context.Context, *study.Study, *result.Run) error { return nil }
