package store

import (
	"context"
	"database/sql"
	"fmt"
	"math"
	"sync"

	"github.com/klauspost/compress/zstd"
	"github.com/lib/pq"
	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/result"
)

// Terrain is the quantity of the raster that holds a run's terrain. It has no scenario.
const Terrain = "terrain_m"

const (
	blockSide  = 128
	blockCells = blockSide * blockSide
)

// A Raster describes one stored grid.
type Raster struct {
	Index    int       `json:"index"`
	Hazard   string    `json:"hazard,omitempty"`
	Scenario string    `json:"scenario,omitempty"`
	Quantity string    `json:"quantity"`
	Frame    geo.Frame `json:"frame"`
}

// Raster returns the run's raster of a scenario and quantity, and whether there is one.
func (r *Run) Raster(scenario, quantity string) (Raster, bool) {
	for _, raster := range r.Rasters {
		if raster.Scenario == scenario && raster.Quantity == quantity {
			return raster, true
		}
	}
	return Raster{}, false
}

// Grid reads a whole raster.
func (s *Store) Grid(ctx context.Context, run *Run, scenario, quantity string) (*geo.Grid, error) {
	raster, ok := run.Raster(scenario, quantity)
	if !ok {
		return nil, fmt.Errorf("raster %q of scenario %q: %w", quantity, scenario, ErrNotFound)
	}
	return s.grid(ctx, run, raster)
}

func (s *Store) grid(ctx context.Context, run *Run, raster Raster) (*geo.Grid, error) {
	grid := geo.NewGrid(raster.Frame, 0)
	left := blocksAlong(grid.NX) * blocksAlong(grid.NY)
	err := each(ctx, s.db, `SELECT block, data FROM raster_blocks WHERE run = $1 AND raster = $2`, []any{run.ID, raster.Index},
		func(rows *sql.Rows) error {
			var block int
			var cells packedBlock
			if err := rows.Scan(&block, &cells); err != nil {
				return err
			}
			left--
			eachCell(grid.Frame, block, func(inGrid, inBlock int) { grid.Values[inGrid] = cells.at(inBlock) })
			return nil
		})
	if err == nil && left != 0 {
		return nil, run.gone()
	}
	return grid, err
}

// Sample returns, for each raster, its value at each point in the run's projection, exactly as
// geo.Grid.Sample gives it, or NaN. It reads only the blocks around the points.
func (s *Store) Sample(ctx context.Context, run *Run, rasters []Raster, points []orb.Point) ([][]float64, error) {
	type address struct{ raster, block int }
	blocks := map[address]packedBlock{}
	var rasterIndexes, blockIndexes []int64
	for _, raster := range rasters {
		last := -1
		for _, p := range points {
			sampleCells(raster.Frame, p, func(block, _ int) float32 {
				if block != last {
					last = block
					if _, seen := blocks[address{raster.Index, block}]; !seen {
						blocks[address{raster.Index, block}] = nil
						rasterIndexes, blockIndexes = append(rasterIndexes, int64(raster.Index)), append(blockIndexes, int64(block))
					}
				}
				return 0
			})
		}
	}
	left := len(blocks)
	err := each(ctx, s.db, `
		SELECT w.raster, w.block, b.data FROM unnest($2::int[], $3::int[]) AS w (raster, block),
		LATERAL (SELECT data FROM raster_blocks WHERE run = $1 AND raster = w.raster AND block = w.block LIMIT 1) b`,
		[]any{run.ID, pq.Array(rasterIndexes), pq.Array(blockIndexes)}, func(rows *sql.Rows) error {
			var at address
			var cells packedBlock
			err := rows.Scan(&at.raster, &at.block, &cells)
			blocks[at] = cells
			left--
			return err
		})
	if err != nil {
		return nil, err
	}
	if left != 0 {
		return nil, run.gone()
	}
	values := make([][]float64, len(rasters))
	for r, raster := range rasters {
		values[r] = make([]float64, len(points))
		last, cells := -1, packedBlock(nil)
		for k, p := range points {
			values[r][k] = sampleCells(raster.Frame, p, func(block, cell int) float32 {
				if block != last {
					last, cells = block, blocks[address{raster.Index, block}]
				}
				return cells.at(cell)
			})
		}
	}
	return values, nil
}

