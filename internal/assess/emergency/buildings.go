package emergency

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/assess/quake"
	"github.com/portrisk/portrisk/internal/assess/shelter"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures/building"
)

// detailsKey names an asset's workings, which are a map from scenario to *Workings.
const detailsKey = "building"

// Workings are the numbers behind a building's checks in one tsunami.
type Workings struct {
	*building.Requirement                  // nil where the flow is not known
	Loads                 *tsunami.Loads   `json:"loads,omitempty"`
	Damage                *building.Damage `json:"damage,omitempty"`
	Refuge                *building.Refuge `json:"refuge,omitempty"`
	// RefugeLoads are those at 1.3 times the inundation elevation.
	RefugeLoads *tsunami.Loads `json:"refuge_loads,omitempty"`

	verdict building.Refuge // as a refuge, even if it is no candidate
}

// Buildings shakes the buildings, barriers and equipment, finds the debris and the amplified flow at every
// asset, and then checks them in each tsunami.
func Buildings(ctx context.Context, s *study.Study, run *result.Run) error {
	sites := sitesOf(run)
	for _, site := range sites {
		if checked[site.Kind] {
			site.building.AuthorityAsks = s.Buildings.DesignCategory2
			site.shake(s, run.Scenarios)
			site.onSoil = quake.RockContradicted(s, site.Asset)
		}
	}
	warnOfDoubts(s, run, sites)
	for _, scenario := range tsunamis(run) {
		if err := amplify(ctx, s, run, scenario, sites); err != nil {
			return err
		}
		threats := debris(s, run, scenario, sites)
		margin := sync.OnceValue(func() margin { return marginOf(s.Ground, run, scenario) })
		for _, site := range sites {
			site.check(s.Ground, scenario, threats[site], margin)
		}
	}
	return nil
}

// checked holds the kinds of asset that this stage gives a verdict.
var checked = map[string]bool{"building": true, "barrier": true, "equipment": true}

// flood returns the site's flow, and a flood with no loads yet that says whether the flow is known.
func (s *site) flood(scenario result.Scenario) (result.Flow, building.Flood) {
	flow := s.Tsunami[scenario.Name]
	f := building.Flood{Scenario: scenario.Name, Simulated: flow.Simulated, NoVelocity: flow.Velocity == nil, Earthquakes: s.asRefuge}
	if f.NoVelocity {
		flow.Velocity = new(0.0) // heights and damage need only the depth
	}
	f.Missing = flow.Exposure(scenario).Missing
	return flow, f
}

func (s *site) check(ground *geo.Grid, scenario result.Scenario, threat threat, margin func() margin) {
	if !checked[s.Kind] {
		return
	}
	flow, design := s.flood(scenario)
	raised, w := design, &Workings{}
	if design.Missing == "" && flow.Wet() {
		structure := s.structure(ground, scenario, flow, threat)
		design, w.Loads = loaded(design, flow, structure)
		refuge := structure.AsRefuge()
		refuge.Ship = threat.ship(refuge.Depth)
		raised, w.RefugeLoads = loaded(raised, flow, refuge)
	} else if design.Missing == "" {
		w.RefugeLoads = s.besideWater(margin(), scenario, &design, &raised)
	}
	overruled := s.overruled(flow)
	design.Assumptions = append(design.Assumptions, overruled...)
	raised.Assumptions = append(raised.Assumptions, overruled...)
	switch b := s.building; {
	case s.Kind == "barrier":
		s.checkBarrier(ground, design, raised, scenario.SeaLevel, *flow.Velocity, threat)
	case s.Kind == "equipment" && b.StrictestCategory() == 4:
		s.Checks = slices.Concat(s.Checks, building.CheckEquipment(raised, b.Equipment), b.CheckSupport(design))
	case s.Kind == "equipment":
		s.Checks = slices.Concat(s.Checks, building.CheckEquipment(design, b.Equipment), b.CheckSupport(design))
	default:
		s.checkBuilding(design, raised, w)
	}
}

