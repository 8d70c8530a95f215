package tiles

import (
	"html"
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/store"
)

// A TileJSON describes a set of tiles, by TileJSON 3.0.0.
type TileJSON struct {
	TileJSON string     `json:"tilejson"`
	Name     string     `json:"name"`
	Tiles    []string   `json:"tiles"`
	MinZoom  int        `json:"minzoom"`
	MaxZoom  int        `json:"maxzoom"`
	Bounds   [4]float64 `json:"bounds"`
	Center   [3]float64 `json:"center"`
	// Description is HTML, as the specification has it.
	Description  string        `json:"description,omitempty"`
	VectorLayers []VectorLayer `json:"vector_layers,omitempty"`
	Encoding     string        `json:"encoding,omitempty"`
	TileSize     int           `json:"tileSize,omitempty"`
	Run          int64         `json:"run"`
}

// A VectorLayer names a layer and the type of each of its properties.
type VectorLayer struct {
	ID     string            `json:"id"`
	Fields map[string]string `json:"fields"`
}

// DescribeVector describes the vector tiles of the named layers, at a URL with {z}, {x} and {y}.
func DescribeVector(run *store.Run, url string, layers []string) TileJSON {
	description := describe(run, url, run.TileBounds)
	description.MaxZoom = MaxZoom
	for _, name := range layers {
		fields := run.Properties[name]
		if fields == nil {
			fields = map[string]string{}
		}
		description.VectorLayers = append(description.VectorLayers, VectorLayer{name, fields})
	}
	description.VectorLayers = append(description.VectorLayers, VectorLayer{omittedLayer, map[string]string{"layer": "String"}})
	return description
}

// DescribeTerrain describes the terrain's tiles, down to the zoom at which a pixel is half a cell or less.
func DescribeTerrain(run *store.Run, url string) TileJSON {
	description := describe(run, url, run.Bounds)
	description.Encoding, description.TileSize = "terrarium", terrainPixels
	if terrain, ok := run.Raster("", store.Terrain); ok {
		parallel := 2 * math.Pi * orb.EarthRadius * math.Cos(run.Projection.Lat*math.Pi/180)
		description.MaxZoom = int(min(max(math.Ceil(math.Log2(2*parallel/terrainPixels/terrain.Frame.DX)), 0), MaxZoom))
	}
	return description
}

func describe(run *store.Run, url string, bounds [4]float64) TileJSON {
	turns := 360 * math.Round((bounds[0]+bounds[2])/720)
	bounds[0], bounds[2] = bounds[0]-turns, bounds[2]-turns
	if bounds[0] < -180 || bounds[2] > 180 { // TileJSON's bounds cannot wrap
		bounds[0], bounds[2] = -180, 180
	}
	span := max(run.Bounds[2]-run.Bounds[0], run.Bounds[3]-run.Bounds[1])
	return TileJSON{
		TileJSON: "3.0.0", Name: run.Study, Description: html.EscapeString(run.Title), Tiles: []string{url}, Bounds: bounds, Run: run.ID,
		Center: [3]float64{math.Remainder(run.Projection.Lon, 360), run.Projection.Lat, min(max(math.Floor(math.Log2(360/span)), 0), 14)},
	}
}
