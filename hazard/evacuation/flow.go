package evacuation

import (
	"math"
	"slices"
)

// A headcount is a number of people in millionths, so that moving them about loses nothing to rounding.
type headcount int64

func count(people float64) headcount { return headcount(math.Round(min(people, 1e11) * 1e6)) }

func (h headcount) people() float64 { return float64(h) / 1e6 }

// A flow shares groups of people among destinations. Filling each destination in turn gives the
// greatest number that the capacities allow (the maximum flow), whatever the order.
type flow struct {
	reach [][]int32   // by destination: the groups that can get there in time
	held  [][]holding // by group
	log   []transfer
	work  int // the groups looked at so far
}

// The first destination is dry ground, which is never full.
const (
	nobody = -1
	dry    = 0
)

type holding struct {
	destination int32
	amount      headcount
}

type transfer struct {
	group, from, to int32
	amount          headcount
}

func (f *flow) amount(group, destination int32) headcount {
	for _, h := range f.held[group] {
		if h.destination == destination {
			return h.amount
		}
	}
	return 0
}

func (f *flow) add(group, destination int32, amount headcount) {
	held := f.held[group]
	at := slices.IndexFunc(held, func(h holding) bool { return h.destination == destination })
	if at < 0 {
		f.held[group] = append(held, holding{destination, amount})
	} else if held[at].amount += amount; held[at].amount == 0 {
		f.held[group] = slices.Delete(held, at, at+1)
	}
}

// move sends up to limit of a group from one destination to another, and returns how many went.
func (f *flow) move(group, from, to int32, limit headcount) headcount {
	amount := min(limit, f.amount(group, from))
	if amount > 0 {
		f.add(group, from, -amount)
		f.add(group, to, amount)
		f.log = append(f.log, transfer{group, from, to, amount})
	}
	return amount
}

// undo takes back the moves made since the log had a length.
func (f *flow) undo(length int) {
	for _, t := range slices.Backward(f.log[length:]) {
		f.add(t.group, t.to, -t.amount)
		f.add(t.group, t.from, t.amount)
	}
	f.log = f.log[:length]
}

// fill saves as many more people as a destination's room allows, and returns how many. It takes those
// who have nowhere to go, or those whose places at another destination such people can then take.
func (f *flow) fill(destination int32, room headcount) (saved headcount) {
	for saved < room {
		chain := f.chain(destination)
		if chain == nil {
			break
		}
		amount := room - saved
		for i, to := range chain[:len(chain)-1] {
			var movable headcount
			for _, group := range f.reach[to] {
				movable += f.amount(group, chain[i+1])
			}
			amount = min(amount, movable)
			f.work += 2 * len(f.reach[to])
		}
		for i, to := range chain[:len(chain)-1] {
			left := amount
			for _, group := range f.reach[to] {
				left -= f.move(group, chain[i+1], to, left)
			}
		}
		saved += amount
	}
	return saved
}

// chain returns the shortest list from a destination to nobody in which each can take people from the
// next, or nil. None passes through dry ground, which is filled first.
func (f *flow) chain(destination int32) []int32 {
	taker := make([]int32, len(f.reach)) // one more than the destination that takes from each; 0 if none does
	taker[destination] = destination + 1
	for queue := []int32{destination}; len(queue) > 0; queue = queue[1:] {
		to := queue[0]
		f.work += len(f.reach[to])
		for _, group := range f.reach[to] {
			for _, h := range f.held[group] {
				if h.destination == nobody {
					chain := []int32{nobody, to}
					for ; to != destination; to = taker[to] - 1 {
						chain = append(chain, taker[to]-1)
					}
					slices.Reverse(chain)
					return chain
				}
				if h.destination != dry && taker[h.destination] == 0 {
					taker[h.destination], queue = to+1, append(queue, h.destination)
				}
			}
		}
	}
	return nil
}
