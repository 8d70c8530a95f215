package study

import (
	"context"
	"slices"

	"github.com/portrisk/portrisk/data/read"
)

type editKeys struct {
	// Edits names a GeoJSON file of the assets that were added, changed or removed on the map. It lies
	// over the inventories, which stay as their owners keep them.
	Edits *read.Path `json:"asset_edits,omitempty"`
}

// edits puts each row in the place of the asset with its id, or after the others if there is none.
func (l *loader) edits(ctx context.Context) {
	if l.Edits == nil {
		return
	}
	columns := slices.Concat(coreColumns, assetColumns, []read.Column{{Name: "removed", Type: read.Flag}})
	table, _ := l.soundFeatures(ctx, "asset_edits", read.VectorFile{File: *l.Edits}, columns)
	if table == nil {
		return
	}
	var ungraded, outside []string
	for _, row := range table.Rows {
		removed := row.Values["removed"] == true
		a := newAsset(table.File, row)
		delete(a.Attributes, "removed")
		same := func(other Asset) bool { return other.ID == a.ID }
		if removed {
			l.Assets = slices.DeleteFunc(l.Assets, same)
			continue
		}
		for _, fault := range slices.Concat(l.link(&a), l.locate(a, &outside)) {
			l.problems = append(l.problems, table.Problem(row, "%s %q %s", a.Kind, a.ID, fault))
		}
		if a.Grade == "" && TakesSection(a.Kind) {
			a.Grade, ungraded = strictestGrade, append(ungraded, a.ID)
		}
		if i := slices.IndexFunc(l.Assets, same); i >= 0 {
			l.Assets[i] = a
		} else {
			l.Assets = append(l.Assets, a)
		}
	}
	if ungraded != nil {
		l.warnf("the edits give no performance grade for %s: the strictest, %s, is used", someOf(ungraded), strictestGrade)
	}
	if outside != nil {
		l.warnf("edited to lie outside the area, and so not assessed for a tsunami: %s", someOf(outside))
	}
}
