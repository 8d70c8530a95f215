package slope

import (
	"math"
	"slices"
)

// A slice is one vertical strip of a mass that slides to the left.
type slice struct {
	sin, cos float64 // of the base's inclination α, which is positive where the base rises to the right
	weight   float64 // buoyant, with its load
	mass     float64 // saturated weight, with its load
	cohesion float64 // c b
	tanPhi   float64
	x, y     float64 // the middle of the base
	excess   float64 // u b, of the water that stands above the sea
	load     float64
	push     float64 // its share of a thrust
}

// A mass is the ground above one surface. A circle's moments about its centre are divided by the radius.
type mass struct {
	slices  []slice
	gravity float64 // Σ W′ sin α, with any residual water and thrust
	inertia float64 // Σ W e/R, for a coefficient of 1
	lift    float64 // Σ W sin α, for a vertical coefficient of 1
	// For Spencer's method, moments about the middle of each slice's base: of inertia for a coefficient of 1, and of the thrust.
	tipping, pushing float64
}

type circle struct {
	x, y, radius float64
	from, to     [2]float64 // its ends on the surface, left and right
}

// point returns the point at a share of the way along the arc.
func (c circle) point(share float64) [2]float64 {
	from, to := math.Atan2(c.from[0]-c.x, c.y-c.from[1]), math.Atan2(c.to[0]-c.x, c.y-c.to[1])
	sin, cos := math.Sincos(from + share*(to-from))
	return [2]float64{c.x + c.radius*sin, c.y - c.radius*cos}
}

// A column is a stretch of the section across which every layer's top is straight.
type column struct {
	left, right float64
	tops        []straight
	table       straight // far down, where there is no water table
	load        float64
}

// A straight is an elevation at a column's left edge, and its gradient.
type straight struct{ y, gradient float64 }

// across returns the straight that a line makes in the column.
func (c *column) across(l Line) straight {
	y, middle := l.At(c.left), (c.left+c.right)/2
	return straight{y, (l.At(middle) - y) / (middle - c.left)}
}

type soil struct{ moist, saturated, cohesion, tanPhi float64 }

// ground is a slope made ready for cutting into slices.
type ground struct {
	Search
	columns    []column
	soils      []soil
	sea, water float64
	cuts       []float64
	mass       mass
}

