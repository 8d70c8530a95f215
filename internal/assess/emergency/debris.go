package emergency

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A threat is what the debris zones bring to one asset.
type threat struct {
	inZone, containers bool
	ship               *tsunami.Ship // the heaviest
}

// debris maps the sectors of every yard and berth, and gives each asset's flow the debris that it may carry.
func debris(s *study.Study, run *result.Run, scenario result.Scenario, sites []*site) map[*site]threat {
	threats := map[*site]threat{}
	if len(s.DebrisSources) > 0 && run.Grid(scenario.Name, result.Depth) != nil {
		flood, obstacles := riseOf(s, run, scenario), obstaclesOf(s.Ground, sites, scenario)
		for _, source := range s.DebrisSources {
			for _, sector := range sectors(run, scenario, source, flood, obstacles) {
				mark(threats, sites, source, sector)
			}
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

// sectors adds a source's inflow and outflow sectors to the run, and returns them in metres.
func sectors(run *result.Run, scenario result.Scenario, source study.DebrisSource, flood tsunami.Rise, obstacles []tsunami.Obstacle) []orb.Polygon {
	shape := run.Projection.ToMetres(source.Geometry)
	centre, _ := planar.CentroidArea(shape)
	yard := tsunami.DebrisSource{Centre: centre, Area: source.Area, Radius: planar.Distance(shape.Bound().Min, shape.Bound().Max) / 2}
	if source.Kind == "ships" {
		yard.Draught = source.Ship.Draught
	}
	fans := inflowBearings(flood, source, centre)
	var found []orb.Polygon
	for _, fan := range fans {
		inflow, outflows := yard.Fan(flood, fan[0], fan[1], obstacles)
		for i, sector := range append([]orb.Polygon{inflow}, outflows...) {
			if sector != nil {
				found = append(found, sector)
				run.AddFeatures(result.Layer{Name: "debris"}, result.Feature{
					Scenario: scenario.Name, Geometry: run.Projection.ToDegrees(sector),
					Properties: map[string]any{"source": source.Name, "kind": source.Kind, "phase": []string{"inflow", "outflow"}[min(i, 1)]},
				})
			}
		}
	}
	if len(fans) > 1 && len(found) > 0 {
		run.Warnf("%s: the inflow's direction at %q is not known, so its debris may go every way; give it a direction_deg", scenario.Name, source.Name)
	}
	return found
}

// inflowBearings returns the least and the greatest bearing of each fan: the stated direction, or those of
// the shore, or else all.
func inflowBearings(flood tsunami.Rise, source study.DebrisSource, centre orb.Point) [][2]float64 {
	if source.Bearing != nil {
		return [][2]float64{{*source.Bearing, *source.Bearing}}
	}
	if from, to, known := flood.Inflow(centre); known {
		return [][2]float64{{from, to}}
	}
	return [][2]float64{{0, 135}, {180, 315}}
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

// mark records a source's threat to each site that its sector touches.
func mark(threats map[*site]threat, sites []*site, source study.DebrisSource, sector orb.Polygon) {
	bound := sector.Bound()
	inside := func(p orb.Point) bool { return planar.PolygonContains(sector, p) }
	for _, s := range sites {
		if !s.shape.Bound().Intersects(bound) || !slices.ContainsFunc(lines(s.shape), func(line orb.LineString) bool {
			return slices.ContainsFunc(along(line, 2), inside)
		}) {
			continue
		}
		t := threats[s]
		t.inZone, t.containers = true, t.containers || source.Ship == nil
		if source.Ship != nil && (t.ship == nil || source.Ship.Mass() > t.ship.Mass()) {
			t.ship = source.Ship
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
	if t.ship != nil && category == 4 && depth > 3.5 {
		all = append(all, structures.Debris{Name: "ship", Mass: t.ship.Mass()})
	}
	return all
}
