package store

import (
	"context"
	"database/sql"
	"fmt"
	"math"

	"github.com/lib/pq"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/ewkb"
	"github.com/paulmach/orb/maptile"
)

// A TileLayer is one layer of a Mapbox vector tile. Layers joined end to end are a tile.
type TileLayer struct {
	Name string
	Data []byte
	// Crowded is set, in place of Data, on a layer of more assets than were asked for. Failing is then
	// how many of them fail.
	Crowded bool
	Failing int
	// LeftOut counts the features that thinning removed.
	LeftOut int
}

// Every tile query takes the run, the tile's box, that box with its margin, and the tile's side.
// The margin, of a 64th, lets lines and outlines run on past the tile's edge.
const (
	inTile = `run = $1 AND shape && $3::geometry`
	// clipped is a shape in the tile's coordinates.
	clipped = `ST_AsMVTGeom(shape, $2::box2d, 4096, 64)`
	// anchor is the point that stands for an asset too small to see or to click.
	anchor    = `ST_AsMVTGeom(ST_MakePoint(x, y), $2::box2d, 4096, 64)`
	assetGeom = `CASE WHEN size < $4::float8 / 128 THEN ` + anchor + ` ELSE coalesce(` + clipped + `, ` + anchor + `) END`
)

const wholeTile = `
	WITH found AS MATERIALIZED (
		SELECT size, x, y, shape, properties FROM tile_shapes
		WHERE ` + inTile + ` AND layer = 'assets' AND 'assets' = ANY($5) LIMIT $6::int + 1
	)
	SELECT 'assets', crowded,
		CASE WHEN NOT crowded THEN (SELECT ST_AsMVT(t, 'assets') FROM (SELECT ` + assetGeom + ` AS geom, properties FROM found) t) END,
		CASE WHEN crowded THEN (SELECT count(*) FROM tile_shapes WHERE ` + inTile + ` AND layer = 'assets' AND failing) ELSE 0 END
	FROM runs, (SELECT count(*) > $6 AS crowded FROM found) c WHERE id = $1
	UNION ALL
	SELECT layer, false, ST_AsMVT(t, layer), 0
	FROM (SELECT * FROM tile_shapes WHERE ` + inTile + ` AND layer <> 'assets' AND layer = ANY($5) ORDER BY layer, position) s,
		LATERAL (SELECT ` + clipped + ` AS geom, properties) t
	GROUP BY layer`

// Tile returns the named layers of a tile in full detail, but for the assets if there are more than
// maxAssets. A layer with nothing in the tile is absent or has no data.
func (s *Store) Tile(ctx context.Context, run *Run, tile maptile.Tile, layers []string, maxAssets int) ([]TileLayer, error) {
	return s.tileLayers(ctx, run, tile, func(l *TileLayer) []any { return []any{&l.Name, &l.Crowded, &l.Data, &l.Failing} },
		wholeTile, pq.Array(layers), maxAssets)
}

// A Merge says how to generalise a tile's assets. Those smaller than a cell become points, and the
// points in a cell that have the same risks become one, with the property "count".
type Merge struct {
	Cells   int  // along the tile's side; with 0, a cell is larger than any asset
	Failing bool // merge failing assets too
	Brief   bool // give every asset only its id and risks, as a merged one has
}

// A small asset belongs to the one tile that holds its anchor, so that counts add up over tiles.
const mergedAssets = `
	WITH groups AS (
		SELECT min(ctid) AS one, count(*) FROM tile_shapes
		WHERE ` + inTile + ` AND layer = 'assets' AND (size >= $4::float8 / 128 OR x >= $5 AND x < $5 + $4 AND y >= $6 AND y < $6 + $4)
		GROUP BY CASE
			WHEN size >= $7 OR failing AND NOT $8 THEN -1 - position
			ELSE (class::bigint << 32) + (floor((x - $5) / $7) * 16384 + floor((y - $6) / $7))::bigint
		END
	)
	SELECT (SELECT ST_AsMVT(t, 'assets') FROM (
		SELECT CASE WHEN count = 1 AND (size >= $7 OR NOT $9) AND size >= $4 / 128 THEN ` + assetGeom + `
				ELSE ST_AsMVTGeom(ST_MakePoint(least(greatest(x, $5), $5 + $4), least(greatest(y, $6), $6 + $4)), $2::box2d, 4096, 64)
			END AS geom,
			nullif(count, 1) AS count,
			CASE WHEN count > 1 OR $9 THEN properties - '{name,kind,check,scenario,ratio}'::text[] ELSE properties END AS properties
		FROM groups, LATERAL (SELECT * FROM tile_shapes WHERE ctid = one LIMIT 1) s
	) t) FROM runs WHERE id = $1`

