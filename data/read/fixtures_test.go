package read

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"

	"github.com/portrisk/portrisk/internal/valid"
)

// A desk is a folder of one test's files.
type desk struct {
	testing.TB
	dir string
}

func newDesk(tb testing.TB) desk { return desk{tb, tb.TempDir()} }

func (d desk) must(err error) {
	if d.Helper(); err != nil {
		d.Fatal(err)
	}
}

func (d desk) path(name string) Path { return Path{Name: name, Resolved: filepath.Join(d.dir, name)} }

func (d desk) put(name, content string) Path {
	d.Helper()
	p := d.path(name)
	d.must(os.MkdirAll(filepath.Dir(p.Resolved), 0o755))
	d.must(os.WriteFile(p.Resolved, []byte(content), 0o644))
	return p
}

// gdal runs a command line of GDAL's in the folder.
func (d desk) gdal(line string, more ...string) {
	d.Helper()
	args := append(strings.Fields(line), more...)
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = d.dir
	if out, err := cmd.CombinedOutput(); err != nil {
		d.Fatalf("%s: %v\n%s", line, err, out)
	}
}

// zip packs files of the folder under a prefix.
func (d desk) zip(name, prefix string, members ...string) Path {
	d.Helper()
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, member := range members {
		data, err := os.ReadFile(d.path(member).Resolved)
		d.must(err)
		w, err := archive.Create(prefix + member)
		d.must(err)
		_, err = w.Write(data)
		d.must(err)
	}
	d.must(archive.Close())
	return d.put(name, content.String())
}

func (d desk) book(name string, sheets map[string][][]any) Path {
	d.Helper()
	book := excelize.NewFile()
	for sheet, rows := range sheets {
		_, err := book.NewSheet(sheet)
		d.must(err)
		for k, row := range rows {
			d.must(book.SetSheetRow(sheet, fmt.Sprintf("A%d", k+1), &row))
		}
	}
	d.must(book.DeleteSheet("Sheet1"))
	d.must(book.SaveAs(d.path(name).Resolved))
	return d.path(name)
}

func encoded(tb testing.TB, e encoding.Encoding, text string) string {
	tb.Helper()
	out, err := e.NewEncoder().String(text)
	if err != nil {
		tb.Fatal(err)
	}
	return out
}

// wantRefusal requires bad input whose message holds each of some words.
func wantRefusal(tb testing.TB, err error, words ...string) {
	tb.Helper()
	if !valid.IsBadInput(err) {
		tb.Fatalf("got %v, want a refusal with %q", err, words)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			tb.Errorf("the refusal lacks %q: %v", word, err)
		}
	}
}
