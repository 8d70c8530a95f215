package study

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures/building"
)

type emergencyKeys struct {
	Buildings   buildingKeys      `json:"buildings,omitzero"`
	DebrisFiles []read.VectorFile `json:"debris,omitempty"`
	Evacuation  Evacuation        `json:"evacuation,omitzero"`

	DebrisSources []DebrisSource `json:"-"`
}

type buildingKeys struct {
	// DesignCategory2 is set where the authority asks for the design of category 2 (Code 859, §1-1).
	DesignCategory2 bool `json:"design_category_2,omitempty"`
	// ShakingCurves holds the user's own, by the name that an inventory's shaking_curves column gives.
	ShakingCurves map[string]building.ShakingCurves `json:"shaking_curves,omitempty"`
}

// A DebrisSource is a container yard or a berth.
type DebrisSource struct {
	Name     string
	Kind     string        // containers_20ft, containers_40ft, barges or ships
	Geometry orb.Geometry  // in longitude and latitude
	Area     float64       // m², the plan area of all that it holds
	Ship     *tsunami.Ship // nil for containers
	Bearing  *float64      // of the inflow, if stated
}

// A size or a capacity of 0 is one that is not known, as many inventories write it.
func init() {
	number := func(name string, low, high float64) read.Column {
		return read.Column{Name: name, Type: read.Number, Min: low, Max: high}
	}
	assetColumns = append(assetColumns,
		read.Column{Name: "risk_category", Type: read.Integer, Min: 1, Max: 4},
		read.Column{Name: "construction", Synonyms: []string{"material"}},
		read.Column{Name: "storeys", Type: read.Integer, Max: 200, Synonyms: []string{"stories", "floors", "طبقات"}},
		number("storey_height_m", 1.8, 50), number("width_m", 0, 5000), number("floor_area_m2", 0, 1e7),
		number("closure_ratio", 0, 1.5), read.Column{Name: "open_structure", Type: read.Flag},
		number("ground_m", -500, 9000), number("weight_kn", 0, 1e9), number("live_load_kn", 0, 1e9),
		number("lateral_capacity_kn", 0, 1e9), number("design_base_shear_kn", 0, 1e9), number("overstrength", 1, 4),
		number("wall_capacity_kn_m", 0, 1e6), number("impact_capacity_kn", 0, 1e9), number("member_stiffness_kn_m", 0, 1e10),
		number("foundation_depth_m", 0, 200), read.Column{Name: "foundation_soil", Choices: []string{"loose", "cohesive", "rock"}},
		number("equipment_elevation_m", -500, 9000), number("crest_elevation_m", -500, 9000),
		read.Column{Name: "refuge", Choices: []string{"designated", "candidate", "no"}},
		number("refuge_capacity", 0, 1e6), number("refuge_cost", 0, 1e18), peopleColumn,
	)
}

// constructions maps the usual names, and Hazus's building types, to ours. It is keyed by read.Fold.
var constructions = func() map[string]string {
	all := map[string]string{}
	for ours, names := range map[string]string{
		"concrete": "concrete reinforced-concrete rc c1 c2 c3 pc1 pc2 بتنی بتن",
		"steel":    "steel s1 s2 s3 s4 s5 فولادی فلزی",
		"masonry":  "masonry brick stone urm rm1 rm2 بنایی آجری",
		"wood":     "wood timber w1 w2 چوبی",
		"mixed":    "mixed",
	} {
		for name := range strings.FieldsSeq(names) {
			all[read.Fold(name)] = ours
		}
	}
	return all
}()

func (l *loader) emergency(ctx context.Context) {
	l.buildings()
	l.frames()
	for i, file := range l.DebrisFiles {
		l.debris(ctx, valid.Key("debris", i), file)
	}
	l.evacuation(ctx)
}

// elevations refuses those that are so far above the terrain that they must be in another unit.
func (l *loader) elevations(a Asset) {
	const tallest = 150 // m
	if l.Ground == nil || a.Geometry == nil {
		return
	}
	ground, known := l.Ground.Sample(l.Projection.Forward(a.Geometry.Bound().Center()))
	for _, column := range []string{"ground_m", "equipment_elevation_m", "crest_elevation_m"} {
		if z, _ := a.Attributes[column].(float64); known && z > max(ground, l.SeaLevel)+tallest {
			l.problems = append(l.problems, valid.Problem{File: a.File, Line: a.Line, Message: fmt.Sprintf(
				"%s %q has a %s of %g, on ground at %.0f m; that looks like centimetres or millimetres, so give metres", a.Kind, a.ID, column, z, ground)})
		}
	}
}

