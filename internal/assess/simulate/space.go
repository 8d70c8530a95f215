package simulate

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/source"
)

// A space is where a model's grids lie: in longitude and latitude for a source within the terrain, or
// else in the study's metres, turned so that the wave comes in from the south edge.
type space struct {
	projection geo.Projection
	geographic bool
	sin, cos   float64 // of the bearing that the wave travels along
}

// fromLocal takes a point from the study's projection to the model, and toLocal back.
func (s space) fromLocal(p orb.Point) orb.Point {
	if s.geographic {
		return s.projection.Inverse(p)
	}
	return orb.Point{p[0]*s.cos - p[1]*s.sin, p[0]*s.sin + p[1]*s.cos}
}

func (s space) toLocal(p orb.Point) orb.Point {
	if s.geographic {
		return s.projection.Forward(p)
	}
	return orb.Point{p[0]*s.cos + p[1]*s.sin, p[1]*s.cos - p[0]*s.sin}
}

func (s space) fromDegrees(p orb.Point) orb.Point {
	if s.geographic {
		return p
	}
	return s.fromLocal(s.projection.Forward(p))
}

func (s space) toDegrees(p orb.Point) orb.Point {
	if s.geographic {
		return p
	}
	return s.projection.Inverse(s.toLocal(p))
}

// mapBound returns the box around a box's image.
func mapBound(b orb.Bound, to orb.Projection) orb.Bound {
	c := b.Center()
	points := append(orb.MultiPoint(b.ToRing()), orb.Point{c[0], b.Min[1]}, orb.Point{c[0], b.Max[1]})
	return project.MultiPoint(points, to).Bound()
}

// nearestDepth returns the place nearest to the area's centre, in the study's metres, where the sea is at least so deep.
func nearestDepth(s *study.Study, depth float64) (place orb.Point, found bool) {
	least := math.Inf(1)
	for _, g := range []*geo.Grid{s.Ground, s.Offshore} {
		if g == nil {
			continue
		}
		for k, z := range g.Values {
			if float64(z) > s.SeaLevel-depth || math.IsNaN(float64(z)) {
				continue
			}
			if p := centre(g.Frame, k); p[0]*p[0]+p[1]*p[1] < least {
				place, found, least = p, true, p[0]*p[0]+p[1]*p[1]
			}
		}
	}
	return place, found
}

// localHeight returns the terrain at a place in the study's metres.
func localHeight(s *study.Study, p orb.Point) (float64, bool) {
	if z, ok := s.Ground.Sample(p); ok || s.Offshore == nil {
		return z, ok
	}
	return s.Offshore.Sample(p)
}

// seaward returns the bearing of the open sea: towards the nearest water of the design depth, or else
// towards the bulk of the water. A bearing near an axis of the terrain's cells is turned onto it.
func seaward(s *study.Study) float64 {
	towards, found := nearestDepth(s, source.DesignDepth)
	g, snap := s.Offshore, 10.0
	if g == nil {
		g, snap = s.Ground, 45
	}
	if !found || planar.Distance(towards, orb.Point{}) < 5*s.Ground.DX {
		towards = orb.Point{}
		middle := g.Bound().Center()
		for k, z := range g.Values {
			if p, depth := centre(g.Frame, k), s.SeaLevel-float64(z); depth > 0 {
				towards = orb.Point{towards[0] + depth*(p[0]-middle[0]), towards[1] + depth*(p[1]-middle[1])}
			}
		}
	}
	bearing := math.Atan2(towards[0], towards[1]) * 180 / math.Pi
	if off := math.Remainder(bearing, 90); math.Abs(off) <= snap {
		bearing -= off
	}
	return math.Mod(bearing+360, 360)
}

// waveSpace returns the space of a wave from a bearing, and the box that reaches from the area out to
// the design depth, or to the end of the terrain.
func waveSpace(s *study.Study, from float64) (space, orb.Bound) {
	sp := space{projection: s.Projection}
	sp.sin, sp.cos = math.Sincos((from + 180) * math.Pi / 180)
	box := mapBound(s.Ground.Bound(), sp.fromLocal)
	edge := box.Min[1]
	for {
		z, _ := localHeight(s, sp.toLocal(orb.Point{0, edge}))
		if _, more := localHeight(s, sp.toLocal(orb.Point{0, edge - s.Ground.DX})); !more || z <= s.SeaLevel-source.DesignDepth {
			break
		}
		edge -= s.Ground.DX
	}
	reach := box.Min[1] - edge
	return sp, orb.Bound{Min: orb.Point{box.Min[0] - reach, edge}, Max: orb.Point{box.Max[0] + reach, box.Max[1] + reach/4}}
}

// oceanBox returns the part of the terrain around the area and some sources, in degrees.
func oceanBox(s *study.Study, sources orb.Bound) orb.Bound {
	box := mapBound(s.Ground.Bound(), s.Projection.Inverse)
	terrain := box
	for _, r := range s.Rasters {
		terrain = terrain.Union(nearArea(s, r.Bounds))
	}
	box = box.Union(sources)
	box = box.Pad(max(1, (box.Right()-box.Left())/4, (box.Top()-box.Bottom())/4))
	return orb.Bound{
		Min: orb.Point{max(box.Min[0], terrain.Min[0]), max(box.Min[1], terrain.Min[1], -84)},
		Max: orb.Point{min(box.Max[0], terrain.Max[0]), min(box.Max[1], terrain.Max[1], 84)},
	}
}

// nearArea shifts a box by whole turns of longitude to lie near the study's area.
func nearArea(s *study.Study, b orb.Bound) orb.Bound {
	lon := s.Projection.Lon
	if b.Right()-b.Left() > 359 {
		return orb.Bound{Min: orb.Point{lon - 270, b.Min[1]}, Max: orb.Point{lon + 270, b.Max[1]}}
	}
	turns := 360 * math.Round((lon-b.Center()[0])/360)
	return orb.Bound{Min: orb.Point{b.Min[0] + turns, b.Min[1]}, Max: orb.Point{b.Max[0] + turns, b.Max[1]}}
}
