// Package shelter decides which breakwaters and barriers a tsunami's result may count on: those that are
// known to stand at rest, in every earthquake and under the wave.
package shelter

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/tsunami"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/assess/zones"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/building"
)

// wave names the tsunami in hand, in the reason for a loss.
const wave = "the tsunami"

// A Work is a breakwater or a barrier of the inventory.
type Work struct {
	ID, Kind string
	// Lines are in longitude and latitude. A work that is mapped as a point has none.
	Lines orb.MultiLineString
	// Outlines are its polygons, whose rings are among its lines.
	Outlines orb.MultiPolygon
	// Crest is the lower of the inventory's and the section's, and nil if it is not known.
	Crest *float64

	study     *study.Study
	asset     study.Asset
	footprint water.Footprint
	state     *state
}

// Works are all those of a study.
type Works []*Work

// Of returns the works that a model of a study's terrain holds, as yet unchecked. A point is none, unless the terrain has a ridge there.
func Of(s *study.Study) Works {
	return slices.DeleteFunc(all(s), func(w *Work) bool { return w.unseen() })
}

// OfImport returns those that another model may hold, which are also the points on land.
func OfImport(s *study.Study) Works {
	return slices.DeleteFunc(all(s), func(w *Work) bool { return w.unseen() && !(w.footprint.Lowest() > s.SeaLevel) })
}

func (w *Work) unseen() bool { return len(w.Lines) == 0 && len(w.footprint.Ridge()) == 0 }

func all(s *study.Study) (works Works) {
	for _, a := range s.Assets {
		if !water.IsWork(a.Kind) {
			continue
		}
		w := &Work{ID: a.ID, Kind: a.Kind, study: s, asset: a, footprint: water.FootprintOf(s, a.Kind, a.Geometry)}
		w.Lines, w.Outlines = water.Parts(a.Geometry)
		if crest, given := a.Attributes["crest_elevation_m"].(float64); given {
			w.Crest = &crest
		}
		if crest, drawn := s.Sections[a.Section].Crest(); drawn && (w.Crest == nil || crest < *w.Crest) {
			w.Crest = &crest
		}
		works = append(works, w)
	}
	return works
}

// A Loss is a work that gives no shelter in one tsunami.
type Loss struct {
	Index int // among the works
	// Why goes on from the work's name, as in "fails in the tsunami (armour)".
	Why string
}

// Losses are those of one tsunami.
type Losses []Loss

// Indices returns the lost works' places among all the works, in order.
func (l Losses) Indices() (indices []int) {
	for _, loss := range l {
		indices = append(indices, loss.Index)
	}
	slices.Sort(indices)
	return indices
}

// Lost returns the works that some losses name.
func (works Works) Lost(losses Losses) (lost Works) {
	for _, l := range losses {
		lost = append(lost, works[l.Index])
	}
	return lost
}

// Describe names a lost work, and says why it is.
func (works Works) Describe(l Loss) string {
	return fmt.Sprintf("the %s %s %s", works[l.Index].Kind, works[l.Index].ID, l.Why)
}

// Judge returns the works, other than those already lost, that are not known to stand in a tsunami. One
// that the water does not come near holds nothing back, and is not lost. The run must have its earthquakes.
func (works Works) Judge(ctx context.Context, run *result.Run, f water.Fields, seaLevel float64, lost Losses) (more Losses, err error) {
	if err := works.shake(ctx, run); err != nil {
		return nil, err
	}
	for i, w := range works {
		if slices.Contains(lost.Indices(), i) {
			continue
		}
		level, known := w.beside(f)
		if known && math.IsInf(level, -1) {
			continue
		}
		why := w.state.doubt
		switch {
		case why != "":
		case !known:
			why = "lies partly where the flow is not known (widen the area)"
		case w.state.sectioned != nil:
			why = w.state.underWave(w.footprint.Flow(f).Exposure(result.Scenario{Name: wave, SeaLevel: seaLevel}))
			why = cmp.Or(why, w.sunken(level))
		default:
			why = w.asBarrier(level, seaLevel, w.footprint.Flow(f))
		}
		if why == "" && !slices.ContainsFunc(run.Scenarios, func(s result.Scenario) bool { return s.Hazard == result.Earthquake }) {
			why = "is not known to stand (give the study an earthquake)"
		}
		if why != "" {
			more = append(more, Loss{i, why})
		}
	}
	return more, nil
}

// sunken says why a breakwater that is allowed to be overtopped lets more of a level of water pass than its crest as built would.
func (w *Work) sunken(level float64) string {
	const noticed = 0.1 // m
	for _, d := range w.state.damage {
		if d.Settlement != nil && *d.Settlement > noticed && w.Crest != nil && level > *w.Crest-*d.Settlement {
			return fmt.Sprintf("settles in %s and is then overtopped", d.Scenario)
		}
	}
	return ""
}

// asBarrier says why a barrier is not known to hold back 1.3 times a level of water (Code 859, §6-2).
func (w *Work) asBarrier(level, seaLevel float64, flow result.Flow) string {
	raised := tsunami.RefugeElevation(level, seaLevel)
	if w.Crest == nil {
		return "is not known to stand (give its crest_elevation_m)"
	} else if *w.Crest < raised {
		return "does not clear 1.3 times the water's elevation"
	}
	// The terrain may hold its crest, so its foot is no higher than the sea, or if surveyed than the ground beside it.
	foot := min(seaLevel, w.footprint.Lowest())
	if surveyed, given := w.asset.Attributes["ground_m"].(float64); given {
		foot = min(surveyed, max(foot, w.footprint.Toe()))
	}
	f := building.Flood{Scenario: wave, Depth: max(raised-foot, 0), Elevation: raised, NoVelocity: flow.Velocity == nil}
	b := Barrier{Attributes: w.asset.Attributes, OnSoil: w.state.onSoil, Depth: f.Depth, Velocity: *cmp.Or(flow.Velocity, new(0.0))}
	if why := doubtOf(b.Check(f, nil), nil); why != "" {
		return why
	}
	// The debris zones follow from the flood that is being settled, so any source is taken to reach it.
	struck := b.Check(f, w.study.DebrisSources)
	if slices.ContainsFunc(struck, func(c structures.Check) bool { return c.Status == structures.Fail }) {
		return "is not known to stand (the worst debris of the study's yards and berths exceeds its impact_capacity_kn)"
	}
	return doubtOf(struck, nil)
}

// beside returns the highest water within 50 m of the work or of its ridge, or −∞ if there is none. It reports false if
// the fields have no answer anywhere around some part of it.
func (w *Work) beside(f water.Fields) (level float64, known bool) {
	const within = 50 // m
	elevation, depth := f[result.Elevation], f[result.Depth]
	reach := max(int(within/elevation.DX), 2)
	level, known = math.Inf(-1), true
	zones.Visit(w.study.Projection.ToMetres(w.asset.Geometry), elevation.DX*float64(reach), func(p orb.Point) {
		level, known = max(level, greatestAround(elevation, p, reach)), known && greatestAround(depth, p, reach) >= 0
	})
	for _, p := range w.footprint.Foot() {
		level = max(level, greatestAround(elevation, p, 0))
	}
	return level, known
}

func greatestAround(g *geo.Grid, p orb.Point, reach int) float64 {
	greatest := math.Inf(-1)
	i, j, _ := g.Cell(p)
	for y := j - reach; y <= j+reach; y++ {
		for x := i - reach; x <= i+reach; x++ {
			if v := g.At(x, y); v > greatest {
				greatest = v
			}
		}
	}
	return greatest
}
