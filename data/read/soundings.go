package read

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/quadtree"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/gdal"
)

// Soundings are read here and not by GDAL's XYZ driver, which needs them sorted and on a lattice, and
// fills a missing cell with 0.

const (
	maxScattered      = 1_000_000
	maxScatteredCells = 4_000_000
)

var (
	asciiGrid    = regexp.MustCompile(`(?im)^\s*(ncols|nrows|north:|DSAA)`)
	heightNames  = []string{"z", "elevation", "elev", "height", "h", "level", "altitude", "alt", "value", "ارتفاع", "تراز"}
	depthNames   = []string{"depth", "sounding", "عمق"}
	soundingText = []string{".xyz", ".csv", ".tsv", ".txt", ".dat", ".pts", ".asc"}
)

func isSoundings(file Path) bool {
	if !slices.Contains(soundingText, file.extension()) {
		return false
	}
	text, _ := decodeText([]byte(head(file, 1024)), nil)
	return !asciiGrid.MatchString(text) && !strings.ContainsRune(text, 0)
}

type sounding struct {
	at orb.Point
	z  float64
}

// Point lets a quadtree hold the sounding.
func (s *sounding) Point() orb.Point { return s.at }

func (r *Raster) openSoundings(ctx context.Context, crs *system) error {
	text, err := TextFile(r.File)
	if err != nil {
		return err
	}
	names, rows, err := parseSeries(r.File, text, r.keys.Decimal)
	if err != nil {
		return err
	}
	columns, headers, err := r.soundingColumns(names, len(rows[0]))
	if err != nil {
		return err
	}
	points, bound, err := r.soundings(rows, columns, headers[2])
	if err != nil {
		return err
	}
	if crs.definition == "" && !headers[0].is(longitudeNames) {
		return keyProblemf("crs", "is missing, and %s names no coordinate system; %s", r.File, crsHint(bound.Center()))
	} else if crs.definition == "" {
		*crs = wgs84
	}
	if crs.geographic && bound.Max[0]-bound.Min[0] > 180 {
		bound = acrossDateLine(points, bound)
	}
	r.interpret(band{Unit: headers[2].unit}, "")
	if r.gridded = onLattice(points, bound); r.gridded == nil {
		if err := r.triangulate(ctx, points, bound, crs.geographic); err != nil {
			return err
		}
	}
	r.Frame, r.noData, r.keys.NoData = r.gridded.Frame, "nan", "nan"
	return nil
}

// soundingColumns finds x, y and z by their headers. Without headers they are the only three columns, in that order.
func (r *Raster) soundingColumns(names []string, width int) (columns [3]int, headers [3]header, err error) {
	// Where spaces part the columns, a unit in brackets has become a name of its own.
	for k := len(names) - 1; k > 0; k-- {
		if strings.HasPrefix(names[k], "(") || strings.HasPrefix(names[k], "[") {
			names = slices.Replace(names, k-1, k+1, names[k-1]+names[k])
		}
	}
	all, found := parseHeaders(names), 0
	for axis, known := range [3][]string{slices.Concat(longitudeNames, eastingNames), slices.Concat(latitudeNames, northingNames), slices.Concat(heightNames, depthNames)} {
		columns[axis] = axis
		if k := slices.IndexFunc(all, func(h header) bool { return h.is(known) }); k >= 0 && len(all) == width {
			columns[axis], headers[axis] = k, all[k]
			found++
		}
	}
	if found < 3 && width != 3 || columns[0] == columns[1] || columns[0] == columns[2] || columns[1] == columns[2] {
		err = r.File.problemf(0, "has %d columns, and which are x, y and z is not clear; head them x, y and z, or lon, lat and depth", width)
	}
	return columns, headers, err
}

// soundings returns the rows that have a position, with NaN for a missing height.
func (r *Raster) soundings(rows [][]float64, columns [3]int, z header) ([]sounding, orb.Bound, error) {
	marker, err := strconv.ParseFloat(r.keys.NoData, 64)
	if err != nil {
		marker = math.NaN()
	}
	var points []sounding
	var heights []float64
	bound := orb.Bound{Min: orb.Point{math.Inf(1), math.Inf(1)}, Max: orb.Point{math.Inf(-1), math.Inf(-1)}}
	for _, row := range rows {
		s := sounding{orb.Point{row[columns[0]], row[columns[1]]}, row[columns[2]]}
		if !finite(s.at[0] + s.at[1]) {
			continue
		}
		if s.z == marker {
			s.z = math.NaN()
		} else if finite(s.z) {
			heights = append(heights, s.z)
		}
		points = append(points, s)
		for axis, v := range s.at {
			bound.Min[axis], bound.Max[axis] = min(bound.Min[axis], v), max(bound.Max[axis], v)
		}
	}
	if len(heights) < 4 || !(bound.Max[0] > bound.Min[0] && bound.Max[1] > bound.Min[1]) {
		return nil, bound, r.File.problemf(0, "has too few soundings to make a surface; give at least four that are not in one line")
	}
	slices.Sort(heights)
	if r.keys.Positive == "" && heights[len(heights)/20] >= 0 && !z.is(heightNames[1:]) || r.keys.Positive == "" && z.is(depthNames) && heights[len(heights)/2] > 0 {
		return nil, bound, keyProblemf("positive", "is missing, and the values of %s could be depths or heights; add positive: down for depths, or positive: up", r.File)
	}
	heights = slices.Compact(heights)
	for _, end := range [2][2]int{{0, 1}, {len(heights) - 1, len(heights) - 2}} {
		if v := heights[end[0]]; len(heights) > 1 && r.keys.NoData != "none" && slices.Contains(markers, float32(v)) && math.Abs(v-heights[end[1]]) > math.Abs(v)/2 {
			return nil, bound, r.markerProblem(float32(v))
		}
	}
	return points, bound, nil
}

// acrossDateLine joins soundings that lie on both sides of the place where longitudes wrap.
func acrossDateLine(points []sounding, bound orb.Bound) orb.Bound {
	joined := points[0].at.Bound()
	for _, s := range points {
		joined = joined.Extend(orb.Point{nearLongitude(s.at[0], points[0].at[0]), s.at[1]})
	}
	if joined.Max[0]-joined.Min[0] >= 180 {
		return bound
	}
	for k := range points {
		points[k].at[0] = nearLongitude(points[k].at[0], points[0].at[0])
	}
	return joined
}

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
