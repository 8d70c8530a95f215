package quay

import (
	"fmt"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// deepSlipFactors is table 6-1: the first row whose bound exceeds the clay's coefficient of variation.
var deepSlipFactors = []struct {
	below float64
	factors
}{
	{0.10, factors{0.86, 1.05, 1}},
	{0.15, factors{0.85, 1.04, 1}},
	{0.25, factors{0.80, 1.02, 1}},
	{math.Inf(1), factors{1, 1, 1.3}},
}

// clayVariation returns the greatest coefficient of variation among the clays, or 0 if there are none.
// One that is not given is taken as the table's worst.
func (f *Foundation) clayVariation() float64 {
	variation := 0.0
	for _, layer := range f.Layers {
		if layer.clay() {
			variation = max(variation, judge.Or(layer.StrengthCV, 0.25))
		}
	}
	return variation
}

// deepFactors returns those of table 6-1 for the foundation, with a note if it has clay.
func (s *Section) deepFactors() (factors, []string) {
	if s.Foundation == nil || s.Foundation.clayVariation() == 0 {
		return factors{0.83, 1.01, 1}, nil
	}
	variation, row := s.Foundation.clayVariation(), 0
	for variation >= deepSlipFactors[row].below {
		row++
	}
	return deepSlipFactors[row].factors, []string{fmt.Sprintf("the factors are those of clay with a coefficient of variation of %.2f", variation)}
}

// checkDeepSlipAtRest makes the code's check on circles (eq. 6-2), and Spencer's with the same factors.
func (w *wall) checkDeepSlipAtRest(details *Details, out *Case) []structures.Check {
	by, notes := w.deepFactors()
	c := structures.Check{Name: "deep_slip", Scenario: structures.Static, Clause: "Code 889, eq. 6-2", Unit: "kN/m", Assumptions: notes}
	spencer := w.checkDeepSlip(c, 0, 0, by, out)
	spencer.Name = "deep_slip_spencer"
	if w.Foundation == nil {
		return []structures.Check{c.Unassessed(noFoundation), spencer}
	}
	slip, err := w.codeCircle()
	if err != nil {
		return []structures.Check{c.Unassessed(err.Error()), spencer}
	}
	details.DeepSlip = &slip
	return []structures.Check{by.compare(c, slip.Driving, slip.Resisting), spencer}
}

func (w *wall) codeCircle() (slope.Slip, error) {
	return w.craneOrNone(func(w *wall) (slope.Slip, error) {
		search := w.deepSearch(0, 0)
		search.Method, search.Thrust = slope.Ordinary, nil
		return critical(w.wholeGround(), search, false)
	})
}

func (w *wall) worstDeepSlip(kh, kv float64) (slope.Slip, error) {
	return w.craneOrNone(func(w *wall) (slope.Slip, error) { return w.deepSlip(kh, kv) })
}

// craneOrNone returns the worse of the slips with the crane and without it. Its weight near the toe may
// hold a slip back, and it may be elsewhere on its rails.
func (w *wall) craneOrNone(find func(*wall) (slope.Slip, error)) (slope.Slip, error) {
	var worst slope.Slip
	for i, state := range w.craneStates() {
		if slip, err := find(state); err != nil {
			return slip, err
		} else if i == 0 || slip.FactorOfSafety < worst.FactorOfSafety {
			worst = slip
		}
	}
	return worst, nil
}

// craneStates returns the wall, and if it has a crane, the wall without it. A higher pull can steady Spencer's
// slices a little, so the crane is also taken to pull at its rail.
func (w *wall) craneStates() []*wall {
	states := []*wall{w}
	with := func(crane *Crane) {
		section := *w.Section
		section.Crane = crane
		states = append(states, newWall(&section, w.setting))
	}
	if w.Crane != nil {
		with(nil)
		if low := *w.Crane; low.Horizontal > 0 && low.Height > 0 {
			low.Height = 0
			with(&low)
		}
	}
	return states
}

// checkDeepSlip closes a check on the worst surface of any shape that passes under the whole wall.
func (w *wall) checkDeepSlip(c structures.Check, kh, kv float64, by factors, out *Case) structures.Check {
	c.Name, c.Clause, c.Unit = "deep_slip", "Spencer 1967", "kN/m"
	if w.Foundation == nil {
		return c.Unassessed(noFoundation)
	}
	slip, err := w.worstDeepSlip(kh, kv)
	if err != nil {
		return c.Unassessed(err.Error())
	}
	out.DeepSlip = &slip
	return by.compare(c, slip.Driving, slip.Resisting)
}

func (w *wall) deepSlip(kh, kv float64) (slope.Slip, error) {
	return critical(w.wholeGround(), w.deepSearch(kh, kv), false)
}

// deepSearch is for surfaces under the toe and the heel. The bollard, the crane and the sea's dynamic
// pressure pull on the mass. Their thrust is placed off the section, so that it fixes no end of the slip.
func (w *wall) deepSearch(kh, kv float64) slope.Search {
	base := &w.bodies[0]
	search := slope.Search{
		Method: slope.Spencer, Towards: slope.Left, Kh: kh, Kv: kv, Residual: &slope.Residual{From: base.toe, Level: w.residual},
		Under:     [][2]float64{{base.toe, base.level}, {base.heel, base.level}, {base.back, base.kink}},
		Liquefied: append(w.liquefiedBelow(), within(w.liquefied, w.crest(), base.level)...),
	}
	pull := weight{force: kh * base.dynamic.force, pushing: kh * base.dynamic.pushing}
	if b := w.Bollard; b != nil {
		pull.add(b.Pull, 0, base.height+b.Height)
	}
	if c := w.Crane; c != nil {
		pull.add(c.Horizontal, 0, base.height+c.Height)
	}
	if pull.force > 0 {
		search.Thrust = &slope.Thrust{At: [2]float64{math.MaxFloat32, base.level + pull.pushing/pull.force}, Force: pull.force}
	}
	return search
}

// deepYield returns the coefficient at which the ground slips under the whole wall, and its surface. The
// search takes the sea's dynamic pressure at a usual yield, which is then put right on the surface found.
func (w *wall) deepYield(kv float64) (float64, slope.Slip, error) {
	const usual = 0.15
	ground := w.wholeGround()
	slip, err := critical(ground, w.deepSearch(usual, kv), true)
	if err != nil {
		return 0, slip, err
	}
	yield := slip.Yield(1, 1)
	for range 2 {
		slip = ground.Recheck(slip, w.deepSearch(max(0, min(yield, mostYield)), kv))
		yield = slip.Yield(1, 1)
	}
	return max(0, yield), slip, nil
}

// A deepFit stands in for one surface where there are thousands of trials. The share of its strength that
// is mobilised is taken as straight in the seismic coefficient.
type deepFit struct{ atRest, perK float64 }

// fitDeepSlips fits each surface at rest and at a coefficient. One that was found under a lower sea bed is
// carried on up to this one's.
func (w *wall) fitDeepSlips(slips []slope.Slip, kh, kv float64) []deepFit {
	const step, toeGradient = 0.05, 0.6
	fits, states := make([]deepFit, len(slips)), w.craneStates()
	grounds := make([]*slope.Slope, len(states))
	for i, state := range states {
		grounds[i] = state.wholeGround()
	}
	for i, slip := range slips {
		end := slip.Ends[0]
		if buried := grounds[0].Layers[0].Top.At(end[0]) - end[1]; buried > 1e-6 && end[0] < w.bodies[0].toe {
			slip.Radius, slip.Points = 0, slices.Concat(slope.Line{{end[0] - buried/toeGradient, end[1] + buried}}, slip.Points)
		}
		mobilised := func(k float64) float64 {
			factor := math.Inf(1)
			for j, state := range states {
				factor = min(factor, grounds[j].Recheck(slip, state.deepSearch(k, kv)).FactorOfSafety)
			}
			return 1 / max(1e-3, factor)
		}
		fits[i].atRest = mobilised(0)
		fits[i].perK = max(0, mobilised(max(kh, step))-fits[i].atRest) / max(kh, step)
	}
	return fits
}

// wholeGround returns the subsoil with the backfill on it, as far as the toe. No slip cuts the blocks,
// so each is a load: its weight, less that of the backfill in its place. Loads have inertia too.
func (w *wall) wholeGround() *slope.Slope {
	ground, base, top := w.subsoil(), w.bodies[0], w.Blocks[len(w.Blocks)-1]
	subsoil := ground.Layers[0].Top
	right := subsoil[len(subsoil)-1][0]
	surface := append(slices.Clone(subsoil[:len(subsoil)-1]), [][2]float64{
		{base.toe, base.level}, {base.toe, w.crest()}, {top.rear(), w.crest()}, {right, w.crest() + (right-top.rear())*w.ground.Tan()},
	}...)
	backfill := wall{Section: w.Section, setting: w.setting, fills: []fill{{1, w.strata(w.BackfillLayers, w.Backfill, nil)}}}
	var layers []slope.Layer
	line, level := surface, w.crest()
	for _, layer := range append(slices.Clone(w.BackfillLayers), Layer{Thickness: w.Height(), Soil: w.Backfill}) {
		bottom := max(base.level, level-layer.Thickness)
		layers = append(layers, slope.Layer{Top: line, Material: slope.Material{
			Cohesion: backfill.crackedCohesion(layer.Cohesion, bottom, level),
			Friction: layer.Friction, UnitWeight: layer.UnitWeight, SaturatedUnitWeight: layer.SaturatedUnitWeight,
		}})
		line, level = slope.Line{{base.toe, bottom}, {right, bottom}}, bottom
	}
	// A sea bed that a tsunami lays bare has no time to drain.
	ground.Layers, ground.SeaLevel = append(layers, ground.Layers...), new(max(w.sea, min(w.SeaLevel, subsoil[0][1])))

	bottom := base.level
	for _, block := range w.Blocks {
		var concrete, soil body
		w.addBlock(&concrete, block, bottom)
		backfill.addSoil(&soil, 0, 1, bottom, bottom+block.Height)
		weight := (concrete.concrete.force + concrete.soil.force + concrete.cellWater.force) / block.Width
		ground.Loads = append(ground.Loads,
			slope.Load{From: max(block.Front, base.toe), To: block.rear(), Pressure: weight - soil.soil.force},
			slope.Load{From: base.toe, To: block.Front, Pressure: soil.buoyancy.force - soil.soil.force})
		bottom += block.Height
	}
	ground.Loads = append(ground.Loads, slope.Load{From: top.Front, To: right, Pressure: w.surcharge})
	if c := w.Crane; c != nil {
		ground.Loads = append(ground.Loads, slope.Load{From: c.Rail, To: c.Rail + 1, Pressure: c.Weight})
	}
	return ground
}

// crackedCohesion returns what a slip may count on in clay between two elevations of the backfill. Clay
// cracks before it pulls on the wall, so at each depth it has no more cohesion than leaves Rankine's
// pressure σ′ − 2c at zero. The mean of that gives the thrust of the clay below its tension crack.
func (w *wall) crackedCohesion(cohesion, bottom, top float64) float64 {
	const parts = 32
	mean := 0.0
	for i := 0; i < parts && cohesion > 0; i++ {
		var above body
		w.addSoil(&above, 0, 1, bottom+(top-bottom)*(float64(i)+0.5)/parts, w.crest())
		mean += min(cohesion, (above.soil.force-above.buoyancy.force)/2) / parts
	}
	return mean
}
