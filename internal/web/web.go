// Package web serves the map: a TypeScript program that "npm run build" bundles into static/app, from
// where it is embedded. Without the bundle, the page says how to build it.
package web

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"strings"
	"sync"
	"time"
)

//go:embed static
var embedded embed.FS

// Options are the operator's choices for the map.
type Options struct {
	// BaseMap is the address of raster tiles, with {z}, {x} and {y}, to draw around the study's terrain.
	// Without one, the page may ask nothing of any other host.
	BaseMap string `json:"base_map,omitempty"`
	// BaseMapCredit is the attribution that the base map's owner asks for, as plain text.
	BaseMapCredit string `json:"base_map_credit,omitempty"`
}

// Validate reports a base map that the page could not use.
func (o Options) Validate() error {
	if o.BaseMap == "" {
		return nil
	}
	complete := strings.Contains(o.BaseMap, "{z}") && strings.Contains(o.BaseMap, "{x}") && strings.Contains(o.BaseMap, "{y}")
	if !complete || o.baseMapOrigin() == "" {
		return fmt.Errorf("the base map %q is not an address of tiles; give one such as https://maps.example/{z}/{x}/{y}.png", o.BaseMap)
	}
	return nil
}

func (o Options) baseMapOrigin() string {
	u, err := url.Parse(o.BaseMap)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" || strings.ContainsAny(u.Host, ";,'\"*") {
		return ""
	}
	return u.Scheme + "://" + u.Host
}

// policy is the page's content security policy. MapLibre draws its controls' icons from data: addresses.
func (o Options) policy() string {
	hosts := strings.TrimSpace("'self' " + o.baseMapOrigin())
	return "default-src 'none'; script-src 'self'; worker-src 'self'; style-src 'self'; font-src 'self'; " +
		"img-src data: blob: " + hosts + "; connect-src " + hosts + "; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
}

// Built reports whether the program holds the map's bundle.
func Built() bool {
	_, err := fs.Stat(embedded, "static/app/index.html")
	return err == nil
}

// Font returns the bundled WOFF2 font, which covers Latin and Persian, or nil if the map is not built.
func Font() []byte {
	font, _ := embedded.ReadFile("static/app/font.woff2")
	return font
}

// Handler serves the page at "/" and its files under "/app/", with the page's content security policy.
// The page's addresses are all relative, so it works under any path prefix.
func Handler(options Options) http.Handler { return handler(embedded, options) }

func handler(source fs.FS, options Options) http.Handler {
	files := map[string]*file{}
	entries, _ := fs.ReadDir(source, "static/app") // absent until the map is built
	for _, entry := range entries {
		if body, err := fs.ReadFile(source, "static/app/"+entry.Name()); err == nil {
			files["/app/"+entry.Name()] = newFile(entry.Name(), body)
		}
	}
	if files["/"] = files["/app/index.html"]; files["/"] == nil {
		body, _ := embedded.ReadFile("static/unbuilt.html") // committed, so always embedded
		files["/"] = newFile("index.html", body)
	}
	delete(files, "/app/index.html")
	settings, _ := json.Marshal(options) // two strings
	files["/app/settings.json"] = newFile("settings.json", settings)

	policy := options.policy()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		f := files[r.URL.Path]
		switch {
		case f == nil:
			http.NotFound(w, r)
		case r.Method != http.MethodGet && r.Method != http.MethodHead:
			w.Header().Set("Allow", "GET, HEAD")
			http.Error(w, "the map's files can only be read", http.StatusMethodNotAllowed)
		default:
			w.Header().Set("Content-Security-Policy", policy)
			f.serve(w, r)
		}
	})
}

var mediaTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8",
	".txt": "text/plain; charset=utf-8", ".json": "application/json", ".svg": "image/svg+xml", ".woff2": "font/woff2",
}

type file struct {
	mediaType string
	body      []byte
	digest    func() string
	zipped    func() []byte
}

func newFile(name string, body []byte) *file {
	return &file{
		mediaType: mediaTypes[path.Ext(name)],
		body:      body,
		digest:    sync.OnceValue(func() string { return fmt.Sprintf("%.12x", sha256.Sum256(body)) }),
		zipped: sync.OnceValue(func() []byte {
			var buffer bytes.Buffer
			writer := gzip.NewWriter(&buffer)
			_, _ = writer.Write(body) // a buffer cannot fail
			_ = writer.Close()
			return buffer.Bytes()
		}),
	}
}

// serve has the browser ask again each time, and answers 304, so that an upgrade shows at once.
func (f *file) serve(w http.ResponseWriter, r *http.Request) {
	body, tag, header := f.body, f.digest(), w.Header()
	if f.mediaType != mediaTypes[".woff2"] && strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		body, tag = f.zipped(), tag+"-gzip"
		header.Set("Content-Encoding", "gzip")
	}
	header.Add("Vary", "Accept-Encoding")
	header.Set("Content-Type", f.mediaType)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "no-cache")
	header.Set("ETag", `"`+tag+`"`)
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(body))
}
