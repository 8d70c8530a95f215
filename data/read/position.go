package read

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
)

// A position is where a table keeps its rows' places: in WKT, or in two axes.
type position struct {
	wkt  int // -1 if there is no such column
	axes [2]axis
}

// An axis is a column of coordinates, and those of its minutes and seconds, each -1 if absent.
type axis struct {
	name    string
	columns [3]int
	shown   mark
	degrees bool // by its header
}

func (t *tableReader) findAxis(name string, names []string, keys ...string) (axis, error) {
	a := axis{name: name, columns: [3]int{-1, -1, -1}}
	for _, key := range keys {
		if chosen, ok := t.file.Columns[key]; ok {
			names = []string{Fold(chosen)}
		}
	}
	for k, h := range t.headers {
		if !h.is(names) {
			continue
		}
		part := 0
		if u := units[h.unit]; u.quantity == "time" && u.size <= 60 {
			part = 2 - int(u.size/60)
		}
		if a.columns[part] >= 0 {
			return a, fmt.Errorf("both %q and %q could be the column %s; rename one, or choose with columns: { %[3]s: … }", t.headers[a.columns[part]].text, h.text, name)
		}
		a.columns[part], a.degrees = k, h.is(longitudeNames) || h.is(latitudeNames)
	}
	return a, nil
}

// bindPosition prefers longitude and latitude to x and y, unless the user names a CRS other than theirs.
func (t *tableReader) bindPosition(table *Table, used map[int]bool) {
	pairs := [][2][]string{{longitudeNames, latitudeNames}, {eastingNames, northingNames}}
	if t.file.CRS != "" && !strings.Contains(t.file.CRS, "4326") {
		slices.Reverse(pairs)
	}
	shape, err := t.findAxis("wkt", geometryNames, "wkt")
	t.position = position{wkt: shape.columns[0], axes: [2]axis{{columns: [3]int{-1}}, {columns: [3]int{-1}}}}
	for _, pair := range pairs {
		x, errX := t.findAxis("lon", pair[0], "lon", "x")
		y, errY := t.findAxis("lat", pair[1], "lat", "y")
		if x.columns[0] >= 0 && y.columns[0] >= 0 {
			t.position.axes, err = [2]axis{x, y}, cmp.Or(err, errX, errY)
			break
		}
	}
	if err != nil {
		t.problemf(t.headerLine, "%v", err)
	}
	if k := t.position.wkt; k >= 0 {
		used[k], table.Used["wkt"] = true, t.headers[k].text
	} else if t.position.axes[0].columns[0] < 0 {
		t.problemf(t.headerLine, "has no positions; add the columns lon and lat, x and y, or wkt, or name the file's own with columns: { lon: …, lat: … }. Its columns are %s", t.headerList())
	}
	for n := range t.position.axes {
		a := &t.position.axes[n]
		for part, k := range a.columns {
			if k >= 0 && a.name != "" {
				used[k], table.Used[a.name+[]string{"", "_min", "_sec"}[part]] = true, t.headers[k].text
				a.shown |= t.marksIn(k)
			}
		}
	}
}

// geometry returns a row's geometry in the file's coordinates, or records why it has none.
func (t *tableReader) geometry(r record) orb.Geometry {
	g := r.geometry
	var err error
	if text, _ := r.cell(t.position.wkt).(string); !t.layer && strings.TrimSpace(text) != "" {
		g, err = parseWKT(text)
	} else if !t.layer && t.position.axes[0].name != "" {
		var p orb.Point
		var errs [2]error
		for n, a := range t.position.axes {
			p[n], errs[n] = t.coordinate(r, a, []string{"EW", "NS"}[n])
		}
		g, err = p, cmp.Or(errs[:]...)
	}
	if err == nil {
		g, err = plainGeometry(g)
	}
	if err != nil {
		t.problemf(r.line, "%v", err)
	}
	return g
}

func (t *tableReader) coordinate(r record, a axis, letters string) (float64, error) {
	var sum float64
	negative := false
	for part, k := range a.columns {
		cell := r.cell(k)
		text := ""
		if cell != nil {
			text = tidy(cellText(cell))
		}
		if isBlank(text) && part == 0 {
			return 0, fmt.Errorf("%s is empty; give the row a position", t.headers[k].text)
		} else if isBlank(text) {
			continue
		}
		if _, typed := cell.(string); typed {
			cell = text
		}
		v, err := t.number(cell, a.shown)
		if angle, letter, ok := parseDegrees(text); ok && (errors.Is(err, errNotNumber) || a.degrees) {
			if v, err = angle, nil; !strings.Contains(letters, letter) && !t.file.SwapXY {
				err = errors.New("longitude and latitude look swapped; exchange the headers, or add swap_xy: true")
			}
		} else if errors.Is(err, errNotNumber) {
			err = errors.New(`give a number, or degrees as in 25°17'30"N`)
		}
		if err == nil && part > 0 && !(v >= 0 && v <= 60) {
			err = errors.New("minutes and seconds run from 0 to 60")
		}
		if err != nil {
			return 0, fmt.Errorf("%s is %.40q; %w", t.headers[k].text, text, err)
		}
		sum, negative = sum+math.Abs(v)/math.Pow(60, float64(part)), negative || math.Signbit(v)
	}
	if negative {
		sum = -sum
	}
	return sum, nil
}

var (
	wktDimensions = regexp.MustCompile(`(POINT|STRING|POLYGON|COLLECTION)\s*(?:ZM|Z|M)?\s*\(`)
	wktVertex     = regexp.MustCompile(`([-+.\dE]+)\s+([-+.\dE]+)(?:\s+[-+.\dE]+){0,2}`)
	wktSpacing    = regexp.MustCompile(`\s*([(),])\s*`)
)

// parseWKT drops heights and measures, which orb does not read.
func parseWKT(text string) (orb.Geometry, error) {
	if len(text) > 8<<20 {
		return nil, errors.New("the geometry is longer than the limit of 8 MB; give it in a GeoPackage")
	}
	flat := wktDimensions.ReplaceAllString(strings.ToUpper(latinDigits(tidy(text))), "$1(")
	flat = wktSpacing.ReplaceAllString(wktVertex.ReplaceAllString(flat, "$1 $2"), "$1")
	if strings.HasPrefix(flat, "MULTIPOINT(") && !strings.HasPrefix(flat, "MULTIPOINT((") {
		flat = wktVertex.ReplaceAllString(flat, "($1 $2)")
	}
	if strings.Count(flat, "COLLECTION") <= 1 {
		if g, err := wkt.Unmarshal(flat); err == nil {
			return g, nil
		}
	}
	return nil, fmt.Errorf("the geometry %.40q is not WKT; write it as in POINT (60.6 25.3)", text)
}
