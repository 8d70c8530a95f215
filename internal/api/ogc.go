package api

import (
	"fmt"
	"maps"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/export"
)

// Each study is a service of OGC API - Features, part 1 (OGC 17-069r4), with a collection for each layer.

const (
	ogcPath      = studyPath + "/ogc"
	crs84        = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
	openAPIType  = "application/vnd.oai.openapi+json;version=3.0"
	mostOGCItems = 10_000
)

func init() {
	for _, rt := range []route{
		{path: "", handle: (*Server).ogcLanding},
		{path: "/conformance", handle: (*Server).ogcConformance},
		{path: "/collections", handle: (*Server).ogcCollections},
		{path: "/collections/{collection}", handle: (*Server).ogcCollection},
		{path: "/collections/{collection}/items", handle: (*Server).ogcItems},
		{path: "/collections/{collection}/items/{id}", handle: (*Server).ogcItem},
	} {
		register(route{method: http.MethodGet, path: ogcPath + rt.path, access: viewers, handle: rt.handle})
	}
}

// ogcLink links to a path of the study's service, in the run that the request names, if it names one.
func ogcLink(r *request, path, rel, mediaType string) pageLink {
	href := r.base + "/api/v1/studies/" + r.run.Study + "/ogc" + path
	if r.query().Has("run") {
		href += "?run=" + strconv.FormatInt(r.run.ID, 10)
	}
	return pageLink{href, rel, mediaType}
}

func (s *Server) ogcLanding(w http.ResponseWriter, r *request) error {
	return writeJSON(w, map[string]any{"title": r.run.Title, "description": r.run.Description, "links": []pageLink{
		ogcLink(r, "", "self", jsonType), {r.base + "/openapi.json", "service-desc", openAPIType},
		ogcLink(r, "/conformance", "conformance", jsonType), ogcLink(r, "/collections", "data", jsonType),
	}})
}

func (s *Server) ogcConformance(w http.ResponseWriter, _ *request) error {
	const classes = "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/"
	return writeJSON(w, map[string]any{"conformsTo": []string{classes + "core", classes + "geojson"}})
}

func describeCollection(r *request, name string) map[string]any {
	box := r.run.TileBounds
	box[0], box[2] = math.Remainder(box[0], 360), math.Remainder(box[2], 360) // across the 180th meridian, west is the greater
	return map[string]any{
		"id": name, "title": strings.ReplaceAll(name, "_", " "), "itemType": "feature", "crs": []string{crs84},
		"extent": map[string]any{"spatial": map[string]any{"bbox": [][4]float64{box}, "crs": crs84}},
		"links":  []pageLink{ogcLink(r, "/collections/"+name, "self", jsonType), ogcLink(r, "/collections/"+name+"/items", "items", geoJSONType)},
	}
}

func (s *Server) ogcCollections(w http.ResponseWriter, r *request) error {
	var collections []any
	for _, name := range export.Layers(r.run) {
		collections = append(collections, describeCollection(r, name))
	}
	return writeJSON(w, map[string]any{"collections": collections, "links": []pageLink{ogcLink(r, "/collections", "self", jsonType)}})
}

func collectionName(r *request) (string, error) {
	name, names := r.vars["collection"], export.Layers(r.run)
	if !slices.Contains(names, name) {
		return "", failure(http.StatusNotFound, "there is no collection %q; the study has %s", name, strings.Join(names, ", "))
	}
	return name, nil
}

func (s *Server) ogcCollection(w http.ResponseWriter, r *request) error {
	name, err := collectionName(r)
	if err != nil {
		return err
	}
	return writeJSON(w, describeCollection(r, name))
}

// itemQuery refuses a parameter that it does not know, as §7.6 requires, and lowers a limit that is too high.
func itemQuery(r *request, q *query, layer string) (store.FeatureQuery, error) {
	for _, name := range slices.Sorted(maps.Keys(q.Values)) {
		q.OneOf("a parameter", name, "bbox", "datetime", "limit", "offset", "scenario", "run", "f")
	}
	if edges := strings.Split(q.Get("bbox"), ","); len(edges) == 6 { // with heights
		q.Set("bbox", strings.Join(slices.Concat(edges[:2], edges[3:5]), ","))
	}
	if q.Has("f") {
		q.OneOf("f", q.Get("f"), "json", "geojson")
	}
	for instant := range strings.SplitSeq(q.Get("datetime"), "/") { // a feature has no time, and so matches any
		if _, err := time.Parse(time.RFC3339, instant); err != nil && instant != "" && instant != ".." {
			q.Addf("datetime", "is %q; give a time or an interval as in RFC 3339", q.Get("datetime"))
		}
	}
	wanted := store.FeatureQuery{Layer: layer, Scenario: q.Get("scenario"), Bound: q.bound(), Page: store.Page{
		Limit: min(q.integer("limit", 1000, 1, math.MaxInt32), mostOGCItems), Offset: q.integer("offset", 0, 0, math.MaxInt32),
	}}
	if wanted.Scenario != "" {
		q.OneOf("scenario", wanted.Scenario, export.Scenarios(r.run, layer)...)
	}
	return wanted, q.Err()
}

func (s *Server) ogcItems(w http.ResponseWriter, r *request) error {
	name, err := collectionName(r)
	if err != nil {
		return err
	}
	q := r.query()
	wanted, err := itemQuery(r, q, name)
	if err != nil {
		return err
	}
	table, total, err := export.Read(r.Context(), s.store, r.run, wanted, "")
	if err != nil {
		return err
	}
	features := make([]export.Feature, len(table.Rows))
	for k, row := range table.Rows {
		features[k] = table.Feature(row)
	}
	page := func(rel string) pageLink {
		address := fmt.Sprintf("%s/api/v1/studies/%s/ogc/collections/%s/items?%s", r.base, r.run.Study, name, q.Encode())
		return pageLink{strings.TrimSuffix(address, "?"), rel, geoJSONType}
	}
	links := []pageLink{page("self")}
	if next := wanted.Offset + len(features); next < total {
		q.Set("offset", strconv.Itoa(next))
		q.Set("run", strconv.FormatInt(r.run.ID, 10)) // so that a publication between pages skips nothing
		links = append(links, page("next"))
	}
	return writeGeoJSON(w, map[string]any{"type": "FeatureCollection", "numberMatched": total, "numberReturned": len(features), "links": links, "features": features})
}

func (s *Server) ogcItem(w http.ResponseWriter, r *request) error {
	name, err := collectionName(r)
	if err != nil {
		return err
	}
	table, _, err := export.Read(r.Context(), s.store, r.run, store.FeatureQuery{Layer: name}, r.vars["id"])
	if err != nil {
		return err
	} else if len(table.Rows) == 0 {
		return failure(http.StatusNotFound, "%s has no feature %q", name, r.vars["id"])
	}
	path := "/collections/" + name
	return writeGeoJSON(w, struct {
		export.Feature
		Links []pageLink `json:"links"`
	}{table.Feature(table.Rows[0]), []pageLink{
		ogcLink(r, path+"/items/"+url.PathEscape(r.vars["id"]), "self", geoJSONType), ogcLink(r, path, "collection", jsonType),
	}})
}
