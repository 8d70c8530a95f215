package study

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/valid"
)

type terrainKeys struct {
	// Terrain lists the grids of land and sea bed. Later files win where they overlap.
	Terrain []read.RasterFile `json:"terrain" required:"true"`
	// Area is the west, south, east and north of what is assessed.
	Area    *[4]float64 `json:"area,omitempty"`
	Cell    float64     `json:"cell_m,omitempty"`
	Manning *read.Field `json:"manning,omitempty"`

	// Rasters holds the opened files of Terrain.
	Rasters []*read.Raster `json:"-"`
	// Projection is centred on the area.
	Projection geo.Projection `json:"-"`
	// Ground is the terrain over the area, in square cells on the projection.
	Ground *geo.Grid `json:"-"`
	// Offshore is a coarser mosaic around the area, for finding the 100 m contour. It is nil where the
	// terrain reaches no further than Ground.
	Offshore *geo.Grid `json:"-"`
	// Roughness is Manning's n in every cell of Ground.
	Roughness *geo.Grid `json:"-"`
}

const (
	defaultManning  = 0.03
	metresPerDegree = 111_195

	offshoreReach = 200_000 // m
	offshoreCells = 1_000_000
	// offshoreBudget is the most cells of one file that are averaged into Offshore.
	offshoreBudget = 100_000_000
)

func (l *loader) terrain(ctx context.Context) {
	if !l.doc.Sound("terrain") || !l.openTerrain(ctx) || !l.doc.Sound("area") {
		return
	}
	frame, ok := l.frame()
	if !ok {
		return
	}
	offshore := make(chan error)
	go func() { offshore <- l.offshore(ctx, frame) }()
	ground, warnings, err := read.MosaicTerrain(ctx, l.rastersOver(frame), frame, l.Projection.Proj4())
	if offshoreErr := <-offshore; err == nil {
		err = offshoreErr
	}
	if l.problems.Nest("terrain", err); err != nil {
		return
	}
	if l.Warnings = append(l.Warnings, warnings...); l.inspect(ground) {
		l.Ground = ground
		l.roughness(ctx)
	}
}

func (l *loader) openTerrain(ctx context.Context) bool {
	if len(l.Terrain) == 0 {
		l.problems.Addf("terrain", "is empty; list at least one grid, as in - file: harbour.tif")
		return false
	}
	rasters, err := read.OpenRasters(ctx, l.Terrain)
	if l.problems.Nest("terrain", err); err != nil {
		return false
	}
	if k := slices.IndexFunc(rasters, func(r *read.Raster) bool { return r.CRS == read.Local }); k >= 0 {
		l.problems.Addf(valid.Key("terrain", k, "crs"), "is local, but a study needs a place on Earth; give the grid's system, as in EPSG:32641")
		return false
	}
	l.Rasters = rasters
	return true
}

// extent returns about where a raster lies on the projection, within a few degrees of the origin.
func (l *loader) extent(r *read.Raster) (box orb.Bound, near bool) {
	const window = 15 // degrees
	p, bounds := l.Projection, r.Bounds
	turns := 360 * math.Round((p.Lon-bounds.Center()[0])/360)
	west, east := max(bounds.Min[0]+turns, p.Lon-window), min(bounds.Max[0]+turns, p.Lon+window)
	if bounds.Max[0]-bounds.Min[0] > 359 {
		west, east = p.Lon-window, p.Lon+window
	}
	south, north := max(bounds.Min[1], p.Lat-window, -89), min(bounds.Max[1], p.Lat+window, 89)
	return p.ToMetres(outline(orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}})).Bound(), west < east && south < north
}

// rastersOver leaves out the files that lie away from a frame.
func (l *loader) rastersOver(frame geo.Frame) []*read.Raster {
	return slices.DeleteFunc(slices.Clone(l.Rasters), func(r *read.Raster) bool {
		box, near := l.extent(r)
		return !near || !box.Intersects(frame.Bound())
	})
}

// offshore mosaics what the files hold around the area. Of a file too fine to be read that far, only
// the part near the area counts, and none if a coarser file is there to stand in.
func (l *loader) offshore(ctx context.Context, ground geo.Frame) (err error) {
	area := ground.Bound()
	for reach := float64(offshoreReach); reach > 10*ground.DX; reach /= 2 {
		box := area
		var rasters []*read.Raster
		for _, r := range l.Rasters {
			extent, near := l.extent(r)
			if extent = intersection(extent, area.Pad(reach)); near && !extent.IsEmpty() && areaOf(extent) <= offshoreBudget*r.Cell*r.Cell {
				box, rasters = box.Union(extent), append(rasters, r)
			}
		}
		if areaOf(box) < 1.3*areaOf(area) {
			continue
		}
		cell := max(ground.DX, math.Sqrt(areaOf(box)/offshoreCells))
		l.Offshore, err = read.Mosaic(ctx, rasters, frameOver(box, cell, math.Ceil), l.Projection.Proj4())
		break
	}
	return err
}

// inspect says what is odd about the mosaic, and reports whether it can be used.
func (l *loader) inspect(ground *geo.Grid) bool {
	low, high, missing := heightRange(ground)
	switch share := float64(missing) / float64(len(ground.Values)); {
	case share == 1:
		l.problems.Addf("area", "no terrain file has data here; give the area as west, south, east, north in degrees, and check each file's crs")
		return false
	case low < -11_100 || high > 8_900:
		l.problems.Addf("terrain", "runs from %.0f to %.0f m, beyond any heights on Earth; give the file its unit, scale or no_data", low, high)
		return false
	case missing > 0:
		l.warnf("the terrain has no data in %d cells (%.2g %% of the area): they are neither land nor sea, and are not assessed", missing, 100*share)
	}
	if low > l.SeaLevel {
		l.warnf("the terrain has no sea: its lowest point is %.1f m. If a file holds depths, give it positive: down", low)
	} else if high < l.SeaLevel {
		l.warnf("the terrain has no land: its highest point is %.1f m. Add a grid of the land", high)
	}
	return true
}

func heightRange(g *geo.Grid) (low, high float64, missing int) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range g.Values {
		if math.IsNaN(float64(v)) {
			missing++
		} else {
			low, high = min(low, float64(v)), max(high, float64(v))
		}
	}
	return low, high, missing
}

func (l *loader) roughness(ctx context.Context) {
	l.Roughness = geo.NewGrid(l.Ground.Frame, defaultManning)
	if l.Manning == nil || !l.doc.Sound("manning") {
		return
	}
	given, err := l.Manning.Sample(ctx, l.Ground.Frame, l.Projection.Proj4())
	if l.problems.Nest("manning", err); err != nil {
		return
	}
	low, high, missing := heightRange(given)
	switch {
	case missing == len(given.Values):
		l.problems.Addf("manning", "has no data over the area; check its crs")
		return
	case low < 0 || high > 0.5:
		l.problems.Addf("manning", "runs from %.3g to %.3g; give Manning's n in s/m^(1/3), from 0 to 0.5, and not its inverse or a land-cover class", low, high)
		return
	case missing > 0:
		l.warnf("%s has no data in %d cells, which take a Manning's n of %g", l.Manning.File.Name, missing, defaultManning)
	}
	for k, n := range given.Values {
		if !math.IsNaN(float64(n)) {
			l.Roughness.Values[k] = n
		}
	}
}
