package api

import (
	"net/http"
	"slices"

	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/internal/assess/emergency"
	"github.com/portrisk/portrisk/internal/compare"
	"github.com/portrisk/portrisk/internal/openapi"
)

// Parameters that many routes take.
var (
	pointParameters = []parameter{
		{Name: "lon", Type: "number", Required: true, Description: "The longitude"},
		{Name: "lat", Type: "number", Required: true, Description: "The latitude"},
	}
	pageParameters = []parameter{
		{Name: "limit", Type: "integer", Description: "The most on a page, from 1 to 10,000; by default 100"},
		{Name: "offset", Type: "integer", Description: "How many to skip"},
	}
	boxParameter      = parameter{Name: "bbox", Description: "West, south, east and north, with commas between"}
	languageParameter = parameter{Name: "lang", Choices: []string{"en", "fa"}, Description: "English, the default, or Persian"}
	tsunamiParameter  = parameter{Name: "scenario", Description: "A tsunami's name; by default the first"}
)

func init() {
	describeStudies()
	describeAssets()
	describePlaces()
}

func describeStudies() {
	pathVariables["name"] = parameter{Description: "One of the names in the study's `documents`"}
	describe("GET /api/v1/studies", operation{ID: "listStudies", Summary: "The published run of each study", Reply: struct {
		Studies []summary `json:"studies"`
	}{}})
	describe("GET "+studyPath, operation{ID: "getStudy", Summary: "A run's scenarios, layers, warnings and counts", Reply: summary{}})
	describe("GET "+studyPath+"/runs", operation{ID: "listRuns", Summary: "A study's runs, the newest first", Reply: struct {
		Runs []summary `json:"runs"`
	}{}})
	describe("GET "+studyPath+"/documents/{name}", operation{
		ID: "getDocument", Summary: "One of a run's documents, such as its gauges or its sites' responses", Reply: openapi.Object{},
	})
	describe("GET "+studyPath+"/comparison", operation{
		ID: "compareRuns", Summary: "What changed since an earlier run, and for which asset", Reply: compare.Comparison{},
		Parameters: []parameter{{Name: "before", Type: "integer", Description: "The earlier run's number; by default the previous run"}},
	})
}

func describeAssets() {
	pathVariables["id"] = parameter{Description: "The identifier of the asset or feature"}
	describe("GET "+studyPath+"/assets", operation{
		ID: "listAssets", Summary: "A page of assets, with their hazards and risks", ReplyType: geoJSONType,
		Parameters: append([]parameter{
			{Name: "kind", Description: "Kinds of asset, with commas between"},
			{Name: "risk", Description: "Any of low, moderate, high, severe and unknown, with commas between"},
			{Name: "q", Description: "Text to find in the id or the name"},
			{Name: "sort", Description: "risk or ratio, the worst first; or id, name or kind. A minus before it reverses the order."},
			{Name: "checks", Type: "boolean", Description: "Whether to include every check, on pages of at most 1,000"},
			boxParameter,
		}, pageParameters...),
		Reply: struct {
			Type     string         `json:"type"`
			Run      int64          `json:"run"`
			Matched  int            `json:"numberMatched"`
			Returned int            `json:"numberReturned"`
			Links    []pageLink     `json:"links"`
			Features []assetFeature `json:"features"`
		}{},
	})
	describe("GET "+studyPath+"/assets/{id}", operation{
		ID: "getAsset", Summary: "One asset with its checks and their workings", ReplyType: geoJSONType, Reply: assetFeature{},
	})
	describe("GET "+studyPath+"/assets/{id}/sentence", operation{
		ID: "getSentence", Summary: "What happens to an asset, in one sentence", Parameters: []parameter{languageParameter},
		Reply: struct {
			Sentence string `json:"sentence"`
		}{},
	})
}

func describePlaces() {
	describe("GET "+studyPath+"/hazard", operation{
		ID: "getHazard", Summary: "Every tsunami and earthquake at a point", Parameters: pointParameters, Reply: pointHazard{},
	})
	describe("GET "+studyPath+"/profile", operation{
		ID: "getProfile", Summary: "The ground and each tsunami along a line through a point", Reply: groundProfile{},
		Parameters: slices.Concat(pointParameters, []parameter{
			{Name: "bearing_deg", Type: "number", Description: "The line's bearing; by default landward from the nearest coast"},
			{Name: "length_m", Type: "number", Description: "The line's length; by default enough to reach the sea"},
		}),
	})
	walker := slices.Concat(pointParameters, []parameter{
		{Name: "speed_m_s", Type: "number", Description: "The walking speed; by default the study's"}, tsunamiParameter,
	})
	noWalk := map[int]string{http.StatusUnprocessableEntity: "No route leads to safety from here, or the place was not assessed."}
	describe("GET "+studyPath+"/evacuation", operation{
		ID: "getEvacuationRoute", Summary: "The walk from a point to safety", Parameters: walker, Reply: emergency.Walk{}, Others: noWalk,
	})
	describe("GET "+studyPath+"/refuges", operation{
		ID: "listRefuges", Summary: "The refuges, by walking time from a point", ReplyType: geoJSONType, Reply: geojson.FeatureCollection{}, Others: noWalk,
		Parameters: slices.Concat(walker, []parameter{{Name: "limit", Type: "integer", Description: "How many, from 1 to 100; by default 10"}}),
	})
	describe("GET "+studyPath+"/evacuation/summary", operation{
		ID: "getEvacuationSummary", Summary: "Who reaches safety in each tsunami, and the refuges' loads", Reply: []emergency.Report{},
	})
}
