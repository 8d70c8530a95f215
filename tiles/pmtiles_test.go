package tiles

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"

	"github.com/portrisk/portrisk/data/store/storetest"
)

// The oracle is the table of examples in the PMTiles specification, version 3, §4.1.
func TestTileIDsFollowTheSpecification(t *testing.T) {
	for want, tile := range map[uint64]maptile.Tile{
		0: {}, 1: {Z: 1}, 2: {Z: 1, Y: 1}, 3: {Z: 1, X: 1, Y: 1}, 4: {Z: 1, X: 1}, 5: {Z: 2}, 19078479: {Z: 12, X: 3423, Y: 1763},
	} {
		if got := tileID(tile); got != want {
			t.Errorf("%v has the id %d, want %d", tile, got, want)
		}
	}
}

// lookUp finds a tile as the specification's readers do, from the byte offsets of its header.
func lookUp(t *testing.T, archive []byte, id uint64) []byte {
	t.Helper()
	at := func(offset int) uint64 { return binary.LittleEndian.Uint64(archive[offset:]) }
	for part := archive[at(8):][:at(16)]; ; {
		reader, err := gzip.NewReader(bytes.NewReader(part))
		if err != nil {
			t.Fatal(err)
		}
		plain, _ := io.ReadAll(reader)
		next := func() uint64 {
			v, size := binary.Uvarint(plain)
			plain = plain[size:]
			return v
		}
		count := next()
		var columns [4][]uint64 // ids, runs, lengths, offsets
		for c := range 4 * count {
			columns[c/count] = append(columns[c/count], next())
		}
		for k := range count {
			if k > 0 {
				columns[0][k] += columns[0][k-1]
			}
			if columns[3][k]--; k > 0 && columns[3][k]+1 == 0 {
				columns[3][k] = columns[3][k-1] + columns[2][k-1]
			}
		}
		k, exact := slices.BinarySearch(columns[0], id)
		if !exact {
			k--
		}
		switch {
		case columns[1][k] == 0:
			part = archive[at(40)+columns[3][k]:][:columns[2][k]]
		case exact:
			return archive[at(56)+columns[3][k]:][:columns[2][k]]
		default:
			return nil
		}
	}
}

func TestAnArchiveHoldsTheServedTiles(t *testing.T) {
	db := storetest.Open(t)
	if err := db.Publish(t.Context(), storetest.Harbour("fiji", 179.999, -16.8)); err != nil {
		t.Fatal(err)
	}
	run, err := db.Run(t.Context(), "fiji", 0)
	if err != nil {
		t.Fatal(err)
	}
	source := New(db, 1<<24)
	var archive bytes.Buffer
	if err := source.WritePMTiles(t.Context(), &archive, run); err != nil {
		t.Fatal(err)
	}
	if header := archive.Bytes()[:127]; string(header[:8]) != "PMTiles\x03" || !bytes.Equal(header[96:102], []byte{1, 2, 2, 1, 0, 15}) {
		t.Errorf("the header is %v", header)
	}
	for _, tile := range []maptile.Tile{{}, maptile.At(orb.Point{179.999, -16.8}, 15), maptile.At(orb.Point{-179.999, -16.8}, 15)} {
		want, err := source.Vector(t.Context(), run, tile, Layers(run))
		if got := lookUp(t, archive.Bytes(), tileID(tile)); err != nil || got == nil || !bytes.Equal(got, want.Data) {
			t.Errorf("%v has %d bytes, want %d: %v", tile, len(got), len(want.Data), err)
		}
	}
}

func TestManyTilesGoInLeaves(t *testing.T) {
	var entries []archiveEntry
	var data []byte
	for k := range uint64(2500) {
		entries, data = append(entries, archiveEntry{3 * k, 1, span{8 * k, 8}}), binary.LittleEndian.AppendUint64(data, k)
	}
	root, leaves := directories(entries)
	end := uint64(127 + len(root))
	archive, err := binary.Append(nil, binary.LittleEndian, archiveHeader{Root: span{127, end - 127}, Leaves: span{Offset: end}, Data: span{Offset: end + uint64(len(leaves))}})
	if err != nil {
		t.Fatal(err)
	}
	archive = slices.Concat(archive, root, leaves, data)
	for _, k := range []uint64{0, 999, 1000, 2499} {
		if got := binary.LittleEndian.Uint64(lookUp(t, archive, 3*k)); got != k || lookUp(t, archive, 3*k+1) != nil {
			t.Errorf("entry %d leads to %d", k, got)
		}
	}
}
