package flood

import (
	"context"
	"math"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/assess/shelter"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
)

// energyLine runs the energy grade line over the study area, and again without any work in the
// terrain that is not known to stand.
func energyLine(ctx context.Context, s *study.Study, t study.Tsunami, shelves []shelf, roughness *geo.Grid, run *result.Run, warnf func(string, ...any)) (water.Fields, error) {
	runup, err := runupField(s, t, shelves, warnf)
	if err != nil {
		return nil, err
	}
	bores := boreField(s.Ground.Frame, t, shelves)
	coast := tsunami.Coast{
		Ground: s.Ground, Manning: roughness, Runup: runup, SeaLevel: t.SeaLevel(),
		Bore: slices.ContainsFunc(bores.Values, boreExpected),
	}
	if t.HasModel() {
		coast.Fan = 10 // §3-7
	}
	if s.Coastline != nil {
		coast.Shoreline = s.Local(s.Coastline)
	}
	coast.Limit, coast.Outline = s.Local(t.Limit), s.Local(t.Outline)
	f, err := inundate(ctx, coast, t, bores, warnf)
	if err != nil {
		return nil, err
	}
	works := shelter.Of(s)
	if len(works) == 0 {
		return f, nil
	}
	if _, matter := coast.Breached(works.Razed()); !matter && !works.Uncut() {
		return f, nil
	}
	var lost shelter.Losses
	for {
		more, err := works.Judge(ctx, run, f, t.SeaLevel(), lost)
		if err != nil {
			return nil, err
		} else if len(more) == 0 {
			break
		}
		lost = append(lost, more...)
		breached, opened := coast.Breached(works.Lost(lost).Razed())
		for _, loss := range more {
			if opened || works.Lost(shelter.Losses{loss}).Uncut() {
				warnf("tsunami %s: %s", t.Name, works.Outcome(loss))
			}
		}
		if !opened {
			break
		}
		without, err := inundate(ctx, breached, t, bores, warnf)
		if err != nil {
			return nil, err
		}
		f.Worsen(without)
	}
	if gone := works.Lost(lost); gone.Uncut() {
		gone.Doubt(f, t.SeaLevel())
	}
	return f, nil
}

// inundate returns the fields of one coast. bores is the result of boreField.
func inundate(ctx context.Context, coast tsunami.Coast, t study.Tsunami, bores *geo.Grid, warnf func(string, ...any)) (water.Fields, error) {
	in, err := tsunami.Inundate(ctx, coast)
	if err != nil {
		return nil, err
	}
	warn(t.Name, in, warnf)

	f := water.Fields{
		result.Depth: in.Depth, result.Velocity: in.Velocity, result.MomentumFlux: in.MomentumFlux, result.Direction: in.Bearing,
		result.Screening: flags(coast.Ground.Frame, in.Sea), result.LowerBound: flags(coast.Ground.Frame, in.Truncated),
		result.Elevation: geo.NewGrid(coast.Ground.Frame, math.NaN()), result.Runup: coast.Runup,
	}
	for k, depth := range in.Depth.Values {
		bed := coast.Ground.Values[k]
		if in.Sea[k] {
			bed = float32(t.SeaLevel())
		}
		if depth > 0 {
			f[result.Elevation].Values[k] = bed + depth
		}
	}
	if coast.Bore {
		f[result.BoreDepth], f[result.BoreFlux] = in.BoreDepth, in.BoreFlux
		for k, share := range bores.Values {
			if !boreExpected(share) {
				in.BoreDepth.Values[k], in.BoreFlux.Values[k] = raster.NoData, raster.NoData
			}
		}
	}
	return f, nil
}

func flags(frame geo.Frame, mask []bool) *geo.Grid {
	g := geo.NewGrid(frame, 0)
	for k, set := range mask {
		if set {
			g.Values[k] = 1
		}
	}
	return g
}

func warn(name string, in *tsunami.Inundation, warnf func(string, ...any)) {
	if in.TruncatedTransects > 0 {
		warnf("tsunami %s: %d of %d transects leave the terrain while still wet. The flood goes on past the edge, and depths along them rest on an assumed slope; widen the terrain",
			name, in.TruncatedTransects, in.Transects)
	}
	if in.Undecided > 0 {
		warnf("tsunami %s: %.3g ha of low ground runs off the terrain, where the sea may reach it, and is not assessed; widen the terrain",
			name, float64(in.Undecided)*in.Depth.DX*in.Depth.DY/1e4)
	}
	if in.Raised > 0.1 {
		warnf("tsunami %s: ground seaward of the mapped limit is higher than the run-up, which was raised there by up to %.1f m (Code 859, §2-2)", name, in.Raised)
	}
	if in.ShortLimits > 0 {
		warnf("tsunami %s: %d of %d transects meet the mapped limit on ground over 1 m below the run-up. The limit governs; check that the two describe one event on one datum",
			name, in.ShortLimits, in.Transects)
	}
}
