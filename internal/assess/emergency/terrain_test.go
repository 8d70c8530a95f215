package emergency

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/testenv"
)

// A strip is an invented obstacle.
type strip struct {
	Kind                 string
	At                   orb.Point
	Angle, Length, Width float64
}

func (s strip) point(along, across float64) orb.Point {
	sin, cos := math.Sincos(s.Angle)
	return orb.Point{s.At[0] + along*cos - across*sin, s.At[1] + along*sin + across*cos}
}

func (s strip) shape() orb.Geometry {
	l, w := s.Length/2, s.Width/2
	if s.Kind == "barrier" || s.Kind == "lost" || s.Kind == "road" {
		return orb.LineString{s.point(-l, 0), s.point(l, 0)}
	}
	return orb.Polygon{{s.point(-l, -w), s.point(l, -w), s.point(l, w), s.point(-l, w), s.point(-l, -w)}}
}

// offsets returns how far a point is along the strip from its middle, and how far across.
func (s strip) offsets(p orb.Point) (along, across float64) {
	return segment{s.At, s.point(1, 0)}.offsets(p)
}

func drawStrip(t *rapid.T, kinds ...string) strip {
	return strip{
		Kind: rapid.SampledFrom(kinds).Draw(t, "kind"), At: drawPoint(t), Angle: float64(rapid.IntRange(0, 359).Draw(t, "degrees")) * math.Pi / 180,
		Length: rapid.Float64Range(5, 700).Draw(t, "length"), Width: rapid.Float64Range(0.1, 45).Draw(t, "width"),
	}
}

func drawPoint(t *rapid.T) orb.Point {
	return orb.Point{float64(rapid.IntRange(10, 3990).Draw(t, "x")) / 10, float64(rapid.IntRange(10, 2990).Draw(t, "y")) / 10}
}

// walker returns the time to safety from any point of a level town of 400 m, which is dry north of 320 m.
func walker(strips []strip) func(orb.Point) float64 {
	frame := geo.Frame{DX: 20, DY: 20, NX: 20, NY: 20}
	run, s, depth := &result.Run{}, &study.Study{}, geo.NewGrid(frame, 1)
	clear(depth.Values[16*frame.NX:])
	run.Projection = geo.Projection{Lon: 60, Lat: 25}
	run.Rasters = []result.Raster{{Hazard: result.Tsunami, Scenario: "t", Quantity: result.Depth, Grid: depth}}
	s.Ground, s.Evacuation = geo.NewGrid(frame, 2), study.Evacuation{Share: geo.NewGrid(frame, 0.56), LeastSafeArea: new(0.0)}
	var sites []*site
	for _, o := range strips {
		switch place := run.Projection.ToDegrees(o.shape()); o.Kind {
		case "water":
			s.Evacuation.Covers = append(s.Evacuation.Covers, study.Cover{Geometry: place})
		case "lost", "road":
			s.Evacuation.Roads = append(s.Evacuation.Roads, study.Road{Geometry: place, Lost: o.Kind == "lost", Stands: o.Kind == "road"})
		default:
			sites = append(sites, &site{Asset: &result.Asset{Kind: o.Kind}, shape: o.shape()})
		}
	}
	network := evacuation.NewNetwork(landOf(s, run, result.Scenario{Name: "t"}, sites, nil).Terrain, nil)
	return func(p orb.Point) float64 {
		route, err := network.Route(p, evacuation.Walker{Speed: 1})
		if err != nil {
			return math.Inf(1)
		}
		return route.Walk
	}
}

// No walk gets shorter, so nobody more is saved, whenever the wave comes. Those who stand in an obstacle's
// cells are left out, since they start by walking out of it.
func TestAddingAnObstacleNeverSavesMorePeople(t *testing.T) {
	t.Parallel()
	testenv.Property(t, func(t *rapid.T) {
		var town []strip
		for range rapid.IntRange(0, 5).Draw(t, "strips") {
			town = append(town, drawStrip(t, "water", "building", "barrier", "lost", "road"))
		}
		added := drawStrip(t, "water", "building", "barrier", "lost")
		before, after := walker(town), walker(rapid.Permutation(append(slices.Clone(town), added)).Draw(t, "order"))
		for range 30 {
			p := drawPoint(t)
			if along, across := added.offsets(p); math.Abs(along) < added.Length/2+60 && math.Abs(across) < added.Width/2+60 {
				continue
			}
			if was, is := before(p), after(p); is < was-0.01 {
				t.Fatalf("from %v the walk falls from %.1f to %.1f s with %+v", p, was, is, added)
			}
		}
	})
}

// The oracle is the side of the strip that a point is on.
func TestAnObstacleRightAcrossCutsOffAllBehindIt(t *testing.T) {
	t.Parallel()
	testenv.Property(t, func(t *rapid.T) {
		wall := drawStrip(t, "water", "building", "barrier")
		wall.At[1], wall.Length, wall.Angle = 100+wall.At[1]/5, 2000, rapid.Float64Range(-0.3, 0.3).Draw(t, "angle")
		if wall.Kind == "barrier" {
			wall.Width = 0
		}
		walk := walker([]strip{wall})
		for range 30 {
			_, across := wall.offsets(drawPoint(t))
			beyond := wall.Width/2 + 3.6 + math.Abs(across)/20 // a part's diagonal is 3.54 m
			p := wall.point(rapid.Float64Range(-400, 400).Draw(t, "along"), math.Copysign(beyond, across))
			if p[0] > 20 && p[0] < 380 && p[1] > 0 && math.IsInf(walk(p), 1) != math.Signbit(across) {
				t.Fatalf("from %v the walk takes %.1f s", p, walk(p))
			}
		}
	})
}