// sampleCells samples a grid of the four cells around p, which it gets from read. That grid is counted
// in cells from a whole number, so no rounding sets the result apart from the whole grid's.
func sampleCells(f geo.Frame, p orb.Point, read func(block, cell int) float32) float64 {
	if _, _, inside := f.Cell(p); !inside {
		return math.NaN()
	}
	p = orb.Point{(p[0] - f.X0) / f.DX, (p[1] - f.Y0) / f.DY}
	i0, j0 := max(0, int(p[0]-0.5)), max(0, int(p[1]-0.5))
	var cells [4]float32
	window := geo.Grid{Frame: geo.Frame{X0: float64(i0), Y0: float64(j0), DX: 1, DY: 1, NX: 2, NY: 2}, Values: cells[:]}
	for corner := range cells {
		cells[corner] = float32(math.NaN())
		if i, j := i0+corner&1, j0+corner>>1; i < f.NX && j < f.NY {
			cells[corner] = read(j/blockSide*blocksAlong(f.NX)+i/blockSide, j%blockSide*blockSide+i%blockSide)
		}
	}
	if value, ok := window.Sample(p); ok {
		return value
	}
	return math.NaN()
}

// storedRasters returns the run's rasters, with its terrain first.
func storedRasters(run *result.Run) []result.Raster {
	var rasters []result.Raster
	for _, r := range append([]result.Raster{{Quantity: Terrain, Grid: run.Inputs.Terrain}}, run.Rasters...) {
		if r.Grid != nil {
			rasters = append(rasters, r)
		}
	}
	return rasters
}

func addBlocks(add addRow, run int64, rasters []result.Raster) error {
	cells := make(packedBlock, 4*blockCells)
	for index, raster := range rasters {
		grid := raster.Grid
		for block := range blocksAlong(grid.NX) * blocksAlong(grid.NY) {
			clear(cells)
			eachCell(grid.Frame, block, func(inGrid, inBlock int) { cells.set(inBlock, grid.Values[inGrid]) })
			if err := add(run, index, block, compressor().EncodeAll(cells, nil)); err != nil {
				return err
			}
		}
	}
	return nil
}

func blocksAlong(cells int) int { return (cells + blockSide - 1) / blockSide }

// eachCell visits the cells of a block with their index in the grid and in the block.
func eachCell(f geo.Frame, block int, visit func(inGrid, inBlock int)) {
	i0, j0 := block%blocksAlong(f.NX)*blockSide, block/blocksAlong(f.NX)*blockSide
	for j := j0; j < min(j0+blockSide, f.NY); j++ {
		for i := i0; i < min(i0+blockSide, f.NX); i++ {
			visit(j*f.NX+i, (j-j0)*blockSide+i-i0)
		}
	}
}

// A packedBlock holds a square of float32 cells as four planes, the lowest byte of every cell first.
// Neighbours share their high bytes, so the planes compress far better than the cells would.
type packedBlock []byte

func (b packedBlock) set(cell int, value float32) {
	bits := math.Float32bits(value)
	b[cell], b[cell+blockCells], b[cell+2*blockCells], b[cell+3*blockCells] = byte(bits), byte(bits>>8), byte(bits>>16), byte(bits>>24)
}

func (b packedBlock) at(cell int) float32 {
	return math.Float32frombits(uint32(b[cell]) | uint32(b[cell+blockCells])<<8 | uint32(b[cell+2*blockCells])<<16 | uint32(b[cell+3*blockCells])<<24)
}

func (b *packedBlock) Scan(column any) (err error) {
	compressed, _ := column.([]byte)
	if *b, err = decompressor().DecodeAll(compressed, make([]byte, 0, 4*blockCells)); err == nil && len(*b) != 4*blockCells {
		return fmt.Errorf("a stored block has %d bytes, not %d", len(*b), 4*blockCells)
	}
	return err
}

// The coders fail only on a wrong option, and these are constant.
var (
	compressor = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
		return encoder
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil)
		return decoder
	})
)