func newGround(s *Slope, search Search) *ground {
	g := &ground{Search: search, sea: math.Inf(-1), water: s.water()}
	if s.SeaLevel != nil {
		g.sea = *s.SeaLevel
	}
	var edges []float64
	for _, layer := range s.Layers {
		g.soils = append(g.soils, soil{layer.UnitWeight, layer.saturated(), layer.Cohesion, math.Tan(layer.Friction * math.Pi / 180)})
		for _, p := range layer.Top {
			edges = append(edges, p[0])
		}
	}
	for _, load := range s.Loads {
		edges = append(edges, load.From, load.To)
	}
	for _, p := range s.WaterTable {
		edges = append(edges, p[0])
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for i := 1; i < len(edges); i++ {
		c := column{left: edges[i-1], right: edges[i], table: straight{y: math.Inf(-1)}}
		middle := (c.left + c.right) / 2
		if c.right-c.left < 1e-9 {
			continue
		}
		for _, layer := range s.Layers {
			c.tops = append(c.tops, c.across(layer.Top))
		}
		if len(s.WaterTable) > 0 {
			c.table = c.across(s.WaterTable)
		}
		for _, load := range s.Loads {
			if load.From < middle && middle < load.To {
				c.load += load.Pressure
			}
		}
		g.columns = append(g.columns, c)
	}
	return g
}

// cut divides the mass above a circle into about n slices of equal arc, and again wherever a layer
// bends or the circle enters another, so that the result varies smoothly from circle to circle.
func (g *ground) cut(c circle, n int) *mass {
	g.mass = mass{slices: g.mass.slices[:0]}
	chord := math.Hypot(c.to[0]-c.from[0], c.to[1]-c.from[1])
	sin, cos := math.Sincos(2 * math.Asin(min(1, chord/(2*c.radius))) / float64(n))
	turn := func(u, v float64) (float64, float64) { return u*cos - v*sin, u*sin + v*cos }
	u, v := turn(c.from[0]-c.x, c.from[1]-c.y)
	x, y, made := c.from[0], c.from[1], 1
	for i := range g.columns {
		col := &g.columns[i]
		end := min(col.right, c.to[0])
		if end <= x {
			continue
		}
		g.cuts = g.crossings(g.cuts[:0], c, col, x, end)
		for ; made < n && c.x+u < end; made++ {
			g.cuts = append(g.cuts, c.x+u)
			u, v = turn(u, v)
		}
		slices.Sort(g.cuts)
		g.cuts = append(g.cuts, end)
		for _, next := range g.cuts {
			if next-x > 1e-9 {
				nextY := c.y - math.Sqrt(max(0, c.radius*c.radius-(next-c.x)*(next-c.x)))
				g.addArc(c, col, x, y, next, nextY)
				x, y = next, nextY
			}
		}
	}
	if g.Thrust != nil {
		g.mass.gravity += g.Thrust.Force * (c.y - g.Thrust.At[1]) / c.radius
	}
	return &g.mass
}

// crossings appends the distances, between two, at which the circle meets a boundary in a column.
func (g *ground) crossings(cuts []float64, c circle, col *column, from, to float64) []float64 {
	meet := func(line straight) {
		above := line.y + line.gradient*(c.x-col.left) - c.y
		a := 1 + line.gradient*line.gradient
		if square := a*c.radius*c.radius - above*above; square > 0 {
			middle, half := c.x-line.gradient*above/a, math.Sqrt(square)/a
			for _, x := range [2]float64{middle - half, middle + half} {
				if from < x && x < to {
					cuts = append(cuts, x)
				}
			}
		}
	}
	for _, top := range col.tops[1:] {
		meet(top)
	}
	for _, band := range g.Liquefied {
		meet(straight{y: band.Top})
		meet(straight{y: band.Bottom})
	}
	return cuts
}

// addArc adds the slice between two points of a circle.
func (g *ground) addArc(c circle, col *column, x0, y0, x1, y1 float64) {
	width, length := x1-x0, math.Sqrt((x1-x0)*(x1-x0)+(y1-y0)*(y1-y0))
	perLength := 1 / length
	// The middle of the arc lies below the chord by its sagitta. The strip's mean floor is two thirds of that down.
	sagitta := length * length * length / (8 * c.radius * width)
	floor := (y0+y1)/2 - lesser(2*sagitta/3, math.Abs(y1-y0)/2+width/4)
	s, tipping := g.addSlice(col, (x0+x1)/2, floor, width)
	s.sin, s.cos = (y1-y0)*perLength, width*perLength
	g.mass.gravity += (s.weight + s.excess) * s.sin
	g.mass.lift += s.mass * s.sin
	g.mass.inertia += (s.mass*(c.y-floor) - tipping) / c.radius
}

// level returns that of the water at a distance, where the surface is at some elevation.
func (g *ground) level(col *column, x, top float64) float64 {
	level := g.sea
	if g.Residual != nil && x > g.Residual.From {
		level = g.Residual.Level
	}
	return greater(level, lesser(top, col.table.y+col.table.gradient*(x-col.left)))
}

// addSlice weighs the strip over a point of the slip surface. It returns the slice, whose inclination is
// still to be set, and its weight times the height of its centre of gravity.
func (g *ground) addSlice(col *column, x, floor, width float64) (*slice, float64) {
	along := x - col.left
	top := col.tops[0].y + col.tops[0].gradient*along
	level := g.level(col, x, top)

	weight, moment, submerged := col.load, col.load*top, greater(0, lesser(level, top)-floor)
	var base *soil
	for i := range g.soils {
		bottom := floor
		if i+1 < len(g.soils) {
			next := col.tops[i+1]
			bottom = greater(floor, lesser(top, next.y+next.gradient*along))
		}
		base = &g.soils[i]
		wet := greater(bottom, lesser(top, level))
		dry, under := base.moist*greater(0, top-wet), base.saturated*(wet-bottom)
		weight += dry + under
		moment += (dry*(top+wet) + under*(wet+bottom)) / 2
		if top = bottom; top <= floor {
			break
		}
	}
	stress := greater(0, weight-g.water*submerged)
	cohesion, tanPhi := base.cohesion, base.tanPhi
	for _, band := range g.Liquefied {
		if band.Bottom <= floor && floor <= band.Top {
			cohesion, tanPhi = min(cohesion+stress*tanPhi, max(band.Strength, band.StrengthRatio*stress)), 0
		}
	}
	g.mass.slices = append(g.mass.slices, slice{})
	s := &g.mass.slices[len(g.mass.slices)-1]
	s.x, s.y, s.load = x, floor, col.load*width
	s.mass, s.weight, s.cohesion, s.tanPhi = weight*width, stress*width, cohesion*width, tanPhi
	if level > g.sea {
		s.excess = g.water * greater(0, level-greater(g.sea, floor)) * width
	}
	tipping := (moment - weight*floor) * width
	g.mass.tipping += tipping
	return s, tipping
}

// lesser and greater are min and max without their care for NaN and −0, which would double a slice's cost.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// shaking is a horizontal coefficient towards the toe, and a vertical one that is positive upwards.
type shaking struct{ kh, kv float64 }

func (m *mass) driving(k shaking) float64 { return m.gravity + k.kh*m.inertia - k.kv*m.lift }

// ordinary returns the factor of safety by eq. 5-6, with inertia taken off each slice's normal force.
func (m *mass) ordinary(k shaking) float64 {
	resisting := 0.0
	for i := range m.slices {
		s := &m.slices[i]
		normal := (s.weight-k.kv*s.mass)*s.cos - k.kh*s.mass*s.sin
		resisting += s.cohesion/s.cos + greater(0, normal)*s.tanPhi
	}
	return resisting / m.driving(k)
}

// bishop returns the factor of safety by eq. 5-9: the root of Σ r/(F cos α + sin α tan φ) = driving. The
// sum falls steadily once every m_α is positive, and its reciprocal is nearly straight, so Newton's
// method on the reciprocal needs few steps.
func (m *mass) bishop(k shaking) float64 {
	driving, least := m.driving(k), 0.0
	for i := range m.slices {
		s := &m.slices[i]
		if s.sin >= 0 {
			break
		}
		least = max(least, -s.sin*s.tanPhi/s.cos)
	}
	f := least + 1
	for range 60 {
		sum, fall := 0.0, 0.0
		for i := range m.slices {
			s := &m.slices[i]
			inverse := 1 / (f*s.cos + s.sin*s.tanPhi)
			term := (s.cohesion + greater(0, s.weight-k.kv*s.mass)*s.tanPhi) * inverse
			sum, fall = sum+term, fall+term*inverse*s.cos
		}
		if sum == 0 {
			return 0
		}
		next := f + sum*(sum/driving-1)/fall
		if next <= least {
			next = least + (f-least)/4
		}
		if math.Abs(next-f) < 1e-5*max(f, 0.1) {
			return next
		}
		f = next
	}
	return min(f, m.ordinary(k)) // a circle that does not settle is not thereby safe
}

// limit returns Bishop's resistance at a factor of safety of 1, with the strengths scaled.
func (m *mass) limit(friction, cohesion, kv float64) float64 {
	const leastMAlpha = 0.01 // a toe this steep locks, and the circle is far from critical
	resisting := 0.0
	for i := range m.slices {
		s := &m.slices[i]
		tanPhi := s.tanPhi * friction
		resisting += (s.cohesion*cohesion + greater(0, s.weight-kv*s.mass)*tanPhi) / greater(leastMAlpha, s.cos+s.sin*tanPhi)
	}
	return resisting
}
