package emergency

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/evacuation"
	"github.com/portrisk/portrisk/internal/result"
)

// The rasters from which a Router rebuilds the terrain.
const (
	walkingGround  = "walking_ground_m"
	walkingShare   = "walking_speed_share"
	walkingSafe    = "walking_destination" // 1 on safe ground, -1 on water, -2 on a bridge that is in doubt
	walkingArrival = "walking_arrival_s"
	walkingParts   = "walking_parts_" // and the name of a fine layer
)

func (e *exodus) addTerrain() {
	e.FineLayers = e.land.layers
	for _, name := range e.FineLayers {
		e.run.Rasters = append(e.run.Rasters, result.Raster{Scenario: e.Scenario, Quantity: walkingParts + name, Grid: packed(e.land.frame, e.land.fine[name])})
	}
	safe := geo.NewGrid(e.land.frame, 0)
	for k, is := range e.land.Safe {
		if is {
			safe.Values[k] = 1
		} else if e.land.Water[k] {
			safe.Values[k] = -1
		} else if e.land.doubtful[k] {
			safe.Values[k] = -2
		}
	}
	for _, r := range []result.Raster{
		{Quantity: walkingGround, Grid: e.land.Ground}, {Quantity: walkingShare, Grid: e.land.Cover},
		{Quantity: walkingSafe, Grid: safe}, {Quantity: walkingArrival, Grid: e.land.Arrival},
	} {
		if r.Scenario = e.Scenario; r.Grid != nil {
			e.run.Rasters = append(e.run.Rasters, r)
		}
	}
}

// A Router answers for the walk from any point, from a stored run. It is safe for concurrent use.
type Router struct {
	Report
	projection geo.Projection
	// planned leads to the refuges in use, and standing to all that are tall enough and have failed no check.
	planned, standing choice
	// sure leads only by what is known to serve.
	sure choice
	// ashore is standing's network without the bridges that are in doubt, or nil if none is.
	ashore *evacuation.Network
	cells  int
}

type choice struct {
	network *evacuation.Network
	refuges []int // indices into the report's
}

// NewRouter rebuilds one tsunami's network from its report and its rasters, which grid reads by quantity.
func NewRouter(projection geo.Projection, report Report, grid func(quantity string) (*geo.Grid, error)) (*Router, error) {
	var t evacuation.Terrain
	var safe *geo.Grid
	grids := map[string]**geo.Grid{walkingGround: &t.Ground, walkingShare: &t.Cover, walkingSafe: &safe}
	if report.Timed {
		grids[walkingArrival] = &t.Arrival
	}
	for quantity, into := range grids {
		var err error
		if *into, err = grid(quantity); err != nil {
			return nil, err
		}
	}
	fine := fineLayers{}
	for _, name := range report.FineLayers {
		g, err := grid(walkingParts + name)
		if err != nil {
			return nil, err
		}
		fine[name] = unpacked(safe.Frame, g)
	}
	fine.layOn(&t)
	t.Safe, t.Water = make([]bool, len(safe.Values)), make([]bool, len(safe.Values))
	bridges := make([]bool, len(safe.Values))
	for k, v := range safe.Values {
		t.Safe[k], t.Water[k], bridges[k] = v == 1, v == -1, v == -2
	}
	r := &Router{Report: report, projection: projection, cells: len(t.Safe)}
	used, places := report.places(projection, inUse)
	r.planned = choice{evacuation.NewNetwork(t, places), used}
	standing, places := report.places(projection, func(r Refuge) bool { return r.Status.Standing() })
	r.standing = choice{r.planned.network.With(places), standing}
	serving, known := report.places(projection, serves)
	switch r.sure = r.planned; {
	case slices.Contains(bridges, true):
		r.ashore = evacuation.NewNetwork(withoutBridges(t, bridges), places)
		r.sure = choice{r.ashore.With(known), serving}
	case len(serving) < len(used):
		r.sure = choice{r.planned.network.With(known), serving}
	}
	return r, nil
}

// Cells returns the size of the router's terrain, which its memory follows.
func (r *Router) Cells() int { return r.cells }

// A Walk is the way from one point to safety.
type Walk struct {
	Scenario string  `json:"scenario"`
	Speed    float64 `json:"speed_m_s"`
	// Minutes is the walk and the climb together. The delay comes before it.
	Minutes float64 `json:"minutes"`
	Climb   float64 `json:"climb_minutes"`
	Delay   float64 `json:"delay_minutes"`
	Length  float64 `json:"distance_m"`
	// Margin and InTime are nil where the wave's arrival is not known. On dry ground there is no margin to state.
	Margin      *float64          `json:"margin_minutes"`
	InTime      *bool             `json:"in_time"`
	Route       *geojson.Geometry `json:"route"`
	Destination map[string]any    `json:"destination"`
	// Doubt is "refuge" or "bridge" where the walk depends on one that is not known to serve. InTime is then never true.
	Doubt string `json:"doubt,omitempty"`
}

