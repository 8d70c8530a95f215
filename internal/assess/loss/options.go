package loss

import (
	"math"
	"slices"

	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/assess/quake"
	"github.com/portrisk/portrisk/internal/assess/verdict"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A proposal is one option for one asset, at each of its sizes from the least.
type proposal struct {
	asset                        *result.Asset
	name, sizeUnit, quantityUnit string
	designs                      []design
}

// A design is an option at one size.
type design struct {
	size    float64
	section study.Section
	// ground is the asset on its site after the work, with no checks of its section.
	ground *result.Asset
	price
}

// A price is the cost of some work. Its basis is "given", "unit_cost" or "share_of_value", or "" if it
// is not known.
type price struct {
	cost, quantity float64
	basis          string
}

// A proposer lists the options of a run's assets.
type proposer struct {
	*pricer
	shaker   *quake.Shaker
	measures map[string][]structures.Measure // by section
}

func (p *proposer) propose(asset *result.Asset) ([]proposal, error) {
	section, bare := p.study.Sections[asset.Section], verdict.Unchecked(*asset)
	if retrofittable, ok := section.Section.(structures.Retrofittable); ok && p.measures[asset.Section] == nil {
		p.measures[asset.Section] = retrofittable.Measures()
	}
	var proposals []proposal
	for _, m := range p.measures[asset.Section] {
		one := proposal{asset: asset, name: m.Name, sizeUnit: m.SizeUnit, quantityUnit: m.QuantityUnit}
		for _, size := range m.Sizes {
			if changed, quantity := m.Apply(size); changed.Validate() == nil {
				one.designs = append(one.designs, design{size, study.Section{Kind: section.Kind, Section: changed}, &bare, price{quantity: quantity}})
			}
		}
		if len(one.designs) > 0 {
			proposals = append(proposals, p.priced(one))
		}
	}
	if depth := liquefiedDepth(asset); depth > 0 {
		improved, err := p.shaker.Reshake(bare, section.Section, "", true)
		if err != nil {
			return nil, err
		}
		proposals = append(proposals, p.priced(proposal{
			asset: asset, name: study.GroundImprovement, quantityUnit: "m3",
			designs: []design{{0, section, &improved, price{quantity: treatedVolume(section, depth)}}},
		}))
	}
	for _, option := range p.Options {
		if slices.Contains(option.Sections, asset.Section) {
			one, err := p.own(option, asset, &bare)
			if err != nil {
				return nil, err
			}
			proposals = append(proposals, one)
		}
	}
	return proposals, nil
}

// own returns one of the study's own options.
func (p *proposer) own(option study.RetrofitOption, asset, bare *result.Asset) (proposal, error) {
	one, length := proposal{asset: asset, name: option.Name, sizeUnit: option.SizeUnit}, p.length(asset)
	for _, work := range option.Works() {
		section, err := work.Apply(p.study.Sections, asset.Section)
		if err != nil {
			return one, err
		}
		moved, err := p.shaker.Reshake(*bare, section.Section, work.Site, false) // what is asked of the ground depends on the section too
		if err != nil {
			return one, err
		}
		verdict.Refit(&moved, section.Section)
		d := design{size: work.Size, section: section, ground: &moved}
		if work.CostPerMetre == 0 || length > 0 {
			d.price = price{cost: math.Round(100*(work.Cost+work.CostPerMetre*length)) / 100, basis: "given"}
		}
		one.designs = append(one.designs, d)
	}
	return one, nil
}

// priced gives a built-in option its costs. Its quantities come for each metre, unless the asset is a dolphin.
func (p *proposer) priced(one proposal) proposal {
	length, most := 1.0, 0.0
	if one.asset.Kind != "dolphin" {
		length = p.length(one.asset)
	}
	for _, d := range one.designs {
		most = max(most, d.quantity)
	}
	for i := range one.designs {
		d, share := &one.designs[i], 1.0
		if most > 0 {
			share = d.quantity / most
		}
		d.quantity *= length
		if unitCost := p.UnitCosts[one.name]; unitCost > 0 && d.quantity > 0 {
			d.cost, d.basis = estimate(unitCost*d.quantity), "unit_cost"
		} else if value := one.asset.Value; value != nil && *value*valueShares[one.name]*share > 0 {
			d.cost, d.basis = estimate(*value*valueShares[one.name]*share), "share_of_value"
		}
	}
	return one
}

// estimate rounds a cost to three figures.
func estimate(cost float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(cost))-2)
	return math.Round(cost/unit) * unit
}

// length returns that of a line, half the outline of an area, or 0 for a point.
func (p *proposer) length(asset *result.Asset) float64 {
	if asset.Geometry == nil {
		return 0
	}
	length := planar.Length(p.run.Projection.ToMetres(asset.Geometry))
	return length / float64(max(1, asset.Geometry.Dimensions()))
}

// liquefiedDepth returns the greatest depth at which an asset's ground liquefies, or 0.
func liquefiedDepth(asset *result.Asset) float64 {
	depth := 0.0
	for _, shaking := range asset.Earthquake {
		if l := shaking.Liquefaction; l != nil && l.Status == result.Liquefies {
			for _, layer := range l.Depths {
				depth = max(depth, layer[1])
			}
		}
	}
	return depth
}

// treatedVolume returns the ground to be improved down to a depth: for each metre of a wall, a strip as
// wide as its height and twice that depth; of a breakwater, 60 m wide; and for a dolphin, 30 m square.
func treatedVolume(section study.Section, depth float64) float64 {
	if wall, ok := section.Section.(structures.Wall); ok {
		return (wall.Height() + 2*depth) * depth
	}
	if section.Kind == "dolphin" {
		return 30 * 30 * depth
	}
	return 60 * depth
}
