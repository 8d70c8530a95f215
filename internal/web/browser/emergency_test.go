package browser

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/portrisk/portrisk/internal/assess/emergency"
)

func TestEmergencyOfficerFindsTheRouteOnAPhone(t *testing.T) {
	p := newPage(t, example(t), 390, 780)
	p.open("study=example&scenario=design&" + yard)
	p.click(`[data-view="emergency"]`)

	report := ask[[]emergency.Report](t, "/evacuation/summary")[0]
	slowest := report.Totals[0]
	p.choose(`select[name="speed"]`, fmt.Sprint(slowest.Speed))
	p.until(fmt.Sprintf(`%s?.textContent.replace(",", "") === "%.0f"`, element(`[data-stat="stranded"] strong`), math.Round(slowest.Stranded)))
	p.read("[data-refuge]", "with room for")
	p.click(`input[name="sites"]`)
	p.see(".pane .labels .proposed")
	p.click(`input[value="catchments"]`)
	p.read(".legend", "Catchments")
	p.settle()

	p.choose(`select[name="scenario"]`, "makran")
	p.read(".side", "half of the flooded land by")
	p.see(`input[value="walking_time"]`)
	p.choose(`select[name="scenario"]`, "design")
	p.inURL("scenario=design")

	p.click("canvas")
	point := regexp.MustCompile(`point=([\d.]+),([\d.]+)`).FindStringSubmatch(await[string](p, `location.hash.includes("point=") && location.hash`))
	walk := ask[emergency.Walk](t, fmt.Sprintf("/evacuation?lon=%s&lat=%s&speed_m_s=%g&scenario=design", point[1], point[2], slowest.Speed))
	p.read(`[data-stat="minutes"]`, fmt.Sprintf("%.0f min", math.Ceil(walk.Minutes)))
	p.read(".route .notice", map[bool]string{true: "In time", false: "Too late"}[*walk.InTime])
	p.settle()
	p.until("document.documentElement.scrollWidth <= 390")
	p.until(element("canvas") + ".clientHeight > 250")
}

func TestEvacuationMapPrintsOnOnePage(t *testing.T) {
	p := newPage(t, example(t), 1100, 700)
	p.open("study=example&view=emergency&lang=fa")
	p.click(`button[name="sheet"]`)
	p.read(".sheet h2", "نقشهٔ تخلیهٔ سونامی")
	p.read(".sheet .legend-group", "زمان پیاده\u200cروی")
	p.read(".sheet .scale", "متر")
	p.see(".sheet .north")
	p.settle()
	pdf := run(p, "printing", chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize()))
	if pages := len(regexp.MustCompile(`/Type /Page\b`).FindAll(pdf, -1)); pages != 1 || !bytes.Contains(pdf, []byte("/Subtype /Image")) {
		t.Errorf("the PDF has %d pages, or no picture of the map", pages)
	}
}
