package study

import (
	"context"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
)

type terrainKeys struct {
	// Terrain lists the grids of land and sea bed. Later files win where they overlap.
	Terrain []read.RasterFile `json:"terrain" required:"true"`
	// Area is the west, south, east and north of what is assessed.
	Area    *[4]float64 `json:"area,omitempty"`
	Cell    float64     `json:"cell_m,omitempty"`
	Manning *read.Field `json:"manning,omitempty"`

	// Projection is centred on the area.
	Projection geo.Projection `json:"-"`
	// Ground is the terrain over the area, in square cells on the projection.
	Ground *geo.Grid `json:"-"`
	// Offshore is a coarser mosaic around the area, for finding the 100 m contour. It is nil where the
	// terrain reaches no further than Ground.
	Offshore *geo.Grid `json:"-"`
	// Roughness is Manning's n in every cell of Ground.
	Roughness *geo.Grid `json:"-"`
}

func (l *loader) terrain(context.Context) {}
