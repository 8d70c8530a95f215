package flood

import (
	"context"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/result"
)

// builtUpManning is the roughness of built-up land (Code 859, table 2-1).
const builtUpManning = 0.04

// BuiltUp runs a scenario's energy grade line again with all land at least as rough as a town, as §2-4
// asks where buildings amplify the flow, and gives the assets the worse of the two results.
// It leaves a simulated flow as it is.
func BuiltUp(ctx context.Context, s *study.Study, run *result.Run, scenario string, assets []*result.Asset) error {
	at := slices.IndexFunc(s.Tsunamis, func(t study.Tsunami) bool { return t.Name == scenario })
	assets = slices.DeleteFunc(slices.Clone(assets), func(a *result.Asset) bool { return a.Tsunami[scenario].Simulated })
	if at < 0 || !s.Tsunamis[at].HasRunup() || len(assets) == 0 {
		return nil
	}
	roughness := &geo.Grid{Frame: s.Roughness.Frame, Values: slices.Clone(s.Roughness.Values)}
	for k, z := range s.Ground.Values {
		if z > float32(s.SeaLevel) {
			roughness.Values[k] = max(roughness.Values[k], builtUpManning)
		}
	}
	f, err := energyLine(ctx, s, s.Tsunamis[at], shelvesOf(s, run), roughness, run, func(string, ...any) {}) // the first pass has warned
	if err != nil {
		return err
	}
	f.Prepare()
	for _, asset := range assets {
		before := asset.Tsunami[scenario]
		after := before.Envelope(water.FootprintOf(s, asset.Kind, asset.Geometry).Flow(f))
		after.Amplified, after.Debris = before.Amplified, before.Debris
		asset.Tsunami[scenario] = after
	}
	return nil
}
