package study

import (
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/project"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/valid"
)

type coastKeys struct {
	CoastlineFile *read.VectorFile `json:"coastline,omitempty"`
	Profiles      []Profile        `json:"bathymetry_profiles,omitempty"`

	// Coastline is in longitude and latitude. It is nil if it is to be derived from the terrain.
	Coastline orb.MultiLineString `json:"-"`
}

// A Profile is the sea bed off one stretch of coast.
type Profile struct {
	Name  string    `json:"name" required:"true"`
	Shore orb.Point `json:"at" required:"true"` // longitude and latitude
	// Points holds distances from the shore with their elevations, as given or as read from Table.
	Points [][2]float64     `json:"points_m,omitempty"`
	Table  *read.VectorFile `json:"table,omitempty"`
}

func (l *loader) coast(ctx context.Context) {
	if l.CoastlineFile != nil {
		lines, outlines := l.lines(ctx, "coastline", *l.CoastlineFile)
		l.Coastline = append(lines, outlines...)
	}
	for i := range l.Profiles {
		p, key := &l.Profiles[i], valid.Key("bathymetry_profiles", i)
		if slices.ContainsFunc(l.Profiles[:i], func(q Profile) bool { return q.Name == p.Name }) {
			l.problems.Addf(key+".name", "the name %q is taken; give each profile its own", p.Name)
		}
		l.requireNear(key+".at", l.outside(p.Shore))
		if (p.Table == nil) == (p.Points == nil) {
			l.problems.Addf(key, "needs either points_m or a table")
		} else if p.Table == nil || l.profileTable(ctx, key+".table", p) {
			l.profilePoints(key, p.Points)
		}
	}
}

func (l *loader) profileTable(ctx context.Context, key string, p *Profile) bool {
	table := l.rows(ctx, key, *p.Table, []read.Column{
		{Name: "distance_m", Type: read.Number, Required: true, Synonyms: []string{"chainage", "offset"}},
		{Name: "elevation_m", Type: read.Number},
		{Name: "depth_m", Type: read.Number, Min: 0, Max: 11000},
	})
	if table == nil {
		return false
	}
	for _, row := range table.Rows {
		distance, _ := row.Number("distance_m")
		elevation, hasElevation := row.Number("elevation_m")
		depth, hasDepth := row.Number("depth_m")
		if hasElevation == hasDepth {
			l.problems = append(l.problems, table.Problem(row, "needs either elevation_m, positive up, or depth_m, positive down"))
			return false
		}
		p.Points = append(p.Points, [2]float64{distance, elevation - depth})
	}
	return true
}

func (l *loader) profilePoints(key string, points [][2]float64) {
	deepest := math.Inf(1)
	for i, point := range points {
		if point[0] < 0 || i > 0 && point[0] <= points[i-1][0] {
			l.problems.Addf(valid.Key(key, "points_m", i), "has the distance %g; distances start at the shore and grow seaward", point[0])
			return
		}
		deepest = min(deepest, point[1])
	}
	if len(points) < 2 || deepest > -tsunami.OffshoreDepth || points[0][1] <= -tsunami.OffshoreDepth {
		l.problems.Addf(key, "must run from the shore to an elevation of -100 m or below; elevations are negative under water")
	}
}

