package tiles

import (
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

type (
	object = map[string]any
	list   = []any
)

var (
	depthColours = []string{"#c6dbef", "#9ecae1", "#6baed6", "#4292c6", "#2171b5", "#08519c", "#08306b"}
	// riskColours rise in darkness with the risk, so that they need no colour vision. Unknown is grey.
	riskColours = []struct {
		risk   structures.Risk
		colour string
	}{
		{structures.Low, "#7fcdbb"}, {structures.Moderate, "#fec44f"}, {structures.Unknown, "#8c8c8c"},
		{structures.High, "#d95f0e"}, {structures.Severe, "#7a0177"},
	}
)

// Style returns a MapLibre style, ready to be encoded as JSON, that draws one tsunami's depth zones, the
// coastline and the assets by risk. It keeps to plain filters and colours, which QGIS reads too.
func Style(run *store.Run, vector TileJSON, scenario string) map[string]any {
	layers := list{object{"id": "background", "type": "background", "paint": object{"background-color": "#f4f1ea"}}}
	add := func(id, kind, source string, filter list, paint object) {
		if slices.ContainsFunc(vector.VectorLayers, func(l VectorLayer) bool { return l.ID == source }) {
			layers = append(layers, object{"id": id, "type": kind, "source": "portrisk", "source-layer": source, "filter": filter, "paint": paint})
		}
	}
	is := func(property string, value any) list { return list{"==", property, value} }
	if i := slices.IndexFunc(run.Layers, func(l result.Layer) bool { return l.Name == "inundation" }); i >= 0 {
		breaks := run.Layers[i].Breaks
		for class, from := range breaks {
			add(fmt.Sprintf("inundation from %g m", from), "fill", "inundation", list{"all", is("scenario", scenario), is("class", class)},
				object{"fill-color": depthColours[class*len(depthColours)/len(breaks)], "fill-opacity": 0.8, "fill-antialias": false})
		}
	}
	add("not assessed", "fill", "not_assessed", is("scenario", scenario), object{"fill-color": "#8c8c8c", "fill-opacity": 0.5})
	add("coastline", "line", "coastline", is("$type", "LineString"), object{"line-color": "#33434f", "line-width": 1})
	for _, c := range riskColours {
		of := func(shape string) list { return list{"all", is("$type", shape), is("risk", c.risk)} }
		add(string(c.risk)+" areas", "fill", assetLayer, of("Polygon"), object{"fill-color": c.colour, "fill-outline-color": "#222222"})
		add(string(c.risk)+" lines", "line", assetLayer, of("LineString"), object{"line-color": c.colour, "line-width": 5})
		add(string(c.risk)+" points", "circle", assetLayer, of("Point"),
			object{"circle-color": c.colour, "circle-radius": 5, "circle-stroke-color": "#222222", "circle-stroke-width": 1})
	}
	return object{
		"version": 8, "name": run.Title, "center": vector.Center[:2], "zoom": vector.Center[2], "layers": layers,
		"sources": object{"portrisk": object{
			"type": "vector", "tiles": vector.Tiles, "minzoom": vector.MinZoom, "maxzoom": vector.MaxZoom, "bounds": vector.Bounds,
		}},
	}
}
