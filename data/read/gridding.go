package read

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/quadtree"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/gdal"
)

const (
	maxScattered      = 1_000_000
	maxScatteredCells = 4_000_000
)

// onLattice returns the soundings as a grid with one at the centre of each cell, or nil if they are
// scattered or fill less than a third of it.
func onLattice(points []sounding, bound orb.Bound) *geo.Grid {
	var count [2]int
	var step [2]float64
	for axis := range 2 {
		places := make([]float64, len(points))
		for k, s := range points {
			places[k] = s.at[axis]
		}
		slices.Sort(places)
		places = slices.Compact(places)
		gaps := make([]float64, len(places)-1)
		for k := range gaps {
			gaps[k] = places[k+1] - places[k]
		}
		usual, steps := slices.Sorted(slices.Values(gaps))[len(gaps)/2], 0.0
		for _, gap := range gaps { // gap by gap, since printed coordinates are rounded
			steps += math.Round(gap / usual)
		}
		if !(steps <= 3*float64(len(points))) {
			return nil
		}
		count[axis], step[axis] = int(steps)+1, (bound.Max[axis]-bound.Min[axis])/steps
	}
	if count[0]*count[1] > 3*len(points) {
		return nil
	}
	g := geo.NewGrid(geo.Frame{X0: bound.Min[0] - step[0]/2, Y0: bound.Min[1] - step[1]/2, DX: step[0], DY: step[1], NX: count[0], NY: count[1]}, math.NaN())
	for _, s := range points {
		i, j, ok := g.Cell(s.at)
		if centre := g.Centre(i, j); !ok || math.Abs(centre[0]-s.at[0]) > g.DX/8 || math.Abs(centre[1]-s.at[1]) > g.DY/8 {
			return nil
		}
		g.Values[j*g.NX+i] = float32(s.z)
	}
	return g
}

// triangulate grids scattered soundings by linear interpolation on their Delaunay triangles.
func (r *Raster) triangulate(ctx context.Context, points []sounding, bound orb.Bound, geographic bool) error {
	if len(points) > maxScattered {
		return r.File.problemf(0, "has %d scattered soundings, and the limit is %d; thin them, or save them as a grid", len(points), maxScattered)
	}
	points = slices.DeleteFunc(points, func(s sounding) bool { return math.IsNaN(s.z) })
	metres := orb.Point{1, 1} // in a unit of each axis
	if geographic {
		metres = orb.Point{metresPerDegree * max(0.01, math.Cos(bound.Center()[1]*math.Pi/180)), metresPerDegree}
	}
	local := func(p orb.Point) orb.Point {
		return orb.Point{(p[0] - bound.Min[0]) * metres[0], (p[1] - bound.Min[1]) * metres[1]}
	}
	size := local(bound.Max)
	tree := quadtree.New(orb.Bound{Max: size})
	var table bytes.Buffer
	table.WriteString("WKT,id\n")
	seen := map[orb.Point]bool{}
	for k := range points {
		s := &points[k]
		if s.at = local(s.at); !seen[s.at] && tree.Add(s) == nil {
			seen[s.at] = true
			fmt.Fprintf(&table, "POINT Z (%.4f %.4f %g),\n", s.at[0], s.at[1], s.z)
		}
	}
	spacing := math.Sqrt(size[0] * size[1] / float64(len(seen)))
	cell := max(cmp.Or(r.keys.Cell, spacing/2), math.Sqrt(size[0]*size[1]/maxScatteredCells), max(size[0], size[1])/20_000)
	gap := cmp.Or(r.keys.MaxGap, 3*spacing)
	g, err := r.interpolate(ctx, table.Bytes(), geo.Frame{DX: cell, DY: cell, NX: int(size[0]/cell) + 1, NY: int(size[1]/cell) + 1})
	if err != nil {
		return err
	}
	for k, v := range g.Values {
		if centre := g.Centre(k%g.NX, k/g.NX); v < -1e30 || planar.Distance(tree.Find(centre).Point(), centre) > gap {
			g.Values[k] = float32(math.NaN())
		}
	}
	g.X0, g.Y0, g.DX, g.DY = bound.Min[0], bound.Min[1], cell/metres[0], cell/metres[1]
	r.gridded = g
	r.Notes = append(r.Notes, fmt.Sprintf("%d scattered soundings, triangulated up to %.3g m from the nearest", len(seen), gap))
	return nil
}

func (r *Raster) interpolate(ctx context.Context, table []byte, frame geo.Frame) (*geo.Grid, error) {
	scratch, err := os.MkdirTemp("", "portrisk-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	in, out, box := filepath.Join(scratch, "soundings.csv"), filepath.Join(scratch, "out.bin"), frame.Bound()
	if err := os.WriteFile(in, table, 0o600); err != nil {
		return nil, err
	}
	args := []string{
		"-q", "-a", "linear:radius=0:nodata=-1e38", "-of", "ENVI", "-ot", "Float32", "-outsize", strconv.Itoa(frame.NX), strconv.Itoa(frame.NY),
		"-txe", "0", decimal(box.Max[0]), "-tye", decimal(box.Max[1]), "0", in, out,
	}
	if _, err := r.File.run(ctx, gdal.Command{Program: "gdal_grid", Args: args, Scratch: scratch}, "give soundings that cover an area"); err != nil {
		return nil, err
	}
	return gdal.ReadGrid(out, frame)
}
