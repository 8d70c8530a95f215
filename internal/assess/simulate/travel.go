package simulate

import (
	"container/heap"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/internal/raster"
)

const (
	gravity = 9.81
	// A crest has passed once its time of travel is up by a fifth, and crestPassage seconds more.
	travelAllowance = 1.2
	crestPassage    = 600
	// leastLinger is how long after that crest any simulation goes on, since a later wave may be higher.
	leastLinger = 3600
)

// foresee works out when a model's highest crest is due at the area, and so how long to run.
func (s setup) foresee(m *shallowwater.Model) Report {
	outer := m.Grids[0]
	times := travelTimes(outer.Bed, m.SeaLevel, m.Geographic, s.Middle)
	var r Report
	var travel, leaves, wanes, ends float64
	if m.Wave != nil {
		travel = slices.Min(times[:outer.Bed.NX])
		highest := slices.Max(m.Wave.Heights)
		leaves, ends = m.Wave.Times[slices.Index(m.Wave.Heights, highest)], m.Wave.Times[len(m.Wave.Times)-1]
		for i, height := range m.Wave.Heights {
			if math.Abs(height) > highest/4 { // a longer wave may run up further than a higher one
				wanes = m.Wave.Times[i]
			}
		}
	} else {
		travel, r.Clipped = fromDisplacement(outer, float32(m.SeaLevel), times)
	}
	if r.Inert = math.IsInf(travel, 0); r.Inert {
		travel = 0
	}
	passed := leaves + travelAllowance*travel + crestPassage
	least := max(leaves+travel+leastLinger, passed+max(0, wanes-leaves))
	switch r.Duration, r.CrestDue = s.Duration, leaves+travel; {
	case s.Duration == 0:
		r.Duration = math.Ceil(max(least, ends+travel+s.Linger)/60) * 60
	case s.Duration < passed:
		r.Early = true
	case s.Duration < least:
		r.Duration, r.Lengthened = math.Ceil(least/60)*60, true
	}
	return r
}

// fromDisplacement returns the time of travel from the nearest of the highest water, or of the lowest
// if little is lifted, and whether the grid's edge cuts through the displacement.
func fromDisplacement(g shallowwater.Grid, seaLevel float32, times []float64) (travel float64, clipped bool) {
	shape := shapeOf(g.Bed.Frame)
	lift := func(k int) float32 { return g.Surface.Values[k] - seaLevel + g.Uplift.Values[k] }
	var highest, lowest, atEdge float32
	for k, level := range g.Surface.Values {
		if raster.Missing(level) {
			continue
		}
		if highest, lowest = max(highest, lift(k)), min(lowest, lift(k)); shape.OnEdge(k) {
			atEdge = max(atEdge, lift(k), -lift(k))
		}
	}
	peak := highest
	if highest < -lowest/10 {
		peak = lowest
	}
	travel = math.Inf(1)
	for k, time := range times {
		if lift(k)/peak > 0.7 {
			travel = min(travel, time)
		}
	}
	return travel, atEdge > max(highest, -lowest)/4
}

// travelTimes returns the seconds that a long wave takes from each cell to the sea nearest a place,
// by Dijkstra's method. It is infinite where no sea leads there.
func travelTimes(bed *geo.Grid, seaLevel float64, geographic bool, place orb.Point) []float64 {
	const leastDepth = 5 // the wave's own height carries it through shallower water
	shape, sea := shapeOf(bed.Frame), bed.Sea(seaLevel)
	times := slices.Repeat([]float64{math.Inf(1)}, len(sea))
	i, j, _ := bed.Cell(place)
	start := int(shape.Nearest(sea)[j*bed.NX+i])
	if start < 0 {
		return times
	}
	dy := cellSize(bed.Frame, geographic)
	times[start] = 0
	for front := (&frontier{{start, 0}}); front.Len() > 0; {
		at := heap.Pop(front).(reached)
		if at.time > times[at.cell] {
			continue
		}
		dx := dy * bed.DX / bed.DY
		if geographic {
			dx *= math.Cos(centre(bed.Frame, at.cell)[1] * math.Pi / 180)
		}
		for k := range shape.Around(at.cell) {
			if !sea[k] || times[k] <= at.time {
				continue
			}
			depth := max(seaLevel-float64(bed.Values[k]+bed.Values[at.cell])/2, leastDepth)
			east, north := dx*float64(k%bed.NX-at.cell%bed.NX), dy*float64(k/bed.NX-at.cell/bed.NX)
			if time := at.time + math.Sqrt((east*east+north*north)/(gravity*depth)); time < times[k] {
				times[k] = time
				heap.Push(front, reached{k, time})
			}
		}
	}
	return times
}

type reached struct {
	cell int
	time float64
}

// A frontier is a heap of cells, the earliest first.
type frontier []reached

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(a, b int) bool { return f[a].time < f[b].time }
func (f frontier) Swap(a, b int)      { f[a], f[b] = f[b], f[a] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(reached)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
