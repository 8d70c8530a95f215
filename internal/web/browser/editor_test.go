package browser

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/portrisk/portrisk/internal/testenv"
)

// markup is a name that must be shown as it was typed.
const markup = `<img src=x onerror="console.error('ran')">`

// behindProxy starts a server that asks for tokens, and that users reach under a path prefix.
func behindProxy(t *testing.T) (site string) {
	t.Helper()
	front := httptest.NewUnstartedServer(nil)
	site = "http://" + front.Listener.Addr().String() + "/port/risk/"
	address, stop := serve(t, "serve", "--public-url", site)
	t.Cleanup(stop)
	back, err := url.Parse(address)
	must(t, err)
	proxy := httputil.NewSingleHostReverseProxy(back)
	proxy.ErrorLog = log.New(io.Discard, "", 0) // the map drops the tiles that it no longer needs
	front.Config.Handler = proxy
	front.Start()
	t.Cleanup(front.Close)
	return site
}

func newToken(t *testing.T, name, role string) string {
	t.Helper()
	output, err := portrisk("token", "create", name, "--role", role).Output()
	must(t, err)
	var made struct{ Token string }
	must(t, json.Unmarshal(output, &made))
	return made.Token
}

func (p *page) signIn(token string) {
	p.t.Helper()
	p.fill(`input[name="token"]`, token+kb.Enter)
}

func (p *page) upload(files map[string]string) {
	p.t.Helper()
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	for name, text := range files {
		file, err := writer.Create(name)
		must(p.t, err)
		_, err = io.WriteString(file, text)
		must(p.t, err)
	}
	must(p.t, writer.Close())
	path := filepath.Join(p.t.TempDir(), "study.zip")
	must(p.t, os.WriteFile(path, archive.Bytes(), 0o644))
	p.see(`input[name="archive"]:enabled`)
	p.do("choosing the file", chromedp.SetUploadFiles(chromedp.CSS(`input[name="archive"]`), []string{path}))
}

// call is another editor at work through the API.
func call(t *testing.T, token, method, address, tag string, body, answer any) (etag string) {
	t.Helper()
	encoded, err := json.Marshal(body)
	must(t, err)
	request, err := http.NewRequest(method, address, bytes.NewReader(encoded))
	must(t, err)
	request.Header.Set("Authorization", "Bearer "+token)
	if tag != "" {
		request.Header.Set("If-Match", tag)
	}
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	defer response.Body.Close()
	if response.StatusCode >= 300 {
		t.Fatalf("%s %s: %s", method, address, response.Status)
	}
	must(t, json.NewDecoder(response.Body).Decode(answer))
	return response.Header.Get("ETag")
}

type feature struct {
	Type       string          `json:"type"`
	Geometry   json.RawMessage `json:"geometry"`
	Properties map[string]any  `json:"properties"`
}

