package study

import (
	"context"

	"github.com/portrisk/portrisk/data/read"
)

type editKeys struct {
	// Edits names a GeoJSON file of the assets that were added, changed or removed on the map. It lies
	// over the inventories, which stay as their owners keep them.
	Edits *read.Path `json:"asset_edits,omitempty"`
}

func (l *loader) edits(context.Context) {}
