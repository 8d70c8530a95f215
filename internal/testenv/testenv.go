// Package testenv finds what tests need outside their own package.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Root returns the folder that holds go.mod.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			tb.Fatal("no go.mod above the working directory")
		}
		dir = filepath.Dir(dir)
	}
}

// Reference returns the path of reference material that belongs to others, such as "data/hilo", and
// skips the test if it is absent. It lies in $PORTRISK_REFERENCE, or in "shared" beside the project.
func Reference(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("PORTRISK_REFERENCE")
	if dir == "" {
		dir = filepath.Join(Root(tb), "..", "shared")
	}
	path := filepath.Join(dir, name)
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("skipped: the reference material %s is absent; set PORTRISK_REFERENCE to its folder", name)
	}
	return path
}
