package breakwater

import (
	"encoding/json"
	"hash/maphash"
	"slices"
	"sync/atomic"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/slope"
)

// A found is the outcome of a search. Its yield is set only if the search was for that.
type found struct {
	slip  slope.Slip
	yield float64
	err   error
	query string
}

// recent holds the latest searches by the hash of all that they depend on. A section's checks, its
// reliability and its fragility are asked for apart, and would each repeat the same ones.
var (
	recent     [512]atomic.Pointer[found]
	recentSeed = maphash.MakeSeed()
)

// lookUp returns a face's critical slip, or the one that yields first.
func lookUp(ground *slope.Slope, search slope.Search, f face, yield bool) found {
	if search.Towards = f.towards; yield {
		search.Kh = 0
	}
	query, err := json.Marshal([]any{ground, search, yield})
	if err != nil {
		return found{err: err}
	}
	slot := &recent[maphash.Bytes(recentSeed, query)%uint64(len(recent))]
	known := slot.Load()
	if known == nil || known.query != string(query) {
		known = &found{query: string(query)}
		if yield {
			known.yield, known.slip, known.err = ground.Yield(search)
		} else {
			known.slip, known.err = ground.Critical(search)
		}
		slot.Store(known)
	}
	result := *known
	result.slip.Points = slices.Clone(known.slip.Points)
	return result
}

// atRest is the search with no earthquake.
var atRest = slope.Search{Method: slope.Spencer, Cracks: true}

// searchesIn returns the search in an earthquake on firm ground, and then that with the layers that liquefy,
// if any are known. The worse governs. The top of a boring is taken to be the sea bed, which lies between
// the two toes.
func (s *Section) searchesIn(e structures.Earthquake) []slope.Search {
	firm := slope.Search{Method: slope.Spencer, Kh: e.Kh, Kv: e.Kv, Cracks: true}
	if !e.Liquefies || len(e.LiquefiedDepths) == 0 {
		return []slope.Search{firm}
	}
	liquefied := firm
	lower, upper := s.toes()
	for i, depths := range e.LiquefiedDepths {
		band := slope.Band{Top: upper - depths[0], Bottom: lower - depths[1], Strength: s.LiquefiedStrength}
		if i < len(e.ResidualStrengths) {
			band.StrengthRatio = e.ResidualStrengths[i]
		}
		liquefied.Liquefied = append(liquefied.Liquefied, band)
	}
	return []slope.Search{firm, liquefied}
}

// groundFor returns the ground of a search. Ground that liquefies is not firm, whatever the base says.
func (s *Section) groundFor(search slope.Search) *slope.Slope {
	deepened := *s
	for _, band := range search.Liquefied {
		deepened.Base = min(deepened.Base, band.Bottom)
	}
	return deepened.ground()
}

// failsAtRest reports whether a face has a factor of safety under 1 with no earthquake.
func (s *Section) failsAtRest() bool {
	return slices.ContainsFunc(faces[:], func(f face) bool {
		rest := lookUp(s.ground(), atRest, f, false)
		return rest.err == nil && rest.slip.FactorOfSafety < 1
	})
}
