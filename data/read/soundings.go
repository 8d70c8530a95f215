package read

import (
	"cmp"
	"context"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

// Soundings are read here and not by GDAL's XYZ driver, which needs them sorted and on a lattice, and
// fills a missing cell with 0.

var (
	asciiGrid    = regexp.MustCompile(`(?im)^\s*(ncols|nrows|north:|DSAA)`)
	heightNames  = []string{"z", "elevation", "elev", "height", "h", "level", "altitude", "alt", "value", "ارتفاع", "تراز"}
	depthNames   = []string{"depth", "sounding", "عمق"}
	soundingAxes = [3][]string{
		slices.Concat(longitudeNames, eastingNames, []string{"e"}), slices.Concat(latitudeNames, northingNames, []string{"n"}), slices.Concat(heightNames, depthNames),
	}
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
	if crs.definition == "" && !headers[0].is(longitudeNames) && !headers[0].mentions(longitudeNames) {
		return keyProblemf("crs", "is missing, and %s names no coordinate system; %s", r.File, crsHint(bound.Center()))
	} else if crs.definition == "" {
		*crs = wgs84
	}
	if crs.geographic && bound.Max[0]-bound.Min[0] > 180 {
		bound = acrossDateLine(points, bound)
	}
	r.interpret(band{Unit: cmp.Or(headers[2].unit, lengthIn(headers[2].text))}, "")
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
	for axis, known := range soundingAxes {
		k := slices.IndexFunc(all, func(h header) bool { return h.is(known) })
		if k < 0 {
			k = slices.IndexFunc(all, func(h header) bool { return h.mentions(known) })
		}
		if columns[axis] = axis; k >= 0 && len(all) == width {
			columns[axis], headers[axis] = k, all[k]
			found++
		}
	}
	unplaced := found > 0 && (headers[0].text == "" || headers[1].text == "")
	if found < 3 && width != 3 || unplaced || columns[0] == columns[1] || columns[0] == columns[2] || columns[1] == columns[2] {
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
	if r.keys.Positive == "" && couldBeDepths(z, heights) {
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

// couldBeDepths reports whether some sorted values may be positive down. A survey has drying heights
// too, so some of the other sign prove nothing.
func couldBeDepths(z header, values []float64) bool {
	if z.is(depthNames) || saysDepth(z.text) {
		return values[len(values)*19/20] > 0
	}
	return values[len(values)/3] >= 0 && !z.is(heightNames[1:]) && !z.mentions([]string{"elevation", "elev", "altitude"})
}

// saysDepth reports whether any word of a name or a unit suggests values that are positive down.
func saysDepth(text string) bool {
	return slices.ContainsFunc(words(text), func(word string) bool {
		return slices.Contains(depthNames, word) || word == "below" || word == "زیر" || strings.HasPrefix(word, "depth") || strings.HasPrefix(word, "bathy")
	})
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
