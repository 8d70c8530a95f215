package report

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/docs"
	"github.com/portrisk/portrisk/internal/result"
)

// pagesByKind names the method pages that bear only on some kinds of asset, and pagesByHazard those that
// bear only on one hazard. But for the few that bears names, a page that is in neither bears on every report.
var (
	pagesByKind = map[string][]string{
		"earth-pressure.md": {"quay"},
		"quays.md":          {"quay"},
		"slopes.md":         {"quay", "breakwater"},
		"breakwaters.md":    {"breakwater"},
		"dolphins.md":       {"dolphin"},
		"performance.md":    {"quay", "breakwater", "dolphin"},
		"reliability.md":    {"quay", "breakwater", "dolphin"},
		"buildings.md":      {"building", "barrier", "equipment"},
	}
	pagesByHazard = map[string]string{
		"tsunami.md": result.Tsunami, "buildings.md": result.Tsunami, "earthquake.md": result.Earthquake,
	}
)

func (d *document) bears(page string, assets []*result.Asset, whole bool) bool {
	kinds, byKind := pagesByKind[page]
	hazard, byHazard := pagesByHazard[page]
	switch {
	case byKind && !slices.ContainsFunc(assets, func(a *result.Asset) bool { return slices.Contains(kinds, a.Kind) }):
		return false
	case byHazard:
		return slices.ContainsFunc(d.scenarios, func(s result.Scenario) bool { return s.Hazard == hazard })
	case page == "probabilistic.md":
		return d.probabilistic(assets)
	case page == "simulation.md":
		return d.probabilistic(assets) || slices.ContainsFunc(d.scenarios, func(s result.Scenario) bool { return strings.Contains(s.Method, "simulation") })
	case page == "evacuation.md":
		return whole && d.run.Documents["evacuation"] != nil
	}
	return true
}

// errata quotes, from each method page that bears on the assets, where the printed codes are wrong and
// which constants were not checked against their sources.
func (d *document) errata(assets []*result.Asset, whole bool) {
	d.chapter(d.say("report.errata"), true)
	d.add(block{Note: d.say("report.errata_note")})
	pages, _ := fs.ReadDir(docs.Methods, "methods") // embedded, so always there
	for _, page := range pages {
		text, _ := docs.Methods.ReadFile("methods/" + page.Name())
		errata, unverified := bullets(string(text), "Errata"), bullets(string(text), "Unverified")
		if len(errata)+len(unverified) == 0 || !d.bears(page.Name(), assets, whole) {
			continue
		}
		title, _, _ := strings.Cut(strings.TrimPrefix(string(text), "# "), "\n")
		d.add(block{Heading: d.Phrase(title)})
		if len(errata) > 0 {
			d.add(block{Subheading: d.say("report.erratum")}, block{List: d.phrases(errata)})
		}
		if len(unverified) > 0 {
			d.add(block{Subheading: d.say("report.unverified")}, block{List: d.phrases(unverified)})
		}
	}
}

var markup = regexp.MustCompile("\\[([^]]*)\\]\\([^)]*\\)|\\*\\*|`")

// bullets returns the plain text of each item listed under a heading of a Markdown page.
func bullets(page, heading string) []string {
	_, section, _ := strings.Cut(page, "\n## "+heading+"\n")
	section, _, _ = strings.Cut(section, "\n## ")
	var items []string
	for _, item := range strings.Split("\n"+section, "\n- ")[1:] {
		items = append(items, strings.Join(strings.Fields(markup.ReplaceAllString(item, "$1")), " "))
	}
	return items
}
