package flood

import (
	"cmp"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/result"
)

// boreField returns the weight, in each cell, of the stretches that expect a bore. With no bathymetry
// to judge by, all do.
func boreField(frame geo.Frame, t study.Tsunami, shelves []shelf) *geo.Grid {
	switch {
	case t.Bore != nil && !*t.Bore:
		return geo.NewGrid(frame, 0)
	case t.Bore != nil || len(shelves) == 0:
		return geo.NewGrid(frame, 1)
	}
	marks := make([]mark, len(shelves))
	for i, shelf := range shelves {
		if marks[i].place = shelf.shore; shelf.ExpectsBore() {
			marks[i].value = 1
		}
	}
	return interpolate(frame, marks)
}

func boreExpected(weight float32) bool { return weight > 0.1 }

// AddBores gives the assets in a modelled tsunami the bore that its own flow bounds, where one is expected
// and the energy grade line gives none as strong.
func AddBores(s *study.Study, run *result.Run, t study.Tsunami) {
	bores := boreField(s.Ground.Frame, t, shelvesOf(s, run))
	for i := range run.Assets {
		asset := &run.Assets[i]
		flow := asset.Tsunami[t.Name]
		if !flow.Wet() || flow.Velocity == nil {
			continue
		}
		if weight, known := bores.Sample(s.Projection.ToMetres(asset.Geometry).Bound().Center()); known && !boreExpected(float32(weight)) {
			continue
		}
		flux := max(*cmp.Or(flow.MomentumFlux, new(*flow.Depth**flow.Velocity**flow.Velocity)), *cmp.Or(flow.BoreFlux, new(0.0)))
		if flux > 0 {
			flow.BoreDepth, flow.BoreFlux = new(tsunami.BoreDepth(max(*flow.Depth, *cmp.Or(flow.BoreDepth, new(0.0))), flux)), &flux
			asset.Tsunami[t.Name] = flow
		}
	}
}

// shelvesOf returns the profiles that a run has kept.
func shelvesOf(s *study.Study, run *result.Run) []shelf {
	shelves := make([]shelf, len(run.Inputs.Profiles))
	for i, p := range run.Inputs.Profiles {
		shelves[i] = shelf{s.Projection.Forward(p.Line[0]), p.Points}
	}
	return shelves
}