// MergedAssets returns a tile's layer of assets, generalised.
func (s *Store) MergedAssets(ctx context.Context, run *Run, tile maptile.Tile, merge Merge) (TileLayer, error) {
	box := tileBox(tile)
	cell := 1e3 * halfWorld
	if merge.Cells > 0 {
		cell = (box.Max[0] - box.Min[0]) / float64(merge.Cells)
	}
	layers, err := s.tileLayers(ctx, run, tile, func(l *TileLayer) []any { return []any{&l.Data} },
		mergedAssets, box.Min[0], box.Min[1], cell, merge.Failing, merge.Brief)
	if err != nil {
		return TileLayer{}, err
	}
	return TileLayer{Name: assetLayer, Data: layers[0].Data}, nil
}

const thinnedLayer = `
	WITH ranked AS (
		SELECT position, size, shape, properties, size >= $4::float8 / $6::int OR 1 = row_number() OVER (
			PARTITION BY floor(x / ($4 / $6)), floor(y / ($4 / $6)), properties ->> 'scenario' ORDER BY size DESC, position) AS kept
		FROM tile_shapes WHERE ` + inTile + ` AND layer <> 'assets' AND layer = $5
	), drawn AS MATERIALIZED (
		SELECT size, properties, CASE WHEN kept THEN ST_AsMVTGeom(shape, $2::box2d, $7, $7::int / 64) END AS geom
		FROM ranked ORDER BY position
	)
	SELECT (SELECT ST_AsMVT(t, $5, $7) FROM (SELECT geom, properties FROM drawn) t),
		(SELECT count(*) FROM drawn WHERE geom IS NULL AND size < $4 / $6)
	FROM runs WHERE id = $1`

// ThinnedLayer returns a layer of features on a coarser grid, with at most one for each scenario among
// those that lie within one of so many cells along the tile's side.
func (s *Store) ThinnedLayer(ctx context.Context, run *Run, tile maptile.Tile, layer string, cells int) (TileLayer, error) {
	layers, err := s.tileLayers(ctx, run, tile, func(l *TileLayer) []any { return []any{&l.Data, &l.LeftOut} },
		thinnedLayer, layer, cells, max(4*cells, 256))
	if err != nil {
		return TileLayer{}, err
	}
	layers[0].Name = layer
	return layers[0], nil
}

// tileLayers runs a tile query, which has no row if the run has gone.
func (s *Store) tileLayers(ctx context.Context, run *Run, tile maptile.Tile, fields func(*TileLayer) []any, query string, more ...any) ([]TileLayer, error) {
	statement, err := s.prepare(ctx, query)
	if err != nil {
		return nil, err
	}
	box := tileBox(tile)
	side := box.Max[0] - box.Min[0]
	padded := box.Pad(side / 64)
	args := append([]any{
		run.ID, fmt.Sprintf("BOX(%v %v,%v %v)", box.Min[0], box.Min[1], box.Max[0], box.Max[1]),
		ewkb.MustMarshalToHex(orb.LineString{padded.Min, padded.Max}, 3857), side,
	}, more...)
	rows, err := statement.QueryContext(ctx, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var layers []TileLayer
	for rows.Next() {
		var layer TileLayer
		if err := rows.Scan(fields(&layer)...); err != nil {
			return nil, err
		}
		layers = append(layers, layer)
	}
	if err := rows.Err(); err != nil {
		return nil, err
	}
	if len(layers) == 0 {
		return nil, run.gone()
	}
	return layers, nil
}

// prepare returns a statement that each connection plans once.
func (s *Store) prepare(ctx context.Context, query string) (*sql.Stmt, error) {
	if statement, ok := s.prepared.Load(query); ok {
		return statement.(*sql.Stmt), nil
	}
	statement, err := s.db.PrepareContext(ctx, query)
	if err != nil {
		return nil, err
	}
	if earlier, lost := s.prepared.LoadOrStore(query, statement); lost {
		return earlier.(*sql.Stmt), statement.Close()
	}
	return statement, nil
}

// tileBox returns a tile's edges in EPSG:3857.
func tileBox(tile maptile.Tile) orb.Bound {
	side := math.Ldexp(2*halfWorld, -int(tile.Z))
	x, y := float64(tile.X), float64(tile.Y)
	return orb.Bound{
		Min: orb.Point{x*side - halfWorld, halfWorld - (y+1)*side},
		Max: orb.Point{(x+1)*side - halfWorld, halfWorld - y*side},
	}
}
