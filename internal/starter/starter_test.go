package starter

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/portrisk/portrisk/data/example"
	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/valid"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// The study is started from a grid, given the lines that the template's first sheet offers, and held to the example's YAML.
func TestAStartedStudyTakesTheTemplateAsItIs(t *testing.T) {
	grid, dir := filepath.Join(t.TempDir(), "my grid.asc"), filepath.Join(t.TempDir(), "Bandar 2")
	if err := os.WriteFile(grid, []byte("ncols 2\nnrows 2\nxllcorner 59.58\nyllcorner 25.36\ncellsize 0.02\n9 9\n-9 -9\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	file, notes, err := WriteStudy(t.Context(), dir, Options{Terrain: []string{grid}})
	if err != nil || len(notes) != 2 || !strings.Contains(notes[0], "look like degrees") || !strings.Contains(notes[1], "trial value") {
		t.Fatal(notes, err)
	}
	must(WriteTemplate(dir))(t)
	text := must(os.ReadFile(file))(t)
	for _, line := range instructions.rows[len(instructions.rows)-4:] {
		text = fmt.Appendln(text, line.(row)[0])
	}
	if err := os.WriteFile(file, text, 0o644); err != nil {
		t.Fatal(err)
	}
	got := must(study.Load(t.Context(), file))(t)
	if got.Name != "bandar-2" || len(got.Sections) < 2 || len(got.Sites) != 2 || len(got.Assets) != len(got.Sections)+1 || len(got.Profiles[0].Points) != 4 {
		t.Fatalf("got %s with %d sections, %d sites and %d assets", got.Name, len(got.Sections), len(got.Sites), len(got.Assets))
	}

	var want study.Study
	must(read.Decode(must(example.Write(t.TempDir()))(t), &want))(t)
	same := func(name string, got, want any) {
		if a, b := must(json.Marshal(got))(t), must(json.Marshal(want))(t); string(a) != string(b) {
			t.Errorf("%s is\n%s\nwant\n%s", name, a, b)
		}
	}
	for name, section := range got.Sections {
		same(name, section, want.Sections[name])
	}
	for name, site := range got.Sites {
		same(name, site.Column, want.Sites[name].Column)
	}

	if _, _, err := WriteStudy(t.Context(), dir, Options{Terrain: []string{grid}}); !valid.IsBadInput(err) {
		t.Errorf("a second start in the same folder gave %v", err)
	}
}
