package emergency

import (
	"context"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/quadtree"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/assess/flood"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures/building"
)

// amplify flags the buildings where solid ones upstream speed up the flow (Code 859, §2-4), and gives
// them the flow over built-up ground.
func amplify(ctx context.Context, s *study.Study, run *result.Run, scenario result.Scenario, sites []*site) error {
	const reach = 150 // m
	solid, widths := quadtree.New(s.Ground.Bound().Pad(reach)), map[orb.Pointer]float64{}
	for _, site := range sites {
		b, flow := site.building, site.Tsunami[scenario.Name]
		if site.Kind == "building" && flow.Wet() && !b.Open && b.Construction != building.Wood {
			if width := site.width(flow.Direction); width > 0 && solid.Add(site) == nil {
				widths[site] = width
			}
		}
	}
	var flagged []*result.Asset
	for _, site := range sites {
		flow := site.Tsunami[scenario.Name]
		if site.Kind != "building" || !flow.Wet() || flow.Direction == nil {
			continue
		}
		width := site.width(flow.Direction)
		if slices.ContainsFunc(solid.InBound(nil, site.centre.Bound().Pad(reach)), func(other orb.Pointer) bool {
			return tsunami.Amplifies(other.Point(), widths[other], site.centre, width, *flow.Direction)
		}) {
			flow.Amplified = true
			site.Tsunami[scenario.Name], flagged = flow, append(flagged, site.Asset)
		}
	}
	if flagged == nil {
		return nil
	}
	return flood.BuiltUp(ctx, s, run, scenario.Name, flagged)
}