// besideWater finds what a dry site still meets: the water at 1.3 times its elevation, whose loads it
// returns, or the flood itself if its surveyed floor is lower than the terrain says.
func (s *site) besideWater(m margin, scenario result.Scenario, design, raised *building.Flood) *tsunami.Loads {
	water, ground, near := m.over(s.shape)
	if !near {
		return nil
	}
	if floor := optional(s.Asset, "ground_m"); floor != nil && *floor < ground {
		if ground = *floor; ground < water {
			design.Missing = "the terrain is dry here, but its ground_m lies below the water beside it; check the two"
		}
	}
	if s.Kind == "barrier" { // the terrain may hold its crest, so its foot is taken at the sea
		ground = min(ground, scenario.SeaLevel)
	}
	level := tsunami.RefugeElevation(water, scenario.SeaLevel)
	if level <= ground {
		return nil
	}
	flow := result.Flow{Depth: new(level - ground), Elevation: &level, Velocity: new(tsunami.MarginVelocity(level - ground))}
	structure := s.structure(m.ground, scenario, flow, threat{})
	structure.RiskCategory, raised.NoVelocity = 4, m.noVelocity
	var loads *tsunami.Loads
	*raised, loads = loaded(*raised, flow, structure)
	raised.Assumptions = append(raised.Assumptions, "it is dry, but within 1.3 times the elevation of the water beside it")
	return loads
}

// checkBarrier also states the hole that the design flow digs behind a barrier that it overtops.
// Its heights count from the sea, wet or dry, so that the ratios rise with the wave.
func (s *site) checkBarrier(terrain *geo.Grid, design, raised building.Flood, seaLevel, velocity float64, threat threat) {
	if raised.Depth > 0 {
		raised.Depth = max(raised.Depth, raised.Elevation-seaLevel)
	}
	crest := optional(s.Asset, "crest_elevation_m")
	checks := building.CheckBarrier(raised, crest)
	if len(checks) > 1 {
		depth := raised.Depth
		if foot := optional(s.Asset, "ground_m"); foot != nil {
			// A foot is no higher than the ground beside it, though that may be the bed of the sea.
			depth = max(raised.Elevation-*foot, min(depth, raised.Elevation-lowestBeside(terrain, s.shape)), 0)
		}
		var sources []study.DebrisSource
		if threat.inZone {
			sources = []study.DebrisSource{{Ship: threat.ship(depth)}}
		}
		barrier := shelter.Barrier{Attributes: s.Attributes, OnSoil: s.onSoil, Depth: depth, Velocity: velocity}
		checks = append(checks[:1], barrier.Check(raised, sources)...)
	}
	if ground := design.Elevation - design.Depth; design.Depth > 0 && crest != nil && *crest > ground && *crest < design.Elevation {
		overflow := tsunami.Overflow{Height: *crest - ground, Head: design.Elevation - *crest}
		checks[0].Assumptions = append(checks[0].Assumptions,
			fmt.Sprintf("the design flow overtops it by %.1f m, and scours %.1f m behind it (eq. 5-1)", overflow.Head, overflow.Scour()))
	}
	s.Checks = append(s.Checks, checks...)
}

func (s *site) checkBuilding(design, raised building.Flood, w *Workings) {
	b := s.building
	s.Checks = append(s.Checks, b.Check(design)...)
	if design.Missing == "" {
		w.Requirement = new(b.Requirement(design))
	}
	if damage, known := b.Damage(design.Depth); known && design.Depth > 0 {
		w.Damage = &damage
	}
	raised.Design = &design
	// A building that the inventory does not mark is a candidate if it is flooded and tall enough.
	refuge, mark := b.Refuge(raised), text(s.Asset, "refuge")
	if w.verdict = refuge; mark != "" && mark != "no" || mark == "" && refuge.Floors > 0 && design.Depth > 0 {
		w.Refuge = &refuge
	} else {
		w.RefugeLoads = nil
	}
	if b.Designated && raised.Depth > 0 {
		s.Checks = append(s.Checks, refuge.Checks...)
	}
	if s.Details[detailsKey] == nil {
		s.Details[detailsKey] = map[string]*Workings{}
	}
	s.Details[detailsKey].(map[string]*Workings)[design.Scenario] = w
}

// workings returns the site's in a tsunami, or nil if it is no building.
func (s *site) workings(scenario string) *Workings {
	all, _ := s.Details[detailsKey].(map[string]*Workings)
	return all[scenario]
}

