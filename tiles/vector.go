package tiles

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/mvt"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/maptile"

	"github.com/portrisk/portrisk/data/store"
)

const (
	assetLayer   = "assets"
	omittedLayer = "omitted"

	// maxBytes bounds a tile's layers before compression, and leaves the rest of 500 kB to omittedLayer.
	maxBytes = 490_000
	// assetShare is the part of a tile that the assets keep, however much else it holds.
	assetShare = 350_000
)

// thinnings are the steps by which a layer of features is generalised, in cells along the tile's side.
var thinnings = []int{256, 64, 16}

// Layers returns the names of a run's layers: the assets and the inundation, whether or not they are
// empty, and whatever else it has.
func Layers(run *store.Run) []string {
	names := append(slices.Collect(maps.Keys(run.Properties)), assetLayer, "inundation")
	slices.Sort(names)
	return slices.Compact(names)
}

// Vector returns a vector tile of the named layers. It is at most 500 kB before compression. If features
// had to go to keep it so, it has a layer "omitted" that says so; no asset ever goes uncounted.
func (s *Source) Vector(ctx context.Context, run *store.Run, tile maptile.Tile, layers []string) (Tile, error) {
	return s.cached(ctx, key{run.Tag, tile, "vector " + strings.Join(layers, " ")}, func(ctx context.Context) ([]byte, error) {
		found, packs, err := s.store.Tile(ctx, run, tile, layers)
		if err != nil {
			return nil, err
		}
		assets, err := drawAssets(run, tile, packs, max(assetShare, maxBytes-totalSize(found)))
		if err != nil {
			return nil, err
		}
		if err := s.fit(ctx, run, tile, found, maxBytes-len(assets)); err != nil {
			return nil, err
		}
		return encode(append(found, store.TileLayer{Name: assetLayer, Data: assets}))
	})
}

func totalSize(layers []store.TileLayer) (size int) {
	for _, layer := range layers {
		size += len(layer.Data)
	}
	return size
}

// fit thins the largest layer, step by step and at last to nothing, until all are within a budget.
func (s *Source) fit(ctx context.Context, run *store.Run, tile maptile.Tile, layers []store.TileLayer, budget int) (err error) {
	steps := map[string]int{}
	for err == nil && totalSize(layers) > budget {
		largest := &layers[0]
		for i := range layers {
			if len(layers[i].Data) > len(largest.Data) {
				largest = &layers[i]
			}
		}
		if step := steps[largest.Name]; step < len(thinnings) {
			steps[largest.Name]++
			*largest, err = s.store.ThinnedLayer(ctx, run, tile, largest.Name, thinnings[step])
		} else {
			largest.Data, largest.LeftOut = nil, 1
		}
	}
	return err
}

var compressors = sync.Pool{New: func() any {
	writer, _ := gzip.NewWriterLevel(nil, 2) // fails only on a level out of range
	return writer
}}

func encode(layers []store.TileLayer) ([]byte, error) {
	var plain []byte
	omitted := geojson.NewFeatureCollection()
	for _, layer := range layers {
		plain = append(plain, layer.Data...)
		if layer.LeftOut > 0 {
			square := geojson.NewFeature(orb.Bound{Max: orb.Point{mvt.DefaultExtent, mvt.DefaultExtent}}.ToPolygon())
			square.Properties["layer"] = layer.Name
			omitted.Append(square)
		}
	}
	if len(omitted.Features) > 0 {
		layer := mvt.NewLayer(omittedLayer, omitted)
		layer.Version = 2
		notice, err := mvt.Marshal(mvt.Layers{layer})
		if err != nil {
			return nil, err
		}
		plain = append(plain, notice...)
	}
	if len(plain) == 0 {
		return nil, nil
	}
	var compressed bytes.Buffer
	writer := compressors.Get().(*gzip.Writer)
	defer compressors.Put(writer)
	writer.Reset(&compressed)
	_, err := writer.Write(plain)
	err = errors.Join(err, writer.Close())
	return bytes.Clone(compressed.Bytes()), err
}
