package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"

	"github.com/lib/pq"
	"github.com/paulmach/orb/maptile"

	"github.com/portrisk/portrisk/internal/tilepack"
)

// A TileLayer is one layer of a Mapbox vector tile. Layers joined end to end are a tile.
type TileLayer struct {
	Name string
	Data []byte
	// LeftOut counts the features that thinning removed.
	LeftOut int
}

// tileArguments returns the first arguments of every tile query: the run, the tile's box, and that box with its margin.
func tileArguments(run *Run, tile maptile.Tile, more ...any) []any {
	box, withMargin := tilepack.Box(tile)
	return append([]any{run.ID, fmt.Sprintf("BOX(%v %v,%v %v)", box.Min[0], box.Min[1], box.Max[0], box.Max[1]), diagonal(withMargin)}, more...)
}

// The last row shows that the run is still there, and so that an empty tile is truly empty.
const wholeTile = `
	SELECT layer, ST_AsMVT(t, layer)
	FROM (SELECT * FROM tile_shapes WHERE run = $1 AND shape && $3::geometry AND layer = ANY($4) ORDER BY layer, position) s,
		LATERAL (SELECT ST_AsMVTGeom(shape, $2::box2d, 4096, 64) AS geom, properties) t
	GROUP BY layer
	UNION ALL SELECT 'assets', data FROM asset_packs WHERE run = $1 AND box && $3 AND $5
	UNION ALL SELECT '', NULL FROM runs WHERE id = $1`

// Tile returns those of the named layers that have features in a tile, in full detail. If "assets" is
// named, it also returns the packs of assets that reach the tile, which package tiles draws.
func (s *Store) Tile(ctx context.Context, run *Run, tile maptile.Tile, names []string) (layers []TileLayer, packs []string, err error) {
	statement, err := s.prepare(ctx, wholeTile)
	if err != nil {
		return nil, nil, err
	}
	rows, err := statement.QueryContext(ctx, tileArguments(run, tile, pq.Array(names), slices.Contains(names, assetLayer))...)
	if err != nil {
		return nil, nil, err
	}
	defer rows.Close()
	present := false
	for rows.Next() {
		var name string
		var data sql.RawBytes
		if err := rows.Scan(&name, &data); err != nil {
			return nil, nil, err
		}
		switch name {
		case "":
			present = true
		case assetLayer:
			packs = append(packs, string(data))
		default:
			layers = append(layers, TileLayer{Name: name, Data: slices.Clone(data)})
		}
	}
	if err = rows.Err(); err == nil && !present {
		err = run.gone()
	}
	slices.Sort(packs) // so that every server makes the same bytes, whatever its plan
	return layers, packs, err
}

// ThinnedLayer returns a layer on a coarser grid. Of the features smaller than one of so many cells
// along the tile's side, each cell keeps the largest of each scenario.
func (s *Store) ThinnedLayer(ctx context.Context, run *Run, tile maptile.Tile, name string, cells int) (TileLayer, error) {
	box, _ := tilepack.Box(tile)
	layer := TileLayer{Name: name}
	err := s.db.QueryRowContext(ctx, `
		WITH ranked AS (
			SELECT position, size, shape, properties, size >= $5::float8 OR 1 = row_number() OVER (
				PARTITION BY floor(x / $5), floor(y / $5), properties ->> 'scenario' ORDER BY size DESC, position) AS kept
			FROM tile_shapes WHERE run = $1 AND shape && $3::geometry AND layer = $4
		), drawn AS MATERIALIZED (
			SELECT size, properties, CASE WHEN kept THEN ST_AsMVTGeom(shape, $2::box2d, $6, $6::int / 64) END AS geom
			FROM ranked ORDER BY position
		)
		SELECT (SELECT ST_AsMVT(t, $4, $6) FROM (SELECT geom, properties FROM drawn) t),
			(SELECT count(*) FROM drawn WHERE geom IS NULL AND size < $5)
		FROM runs WHERE id = $1`,
		tileArguments(run, tile, name, (box.Max[0]-box.Min[0])/float64(cells), max(4*cells, 256))...).Scan(&layer.Data, &layer.LeftOut)
	return layer, missing(err, "run %d", run.ID)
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
