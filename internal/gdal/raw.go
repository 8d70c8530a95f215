package gdal

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/portrisk/portrisk/geo"
)

// Grids pass to and from the programs in the ENVI format: a text header, and rows of Float32 from the north.

// WriteGrid writes a grid, with NaN for no data and with no CRS, as stem.bin and stem.hdr. It returns the first's path.
func WriteGrid(stem string, g *geo.Grid) (string, error) {
	header := fmt.Sprintf("ENVI\nsamples = %d\nlines = %d\nbands = 1\ndata type = 4\ninterleave = bsq\nbyte order = 0\ndata ignore value = nan\n"+
		"map info = {Arbitrary, 1, 1, %v, %v, %v, %v}\n", g.NX, g.NY, g.X0, g.Bound().Top(), g.DX, g.DY)
	data := make([]byte, 0, 4*len(g.Values))
	for j := g.NY - 1; j >= 0; j-- {
		for _, v := range g.Values[j*g.NX : (j+1)*g.NX] {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(v))
		}
	}
	return stem + ".bin", errors.Join(os.WriteFile(stem+".hdr", []byte(header), 0o600), os.WriteFile(stem+".bin", data, 0o600))
}

// ReadGrid reads the one band that a program wrote on a frame with -of ENVI -ot Float32.
func ReadGrid(path string, frame geo.Frame) (*geo.Grid, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	g, row := geo.NewGrid(frame, 0), make([]byte, 4*frame.NX)
	for j := range frame.NY {
		if _, err := file.ReadAt(row, int64(frame.NY-1-j)*int64(len(row))); err != nil {
			return nil, fmt.Errorf("reading GDAL's output: %w", err)
		}
		for i := range frame.NX {
			g.Values[j*frame.NX+i] = math.Float32frombits(binary.NativeEndian.Uint32(row[4*i:]))
		}
	}
	return g, nil
}
