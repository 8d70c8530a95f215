package tiles

import (
	"errors"
	"math"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/tilepack"
)

// tinyShare is the part of a tile's side below which an asset is too small to see or to click, and so
// is drawn as a point: 4 pixels of a tile that is shown at 512.
const tinyShare = 1.0 / 128

// A detail says how far assets are generalised. Those smaller than a cell that lie in the same one and
// have the same risks become one point, with their count.
type detail struct {
	cell    float64 // as a share of the tile's side; 0 merges nothing
	failing bool    // merge failing assets too
	brief   bool    // any asset smaller than a cell is a point, and every asset has only its id and risks
	// most is the number of features past which the layer is not worth trying: it cannot fit, or it
	// would be too dense to read.
	most int
}

// details are tried in turn until the layer fits. Failing assets merge last.
var details = []detail{
	{most: 4000},
	{cell: 1.0 / 64, most: 8000},
	{cell: 1.0 / 32, most: 8000},
	{cell: 1.0 / 32, brief: true, most: 18000},
	{cell: 1.0 / 8, brief: true, most: 18000},
	{cell: 1.0 / 64, brief: true, failing: true, most: 18000},
	{cell: 1.0 / 16, brief: true, failing: true, most: 18000},
	{cell: 1.0 / 4, brief: true, failing: true, most: 18000},
	{cell: math.Inf(1), brief: true, failing: true, most: math.MaxInt},
}

// A group is the assets that one feature stands for.
type group struct {
	first *tilepack.Mark
	count int
}

// drawAssets returns a tile's layer of assets in the finest detail that is within a budget of bytes.
func drawAssets(run *store.Run, tile maptile.Tile, packs []string, budget int) ([]byte, error) {
	box, withMargin := tilepack.Box(tile)
	marks, err := tilepack.Within(packs, withMargin)
	if err != nil || len(marks) == 0 {
		return nil, err
	}
	for _, d := range details {
		groups, ok := d.gather(marks, box)
		if !ok {
			continue
		}
		if layer, err := d.draw(run, groups, box); err != nil || len(layer) <= budget {
			return layer, err
		}
	}
	return nil, errors.New("the assets do not fit in a tile, even merged")
}

// gather groups the assets, or reports false if there would be too many groups. Once assets merge, a tiny
// one belongs only to the tile that holds its anchor, so that counts add up over tiles.
func (d detail) gather(marks []tilepack.Mark, box orb.Bound) ([]group, bool) {
	type place struct {
		column, row int32
		risks       string
	}
	side := box.Max[0] - box.Min[0]
	groups, places := make([]group, 0, min(len(marks), d.most)), map[place]int{}
	for i := range marks {
		mark := &marks[i]
		x, y := (mark.Anchor[0]-box.Min[0])/side, (mark.Anchor[1]-box.Min[1])/side
		if d.cell > 0 && mark.Size < tinyShare*side && (x < 0 || x >= 1 || y < 0 || y >= 1) {
			continue
		}
		if mark.Size < d.cell*side && (d.failing || !mark.Failing()) {
			at := place{int32(math.Floor(x / d.cell)), int32(math.Floor(y / d.cell)), mark.Risks}
			if g, taken := places[at]; taken {
				groups[g].count++
				continue
			}
			places[at] = len(groups)
		}
		if groups = append(groups, group{mark, 1}); len(groups) > d.most {
			return nil, false
		}
	}
	return groups, true
}

func (d detail) draw(run *store.Run, groups []group, box orb.Bound) ([]byte, error) {
	side := box.Max[0] - box.Min[0]
	layer, riskTags := newLayerWriter(assetLayer, box), map[string][]uint32{}
	for _, g := range groups {
		asset, drawn := g.first.Details(), false
		if size := g.first.Size / side; g.count == 1 && size >= tinyShare && (!d.brief || size >= d.cell) {
			shape, err := asset.Geometry()
			if err != nil {
				return nil, err
			}
			// A shape that draws nothing either misses the tile, or is too thin and gets its anchor.
			if drawn = layer.begin(shape); !drawn && !box.Contains(g.first.Anchor) {
				continue
			}
		}
		if !drawn {
			layer.beginPoint(g.first.Anchor)
		}
		layer.unique("id", asset.ID)
		if riskTags[g.first.Risks] == nil {
			riskTags[g.first.Risks] = tagRisks(layer, run, g.first.Risks)
		}
		layer.add(riskTags[g.first.Risks]...)
		if g.count > 1 {
			layer.add(layer.key("count"), layer.number(float64(g.count)))
		} else if !d.brief {
			describeAsset(layer, asset)
		}
	}
	return layer.marshal()
}

func tagRisks(layer *layerWriter, run *store.Run, risks string) (tags []uint32) {
	for i, risk := range strings.Split(risks, " ") {
		name := "risk"
		if i > 0 {
			name += ":" + run.Scenarios[i-1].Name
		}
		tags = append(tags, layer.key(name), layer.text(risk))
	}
	return tags
}

func describeAsset(layer *layerWriter, asset tilepack.Details) {
	layer.unique("name", asset.Name)
	layer.add(layer.key("kind"), layer.text(asset.Kind))
	if asset.Check != "" {
		layer.add(layer.key("check"), layer.text(asset.Check), layer.key("scenario"), layer.text(asset.Scenario))
	}
	if !math.IsNaN(asset.Ratio) { // rounded up, so that no failure reads as 1
		layer.add(layer.key("ratio"), layer.number(math.Ceil(asset.Ratio*100-1e-12)/100))
	}
}
