package emergency

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/raster"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A threat is what the debris zones bring to one asset.
type threat struct {
	inZone, containers bool
	ships              []*tsunami.Ship
}

// ship returns the heaviest that floats in a depth of water, or nil.
func (t threat) ship(depth float64) (heaviest *tsunami.Ship) {
	for _, s := range t.ships {
		if s.Draught < depth && (heaviest == nil || s.Mass() > heaviest.Mass()) {
			heaviest = s
		}
	}
	return heaviest
}

// debris maps the zone of every yard and berth, and gives each asset's flow the debris that it may carry.
func debris(s *study.Study, run *result.Run, scenario result.Scenario, sites []*site) map[*site]threat {
	threats := map[*site]threat{}
	if len(s.DebrisSources) > 0 && run.Grid(scenario.Name, result.Depth) != nil {
		flood, obstacles := riseOf(s, run, scenario), obstaclesOf(s.Ground, sites, scenario)
		for _, field := range fieldsOf(run.Projection, s.DebrisSources) {
			zone := flood.Carry(field.forDebris(), obstacles)
			addZone(run, scenario, field.DebrisSource, zone)
			mark(threats, sites, field.DebrisSource, zone)
		}
	}
	for _, site := range sites {
		if flow := site.Tsunami[scenario.Name]; flow.Wet() && flow.Velocity != nil {
			flow.Debris = site.missiles(s.Ground, scenario, flow, threats[site])
			site.Tsunami[scenario.Name] = flow
		}
	}
	return threats
}

// riseOf returns a flood with its depth down to the ground or the sea bed. It rises from the study's own
// sea level, which no scenario moves.
func riseOf(s *study.Study, run *result.Run, scenario result.Scenario) tsunami.Rise {
	flood := tsunami.Rise{Depth: onFrame(run.Grid(scenario.Name, result.Depth), s.Ground.Frame), Ground: s.Ground, From: s.SeaLevel, To: s.SeaLevel}
	for k, sea := range s.Ground.Sea(scenario.SeaLevel) {
		depth, z := &flood.Depth.Values[k], s.Ground.Values[k]
		if sea {
			*depth += float32(scenario.SeaLevel) - z
		}
		if level := float64(z + *depth); *depth > 0 && level > flood.To {
			flood.To = level
		}
	}
	return flood
}

// onFrame returns a copy of a grid on a frame. A nil grid has no data.
func onFrame(g *geo.Grid, frame geo.Frame) *geo.Grid {
	if g != nil && g.Frame == frame {
		return &geo.Grid{Frame: frame, Values: slices.Clone(g.Values)}
	}
	out := geo.NewGrid(frame, math.NaN())
	if g != nil {
		for k := range out.Values {
			if i, j, ok := g.Cell(frame.Centre(k%frame.NX, k/frame.NX)); ok {
				out.Values[k] = g.Values[j*g.NX+i]
			}
		}
	}
	return out
}

// obstaclesOf returns the steel and concrete buildings of known height and extent that are known to stand.
func obstaclesOf(ground *geo.Grid, sites []*site, scenario result.Scenario) []tsunami.Obstacle {
	var obstacles []tsunami.Obstacle
	for _, s := range sites {
		b, flow := s.building, s.Tsunami[scenario.Name]
		if s.Kind != "building" || !b.Construction.Sturdy() || b.Open || b.Storeys == 0 || b.StoreyHeight == 0 || !s.stands(ground, scenario) {
			continue
		}
		outlines := lines(s.shape)
		if half := s.width(flow.Direction) / 2; s.shape.Dimensions() < 2 {
			if flow.Direction == nil || half == 0 {
				continue
			}
			sin, cos := math.Sincos(*flow.Direction * math.Pi / 180)
			outlines = []orb.LineString{{{s.centre[0] - half*cos, s.centre[1] + half*sin}, {s.centre[0] + half*cos, s.centre[1] - half*sin}}}
		}
		for _, outline := range outlines {
			obstacles = append(obstacles, tsunami.Obstacle{Outline: outline, Height: float64(b.Storeys) * b.StoreyHeight})
		}
	}
	return obstacles
}

// A field is the neighbouring rows that say the same of their debris, under the first one's name. Its Area
// is that of all the neighbours of its kind.
type field struct {
	study.DebrisSource
	shape orb.Collection
	pool  int
}

func fieldsOf(projection geo.Projection, sources []study.DebrisSource) (fields []field) {
	byKind := map[string][]field{}
	for _, source := range sources {
		kind, _, _ := strings.Cut(source.Kind, "_") // containers of either length are one kind
		byKind[kind] = append(byKind[kind], field{DebrisSource: source, shape: orb.Collection{projection.ToMetres(source.Geometry)}})
	}
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		rows := byKind[kind]
		bounds, areas := make([]orb.Bound, len(rows)), make([]float64, len(rows))
		for i, row := range rows {
			bounds[i], areas[i] = row.shape.Bound(), row.Area
		}
		pools, pooled := tsunami.PoolDebris(bounds, areas)
		for i, row := range rows {
			row.pool, row.Area = pools[i], pooled[i]
			if n := slices.IndexFunc(fields, row.alike); n >= 0 {
				fields[n].shape = append(fields[n].shape, row.shape...)
			} else {
				fields = append(fields, row)
			}
		}
	}
	return fields
}

