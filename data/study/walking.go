package study

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/valid"
)

// coverShares is the share of a walker's speed that each land cover keeps, as the USGS has it.
var (
	coverShares = map[string]float64{
		"road": 1, "developed": 0.91, "light_brush": 0.83, "heavy_brush": 0.67, "sand": 0.56, "wetland": 0.56, "water": 0, "building": 0,
	}
	coverNames = slices.Sorted(maps.Keys(coverShares))

	peopleColumn = read.Column{Name: "people", Type: read.Number, Max: 1e7, Synonyms: []string{"residents", "population", "occupants", "جمعیت"}}
)

// people gathers the crowds. A joined table replaces an asset's own count.
func (l *loader) people(ctx context.Context) {
	e, required := &l.Evacuation, peopleColumn
	required.Required = true
	joined := map[string]float64{}
	for i, file := range e.PeopleFiles {
		key := valid.Key("evacuation", "people", i)
		if file.Join {
			l.join(l.rows(ctx, key, file.VectorFile, []read.Column{{Name: "id", Required: true}, required}), joined)
		} else if table := l.features(ctx, key, file.VectorFile, []read.Column{required}); table != nil {
			for _, row := range table.Rows {
				people, _ := row.Number("people")
				if l.Ground != nil && l.distanceFromArea(row.Geometry) > farAway {
					l.problems = append(l.problems, table.Problem(row, "lies over %d km from the study's area; check the file's crs, or clip it", farAway/1000))
					break
				}
				e.Crowds = append(e.Crowds, Crowd{row.Geometry, people})
			}
		}
	}
	for _, a := range l.Assets {
		people, isJoined := joined[a.ID]
		if !isJoined {
			people, _ = a.Attributes["people"].(float64)
		}
		if people > 0 {
			a.Attributes["people"], e.Crowds = people, append(e.Crowds, Crowd{a.Geometry, people})
		}
	}
	if e.Siting != nil && len(e.Crowds) == 0 && len(l.problems) == 0 && l.doc.Sound("") {
		l.problems.Addf("evacuation.siting", "needs people to save; add evacuation.people, or a people column to an inventory")
	}
}

func (l *loader) join(table *read.Table, people map[string]float64) {
	if table == nil {
		return
	}
	known := map[string]bool{}
	for _, a := range l.Assets {
		known[a.ID] = true
	}
	var strays []string
	var first read.Row
	for _, row := range table.Rows {
		count, _ := row.Number("people")
		if people[row.Text("id")] += count; !known[row.Text("id")] {
			if strays = append(strays, row.Text("id")); len(strays) == 1 {
				first = row
			}
		}
	}
	if strays != nil && len(l.problems) == 0 { // an inventory with a problem has lost rows
		l.problems = append(l.problems, table.Problem(first, "no asset has the id %s, so its people have no place; mend the id, or add the building", someOf(strays)))
	}
}

func (l *loader) roads(ctx context.Context) {
	e, whole := &l.Evacuation, true
	var ids []string
	for i, file := range e.RoadFiles {
		key := valid.Key("evacuation", "roads", i)
		table := l.features(ctx, key, file, []read.Column{{Name: "id"}, {Name: "lost", Type: read.Flag}})
		if table == nil {
			whole = false
			continue
		}
		l.requireShape(key, table, 1, "a line")
		for _, row := range table.Rows {
			ids = append(ids, row.Text("id"))
			lost := row.Values["lost"] == true || slices.Contains(e.LostBridges, row.Text("id"))
			e.Roads = append(e.Roads, Road{Geometry: row.Geometry, Lost: lost, Stands: !lost && row.Values["lost"] == false})
		}
	}
	for i, id := range e.LostBridges {
		if whole && (id == "" || !slices.Contains(ids, id)) {
			l.problems.Addf(valid.Key("evacuation", "lost_bridges", i), "no road has the id %q%s; use a value of the roads' id column", id, valid.Suggest(id, ids))
		}
	}
}

// requireShape requires geometries of a dimension, and some of them in the area.
func (l *loader) requireShape(key string, table *read.Table, dimensions int, shape string) {
	if at := slices.IndexFunc(table.Rows, func(r read.Row) bool { return r.Geometry.Dimensions() != dimensions }); at >= 0 {
		l.problems = append(l.problems, table.Problem(table.Rows[at], "is not %s; leave only such features in the file", shape))
	}
	if l.Ground != nil && !slices.ContainsFunc(table.Rows, func(r read.Row) bool { return l.distanceFromArea(r.Geometry) == 0 }) {
		l.problems.Addf(key, "%s has nothing in the study's area; check its crs", table.File)
	}
}

func (l *loader) landCover(ctx context.Context) {
	e := &l.Evacuation
	if l.Ground != nil {
		e.Share = geo.NewGrid(l.Ground.Frame, coverShares[e.DefaultCover])
		if e.Impassable = make([]uint64, len(e.Share.Values)); coverShares[e.DefaultCover] == 0 {
			e.Impassable = slices.Repeat([]uint64{math.MaxUint64}, len(e.Share.Values))
		}
	}
	for i, file := range e.CoverFiles {
		key := valid.Key("evacuation", "land_cover", i)
		if file.Codes != nil {
			l.coverRaster(ctx, key, file)
		} else if table := l.features(ctx, key, file.VectorFile, []read.Column{{Name: "cover", Required: true, Choices: coverNames}}); table != nil {
			l.requireShape(key, table, 2, "a polygon")
			first := len(e.Covers)
			for _, row := range table.Rows {
				e.Covers = append(e.Covers, Cover{row.Geometry, coverShares[row.Text("cover")]})
			}
			// The slower is laid later, and so wins.
			slices.SortStableFunc(e.Covers[first:], func(a, b Cover) int { return cmp.Compare(b.Share, a.Share) })
		}
	}
}

func (l *loader) coverRaster(ctx context.Context, key string, file coverFile) {
	shares := map[float32]float32{}
	for _, code := range slices.Sorted(maps.Keys(file.Codes)) {
		value, err := strconv.ParseFloat(code, 32)
		if err != nil {
			l.problems.Addf(valid.Key(key, "codes", code), "is not a number; give the raster's values, as in { 10: heavy_brush }")
		}
		l.problems.OneOf(valid.Key(key, "codes", code), file.Codes[code], coverNames...)
		shares[float32(value)] = float32(coverShares[file.Codes[code]])
	}
	if l.Ground == nil || !l.doc.Sound(key) {
		return
	}
	raster, err := read.OpenRaster(ctx, read.RasterFile{File: file.File, CRS: file.CRS})
	if l.problems.Nest(key, err); err != nil {
		return
	}
	classes, err := l.sampleCover(ctx, raster)
	if l.problems.Nest(key, err); err != nil {
		return
	}
	covered := false
	for k, code := range classes.Values {
		if share, known := shares[code]; known {
			classes.Values[k], covered = share, true
		} else if !math.IsNaN(float64(code)) {
			l.problems.Addf(key+".codes", "lacks %g, which %s holds; add its land cover", code, file.File.Name)
			return
		}
	}
	if !covered {
		l.problems.Addf(key, "%s has no data over the area; check its crs", file.File.Name)
	}
	l.Evacuation.overlay(classes)
}
