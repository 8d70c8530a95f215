package probabilistic

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/source"
)

// A tree is a study's tsunamis, expanded.
//
// Magnitude, position and tide differ from one earthquake to the next, so their rates add up to one
// curve. Recurrence, depth and slip stand for what is not known: each choice of the three is a branch
// with a curve of its own, and the branches give the spread.
type tree struct {
	scenarios []scenario
	branches  []branch
	zones     [][2]int // the range of branches that belongs to each source zone
}

type branch struct{ weight float64 }

// A scenario is one simulation.
type scenario struct {
	Name      string  `json:"name"`
	Rate      float64 `json:"annual_rate"` // the mean over all branches
	Magnitude float64 `json:"magnitude,omitempty"`

	faults []source.Fault
	tide   float64
	rates  []branchRate
}

// A branchRate is a scenario's rate if a branch is the true one.
type branchRate struct {
	branch int
	rate   float64
}

func expand(p *study.Probabilistic) *tree {
	t := &tree{}
	for _, zone := range p.Sources {
		first := len(t.branches)
		for _, depth := range zone.Depths {
			for _, slip := range zone.Slips {
				t.addRuptures(zone, depth, slip, p.Tides)
			}
		}
		t.closeZone(first)
	}
	if first := len(t.branches); len(p.Scenarios) > 0 {
		t.branches = append(t.branches, branch{1})
		for _, s := range p.Scenarios {
			t.add(scenario{Name: s.Name, faults: s.Faults, rates: []branchRate{{first, s.Rate}}}, p.Tides)
		}
		t.closeZone(first)
	}
	for i := range t.scenarios {
		for _, r := range t.scenarios[i].rates {
			t.scenarios[i].Rate += t.branches[r.branch].weight * r.rate
		}
	}
	return t
}

// closeZone ends a zone's branches, and makes their weights add up to exactly 1.
func (t *tree) closeZone(first int) {
	total := sum(t.branches[first:], func(b branch) float64 { return b.weight })
	for b := first; b < len(t.branches); b++ {
		t.branches[b].weight /= total
	}
	t.zones = append(t.zones, [2]int{first, len(t.branches)})
}

// addRuptures adds a branch for each view of recurrence. They share their scenarios.
func (t *tree) addRuptures(zone study.SourceZone, depth study.RuptureDepth, slip study.SlipPattern, tides []study.Tide) {
	first := len(t.branches)
	for _, view := range zone.Recurrence {
		t.branches = append(t.branches, branch{view.Weight * depth.Weight * slip.Weight})
	}
	allPlaces := sum(zone.Positions, func(p study.RupturePlace) float64 { return p.Weight })
	for _, magnitude := range zone.Magnitudes() {
		for _, place := range zone.Positions {
			fault := zone.Fault(magnitude, place, depth)
			s := scenario{Magnitude: magnitude, faults: []source.Fault{fault}, Name: fmt.Sprintf("%s M%g at %g, %g, %g km deep, %s slip",
				zone.Name, magnitude, place.TopCentre[0], place.TopCentre[1], depth.TopDepth/1000, slip.Name)}
			if len(slip.Shares) > 0 {
				s.faults = fault.Split(slip.Shares, true)
			}
			for k, view := range zone.Recurrence {
				for _, m := range view.Magnitudes {
					if m.Magnitude == magnitude {
						s.rates = append(s.rates, branchRate{first + k, m.Rate * place.Weight / allPlaces})
					}
				}
			}
			t.add(s, tides)
		}
	}
}

// add adds a rupture at each tide.
func (t *tree) add(rupture scenario, tides []study.Tide) {
	all := sum(tides, func(tide study.Tide) float64 { return tide.Weight })
	for _, tide := range tides {
		s := rupture
		if s.tide, s.rates = tide.Level, slices.Clone(s.rates); len(tides) > 1 {
			s.Name += fmt.Sprintf(", tide %+g m", tide.Level)
		}
		for k := range s.rates {
			s.rates[k].rate *= tide.Weight / all
		}
		t.scenarios = append(t.scenarios, s)
	}
}

// The spread is given by these fractiles of the branches.
const (
	lowFractile  = 0.16
	highFractile = 0.84
)

// spread returns the mean and the two fractiles of a rate that each branch gives. The zones' fractiles
// are added, as if the zones erred together, which widens the spread.
func (t *tree) spread(rate func(branch int) float64) (mean, low, high float64) {
	type weighted struct{ rate, weight float64 }
	sorted := make([]weighted, 0, 32)
	for _, zone := range t.zones {
		sorted = sorted[:0]
		for b := zone[0]; b < zone[1]; b++ {
			w := weighted{rate(b), t.branches[b].weight}
			sorted, mean = append(sorted, w), mean+w.rate*w.weight
		}
		slices.SortFunc(sorted, func(a, b weighted) int { return cmp.Compare(a.rate, b.rate) })
		var below float64
		for _, w := range sorted {
			if below < lowFractile && below+w.weight >= lowFractile {
				low += w.rate
			}
			if below < highFractile && below+w.weight >= highFractile {
				high += w.rate
			}
			below += w.weight
		}
	}
	return mean, low, high
}

func sum[T any](list []T, of func(T) float64) (total float64) {
	for _, item := range list {
		total += of(item)
	}
	return total
}
