package api

import (
	"net/http"
	"net/url"
	"strconv"

	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// maxCheckedAssets bounds a page that carries every asset's checks.
const maxCheckedAssets = 1000

func init() {
	register(
		route{method: http.MethodGet, path: studyPath + "/assets", access: viewers, handle: (*Server).assets},
		route{method: http.MethodGet, path: studyPath + "/assets/{id}", access: viewers, handle: (*Server).asset},
	)
}

// An assetFeature is an asset as a GeoJSON feature.
type assetFeature struct {
	Type       string            `json:"type"`
	ID         string            `json:"id"`
	Geometry   *geojson.Geometry `json:"geometry"`
	Properties struct {
		*result.Asset
		Checks []structures.Check `json:"checks,omitzero"` // absent unless they were read
	} `json:"properties"`
}

func newAssetFeature(a *result.Asset) assetFeature {
	f := assetFeature{Type: "Feature", ID: a.ID}
	f.Properties.Asset, f.Properties.Checks = a, a.Checks
	if a.Geometry != nil {
		f.Geometry = geojson.NewGeometry(a.Geometry)
	}
	return f
}

type pageLink struct {
	Href string `json:"href"`
	Rel  string `json:"rel"`
	Type string `json:"type"`
}

func (s *Server) assets(w http.ResponseWriter, r *request) error {
	q := r.query()
	wanted := store.AssetQuery{
		Kinds: q.list("kind"), Risks: q.list("risk"), Text: q.Get("q"), Bound: q.bound(), Sort: q.Get("sort"), Page: q.page(), Checks: q.flag("checks"),
	}
	for _, risk := range wanted.Risks { // a misspelt risk must not read as "no such assets"
		q.OneOf("risk", risk, string(structures.Low), string(structures.Moderate), string(structures.High), string(structures.Severe), string(structures.Unknown))
	}
	if err := q.Err(); err != nil {
		return err
	}
	if wanted.Checks {
		wanted.Limit = min(wanted.Limit, maxCheckedAssets)
	}
	assets, total, err := s.store.Assets(r.Context(), r.run, wanted)
	if err != nil {
		return err
	}
	features := make([]assetFeature, len(assets))
	for i := range assets {
		features[i] = newAssetFeature(&assets[i])
	}
	links := []pageLink{}
	if next := wanted.Offset + len(assets); next < total {
		q.Set("offset", strconv.Itoa(next))
		q.Set("run", strconv.FormatInt(r.run.ID, 10)) // so that a publication between pages skips nothing
		links = append(links, pageLink{r.base + "/api/v1/studies/" + url.PathEscape(r.run.Study) + "/assets?" + q.Encode(), "next", geoJSONType})
	}
	return writeGeoJSON(w, struct {
		Type     string         `json:"type"`
		Run      int64          `json:"run"`
		Matched  int            `json:"numberMatched"`
		Returned int            `json:"numberReturned"`
		Links    []pageLink     `json:"links"`
		Features []assetFeature `json:"features"`
	}{"FeatureCollection", r.run.ID, total, len(features), links, features})
}

func (s *Server) asset(w http.ResponseWriter, r *request) error {
	asset, err := s.store.Asset(r.Context(), r.run, r.vars["id"])
	if err != nil {
		return err
	}
	w.Header().Set("ETag", revisionTag(r.run.Revision))
	return writeGeoJSON(w, newAssetFeature(asset))
}
