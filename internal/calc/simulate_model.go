package calc

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"golang.org/x/sync/errgroup"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/hazard/source"
	"github.com/portrisk/portrisk/internal/assess/simulate"
	"github.com/portrisk/portrisk/internal/valid"
)

// model reads the files of a simulation.
func (in *simulationInput) model(ctx context.Context, warnf func(string, ...any)) (*shallowwater.Model, error) {
	var (
		terrain, surface layer
		group            errgroup.Group
	)
	group.Go(func() error { return terrain.open(ctx, "terrain", in.Terrain, len(in.Terrain) == 1 && in.Cell == 0) })
	if in.InitialSurface != nil {
		group.Go(func() error { return surface.open(ctx, "initial_surface", []read.RasterFile{*in.InitialSurface}, true) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	first := terrain.rasters[0]
	frames, err := in.frames(terrain.rasters)
	if err != nil {
		return nil, err
	}
	m := &shallowwater.Model{Geographic: first.Geographic, SeaLevel: in.SeaLevel, Duration: in.Duration}
	in.place(m, frames[0].Bound())
	var problems valid.Problems
	for i, f := range in.Faults {
		if box := frames[0].Bound(); !box.Intersects(f.Outline(m.Geographic).Bound()) {
			problems.Addf(valid.Key("faults", i, "top_centre"), "is %v, away from the terrain at %v; give it in the terrain's own system, east and then north", f.TopCentre, box)
		}
	}
	if len(problems) > 0 {
		return nil, problems
	}
	var coarser *geo.Grid
	for _, frame := range frames {
		bed, err := terrain.on(ctx, frame, first.CRS)
		if err != nil {
			return nil, err
		}
		if len(terrain.rasters) > 1 || in.Cell != 0 {
			simulate.Fill(bed, coarser)
		} else if slices.ContainsFunc(bed.Values, func(z float32) bool { return math.IsNaN(float64(z)) }) {
			warnf("the terrain has cells with no data, which act as walls")
		}
		g, err := in.grid(ctx, bed, surface, first, coarser == nil)
		if err != nil {
			return nil, err
		}
		m.Grids, coarser = append(m.Grids, g), bed
	}
	in.warnOfCells(m, warnf)
	return m, nil
}

// A layer is the rasters under one key.
type layer struct {
	rasters []*read.Raster
	whole   *geo.Grid // the only raster, on its own cells
}

func (l *layer) open(ctx context.Context, key string, files []read.RasterFile, whole bool) (err error) {
	if key == "terrain" {
		l.rasters, err = read.OpenRasters(ctx, files)
	} else {
		l.rasters = make([]*read.Raster, 1)
		l.rasters[0], err = read.OpenRaster(ctx, files[0])
	}
	if err == nil && whole {
		l.whole, err = l.rasters[0].Read(ctx)
	}
	var problems valid.Problems
	if problems.Nest(key, err); valid.IsBadInput(err) {
		return problems
	}
	return err
}

func (l *layer) on(ctx context.Context, frame geo.Frame, crs string) (*geo.Grid, error) {
	if l.whole != nil && l.whole.Frame == frame && l.rasters[0].CRS == crs {
		return l.whole, nil
	}
	return read.Mosaic(ctx, l.rasters, frame, crs)
}

// frames returns one file's own cells, or grids nested from all the files down to the finest.
func (in *simulationInput) frames(rasters []*read.Raster) ([]geo.Frame, error) {
	first := rasters[0]
	if len(rasters) == 1 && in.Cell == 0 {
		return []geo.Frame{first.Frame}, nil
	}
	var problems valid.Problems
	bySize := func(a, b *read.Raster) int { return cmp.Compare(a.Cell, b.Cell) }
	finest := slices.MinFunc(rasters, bySize)
	boxOf := func(r *read.Raster) orb.Bound {
		if !first.Geographic {
			return r.Frame.Bound()
		}
		b := r.Bounds
		turns := nearLongitude(b.Center()[0], first.Bounds) - b.Center()[0]
		b.Min[0], b.Max[0] = b.Min[0]+turns, b.Max[0]+turns
		return b
	}
	n := simulate.Nesting{Geographic: first.Geographic, Focus: boxOf(finest), Outer: boxOf(first), Cell: cmp.Or(in.Cell, finest.Cell)}
	n.OceanCell = max(1.5*slices.MaxFunc(rasters, bySize).Cell, n.Cell)
	for i, r := range rasters {
		if r.CRS != first.CRS && (!first.Geographic || r.CRS == read.Local) {
			problems.Addf(valid.Key("terrain", i, "crs"), "differs from the first file's; give all one system, or list one in degrees first")
		}
		if n.Outer = n.Outer.Union(boxOf(r)); r.Cell < 1.5*finest.Cell {
			n.Focus = n.Focus.Union(boxOf(r))
		}
	}
	if len(rasters) == 1 {
		n.OceanCell = n.Cell
	}
	return n.Frames(), problems.Err()
}

func nearLongitude(lon float64, box orb.Bound) float64 {
	return lon - 360*math.Round((lon-box.Center()[0])/360)
}

// place gives the model its edges, gauges and barriers, with longitudes that run on from the terrain's.
func (in *simulationInput) place(m *shallowwater.Model, box orb.Bound) {
	shift := func(lon *float64) {
		if m.Geographic {
			*lon = nearLongitude(*lon, box)
		}
	}
	if in.Boundary == "open" || in.Boundary == "" && in.Wave == nil {
		m.Open = []shallowwater.Edge{shallowwater.West, shallowwater.East, shallowwater.South, shallowwater.North}
	}
	for k := range in.Gauges {
		shift(&in.Gauges[k][0])
	}
	m.Gauges = in.Gauges
	for k := range in.Faults {
		shift(&in.Faults[k].TopCentre[0])
	}
	for _, b := range in.Barriers {
		for k := range b.Line {
			shift(&b.Line[k][0])
		}
		m.Barriers = append(m.Barriers, shallowwater.Barrier{Line: b.Line, Crest: b.Crest})
	}
	if in.RunupBox != nil {
		shift(&in.RunupBox[0])
		shift(&in.RunupBox[2])
	}
}

func (in *simulationInput) grid(ctx context.Context, bed *geo.Grid, surface layer, first *read.Raster, outermost bool) (g shallowwater.Grid, err error) {
	const seaManning, landManning = 0.025, 0.03
	g = shallowwater.Grid{Bed: bed, Manning: seaManning}
	switch {
	case in.Manning == nil:
		g.Roughness = geo.NewGrid(bed.Frame, seaManning)
		for k, z := range bed.Values {
			if float64(z) >= in.SeaLevel {
				g.Roughness.Values[k] = landManning
			}
		}
	case in.Manning.Value != nil:
		g.Manning = *in.Manning.Value
	default:
		if g.Roughness, err = in.Manning.Sample(ctx, bed.Frame, first.CRS); err != nil {
			return g, err
		}
	}
	if len(in.Faults) > 0 {
		g.Uplift = source.Uplift(in.Faults, bed.Frame, first.Geographic)
	}
	if surface.rasters == nil {
		return g, nil
	}
	if g.Surface, err = surface.on(ctx, bed.Frame, first.CRS); err != nil {
		return g, err
	}
	gaps := 0
	for k, height := range g.Surface.Values {
		if math.IsNaN(float64(height)) {
			height, gaps = 0, gaps+1
		}
		g.Surface.Values[k] = height + float32(in.SeaLevel)
	}
	if outermost && gaps == len(bed.Values) {
		return g, valid.Problems{{Key: "initial_surface", Message: "has no data over the terrain; check its crs"}}
	}
	return g, nil
}

// warnOfCells compares the cells with the largest that Code 859 §2-3 allows.
func (in *simulationInput) warnOfCells(m *shallowwater.Model, warnf func(string, ...any)) {
	const ocean, nearshore, metresPerDegree = 7000, 90, 111_195
	size := func(g shallowwater.Grid) float64 {
		if m.Geographic {
			return g.Bed.DY * metresPerDegree
		}
		return max(g.Bed.DX, g.Bed.DY)
	}
	if cell := size(m.Grids[0]); cell > ocean {
		warnf("the cells are %.0f m, where Code 859 §2-3 allows %d m in the ocean", cell, ocean)
	}
	finest := m.Grids[len(m.Grids)-1]
	if cell := size(finest); cell > nearshore && slices.ContainsFunc(finest.Bed.Values, func(z float32) bool { return float64(z) > m.SeaLevel-source.DesignDepth }) {
		warnf("the finest cells are %.0f m, where Code 859 §2-3 allows %d m near the shore: the run-up is not resolved", cell, nearshore)
	}
}
