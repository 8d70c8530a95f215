package pile

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

// randomGroup draws a dolphin from the range that is built, with every option in play.
func randomGroup(r *rand.Rand) Group {
	between := func(low, high float64) float64 { return lerp(low, high, r.Float64()) }
	b := between(0.5, 2.5)
	g := Group{
		Pile: Pile{Diameter: b, Wall: b / between(25, 90), Modulus: 2e8, YieldStrength: between(235e3, 460e3), FreeLength: b * between(0, 20), Embedment: b * between(6, 30)},
		Head: []Head{Free, Fixed, Spring}[r.IntN(3)], Positions: square(b * between(2.5, 6))[:1+r.IntN(4)], Cycles: r.IntN(2) * 50,
	}
	if g.Head == Spring {
		g.HeadStiffness = g.Pile.TubeAt(0).Stiffness / between(2, 50)
	}
	if r.IntN(3) == 0 {
		for range g.Positions {
			g.Rakes = append(g.Rakes, between(-18, 18))
		}
	}
	g.AxialLoad = float64(r.IntN(2)*len(g.Positions)) * between(0, 0.03) * g.Pile.TubeAt(0).squash
	for depth := 0.0; depth < g.Pile.Embedment; depth += g.Soil[len(g.Soil)-1].Thickness {
		g.Soil = append(g.Soil, Layer{
			Model:     []Model{SoftClay, StiffClay, StiffClayFreeWater, Sand}[r.IntN(4)],
			Thickness: between(0.5, 15), UnitWeight: between(6, 11), Strength: between(20, 250), Friction: between(28, 42),
		})
	}
	return g
}

func TestEveryBuildableGroupFindsItsLimit(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 150 {
		g := randomGroup(r)
		if err := g.Validate(); err != nil {
			t.Fatal(err)
		}
		push, err := g.Push(Conditions{Scour: float64(i % 3), Spread: float64(i%2) * 0.7, SpreadHeight: 0.8 * g.Pile.FreeLength}, 2)
		if errors.Is(err, ErrUnstable) && g.AxialLoad > 0 {
			continue
		}
		if err != nil {
			t.Errorf("group %d: %v\n%+v", i, err, g)
			continue
		}
		if limit := push.Limit; !(limit.Force > 0 && limit.Energy > 0 && limit.StressRatio < 1.001) {
			t.Errorf("group %d has the limit %+v", i, limit)
		}
	}
}

// The soil's reactions, summed apart from the solver, must balance the load and its moment.
func TestForcesBalance(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 30 {
		g := randomGroup(r)
		g.Head, g.HeadStiffness, g.Rakes, g.AxialLoad = Free, 0, nil, 0
		p := must(newPath(g, Conditions{}, false))
		for step := range 5 {
			if err := p.advance(target{value: float64(step+1) * 0.004 * (g.Pile.FreeLength + g.Pile.Diameter)}); err != nil {
				t.Fatal(err)
			}
		}
		force, moment := 0.0, 0.0
		for _, b := range p.beams {
			for i, e := range b.mesh {
				for k, at := range gauss {
					if e.springs[k] == nil {
						continue
					}
					shape, _, _ := hermite(at, b.length(i))
					y := pair(shape[:2]).dot(b.nodes[i].at) + pair(shape[2:]).dot(b.nodes[i+1].at)
					reaction, _ := e.springs[k].resist(y, new(int))
					reaction *= b.multiplier * float64(len(b.piles)) * b.length(i) / 2
					force, moment = force+reaction, moment+reaction*(lerp(e.bottom, e.top, at)+g.Pile.FreeLength)
				}
			}
		}
		near(t, "the soil's reaction", force, p.force, 1e-4)
		if math.Abs(moment) > 1e-3*p.last().MaxMoment {
			t.Errorf("the reactions leave a moment of %g about the pinned heads", moment)
		}
	}
}

func TestWeakerOrScouredSoilCarriesLess(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for i := range 30 {
		g := randomGroup(r)
		g.Head, g.HeadStiffness, g.Rakes, g.AxialLoad = Free, 0, nil, 0
		g.Soil = []Layer{{Model: []Model{Sand, SoftClay, StiffClay}[i%3], Thickness: 99, UnitWeight: 9, Strength: 60, Friction: 33}}
		sound := must(g.Push(Conditions{}, 1)).Limit.Force
		for _, worse := range []Conditions{{Weakening: 0.3}, {Scour: 1}, {Liquefied: [][2]float64{{0, 2}}}} {
			if force := must(g.Push(worse, 1)).Limit.Force; force >= sound {
				t.Errorf("group %d carries %g with %+v, and %g without", i, force, worse, sound)
			}
		}
	}
}
