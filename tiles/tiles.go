// Package tiles makes a stored run's vector and terrain tiles, caches them, and describes them in
// TileJSON and a MapLibre style. A run never changes, so neither does a tile.
package tiles

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"runtime"
	"time"

	"github.com/maypok86/otter/v2"
	"github.com/maypok86/otter/v2/stats"
	"github.com/paulmach/orb/maptile"

	"github.com/portrisk/portrisk/data/store"
)

const (
	// MaxZoom is the last zoom that clients need ask for. A tile's grid is then finer than 4 cm.
	MaxZoom = 18
	// deepestZoom is the last that is served, for clients that do not enlarge tiles themselves.
	deepestZoom = 24

	// entryOverhead is roughly what the cache spends on a tile beside its data.
	entryOverhead = 400
	makeTimeout   = time.Minute
)

// A Tile is the contents of one tile.
type Tile struct {
	// Data is a gzipped Mapbox vector tile, or nil for an empty one; or it is a PNG image.
	Data []byte
	// Hash changes whenever Data does.
	Hash string
}

// A Source makes tiles from a store. It is safe for concurrent use.
type Source struct {
	store *store.Store
	cache *otter.Cache[key, Tile]
	turns chan struct{} // bounds the tiles in the making, so that other requests still find a connection
}

type key struct {
	tag     string
	tile    maptile.Tile
	variant string
}

// New returns a source that keeps up to cacheBytes of tiles in memory.
func New(s *store.Store, cacheBytes int64) *Source {
	return &Source{store: s, turns: make(chan struct{}, min(2*runtime.NumCPU(), 10)), cache: otter.Must(&otter.Options[key, Tile]{
		MaximumWeight: uint64(max(cacheBytes, 1)),
		Weigher:       func(_ key, t Tile) uint32 { return uint32(cap(t.Data)) + entryOverhead },
		StatsRecorder: stats.NewCounter(),
	})}
}

// Stats counts what a source has done.
type Stats struct {
	Hits, Misses uint64
	Made         uint64 // misses that meet share one making
	CachedBytes  uint64
}

// Stats returns the counts so far.
func (s *Source) Stats() Stats {
	counts := s.cache.Stats()
	return Stats{Hits: counts.Hits, Misses: counts.Misses, Made: counts.Loads(), CachedBytes: s.cache.WeightedSize()}
}

func (s *Source) cached(ctx context.Context, k key, build func(context.Context) ([]byte, error)) (Tile, error) {
	if k.tile.Z > deepestZoom || !k.tile.Valid() {
		return Tile{}, fmt.Errorf("tile %d/%d/%d: %w", k.tile.Z, k.tile.X, k.tile.Y, store.ErrNotFound)
	}
	return s.cache.Get(ctx, k, otter.LoaderFunc[key, Tile](func(ctx context.Context, _ key) (Tile, error) {
		// Others may be waiting for this tile, so it is finished even if the first to ask has left.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), makeTimeout)
		defer cancel()
		select {
		case s.turns <- struct{}{}:
			defer func() { <-s.turns }()
		case <-ctx.Done():
			return Tile{}, ctx.Err()
		}
		data, err := build(ctx)
		sum := sha256.Sum256(data)
		return Tile{Data: data, Hash: hex.EncodeToString(sum[:12])}, err
	}))
}
