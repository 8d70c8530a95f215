package study

import (
	"context"
	"slices"

	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
)

// An Analysis is the result of the user's own dynamic analysis of one asset in one earthquake.
type Analysis struct {
	Asset    string `json:"asset" required:"true"`
	Scenario string `json:"scenario" required:"true"`
	structures.Analysis
}

// Analysis returns the user's analysis of an asset in a scenario, or nil.
func (s *Study) Analysis(asset, scenario string) *structures.Analysis {
	for _, a := range s.Analyses {
		if a.Asset == asset && a.Scenario == scenario {
			return &a.Analysis
		}
	}
	return nil
}

// analyses follows the earthquakes and the inventory, whose names it refers to.
func (l *loader) analyses(context.Context) {
	var ids, quakes []string
	for _, asset := range l.Assets {
		ids = append(ids, asset.ID)
	}
	for _, e := range l.Earthquakes {
		quakes = append(quakes, e.Name)
	}
	for i, a := range l.Analyses {
		key := valid.Key("analyses", i)
		l.problems.Nest(key, a.Validate())
		if !slices.Contains(quakes, a.Scenario) {
			l.problems.Addf(key+".scenario", "is %q, which is not one of the study's earthquakes%s", a.Scenario, valid.Suggest(a.Scenario, quakes))
		}
		if slices.ContainsFunc(l.Analyses[:i], func(b Analysis) bool { return b.Asset == a.Asset && b.Scenario == a.Scenario }) {
			l.problems.Addf(key, "repeats asset %q in scenario %q; keep one", a.Asset, a.Scenario)
		}
		at := slices.Index(ids, a.Asset)
		switch {
		case at < 0:
			l.problems.Addf(key+".asset", "is %q, which no inventory has%s", a.Asset, valid.Suggest(a.Asset, ids))
		case l.Assets[at].Section == "":
			l.problems.Addf(key+".asset", "%q has no section, which sets the limits of its movement; give it one", a.Asset)
		case l.Assets[at].Kind == "breakwater" && a.Settlement == nil:
			l.problems.Addf(key+".settlement_m", "is missing; a breakwater is judged by its crest's settlement")
		case l.Assets[at].Kind != "breakwater" && a.Displacement == nil:
			l.problems.Addf(key+".displacement_m", "is missing; a %s is judged by its displacement", l.Assets[at].Kind)
		}
	}
}
