package study

import (
	"context"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"

	"github.com/portrisk/portrisk/data/read"
)

// A Source is a table that the study has read, and the key that names it.
type Source struct {
	Key   string `json:"key"`
	Count int    `json:"rows"`
	*read.Table
}

// features reads the layer at a key, with longitudes that run on from the projection's. It returns nil
// if the file has a problem.
func (l *loader) features(ctx context.Context, key string, file read.VectorFile, columns []read.Column) *read.Table {
	table, whole := l.soundFeatures(ctx, key, file, columns)
	if !whole {
		return nil
	}
	return table
}

// soundFeatures returns the rows that have no problem, and whether that is all of them.
func (l *loader) soundFeatures(ctx context.Context, key string, file read.VectorFile, columns []read.Column) (*read.Table, bool) {
	if !l.doc.Sound(key) {
		return nil, false
	}
	table, err := read.Features(ctx, file, columns)
	if l.record(key, table, err); table == nil || l.Ground == nil {
		return table, err == nil
	}
	swapped := 0
	for k, row := range table.Rows {
		turns := 360 * math.Round((l.Projection.Lon-row.Geometry.Bound().Center()[0])/360)
		table.Rows[k].Geometry = project.Geometry(row.Geometry, func(p orb.Point) orb.Point { return orb.Point{p[0] + turns, p[1]} })
		if l.looksSwapped(table.Rows[k].Geometry) {
			swapped++
		}
	}
	if swapped > 0 && swapped == len(table.Rows) {
		l.problems.Addf(key, "%s lies far from the terrain, and on it with longitude and latitude swapped; exchange them, or add swap_xy: true", table.File)
		return nil, false
	}
	return table, err == nil
}

// rows reads the table at a key. It returns nil if the file has a problem.
func (l *loader) rows(ctx context.Context, key string, file read.VectorFile, columns []read.Column) *read.Table {
	if !l.doc.Sound(key) {
		return nil
	}
	table, err := read.Rows(ctx, file, columns)
	if l.record(key, table, err); err != nil {
		return nil
	}
	return table
}

func (l *loader) record(key string, table *read.Table, err error) {
	if l.problems.Nest(key, err); table != nil {
		l.Warnings = append(l.Warnings, table.Warnings...)
		l.describe(key, table)
	}
}

func (l *loader) describe(key string, table *read.Table) {
	described := *table
	described.Rows = nil
	l.Sources = append(l.Sources, Source{key, len(table.Rows), &described})
}

// farAway is the distance from the area, in metres, past which a position is taken for a mistake.
const farAway = 50_000

// distanceFromArea returns about how far a geometry's nearest bound lies outside Ground, in metres.
func (l *loader) distanceFromArea(g orb.Geometry) float64 {
	box, area := g.Bound(), l.Ground.Bound()
	nearest := orb.Point{min(max(l.Projection.Lon, box.Min[0]), box.Max[0]), min(max(l.Projection.Lat, box.Min[1]), box.Max[1])}
	if arc := metresPerDegree * math.Abs(math.Remainder(nearest[0]-l.Projection.Lon, 360)); arc > 30*metresPerDegree {
		return math.Hypot(arc*math.Cos(l.Projection.Lat*math.Pi/180), metresPerDegree*(nearest[1]-l.Projection.Lat)) // beyond the projection
	}
	p := l.Projection.Forward(nearest)
	return planar.Distance(p, orb.Point{min(max(p[0], area.Min[0]), area.Max[0]), min(max(p[1], area.Min[1]), area.Max[1])})
}

func (l *loader) looksSwapped(g orb.Geometry) bool {
	centre := g.Bound().Center()
	other := orb.Point{centre[1], math.Remainder(centre[0], 360)}
	return math.Abs(other[1]) <= 90 && l.distanceFromArea(other) == 0 && l.distanceFromArea(g) > 1000
}
