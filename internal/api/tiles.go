package api

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/paulmach/orb/maptile"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/tiles"
)

func init() {
	const (
		ofRun = "/tiles/{study}/{run:[0-9]+}-{tag}"
		xyz   = "/{z:[0-9]+}/{x:[0-9]+}/{y:[0-9]+}"
	)
	register(
		route{method: http.MethodGet, path: ofRun + xyz + ".pbf", access: viewers, cached: true, handle: vectorTile(fullView)},
		route{method: http.MethodGet, path: ofRun + "/evacuation" + xyz + ".pbf", access: evacuees, cached: true, handle: vectorTile(evacuationView)},
		route{method: http.MethodGet, path: ofRun + "/terrain" + xyz + ".png", access: evacuees, cached: true, handle: (*Server).terrainTile},
		route{method: http.MethodGet, path: "/tiles/{study}.json", access: evacuees, handle: (*Server).vectorJSON},
		route{method: http.MethodGet, path: "/tiles/{study}/terrain.json", access: evacuees, handle: (*Server).terrainJSON},
		route{method: http.MethodGet, path: "/tiles/{study}/style.json", access: evacuees, handle: (*Server).style},
	)
}

func layersIn(run *store.Run, seen view) []string {
	return slices.DeleteFunc(tiles.Layers(run), func(name string) bool { return seen != fullView && !slices.Contains(evacuationLayers, name) })
}

func tileURL(r *request, rest string) string {
	return fmt.Sprintf("%s/tiles/%s/%d-%s/%s", r.base, r.run.Study, r.run.ID, r.run.Tag, rest)
}

// describeVector describes the tiles of all that the caller may see, or of the view that they ask for.
func describeVector(r *request, q *query) tiles.TileJSON {
	seen := cmp.Or(q.Get("view"), string(fullView))
	if q.OneOf("view", seen, string(fullView), string(evacuationView)); r.full && view(seen) == fullView {
		return tiles.DescribeVector(r.run, tileURL(r, "{z}/{x}/{y}.pbf"), layersIn(r.run, fullView))
	}
	return tiles.DescribeVector(r.run, tileURL(r, "evacuation/{z}/{x}/{y}.pbf"), layersIn(r.run, evacuationView))
}

func (s *Server) vectorJSON(w http.ResponseWriter, r *request) error {
	q := r.query()
	description := describeVector(r, q)
	if err := q.Err(); err != nil {
		return err
	}
	return writeJSON(w, description)
}

func (s *Server) terrainJSON(w http.ResponseWriter, r *request) error {
	q, path := r.query(), "terrain/{z}/{x}/{y}.png"
	if q.flag("fill") {
		path += "?fill=true"
	}
	if err := q.Err(); err != nil {
		return err
	}
	return writeJSON(w, tiles.DescribeTerrain(r.run, tileURL(r, path)))
}

func (s *Server) style(w http.ResponseWriter, r *request) error {
	var tsunamis []string
	for _, scenario := range r.run.Scenarios {
		if scenario.Hazard == result.Tsunami {
			tsunamis = append(tsunamis, scenario.Name)
		}
	}
	q := r.query()
	description, scenario := describeVector(r, q), q.Get("scenario")
	if scenario != "" {
		q.OneOf("scenario", scenario, tsunamis...)
	} else if len(tsunamis) > 0 {
		scenario = tsunamis[0]
	}
	if err := q.Err(); err != nil {
		return err
	}
	return writeJSON(w, tiles.Style(r.run, description, scenario))
}

// tileAddress returns the tile that a path names, if its tag is the run's.
func tileAddress(r *request) (maptile.Tile, error) {
	z, zErr := strconv.ParseUint(r.vars["z"], 10, 8)
	x, xErr := strconv.ParseUint(r.vars["x"], 10, 32)
	y, yErr := strconv.ParseUint(r.vars["y"], 10, 32)
	if errors.Join(zErr, xErr, yErr) != nil || r.vars["tag"] != r.run.Tag {
		return maptile.Tile{}, failure(http.StatusNotFound, "there is no such tile; /tiles/%s.json gives the tiles' address", r.run.Study)
	}
	return maptile.New(uint32(x), uint32(y), maptile.Zoom(z)), nil
}

func vectorTile(seen view) func(*Server, http.ResponseWriter, *request) error {
	return func(s *Server, w http.ResponseWriter, r *request) error {
		address, err := tileAddress(r)
		if err != nil {
			return err
		}
		tile, err := s.tiles.Vector(r.Context(), r.run, address, layersIn(r.run, seen))
		if err != nil {
			return err
		}
		w.Header().Add("Vary", "Accept-Encoding")
		switch {
		case tile.Data == nil:
		case acceptsGzip(r.Header.Get("Accept-Encoding")):
			w.Header().Set("Content-Encoding", "gzip")
		default:
			if tile.Data, err = gunzip(tile.Data); err != nil {
				return err
			}
			tile.Hash += "-plain"
		}
		serveTile(w, r, tile, "application/vnd.mapbox-vector-tile", seen)
		return nil
	}
}

func (s *Server) terrainTile(w http.ResponseWriter, r *request) error {
	address, err := tileAddress(r)
	if err != nil {
		return err
	}
	tile, err := s.tiles.Terrain(r.Context(), r.run, address, r.URL.Query().Get("fill") == "true")
	if err != nil {
		return err
	}
	serveTile(w, r, tile, "image/png", evacuationView)
	return nil
}

// serveTile lets a shared cache keep a tile only if everyone may see it.
func serveTile(w http.ResponseWriter, r *request, tile tiles.Tile, contentType string, seen view) {
	header, audience := w.Header(), "private"
	if r.run.Visibility == store.Public || r.run.Visibility == store.EvacuationOnly && seen == evacuationView {
		audience = "public"
	}
	header.Set("Cache-Control", audience+", max-age=31536000, immutable")
	header.Set("ETag", `"`+tile.Hash+`"`)
	if tile.Data == nil && r.Header.Get("If-None-Match") != header.Get("ETag") {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	header.Set("Content-Type", contentType)
	http.ServeContent(w, r.Request, "", time.Time{}, bytes.NewReader(tile.Data))
}

func acceptsGzip(accepted string) bool {
	for coding := range strings.SplitSeq(strings.ToLower(accepted), ",") {
		name, weight, _ := strings.Cut(coding, ";")
		if name = strings.TrimSpace(name); name == "gzip" || name == "*" {
			q, err := strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(weight), "q="), 64)
			return err != nil || q > 0
		}
	}
	return false
}

func gunzip(data []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(reader)
}
