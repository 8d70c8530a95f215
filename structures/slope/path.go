package slope

import (
	"math"
	"slices"
)

// A shape names a path of straight pieces by a few lengths. Its frame is a wedge: two ends on the surface,
// and two corners between them. Each of the wedge's three sides may bend at its middle.
// A bend is placed relative to its side, so that it moves with the frame.
type shape struct {
	// floor is a boundary that the path stays above, and follows between corners that lie on it.
	// It is nil for a path that only the base bounds.
	floor Line
	at    [allLengths]float64
	// free, once the shape is polished, holds the points between its ends, and takes the place of the frame.
	free Line
	solution
}

// The lengths of a shape. Those of a corner come in pairs, the toe's and then the head's.
const (
	lowerEnd   = 0          // along the surface
	upperEnd   = 1          // likewise
	runs       = 2          // from each end to its corner, horizontally
	lifts      = runs + 2   // of each corner over the floor, or over the chord if there is none
	bevels     = lifts + 2  // the run over which each corner is cut off, up to the next boundary above it
	sags       = bevels + 2 // of each side's bend, across the side
	crack      = sags + 3   // the depth of the tension crack at the upper end
	allLengths = crack + 1
)

// The gradients between which a path's pieces lie. A steeper toe locks, and a steeper head is a crack.
const steepestToe, steepestHead = -1.2, 12

// clearance keeps a path off a boundary, so that it is plain which soil it lies in.
const clearance = 1e-4

// A tracer turns shapes into paths, and solves them.
type tracer struct {
	*family
	ground        *ground
	yield, cracks bool
	points, path  Line
	boundaries    []Line // the floors, and the tops of liquefied bands
}

func newTracer(f *family, g *ground, yield bool) *tracer {
	t := &tracer{family: f, ground: g, yield: yield, boundaries: slices.Clone(f.floors)}
	t.cracks = g.Cracks && f.start == nil && slices.ContainsFunc(g.soils, func(s soil) bool { return s.cohesion > 0 })
	for _, band := range g.Liquefied {
		t.boundaries = append(t.boundaries, Line{{0, band.Top}})
	}
	return t
}

// lowest returns the elevation below which a shape's path may not go.
func (t *tracer) lowest(s *shape, x float64) float64 {
	if s.floor == nil {
		return t.base + clearance
	}
	return greater(t.base, s.floor.At(x)) + clearance
}

// ends returns a shape's lower end, and its upper end or the foot of the crack there.
func (t *tracer) ends(s *shape) (from, to [2]float64) {
	from, to = t.point(s.at[lowerEnd]), t.point(s.at[upperEnd])
	to[1] = greater(to[1]-s.at[crack], lesser(to[1], t.lowest(s, to[0])))
	return from, to
}

// trace returns a shape's path, which is valid until the next, or nil if it has none. It is the lower convex
// hull of the shape's points and of those that a slip must pass beneath, and stays under the surface.
func (t *tracer) trace(s *shape) Line {
	from, to := t.ends(s)
	switch {
	case to[0]-from[0] < 0.01:
		return nil
	case s.free != nil:
		t.points = append(t.points[:0], s.free...)
	default:
		t.outline(s, from, to)
	}
	for _, p := range t.under {
		if p[0] < from[0] || p[0] > to[0] {
			return nil
		}
		t.points = append(t.points, [2]float64{p[0], p[1] - clearance})
	}
	t.hull(from, to)
	if t.depth > 0 && !t.deepen(from, to) {
		return nil
	}
	for i, p := range t.surface {
		if s.at[lowerEnd]+1e-9 < t.along[i] && t.along[i] < s.at[upperEnd]-1e-9 && t.path.At(p[0]) > p[1]-1e-9 {
			return nil
		}
	}
	t.follow(s)
	for i, b := range t.path[1:] {
		if dx, dy := b[0]-t.path[i][0], b[1]-t.path[i][1]; dy < steepestToe*dx || dy > steepestHead*dx {
			return nil
		}
	}
	return t.path
}

