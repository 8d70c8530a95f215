package study

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
)

type inventoryKeys struct {
	Inventories []inventoryFile `json:"assets,omitempty"`

	Assets []Asset `json:"-"`
	// Sources describes each table that was read.
	Sources []Source `json:"-"`
}

type inventoryFile struct {
	read.VectorFile
	// Kind is that of every row that gives none.
	Kind string `json:"kind,omitempty"`
}

// An Asset is one row of an inventory.
type Asset struct {
	ID, Name, Kind string
	Geometry       orb.Geometry // in longitude and latitude
	Section, Site  string       // "" if not given
	Grade          structures.Grade
	Value          *float64
	// Attributes holds the other columns that the study knows, as float64, string or bool. An empty cell is absent.
	Attributes map[string]any

	File string
	Line int
}

// strictestGrade stands in for a structure's missing grade.
const strictestGrade = "S1"

var (
	// assetKinds lists the kinds of asset that have no section.
	assetKinds = []string{"building", "barrier", "equipment"}
	// assetColumns lists the columns that become an asset's Attributes. Other files add theirs.
	assetColumns []read.Column

	coreColumns = []read.Column{
		{Name: "id", Required: true},
		{Name: "name"},
		{Name: "kind", Required: true},
		{Name: "section"},
		{Name: "site"},
		{Name: "grade", Choices: []string{"S1", "S2", "A", "B", "C"}},
		{Name: "value", Type: read.Number, Max: 1e18},
	}

	// otherKindNames is keyed by read.Fold.
	otherKindNames = map[string]string{
		"quaywall": "quay", "اسکله": "quay", "موجشکن": "breakwater", "دلفین": "dolphin", "دولفین": "dolphin", "ساختمان": "building",
	}
)

func (l *loader) inventory(ctx context.Context) {
	l.Warnings = append(l.Warnings, l.doc.Warnings...)
	for _, key := range slices.Sorted(maps.Keys(l.doc.Tables)) {
		l.describe(key, l.doc.Tables[key])
	}
	first := map[string]Asset{}
	var ungraded, outside []string
	for i, file := range l.Inventories {
		if file.Kind != "" {
			file.Defaults = maps.Collect(maps.All(file.Defaults))
			file.Defaults["kind"] = file.Kind
		}
		table, _ := l.soundFeatures(ctx, valid.Key("assets", i), file.VectorFile, slices.Concat(coreColumns, assetColumns))
		if table == nil {
			continue
		}
		var problems valid.Problems
		for _, row := range table.Rows {
			a := newAsset(table.File, row)
			faults := slices.Concat(l.link(&a), l.locate(a, &outside))
			if earlier, taken := first[a.ID]; taken {
				faults = append(faults, fmt.Sprintf("has the same id as the %s at %s:%d; give each asset its own", earlier.Kind, earlier.File, earlier.Line))
			} else {
				first[a.ID] = a
			}
			for _, fault := range faults {
				problems = append(problems, table.Problem(row, "%s %q %s", a.Kind, a.ID, fault))
			}
			if a.Grade == "" && TakesSection(a.Kind) {
				a.Grade, ungraded = strictestGrade, append(ungraded, a.ID)
			}
			l.Assets = append(l.Assets, a)
		}
		const shown = 50
		if len(problems) > shown {
			problems = append(problems[:shown], valid.Problem{File: table.File, Message: fmt.Sprintf("has %d more problems; mend those above and check again", len(problems)-shown)})
		}
		l.problems = append(l.problems, problems...)
	}
	if ungraded != nil {
		l.warnf("no performance grade is given for %s: the strictest, %s, is used", someOf(ungraded), strictestGrade)
	}
	if outside != nil {
		l.warnf("outside the area, and so not assessed for a tsunami: %s", someOf(outside))
	}
}

func newAsset(file string, row read.Row) Asset {
	a := Asset{
		ID: row.Text("id"), Name: cmp.Or(row.Text("name"), row.Text("id")), Kind: row.Text("kind"), Geometry: row.Geometry,
		Section: row.Text("section"), Site: row.Text("site"), Grade: structures.Grade(row.Text("grade")),
		Attributes: row.Values, File: file, Line: row.Line,
	}
	if value, ok := row.Number("value"); ok {
		a.Value = &value
	}
	for _, c := range coreColumns {
		delete(a.Attributes, c.Name)
	}
	return a
}

// link spells an asset's kind, section and site as the study does, and returns what is wrong with them.
func (l *loader) link(a *Asset) (faults []string) {
	kinds := slices.Concat(slices.Sorted(maps.Keys(sectionKinds)), assetKinds)
	kind, known := spelling(cmp.Or(otherKindNames[read.Fold(a.Kind)], a.Kind), kinds)
	if !known {
		fault := fmt.Sprintf("is of the kind %q; use one of %s%s", a.Kind, strings.Join(kinds, ", "), valid.Suggest(a.Kind, kinds))
		a.Kind = "asset"
		return []string{fault}
	}
	a.Kind = kind
	undefined := func(what, name string, defined []string) {
		faults = append(faults, fmt.Sprintf("uses %s %q, which the study does not define%s", what, name, cmp.Or(valid.Suggest(name, defined), "; add it under "+what+"s")))
	}
	if a.Section != "" {
		names := slices.Sorted(maps.Keys(l.Sections))
		if a.Section, known = spelling(a.Section, names); !known {
			undefined("section", a.Section, names)
		} else if other := l.Sections[a.Section].Kind; other != "" && other != a.Kind {
			faults = append(faults, fmt.Sprintf("uses section %q, which is a %s's; change the kind or the section", a.Section, other))
		}
	}
	if a.Site != "" && l.doc.Has("earthquake") {
		names := slices.Sorted(maps.Keys(l.Sites))
		if a.Site, known = spelling(a.Site, names); !known {
			undefined("site", a.Site, names)
		}
	}
	return faults
}

// spelling finds a name among others, exactly or else as the only one that differs just in case or the forms of its letters.
func spelling(name string, names []string) (string, bool) {
	if slices.Contains(names, name) {
		return name, true
	}
	marks := func(text string) int { return strings.Count(text, ".") + strings.Count(text, ",") } // 1.2m is not 12m
	alike := slices.DeleteFunc(slices.Clone(names), func(other string) bool { return read.Fold(other) != read.Fold(name) || marks(other) != marks(name) })
	if len(alike) != 1 {
		return name, false
	}
	return alike[0], true
}

// locate returns what is wrong with an asset's position, and notes one that is only just outside the area.
func (l *loader) locate(a Asset, outside *[]string) []string {
	if l.Ground == nil {
		return nil
	}
	switch distance, centre := l.distanceFromArea(a.Geometry), a.Geometry.Bound().Center(); {
	case l.looksSwapped(a.Geometry):
		return []string{"is on the terrain only with its longitude and latitude swapped; exchange them"}
	case distance > farAway:
		return []string{fmt.Sprintf("lies at longitude %.4f, latitude %.4f, %.0f km from the study's area; check its position and the file's crs", centre[0], centre[1], distance/1000)}
	case distance > 0:
		*outside = append(*outside, a.ID)
	}
	return nil
}

// someOf lists the first few of many names.
func someOf(names []string) string {
	const few = 8
	if len(names) <= few {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
}
