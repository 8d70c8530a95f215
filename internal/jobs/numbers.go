package jobs

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"

	"github.com/portrisk/portrisk/geo"
)

// Floats is a list of numbers that travels exactly, NaN included, and much faster than JSON's own.
type Floats []float32

// MarshalText writes the numbers' bytes in base 64.
func (f Floats) MarshalText() ([]byte, error) {
	raw := make([]byte, 4*len(f))
	for i, v := range f {
		binary.LittleEndian.PutUint32(raw[4*i:], math.Float32bits(v))
	}
	return base64.StdEncoding.AppendEncode(nil, raw), nil
}

// UnmarshalText undoes MarshalText. An empty list comes back nil.
func (f *Floats) UnmarshalText(text []byte) error {
	raw, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil || len(raw)%4 != 0 {
		return errors.New("a list of numbers is damaged")
	}
	if *f = nil; len(raw) > 0 {
		*f = make(Floats, len(raw)/4)
	}
	for i := range *f {
		(*f)[i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:]))
	}
	return nil
}

// A Grid is a geo.Grid in a task's input or result.
type Grid struct {
	geo.Frame
	Values Floats `json:"values"`
}

// Pack returns a grid that shares g's values, or nil for nil.
func Pack(g *geo.Grid) *Grid {
	if g == nil {
		return nil
	}
	return &Grid{g.Frame, g.Values}
}

// Unpack undoes Pack.
func (g *Grid) Unpack() *geo.Grid {
	if g == nil {
		return nil
	}
	return &geo.Grid{Frame: g.Frame, Values: g.Values}
}
