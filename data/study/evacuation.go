package study

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/valid"
)

// Evacuation says who must walk, over what ground, and in what time. Loading fills in the defaults.
type Evacuation struct {
	// Arrival states when each tsunami comes, by scenario. Where it is also mapped, the earlier holds.
	Arrival  map[string]float64 `json:"arrival_s,omitempty"`
	Warning  *float64           `json:"warning_s,omitempty"`
	Reaction *float64           `json:"reaction_s,omitempty"`
	// Speed is the one that refuges are sited for. Speeds holds it and the others that are mapped.
	Speed  *float64  `json:"speed_m_s,omitempty"`
	Speeds []float64 `json:"speeds_m_s,omitempty"`
	Climb  *float64  `json:"climb_m_s,omitempty"`

	LeastSafeArea *float64 `json:"least_safe_area_m2,omitempty"`
	UseUnverified bool     `json:"use_unverified_refuges,omitempty"`

	PeopleFiles  []peopleFile      `json:"people,omitempty"`
	RoadFiles    []read.VectorFile `json:"roads,omitempty"`
	RoadsOnly    bool              `json:"roads_only,omitempty"`
	LostBridges  []string          `json:"lost_bridges,omitempty"`
	DefaultCover string            `json:"default_cover,omitempty"`
	CoverFiles   []coverFile       `json:"land_cover,omitempty"`
	Siting       *Siting           `json:"siting,omitempty"`

	// Crowds holds the people of every source, the buildings' included.
	Crowds []Crowd `json:"-"`
	Roads  []Road  `json:"-"`
	// Share is the share of the speed in each cell of the terrain, on which Covers and then Roads are laid.
	Share  *geo.Grid `json:"-"`
	Covers []Cover   `json:"-"`
	// Impassable is the parts of each of Share's cells that nobody passes, as evacuation.Terrain has its obstacles.
	Impassable []uint64 `json:"-"`
}

type peopleFile struct {
	read.VectorFile
	// Join makes the file a table whose id column names assets.
	Join bool `json:"join,omitempty"`
}

type coverFile struct {
	read.VectorFile
	// Codes makes the file a raster, and names the land cover of each of its values.
	Codes map[string]string `json:"codes,omitempty"`
}

// Siting asks where new refuges would save the most people. A limit or a cost of 0 is not given.
type Siting struct {
	Count  int     `json:"count,omitempty"`
	Budget float64 `json:"budget,omitempty"`
	// Among is buildings, open_ground or both.
	Among         string  `json:"among,omitempty"`
	BuildingCost  float64 `json:"building_cost,omitempty"`
	TowerCost     float64 `json:"tower_cost,omitempty"`
	TowerCapacity float64 `json:"tower_capacity,omitempty"`
	Spacing       float64 `json:"spacing_m,omitempty"`
}

// A Crowd is the people at a point, or spread over a polygon.
type Crowd struct {
	Geometry orb.Geometry // in longitude and latitude, like those of Road and Cover
	People   float64
}

// A Road is walked at full speed, and is a bridge where it crosses water. Nobody passes a lost one.
type Road struct {
	Geometry orb.Geometry
	Lost     bool
	// Stands is set where its file says that it is not lost.
	Stands bool
}

// A Cover is ground that keeps a share of a walker's speed.
type Cover struct {
	Geometry orb.Geometry
	Share    float64
}

func (l *loader) evacuation(ctx context.Context) {
	e, problems := &l.Evacuation, valid.Problems{}
	for _, setting := range []struct {
		key                 string
		value               **float64
		standard, low, high float64
	}{
		{"warning_s", &e.Warning, 300, 0, 86400},
		{"reaction_s", &e.Reaction, 300, 0, 86400},
		{"speed_m_s", &e.Speed, 1.1, 0.1, 10},
		{"climb_m_s", &e.Climb, 0.2, 0.01, 2},
		{"least_safe_area_m2", &e.LeastSafeArea, 5000, 0, 1e8},
	} {
		*setting.value = cmp.Or(*setting.value, &setting.standard)
		problems.Within(setting.key, **setting.value, setting.low, setting.high)
	}
	if e.Speeds == nil {
		e.Speeds = []float64{0.89, 1.1, 1.52, 1.79} // USGS: impaired, slow walk, fast walk, run
	}
	for i, speed := range e.Speeds {
		problems.Within(valid.Key("speeds_m_s", i), speed, 0.1, 10)
	}
	if e.Speeds = slices.Compact(slices.Sorted(slices.Values(append(e.Speeds, *e.Speed)))); len(e.Speeds) > 8 {
		problems.Addf("speeds_m_s", "has too many; give up to 8, speed_m_s included")
	}
	e.DefaultCover = cmp.Or(e.DefaultCover, "developed")
	problems.OneOf("default_cover", e.DefaultCover, coverNames...)
	if e.RoadsOnly && len(e.RoadFiles) == 0 {
		problems.Addf("roads_only", "needs roads; add them, or remove this")
	}
	var tsunamis []string
	for _, t := range l.Tsunamis {
		tsunamis = append(tsunamis, t.Name)
	}
	if l.doc.Has("probabilistic") {
		tsunamis = append(tsunamis, "probabilistic")
	}
	for _, name := range slices.Sorted(maps.Keys(e.Arrival)) {
		key := valid.Key("arrival_s", name)
		if problems.Within(key, e.Arrival[name], 60, 2*86400); !slices.Contains(tsunamis, name) {
			problems.Addf(key, "names no tsunami of this study%s", cmp.Or(valid.Suggest(name, tsunamis), "; use a name under tsunami"))
		}
	}
	if l.doc.Has("evacuation") && !l.doc.Has("tsunami") && !l.doc.Has("probabilistic") {
		problems.Addf("", "has no use without a tsunami; add one, or remove this")
	}
	problems.Nest("siting", e.Siting.settle())
	l.problems.Nest("evacuation", problems.Err())
	l.people(ctx)
	l.roads(ctx)
	l.landCover(ctx)
}

// settle fills in the defaults and returns the problems.
func (s *Siting) settle() error {
	if s == nil {
		return nil
	}
	s.Among, s.TowerCapacity, s.Spacing = cmp.Or(s.Among, "both"), cmp.Or(s.TowerCapacity, 1000), cmp.Or(s.Spacing, 200)
	var p valid.Problems
	if s.Count == 0 && s.Budget == 0 {
		p.Addf("count", "is missing; give the number of new refuges, a budget, or both")
	}
	p.Within("count", float64(s.Count), 0, 100)
	p.Within("budget", s.Budget, 0, 1e18)
	p.OneOf("among", s.Among, "buildings", "open_ground", "both")
	p.Within("building_cost", s.BuildingCost, 0, 1e18)
	p.Within("tower_cost", s.TowerCost, 0, 1e18)
	p.Within("tower_capacity", s.TowerCapacity, 1, 1e6)
	p.Within("spacing_m", s.Spacing, 10, 10000)
	if s.Budget > 0 && s.TowerCost == 0 && s.Among != "buildings" {
		p.Addf("tower_cost", "is missing; a budget needs the cost of a new tower, or among: buildings")
	}
	return p.Err()
}
