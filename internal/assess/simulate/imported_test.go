package simulate

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/simulate/simulatetest"
	"github.com/portrisk/portrisk/internal/result"
)

const importKeys = "tsunami: [{name: a, import: {depth_m: {file: h.asc, crs: EPSG:4326}, no_data_is_dry: true, unsheltered: true}}]"

func TestAHoleInAnImportedFloodIsNotDry(t *testing.T) {
	beach := simulatetest.Beach(180, 130)
	off := func(p orb.Point) float64 { return max(math.Abs(p[0]), math.Abs(p[1]-150)) }
	// The water stands at 7 m, and the patch's ground at about 3 m.
	for name, c := range map[string]struct {
		blank        float64
		raised       func(off float64) bool
		barrier, dry bool
	}{
		"zeros":   {},
		"no data": {blank: -9999},
		"island":  {raised: func(off float64) bool { return off < 70 }, dry: true},
		"rim":     {raised: func(off float64) bool { return off > 30 && off < 70 }, dry: true},
		"barrier": {barrier: true, dry: true},
	} {
		s := load(t, beach, 12000, importKeys, map[string]string{"h.asc": simulatetest.Grid(500, 10, func(p orb.Point) float64 {
			if off(p) < 70 {
				return c.blank
			}
			return max(7-max(beach(p), 0), 0)
		})})
		for k := range s.Ground.Values {
			if c.raised != nil && c.raised(off(centre(s.Ground.Frame, k))) {
				s.Ground.Values[k] = 9
			}
		}
		if c.barrier {
			ring := orb.LineString{{-65, 85}, {65, 85}, {65, 215}, {-65, 215}, {-65, 85}}
			s.Assets = append(s.Assets, study.Asset{ID: "wall", Kind: "barrier", Geometry: s.Projection.ToDegrees(ring)})
		}
		a := assess(t, s, 0)
		if h := a.at(result.Depth, 0, 150); c.dry && h != 0 || !c.dry && !math.IsNaN(h) || a.warned("encloses") == c.dry {
			t.Errorf("%s: the patch reads %g m; warnings %q", name, h, a.Warnings)
		}
		if h := a.at(result.Depth, 0, 430); h != 0 || a.warned("coarser") {
			t.Errorf("%s: the land above the flood reads %g m; warnings %q", name, h, a.Warnings)
		}
	}
}

func TestAnEmptyOrCoarseImportIsWarnedOf(t *testing.T) {
	of := func(cell, depth float64) assessed {
		files := map[string]string{"h.asc": simulatetest.Grid(500, cell, func(orb.Point) float64 { return depth })}
		return assess(t, load(t, simulatetest.Beach(180, 130), 12000, importKeys, files), 0)
	}
	for _, blank := range []float64{0, -9999} {
		if a := of(20, blank); !math.IsNaN(a.at(result.Depth, 0, 100)) || !a.warned("no water") {
			t.Errorf("a raster of %g reads %g m; warnings %q", blank, a.at(result.Depth, 0, 100), a.Warnings)
		}
	}
	if a := of(250, 2); a.at(result.Depth, 0, 100) != 2 || !a.warned("far coarser") {
		t.Errorf("a coarse raster reads %g m; warnings %q", a.at(result.Depth, 0, 100), a.Warnings)
	}
}
