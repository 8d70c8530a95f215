package browser

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/portrisk/portrisk/internal/result"
)

// harbour is a camera on the example's basin, and yard one whose centre is on the ground behind the quays.
const (
	harbour = "map=14.2,25.376,59.6"
	yard    = "map=15,25.3795,59.5985"
)

// ask reads a route of the example, against which the tests hold what the page says.
func ask[T any](t *testing.T, path string) (answer T) {
	t.Helper()
	response, err := http.Get(example(t) + "api/v1/studies/example" + path)
	must(t, err)
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		t.Fatalf("%s: %s", path, response.Status)
	}
	must(t, json.NewDecoder(response.Body).Decode(&answer))
	return answer
}

type assetPage struct {
	Features []struct{ Properties result.Asset }
}

func askAsset(t *testing.T, id string) result.Asset {
	t.Helper()
	return ask[struct{ Properties result.Asset }](t, "/assets/"+id).Properties
}

// clickAsset clicks an asset where the canvas draws it, which is just under its label.
func (p *page) clickAsset(id string) {
	p.t.Helper()
	p.settle()
	x, y := p.centre(`.label[data-asset="` + id + `"]`)
	p.do("clicking "+id, chromedp.MouseClickXY(x, y+21))
}

func (p *page) inURL(part string) {
	p.t.Helper()
	p.until("location.hash.includes(" + quote(part) + ")")
}

func TestClickingAnAssetShowsItsChecks(t *testing.T) {
	p := newPage(t, example(t), 1200, 700)
	p.open("study=example&" + harbour)
	p.read(".legend", "Depth (m)")
	p.read(".legend", "Unknown")

	quay := askAsset(t, "Q4")
	p.clickAsset(quay.ID)
	p.read(".panel h2", quay.Name)
	p.see(fmt.Sprintf(`.verdict [data-risk="%s"]`, quay.Risk))
	p.read(".verdict p", ask[struct{ Sentence string }](t, "/assets/Q4/sentence").Sentence)
	p.count(".check", len(quay.Checks))
	governing := fmt.Sprintf(`[data-scenario="%s"] [data-check="%s"]`, quay.Governing.Scenario, quay.Governing.Name)
	p.click(governing + " summary")
	p.read(governing+"[open]", quay.Governing.Clause)
	p.inURL("asset=Q4")

	p.press(kb.Escape)
	p.miss(".panel")
	p.do("going back", chromedp.Evaluate[chromedp.Void]("history.back()"))
	p.read(".panel h2", quay.Name)

	// Q6 has no drawings, so nothing may call it safe.
	p.fill(`input[name="q"]`, "no drawings")
	p.count(".side .list li", 1)
	p.press(kb.Tab + kb.Enter)
	p.see(`.verdict [data-risk="unknown"]`)
	p.read(`.check[data-status="not_assessed"]`, "Not assessed")
}

func TestPlannerReadsTheHazardByKeyboard(t *testing.T) {
	p := newPage(t, example(t), 1200, 700)
	p.open("study=example&scenario=design&" + yard)
	p.settle()
	p.focus("canvas")
	p.press(kb.Enter)
	place := ask[result.Asset](t, "/hazard?lon=59.5985&lat=25.3795")
	p.read(`[data-stat="depth"]`, fmt.Sprintf("%.1f m", *place.Tsunami["design"].Depth))
	p.read(".panel .chart", "Highest water")

	p.focus(`input[name="layer"]:checked`)
	p.press(kb.ArrowRight)
	p.read(".legend", "Velocity (m/s)")
	p.choose(`select[name="scenario"]`, "level-1")
	p.click(`input[value="liquefaction"]`)
	p.read(".legend", "Does not liquefy")
	p.read(`[data-stat="kh"]`, fmt.Sprintf("%.3f", *place.Earthquake["level-1"].Kh))

	// The URL alone brings the view back, here in Persian.
	view := strings.TrimPrefix(await[string](p, "location.hash"), "#")
	p.open(view + "&lang=fa")
	p.see(`html[dir="rtl"][lang="fa"] input[value="liquefaction"]:checked`)
	p.read(".panel h2", "خطر در این نقطه")
	p.until(`[...document.fonts].some(font => font.family === "Vazirmatn" && font.status === "loaded")`)
	p.until(element(".side") + ".offsetLeft > " + element(".panel") + ".offsetLeft")
	p.settle()
}

func TestPlannerPlaysTheWaveAndComparesScenarios(t *testing.T) {
	p := newPage(t, example(t), 1200, 700)
	p.open("study=example&scenario=makran&layer=wave&" + yard)
	first := await[string](p, element("img.wave")+"?.src")
	p.click(`button[name="play"]`)
	p.until(element(`input[name="frame"]`) + ".value > 2")
	p.click(`button[name="play"]`)
	p.focus(`input[name="frame"]`)
	p.press(kb.End)
	p.until(element("img.wave") + ".src !== " + quote(first))
	p.inURL("frame=" + await[string](p, element(`input[name="frame"]`)+".max"))

	p.click(`input[name="layer"][value="arrival"]`)
	p.choose(`select[name="compare"]`, "design")
	p.count("canvas", 2)
	p.read(".pane:last-child", "the blank map does not mean safe") // the energy grade line gives no arrival
	p.click(`input[name="layer"][value="inundation"]`)
	p.read(".pane:last-child .legend", "Depth (m)")
	p.settle()
	p.click(".pane:last-child canvas")
	p.read(".panel .chart", "Return period")
	p.count(".pane .here", 2)
	p.settle()
}