// outline lists a shape's points between its ends.
func (t *tracer) outline(s *shape, from, to [2]float64) {
	corner := func(x, lift float64) [2]float64 {
		x = greater(from[0], lesser(x, to[0]))
		if s.floor != nil {
			return [2]float64{x, t.lowest(s, x) + lift}
		}
		return [2]float64{x, greater(t.lowest(s, x), from[1]+(to[1]-from[1])*(x-from[0])/(to[0]-from[0])+lift)}
	}
	frame := [4][2]float64{from, corner(from[0]+s.at[runs], s.at[lifts]), corner(to[0]-s.at[runs+1], s.at[lifts+1]), to}
	var corners [3]int
	points := append(t.points[:0], from)
	for side := range 3 {
		a, b := frame[side], frame[side+1]
		if sag := s.at[sags+side]; sag > 0 {
			points = append(points, t.bend(s, a, b, sag))
		}
		corners[side], points = len(points), append(points, b)
	}
	for i, outwards := range [2]int{-1, 1} {
		if bevel := s.at[bevels+i]; bevel > 0 {
			at, next := points[corners[i]], points[corners[i]+outwards]
			share := lesser(0.5, t.headroom(at)/math.Abs(next[1]-at[1]))
			points[corners[i]] = corner(at[0]-float64(outwards)*bevel, s.at[lifts+i])
			points = append(points, [2]float64{at[0] + share*(next[0]-at[0]), at[1] + share*(next[1]-at[1])})
		}
	}
	t.points = points
}

// headroom returns how far above a point the next boundary lies.
func (t *tracer) headroom(p [2]float64) float64 {
	room := math.Inf(1)
	for _, floor := range t.boundaries {
		if above := floor.At(p[0]) - p[1]; above > 0 {
			room = lesser(room, above)
		}
	}
	return room
}

// bend returns the point that lies a sag below the middle of a side.
func (t *tracer) bend(s *shape, a, b [2]float64, sag float64) [2]float64 {
	dx, dy := b[0]-a[0], b[1]-a[1]
	share := sag / math.Sqrt(dx*dx+dy*dy+1e-12)
	x := a[0] + dx/2 + share*dy
	return [2]float64{x, greater(t.lowest(s, x), a[1]+dy/2-share*dx)}
}

// hull makes the path the lower convex hull of the points between two ends (Andrew's chain).
func (t *tracer) hull(from, to [2]float64) {
	points := t.points
	for i := 1; i < len(points); i++ { // they are nearly in order
		for j := i; j > 0 && points[j][0] < points[j-1][0]; j-- {
			points[j], points[j-1] = points[j-1], points[j]
		}
	}
	path := append(t.path[:0], from)
	add := func(p [2]float64) {
		for n := len(path); n > 1; n-- {
			if a, b := path[n-2], path[n-1]; (b[0]-a[0])*(p[1]-a[1])-(b[1]-a[1])*(p[0]-a[0]) > 1e-9 {
				break
			}
			path = path[:n-1]
		}
		path = append(path, p)
	}
	for _, p := range points {
		if from[0] <= p[0] && p[0] <= to[0] {
			add(p)
		}
	}
	add(to)
	t.path = path
}

// deepen lowers the deepest point of a path that is too shallow, and reports false if the base is in the way.
func (t *tracer) deepen(from, to [2]float64) bool {
	var deepest [2]float64
	depth := math.Inf(-1)
	for _, p := range t.path[1 : len(t.path)-1] {
		if top := t.surface.At(p[0]); top-p[1] > depth {
			deepest, depth = [2]float64{p[0], top}, top-p[1]
		}
	}
	for _, p := range t.surface {
		if depth < t.depth && from[0] < p[0] && p[0] < to[0] {
			if below := p[1] - t.path.At(p[0]); below > depth {
				deepest, depth = p, below
			}
		}
	}
	if depth >= t.depth {
		return true
	}
	t.points = append(t.points, [2]float64{deepest[0], deepest[1] - t.depth})
	t.hull(from, to)
	return !math.IsInf(depth, -1) && deepest[1]-t.depth >= t.base
}

// follow lays the path along an uneven floor, wherever both ends of a piece lie on it.
func (t *tracer) follow(s *shape) {
	if len(s.floor) <= 2 {
		return
	}
	rests := func(p [2]float64) bool { return math.Abs(p[1]-t.lowest(s, p[0])) < 1e-9 }
	for i := len(t.path) - 2; i > 1; i-- {
		a, b := t.path[i-1], t.path[i]
		if !rests(a) || !rests(b) || slices.ContainsFunc(t.under, func(p [2]float64) bool {
			return a[0] < p[0] && p[0] < b[0] && p[1] < t.lowest(s, p[0])
		}) {
			continue
		}
		for _, p := range slices.Backward(s.floor) {
			if a[0] < p[0] && p[0] < b[0] {
				t.path = slices.Insert(t.path, i, [2]float64{p[0], min(max(t.base, p[1])+clearance, t.surface.At(p[0]))})
			}
		}
	}
}

