package evacuation

import (
	"math"

	"github.com/portrisk/portrisk/geo"
)

// A search is the state of one run of Dijkstra's method. It can be reset in the time that it took.
type search struct {
	*Network
	key     []float32 // what is minimised, by node
	time    []float32 // to the destination
	via     []int32   // the destination, going backward; the node before, going forward
	settled []bool    // going forward
	touched []int32
	queue   queue
}

func newSearch(n *Network) *search {
	size := len(n.cell)
	s := &search{Network: n, key: make([]float32, size), time: make([]float32, size), via: make([]int32, size), settled: make([]bool, size)}
	for i := range s.key {
		s.key[i] = blocked
	}
	return s
}

func (n *Network) search() *search { return n.searches.Get().(*search) }

func (s *search) release() {
	for _, node := range s.touched {
		s.key[node], s.settled[node] = blocked, false
	}
	s.touched, s.queue = s.touched[:0], s.queue[:0]
	s.searches.Put(s)
}

// reach records a better way to a node, to be taken up at a priority.
func (s *search) reach(node int32, key, priority, time float32, via int32) {
	if s.key[node] == blocked {
		s.touched = append(s.touched, node)
	}
	s.key[node], s.time[node], s.via[node] = key, time, via
	s.queue.push(priority, node)
}

// A seeding gives the key of a destination at a node, from the time to enter and climb it.
type seeding func(node int32, climb float64) float32

func (s *search) seed(node int32, climb float64, destination int, key seeding) {
	if node >= 0 && key(node, climb) < s.key[node] {
		s.reach(node, key(node, climb), key(node, climb), float32(climb), int32(destination))
	}
}

func (s *search) seedDry(key seeding) {
	for _, node := range s.shore {
		s.seed(node, 0, DryGround, key)
	}
}

func (s *search) seedAll(speed float64, key seeding) {
	s.seedDry(key)
	for i, door := range s.doors {
		s.seed(door.node, door.effort/speed+s.refuges[i].Climb, i, key)
	}
}

// lateness seeds a timed search, whose key is minus the latest time at which one can leave a node.
func (n *Network) lateness(node int32, climb float64) float32 {
	return float32(climb) - n.deadline[node]
}

// backward spreads from the seeds to every node whose key is within a limit. Untimed, the key is the least
// time to a seed. Timed, each move must also end before the water reaches either of its ends.
func (s *search) backward(speed float64, timed bool, limit float32) {
	pace := float32(1 / speed)
	for len(s.queue) > 0 {
		key, to := s.queue.pop()
		if key > s.key[to] {
			continue
		}
		cell := s.cell[to]
		for m, effort := range &s.effort[to] {
			if effort == blocked {
				continue
			}
			from, time := s.node[cell+s.offset[m]], effort*pace
			next := key + time
			if next >= s.key[from] {
				continue
			}
			if timed && -s.deadline[from] > key {
				next = time - s.deadline[from]
			}
			if next < s.key[from] && next <= limit {
				s.reach(from, next, next, s.time[to]+time, s.via[to])
			}
		}
	}
}

// each visits every cell that people must leave and that the search has reached.
func (s *search) each(speed float64, timed bool, visit func(cell int32, key float32, via int32)) {
	for node, k := range s.cell {
		if s.key[node] != blocked && !s.terrain.Safe[k] {
			visit(k, s.key[node], s.via[node])
		}
	}
	for _, a := range s.approaches() {
		if s.key[a.node] != blocked {
			key := s.key[a.node]
			if timed {
				key = max(key, -s.arrival(int(a.cell)))
			}
			visit(a.cell, key+a.effort/float32(speed), s.via[a.node])
		}
	}
}

// Times returns each cell's least time to safety, climb included, and its destination: a refuge's index,
// DryGround or Nowhere. The time is NaN on safe ground and where there is no route. An impassable cell
// has the time from it by the nearest passable one, if that is near.
func (n *Network) Times(speed float64) (*geo.Grid, []int32) {
	s := n.search()
	defer s.release()
	s.seedAll(speed, func(_ int32, climb float64) float32 { return float32(climb) })
	s.backward(speed, false, blocked)
	times, destinations := geo.NewGrid(n.terrain.Ground.Frame, math.NaN()), make([]int32, len(n.node))
	for k := range destinations {
		destinations[k] = Nowhere
	}
	s.each(speed, false, func(k int32, key float32, via int32) { times.Values[k], destinations[k] = key, via })
	return times, destinations
}

// Margins returns how much later a walker could leave each cell and still stay ahead of the water all the
// way, by the route that leaves the most. It is negative where it is too late, and NaN on safe ground,
// where there is no route, and everywhere if the arrival is not known. It takes no account of capacity.
func (n *Network) Margins(w Walker) *geo.Grid {
	margins := geo.NewGrid(n.terrain.Ground.Frame, math.NaN())
	if !n.Timed() {
		return margins
	}
	s := n.search()
	defer s.release()
	s.seedAll(w.Speed, n.lateness)
	s.backward(w.Speed, true, blocked)
	s.each(w.Speed, true, func(k int32, key float32, _ int32) { margins.Values[k] = -key - float32(w.Delay) })
	return margins
}

// A queue is a binary heap of nodes, least priority first. container/heap would box every entry.
type queue []queued

type queued struct {
	priority float32
	node     int32
}

func (q *queue) push(priority float32, node int32) {
	h := append(*q, queued{})
	i := len(h) - 1
	for ; i > 0 && h[(i-1)/2].priority > priority; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i], *q = queued{priority, node}, h
}

func (q *queue) pop() (float32, int32) {
	h := *q
	top, last := h[0], h[len(h)-1]
	h = h[:len(h)-1]
	i := 0
	for child := 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].priority < h[child].priority {
			child++
		}
		if h[child].priority >= last.priority {
			break
		}
		h[i], i = h[child], child
	}
	if *q = h; len(h) > 0 {
		h[i] = last
	}
	return top.priority, top.node
}
