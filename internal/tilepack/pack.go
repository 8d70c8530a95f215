// Package tilepack is the form in which the store keeps assets for tiles: packs of neighbours, already
// projected to EPSG:3857. A tile then costs the database a row for each pack and not for each asset.
//
// A pack is a run of records. A record is little-endian: the bounding box, the anchor and the size as
// seven float64; then the risks and the details, each after its length as a varint. The details are the
// ratio as a float64, and then id, name, kind, check, scenario and WKB, each after its length.
package tilepack

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// packSize keeps a pack of simple shapes within one of PostgreSQL's pages.
const packSize = 32

// A Pack is some neighbouring assets, and the box that holds them.
type Pack struct {
	Bound orb.Bound
	Data  []byte
}

// Packs sorts a run's assets into strips, and each strip into packs.
func Packs(run *result.Run) ([]Pack, error) {
	type record struct {
		Pack
		anchor orb.Point
	}
	var records []record
	for i := range run.Assets {
		if shape, ok := Project(run.Assets[i].Geometry); ok {
			data, err := encode(&run.Assets[i], shape, run.Scenarios)
			if err != nil {
				return nil, err
			}
			records = append(records, record{Pack{shape.Geometry.Bound(), data}, shape.Anchor})
		}
	}
	along := func(axis int) func(a, b record) int {
		return func(a, b record) int { return cmp.Compare(a.anchor[axis], b.anchor[axis]) }
	}
	slices.SortFunc(records, along(0))
	var packs []Pack
	for strip := range slices.Chunk(records, packSize*(1+int(math.Sqrt(float64(len(records)/packSize))))) {
		slices.SortFunc(strip, along(1))
		for neighbours := range slices.Chunk(strip, packSize) {
			pack := Pack{Bound: neighbours[0].Bound}
			for _, r := range neighbours {
				pack.Bound, pack.Data = pack.Bound.Union(r.Bound), append(pack.Data, r.Data...)
			}
			packs = append(packs, pack)
		}
	}
	return packs, nil
}

func encode(a *result.Asset, shape Shape, scenarios []result.Scenario) ([]byte, error) {
	outline, err := wkb.Marshal(shape.Geometry)
	check, ratio := cmp.Or(a.Governing, &structures.Check{}), math.NaN()
	if check.Ratio != nil {
		ratio = *check.Ratio
	}
	risks := []string{string(a.Risk)}
	for _, scenario := range scenarios {
		risks = append(risks, string(riskIn(a, scenario.Name)))
	}
	details := appendTexts(appendNumbers(nil, ratio), a.ID, a.Name, a.Kind, check.Name, check.Scenario, string(outline))
	b := shape.Geometry.Bound()
	head := appendNumbers(nil, b.Min[0], b.Min[1], b.Max[0], b.Max[1], shape.Anchor[0], shape.Anchor[1], shape.Size)
	return appendTexts(head, strings.Join(risks, " "), string(details)), err
}

// riskIn classes an asset by one scenario's checks and the static ones. If no check speaks of the
// scenario, the asset is not known to be safe in it.
func riskIn(a *result.Asset, scenario string) structures.Risk {
	var checks []structures.Check
	checked := false
	for _, c := range a.Checks {
		if c.Scenario == scenario || c.Scenario == structures.Static || c.Scenario == "" {
			checks = append(checks, c)
			checked = checked || c.Scenario == scenario && (c.Status != structures.NotAssessed || !c.Optional)
		}
	}
	if !checked {
		checks = append(checks, structures.Check{Status: structures.NotAssessed})
	}
	risk, _ := structures.Classify(checks, a.Tsunami[scenario].Reached())
	return risk
}

func appendNumbers(data []byte, numbers ...float64) []byte {
	for _, number := range numbers {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(number))
	}
	return data
}

func appendTexts(data []byte, texts ...string) []byte {
	for _, text := range texts {
		data = append(binary.AppendUvarint(data, uint64(len(text))), text...)
	}
	return data
}

// A Mark is as much of an asset as decides how a tile shows it.
type Mark struct {
	Anchor orb.Point
	Size   float64
	// Risks holds the asset's risk and then its risk in each of the run's scenarios, between spaces.
	Risks   string
	details string
}

// Failing reports whether a check of the asset fails.
func (m *Mark) Failing() bool {
	return strings.HasPrefix(m.Risks, string(structures.High)) || strings.HasPrefix(m.Risks, string(structures.Severe))
}

// Details is the rest of an asset. The check and its scenario and ratio are the governing one's.
type Details struct {
	ID, Name, Kind, Check, Scenario string
	Ratio                           float64 // NaN if there is none
	outline                         string
}

// Details unpacks the rest of the asset.
func (m *Mark) Details() Details {
	r := reader{rest: m.details}
	return Details{Ratio: r.number(), ID: r.text(), Name: r.text(), Kind: r.text(), Check: r.text(), Scenario: r.text(), outline: r.text()}
}

// Geometry returns a new copy of the asset's shape.
func (d *Details) Geometry() (orb.Geometry, error) { return wkb.Unmarshal([]byte(d.outline)) }

// Within returns the assets of some packs whose boxes meet a box.
func Within(packs []string, box orb.Bound) ([]Mark, error) {
	marks := make([]Mark, 0, len(packs)*packSize)
	for _, pack := range packs {
		for r := (reader{rest: pack}); r.rest != ""; {
			bound := orb.Bound{Min: orb.Point{r.number(), r.number()}, Max: orb.Point{r.number(), r.number()}}
			mark := Mark{Anchor: orb.Point{r.number(), r.number()}, Size: r.number(), Risks: r.text(), details: r.text()}
			if r.short {
				return nil, errors.New("a stored pack of assets is cut short")
			}
			if bound.Intersects(box) {
				marks = append(marks, mark)
			}
		}
	}
	return marks, nil
}

// A reader takes values from the front of a record. Its texts share the record's memory.
type reader struct {
	rest  string
	short bool
}

func (r *reader) take(n uint64) string {
	if n > uint64(len(r.rest)) {
		r.rest, r.short = "", true
		return "\x00\x00\x00\x00\x00\x00\x00\x00"
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) number() float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64([]byte(r.take(8))))
}

func (r *reader) text() string {
	length, n := binary.Uvarint([]byte(r.rest[:min(len(r.rest), binary.MaxVarintLen32)]))
	if n <= 0 {
		return r.take(math.MaxUint64)
	}
	r.rest = r.rest[n:]
	return r.take(length)
}
