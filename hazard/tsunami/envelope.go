package tsunami

import (
	"math"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/raster"
)

// A pass holds the worst that the transects of one Froude coefficient gave in each cell: NaN where
// none passed.
type pass struct {
	alpha   float64
	depth   []float32
	froude2 []float32 // that went with the depth
	speed2  []float32
}

func (s *survey) newPass(alpha float64) *pass {
	return &pass{alpha, s.blank(), s.blank(), s.blank()}
}

// paint solves a track, and keeps its flow in each cell that it crosses where it is the worst so far.
func (s *survey) paint(t *track) {
	s.out.Transects++
	east, north := t.Direction()
	last := len(t.ground) - 1
	for _, p := range s.passes {
		line := t.ground.march(p.alpha, t.ending == overwash)
		for i, k := range t.cells {
			if i > 0 && k == t.cells[i-1] {
				continue
			}
			centre := s.Ground.Centre(k%s.NX, k/s.NX)
			x := (centre[0]-t.Origin[0])*east + (centre[1]-t.Origin[1])*north
			if t.ending == atLimit && x >= t.ground[last].X && !s.sea[k] {
				continue
			}
			z := s.height(k)
			if z >= max(t.runup, t.ground[last].Z) && t.ending != offGround && s.limit == nil {
				continue // the transect only grazed a cell that stands above the run-up
			}
			depth, froude2 := line.flowAt(x, z)
			if depth > 0 {
				s.keep(p, k, t, depth, froude2)
			}
		}
	}
}

func (s *survey) keep(p *pass, k int, t *track, depth, froude2 float64) {
	if !(p.depth[k] >= float32(depth)) {
		p.depth[k], p.froude2[k] = float32(depth), float32(froude2)
	}
	if speed2 := float32(froude2 * gravity * depth); !(p.speed2[k] >= speed2) {
		p.speed2[k] = speed2
	}
	if p == s.passes[0] {
		s.truncated[k] = s.truncated[k] || t.ending == offGround
		// Of the three directions, the normal comes first.
		if raster.Missing(s.bearing[k]) {
			s.bearing[k] = float32(math.Mod(t.Bearing+720, 360))
		}
	}
}

// envelope returns a pass's depth and Fr² in every cell of the domain. It fills and smooths what
// friction adds to the head, and the Froude number, which vary slowly where the depth follows the ground.
func (s *survey) envelope(p *pass, domain []bool) (depth, froude2 []float32) {
	// On a steep coast the whole flood is narrow, and both widths shrink with it.
	scale := min(s.reach/(5*smoothing), 1)
	cells := func(length float64) int { return min(int(math.Round(scale*length/s.cell)), min(s.NX, s.NY)/8) }
	radius := cells(smoothing / 4)
	if s.reach > 20*s.cell {
		radius = max(radius, 1)
	}
	fill := func(values []float32, otherwise float32) []float32 {
		for k, in := range domain {
			if !in {
				values[k] = raster.NoData
			}
		}
		s.Spread(values, domain, raster.Everywhere)
		for k, in := range domain {
			if in && raster.Missing(values[k]) {
				values[k] = otherwise
			}
		}
		return values
	}
	join := func(values []float32) []float32 {
		s.Close(values, cells(streakWidth/2))
		return s.Envelope(values, radius)
	}
	still := func(k int) float32 { return s.Runup.Values[k] - float32(s.height(k)) }

	typical := s.Blur(fill(p.froude2, 0), radius)
	loss := p.depth
	for k := range loss {
		loss[k] = loss[k]*(1+typical[k]/2) - still(k)
	}
	depth = join(fill(loss, 0))
	for k := range depth {
		depth[k] = max((still(k)+depth[k])/(1+typical[k]/2), 0.01)
		p.speed2[k] /= gravity * depth[k]
	}
	most := float32(p.alpha * p.alpha)
	froude2 = join(fill(p.speed2, most))
	for k := range froude2 {
		froude2[k] = min(max(froude2[k], 0), most)
	}
	return depth, froude2
}

// finish turns the painted passes into the grids of the result.
func (s *survey) finish() {
	wet, undecided := s.extent()
	// The sea takes its values from its fringe along the land, which the transects crossed.
	fringe := s.Within(s.Mask(func(k int) bool { return !s.sea[k] && !raster.Missing(s.Ground.Values[k]) }), 1.5)
	domain := s.Mask(func(k int) bool { return wet[k] && (!s.open[k] || fringe[k]) })
	source := s.Nearest(domain)
	grid := func(value func(k int) float64) *geo.Grid {
		g := geo.NewGrid(s.Ground.Frame, 0)
		for k := range g.Values {
			switch {
			case undecided[k] || wet[k] && source[k] < 0:
				g.Values[k] = raster.NoData
			case wet[k]:
				g.Values[k] = float32(value(int(source[k])))
			}
		}
		return g
	}
	fields := func(p *pass) (depth, speed func(int) float64) {
		depths, froude2 := s.envelope(p, domain)
		return func(k int) float64 { return float64(depths[k]) },
			func(k int) float64 { return math.Sqrt(float64(froude2[k]*depths[k]) * gravity) }
	}

	depth, speed := fields(s.passes[0])
	s.out.Depth = grid(depth)
	s.out.Velocity = grid(func(k int) float64 { return DesignVelocity(speed(k), depth(k)) })
	s.out.MomentumFlux = grid(func(k int) float64 { return depth(k) * math.Pow(DesignVelocity(speed(k), depth(k)), 2) })
	if s.Bore {
		depth, speed := fields(s.passes[1])
		s.out.BoreDepth = grid(depth)
		s.out.BoreFlux = grid(func(k int) float64 { return depth(k) * speed(k) * speed(k) })
	}
	s.out.Sea = s.sea
	s.out.Bearing, s.out.Truncated = geo.NewGrid(s.Ground.Frame, math.NaN()), make([]bool, len(wet))
	for k, n := range s.Nearest(s.Mask(func(k int) bool { return !raster.Missing(s.bearing[k]) })) {
		if wet[k] && n >= 0 {
			s.out.Bearing.Values[k], s.out.Truncated[k] = s.bearing[n], s.truncated[n]
		}
	}
}

// extent returns the cells that the sea reaches, and those that the terrain cannot decide: cells with
// no ground, and low land that runs off the terrain without meeting the sea.
func (s *survey) extent() (wet, undecided []bool) {
	painted := func(k int) bool { return !raster.Missing(s.passes[0].depth[k]) }
	beyondLimit := func(int) bool { return false }
	if s.limit != nil {
		shore := s.Nearest(s.Mask(func(k int) bool { return s.sea[k] || s.Shoreline != nil && painted(k) }))
		beyondLimit = func(k int) bool {
			n := int(shore[k])
			return n >= 0 && s.limit.beyond(s.Ground.Centre(n%s.NX, n/s.NX), s.Ground.Centre(k%s.NX, k/s.NX))
		}
	}
	low := s.Mask(func(k int) bool {
		return s.sea[k] || painted(k) || s.height(k) < float64(s.Runup.Values[k]) && !beyondLimit(k)
	})
	wet = s.Connected(low, func(k int) bool { return s.sea[k] || painted(k) })
	undecided = s.Connected(low, func(k int) bool { return !wet[k] && s.AtLimit(s.Ground.Values, k) })
	for k, z := range s.Ground.Values {
		if undecided[k] {
			s.out.Undecided++
		}
		undecided[k] = undecided[k] || raster.Missing(z)
	}
	return wet, undecided
}