func TestEditorUploadsEditsAndShares(t *testing.T) {
	example(t)
	site := behindProxy(t)
	token := newToken(t, "editor", "editor")
	p := newPage(t, site, 1200, 760)
	p.expectStatus(http.StatusUnauthorized)
	p.expectStatus(http.StatusUnprocessableEntity)
	p.expectStatus(http.StatusPreconditionFailed)
	p.open("view=manage")
	p.signIn("not-a-token")
	p.read(".notice.danger", "wrong or has been revoked")
	p.signIn(token)

	files := testenv.BeachFiles()
	sound := files["study.yaml"] + "title: " + quote(markup) + "\n"
	files["study.yaml"] = strings.Replace(sound, "runup_m", "runnup_m", 1)
	p.upload(files)
	p.read(".problems", "study.yaml:7")
	const endless = "simulation: { faults: [{ top_centre: [60, 25], top_depth_m: 5000, strike_deg: 0, dip_deg: 10, magnitude: 7 }], cell_m: 2, duration_s: 80000 }"
	files["study.yaml"] = strings.Replace(sound, "runup_m: 5", endless, 1)
	p.upload(files)
	p.click(`.job button[name="cancel"]`)
	p.read(".notice", "Cancelled")
	files["study.yaml"] = sound
	p.upload(files)
	p.click(`button[name="show"]`)
	p.read(`select[name="study"] option:checked`, markup)
	first := await[int](p, `fetch("api/v1/studies/beach").then(r => r.json()).then(study => study.run)`)

	p.settle()
	p.click(`.label[data-asset="Q1"]`)
	p.click(`button[name="edit"]`)
	p.fill(`input[name="name"]`, markup)
	p.settle()
	x, y := p.centre("canvas")
	p.do("moving the quay", chromedp.MouseClickXY(x, y+40))

	// Another editor changes the grade first. Neither change may be lost.
	quay := site + "api/v1/studies/beach/assets/Q1"
	var before, after feature
	tag := call(t, token, http.MethodGet, quay, "", nil, &before)
	before.Properties["grade"] = "C"
	var job struct{ ID int }
	call(t, token, http.MethodPut, quay, tag, before, &job)
	p.until(fmt.Sprintf(`fetch("api/v1/jobs/%d").then(r => r.json()).then(job => job.state === "done")`, job.ID))
	p.click(`button[name="save"]`)
	p.read(".conflict tbody", "Performance gradeCA")
	p.click(`button[name="merge"]`)
	p.click(`button[name="save"]`)
	p.read(".panel h2", markup)
	call(t, token, http.MethodGet, quay, "", nil, &after)
	if after.Properties["name"] != markup || after.Properties["grade"] != "C" || bytes.Equal(after.Geometry, before.Geometry) {
		t.Errorf("after both edits, Q1 is %v of grade %v at %s", after.Properties["name"], after.Properties["grade"], after.Geometry)
	}

	p.choose(`select[name="compare"]`, fmt.Sprintf("@%d", first))
	p.read(`[data-change="changed"]`, markup)
	p.count("canvas", 2)

	p.addAndRemove()
	p.click(`[data-view="manage"]`)
	p.read(".runs", "Published")
	p.until(`fetch(` + element(`a[download]`) + `.href).then(r => r.text()).then(zip => zip.includes("study.yaml"))`)
	p.click(fmt.Sprintf(`[data-run="%d"] [name="publish"]`, first))
	p.click(`button[name="confirm"]`)
	p.see(fmt.Sprintf(`[data-run="%d"][aria-current="true"]`, first))
	p.fill(`input[name="keep"]`, "1"+kb.Enter)
	p.click(`button[name="confirm"]`)
	p.count("[data-run]", 2)

	// A stranger gets the evacuation view once it is shared, and no other.
	p.click(`input[name="visibility"][value="evacuation"]`)
	p.click(`button[name="confirm"]`)
	p.read(".card", "Anyone can see the flood")
	p.click(`button[name="session"]`)
	p.read(".side", "nobody can be shown to be in time")
	p.settle()
	p.miss(`nav, .label, .notice.danger, button[name="export"]`)
}

func (p *page) addAndRemove() {
	p.t.Helper()
	p.click(`[data-view="manage"]`)
	p.click(`button[name="add"]`)
	p.fill(`input[name="id"]`, "H/1")
	p.fill(`input[name="column"]`, "storeys")
	p.click(`button[name="add-column"]`)
	p.fill(`input[name="storeys"]`, "several")
	p.settle()
	p.click("canvas")
	p.click(`button[name="save"]`)
	p.read(".problems", "several")
	p.fill(`input[name="storeys"]`, "۳")
	p.click(`button[name="save"]`)
	p.see(`tr[data-asset="H/1"][aria-current="true"]`)
	p.click(`button[name="edit"]`)
	p.until(element(`input[name="storeys"]`) + `?.value === "3"`)
	p.click(`button[name="remove"]`)
	p.click(`button[name="confirm"]`)
	p.see(`tr[data-asset="Q2"]`)
	p.miss(`tr[data-asset="H/1"]`)
}