// buildings spells each construction our way, keeps one that is a Hazus type as that too, and drops those
// that it does not know.
func (l *loader) buildings() {
	unknown := map[string]bool{}
	for _, a := range l.Assets {
		if closure, _ := a.Attributes["closure_ratio"].(float64); closure > 0.2 && a.Attributes["open_structure"] == true {
			l.problems = append(l.problems, valid.Problem{File: a.File, Line: a.Line, Message: fmt.Sprintf(
				"%s %q is an open structure with a closure_ratio of %g, and may have 0.2 at most; change one of them", a.Kind, a.ID, closure)})
		}
		l.elevations(a)
		l.crest(a)
		exact, typed := a.Attributes["hazus_type"].(string)
		given, _ := a.Attributes["construction"].(string)
		if given = cmp.Or(given, exact); given == "" || a.Kind != "building" {
			continue
		}
		if _, isType := hazusTypes[strings.ToUpper(given)]; isType && !typed {
			a.Attributes["hazus_type"] = strings.ToUpper(given)
		}
		var ok bool
		if a.Attributes["construction"], ok = constructions[read.Fold(given)]; !ok {
			unknown[given] = true
			delete(a.Attributes, "construction")
		}
	}
	if len(unknown) > 0 {
		l.warnf("these constructions are not known, so their buildings get no damage estimate: %s; map each to concrete, steel, masonry, wood or mixed under values",
			someOf(slices.Sorted(maps.Keys(unknown))))
	}
}

// planAreas holds the plan area of one piece of debris, in m²: ISO containers, and the code's barge (§4-4-5).
var planAreas = map[string]float64{"containers_20ft": 6.06 * 2.44, "containers_40ft": 12.19 * 2.44, "barges": 635, "ships": 0}

var debrisColumns = []read.Column{
	{Name: "name"},
	{Name: "kind", Required: true, Choices: slices.Sorted(maps.Keys(planAreas))},
	{Name: "count", Type: read.Number, Required: true, Min: 0.01, Max: 1e6},
	{Name: "deck_area_m2", Type: read.Number, Min: 1, Max: 40000},
	{Name: "draught_m", Type: read.Number, Min: 0.1, Max: 40, Synonyms: []string{"draft"}},
	{Name: "lightship_t", Type: read.Number, Min: 0.1, Max: 1e6},
	{Name: "deadweight_t", Type: read.Number, Max: 1e6},
	{Name: "direction_deg", Type: read.Number, Max: 360},
}

func (l *loader) debris(ctx context.Context, key string, file read.VectorFile) {
	table := l.features(ctx, key, file, debrisColumns)
	if table == nil {
		return
	}
	for _, row := range table.Rows {
		value := func(column string) float64 { v, _ := row.Number(column); return v }
		source := DebrisSource{Kind: row.Text("kind"), Geometry: row.Geometry}
		source.Name = cmp.Or(row.Text("name"), fmt.Sprintf("%s %d", source.Kind, len(l.DebrisSources)+1))
		source.Area = value("count") * cmp.Or(value("deck_area_m2"), planAreas[source.Kind])
		if bearing, ok := row.Number("direction_deg"); ok {
			source.Bearing = &bearing
		}
		if source.Kind == "ships" || source.Kind == "barges" {
			source.Ship = &tsunami.Ship{Lightship: value("lightship_t"), Deadweight: value("deadweight_t"), Draught: value("draught_m")}
			if _, ok := row.Number("deadweight_t"); !ok || source.Area == 0 || source.Ship.Lightship == 0 || source.Ship.Draught == 0 {
				l.problems = append(l.problems, table.Problem(row, "%s need draught_m, lightship_t and deadweight_t, and ships deck_area_m2; add them", source.Kind))
			}
		}
		if l.Ground != nil && l.distanceFromArea(row.Geometry) > 0 {
			l.problems = append(l.problems, table.Problem(row, "%q lies outside the study's area; check the file's crs, or widen the area", source.Name))
		}
		l.DebrisSources = append(l.DebrisSources, source)
	}
}
