// Command validation reruns the tsunami benchmarks, and writes the manual's validation page and its plots.
//
//	go run ./internal/validation -data FOLDER [-only NAME]
//
// It exits with 0 whether or not a limit is met: the page is the result.
package main

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/progress"
)

const introduction = `# Validation of the tsunami solver

` + "`make validate`" + ` reruns these benchmarks and writes this page. It needs the reference data, which belong to their
producers and are not part of portrisk: set ` + "`PORTRISK_REFERENCE`" + ` to their folder. The [method](methods/simulation.md) lists
the tests against exact solutions.

**%d of %d comparisons are within their limit.** The misses are marked in the tables. A limit is the NTHMP's
where the benchmark has one; the others, marked †, are 20 %% by our own choice.
`

// benchmarks each write one section of the page.
var benchmarks = []struct {
	name, title string
	run         func(*section) error
}{
	{"nthmp1", "NTHMP 1: a solitary wave on a plane beach, against theory", analyticBeach},
	{"nthmp4", "NTHMP 4: a solitary wave on a plane beach, in a tank", laboratoryBeach},
	{"nthmp6", "NTHMP 6: a conical island", conicalIsland},
	{"nthmp7", "NTHMP 7: the Monai valley tank", monai},
	{"okushiri", "Okushiri 1993, from source to run-up", okushiri},
	{"hilo", "Hilo Harbor 2011", hilo},
	{"chile", "Chile 2010", chile},
	{"makran", "Makran: times of arrival", makran},
}

// A section is one benchmark under way.
type section struct {
	ctx              context.Context
	name, data, docs string
	text             []string
	rows             []string
	// err is the first failure to read a table.
	err error
}

func main() {
	data := flag.String("data", "../shared/data", "the folder of reference data")
	docs := flag.String("docs", "docs", "the manual's folder")
	only := flag.String("only", "", "rerun the benchmarks named here, and keep the other sections")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := write(progress.With(ctx, progress.Bar(os.Stderr)), *data, *docs, *only)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "validation:", err)
		os.Exit(1)
	}
}

// write reruns the benchmarks, and saves the page after each.
func write(ctx context.Context, data, docs, only string) error {
	page := filepath.Join(docs, "validation.md")
	old, _ := os.ReadFile(page) // without it, every section is made afresh
	data, err := filepath.Abs(data)
	if err != nil {
		return err
	}
	sections := make([]string, len(benchmarks))
	heading := func(k int) string { return "\n## " + benchmarks[k].title + "\n" }
	for k := range benchmarks {
		if _, rest, found := strings.Cut(string(old), heading(k)); found {
			kept, _, _ := strings.Cut(rest, "\n## ")
			sections[k] = heading(k) + kept
		}
	}
	for k, b := range benchmarks {
		if only != "" && !strings.Contains(only, b.name) {
			continue
		}
		s := &section{ctx: ctx, name: b.name, data: data, docs: docs}
		if err := b.run(s); err != nil {
			return fmt.Errorf("%s: %w", b.name, err)
		}
		table := "| Quantity | Computed | Reference | Error | Limit | Result |\n| --- | --- | --- | --- | --- | --- |\n" + strings.Join(s.rows, "\n")
		fmt.Printf("%s\n%s\n", heading(k), table)
		sections[k] = heading(k) + "\n" + s.text[0] + "\n\n" + table + "\n\n" + strings.Join(s.text[1:], "\n\n") + "\n"
		body := strings.Join(sections, "")
		met, missed := strings.Count(body, "| met |"), strings.Count(body, "| **missed** |")
		if err := os.WriteFile(page, []byte(fmt.Sprintf(introduction, met, met+missed)+body), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// say adds a paragraph. The first stands above the table.
func (s *section) say(format string, args ...any) {
	s.text = append(s.text, fmt.Sprintf(format, args...))
}

// ownLimit stands for the limit of a benchmark that has none.
const ownLimit = 0

func (s *section) compare(quantity string, computed, reference, limit float64) {
	s.row(quantity, fmt.Sprintf("%.4g", computed), fmt.Sprintf("%.4g", reference), computed/reference-1, limit)
}

func (s *section) row(quantity, computed, reference string, wrong, limit float64) {
	mark, verdict := "", "met"
	if limit == ownLimit {
		limit, mark = 0.2, " †"
	}
	if !(math.Abs(wrong) <= limit) {
		verdict = "**missed**"
	}
	s.rows = append(s.rows, fmt.Sprintf("| %s | %s | %s | %+.1f %% | %g %%%s | %s |", quantity, computed, reference, 100*wrong, 100*limit, mark, verdict))
}

func (s *section) path(name string) read.Path {
	return read.Path{Name: name, Resolved: filepath.Join(s.data, name)}
}

func (s *section) raster(name, crs string) (*read.Raster, *geo.Grid, error) {
	r, err := read.OpenRaster(s.ctx, read.RasterFile{File: s.path(name), CRS: crs, NoData: "none"})
	if err != nil {
		return nil, nil, err
	}
	g, err := r.Read(s.ctx)
	return r, g, err
}