func (w *Walk) doubt(what string) {
	if w.Doubt = what; w.InTime != nil && *w.InTime {
		w.InTime, w.Margin = nil, nil
	}
}

// overBridge reports whether a route is none of those that keep off the doubtful bridges.
func overBridge(route evacuation.Route, ashore []evacuation.Route) bool {
	return !slices.ContainsFunc(ashore, func(other evacuation.Route) bool { return other.Refuge == route.Refuge && other.Walk <= route.Walk+0.1 })
}

// Route returns the quickest walk that stays ahead of the water, or the quickest if none does. It takes a
// doubtful refuge or bridge only if no other walk is in time. Its errors are
// evacuation.ErrNotAssessed and evacuation.ErrNoRoute.
func (r *Router) Route(lonLat orb.Point, speed float64) (Walk, error) {
	from, walker := r.projection.Forward(lonLat), evacuation.Walker{Speed: speed, Delay: r.Delay}
	sure, cutOff := r.sure.network.Route(from, walker)
	if cutOff == nil && (sure.Margin == nil || *sure.Margin >= 0) {
		return r.walk(sure, r.sure, speed), nil
	}
	route, err := r.planned.network.Route(from, walker)
	if err != nil {
		return Walk{}, err
	}
	w := r.walk(route, r.planned, speed)
	if w.Doubt == "" && r.ashore != nil && (cutOff != nil || *route.Margin >= 0 || route.Walk+route.Climb < sure.Walk+sure.Climb-0.1) {
		w.doubt("bridge")
	}
	return w, nil
}

// Nearest returns dry ground and the standing refuges as points, soonest first, up to a count.
func (r *Router) Nearest(lonLat orb.Point, speed float64, count int) (*geojson.FeatureCollection, error) {
	from, walker := r.projection.Forward(lonLat), evacuation.Walker{Speed: speed, Delay: r.Delay}
	routes, err := r.standing.network.Nearest(from, walker, count)
	if err != nil {
		return nil, err
	}
	ashore := routes
	if r.ashore != nil {
		ashore, _ = r.ashore.Nearest(from, walker, count) // with no way off, every route is over a bridge
	}
	collection := geojson.NewFeatureCollection()
	for _, route := range routes {
		w := r.walk(route, r.standing, speed)
		if w.Doubt == "" && overBridge(route, ashore) {
			w.doubt("bridge")
		}
		line := w.Route.Coordinates.(orb.LineString)
		f := geojson.NewFeature(line[len(line)-1])
		f.Properties = w.Destination
		f.Properties["minutes"], f.Properties["climb_minutes"], f.Properties["distance_m"] = w.Minutes, w.Climb, w.Length
		f.Properties["margin_minutes"], f.Properties["in_time"], f.Properties["route"] = w.Margin, w.InTime, w.Route
		if w.Doubt != "" {
			f.Properties["doubt"] = w.Doubt
		}
		collection.Append(f)
	}
	return collection, nil
}

func (r *Router) walk(route evacuation.Route, c choice, speed float64) Walk {
	line := orb.Round(r.projection.ToDegrees(route.Line), 1e7).(orb.LineString)
	w := Walk{
		Scenario: r.Scenario, Speed: speed, Minutes: rounded((route.Walk + route.Climb) / 60), Climb: rounded(route.Climb / 60),
		Delay: rounded(r.Delay / 60), Length: math.Round(route.Length), Route: geojson.NewGeometry(line),
		Destination: map[string]any{"kind": "dry_ground", "name": "Dry ground"},
	}
	if route.Refuge != evacuation.DryGround {
		w.Destination = r.Refuges[c.refuges[route.Refuge]].properties()
		w.Destination["kind"] = "refuge"
	}
	w.Destination["lon"], w.Destination["lat"] = line[len(line)-1][0], line[len(line)-1][1]
	if route.Margin != nil {
		if w.InTime = new(*route.Margin >= 0); !math.IsInf(*route.Margin, 1) {
			w.Margin = new(math.Floor(*route.Margin/60*100) / 100)
		}
	}
	if route.Refuge != evacuation.DryGround && r.Refuges[c.refuges[route.Refuge]].doubted() {
		w.doubt("refuge")
	}
	return w
}
