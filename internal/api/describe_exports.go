package api

import (
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/export"
)

func init() {
	describeExports()
	describeOGC()
}

func describeExports() {
	var mediaTypes []string
	for _, format := range export.Formats() {
		mediaTypes = append(mediaTypes, export.Request{Format: format}.MediaType())
	}
	pathVariables["format"] = parameter{Description: "The file's format", Choices: export.Formats()}
	describe("GET "+studyPath+"/export.{format}", operation{
		ID: "export", Summary: "A run as a file for a GIS or a spreadsheet", ReplyType: strings.Join(mediaTypes, ", "),
		Parameters: []parameter{
			{Name: "layer", Description: "For geojson and csv: assets, checks, or a layer of the tiles"},
			{Name: "quantity", Description: "For tif: the raster, such as depth_m"},
			{Name: "scenario", Description: "The scenario of the layer or the raster"},
		},
	})
	describe("GET "+studyPath+"/exports", operation{ID: "listExports", Summary: "Every file that a run can give, with its address", Reply: struct {
		Run     int64 `json:"run"`
		Exports []struct {
			export.Request
			URL string `json:"url"`
		} `json:"exports"`
	}{}})
}

// An ogcCollection is a layer as OGC API - Features describes it.
type ogcCollection struct {
	ID       string   `json:"id"`
	Title    string   `json:"title"`
	ItemType string   `json:"itemType"`
	CRS      []string `json:"crs"`
	Extent   struct {
		Spatial struct {
			Boxes [][4]float64 `json:"bbox"`
			CRS   string       `json:"crs"`
		} `json:"spatial"`
	} `json:"extent"`
	Links []pageLink `json:"links"`
}

func describeOGC() {
	const root, items = "GET " + ogcPath, "GET " + ogcPath + "/collections/{collection}/items"
	pathVariables["collection"] = parameter{Description: "A layer's name"}
	describe(root, operation{ID: "getLandingPage", Summary: "The landing page of OGC API - Features, for QGIS", Reply: struct {
		Title       string     `json:"title"`
		Description string     `json:"description"`
		Links       []pageLink `json:"links"`
	}{}})
	describe(root+"/conformance", operation{ID: "getConformance", Summary: "The parts of OGC API - Features that are served", Reply: struct {
		Classes []string `json:"conformsTo"`
	}{}})
	describe(root+"/collections", operation{ID: "listCollections", Summary: "The layers, as OGC collections", Reply: struct {
		Collections []ogcCollection `json:"collections"`
		Links       []pageLink      `json:"links"`
	}{}})
	describe(root+"/collections/{collection}", operation{ID: "getCollection", Summary: "One layer's extent and links", Reply: ogcCollection{}})
	describe(items, operation{
		ID: "listFeatures", Summary: "A page of a layer's features", ReplyType: geoJSONType,
		Parameters: slices.Concat([]parameter{
			boxParameter,
			{Name: "scenario", Description: "A scenario's name; by default all"},
			{Name: "datetime", Description: "A time or an interval. Features have no time, and match any."},
			{Name: "f", Choices: []string{"json", "geojson"}, Description: "The format, which is GeoJSON either way"},
			{Name: "limit", Type: "integer", Description: "The most on a page, up to 10,000; by default 1,000"},
		}, pageParameters[1:]),
		Reply: struct {
			Type     string           `json:"type"`
			Matched  int              `json:"numberMatched"`
			Returned int              `json:"numberReturned"`
			Links    []pageLink       `json:"links"`
			Features []export.Feature `json:"features"`
		}{},
	})
	describe(items+"/{id}", operation{ID: "getFeature", Summary: "One feature of a layer", ReplyType: geoJSONType, Reply: struct {
		export.Feature
		Links []pageLink `json:"links"`
	}{}})
}
