package api

import (
	"io"
	"mime"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/portrisk/portrisk/internal/export"
)

func init() {
	register(
		route{method: http.MethodGet, path: studyPath + "/exports", access: viewers, handle: (*Server).exports},
		route{
			method: http.MethodGet, path: studyPath + "/export.{format:" + strings.Join(export.Formats(), "|") + "}",
			access: viewers, costly: true, timeout: 10 * time.Minute, handle: (*Server).export,
		},
	)
}

// exportSlots bounds the exports that are being made at once, since each holds its tables in memory.
var exportSlots = make(chan struct{}, 2)

func (s *Server) exports(w http.ResponseWriter, r *request) error {
	type download struct {
		export.Request
		URL string `json:"url"`
	}
	var downloads []download
	for _, wanted := range export.List(r.run) {
		parameters := url.Values{"run": {strconv.FormatInt(r.run.ID, 10)}}
		for name, value := range map[string]string{"layer": wanted.Layer, "scenario": wanted.Scenario, "quantity": wanted.Quantity} {
			if value != "" {
				parameters.Set(name, value)
			}
		}
		downloads = append(downloads, download{wanted, r.base + "/api/v1/studies/" + r.run.Study + "/export." + wanted.Format + "?" + parameters.Encode()})
	}
	return writeJSON(w, map[string]any{"run": r.run.ID, "exports": downloads})
}

// export makes the whole file before it answers, so that a failure has a status and a slow client holds no slot.
func (s *Server) export(w http.ResponseWriter, r *request) error {
	q := r.query()
	wanted, err := export.Request{Format: r.vars["format"], Layer: q.Get("layer"), Scenario: q.Get("scenario"), Quantity: q.Get("quantity")}.Resolve(r.run)
	if err != nil {
		return err
	}
	file, err := os.CreateTemp("", "portrisk-")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	if err := s.makeExport(r, file, wanted); err != nil {
		return err
	}
	size, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", wanted.MediaType())
	w.Header().Set("Content-Length", strconv.FormatInt(size, 10))
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": wanted.FileName(r.run.Study)}))
	_, err = io.Copy(w, io.NewSectionReader(file, 0, size))
	return err
}

func (s *Server) makeExport(r *request, w io.Writer, wanted export.Request) error {
	select {
	case exportSlots <- struct{}{}:
		defer func() { <-exportSlots }()
		return export.Write(r.Context(), w, s.store, r.run, wanted)
	case <-r.Context().Done():
		return r.Context().Err()
	}
}
