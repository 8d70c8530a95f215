package shallowwater

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/paulmach/orb"
)

// courant is the share of the longest stable step that is taken.
const courant = 0.9

// Options say how a simulation runs. None changes its results.
type Options struct {
	// Threads defaults to GOMAXPROCS.
	Threads int
	// Observe is called at the start and after each step of the outermost grid, with the time and a
	// function that gives the water's elevation and depth in the finest cell at a point, or NaN.
	Observe func(time float64, water func(orb.Point) (elevation, depth float64))
}

// A solver is one simulation under way.
type solver struct {
	*Model
	kernel kernel
	*crew
	benches                           []*bench
	meshes                            []*mesh
	probes                            []*probe
	dryDepth, wetDepth, arrivalHeight float32

	stopped func() error
	updates int64
	cap     *SpeedCap
}

// Run simulates a model for its duration. If the context ends first, Run returns its error.
func Run(ctx context.Context, model *Model, options Options) (*Result, error) {
	return run(ctx, model, options, kernels[0])
}

func run(ctx context.Context, model *Model, options Options, k kernel) (*Result, error) {
	if err := model.Validate(); err != nil {
		return nil, err
	}
	s := newSolver(model, options.Threads, k)
	defer s.dismiss()
	s.stopped = ctx.Err
	root, before, started := s.meshes[0], s.volume(), time.Now()
	for {
		if options.Observe != nil {
			options.Observe(root.time, s.waterAt)
		}
		if root.time >= model.Duration {
			return s.result(before, time.Since(started)), nil
		}
		if err := root.advance(model.Duration); err != nil {
			return nil, err
		}
	}
}

func newSolver(model *Model, threads int, k kernel) *solver {
	s := &solver{Model: model, kernel: k, crew: newCrew(cmp.Or(max(threads, 0), runtime.GOMAXPROCS(0)))}
	for range s.threads {
		s.benches = append(s.benches, newBench())
	}
	wetDepth := 0.01
	for _, g := range model.Grids {
		m := newMesh(s, g)
		s.meshes = append(s.meshes, m)
		wetDepth = min(wetDepth, m.width(0)/100, m.dy/100)
	}
	wetDepth = cmp.Or(model.WetDepth, wetDepth)
	s.wetDepth, s.dryDepth, s.arrivalHeight = float32(wetDepth), float32(wetDepth/10), float32(cmp.Or(model.ArrivalHeight, 5*wetDepth))

	var nests []*nest
	for k := len(s.meshes) - 1; k > 0; k-- {
		parent, w := model.parent(k)
		nests = append(nests, newNest(s.meshes[parent], s.meshes[k], w))
	}
	for k, m := range s.meshes {
		m.layFaces(model.Grids[k])
	}
	for _, n := range nests {
		n.sew()
	}
	for _, edge := range []Edge{West, East, South, North} {
		if model.Wave != nil && model.Wave.Edge == edge {
			s.meshes[0].openToSea(edge, model.Wave)
		} else if slices.Contains(model.Open, edge) {
			s.meshes[0].openToSea(edge, nil)
		}
	}
	for _, p := range model.Gauges {
		s.probes = append(s.probes, s.meshes[model.finest(p)].newProbe(p))
	}
	for _, m := range slices.Backward(s.meshes) {
		m.start()
	}
	return s
}

// start finds the first step, and gives the half kick that puts the velocities ahead of the levels.
func (m *mesh) start() {
	rates := make([]float64, m.NY)
	m.eachRow(func(j int) {
		var deepest, fastest float32
		for k := m.index(0, j); k < m.index(m.NX, j); k++ {
			if depth := m.depth(k); depth > deepest {
				deepest = depth
			}
			if speed := abs(m.now.u[k]) + abs(m.now.v[k]); speed > fastest {
				fastest = speed
			}
		}
		rates[j] = float64(sqrt(gravity*deepest)+fastest) * m.perCell(j, j)
	})
	m.lastStep = courant / max(slices.Max(rates), 1/m.Duration) / 2 // a dam that breaks doubles the speeds at once
	m.longestStep = m.lastStep
	for _, p := range m.probes {
		p.record()
	}
	m.applySides()
	m.stirAll()
	m.sweep(0, m.lastStep/2)
	m.stirAll()
}

func (m *mesh) applySides() {
	for _, s := range m.sides {
		s.apply()
	}
}

// advance takes one of the equal steps that lead to a time, and brings the nested meshes along.
func (m *mesh) advance(until float64) error {
	if err := m.stopped(); err != nil {
		return err
	}
	m.applySides()
	if err := m.limitStep(); err != nil {
		return err
	}
	steps := math.Ceil((until - m.time) / m.longestStep)
	step := (until - m.time) / max(steps, 1)
	for _, n := range m.nests {
		n.lead(step)
	}
	// The kick ends half of this step ahead, and began half of the last one ahead.
	m.lastKick = max(1.5*step-0.5*m.lastStep, 0)
	m.sweep(step, m.lastKick)
	if m.time, m.lastStep = m.time+step, step; steps <= 1 {
		m.time = until
	}
	m.steps++
	for _, n := range m.nests {
		if err := n.follow(); err != nil {
			return err
		}
	}
	for _, p := range m.probes {
		p.record()
	}
	return nil
}

// limitStep lets the step fall at once but grow only slowly, since one that flickers excites short waves.
func (m *mesh) limitStep() error {
	rate := 1 / m.Duration
	for k, b := range m.all {
		if !(float64(b.rate) <= rate) {
			rate = float64(b.rate)
		}
		if !b.capped && rate < math.Inf(1) {
			continue
		}
		place := m.Centre(min(k%m.across*lanes+lanes/2, m.NX-1), min(k/m.across*blockHeight+blockHeight/2, m.NY-1))
		if !b.capped || math.IsNaN(rate) {
			return fmt.Errorf("the simulation became unstable at %.0f s near %v; check the terrain there", m.time, place)
		}
		if m.cap == nil {
			m.cap = &SpeedCap{Speed: speedCap, Time: m.time, Near: place}
		}
		m.cap.Count++
	}
	for _, s := range m.sides {
		rate = max(rate, s.rate)
	}
	switch stable := courant / rate; {
	case stable < m.longestStep:
		m.longestStep = 0.99 * stable
	case stable > 1.03*m.longestStep:
		m.longestStep = min(1.1*m.longestStep, 0.99*stable)
	}
	return nil
}

func (s *solver) waterAt(p orb.Point) (elevation, depth float64) {
	m := s.meshes[s.finest(p)]
	i, j, ok := m.Cell(p)
	if !ok || m.bed[m.index(i, j)] > highestGround {
		return math.NaN(), math.NaN()
	}
	k := m.index(i, j)
	return float64(m.now.level[k]) + s.SeaLevel, float64(m.depth(k))
}
