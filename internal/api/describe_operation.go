package api

import (
	"net/http"

	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/data/store"
)

func init() {
	describeService()
	describeSubmissions()
	describeHistory()
}

func describeService() {
	var health struct {
		Status string `json:"status"`
	}
	describe("GET /healthz", operation{ID: "getHealth", Summary: "Whether the server is alive", Reply: health})
	describe("GET /readyz", operation{ID: "getReadiness", Summary: "Whether its database answers and has the right schema", Reply: health})
	describe("GET /metrics", operation{ID: "getMetrics", Summary: "Metrics for Prometheus", ReplyType: "text/plain"})
	describe("GET /api/v1/audit", operation{ID: "listWrites", Summary: "Every write, the latest first", Parameters: pageParameters, Reply: struct {
		Entries []store.AuditEntry `json:"entries"`
	}{}})

	var session struct {
		Role store.Role `json:"role"`
		Name string     `json:"name"`
		Open bool       `json:"open"`
	}
	describe("GET /api/v1/session", operation{ID: "getSession", Summary: "The caller's token, and whether reads are open without one", Reply: session})
	describe("DELETE /api/v1/session", operation{ID: "signOut", Summary: "Drop the session's cookie", Reply: session})
	describe("POST /api/v1/session", operation{ID: "signIn", Summary: "Keep a token in a cookie", Reply: session, Body: struct {
		Token string `json:"token" required:"true"`
	}{}})
}

func describeSubmissions() {
	// Each is answered with the job that assesses the study again.
	submission := func(route string, op operation, guarded bool) {
		op.Status, op.Reply = http.StatusAccepted, store.Submission{}
		op.Others = map[int]string{http.StatusUnprocessableEntity: "The study would not be valid; the error lists every problem."}
		if guarded {
			op.Parameters = []parameter{{Name: "If-Match", Header: true, Required: true, Description: "The ETag with which the asset was read"}}
			op.Others[http.StatusPreconditionFailed] = "Someone else has changed the asset since."
			op.Others[http.StatusPreconditionRequired] = "If-Match is missing."
		}
		describe(route, op)
	}
	const assets = studyPath + "/assets"
	submission("POST /api/v1/studies", operation{ID: "uploadStudy", Summary: "Assess and publish a zipped study", BodyType: "application/zip, multipart/form-data"}, false)
	submission("POST "+assets, operation{ID: "addAsset", Summary: "Add an asset", BodyType: geoJSONType, Body: geojson.Feature{}}, false)
	submission("PUT "+assets+"/{id}", operation{ID: "changeAsset", Summary: "Change an asset", BodyType: geoJSONType, Body: geojson.Feature{}}, true)
	submission("DELETE "+assets+"/{id}", operation{ID: "removeAsset", Summary: "Remove an asset"}, true)
	describe("GET "+studyPath+"/files", operation{
		ID: "downloadStudy", Summary: "The study's files, zipped, which a public study does not open to strangers", ReplyType: "application/zip",
	})

	pathVariables["job"] = parameter{Description: "The job's number", Type: "integer"}
	describe("GET /api/v1/jobs/{job}", operation{ID: "getJob", Summary: "The state and progress of an upload or edit", Reply: store.Submission{}})
	describe("DELETE /api/v1/jobs/{job}", operation{ID: "cancelJob", Summary: "Cancel a job", Reply: store.Submission{}})
	describe("GET /api/v1/jobs", operation{ID: "listJobs", Summary: "The jobs of uploads and edits", Parameters: pageParameters, Reply: struct {
		Jobs []store.Submission `json:"jobs"`
	}{}})
}

func describeHistory() {
	var deleted struct {
		Runs []int64 `json:"deleted"`
	}
	describe("DELETE "+studyPath, operation{ID: "deleteStudy", Summary: "Delete a study with all its runs", Status: http.StatusNoContent})
	describe("DELETE "+studyPath+"/runs/{run}", operation{ID: "deleteRun", Summary: "Delete a run that is not the published one", Reply: deleted})
	describe("DELETE "+studyPath+"/runs", operation{
		ID: "pruneRuns", Summary: "Delete the older runs", Reply: deleted,
		Parameters: []parameter{{Name: "keep", Type: "integer", Required: true, Description: "How many of the newest to keep"}},
	})
	describe("POST "+studyPath+"/runs/{run}/publish", operation{ID: "publishRun", Summary: "Make a run the one that readers see", Reply: summary{}})
	describe("PUT "+studyPath+"/visibility", operation{ID: "setVisibility", Summary: "Say what of a study needs no token", Reply: summary{}, Body: struct {
		Visibility store.Visibility `json:"visibility" required:"true"`
	}{}})
}
