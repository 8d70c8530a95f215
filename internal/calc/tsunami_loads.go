package calc

import (
	"context"

	"github.com/portrisk/portrisk/hazard/tsunami"
)

func init() {
	register("tsunami-loads", "a tsunami's loads and scour on a building (Code 859, chapters 3 to 6)",
		func(_ context.Context, in *tsunami.Structure) (any, error) { return in.Loads(), nil })
}
