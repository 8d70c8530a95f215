package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/gofrs/flock"
)

// Program returns the path of portrisk, built from the source as it stands. All test processes share
// one copy, which is linked again only when the source has changed.
func Program(tb testing.TB) string {
	tb.Helper()
	root := Root(tb)
	program := filepath.Join(root, "bin", "test", "portrisk")
	if err := os.MkdirAll(filepath.Dir(program), 0o755); err != nil {
		tb.Fatal(err)
	}
	lock := flock.New(program + ".lock")
	if err := lock.Lock(); err != nil {
		tb.Fatal(err)
	}
	defer lock.Close()
	build := exec.Command("go", "build", "-o", program, "./cmd/portrisk")
	build.Dir = root
	if out, err := build.CombinedOutput(); err != nil {
		tb.Fatalf("building portrisk: %v\n%s", err, out)
	}
	return program
}