func (f field) alike(other field) bool {
	return f.Kind == other.Kind && f.pool == other.pool && same(f.Ship, other.Ship) && same(f.Bearing, other.Bearing)
}

func same[T comparable](a, b *T) bool { return a == b || a != nil && b != nil && *a == *b }

func (f field) forDebris() tsunami.DebrisField {
	out := tsunami.DebrisField{Bound: f.shape.Bound(), Area: f.Area, Bearing: f.Bearing}
	out.Cells = func(frame geo.Frame) []int { return cellsUnder(frame, f.shape) }
	if f.Kind == "ships" {
		out.Draught = f.Ship.Draught
	}
	return out
}

// cellsUnder returns the cells of a frame that hold any of a geometry.
func cellsUnder(frame geo.Frame, g orb.Geometry) []int {
	l := land{Shape: raster.Shape{NX: frame.NX, NY: frame.NY}, frame: frame}
	cells := l.cellsOf(l.outline(g))
	l.fill(g, func(k int) { cells = append(cells, k) })
	slices.Sort(cells)
	return slices.Compact(cells)
}

// addZone maps where the inflow and the outflow carry a source's debris.
func addZone(run *result.Run, scenario result.Scenario, source study.DebrisSource, zone tsunami.DebrisZone) {
	for i, cells := range [][]bool{zone.Inflow, zone.Outflow} {
		mask := geo.NewGrid(zone.Frame, 0)
		for k, in := range cells {
			if in {
				mask.Values[k] = 1
			}
		}
		for _, polygon := range mask.Above(0.5) {
			run.AddFeatures(result.Layer{Name: "debris"}, result.Feature{
				Scenario: scenario.Name, Geometry: run.Projection.ToDegrees(polygon),
				Properties: map[string]any{"source": source.Name, "kind": source.Kind, "phase": []string{"inflow", "outflow"}[i]},
			})
		}
	}
	if zone.EveryWay {
		run.Warnf("%s: the inflow's direction at %q is not known, so its debris may go every way; give it a direction_deg", scenario.Name, source.Name)
	}
}

// nearestCell returns the cell nearest to p, within a distance, for which in holds.
func nearestCell(frame geo.Frame, p orb.Point, within float64, in func(k int) bool) (cell int, found bool) {
	ci, cj, _ := frame.Cell(p)
	reach := int(within/frame.DX) + 1
	for j := max(cj-reach, 0); j <= min(cj+reach, frame.NY-1); j++ {
		for i := max(ci-reach, 0); i <= min(ci+reach, frame.NX-1); i++ {
			if d := planar.Distance(p, frame.Centre(i, j)); d <= within && in(j*frame.NX+i) {
				cell, within, found = j*frame.NX+i, d, true
			}
		}
	}
	return cell, found
}

// mark records a source's threat to each site of which any part is in its zone.
func mark(threats map[*site]threat, sites []*site, source study.DebrisSource, zone tsunami.DebrisZone) {
	inside := func(k int) bool { return zone.Inflow[k] || zone.Outflow[k] }
	for _, s := range sites {
		if !s.shape.Bound().Intersects(zone.Bound()) || !slices.ContainsFunc(cellsUnder(zone.Frame, s.shape), inside) {
			continue
		}
		t := threats[s]
		t.inZone, t.containers = true, t.containers || source.Ship == nil
		if source.Ship != nil {
			t.ships = append(t.ships, source.Ship)
		}
		threats[s] = t
	}
}

// missiles lists what may strike a flooded site, with its force on a rigid member.
func (s *site) missiles(ground *geo.Grid, scenario result.Scenario, flow result.Flow, t threat) []structures.Debris {
	category, depth := s.building.StrictestCategory(), *flow.Depth
	if bed, ok := ground.Sample(s.centre); ok && s.Kind != "building" {
		depth += max(0, scenario.SeaLevel-bed)
	}
	if depth <= 1 {
		return nil
	}
	log, container20, container40 := tsunami.Missiles()
	missiles := []tsunami.Missile{log}
	if t.containers {
		missiles = append(missiles, container20, container40)
	}
	var all []structures.Debris
	for _, m := range missiles {
		all = append(all, structures.Debris{Name: m.Name, Mass: m.Mass, Stiffness: m.Stiffness, Force: m.Force(*flow.Velocity, 0, category)})
	}
	if ship := t.ship(math.Inf(1)); ship != nil && category == 4 && depth > 3.5 {
		all = append(all, structures.Debris{Name: "ship", Mass: ship.Mass()})
	}
	return all
}
