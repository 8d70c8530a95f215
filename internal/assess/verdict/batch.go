package verdict

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/jobs"
	"github.com/portrisk/portrisk/structures"
)

var structureJobs = jobs.Define("structure", func(ctx context.Context, library Library, c Case) (Outcome, error) {
	return library.Unpack(c).Solve(ctx), nil
})

// A Library holds sets of motions by their digests. They are long and many cases share them, so they
// travel to the workers once.
type Library map[string][]packedMotion

type packedMotion struct {
	Name string  `json:"name"`
	Step float64 `json:"dt_s"`
	Bits []byte  `json:"acceleration"`
}

// A Packer fills a library.
type Packer struct {
	Library Library
	names   map[*structures.Motion]string
}

// NewPacker returns a packer with an empty library.
func NewPacker() *Packer { return &Packer{Library{}, map[*structures.Motion]string{}} }

// Pack returns the case with its motions moved into the library.
func (p *Packer) Pack(c Case) Case {
	c.Exposure.Earthquakes = slices.Clone(c.Exposure.Earthquakes)
	c.Motions = make([]string, len(c.Exposure.Earthquakes))
	for i := range c.Motions {
		if e := &c.Exposure.Earthquakes[i]; len(e.Motions) > 0 {
			c.Motions[i], e.Motions = p.shelve(e.Motions), nil
		}
	}
	return c
}

func (p *Packer) shelve(motions []structures.Motion) string {
	if name, ok := p.names[&motions[0]]; ok && len(p.Library[name]) == len(motions) {
		return name
	}
	hash, packed := sha256.New(), make([]packedMotion, len(motions))
	for i, m := range motions {
		packed[i] = packedMotion{m.Name, m.Step, make([]byte, 0, 8*len(m.Acceleration))}
		for _, a := range m.Acceleration {
			packed[i].Bits = binary.LittleEndian.AppendUint64(packed[i].Bits, math.Float64bits(a))
		}
	}
	_ = json.NewEncoder(hash).Encode(packed) // a step that is no number fails later, with the job
	name := hex.EncodeToString(hash.Sum(nil))
	p.Library[name], p.names[&motions[0]] = packed, name
	return name
}

// Unpack undoes Pack.
func (l Library) Unpack(c Case) Case {
	c.Exposure.Earthquakes = slices.Clone(c.Exposure.Earthquakes)
	for i, name := range c.Motions {
		for _, packed := range l[name] {
			m := structures.Motion{Name: packed.Name, Step: packed.Step, Acceleration: make([]float64, len(packed.Bits)/8)}
			for j := range m.Acceleration {
				m.Acceleration[j] = math.Float64frombits(binary.LittleEndian.Uint64(packed.Bits[8*j:]))
			}
			c.Exposure.Earthquakes[i].Motions = append(c.Exposure.Earthquakes[i].Motions, m)
		}
	}
	c.Motions = nil
	return c
}

// MapDistinct returns a job's result for each input, and does the job once for inputs that are alike.
func MapDistinct[In, Out any](ctx context.Context, job jobs.Kind[Library, In, Out], label string, library Library, inputs []In) ([]Out, error) {
	var distinct []In
	places, seen := make([]int, len(inputs)), map[[sha256.Size]byte]int{}
	for i, in := range inputs {
		encoded, err := json.Marshal(in)
		if err != nil {
			return nil, err
		}
		digest := sha256.Sum256(encoded)
		if _, known := seen[digest]; !known {
			seen[digest], distinct = len(distinct), append(distinct, in)
		}
		places[i] = seen[digest]
	}
	done, err := job.Map(ctx, label, library, distinct)
	if err != nil {
		return nil, err
	}
	outputs := make([]Out, len(inputs))
	for i, place := range places {
		outputs[i] = done[place]
	}
	return outputs, nil
}
