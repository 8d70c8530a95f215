package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

// patience bounds each wait. It is generous, since software WebGL on a busy machine is slow.
const patience = 3 * time.Minute

// startBrowser starts Chromium, which the tests share.
func startBrowser(path string) (context.Context, func(), error) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.StartTimeout(patience),
		chromedp.Flag("enable-unsafe-swiftshader", true), chromedp.Flag("use-angle", "swiftshader"),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("force-prefers-reduced-motion", true), chromedp.Flag("lang", "en"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root with it
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, cancel := chromedp.NewContext(allocator)
	return ctx, func() { cancel(); release() }, chromedp.Do(ctx)
}

// A page is a tab with cookies of its own. Its methods wait for what they need, and end the test if it never comes.
type page struct {
	t    *testing.T
	ctx  context.Context
	site string

	mutex      sync.Mutex
	complaints []string
	expected   []string
}

func newPage(t *testing.T, site string, width, height int64) *page {
	t.Helper()
	ctx, cancel := chromedp.NewContext(shared.browser, chromedp.WithNewBrowserContext())
	p := &page{t: t, ctx: ctx, site: site}
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	var watchers sync.WaitGroup
	watchers.Go(func() {
		for message, err := range messages {
			if err == nil && (message.Type == "error" || message.IsException()) {
				p.complain("console error: " + message.Text + " " + message.URL)
			}
		}
	})
	watchers.Go(func() {
		for event, err := range requests {
			if err == nil && strings.HasPrefix(event.Request.URL, "http") && !strings.HasPrefix(event.Request.URL, site) {
				p.complain("outside request: " + event.Request.URL)
			}
		}
	})
	t.Cleanup(func() {
		if t.Failed() {
			p.keepEvidence()
		}
		cancel()
		watchers.Wait()
		for _, complaint := range p.complaints {
			t.Error(complaint)
		}
	})
	scale := 0.5 // software WebGL pays for every pixel
	if *pictures != "" {
		scale = 1
	}
	p.do("sizing the window", chromedp.EmulateViewport(width, height, chromedp.EmulateScale(scale)))
	return p
}

func (p *page) complain(complaint string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, expected := range p.expected {
		if strings.Contains(complaint, expected) {
			return
		}
	}
	p.complaints = append(p.complaints, complaint)
}

// expectStatus allows the line that the browser logs for a refusal that the test provokes.
func (p *page) expectStatus(status int) {
	p.expect(fmt.Sprintf("responded with a status of %d", status))
}

func (p *page) expect(complaint string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.expected = append(p.expected, complaint)
}

func (p *page) keepEvidence() {
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	text, _ := chromedp.Run(ctx, chromedp.Evaluate[string]("location.href + '\\n' + document.body.innerText"))
	p.t.Logf("the page read:\n%s", text)
	if picture, err := chromedp.Run(ctx, chromedp.CaptureScreenshot()); err == nil {
		_ = os.WriteFile(filepath.Join(p.t.ArtifactDir(), "failure.png"), picture, 0o644) // kept by go test -artifacts
	}
}

func run[T any](p *page, what string, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatalf("%s: %v", what, err)
	}
	return value
}

func (p *page) do(what string, steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	run(p, what, chromedp.Steps(steps...))
}

func quote(text string) string {
	encoded, _ := json.Marshal(text)
	return string(encoded)
}

func element(selector string) string { return "document.querySelector(" + quote(selector) + ")" }

// await returns the value of an expression, or of its promise, once that is truthy.
func await[T any](p *page, expression string) T {
	p.t.Helper()
	return run(p, "waiting for "+expression, chromedp.Evaluate[T](`(async () => {
		for (;; await new Promise(resolve => setTimeout(resolve, 50))) {
			const value = await (`+expression+`)
			if (value) return value
		}
	})()`, chromedp.EvalAwaitPromise))
}

func (p *page) until(condition string) {
	p.t.Helper()
	await[bool](p, "Boolean(await ("+condition+"))")
}
func (p *page) see(selector string)  { p.t.Helper(); p.until(element(selector)) }
func (p *page) miss(selector string) { p.t.Helper(); p.until("!" + element(selector)) }

// read waits until an element holds a text.
func (p *page) read(selector, text string) {
	p.t.Helper()
	p.until("[...document.querySelectorAll(" + quote(selector) + ")].some(e => e.textContent.replaceAll('\\u00a0', ' ').includes(" + quote(text) + "))")
}

// open loads the page afresh with a view in its URL.
func (p *page) open(fragment string) {
	p.t.Helper()
	p.do("opening "+fragment, chromedp.Navigate("about:blank"), chromedp.Navigate(p.site+"#"+fragment))
}

// settle waits until every map is drawn and nothing is loading.
func (p *page) settle() {
	p.t.Helper()
	const calm = `document.querySelector("main") && !document.querySelector('[aria-busy="true"], .loading') && [...document.images].every(i => i.complete)`
	// A change reaches the map some frames after it reaches the page.
	p.until(calm)
	for !run(p, "settling", chromedp.Evaluate[bool](`(async () => {
		for (let frame = 0; frame < 4; frame++) { await new Promise(requestAnimationFrame); if (!(`+calm+`)) return false }
		return true
	})()`, chromedp.EvalAwaitPromise)) {
		p.until(calm)
	}
}

// centre scrolls to an element and returns its middle, once nothing that is loading can shift it.
func (p *page) centre(selector string) (x, y float64) {
	p.t.Helper()
	at := await[[2]float64](p, `(e => {
		if (!e || e.disabled || document.querySelector(".loading")) return null
		if (!e.closest(".pane")) e.scrollIntoView({block: "nearest"})
		const box = e.getBoundingClientRect()
		return box.width > 0 && [box.x + box.width / 2, box.y + box.height / 2]
	})(`+element(selector)+`)`)
	return at[0], at[1]
}

func (p *page) click(selector string) {
	p.t.Helper()
	p.do("clicking "+selector, chromedp.MouseClickXY(p.centre(selector)))
}

func (p *page) press(keys string) {
	p.t.Helper()
	p.do("pressing keys", chromedp.KeyEvent(keys))
}

func (p *page) focus(selector string) {
	p.t.Helper()
	p.until("(e => e && (e.focus(), e.select?.(), true))(" + element(selector) + ")")
}

// fill types over what a field holds.
func (p *page) fill(selector, text string) {
	p.t.Helper()
	p.focus(selector)
	p.press(text)
}

// choose sets a list, whose own pop-up a headless browser does not draw.
func (p *page) choose(selector, value string) {
	p.t.Helper()
	p.until("(e => e && (e.value = " + quote(value) + ") === e.value && e.dispatchEvent(new Event('change', {bubbles: true})))(" + element(selector) + ")")
}

func (p *page) screenshot() []byte {
	p.t.Helper()
	p.settle()
	return run(p, "taking a screenshot", chromedp.CaptureScreenshot())
}
