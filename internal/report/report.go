// Package report draws a run's structures to scale, and writes the run, or one asset of it, as a single
// HTML file that prints well. It reads results, and computes none.
package report

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/internal/web/wording"
)

var (
	//go:embed report.html
	pageText string
	//go:embed report.css
	styleSheet string

	page = template.Must(template.New("report").Parse(pageText))
)

// Options choose a report.
type Options struct {
	Language string // "en" or "fa"; English if empty
	Asset    string // an id; the whole study if empty
}

// Write writes the report of a run. An unknown language or asset is bad input.
func Write(out io.Writer, run *result.Run, options Options) error {
	w, err := wordsFor(options.Language, run.Scenarios)
	if err != nil {
		return err
	}
	d := &document{words: w, run: run}
	assets := byConcern(run.Assets)
	var ids []string
	for _, asset := range assets {
		ids = append(ids, asset.ID)
	}
	title, subtitle := run.Title, w.say("report.study")
	if options.Asset == "" {
		d.study(assets)
	} else {
		i := slices.Index(ids, options.Asset)
		if i < 0 {
			var problems valid.Problems
			problems.Addf("asset", "is %q, which study %q does not have%s", options.Asset, run.Study, valid.Suggest(options.Asset, ids))
			return problems
		}
		assets = assets[i : i+1]
		title, subtitle = assetTitle(assets[0]), w.say("report.asset", "study", isolate(run.Title))
		d.asset(assets[0])
	}
	d.errata(assets, options.Asset == "")
	d.provenance()
	return page.Execute(out, layout{
		Catalogue: w.Catalogue, Title: title, Subtitle: subtitle, Limits: w.say("report.limits"), Contents: w.say("report.contents"),
		Stamp: w.say("report.stamp", "study", isolate(run.Study), "run", w.count(int(run.ID)), "version", isolate(run.Version)),
		Style: template.CSS(fontFace() + styleSheet), Chapters: d.chapters,
	})
}

// A layout is what report.html is filled with.
type layout struct {
	wording.Catalogue
	Title, Subtitle, Stamp, Limits, Contents string
	Style                                    template.CSS
	Chapters                                 []chapter
}

// Direct returns a text's direction. A browser would take a Persian sentence that opens with a Latin
// name for English.
func (l layout) Direct(text string) string {
	if l.Direction == "rtl" && strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Arabic, r) && unicode.IsLetter(r) }) {
		return "rtl"
	}
	return "auto"
}

// byConcern returns the assets with the worst risk first, and within it the greatest ratio.
func byConcern(assets []result.Asset) []*result.Asset {
	ratio := func(asset *result.Asset) float64 {
		if asset.Governing == nil || asset.Governing.Ratio == nil {
			return math.Inf(1)
		}
		return *asset.Governing.Ratio
	}
	sorted := make([]*result.Asset, len(assets))
	for i := range assets {
		sorted[i] = &assets[i]
	}
	slices.SortStableFunc(sorted, func(a, b *result.Asset) int {
		return cmp.Or(slices.Index(risks, a.Risk)-slices.Index(risks, b.Risk), cmp.Compare(ratio(b), ratio(a)))
	})
	return sorted
}

// split parts the port's structures from the other assets.
func split(assets []*result.Asset) (built, others []*result.Asset) {
	for _, asset := range assets {
		if isStructure(asset) {
			built = append(built, asset)
		} else {
			others = append(others, asset)
		}
	}
	return built, others
}

func isStructure(asset *result.Asset) bool {
	return study.TakesSection(asset.Kind) || asset.Section != ""
}

func assetTitle(asset *result.Asset) string {
	if asset.Name == "" || asset.Name == asset.ID {
		return asset.ID
	}
	return isolate(asset.ID) + " · " + isolate(asset.Name)
}
