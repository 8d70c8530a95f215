package quay

import (
	"fmt"
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

const noFoundation = "the section does not describe the ground under the wall; add foundation"

// Bearing is the load of the base on the ground, and the circle on which that ground is weakest.
type Bearing struct {
	Width    float64    `json:"loaded_width_m"`
	Pressure float64    `json:"pressure_kpa"`
	Thrust   float64    `json:"thrust_kn_m"`
	Slip     slope.Slip `json:"slip"`
}

// A footing is what the base puts on the ground.
type footing struct{ normal, thrust, width float64 }

// footing spreads the net weight over twice its distance from the toe, and at most the whole base. The
// width is not positive if the resultant falls outside the toe.
func (w *wall) footing(f *Forces) footing {
	base := &w.bodies[0]
	if f.Normal <= 0 {
		return footing{}
	}
	arm := (f.ResistingMoment + base.looseFill - f.OverturningMoment) / f.Normal
	return footing{f.Normal, max(0, f.SlidingLoad-f.Passive), min(2*arm, base.width)}
}

// subsoil returns the ground below the base, with the scour taken from the sea bed beyond the bed's shoulder.
func (w *wall) subsoil() *slope.Slope {
	const bedSlope = 1.5
	base, size := w.bodies[0], max(w.Height(), w.bodies[0].width)
	edge, seabed, under := base.toe, base.level-max(0, w.scour-w.embedded()), base.level
	bed := w.Foundation.Bed
	if bed != nil {
		edge, under = edge-bed.Shoulder, under-bed.Thickness
		if bed.Raised {
			seabed -= bed.Thickness
		}
	}
	left, right := edge-bedSlope*(base.level-seabed)-4*size, base.back+4*size
	surface := slope.Line{{left, seabed}, {edge - bedSlope*(base.level-seabed), seabed}, {edge, base.level}, {right, base.level}}
	ground := &slope.Slope{
		Base: min(under, seabed) - 3*size, SeaLevel: new(max(w.sea, base.level)), WaterUnitWeight: w.WaterUnitWeight,
	}
	top := surface
	if bed != nil {
		ground.Layers = append(ground.Layers, slope.Layer{Top: surface, Material: bed.Material})
		top = slope.Line{{left, under}, {right, under}}
		if beyond := base.heel + bed.Shoulder; !bed.Raised {
			top = slope.Line{{edge, base.level}, {edge, under}, {beyond, under}, {beyond, base.level}}
		}
	}
	for _, layer := range w.Foundation.Layers {
		ground.Layers = append(ground.Layers, slope.Layer{Top: top, Material: layer.Material})
		under -= layer.Thickness
		top = slope.Line{{left, under}, {right, under}}
	}
	return ground
}

func (s *Section) embedded() float64 { return judge.Or(s.Embedment, Layer{}).Thickness }

// liquefiedBelow returns the liquefied bands under the bed.
func (w *wall) liquefiedBelow() []slope.Band {
	under := w.BaseElevation - judge.Or(w.Foundation.Bed, Bed{}).Thickness
	var bands []slope.Band
	for _, band := range w.liquefied {
		if band.Top = min(band.Top, under); band.Top > band.Bottom {
			bands = append(bands, band)
		}
	}
	return bands
}

// bearing searches by Bishop's method from the landward end of the load (eq. 6-7). Its width must be positive.
func (w *wall) bearing(load footing) (Bearing, error) {
	ground, base := w.subsoil(), w.bodies[0]
	ground.Loads = []slope.Load{{From: base.toe, To: base.toe + load.width, Pressure: load.normal / load.width}}
	slip, err := ground.Critical(slope.Search{
		Method: slope.Bishop, Towards: slope.Left, Liquefied: w.liquefiedBelow(),
		Thrust: &slope.Thrust{At: [2]float64{base.toe + load.width, base.level}, Force: load.thrust},
		Under:  [][2]float64{{base.toe, base.level}},
	})
	return Bearing{load.width, load.normal / load.width, load.thrust, slip}, err
}

// leastWidth is the share of the base below which the resultant is as good as outside the toe.
const leastWidth = 0.01

// checkBearing closes a check for the worst of the loadings, with factors on the load and the resistance.
func (w *wall) checkBearing(c structures.Check, loadings []loading, by factors) (structures.Check, *Bearing) {
	c.Name, c.Clause, c.Unit = "bearing", "Code 889, eq. 6-7", "kN/m"
	var worst *Bearing
	for _, l := range loadings {
		forces, stands := w.forces(&w.bodies[0], &l)
		load := w.footing(&forces)
		switch {
		case w.Foundation == nil:
			return c.Unassessed(noFoundation), nil
		case !stands:
			return c.Failed(noWedge), nil
		case load.width < leastWidth*w.bodies[0].width:
			return c.Failed("the resultant falls outside the toe"), nil
		}
		found, err := w.bearing(load)
		if err != nil {
			return c.Unassessed(err.Error()), nil
		}
		if worst == nil || found.Slip.FactorOfSafety < worst.Slip.FactorOfSafety {
			worst = &found
		}
	}
	c.Assumptions = slices.Concat(c.Assumptions, []string{"the base's load is spread over twice its distance from the toe"})
	return by.compare(c, worst.Slip.Driving, worst.Slip.Resisting), worst
}

// A bearingFit stands in for the search where there are thousands of loads to try. The logarithm of the
// factor of safety is taken as straight in the load's inclination, and in the logarithms of its width
// and its size, through four searches.
type bearingFit struct {
	at                             footing
	narrowest                      float64
	safety, inclined, wider, heavy float64
}

// fitBearing fits about a load, with each further search on the side of failure.
func (w *wall) fitBearing(at footing) (*bearingFit, error) {
	const lean, narrow, heavier = 0.08, 0.7, 1.1
	fit := &bearingFit{narrowest: leastWidth * w.bodies[0].width}
	at.normal, at.width = max(at.normal, 1), max(at.width, 5*fit.narrowest)
	var logs [4]float64
	for i, load := range []footing{
		at, {at.normal, at.thrust + lean*at.normal, at.width}, {at.normal, at.thrust, narrow * at.width}, {heavier * at.normal, heavier * at.thrust, at.width},
	} {
		found, err := w.bearing(load)
		if err != nil {
			return nil, err
		}
		logs[i] = math.Log(max(found.Slip.FactorOfSafety, 1e-3))
	}
	fit.at, fit.safety = at, logs[0]
	fit.inclined, fit.wider, fit.heavy = (logs[1]-logs[0])/lean, (logs[2]-logs[0])/math.Log(narrow), (logs[3]-logs[0])/math.Log(heavier)
	return fit, nil
}

// factorOfSafety is that under a load. Scaling the ground's cohesion and tan φ together scales it alike.
func (f *bearingFit) factorOfSafety(load footing) float64 {
	if load.normal <= 0 {
		return 0
	}
	safety := math.Exp(min(10, f.safety+f.inclined*(load.thrust/load.normal-f.at.thrust/f.at.normal)+
		f.wider*math.Log(max(load.width, f.narrowest)/f.at.width)+f.heavy*math.Log(load.normal/f.at.normal)))
	return safety * max(0, min(1, load.width/f.narrowest))
}

// checkBed holds the rubble bed to its least thickness (§6-4-2).
func (s *Section) checkBed() structures.Check {
	c := structures.Check{Name: "bed_thickness", Scenario: structures.Static, Clause: "Code 889, §6-4-2", Unit: "m"}
	switch f := s.Foundation; {
	case f == nil:
		return c.Unassessed(noFoundation)
	case f.Bed == nil && f.Rock:
		return c.Inapplicable("the wall stands on rock")
	case f.Bed == nil:
		return c.Unassessed("the section has no rubble bed; add foundation.bed, or set foundation.rock")
	}
	least := 1.0
	if s.SeaLevel-s.BaseElevation < 4.5 {
		least = 0.5
	}
	return c.Compare(max(least, math.Round(3e6*s.Foundation.Bed.StoneDiameter)/1e6), s.Foundation.Bed.Thickness)
}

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

// checkDeepSlip searches the circles that pass under the whole wall (eq. 6-2).
func (w *wall) checkDeepSlip() (structures.Check, *slope.Slip) {
	c := structures.Check{Name: "deep_slip", Scenario: structures.Static, Clause: "Code 889, eq. 6-2", Unit: "kN/m"}
	if w.Foundation == nil {
		return c.Unassessed(noFoundation), nil
	}
	base := w.bodies[0]
	slip, err := w.wholeGround().Critical(slope.Search{
		Method: slope.Ordinary, Towards: slope.Left, Residual: &slope.Residual{From: base.toe, Level: w.residual},
		Under: [][2]float64{{base.toe, base.level}, {base.heel, base.level}, {base.back, base.kink}},
	})
	if err != nil {
		return c.Unassessed(err.Error()), nil
	}
	by := factors{0.83, 1.01, 1}
	if variation := w.Foundation.clayVariation(); variation > 0 {
		for _, row := range slices.Backward(deepSlipFactors) {
			if variation < row.below {
				by = row.factors
			}
		}
		c.Assumptions = []string{fmt.Sprintf("the factors are those of clay with a coefficient of variation of %.2f", variation)}
	}
	return by.compare(c, slip.Driving, slip.Resisting), &slip
}

// wholeGround returns the subsoil with the backfill on it, as far as the toe. No circle cuts the blocks,
// so each is a load: its weight, less that of the backfill in its place.
func (w *wall) wholeGround() *slope.Slope {
	ground, base, top := w.subsoil(), w.bodies[0], w.Blocks[len(w.Blocks)-1]
	subsoil := ground.Layers[0].Top
	right := subsoil[len(subsoil)-1][0]
	surface := append(slices.Clone(subsoil[:len(subsoil)-1]), [][2]float64{
		{base.toe, base.level}, {base.toe, w.crest()}, {top.rear(), w.crest()}, {right, w.crest() + (right-top.rear())*w.ground.Tan()},
	}...)
	var layers []slope.Layer
	line, level := surface, w.crest()
	for _, layer := range append(slices.Clone(w.BackfillLayers), Layer{Soil: w.Backfill}) {
		layers = append(layers, slope.Layer{Top: line, Material: slope.Material{
			Cohesion: layer.Cohesion, Friction: layer.Friction, UnitWeight: layer.UnitWeight, SaturatedUnitWeight: layer.SaturatedUnitWeight,
		}})
		level = max(base.level, level-layer.Thickness)
		line = slope.Line{{base.toe, level}, {right, level}}
	}
	ground.Layers, ground.SeaLevel = append(layers, ground.Layers...), &w.sea

	backfill := wall{Section: w.Section, setting: w.setting, fills: []fill{{1, w.strata(w.BackfillLayers, w.Backfill, nil)}}}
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
