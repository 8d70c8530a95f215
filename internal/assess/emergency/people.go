package emergency

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/evacuation"
)

// groups places every crowd. A polygon's people are spread evenly over its land, within the terrain or not.
func (l *land) groups(projection geo.Projection, crowds []study.Crowd) []evacuation.Group {
	var groups []evacuation.Group
	for _, crowd := range crowds {
		shape := projection.ToMetres(crowd.Geometry)
		places := l.places(shape)
		if points, ok := shape.(orb.MultiPoint); ok {
			places = points
		}
		if len(places) == 0 {
			centre, _ := planar.CentroidArea(shape)
			places = append(places, centre)
		}
		for _, p := range places {
			groups = append(groups, evacuation.Group{At: p, People: crowd.People / float64(len(places))})
		}
	}
	return groups
}

// places returns a lattice of points on a polygon's land, no closer than 25 m and no more than 100 by 100.
func (l *land) places(shape orb.Geometry) []orb.Point {
	bound := shape.Bound()
	width, height := bound.Right()-bound.Left(), bound.Top()-bound.Bottom()
	nx, ny := min(math.Ceil(width/25), 100), min(math.Ceil(height/25), 100)
	lattice := geo.Frame{X0: bound.Left(), Y0: bound.Bottom(), DX: width / nx, DY: height / ny, NX: int(nx), NY: int(ny)}
	var places []orb.Point
	if nx*ny > 1 {
		scan(lattice, shape, func(i, j int) {
			p := lattice.Centre(i, j)
			if i, j, ok := l.frame.Cell(p); !ok || !l.water[j*l.NX+i] {
				places = append(places, p)
			}
		})
	}
	return places
}
