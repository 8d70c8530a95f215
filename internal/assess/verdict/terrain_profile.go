package verdict

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/assess/zones"
	"github.com/portrisk/portrisk/structures"
)

const (
	// setBack is how far from its face a wall may be drawn, in metres.
	setBack = 100
	// stretch is the length, in metres, along which land must be high or a ridge low. A shed or a roundhead is shorter.
	stretch = 50
)

// surroundingsOf reads the terrain round a structure, whose geometry is in longitude and latitude.
func surroundingsOf(s *study.Study, geometry orb.Geometry, stance structures.Stance) structures.Surroundings {
	at := structures.Surroundings{SeaLevel: s.SeaLevel}
	if stance.Retained > 0 {
		const apron = 20 // m: the furthest that a low wall's land is sought, to clear the cell that holds its face
		at.Behind = max(stance.Retained, min(2*s.Ground.DX, apron))
	}
	bed, land, ridge := math.Inf(1), math.Inf(-1), math.Inf(1)
	for _, row := range profilesOf(s, s.Projection.ToMetres(geometry)) {
		var lands, ridges []float64
		for _, p := range row {
			var faces []face
			if stance.Retained > 0 {
				faces = p.faces()
			}
			bed, lands = min(bed, p.bed(faces, stance.Reach)), append(lands, p.land(faces, at.Behind))
			if stance.Mound != nil {
				ridges = append(ridges, p.ridge(stance.Reach))
			}
		}
		n := min(len(row), int(stretch/s.Ground.DX)+1)
		for i := n; i <= len(row); i++ {
			land = max(land, slices.Min(lands[i-n:i]))
			if ridges != nil {
				ridge = min(ridge, slices.Max(ridges[i-n:i]))
			}
		}
	}
	if at.Bed, at.Land, at.Ridge = shown(bed), shown(land), shown(ridge); at.Ridge != nil {
		at.Cell = cellOver(s, geometry.Bound())
	}
	return at
}

// shown rounds an elevation to the centimetre. It is nil for an infinite one.
func shown(elevation float64) *float64 {
	if math.IsInf(elevation, 0) {
		return nil
	}
	return new(math.Round(100*elevation) / 100)
}

// cellOver returns the size of the terrain's cells over a box of longitudes and latitudes: the study's, or
// those of the file that gives it there, if they are coarser.
func cellOver(s *study.Study, box orb.Bound) float64 {
	for _, r := range slices.Backward(s.Rasters) {
		if r.Bounds.Contains(box.Center()) {
			return max(s.Ground.DX, r.Cell)
		}
	}
	return s.Ground.DX
}

// A profile is the terrain along a line across a structure. Distances count from the structure, to both sides.
type profile struct {
	ground        *geo.Grid
	seaLevel      float64
	origin, ahead orb.Point
	// near is how far a face is sought.
	near float64
}

// profilesOf returns a row of profiles for each line of a shape. They lie square to it, and not past its ends,
// where the next berth may be deeper. A point has profiles all round, each in a row of its own.
func profilesOf(s *study.Study, shape orb.Geometry) (rows [][]profile) {
	along := func(t geo.Transect) profile {
		east, north := t.Direction()
		return profile{s.Ground, s.SeaLevel, t.Origin, orb.Point{east, north}, setBack}
	}
	lines, _ := water.Parts(shape)
	for _, line := range lines {
		var row []profile
		for _, t := range geo.Normals(line, s.Ground.DX, s.Ground.DX) {
			row = append(row, along(t))
		}
		if row != nil {
			rows = append(rows, row)
		}
	}
	if rows != nil {
		return rows
	}
	zones.Visit(shape, s.Ground.DX, func(point orb.Point) {
		var fan []profile
		near := float64(setBack)
		for bearing := 0.0; bearing < 180; bearing += 30 {
			p := along(geo.Transect{Origin: point, Bearing: bearing})
			for _, f := range p.faces() {
				near = min(near, math.Abs(f.at)+s.Ground.DX)
			}
			fan = append(fan, p)
		}
		for _, p := range fan {
			p.near = near
			rows = append(rows, []profile{p})
		}
	})
	return rows
}

// A face is where a profile crosses the shore. The sea lies on the side of it whose sign is seaward.
type face struct{ at, seaward float64 }

// faces returns the nearest shore, and that on the other side if it is as near, as on a pier.
func (p profile) faces() (faces []face) {
	step, near, afloat := p.ground.DX/2, max(p.near, p.ground.DX), p.at(0) < p.seaLevel
	sides := []float64{-1, 1}
	for d := step; d <= near; d += step {
		sides = slices.DeleteFunc(sides, func(side float64) bool {
			if (p.at(side*d) < p.seaLevel) == afloat {
				return false
			}
			f := face{side * (d - step/2), side}
			if afloat {
				f.seaward = -side
			}
			faces, near = append(faces, f), min(near, d+p.ground.DX)
			return true
		})
	}
	return faces
}

// bed returns the lowest that the sea bed surely lies within a reach of the structure, or of faces that it is drawn
// behind. It is +Inf if there is no sea there.
func (p profile) bed(faces []face, reach float64) float64 {
	places := []float64{-reach, -reach / 2, 0, reach / 2, reach}
	for _, f := range faces {
		if back := f.at * f.seaward; back > 0 {
			places = append(places, f.seaward*(back+reach/2), f.seaward*(back+reach))
		}
	}
	bed := math.Inf(1)
	for _, d := range places {
		if cells := p.around(d); slices.ContainsFunc(cells, func(z float64) bool { return z < p.seaLevel }) {
			bed = min(bed, slices.MaxFunc(cells, cmp.Compare[float64])) // which ranks NaN lowest
		}
	}
	return bed
}

// land returns the highest that the ground surely lies at a distance behind the faces, or −Inf.
func (p profile) land(faces []face, behind float64) float64 {
	land := math.Inf(-1)
	for _, f := range faces {
		if z := slices.Min(p.around(f.at - f.seaward*behind)); z > land {
			land = z
		}
	}
	return land
}

// ridge returns the top of the ground within a reach, if it stands out of the sea and falls away to both sides, or
// else +Inf. A top under water proves nothing: a survey by boat stops short of a mound, and is filled in across it.
func (p profile) ridge(reach float64) float64 {
	const fall = 2 // m
	top := math.Inf(-1)
	for d := -reach; d <= reach; d += p.ground.DX / 2 {
		top = max(top, slices.Max(p.around(d)))
	}
	if top > p.seaLevel && max(p.at(-reach), p.at(reach)) < top-fall { // and no cell is without data
		return top
	}
	return math.Inf(1)
}

// at returns the cell at a distance.
func (p profile) at(distance float64) float64 {
	i, j, _ := p.ground.Cell(p.point(distance))
	return p.ground.At(i, j)
}

// around returns the four cells round a distance, for a grid does not say how the ground runs between them.
func (p profile) around(distance float64) []float64 {
	g, point := p.ground, p.point(distance)
	i, j, _ := g.Cell(orb.Point{point[0] - g.DX/2, point[1] - g.DY/2})
	return []float64{g.At(i, j), g.At(i+1, j), g.At(i, j+1), g.At(i+1, j+1)}
}

func (p profile) point(distance float64) orb.Point {
	return orb.Point{p.origin[0] + distance*p.ahead[0], p.origin[1] + distance*p.ahead[1]}
}