// cutPath divides the mass above a path wherever the path or a layer bends or the path enters another soil,
// and into at least n pieces. A piece is two slices at its Gauss points, which sum its forces and moments
// exactly while the weight varies in a straight line.
func (g *ground) cutPath(path Line, n int) *mass {
	g.mass = mass{slices: g.mass.slices[:0]}
	var foot [2]float64 // of the crack, if the path ends in one
	perWidest, i := float64(n)/(path[len(path)-1][0]-path[0][0]), 0
	for j, b := range path[1:] {
		a := path[j]
		if b[0]-a[0] < 1e-9 {
			continue
		}
		foot = b
		gradient := (b[1] - a[1]) / (b[0] - a[0])
		for x := a[0]; x < b[0]; {
			for i+1 < len(g.columns) && g.columns[i].right <= x {
				i++
			}
			col, end := &g.columns[i], b[0]
			if col.right > x {
				end = lesser(end, col.right)
			}
			line := straight{a[1] + gradient*(col.left-a[0]), gradient}
			for _, next := range g.meetings(col, line, x, end) {
				g.addPiece(col, line, x, next, perWidest)
				x = next
			}
		}
	}
	if g.Thrust != nil {
		g.spreadThrust()
	}
	if g.Cracks && len(g.mass.slices) > 0 {
		g.fillCrack(&g.columns[i], foot)
	}
	return &g.mass
}

// meetings returns, in order, the distances between two at which a straight meets a boundary in a column,
// and then the second of the two.
func (g *ground) meetings(col *column, line straight, from, to float64) []float64 {
	g.cuts = g.cuts[:0]
	meet := func(other straight) {
		gap, closing := other.y-line.y, line.gradient-other.gradient
		if (gap-closing*(from-col.left))*(gap-closing*(to-col.left)) < -1e-12 {
			g.cuts = append(g.cuts, col.left+gap/closing)
		}
	}
	for _, top := range col.tops[1:] {
		meet(top)
	}
	for _, band := range g.Liquefied {
		meet(straight{y: band.Top})
		meet(straight{y: band.Bottom})
	}
	if g.Residual != nil && from < g.Residual.From && g.Residual.From < to {
		g.cuts = append(g.cuts, g.Residual.From)
	}
	if len(g.cuts) > 1 {
		slices.Sort(g.cuts)
	}
	g.cuts = append(g.cuts, to)
	return g.cuts
}

func (g *ground) addPiece(col *column, line straight, from, to, perWidest float64) {
	if to-from < 1e-9 {
		return
	}
	const gauss = 0.21132486540518713 // (1 − 1/√3)/2
	parts := 1 + int((to-from)*perWidest)
	width, cos := (to-from)/float64(parts), 1/math.Sqrt(1+line.gradient*line.gradient)
	for part := range parts {
		for _, share := range [2]float64{gauss, 1 - gauss} {
			x := from + (float64(part)+share)*width
			s, _ := g.addSlice(col, x, line.y+line.gradient*(x-col.left), width/2)
			s.sin, s.cos = line.gradient*cos, cos
		}
	}
}

// fillCrack pushes on the last slice with the water in a crack, as far as it stands above the sea.
func (g *ground) fillCrack(col *column, foot [2]float64) {
	last := &g.mass.slices[len(g.mass.slices)-1]
	top := col.tops[0].y + col.tops[0].gradient*(foot[0]-col.left)
	level := lesser(top, g.level(col, foot[0], top))
	head := level - greater(g.sea, foot[1])
	if head <= 0 {
		return
	}
	depth := level - head - foot[1]
	triangle, strip := g.water*head*head/2, g.water*head*depth
	last.push += triangle + strip
	g.mass.pushing += triangle*(foot[1]+depth+head/3-last.y) + strip*(foot[1]+depth/2-last.y)
}

// spreadThrust shares the thrust among the slices as their loads are, or as their weights if none has a load.
func (g *ground) spreadThrust() {
	share := func(s *slice) float64 { return math.Abs(s.load) + 1e-9*s.mass }
	total := math.SmallestNonzeroFloat64
	for i := range g.mass.slices {
		total += share(&g.mass.slices[i])
	}
	for i := range g.mass.slices {
		s := &g.mass.slices[i]
		s.push = g.Thrust.Force * (share(s) / total)
		g.mass.pushing += s.push * (g.Thrust.At[1] - s.y)
	}
}
