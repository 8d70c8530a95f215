package flood

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/zones"
	"github.com/portrisk/portrisk/internal/result"
)

// prepare makes the fields fit to be interpolated. A place in a dry cell beside a wet one has a little
// depth, so it needs an elevation; and a bearing must not be averaged across north.
func (f fields) prepare() {
	if direction := f[result.Direction]; direction != nil {
		east, north := geo.NewGrid(direction.Frame, 0), geo.NewGrid(direction.Frame, 0)
		for k, bearing := range direction.Values {
			if sin, cos := math.Sincos(float64(bearing) * math.Pi / 180); !math.IsNaN(sin) {
				east.Values[k], north.Values[k] = float32(sin), float32(cos)
			}
		}
		f[result.InflowEast], f[result.InflowNorth] = east, north
	}
	if elevation := f[result.Elevation]; elevation != nil {
		shapeOf(elevation).Spread(elevation.Values, nil, 1)
	}
}

func (f fields) at(p orb.Point) result.Flow {
	samples := make(map[string]float64, len(f))
	for quantity, grid := range f {
		if v, ok := grid.Sample(p); ok {
			samples[quantity] = v
		}
	}
	return result.FlowFrom(samples)
}

// atAsset returns the flow that an asset meets.
func (f fields) atAsset(s *study.Study, asset *result.Asset) result.Flow {
	flow := f.worst(s.Projection.ToMetres(asset.Geometry))
	SeaBeside(s, asset, func(p orb.Point) {
		if sea := f.at(p); sea.Depth != nil {
			flow = flow.Envelope(sea)
		}
	})
	return flow
}

// SeaBeside visits the cells of sea near a structure of the waterfront, which may be deep and fast
// while its own crest is dry. Other kinds of asset have none.
func SeaBeside(s *study.Study, asset *result.Asset, at func(orb.Point)) {
	const reach = 40 // m
	if !study.TakesSection(asset.Kind) {
		return
	}
	ground := s.Ground
	radius := max(int(reach/ground.DX), 2)
	seen := map[[2]int]bool{}
	zones.Visit(s.Projection.ToMetres(asset.Geometry), ground.DX*float64(radius)/2, func(p orb.Point) {
		i, j, _ := ground.Cell(p)
		for y := j - radius; y <= j+radius; y++ {
			for x := i - radius; x <= i+radius; x++ {
				if cell := [2]int{x, y}; ground.At(x, y) <= s.SeaLevel && !seen[cell] && math.Hypot(float64(x-i), float64(y-j)) <= float64(radius) {
					seen[cell] = true
					at(ground.Centre(x, y))
				}
			}
		}
	})
}

// worst returns the envelope of the flow over a geometry in metres. If any part of it has no answer,
// neither has the whole.
func (f fields) worst(g orb.Geometry) result.Flow {
	var worst *result.Flow
	zones.Visit(g, f[result.Depth].DX, func(p orb.Point) {
		flow := f.at(p)
		if worst != nil {
			flow = worst.Envelope(flow)
		}
		worst = &flow
	})
	if worst == nil {
		return result.Flow{NotAssessed: "the asset has no place"}
	}
	return *worst
}
