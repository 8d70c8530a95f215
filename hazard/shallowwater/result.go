package shallowwater

import (
	"math"
	"time"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/floats"

	"github.com/portrisk/portrisk/geo"
)

// A Result is what a simulation found.
type Result struct {
	Grids  []Extremes // one for each of the model's
	Gauges []Gauge
	Volume Volume
	// SpeedCap is nil unless the cap acted.
	SpeedCap *SpeedCap
	// Steps counts those of the outermost grid. CellUpdates counts the cells computed on all grids,
	// leaving out the dry and undisturbed blocks that were skipped, in Seconds of wall-clock time.
	Steps       int
	CellUpdates int64
	Seconds     float64
}

// Extremes hold the worst that each cell met. All are NaN where the bed has no data or a finer grid
// takes over. Where the ground stayed dry the first three are 0, and the rest NaN.
type Extremes struct {
	Depth        *geo.Grid // above the bed, after any uplift
	Speed        *geo.Grid
	MomentumFlux *geo.Grid // h u²
	Elevation    *geo.Grid
	Trough       *geo.Grid // the lowest elevation, which is the bed's where the water left it
	// Arrival is when the sea's level had changed by the arrival height, or dry ground became wet. It is NaN if neither happened.
	Arrival *geo.Grid
}

// A Volume is the balance of water in cubic metres.
type Volume struct {
	Initial float64 `json:"initial_m3"`
	Final   float64 `json:"final_m3"`
	Inflow  float64 `json:"inflow_m3"` // net, through the open edges
}

// RelativeChange returns the water made, or lost if negative, as a share of all the water.
func (v Volume) RelativeChange() float64 {
	return (v.Final - v.Initial - v.Inflow) / max(v.Initial, v.Final, tiny)
}

// A SpeedCap tells where the flow was first held to the solver's greatest speed.
type SpeedCap struct {
	Speed float64   `json:"speed_m_s"`
	Time  float64   `json:"first_time_s"`
	Near  orb.Point `json:"first_near"`
	Count int       `json:"count"` // of steps times blocks of cells
}

// covered reports whether a finer mesh takes over a cell.
func (m *mesh) covered(i, j int) bool {
	for _, n := range m.nests {
		if n.covers(i, j, 0) {
			return true
		}
	}
	return false
}

func (s *solver) volume() (total float64) {
	for _, m := range s.meshes {
		rows := make([]float64, m.NY)
		m.eachRow(func(j int) {
			var sum float64
			for i, level := range m.now.level[m.index(0, j):m.index(m.NX, j)] {
				if !m.covered(i, j) {
					sum += float64(level) - float64(m.bed[m.index(i, j)])
				}
			}
			rows[j] = sum * m.area(j)
		})
		total += floats.Sum(rows)
		for _, n := range m.nests {
			for _, seam := range n.seams {
				for _, l := range seam.links {
					total -= l.owed
				}
			}
		}
	}
	return total
}

func (s *solver) result(initial float64, spent time.Duration) *Result {
	r := &Result{
		Volume: Volume{Initial: initial, Final: s.volume()}, SpeedCap: s.cap,
		Steps: s.meshes[0].steps, CellUpdates: s.updates, Seconds: spent.Seconds(),
	}
	for _, side := range s.meshes[0].sides {
		r.Volume.Inflow += floats.Sum(side.gate.entered)
	}
	for _, p := range s.probes {
		r.Gauges = append(r.Gauges, p.Gauge)
	}
	for _, m := range s.meshes {
		r.Grids = append(r.Grids, m.extremes())
	}
	return r
}

// extremes writes the results over arrays that the mesh has done with.
func (m *mesh) extremes() Extremes {
	over := func(spent []float32) *geo.Grid { return &geo.Grid{Frame: m.Frame, Values: spent[:m.NX*m.NY]} }
	e := Extremes{over(m.now.level), over(m.now.u), over(m.now.v), over(m.next.level), over(m.next.u), over(m.next.v)}
	sea, none := float32(m.SeaLevel), float32(math.NaN())
	m.eachRow(func(j int) {
		for i := range m.NX {
			k, to := m.index(i, j), j*m.NX+i
			depth, speed, flux := m.high[k]-m.bed[k], m.topSpeed[k], m.topFlux[k]
			high, low, arrival := m.high[k]+sea, m.low[k]+sea, pick(m.arrival[k] < never, m.arrival[k], none)
			if m.bed[k] > highestGround || m.covered(i, j) {
				depth, speed, flux, high, low, arrival = none, none, none, none, none, none
			} else if depth <= m.wetDepth {
				depth, speed, flux, high, low, arrival = 0, 0, 0, none, none, none
			}
			e.Depth.Values[to], e.Speed.Values[to], e.MomentumFlux.Values[to] = depth, speed, flux
			e.Elevation.Values[to], e.Trough.Values[to], e.Arrival.Values[to] = high, low, arrival
		}
	})
	return e
}
