package tiles

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"
	"golang.org/x/sync/errgroup"

	"github.com/portrisk/portrisk/data/store"
)

// The archive is written here, by version 3 of the PMTiles specification, because the format's own Go
// package links the clients of three cloud services.

const (
	// archiveZoom is an archive's last zoom, whose grid is finer than 30 cm, unless that would take more than archiveTiles.
	archiveZoom  = 15
	archiveTiles = 3000
	// leafEntries keeps the root directory within the archive's first 16 kB.
	leafEntries = 1000

	gzipCompression = 2
	mvtType         = 1
)

type archiveHeader struct {
	Magic                                [7]byte
	Version                              uint8
	Root, Metadata, Leaves, Data         span
	Addressed, Entries, Contents         uint64
	Clustered                            bool
	InternalCompression, TileCompression uint8
	TileType, MinZoom, MaxZoom           uint8
	Bounds                               [4]int32 // degrees × 10⁷
	CentreZoom                           uint8
	Centre                               [2]int32
}

type span struct{ Offset, Length uint64 }

// An archiveEntry places a tile, or with a run of 0 a leaf directory.
type archiveEntry struct {
	id, run uint64
	span
}

// WritePMTiles writes all of a run's vector tiles as one PMTiles archive.
func (s *Source) WritePMTiles(ctx context.Context, w io.Writer, run *store.Run) error {
	addresses := pyramid(run.TileBounds)
	made := make([]Tile, len(addresses))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(2)
	for i, address := range addresses {
		group.Go(func() (err error) {
			made[i], err = s.Vector(ctx, run, address, Layers(run))
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	var entries []archiveEntry
	var data [][]byte
	var size uint64
	for i, tile := range made {
		if length := uint64(len(tile.Data)); length > 0 {
			entries, data = append(entries, archiveEntry{tileID(addresses[i]), 1, span{size, length}}), append(data, tile.Data)
			size += length
		}
	}
	if entries == nil {
		return errors.New("the run has no features to tile")
	}
	description := DescribeVector(run, "", Layers(run))
	metadata, err := json.Marshal(map[string]any{"name": description.Name, "description": description.Description, "type": "overlay", "vector_layers": description.VectorLayers})
	if err != nil {
		return err
	}
	header := newArchiveHeader(description, uint64(len(entries)), uint8(addresses[len(addresses)-1].Z))
	root, leaves := directories(entries)
	metadata = gzipped(metadata)
	header.Root = span{uint64(binary.Size(header)), uint64(len(root))}
	header.Metadata = span{header.Root.Offset + header.Root.Length, uint64(len(metadata))}
	header.Leaves = span{header.Metadata.Offset + header.Metadata.Length, uint64(len(leaves))}
	header.Data = span{header.Leaves.Offset + header.Leaves.Length, size}
	err = binary.Write(w, binary.LittleEndian, header)
	for _, part := range append([][]byte{root, metadata, leaves}, data...) {
		if err == nil {
			_, err = w.Write(part)
		}
	}
	return err
}

func newArchiveHeader(description TileJSON, tiles uint64, maxZoom uint8) archiveHeader {
	fixed := func(degrees float64) int32 { return int32(math.Round(degrees * 1e7)) }
	b, centre := description.Bounds, description.Center
	return archiveHeader{
		Magic: [7]byte([]byte("PMTiles")), Version: 3, Addressed: tiles, Entries: tiles, Contents: tiles, Clustered: true,
		InternalCompression: gzipCompression, TileCompression: gzipCompression, TileType: mvtType, MaxZoom: maxZoom,
		Bounds:     [4]int32{fixed(b[0]), fixed(b[1]), fixed(b[2]), fixed(b[3])},
		CentreZoom: min(uint8(centre[2]), maxZoom), Centre: [2]int32{fixed(centre[0]), fixed(centre[1])},
	}
}

// pyramid lists the tiles over some bounds, which may pass ±180°, in the order of their ids.
func pyramid(bounds [4]float64) (addresses []maptile.Tile) {
	for z := range maptile.Zoom(archiveZoom + 1) {
		side := 1 << z
		row := func(lat float64) int { return min(int(maptile.At(orb.Point{0, lat}, z).Y), side-1) }
		west, east := int(math.Floor((bounds[0]+180)/360*float64(side))), int(math.Floor((bounds[2]+180)/360*float64(side)))
		east = min(east, west+side-1)
		north, south := row(bounds[3]), row(bounds[1])
		if len(addresses)+(east-west+1)*(south-north+1) > archiveTiles {
			break
		}
		for x := west; x <= east; x++ {
			for y := north; y <= south; y++ {
				addresses = append(addresses, maptile.New(uint32((x%side+side)%side), uint32(y), z))
			}
		}
	}
	slices.SortFunc(addresses, func(a, b maptile.Tile) int { return cmp.Compare(tileID(a), tileID(b)) })
	return addresses
}

// tileID counts the tiles of all lower zooms, and then along the Hilbert curve of the tile's own.
func tileID(tile maptile.Tile) uint64 {
	side, x, y := uint64(1)<<tile.Z, uint64(tile.X), uint64(tile.Y)
	id := (side*side - 1) / 3
	for half := side / 2; half > 0; half /= 2 {
		right, lower := x/half%2, y/half%2
		id += half * half * ((3 * right) ^ lower)
		if lower == 0 && right == 1 {
			x, y = side-1-y, side-1-x
		} else if lower == 0 {
			x, y = y, x
		}
	}
	return id
}

func directories(entries []archiveEntry) (root, leaves []byte) {
	if len(entries) <= leafEntries {
		return directory(entries), nil
	}
	var pointers []archiveEntry
	for chunk := range slices.Chunk(entries, leafEntries) {
		leaf := directory(chunk)
		pointers = append(pointers, archiveEntry{id: chunk[0].id, span: span{uint64(len(leaves)), uint64(len(leaf))}})
		leaves = append(leaves, leaf...)
	}
	return directory(pointers), leaves
}

// directory encodes entries whose contents follow one another, column by column.
func directory(entries []archiveEntry) []byte {
	var ids, runs, lengths, offsets []byte
	var last uint64
	for i, e := range entries {
		ids, last = binary.AppendUvarint(ids, e.id-last), e.id
		runs, lengths = binary.AppendUvarint(runs, e.run), binary.AppendUvarint(lengths, e.Length)
		if i == 0 {
			offsets = binary.AppendUvarint(offsets, e.Offset+1)
		} else {
			offsets = append(offsets, 0) // straight after the one before
		}
	}
	return gzipped(slices.Concat(binary.AppendUvarint(nil, uint64(len(entries))), ids, runs, lengths, offsets))
}

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	_, _ = writer.Write(data) // a buffer takes all
	_ = writer.Close()
	return out.Bytes()
}
