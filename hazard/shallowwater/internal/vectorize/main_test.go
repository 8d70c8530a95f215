package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheCommittedAssemblyIsUpToDate(t *testing.T) {
	want, err := compile("../../kernel.go", []string{"predict", "drain", "fill", "push", "record"})
	if err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile("../../kernel_amd64.s"); err != nil || string(got) != want {
		t.Errorf("kernel_amd64.s does not follow kernel.go (%v); run go generate ./hazard/shallowwater", err)
	}
}

func TestABranchIsRefusedWithItsLine(t *testing.T) {
	path := filepath.Join(t.TempDir(), "k.go")
	if err := os.WriteFile(path, []byte("package k\nfunc f(s, h, n *row, i int) {\nif i > 0 {}\n}"), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := compile(path, []string{"f"}); err == nil || !strings.Contains(err.Error(), "k.go:3") {
		t.Errorf("got %v", err)
	}
}
