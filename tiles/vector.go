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
	// maxAssets is about as many as fill a tile in full detail, and maxBriefAssets with brief properties.
	maxAssets      = 4000
	maxBriefAssets = 16000
)

// merges are the steps by which assets are generalised until their tile fits. Failing assets merge
// last, only with their like, and are counted.
var merges = []store.Merge{
	{Cells: 64},
	{Cells: 32, Brief: true},
	{Cells: 8, Brief: true},
	{Cells: 64, Brief: true, Failing: true},
	{Cells: 16, Brief: true, Failing: true},
	{Cells: 4, Brief: true, Failing: true},
	{Cells: 0, Brief: true, Failing: true},
}

// thinnings are the steps for any other layer, in cells along the tile's side.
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
		found, err := s.store.Tile(ctx, run, tile, layers, maxAssets)
		if err != nil {
			return nil, err
		}
		d := draft{store: s.store, run: run, tile: tile, layers: found, steps: make([]int, len(found))}
		for i := d.oversized(); i >= 0; i = d.oversized() {
			if err := d.generalise(ctx, i); err != nil {
				return nil, err
			}
		}
		return d.encode()
	})
}

// A draft is a tile that is being made to fit.
type draft struct {
	store  *store.Store
	run    *store.Run
	tile   maptile.Tile
	layers []store.TileLayer
	steps  []int // how many steps of generalisation each layer has had
}

// oversized returns the layer to generalise next, or -1 if the tile fits.
func (d *draft) oversized() int {
	total, largest, largestSize := 0, -1, 0
	for i, layer := range d.layers {
		if layer.Crowded {
			return i
		}
		size := len(layer.Data)
		total += size
		if size > largestSize && (layer.Name != assetLayer || size > assetShare) {
			largest, largestSize = i, size
		}
	}
	if total <= maxBytes {
		return -1
	}
	return largest
}

func (d *draft) generalise(ctx context.Context, i int) (err error) {
	layer, step := &d.layers[i], d.steps[i]
	switch { // past the steps that are sure not to be enough
	case layer.Failing > maxBriefAssets:
		step = slices.IndexFunc(merges, func(m store.Merge) bool { return m.Failing })
	case layer.Failing > maxAssets:
		step = slices.IndexFunc(merges, func(m store.Merge) bool { return m.Brief })
	}
	d.steps[i] = step + 1
	switch {
	case layer.Name == assetLayer && step < len(merges):
		*layer, err = d.store.MergedAssets(ctx, d.run, d.tile, merges[step])
	case layer.Name == assetLayer:
		return errors.New("the assets do not fit in a tile, even merged")
	case step < len(thinnings):
		*layer, err = d.store.ThinnedLayer(ctx, d.run, d.tile, layer.Name, thinnings[step])
	default:
		layer.Data, layer.LeftOut = nil, 1
	}
	return err
}

var compressors = sync.Pool{New: func() any {
	writer, _ := gzip.NewWriterLevel(nil, 4) // fails only on a level out of range
	return writer
}}

func (d *draft) encode() ([]byte, error) {
	var plain []byte
	omitted := geojson.NewFeatureCollection()
	for _, layer := range d.layers {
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
