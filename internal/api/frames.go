package api

import (
	"encoding/json"
	"net/http"
	"strconv"

	"github.com/portrisk/portrisk/internal/assess/simulate"
)

func init() {
	register(route{method: http.MethodGet, path: studyPath + "/frames/{scenario}/{film}/{frame}.png", access: evacuees, handle: (*Server).frame})
	describe("GET "+studyPath+"/frames/{scenario}/{film}/{frame}.png", operation{
		ID: "getFrame", Summary: "One picture of a simulated wave; the document simulation/{scenario} lists the films", ReplyType: "image/png",
	})
	pathVariables["scenario"] = parameter{Description: "A scenario's name"}
	pathVariables["film"] = parameter{Description: "area or region"}
	pathVariables["frame"] = parameter{Description: "The picture's number, from 0"}
	evacuationDocuments = append(evacuationDocuments, "simulation/", "frames/")
}

// frame serves one picture of a simulated wave.
func (s *Server) frame(w http.ResponseWriter, r *request) error {
	body, err := s.store.Document(r.Context(), r.run, simulate.FramesName(r.vars["scenario"], r.vars["film"]))
	if err != nil {
		return err
	}
	var frames [][]byte
	if err := json.Unmarshal(body, &frames); err != nil {
		return err
	}
	index, err := strconv.Atoi(r.vars["frame"])
	if err != nil || index < 0 || index >= len(frames) {
		return failure(http.StatusNotFound, "the film has frames 0 to %d", len(frames)-1)
	}
	w.Header().Set("Content-Type", "image/png")
	_, err = w.Write(frames[index])
	return err
}
