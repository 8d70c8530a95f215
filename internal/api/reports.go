package api

import (
	"bytes"
	"cmp"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/portrisk/portrisk/internal/report"
)

func init() {
	register(
		route{method: http.MethodGet, path: studyPath + "/report", access: viewers, costly: true, handle: (*Server).report},
		route{method: http.MethodGet, path: studyPath + "/assets/{id}/report", access: viewers, costly: true, handle: (*Server).report},
		route{method: http.MethodGet, path: studyPath + "/assets/{id}/drawings", access: viewers, handle: (*Server).drawings},
		route{method: http.MethodGet, path: studyPath + "/assets/{id}/drawings/{drawing}.svg", access: viewers, handle: (*Server).drawing},
	)
	options := []parameter{languageParameter, {Name: "download", Type: "boolean", Description: "Whether to send it as a file to save"}}
	pathVariables["drawing"] = parameter{Description: "The name of one of the asset's drawings"}
	describe("GET "+studyPath+"/report", operation{ID: "getReport", Summary: "The study's report, as one file", Parameters: options, ReplyType: "text/html"})
	describe("GET "+studyPath+"/assets/{id}/report", operation{ID: "getAssetReport", Summary: "An asset's report, as one file", Parameters: options, ReplyType: "text/html"})
	describe("GET "+studyPath+"/assets/{id}/drawings", operation{
		ID: "listDrawings", Summary: "An asset's drawings", Parameters: []parameter{languageParameter}, Reply: []drawingLink{},
	})
	describe("GET "+studyPath+"/assets/{id}/drawings/{drawing}.svg", operation{
		ID: "getDrawing", Summary: "One drawing", Parameters: []parameter{languageParameter}, ReplyType: "image/svg+xml",
	})
}

type drawingLink struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	URL   string `json:"url"`
}

// report gives that of the study, or of the path's asset.
func (s *Server) report(w http.ResponseWriter, r *request) error {
	q := r.query()
	options := report.Options{Language: cmp.Or(q.Get("lang"), "en"), Asset: r.vars["id"]}
	q.OneOf("lang", options.Language, "en", "fa")
	download := q.flag("download")
	if err := q.Err(); err != nil {
		return err
	}
	run, err := report.Load(r.Context(), s.store, r.run, options.Asset)
	if err != nil {
		return err
	}
	var page bytes.Buffer
	if err := report.Write(&page, run, options); err != nil {
		return err
	}
	if download {
		name := r.run.Study
		if options.Asset != "" {
			name += "-" + options.Asset
		}
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name + ".html"}))
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, err = page.WriteTo(w)
	return err
}

func (s *Server) assetDrawings(r *request) ([]report.Drawing, error) {
	asset, err := s.store.Asset(r.Context(), r.run, r.vars["id"])
	if err != nil {
		return nil, err
	}
	return report.Drawings(asset, r.run.Scenarios, r.query().Get("lang"))
}

// drawings lists an asset's drawings. Each address names the run, so that a list and its pictures agree.
func (s *Server) drawings(w http.ResponseWriter, r *request) error {
	drawings, err := s.assetDrawings(r)
	if err != nil {
		return err
	}
	query := url.Values{"run": {strconv.FormatInt(r.run.ID, 10)}, "lang": {cmp.Or(r.query().Get("lang"), "en")}}
	folder := r.base + "/api/v1/studies/" + r.run.Study + "/assets/" + url.PathEscape(r.vars["id"]) + "/drawings/"
	list := make([]drawingLink, len(drawings))
	for i, d := range drawings {
		list[i] = drawingLink{d.Name, d.Title, folder + d.Name + ".svg?" + query.Encode()}
	}
	return writeJSON(w, list)
}

func (s *Server) drawing(w http.ResponseWriter, r *request) error {
	drawings, err := s.assetDrawings(r)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(drawings, func(d report.Drawing) bool { return d.Name == r.vars["drawing"] })
	if i < 0 {
		return failure(http.StatusNotFound, "asset %q has no drawing %q; its drawings route lists those that it has", r.vars["id"], r.vars["drawing"])
	}
	w.Header().Set("Content-Type", "image/svg+xml")
	_, err = w.Write(drawings[i].SVG())
	return err
}
