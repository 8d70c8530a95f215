package shallowwater

import (
	"math"

	"github.com/paulmach/orb"
)

// gaugeSamples bounds the length of a gauge's series.
const gaugeSamples = 2000

// A Gauge is the water at one point. Where it is dry, the elevation is the ground's.
type Gauge struct {
	Position orb.Point `json:"position"`
	// The extremes are taken at every step, of which the series may hold fewer.
	Max      float64 `json:"max_m"`
	MaxTime  float64 `json:"max_time_s"`
	Min      float64 `json:"min_m"`
	MinTime  float64 `json:"min_time_s"`
	MaxSpeed float64 `json:"max_speed_m_s"`

	Times      []float32 `json:"time_s"`
	Elevations []float32 `json:"elevation_m"`
	Depths     []float32 `json:"depth_m"`
	East       []float32 `json:"east_m_s"`
	North      []float32 `json:"north_m_s"`
}

// A probe fills a gauge from the four cells around it.
type probe struct {
	Gauge
	mesh    *mesh
	own     int
	cells   [4]int
	weights [4]float32
	due     float64
}

func (m *mesh) newProbe(at orb.Point) *probe {
	i, j, _ := m.Cell(at)
	p := &probe{Gauge: Gauge{Position: at, Max: math.Inf(-1), Min: math.Inf(1)}, mesh: m, own: m.index(i, j)}
	x, y := (at[0]-m.X0)/m.DX-0.5, (at[1]-m.Y0)/m.DY-0.5
	for corner := range p.cells {
		column, row := math.Floor(x)+float64(corner&1), math.Floor(y)+float64(corner>>1)
		p.cells[corner] = m.index(min(max(int(column), 0), m.NX-1), min(max(int(row), 0), m.NY-1))
		p.weights[corner] = float32((1 - math.Abs(x-column)) * (1 - math.Abs(y-row)))
	}
	m.probes = append(m.probes, p)
	return p
}

func (p *probe) record() {
	m := p.mesh
	level, depth := m.bed[p.own], float32(0)
	var east, north float32
	if m.depth(p.own) > m.wetDepth {
		var sum, total float32
		for corner, k := range p.cells {
			if w := p.weights[corner]; m.depth(k) > m.wetDepth {
				sum, total = sum+w*m.now.level[k], total+w
				east, north = east+w*(m.now.u[k]+m.now.u[k+1])/2, north+w*(m.now.v[k]+m.now.v[k+m.stride])/2
			}
		}
		level, depth, east, north = sum/total, m.depth(p.own), east/total, north/total
	}
	elevation := float64(level) + m.SeaLevel
	if elevation > p.Max {
		p.Max, p.MaxTime = elevation, m.time
	}
	if elevation < p.Min {
		p.Min, p.MinTime = elevation, m.time
	}
	p.MaxSpeed = max(p.MaxSpeed, math.Hypot(float64(east), float64(north)))
	if m.time >= min(p.due, m.Duration) {
		p.due += m.Duration / gaugeSamples
		p.Times, p.Elevations, p.Depths = append(p.Times, float32(m.time)), append(p.Elevations, float32(elevation)), append(p.Depths, depth)
		p.East, p.North = append(p.East, east), append(p.North, north)
	}
}
