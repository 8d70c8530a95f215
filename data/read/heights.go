package read

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/valid"
)

// A band is what a file says of its stored numbers.
type band struct {
	ColorInterpretation string
	NoDataValue         any // a number, or a word such as "NaN"
	Scale, Offset       *float64
	Unit                string
	Metadata            map[string]any
}

func (f RasterFile) validate() error {
	var problems valid.Problems
	_, err := f.File.size()
	problems.Nest("", err)
	if f.Unit != "" && units[Fold(f.Unit)].quantity != "length" {
		problems.Addf("unit", "is %q; use one of m, cm, mm, km, ft, us_ft, fathom", f.Unit)
	}
	if f.Positive != "" {
		problems.OneOf("positive", f.Positive, "up", "down")
	}
	if _, err := strconv.ParseFloat(f.NoData, 64); err != nil && f.NoData != "" && f.NoData != "none" {
		problems.Addf("no_data", "is %q; give the number that marks a missing cell, or none", f.NoData)
	}
	if f.FlatSea && f.NoData != "" {
		problems.Addf("flat_sea", "cannot go with no_data; declare that marker in the file itself, as by gdal_translate -a_nodata")
	}
	if f.Scale != nil {
		problems.Positive("scale", *f.Scale)
	}
	problems.Within("datum_offset_m", f.DatumOffset, -200, 200)
	problems.Within("cell_m", f.Cell, 0, 1e5)
	problems.Within("max_gap_m", f.MaxGap, 0, 1e6)
	problems.Nest("", validateDecimal(f.Decimal))
	return problems.Err()
}

func (r *Raster) chooseBand(d *description) error {
	bands := d.Bands
	number := r.bandNumber()
	switch {
	case number < 1 || number > len(bands):
		return keyProblemf("band", "is %d, but %s has %d", number, r.File, len(bands))
	case r.keys.Band == 0 && bands[0].ColorInterpretation == "Red":
		return r.File.problemf(0, "is a colour picture, not a grid of values; download the data rather than its shaded image")
	case r.keys.Band == 0 && len(bands) > 1:
		r.Notes = append(r.Notes, fmt.Sprintf("band 1 of %d", len(bands)))
	}
	b := bands[number-1]
	attributes := metadata(b.Metadata, "")
	if name := attributes["NETCDF_VARNAME"]; r.keys.Variable != "" && name != r.keys.Variable && r.source == r.File.absolute() {
		return keyProblemf("variable", "%s has one grid, which is not named %q; remove the key", r.File, r.keys.Variable)
	}
	positive := strings.ToLower(attributes["positive"])
	if positive == "" && strings.Contains(d.CoordinateSystem.WKT, `",down`) { // the direction of its vertical axis
		positive = "down"
	}
	// A long name is not asked, for grids of heights, such as GEBCO's, speak of bathymetry in theirs.
	names := strings.Join([]string{attributes["NETCDF_VARNAME"], attributes["standard_name"], attributes["units"], b.Unit}, " ")
	if cmp.Or(r.keys.Positive, positive) == "" && saysDepth(names) {
		return keyProblemf("positive", "is missing, and %s calls its values depth; add positive: down if the sea bed is positive, or positive: up", r.File)
	}
	b.Unit = cmp.Or(b.Unit, attributes["units"])
	r.interpret(b, positive)
	return nil
}

// interpret settles how stored numbers become values. The user's keys override what the file says.
func (r *Raster) interpret(b band, positive string) {
	if b.NoDataValue != nil {
		r.ownNoData = strings.ToLower(fmt.Sprint(b.NoDataValue))
	}
	if r.keys.NoData == "none" {
		r.ownNoData = ""
	}
	if r.noData = cmp.Or(r.keys.NoData, r.ownNoData); r.noData != "" {
		r.Notes = append(r.Notes, "no data: "+strings.Join(slices.Compact(strings.Fields(r.noData+" "+r.ownNoData)), " and "))
	}
	r.scale, r.shift = *cmp.Or(r.keys.Scale, b.Scale, new(1.0)), *cmp.Or(r.keys.Offset, b.Offset, new(0.0))
	if r.scale != 1 || r.shift != 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("scale %g, offset %g", r.scale, r.shift))
	}
	name, factor := cmp.Or(r.keys.Unit, b.Unit), 1.0
	if _, known := units[Fold(name)]; !known {
		name = lengthIn(name)
	}
	if u := units[Fold(name)]; u.quantity == "length" && u.size != 1 {
		factor, r.Notes = u.size, append(r.Notes, "converted from "+name)
	}
	if cmp.Or(r.keys.Positive, positive) == "down" {
		factor, r.Notes = -factor, append(r.Notes, "positive down")
	}
	if r.keys.DatumOffset != 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("datum offset %+g m", r.keys.DatumOffset))
	}
	r.scale, r.shift = r.scale*factor, r.shift*factor+r.keys.DatumOffset
}

// convert turns stored numbers into values.
func (r *Raster) convert(g *geo.Grid) {
	if r.scale != 1 || r.shift != 0 {
		for k, v := range g.Values {
			g.Values[k] = float32(float64(v)*r.scale + r.shift)
		}
	}
}

// markers are the numbers that programs commonly write for a missing cell, and that could be heights too.
var markers = []float32{-999, -999.9, -999.99, -9999, -9999.9, -9999.99, 999, 9999, -32767, -32768, 32767, 65535, -99999, 99999}

// findMarker refuses stored numbers that hold a no-data marker which nobody declared. A number beyond
// any height on Earth is one. So is a common marker at the foot of a cliff of half its size; −9999 among
// depths like it is a depth.
func (r *Raster) findMarker(g *geo.Grid) error {
	// Between coarse cells such a cliff can be true at ±999, which then counts only as the grid's extreme.
	ordinary := map[float32]bool{}
	for _, v := range markers {
		if r.Cell > 200 && max(v, -v) < 1000 {
			ordinary[v] = slices.ContainsFunc(g.Values, func(other float32) bool { return other/v > 1 })
		}
	}
	for k, v := range g.Values {
		if !(v <= -999 || v >= 999) {
			continue
		}
		if math.Abs(float64(v)*r.scale+r.shift) > 1e6 || r.keys.NoData != "none" && r.gridded == nil && slices.Contains(markers, v) && !ordinary[v] && standsApart(g, k) {
			return r.markerProblem(v)
		}
	}
	return nil
}

func (r *Raster) markerProblem(v float32) error {
	return r.File.problemf(0, "holds %g, which looks like a mark for missing cells that it does not declare; "+
		"add no_data: %[1]g if it is, or no_data: none if it is a true value", v)
}

// standsApart reports whether every neighbour of a cell that differs from it does so by over half its value.
func standsApart(g *geo.Grid, k int) bool {
	v, apart := float64(g.Values[k]), false
	for n := range 9 {
		step := math.Abs(g.At(k%g.NX+n%3-1, k/g.NX+n/3-1) - v)
		if step > 0 && step < math.Abs(v)/2 {
			return false
		}
		apart = apart || step > 0
	}
	return apart
}
