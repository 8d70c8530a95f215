package gdal

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"testing"
)

func wantFailure(t *testing.T, c Command) {
	t.Helper()
	if _, err := c.Run(t.Context()); !errors.As(err, new(Failure)) {
		t.Errorf("%v gave %v, want a failure", c.Args, err)
	}
}

func TestAProgramHasNoSockets(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("skipped: seccomp is Linux's")
	}
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()
	wantFailure(t, Command{Program: "gdalinfo", Args: []string{server.URL + "/a.tif"}}) // with every driver
	if requests.Load() != 0 {
		t.Fatal("GDAL reached the server")
	}
	response, err := http.Get(server.URL)
	if err != nil {
		t.Fatalf("the restriction spread to this process: %v", err)
	}
	response.Body.Close()
}

func TestAProgramKeepsToItsDriversAndItsFolder(t *testing.T) {
	folder, elsewhere := t.TempDir(), t.TempDir()
	grid := filepath.Join(folder, "a.asc")
	if err := os.WriteFile(grid, []byte("ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := (Command{Program: "gdalinfo", Args: []string{grid}, Drivers: []string{"AAIGrid"}, Folder: folder}).Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	wantFailure(t, Command{Program: "gdalinfo", Args: []string{grid}, Drivers: []string{"GTiff"}})
	if !CanConfine() {
		t.Skip("skipped: this kernel has no Landlock")
	}
	wantFailure(t, Command{Program: "gdalinfo", Args: []string{grid}, Drivers: []string{"AAIGrid"}, Folder: elsewhere})
}