// lines reads a file of lines, and of areas, which lie to the left of their outlines. A closed line
// that comes down to the sea is the outline of an area.
func (l *loader) lines(ctx context.Context, key string, file read.VectorFile) (lines, outlines orb.MultiLineString) {
	table := l.features(ctx, key, file, nil)
	if table == nil {
		return nil, nil
	}
	addAreas := func(polygons ...orb.Polygon) {
		for _, polygon := range polygons {
			for i, ring := range polygon {
				if (ring.Orientation() == orb.CCW) != (i == 0) {
					ring.Reverse()
				}
				outlines = append(outlines, orb.LineString(ring))
			}
		}
	}
	addLines := func(more ...orb.LineString) {
		for _, line := range more {
			if orb.Ring(line).Closed() && slices.ContainsFunc(line, l.atSea) {
				addAreas(orb.Polygon{orb.Ring(line)})
			} else {
				lines = append(lines, line)
			}
		}
	}
	for _, row := range table.Rows {
		switch g := row.Geometry.(type) {
		case orb.LineString:
			addLines(g)
		case orb.MultiLineString:
			addLines(g...)
		case orb.Polygon:
			addAreas(g)
		case orb.MultiPolygon:
			addAreas(g...)
		default:
			l.problems = append(l.problems, table.Problem(row, "is not a line; give lines or polygons"))
		}
	}
	if l.Ground != nil && len(l.Local(slices.Concat(lines, outlines))) == 0 {
		l.problems.Addf(key, "has no line over the terrain; check the file's crs, and that longitude comes before latitude")
	}
	return lines, outlines
}

// atSea reports whether the ground at a longitude and latitude is within a metre of the sea, or lower.
func (l *loader) atSea(place orb.Point) bool {
	if l.Ground == nil {
		return false
	}
	z, known := l.Ground.Sample(l.Projection.Forward(place))
	return known && z < l.SeaLevel+1
}

// outside returns how far a longitude and latitude lies from the study area, in metres.
func (l *loader) outside(place orb.Point) float64 {
	if l.Ground == nil {
		return 0
	}
	if math.Abs(math.Remainder(place[0]-l.Projection.Lon, 360)) > 30 || math.Abs(place[1]) > 90 {
		return math.Inf(1)
	}
	p, area := l.Projection.Forward(place), l.Ground.Bound()
	return math.Hypot(max(area.Left()-p[0], p[0]-area.Right(), 0), max(area.Bottom()-p[1], p[1]-area.Top(), 0))
}

func (l *loader) requireNear(key string, distance float64) {
	if distance > 20e3 {
		l.problems.Addf(key, "has no place within 20 km of the terrain; check the crs, and that longitude comes before latitude")
	}
}

// requireShore requires what the energy grade line needs of the terrain.
func (l *loader) requireShore(key string, t *Tsunami) {
	if l.Ground == nil {
		return
	}
	reaches := func(g *geo.Grid, level float64) bool {
		return g != nil && slices.ContainsFunc(g.Values, func(z float32) bool { return z <= float32(level) })
	}
	if l.CoastlineFile == nil && !reaches(l.Ground, t.SeaLevel()) {
		l.problems.Addf(key, "finds no sea: all the terrain is above %g m; check sea_level_m and the terrain's datum, or give a coastline", t.SeaLevel())
	}
	if !slices.ContainsFunc(l.Ground.Values, func(z float32) bool { return z > float32(t.SeaLevel()) }) {
		l.problems.Addf(key, "finds no land: all the terrain is below %g m; check sea_level_m and the terrain's datum", t.SeaLevel())
	}
	deep := -tsunami.OffshoreDepth
	if t.Amplitude > 0 && len(l.Profiles) == 0 && !reaches(l.Ground, deep) && !reaches(l.Offshore, deep) {
		l.problems.Addf(key+".amplitude_m", "needs the distance to 100 m depth, which the terrain does not reach; add a wider grid or bathymetry_profiles, or give runup_m")
	}
}

// Local returns the parts of lines in longitude and latitude that lie over the study area, in its metres.
func (s *Study) Local(lines orb.MultiLineString) orb.MultiLineString {
	// The projection holds only near its origin, so a country's coastline is cut roughly first.
	area := s.Projection.ToDegrees(s.Ground.Bound().ToRing()).Bound().Pad(0.1)
	unwrapped := project.MultiLineString(lines.Clone(), func(p orb.Point) orb.Point {
		return orb.Point{s.Projection.Lon + math.Remainder(p[0]-s.Projection.Lon, 360), p[1]}
	})
	near := project.MultiLineString(clip.MultiLineString(area, unwrapped), s.Projection.Forward)
	return clip.MultiLineString(s.Ground.Bound(), near)
}