// structure describes a flooded site for the loads.
func (s *site) structure(ground *geo.Grid, scenario result.Scenario, flow result.Flow, threat threat) tsunami.Structure {
	b := s.building
	structure := tsunami.Structure{
		Depth: *flow.Depth, Velocity: *flow.Velocity, Ground: *flow.Elevation - *flow.Depth, SeaLevel: scenario.SeaLevel,
		RiskCategory: b.StrictestCategory(), Soil: text(s.Asset, "foundation_soil"), Width: s.width(flow.Direction),
		StoreyHeight: b.Storey(), FloorArea: max(b.FloorArea, b.Footprint), Closure: optional(s.Asset, "closure_ratio"), Open: b.Open,
		InDebrisZone: threat.inZone,
	}
	if s.onSoil {
		structure.Soil = "loose"
	}
	// A surveyed ground floor counts only where it is lower than the terrain, as that is the safe side.
	// With none, what stands on ground below the sea, such as a polder's, starts from that ground.
	floor := optional(s.Asset, "ground_m")
	if i, j, _ := ground.Cell(s.centre); floor == nil && ground.At(i, j) < scenario.SeaLevel {
		floor = new(ground.At(i, j))
	}
	if floor != nil && *floor < structure.Ground {
		structure.Ground, structure.Depth = *floor, *flow.Elevation-*floor
	}
	structure.Ship = threat.ship(structure.Depth)
	if flow.Simulated && flow.MomentumFlux != nil {
		structure.MomentumFlux = *flow.MomentumFlux
	}
	if flow.BoreDepth != nil && flow.BoreFlux != nil {
		structure.BoreDepth, structure.BoreFlux = *flow.BoreDepth, *flow.BoreFlux
	}
	if i, j, ok := ground.Cell(s.centre); ok {
		if rise := math.Hypot(ground.At(i+1, j)-ground.At(i-1, j), ground.At(i, j+1)-ground.At(i, j-1)); !math.IsNaN(rise) {
			structure.GroundSlope = math.Atan(rise/(2*ground.DX)) * 180 / math.Pi
		}
	}
	if b.Weight > 0 && b.FloorArea > 0 {
		structure.Weights = &tsunami.Weights{Dead: b.Weight, Live: number(s.Asset, "live_load_kn")}
	}
	if stiffness := number(s.Asset, "member_stiffness_kn_m"); stiffness > 0 {
		structure.Member = &tsunami.Member{Width: 1, Exterior: true, Stiffness: stiffness}
	}
	if structure.Width > 0 && !b.Open {
		structure.Wall = &tsunami.Wall{Length: structure.Width, Height: structure.Depth}
		if b.Storeys > 0 && b.StoreyHeight > 0 {
			structure.Wall.Height = float64(b.Storeys) * b.StoreyHeight
		}
	}
	return structure
}

// loaded fills a flood with the loads on a structure.
func loaded(f building.Flood, flow result.Flow, structure tsunami.Structure) (building.Flood, *tsunami.Loads) {
	loads := structure.Loads()
	f.Depth, f.Elevation = structure.Depth, structure.Ground+structure.Depth
	f.EnergyLineDepth, f.LowerBound = flow.EnergyLineDepth, flow.LowerBound
	f.Impact, f.ImpactIncomplete, f.Scour = loads.Design, loads.ShipUnknown, loads.Sustained
	for _, c := range loads.Cases {
		if c.Drag != nil && (f.Drag == nil || *c.Drag > *f.Drag) {
			f.Drag = c.Drag
		}
	}
	f.Buoyancy = loads.Cases[0].Buoyancy
	if structure.Wall != nil && structure.BoreDepth > 0 {
		// Eq. 4-12 spares a wall under three depths wide. A deeper bore must not lift the load, so none is spared.
		wide := structure
		wide.Wall = &tsunami.Wall{Length: max(structure.Wall.Length, 3*structure.BoreDepth), Height: structure.Wall.Height}
		f.Bore = wide.Loads().Wall.Bore / wide.Wall.Length
	}
	if f.NoVelocity {
		f.Assumptions = []string{fmt.Sprintf("water %.1f m deep", structure.Depth)}
		return f, nil
	}
	f.Assumptions = []string{fmt.Sprintf("water %.1f m deep at up to %.1f m/s", structure.Depth, structure.Velocity)}
	if flow.Screening {
		f.Assumptions = append(f.Assumptions, "it stands in the water, and takes the nearest shoreline's flow")
	}
	if flow.Amplified {
		f.Assumptions = append(f.Assumptions, "solid buildings upstream amplify the flow (§2-4)")
	}
	return f, &loads
}
