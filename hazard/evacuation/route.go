package evacuation

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/simplify"
)

// A Route is one walk to safety.
type Route struct {
	Line   orb.LineString
	Length float64
	Refuge int // an index, or DryGround
	Walk   float64
	Climb  float64
	// Margin is the least time by which the walker is ahead of the water anywhere on the route. It is
	// negative if the water overtakes it, +Inf if the route is dry throughout, and nil if the arrival is not known.
	Margin *float64
}

// Route returns the quickest way to safety that stays ahead of the water, or the quickest of all if none does.
func (n *Network) Route(from orb.Point, w Walker) (Route, error) {
	at, err := n.locate(from)
	if err != nil {
		return Route{}, err
	}
	if at.safe {
		return Route{Line: orb.LineString{from, from}, Refuge: DryGround, Margin: new(math.Inf(1))}, nil
	}
	routes := n.forward(from, at, w, n.Timed(), 1)
	if len(routes) == 0 {
		routes = n.forward(from, at, w, false, 1)
	}
	return routes[0], nil
}

// Nearest returns the quickest way to each of up to count destinations, soonest first, whether or not
// they stay ahead of the water. Dry ground is one destination.
func (n *Network) Nearest(from orb.Point, w Walker, count int) ([]Route, error) {
	at, err := n.locate(from)
	if err != nil {
		return nil, err
	}
	if at.safe {
		return []Route{{Line: orb.LineString{from, from}, Refuge: DryGround, Margin: new(math.Inf(1))}}, nil
	}
	return n.forward(from, at, w, false, min(max(count, 1), len(n.refuges)+1)), nil
}

// An ending is a destination that a search has found.
type ending struct {
	node        int32
	refuge      int
	climb, time float32
}

// forward is the A* search. The least effort to any destination never overstates what remains, and is
// exact unless the water or a climb intervenes, so that the search for one route hardly leaves it.
func (n *Network) forward(from orb.Point, at start, w Walker, timed bool, count int) []Route {
	s := n.search()
	defer s.release()
	pace, delay, remaining := float32(1/w.Speed), float32(w.Delay), n.remaining()
	first := float32(at.effort) * pace
	if timed && delay+first > at.deadline {
		return nil
	}
	s.reach(at.node, first, first+remaining[at.node]*pace, 0, -1)
	var endings []ending
	for len(s.queue) > 0 {
		priority, node := s.queue.pop()
		if len(endings) >= count && priority >= endings[count-1].time {
			break
		}
		if s.settled[node] {
			continue
		}
		s.settled[node] = true
		endings = s.end(endings, node, timed, w)
		for m, effort := range &n.effort[node] {
			if effort == blocked {
				continue
			}
			to := n.node[n.cell[node]+n.offset[m]]
			time := s.key[node] + n.effort[to][opposite(m)]*pace
			if time < s.key[to] && !s.settled[to] && (!timed || delay+time <= min(n.deadline[node], n.deadline[to])) {
				s.reach(to, time, time+remaining[to]*pace, 0, node)
			}
		}
	}
	routes := make([]Route, min(count, len(endings)))
	for i := range routes {
		routes[i] = s.trace(from, at, endings[i], w)
	}
	return routes
}

// end adds the destinations at a settled node to a list that it keeps in order of time.
func (s *search) end(endings []ending, node int32, timed bool, w Walker) []ending {
	add := func(refuge int, entry, climb float64) {
		if e := (ending{node, refuge, float32(climb), s.key[node] + float32(entry+climb)}); !timed || float32(w.Delay)+e.time <= s.deadline[node] {
			endings = append(endings, e)
			slices.SortStableFunc(endings, func(a, b ending) int { return cmp.Compare(a.time, b.time) })
		}
	}
	if s.terrain.Safe[s.cell[node]] && !slices.ContainsFunc(endings, func(e ending) bool { return e.refuge == DryGround }) {
		add(DryGround, 0, 0)
	}
	for _, refuge := range s.doorsAt[node] {
		add(refuge, s.doors[refuge].effort/w.Speed, s.refuges[refuge].Climb)
	}
	return endings
}

func (s *search) trace(from orb.Point, at start, e ending, w Walker) Route {
	route := Route{Refuge: e.refuge, Walk: float64(e.time - e.climb), Climb: float64(e.climb)}
	if e.refuge != DryGround {
		route.Line = append(route.Line, s.refuges[e.refuge].At)
	}
	spare := min(s.deadline[e.node]-e.time, at.deadline-s.key[at.node])
	for node := e.node; node >= 0; node = s.via[node] {
		route.Line = append(route.Line, s.centre(node))
		if before := s.via[node]; before >= 0 {
			spare = min(spare, min(s.deadline[before], s.deadline[node])-s.key[node])
		}
	}
	route.Line = append(route.Line, from)
	route.Line.Reverse()
	route.Line = simplify.DouglasPeucker(s.terrain.Ground.DX / 2).LineString(route.Line)
	route.Length = planar.Length(route.Line)
	if s.Timed() {
		route.Margin = new(float64(spare) - w.Delay)
		if spare > never/2 {
			*route.Margin = math.Inf(1)
		}
	}
	return route
}
