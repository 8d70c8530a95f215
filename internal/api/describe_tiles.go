package api

import (
	"net/http"

	"github.com/portrisk/portrisk/tiles"
)

func init() {
	const ofRun, xyz, vectorType = "GET /tiles/{study}/{run}-{tag}", "/{z}/{x}/{y}", "application/vnd.mapbox-vector-tile"
	statuses := map[int]string{http.StatusNoContent: "The tile is empty.", http.StatusNotModified: "The tile has the ETag that was sent."}
	seen := parameter{Name: "view", Choices: []string{string(fullView), string(evacuationView)}, Description: "By default all that the caller may see"}
	fill := parameter{Name: "fill", Type: "boolean", Description: "Whether a pixel with no data repeats the nearest that has, and is not transparent"}

	describe("GET /tiles/{study}.json", operation{
		ID: "getTileJSON", Summary: "The TileJSON of a run's vector tiles", Parameters: []parameter{seen}, Reply: tiles.TileJSON{},
	})
	describe("GET /tiles/{study}/terrain.json", operation{
		ID: "getTerrainTileJSON", Summary: "The TileJSON of a run's terrain", Parameters: []parameter{fill}, Reply: tiles.TileJSON{},
	})
	describe("GET /tiles/{study}/style.json", operation{
		ID: "getStyle", Summary: "A MapLibre style, which QGIS reads too", Parameters: []parameter{seen, tsunamiParameter}, Reply: map[string]any{},
	})
	describe(ofRun+xyz+".pbf", operation{ID: "getTile", Summary: "A vector tile of all layers", ReplyType: vectorType, Others: statuses})
	describe(ofRun+"/evacuation"+xyz+".pbf", operation{
		ID: "getEvacuationTile", Summary: "A vector tile of the evacuation view's layers", ReplyType: vectorType, Others: statuses,
	})
	describe(ofRun+"/terrain"+xyz+".png", operation{
		ID: "getTerrainTile", Summary: "A tile of elevations, in the Terrarium encoding", Parameters: []parameter{fill}, ReplyType: "image/png", Others: statuses,
	})

	pathVariables["file"] = parameter{Description: "The file's name"}
	unchanged := map[int]string{http.StatusNotModified: "The file has the ETag that was sent."}
	describe("GET /", operation{ID: "getMap", Summary: "The map", ReplyType: "text/html", Others: unchanged})
	describe("GET /app/{file}", operation{ID: "getMapFile", Summary: "A script, style sheet or font of the map", ReplyType: "*/*", Others: unchanged})
}
