package browser

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/portrisk/portrisk/internal/testenv"
	"github.com/portrisk/portrisk/internal/web"
)

// shared is what the tests start once: the program, a server with the example port, and a browser.
var shared struct {
	once    sync.Once
	dir     string
	program string
	site    string
	browser context.Context
	stops   []func()
}

func TestMain(m *testing.M) {
	code := m.Run()
	for i := len(shared.stops) - 1; i >= 0; i-- {
		shared.stops[i]()
	}
	os.Exit(code)
}

// example returns the address of a server that has published the example port.
func example(t *testing.T) string {
	t.Helper()
	if !web.Built() {
		t.Skip("skipped: the map is not built; 'make test' builds it")
	}
	chromium := findChromium()
	if chromium == "" {
		t.Skip("skipped: Chromium is not on PATH; install it, or set PORTRISK_CHROMIUM")
	}
	shared.once.Do(func() {
		var err error
		shared.dir, err = os.MkdirTemp("", "portrisk-browser-")
		must(t, err)
		shared.stops = append(shared.stops, func() { _ = os.RemoveAll(shared.dir) })
		shared.program = testenv.Program(t)
		site, stop := serve(t, "demo")
		shared.stops = append(shared.stops, stop)
		shared.browser, stop, err = startBrowser(chromium)
		shared.stops = append(shared.stops, stop)
		must(t, err)
		shared.site = site
	})
	if shared.site == "" {
		t.Fatal("the set-up failed in an earlier test")
	}
	return shared.site
}

func findChromium() string {
	if path := os.Getenv("PORTRISK_CHROMIUM"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "google-chrome", "chromium-browser"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// portrisk prepares a command on the tests' own private database.
func portrisk(args ...string) *exec.Cmd {
	cmd := exec.Command(shared.program, append(args, "--json", "--data-dir", filepath.Join(shared.dir, "data"))...)
	cmd.Env = append(os.Environ(), "DATABASE_URL=")
	return cmd
}

// serve starts a server on a free port, and returns its address once it answers.
func serve(t *testing.T, args ...string) (site string, stop func()) {
	t.Helper()
	cmd := portrisk(append(args, "--listen", "127.0.0.1:0", "--log-level", "error", "--rate-limit", "1000")...)
	cmd.Stderr = os.Stderr
	output, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	stop = func() {
		_ = cmd.Process.Signal(os.Interrupt)
		_ = cmd.Wait()
	}
	var announced struct{ URL string }
	if err := json.NewDecoder(output).Decode(&announced); err != nil || announced.URL == "" {
		stop()
		t.Fatalf("portrisk %v did not start: %v", args, err)
	}
	return announced.URL, stop
}
